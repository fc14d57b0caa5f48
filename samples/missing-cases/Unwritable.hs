{-# LANGUAGE Arrows, LinearTypes #-}
-- `undefined` cannot stand in these matches.
module Unwritable where

import Control.Arrow

command :: Bool -> Int
command = proc flag -> case flag of -- expect: incomplete-patterns "arrow commands"
  True -> returnA -< 1

linear :: Maybe a %1 -> [a]
linear Nothing = [] -- expect: incomplete-patterns "linear"
