%token NUM
%%
line : sum '\n' ;
sum  : sum '+' sum { $$ = $1 + $3; }
     | NUM
     ;
%%
