{-# LANGUAGE PatternSynonyms #-}
module NameOfConstructor where

import Vendor.Numbers

pattern Later n = Number n -- expect: missing-pattern-synonym-signatures

data Phase = Now Int | Later !Vendor -- error: invalid-synonym "defined twice"

pattern Go n = Now n -- expect: missing-pattern-synonym-signatures

{-# COMPLETE Go #-}
