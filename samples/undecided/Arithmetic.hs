{-# LANGUAGE DataKinds, ExplicitNamespaces, GADTs #-}
-- GHC may draw conclusions from arithmetic that pslint does not.
module Arithmetic where

import GHC.TypeNats (type (+), type (-), type (<=))

data AtMost m n where
  AtMost :: m <= n => AtMost m n

byArithmetic :: AtMost (n + 1) (n - 1) -> a
byArithmetic proof = case proof of {} -- undecided

arbitrary :: AtMost m n -> a
arbitrary proof = case proof of {} -- expect: incomplete-patterns "`AtMost`"
