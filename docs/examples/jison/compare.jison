%lex
%%
\s+      /* skip */
[0-9]+   return 'NUMBER'
"<"      return '<'
"<="     return '<='
<<EOF>>  return 'EOF'
/lex

%%

test
    : NUMBER '<' NUMBER EOF   { return Number($1) < Number($3); }
    | NUMBER '<=' NUMBER EOF  { return Number($1) <= Number($3); }
    ;
