{-# LANGUAGE GADTs, PatternSynonyms #-}
-- A member of a set is ruled out by what it provides only if GHC can solve what it requires.
module RequiredContexts () where

newtype Metres = Metres Double deriving (Show)

data Mark a where
  IntMark :: Mark Int
  Plain :: Mark a

pattern Shown :: Show a => a ~ Int => Mark a
pattern Shown <- IntMark

pattern Unmarked :: Mark a
pattern Unmarked = Plain
{-# COMPLETE Shown, Unmarked #-}

ownInstance :: Mark Metres -> Int
ownInstance Unmarked = 0
ownInstance _ = 1

libraryInstance :: Mark Bool -> Int
libraryInstance Unmarked = 0
libraryInstance _ = 1 -- expect: overlapping-patterns
