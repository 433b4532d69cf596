// Statements and sums. The dangling `else` is left in as a conflict.
%include { #include <stdio.h> }
%token_type {int}
%type expr {int}

%left PLUS MINUS.
%left TIMES.
%right NEGATE.
%fallback NAME SHOW.
%token_class value NUMBER|NAME.

program ::= stmt.

stmt ::= SHOW expr(E). { printf("%d\n", E); }
stmt ::= IF expr THEN stmt.
stmt ::= IF expr THEN stmt ELSE stmt.
%ifdef LOOPS
stmt ::= WHILE expr DO stmt.
%endif

expr(A) ::= expr(B) PLUS|MINUS(Op) expr(C). { A = @Op == PLUS ? B + C : B - C; }
expr(A) ::= expr(A) TIMES expr(C). { A *= C; }
expr(A) ::= MINUS expr(B). [NEGATE] { A = -B; }
expr(A) ::= value(A).
