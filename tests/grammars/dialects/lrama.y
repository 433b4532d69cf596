%union {
    int value;
}

%token <value> NUMBER
%token IF THEN ELSE SHOW
%type <value> expr
%left '+' '-'

%rule %inline operator: '+' | '-' ;

%%

stmt
    : SHOW separated_nonempty_list(',', expr)
    | IF expr THEN stmt
    | IF expr THEN stmt ELSE stmt
    ;

expr
    : expr operator expr { $$ = $1; }
    | NUMBER
    ;
