%token IF THEN ELSE PRINT NAME NUMBER STRING
%precedence THEN
%precedence ELSE
%left '-'
%%
program
    : statement
    | program statement
    ;

statement
    : NAME '=' expr ';'
    | PRINT expr ';'
    | PRINT STRING ',' expr ';'
    | IF expr THEN statement
    | IF expr THEN statement ELSE statement
    ;

expr
    : expr '-' expr
    | NAME
    | NUMBER
    | STRING
    ;
