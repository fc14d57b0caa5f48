{-# LANGUAGE PatternSynonyms, ViewPatterns #-}
module DirectionErrors where

pattern Last x <- (reverse -> x : _) -- expect: missing-pattern-synonym-signatures

notAnExpression :: [Int]
notAnExpression = Last 1 -- error: invalid-synonym-use "one-way"

pattern Forced x = [!x] -- error: invalid-synonym "bang"

pattern Ignoring x = [x, _] -- error: invalid-synonym "wildcard"

pattern Reversed xs = (reverse -> xs) -- error: invalid-synonym "view"

pattern Extra x = x : rest -- error: invalid-synonym "`rest`"

pattern Cyclic = 'c' : Cyclic -- error: invalid-synonym "itself"

pattern ByField {item} <- [item] where ByField {item = x} = [x] -- error: invalid-synonym "only equations"

local :: Char
local = 'l' where pattern Letter = 'l' -- error: invalid-synonym "`let` or `where`"
