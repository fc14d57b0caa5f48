{-# LANGUAGE LambdaCase #-}
-- New cases follow the layout of their match, and leave what surrounds it as it was.
module Layout where

data Light = Red | Amber | Green

aligned :: Light -> Int
aligned light = case light of -- expect: incomplete-patterns
    Red   -> 0
    Amber -> 1 -- a remark on this alternative
               -- that goes on
-- A remark on something else.

spaced :: Light -> Int
spaced Red = 0 -- expect: incomplete-patterns

spaced Amber = delay
  where
    delay = 1

sharedWhere :: Light -> Int
sharedWhere light = case light of -- expect: incomplete-patterns
    Red -> delay
  where delay = 1

nested :: Bool -> Bool -> Int
nested outer inner = case outer of -- expect: incomplete-patterns
  True -> case inner of -- expect: incomplete-patterns
    True -> 1

inParentheses :: Bool -> Int
inParentheses flag = (case flag of True -> 1) + 2 -- expect: incomplete-patterns

blockAfter :: Bool -> IO ()
blockAfter flag = (case flag of True -> pure ()) >> do print 'a' -- expect: incomplete-patterns
                                                       print 'b'

twoOnALine :: Bool -> (Int, Int)
twoOnALine flag = (case flag of True -> 1, case flag of False -> 2) -- expect: incomplete-patterns -- expect: incomplete-patterns

oneLine :: Light -> Int
oneLine light = case light of { Red -> 0 } -- expect: incomplete-patterns

leading :: Light -> Int
leading light = case light of -- expect: incomplete-patterns
  { Red -> 0
  ; Amber -> 1
  }

trailing :: Light -> Int
trailing light = case light of { -- expect: incomplete-patterns
  Red -> 0;
  Amber -> 1;
}

openBlock :: Bool -> IO ()
openBlock flag = case flag of { True -> do print 'a' } -- expect: incomplete-patterns

semicolons :: Bool -> Int
semicolons flag = let one = 1; pick True = one in pick flag -- expect: incomplete-patterns

guardBeforeBlock :: Int -> IO ()
guardBeforeBlock n | n > 0 = case n of -- expect: incomplete-patterns
    _ | n > 1 -> print n
      | otherwise -> pure ()

tabs :: Bool -> Int
tabs flag =
	case flag of -- expect: incomplete-patterns
		True -> 1

empty :: Light -> Int
empty light = case light of -- expect: incomplete-patterns

emptyInBlock :: Bool -> Int
emptyInBlock = go
  where go = \case -- expect: incomplete-patterns

emptyBeforeWhere :: Int
emptyBeforeWhere = case flag of -- expect: incomplete-patterns
    where flag = even (1 :: Int)

emptyBraces :: Bool -> Int
emptyBraces flag = case flag of {} -- expect: incomplete-patterns

withGap :: Bool -> String
withGap long -- expect: incomplete-patterns
  | long = "one \
\two"

freeInBraces :: Bool -> Int
freeInBraces flag -- expect: incomplete-patterns
  | flag = case flag of { _
-> 1 }

closedInFirstColumn :: Bool -> Int
closedInFirstColumn flag = case flag of { _ | flag -> (if flag then 1 else 2 -- expect: incomplete-patterns
) }

braceInString :: Bool -> IO ()
braceInString flag = case flag of { True -> putStr "{" >> do -- expect: incomplete-patterns
  putStr "}" }
