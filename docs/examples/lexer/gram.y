%{
int yylex(void);
void yyerror(const char *message);
%}
%union { int number; char *text; }
%token <number> NUMBER
%token <text> NAME
%token IF ELSE WHILE LE
%precedence THEN
%precedence ELSE
%nonassoc LE
%left '+'
%%
program: %empty
       | program statement
       ;
statement: NAME '=' expr ';'
         | IF '(' expr ')' statement %prec THEN
         | IF '(' expr ')' statement ELSE statement
         | WHILE '(' expr ')' statement
         ;
expr: NUMBER
    | NAME
    | expr '+' expr
    | expr LE expr
    ;
