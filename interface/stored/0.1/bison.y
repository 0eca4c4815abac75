%token NUM
%left '+'
%right '^'
%%
e : e '+' e { $$ = $1 + $3; }
  | e '^' e
  | NUM
  ;
%%
