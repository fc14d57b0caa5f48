{-# LANGUAGE NoImplicitPrelude #-}
-- Constructors that only share their names with base's.
module Contradicted where

import Vendor.Board (Rank (..))
import qualified Vendor.Logic as Logic
import Vendor.Prelude

-- Base's `Left` takes an argument.
turn Left = 0 -- undecided
turn Right = 1
turn _ = 2

bySignature :: Rank -> Int
bySignature LT = 0 -- undecided
bySignature GT = 1

beside True = 0 -- undecided
beside Unsure = 1

qualifiedName Logic.True = 0 -- undecided
