%token IF THEN ELSE PRINT NAME NUMBER STRING
%%
program
    : statement
    | program statement
    ;

statement
    : NAME '=' expr ';'
    | PRINT format expr ';'
    | IF expr THEN statement
    | IF expr THEN statement ELSE statement
    ;

format
    : %empty
    | STRING ','
    ;

expr
    : expr '-' expr
    | NAME
    | NUMBER
    | STRING
    ;
