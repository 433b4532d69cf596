%union { int depth; }
%type <depth> block(<depth>)
%token IF THEN ELSE SHOW NUMBER
%left '+'

%%

stmt
    : SHOW expr { printf("%d\n", $2); }
    | IF expr THEN stmt
    | IF expr THEN stmt ELSE stmt
    ;

expr
    : expr '+' expr { $$ = $1 + $3; }
    | NUMBER
    ;

block($depth)
    : stmt { $$ = $depth; }
    ;
