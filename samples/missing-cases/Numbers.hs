-- Matches on a number that is no plain constant.
module Numbers where

data Amount = Coins Int | Free
  deriving (Eq)

instance Num Amount
instance Fractional Amount
instance Num (Bool -> Amount)

-- The value is the result of a call, and not the literal.
applied :: Int
applied = case 1 True of -- expect: incomplete-patterns "`Free`"
  Coins count -> count

-- Without its point, the case would be another literal.
large :: Amount -> Bool -> Int
large 1e40 True = 0 -- expect: incomplete-patterns "0.0 False`"
