%lex
%%
\s+     /* skip */
[0-9]+  return 'NUMBER'
"+"     { return '+'; }
"if"    return 'IF'
"then"  return 'THEN'
"else"  return 'ELSE'
"show"  return 'SHOW'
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
