%% Statements and sums. The dangling `else` is left in as a conflict.
Nonterminals stmt expr negation.
Terminals 'IF' 'THEN' 'ELSE' 'SHOW' 'NUMBER' '+' '-'.
Rootsymbol stmt.

Left 100 '+' '-'.
Unary 200 negation.

stmt -> 'SHOW' expr : {show, '$2'}.
stmt -> 'IF' expr 'THEN' stmt : {'if', '$2', '$4', none}.
stmt -> 'IF' expr 'THEN' stmt 'ELSE' stmt : {'if', '$2', '$4', '$6'}.

expr -> expr '+' expr : '$1' + '$3'.
expr -> expr '-' expr : '$1' - '$3'.
expr -> negation : '$1'.
expr -> 'NUMBER' : value('$1').

negation -> '-' expr : -'$2'.

Erlang code.

value({_, _, Value}) -> Value.
