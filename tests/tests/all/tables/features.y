/* Everything that a Bison file may hold. %% in a comment is not a separator. */
%{
#include <stdio.h>
static const char *closer = "%}";  // nor is this one: %}
%}
%require "3.2"
%define api.value.type {struct { int a; }}
%define parse.error verbose
%name-prefix="calc_"
%code requires { enum { OPEN = '{' }; /* } */ }
%parse-param {int *result} {void *scanner}
%union value { int number; char *name; }
%left "plus" '-'
%token <number> NUMBER 0x101 _("number"), PLUS "plus"
%token <std::map<int, decltype(a->b)>> ID "an identifier"
%term OLD
%nonassoc '<'
%right '\136'
%precedence NEGATIVE
%type <number> sum
%destructor { free($$); } <name> ID
%printer { fprintf(yyo, "%d", $$); } <*> <>
%expect 0
%start lines.all

%%

sum[total]
    : sum[left] "plus" sum[right] { $total = $left + $right; }
    | sum '-' sum                 { puts("}"); putchar('}'); putchar('\''); }
    | sum '<' sum %dprec 1 %merge <pick>
    | sum '^' sum                 { if (a) <% b(); %> }
    | '-' sum { $$ = -$2; } %prec NEGATIVE
    | "number"
    ;
    | ID <number>{ $$ = 1; }[one] { two(); } '(' ')' { three(); }
    | %?{ allowed } OLD "<=" '\'' '\\' ' '

%token LATE;

lines.all: %empty | lines.all one-line   // no semicolon
one-line: sum '\n' | error '\n' { yyerrok; } | LATE "-"

%%
int main(void) { /* never read: ' " {
