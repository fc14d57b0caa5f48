{-# LANGUAGE NondecreasingIndentation #-}
-- Layout would join a new case to the code before or after it, so none is written.
module OpenBlocks where

emptyWhere :: Bool -> Int
emptyWhere flag = case flag of { True -> 1 where } -- expect: incomplete-patterns "take the new text"

firstColumn :: Bool -> IO ()
firstColumn flag = case flag of { True -> do -- expect: incomplete-patterns "take the new text"
print 'a' }

linedUp :: Bool -> IO ()
linedUp flag = case flag of -- expect: incomplete-patterns "take the new text"
  True -> do
  print 'a'

secondWhere :: Bool -> Int
secondWhere flag = case flag of -- expect: incomplete-patterns "the code after it"
  True -> inner
      where inner = outer
    where outer = 1

operatorAfter :: Bool -> Int
operatorAfter flag = case flag of True -> one where { one = 1 } + 2 -- expect: incomplete-patterns "the code after it"
