{-# LANGUAGE CPP #-}
{-# OPTIONS_GHC -DTRACE #-}
-- A macro that the file does not define itself stands in the way of a new case too.
module MacroOption where

import Levels

verbosity :: Level -> Int
verbosity Silent = 0 -- expect: incomplete-patterns "depend on CPP"
