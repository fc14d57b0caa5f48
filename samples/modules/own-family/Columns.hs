{-# LANGUAGE EmptyCase, TypeFamilies #-}
-- A dependency cannot have written an equation for a family of this package.
module Columns where

import Data.Void (Void)
import Vendor.Rows (Index (First))

type family Column key row
type instance Column Bool row = Void

absent :: Column Bool row -> r
absent column = case column of {}

stuck :: Column Int row -> r
stuck column = case column of {} -- expect: incomplete-patterns

data family Query row
data instance Query Bool

-- But its constructor may say which instance applies.
refined :: Index Bool row -> Query row -> r
refined First query = -- undecided
  case query of {} -- undecided
