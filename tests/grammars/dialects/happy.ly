A literate grammar: only the lines that start with ">" count.

> %name statement
> %tokentype { Token }
> %token
>   IF     { If }
>   THEN   { Then }
>   ELSE   { Else }
>   SHOW   { Show }
>   NUMBER { Number $$ }
> %%

The dangling "else" is left in as a conflict: it's the { usual one.

> stmt : SHOW expr                   { Print $2 }
>      | IF expr THEN stmt           { When $2 $4 Skip }
>      | IF expr THEN stmt ELSE stmt { When $2 $4 $6 }

> expr : NUMBER { $1 }
