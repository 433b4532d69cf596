%grmtools { yacckind: Grmtools }
%start stmt
%avoid_insert "NUMBER"
%left "PLUS"

%%

stmt -> &'static str:
      "SHOW" expr { r#"say "hi""# }
    | "IF" expr "THEN" stmt { $4 }
    | "IF" expr "THEN" stmt "ELSE" stmt { $6 }
    ;

expr -> u64:
      expr "PLUS" expr { $1 + $3 }
    | "NUMBER" { 1 }
    ;
