%{
#include <stdio.h>
%}
%token NUMBER
%%
line
    : expr '\n'       { printf("%d\n", $1); }
    ;

expr
    : expr '+' expr   { $$ = $1 + $3; }
    | '(' expr ')'    { $$ = $2; }
    | NUMBER
    ;
