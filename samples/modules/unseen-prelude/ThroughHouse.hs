{-# LANGUAGE NoImplicitPrelude #-}
-- The project's own Prelude passes on an unseen one, but for `Ordering`.
module ThroughHouse where

import House
import Vendor.Opcodes
import Vendor.Sides (Side (Left))

one (Just n) = n -- expect: incomplete-patterns

cost LT = 3 -- undecided

listed (Left n) = n -- undecided
