{-# LANGUAGE PatternSynonyms #-}
-- A builder and its matcher may write one value in two ways.
module WrappingLiterals () where

import Data.Word (Word16)
import Foreign.C.Types (CInt)

pattern AllBits :: Word16
pattern AllBits <- 0xFFFF where AllBits = 0x1FFFF

pattern Failure :: CInt
pattern Failure <- -1 where Failure = 0xFFFFFFFF

pattern Tenth :: Float
pattern Tenth <- 0.1 where Tenth = 0.10000000001

pattern Half :: Word16
pattern Half <- 0x8000 where Half = 0x18001 -- expect: builder-breaks-matcher
