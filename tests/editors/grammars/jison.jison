%%
sum : sum '+' sum { $$ = $1 + $3; }
    | NUMBER
    ;
