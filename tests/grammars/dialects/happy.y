-- Statements and sums. The dangling `else` is left in as a conflict.
{
module Parser where
}

%name statement stmt
%name expression expr
%tokentype { Token }
%error { failure }

%token
  IF     { If }
  THEN   { Then }
  ELSE   { Else }
  SHOW   { Show }
  NUMBER { Number $$ }
  '+'    { Symbol '+' }
  ','    { Symbol ',' }

%left '+'

%%

stmt :: { Stmt }
  : SHOW separated(expr, ',')   { Print (reverse $2) }
  | IF expr THEN stmt           { When $2 $4 Skip }
  | IF expr THEN stmt ELSE stmt { When $2 $4 $> }

expr :: { Int }
  : expr '+' expr { $1 + $3 }
  | NUMBER        { $1 }

separated(item, mark)
  : item                            { [$1] }
  | separated(item, mark) mark item { $3 : $1 }

{
failure _ = error "syntax error }"
}
