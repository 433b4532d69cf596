(* Statements and sums. The dangling "else" is left in (* on purpose *) as a conflict. *)
%{
  type 'a stmt = Show of 'a list | When of 'a * 'a stmt * 'a stmt option
%}

%token <int> NUMBER
%token IF THEN ELSE SHOW EOF
%token PLUS "+" TIMES "*" MINUS "-" COMMA ","

%left "+"
%left "*"

%start <int stmt> program

%%

program: s = stmt EOF { s }

stmt:
  | SHOW values = separated_nonempty_list(",", expr) { Show values }
  | IF c = expr THEN s = stmt { When (c, s, None) }
  | IF c = expr THEN s = stmt ELSE t = stmt { When (c, s, Some t) }

expr:
  | a = expr f = operator b = expr { f a b }
  | n = number { n }

%inline operator:
  | "+" { ( + ) }
  | "*" { ( * ) }

let number :=
  | sign = "-"?; n = NUMBER; { if sign = None then n else - n }
