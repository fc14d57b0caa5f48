{-# LANGUAGE NamedFieldPuns #-}
-- Wildcards that stand for constructors of a closed type, and those that do not.
module Wildcards where

import Data.Ord (Ordering (..))

data Signal = Stop | Wait Int | Go
data Open = One | Two | Three
data Junction = Junction {signal :: Signal, isOpen :: Bool}

clause :: Signal -> Bool
clause Stop = False
clause _ = True -- expect: wildcard-on-closed-type "`Wait _` and `Go`" "`Signal`"

alternative :: Signal -> Int
alternative value = case value of
  Wait delay -> delay
  _          -> limit -- expect: wildcard-on-closed-type
    where limit = 0

variable :: Signal -> Signal
variable Go = Stop
variable other = other -- expect: wildcard-on-closed-type "`other` stands for"

nested :: Maybe Signal -> Int
nested (Just Stop) = 0
nested (Just _) = 1 -- expect: wildcard-on-closed-type
nested Nothing = 2

outer :: Maybe Signal -> Int
outer (Just Stop) = 0
outer _ = 1 -- expect: wildcard-on-closed-type "`Nothing`" "`Just Go`"

afterGuard :: Signal -> Int
afterGuard Stop = 0
afterGuard (Wait delay) | delay > 0 = 1
afterGuard _ = 2 -- expect: wildcard-on-closed-type "`Wait _`"

braces :: Ordering -> Int
braces order = case order of { LT -> 0; _ -> 1 } -- expect: wildcard-on-closed-type "`EQ` and `GT`"

block :: Signal -> IO ()
block Stop = pure ()
block _ = do print 'a' -- expect: wildcard-on-closed-type "shift the block"
             print 'b'

pun :: Junction -> Signal
pun Junction {signal = Stop} = Go
pun Junction {signal} = signal -- expect: wildcard-on-closed-type "name of its field"

lazy :: Junction -> Int
lazy Junction {isOpen = True, signal = Stop} = 0
lazy _ = 1 -- expect: wildcard-on-closed-type "evaluate more"

second :: (Int, Signal) -> Int
second (_, Stop) = 0
second _ = 1 -- expect: wildcard-on-closed-type "`(_, Go)`"

-- No constructor is named.
unnamed :: Signal -> Int
unnamed _ = 0

-- The second clause ignores its argument, and a new constructor makes the match incomplete.
ignoring :: Bool -> Signal -> Int
ignoring True Stop = 0
ignoring False _ = 1
ignoring True (Wait _) = 2
ignoring True Go = 3

-- The wildcard is left no constructor of the type.
exhausted :: Maybe Signal -> Int
exhausted (Just Stop) = 0
exhausted (Just (Wait _)) = 1
exhausted (Just Go) = 2
exhausted _ = 3

fallsThrough :: Bool -> Signal -> Int
fallsThrough _ Stop = 0
fallsThrough urgent _ | urgent = 1
fallsThrough _ (Wait _) = 2
fallsThrough _ Go = 3

-- `Open` is not listed, and the `Bool` that is listed belongs to another module.
unlisted :: Open -> Bool -> Int
unlisted One True = 0
unlisted One _ = 1
unlisted _ _ = 2
