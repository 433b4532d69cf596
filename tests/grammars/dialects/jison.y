%lex
%%
\s+     /* skip */
[0-9]+  return 'NUMBER'
"{"     return '{'
/lex

%left '+'

%%

stmt
    : SHOW expr -> console.log($2)
    | IF expr THEN stmt
    | IF expr THEN stmt ELSE stmt
    ;

expr
    : expr '+' expr { $$ = $1 + $3; }
    | NUMBER -> Number(yytext)
    ;
