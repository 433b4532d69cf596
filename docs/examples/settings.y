/* A list of settings. After a wrong one, the parser goes on behind the next semicolon. */

%token KEY VALUE

%%

settings
    : %empty
    | settings setting
    ;

setting
    : KEY '=' VALUE ';'
    | error ';'  { yyerrok; }
    ;
