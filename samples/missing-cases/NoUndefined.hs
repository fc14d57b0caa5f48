-- The placeholder is imported too.
module NoUndefined where

import Prelude (Bool (..))

flip :: Bool -> Bool
flip True = False -- expect: incomplete-patterns
