%{
import java.io.*;
%}

%token IF THEN ELSE SHOW NUMBER
%left '+'

%%

stmt
    : SHOW expr { System.out.println($2.ival); }
    | IF expr THEN stmt
    | IF expr THEN stmt ELSE stmt
    ;

expr
    : expr '+' expr { $$ = new ParserVal($1.ival + $3.ival); }
    | NUMBER
    ;
