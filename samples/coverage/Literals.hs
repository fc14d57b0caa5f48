{-# LANGUAGE MagicHash #-}
module Literals where

import Data.Word (Word8)
import GHC.Exts (Int#)

digit :: Int -> String
digit 0 = "zero" -- expect: incomplete-patterns "is not one of 0, 1"
digit 1 = "one"

bases :: Integer -> Bool
bases 16 = True
bases (-16) = True
bases 0x10 = False -- expect: overlapping-patterns
bases _ = False

fractions :: Double -> Bool
fractions 0.5 = True
fractions 5e-1 = False -- expect: overlapping-patterns
fractions _ = False

characters :: Char -> Bool
characters 'a' = True
characters '\97' = False -- expect: overlapping-patterns
characters _ = False

strings :: String -> Int
strings "" = 0
strings ('o' : _) = 1
strings "on" = 2 -- expect: overlapping-patterns
strings (_ : _) = 3

keywords :: String -> Bool
keywords "yes" = True -- expect: incomplete-patterns
keywords "no" = False

primitive :: Int# -> Bool
primitive 1# = True
primitive 1# = False -- expect: overlapping-patterns
primitive _ = False

-- An Int cannot be both 1 and 2; under another instance a value might.
exact :: Int -> Bool
exact n@1 | 2 <- n = True -- expect: overlapping-patterns
exact _ = False

overloaded :: (Eq a, Num a) => a -> Bool
overloaded n@1 | 2 <- n = True
overloaded _ = False

repeated :: Word8 -> Bool
repeated 7 = True
repeated 7 = False -- expect: overlapping-patterns
repeated _ = False

negativeWord :: Int
negativeWord = case 2 :: Word of
  -1 -> 0 -- expect: overlapping-patterns
  _ -> 1
