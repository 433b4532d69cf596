/* grammar-lsp: dialect=ocamlyacc */
%token <int> NUMBER
%token IF THEN ELSE SHOW PLUS EOF
%left PLUS
%start program
%type <string> program
%%
program: stmt EOF { $1 } ;

stmt:
    SHOW expr { string_of_int $2 }
  | IF expr THEN stmt { if $2 <> 0 then $4 else "}" }
  | IF expr THEN stmt ELSE stmt { if $2 <> 0 then $4 else $6 }
;

expr:
    expr PLUS expr { $1 + $3 }
  | NUMBER { $1 }
;
