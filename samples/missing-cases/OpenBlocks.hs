{-# LANGUAGE NondecreasingIndentation #-}
-- No column lets new text out of the block that each last clause leaves open.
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
