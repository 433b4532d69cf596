%{
package calc

import "fmt"
%}

%union {
	value int
}

%token <value> NUMBER
%token IF THEN ELSE SHOW
%type <value> expr
%left '+'

%%

stmt
	: SHOW expr { fmt.Println(`\`, '}', $2) }
	| IF expr THEN stmt
	| IF expr THEN stmt ELSE stmt
	;

expr
	: expr '+' expr { $$ = $1 + $3 }
	| NUMBER
	;
