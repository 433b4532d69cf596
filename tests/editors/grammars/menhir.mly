%token <int> NUMBER
%token PLUS EOF
%start <int> line
%%
(* A sum (* without *) precedence. *)
line: e = expr EOF { e }
expr:
  | a = expr PLUS b = expr { let a' = '}' in a + b }
  | n = NUMBER { n }
