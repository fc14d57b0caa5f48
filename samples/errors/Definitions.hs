{-# LANGUAGE NPlusKPatterns, PatternSynonyms, ViewPatterns #-}
module Definitions where

pattern Wild x = (x, _) -- error: invalid-synonym "a wildcard"

pattern Banged x = Just !x -- error: invalid-synonym "a bang pattern"

pattern Lazy x y = Just ~(x, y) -- error: invalid-synonym "a lazy pattern"

pattern Named whole x = whole@(Just x) -- error: invalid-synonym "an as-pattern"

pattern Viewed n = (length -> n) -- error: invalid-synonym "a view pattern"

pattern Successor n = (n + 1) -- error: invalid-synonym "an n+k pattern"

pattern Spare x = (x, y) -- error: invalid-synonym "`y` is not one of its parameters"

pattern Unbound x y <- Just x -- error: invalid-synonym "does not bind its parameter `y`"

pattern Doubled x <- (x, x) -- error: invalid-synonym "`x` is bound twice"

pattern Twice x x <- Just x -- error: invalid-synonym "`x` is bound twice"

pattern Endless x <- x : Endless _ -- error: invalid-synonym "in terms of itself"

pattern Ping <- Just Pong -- error: invalid-synonym "through `Pong`"
pattern Pong <- [Ping]

pattern Spiral x <- (unwind -> Just x) -- error: invalid-synonym "through `unwind`"
unwind :: [a] -> Maybe a
unwind (_ : Spiral x) = Just x
unwind _ = Nothing

pattern Lost x <- Nowhere x -- error: invalid-synonym "`Nowhere`"

pattern Again = 'a' -- expect: missing-pattern-synonym-signatures
pattern Again = 'b' -- error: invalid-synonym "defined twice"

data Taken = Taken
pattern Taken = 'c' -- error: invalid-synonym "defined twice"

-- All of these are expressions too.
pattern Accepted a b c = (Just (a :: Int), [b, 'x'], "text", -1.5, c : []) -- expect: missing-pattern-synonym-signatures
