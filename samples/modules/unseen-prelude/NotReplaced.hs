-- With base's Prelude in use, nothing is assumed.
module NotReplaced where

import Prelude hiding (Maybe (..))
import Vendor.Strict

one (Just n) = n -- undecided

first (x :| _) = x -- undecided
