{-# LANGUAGE PatternSynonyms, ViewPatterns #-}
-- A view that cannot be followed is equal only to itself, at the same type.
module OpaqueViews () where

import Control.Exception
import Data.Dynamic (Dynamic, fromDynamic)
import Data.List (elemIndex)
import Text.Read (readMaybe)

pattern Number, Zero, Truth, HasComma, StartsWithComma, HasDot :: String
pattern Number <- (readMaybe -> Just (_ :: Int))
pattern Zero <- (readMaybe -> Just (0 :: Int))
pattern Truth <- (readMaybe -> Just True)
pattern HasComma <- (elemIndex ',' -> Just _)
pattern StartsWithComma <- (elemIndex ',' -> Just 0)
pattern HasDot <- (elemIndex '.' -> Just _)

parse :: String -> Int
parse Number = 0
parse Zero = 1 -- expect: shadowed-by-synonym
parse Truth = 2
parse HasComma = 3
parse StartsWithComma = 4 -- expect: shadowed-by-synonym
parse HasDot = 5
parse _ = 6

-- The helper hides that the two calls differ in their types.
unpacked :: Read a => String -> Maybe a
unpacked = readMaybe

pattern AnInt :: Int -> String
pattern AnInt n <- (unpacked -> Just n)
pattern ADouble :: Double -> String
pattern ADouble x <- (unpacked -> Just x)

number :: String -> Double
number (AnInt n) = fromIntegral n
number (ADouble x) = x
number _ = 0

pattern Arithmetic :: ArithException -> SomeException
pattern Arithmetic e <- (fromException -> Just e)
pattern Io :: IOException -> SomeException
pattern Io e <- (fromException -> Just e)
pattern Anything :: SomeException -> SomeException
pattern Anything e <- (fromException -> Just e)

explain, tooEarly :: SomeException -> Int
explain (Arithmetic _) = 0
explain (Io _) = 1
explain _ = 2
tooEarly (Anything _) = 0
tooEarly (Io _) = 1 -- expect: shadowed-by-synonym
tooEarly _ = 2

pattern Flag, Letter, Raised :: Dynamic
pattern Flag <- (fromDynamic -> Just (_ :: Bool))
pattern Letter <- (fromDynamic -> Just (_ :: Char))
pattern Raised <- (fromDynamic -> Just True)

dynamic :: Dynamic -> Int
dynamic Flag = 0
dynamic Letter = 1
dynamic Raised = 2 -- expect: shadowed-by-synonym
dynamic _ = 3

-- The omitted synonym shows that the view can return `GT`.
newtype Version = Version String

age :: Version -> Ordering
age (Version text) = compare (read text) (2 :: Int)

pattern Old, Current, New :: Version
pattern Old <- (age -> LT)
pattern Current <- (age -> EQ)
pattern New <- (age -> GT)
{-# COMPLETE Old, Current #-} -- expect: unsound-complete "`New`" "add `New`"
{-# COMPLETE Old, Current, New #-}
