A sum without precedence { in prose.

> %name sums
> %tokentype { Token }
> %token
>   number { Number $$ }
>   '+'    { Plus }
> %%

> expr :: { Int }
>   : expr '+' expr { let a' = '}' in $1 + $3 }
>   | number        { $1 }
