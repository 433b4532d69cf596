%{
#include "tiny.tab.h"
%}
%option noyywrap
%%
"if"        return IF;
"then"      return THEN;
"else"      return ELSE;
"print"     return PRINT;
[a-z]+      return NAME;
[0-9]+      return NUMBER;
\"[^"\n]*\" return STRING;
[ \t\r\n]+  ;
.           return yytext[0];
