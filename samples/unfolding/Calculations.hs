{-# LANGUAGE OverloadedRecordDot, PatternSynonyms, ViewPatterns #-}
-- Views and builders that calculate, classify characters, or read a field.
module Calculations (Light (..), Lamp (..), Room (.., Dark, Lit)) where

import Control.Category ((>>>))
import Data.Bits (shiftL, shiftR, (.|.))
import qualified Data.ByteString as Bytes
import Data.Char (isAlpha, isSpace)
import Data.List (isSuffixOf)
import qualified Data.Map as Map
import Data.Word (Word16, Word8)

halves :: Word16 -> (Word8, Word8)
halves word = (fromIntegral (word `shiftR` 8), fromIntegral word)

pattern Packed, Mispacked :: Word8 -> Word8 -> Word16
pattern Packed high low <- (halves -> (high, low)) where
  Packed high low = fromIntegral high `shiftL` 8 .|. fromIntegral low
pattern Mispacked high low <- (halves -> (high, low)) where
  Mispacked high low = fromIntegral low `shiftL` 8 .|. fromIntegral high -- expect: builder-breaks-matcher "`Mispacked 2 1`"

half :: Int -> Maybe Int
half number = if even number then Just (number `div` 2) else Nothing

pattern Doubled, OffByOne, Rounded :: Int -> Int
pattern Doubled n <- (half -> Just n) where
  Doubled n = 2 * n
pattern OffByOne n <- (half -> Just n) where
  OffByOne n = 2 * n + 1 -- expect: builder-breaks-matcher "`OffByOne 1`"
pattern Rounded n <- ((`div` 10) -> n) where
  Rounded n = n - n `mod` 10

pattern Two, Crossed :: Word8 -> Word8 -> Bytes.ByteString
pattern Two a b <- (Bytes.unpack -> [a, b]) where
  Two a b = Bytes.pack [a, b]
pattern Crossed a b <- (Bytes.unpack -> [a, b]) where
  Crossed a b = Bytes.pack [b, a] -- expect: builder-breaks-matcher "`Crossed b a`"

-- It is meant for a first list of one element.
pattern Second :: [a] -> a -> [a] -> [a]
pattern Second front x back <- (splitAt 1 -> (front, x : back)) where
  Second front x back = front ++ x : back

pattern Letter, Blank, Exponent, Comma :: Char
pattern Letter <- (isAlpha -> True)
pattern Blank <- (isSpace -> True)
pattern Exponent = 'e'
pattern Comma = ','

classify :: Char -> Int
classify Letter = 0
classify Blank = 1
classify Exponent = 2 -- expect: shadowed-by-synonym
classify Comma = 3
classify _ = 4

pattern Source, Spec :: FilePath
pattern Source <- (isSuffixOf ".hs" -> True)
pattern Spec <- (isSuffixOf "Spec.hs" -> True)

kind, kind' :: FilePath -> Int
kind Source = 0
kind Spec = 1 -- expect: shadowed-by-synonym
kind _ = 2
kind' Spec = 0
kind' Source = 1
kind' _ = 2

pattern Named, Root :: Map.Map String String
pattern Named <- (Map.member "name" -> True)
pattern Root <- (Map.lookup "name" -> Just "root")

user :: Map.Map String String -> Int
user Named = 0
user Root = 1 -- expect: shadowed-by-synonym
user _ = 2

alias :: Map.Map String String -> Maybe Int
alias _ = Nothing

stubbed :: Map.Map String String -> Int
stubbed table@Named | Just number <- alias table = number
stubbed _ = 0

data Light = Off | Dim | Bright
data Lamp = Lamp { watts :: Int, light :: Light }
newtype Room = Room { lamp :: Lamp }

pattern Dark, Lit :: Room
pattern Dark <- ((.lamp.light) -> Off)
pattern Lit <- (lamp >>> light -> Bright)
{-# COMPLETE Dark, Lit #-} -- expect: unsound-complete "Dim"
