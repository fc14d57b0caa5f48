{-# LANGUAGE CPP #-}
-- A conditional inside a clause or after the match does no harm. One that may hold clauses does.
module Conditionals where

data System = Linux | Mac | Windows

insideClause :: System -> Int
insideClause Linux = -- expect: incomplete-patterns
#ifdef DEBUG
  0
#else
  1
#endif
insideClause Mac = 2
#ifdef DEBUG
{-# NOINLINE insideClause #-}
#endif

between :: System -> Int
between Linux = 0 -- expect: incomplete-patterns "depend on CPP"
#ifdef WINDOWS
between Windows = 1
#endif
between Mac = 2

after :: System -> Int
after Linux = 0 -- expect: incomplete-patterns "depend on CPP"
#ifdef WINDOWS
after Windows = 1
#endif

wholly :: Bool -> Int
#ifndef DEBUG
wholly True = 0 -- expect: incomplete-patterns
#else
wholly _ = 1
#endif

#define CLAUSE(pattern) fromMacro pattern = 0
fromMacro :: Bool -> Int
CLAUSE(True) -- expect: incomplete-patterns "depend on CPP"
