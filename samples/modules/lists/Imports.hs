{-# LANGUAGE PatternSynonyms #-}
module Imports where

import Shapes (Shape (Unit), pattern Dot, width)
import Shapes hiding (Dot, Shape (Secret))

import Shapes (Shape (Dot)) -- error: invalid-bundle "does not bundle" "pattern Dot"

import Shapes (Size (width)) -- error: invalid-bundle "does not bundle"

import Shapes (Dot) -- error: invalid-bundle "without `pattern`"

import Shapes (pattern Secret) -- error: invalid-bundle "does not export"

import Shapes (Shape (Secret)) -- error: invalid-bundle "does not export"
