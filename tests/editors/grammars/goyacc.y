%{
package sums
%}
%union { n int }
%token <n> NUMBER
%type <n> expr
%%
expr
	: expr '+' expr { s := `}`; if s != "" { $$ = $1 + $3 } }
	| NUMBER
	;
