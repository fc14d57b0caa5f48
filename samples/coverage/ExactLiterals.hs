{-# LANGUAGE MagicHash #-}
-- Literals are compared exactly, however large or fine they are.
module ExactLiterals where

import GHC.Exts (Word#)

close :: Rational -> Int
close 0.3 = 0
close 0.300000000000000000001 = 1
close 1e-500 = 2
close 2e-500 = 3
close _ = 4

huge :: Integer -> Int
huge 0x100000000000000000000000000000000 = 0
huge 0x200000000000000000000000000000000 = 1
huge 340282366920938463463374607431768211456 = 2 -- expect: overlapping-patterns
huge _ = 3

-- The second literal wraps around to the first, so the guard can succeed.
wraps :: Int -> Bool
wraps n@0 | 0x10000000000000000 <- n = True
wraps _ = False

unboxed :: Word# -> Bool -> Int
unboxed 7## True = 0 -- expect: incomplete-patterns "`7## False`"
