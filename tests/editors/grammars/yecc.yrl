Nonterminals sum.
Terminals number '+'.
Rootsymbol sum.

sum -> sum '+' sum : '$1' + '$3'.
sum -> number : element(3, '$1').
