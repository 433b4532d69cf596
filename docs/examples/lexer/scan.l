%option noyywrap
%{
#include "gram.tab.h"
%}
%x COMMENT
letter  [A-Za-z_]
%%
"if"              return IF;
"else"            return ELSE;
"while"           return WHILE;
"<="              return LE;
[0-9]+            { yylval.number = atoi(yytext); return NUMBER; }
{letter}+         { yylval.text = strdup(yytext); return NAME; }
"/*"              BEGIN(COMMENT);
<COMMENT>"*/"     BEGIN(INITIAL);
<COMMENT>.|\n     ;
[ \t\r\n]+        ;
.                 return yytext[0];
