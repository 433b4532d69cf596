%token_type {int}
// A sum without precedence.
line ::= expr.
expr(A) ::= expr(B) PLUS expr(C). { A = B + C; if (A) { return; } }
expr ::= NUMBER.
