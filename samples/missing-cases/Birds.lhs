Bird tracks are kept.

> module Birds where

> count :: Maybe a -> Int
> count value = case value of -- expect: incomplete-patterns
>   Nothing -> 0

So is the prose.
