{-# LANGUAGE PatternSynonyms #-}
-- A chain of operators without known fixities is no name to look up, even if it ends in a dot as a qualifier does.
module UnknownChain where

import Vendor.Shape (Shape (Beside, (:.)))

pattern Row :: Shape -> Shape -> Shape -> Shape
pattern Row a b c <- a `Beside` b :. c

first :: Shape -> Shape
first (Row a _ _) = a -- expect: incomplete-patterns

flagged (True :. _ :. _) = () -- expect: incomplete-patterns "`False :. _ :. _`"
