{-# LANGUAGE NoImplicitPrelude #-}
module House (module Vendor.Prelude) where

import Vendor.Prelude hiding (Ordering (..))
