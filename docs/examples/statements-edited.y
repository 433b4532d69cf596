/* Statements and sums, with the one conflict that most languages have. */

%token IF THEN ELSE NAME NUMBER
%right '+'
%left '*'
%expect 1

%%

// accept: IF NAME THEN NAME = NUMBER + NAME ;
// reject: IF NAME ELSE NAME = NUMBER ;
statement
    : IF expr THEN statement
    | IF expr THEN statement ELSE statement
    | NAME '=' expr ';'
    ;

/* Precedence settles these alternatives. */
expr
    : expr '+' expr
    | expr '*' expr
    | NAME '(' expr ')'
    | NAME
    | NUMBER
    ;
