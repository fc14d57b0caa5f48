{-# LANGUAGE CPP #-}
-- CPP would replace the name of the missing constructor, so no case is written.
module MacroName where

data Level = Quiet | DEBUG

#define DEBUG 1

verbosity :: Level -> Int
verbosity Quiet = DEBUG -- expect: incomplete-patterns
