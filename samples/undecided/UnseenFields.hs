{-# LANGUAGE DataKinds, GADTs, StrictData #-}
-- An unseen type is assumed to have values, unless its name or an argument suggests otherwise.
module UnseenFields where

import Vendor.Bank (Customer, IsRenamed, Ledger, NoExtension, Renamed, Slot, Sort)

newtype Holder = Holder Customer

data Entry = Opened Holder | Booked (Ledger Customer [Int]) | Closed

wrapped, applied :: Entry -> Int
wrapped (Booked _) = 0 -- expect: incomplete-patterns "`Opened _`"
wrapped Closed = 1
applied (Opened _) = 0 -- expect: incomplete-patterns "`Booked _`"
applied Closed = 1

data Tree phase = Leaf | Extra (Slot phase)

everyPhase :: Tree phase -> Int
everyPhase Leaf = 0 -- expect: incomplete-patterns "`Extra _`"

onePhase, written :: Tree Renamed -> Int
onePhase Leaf = 0 -- undecided
written Leaf = 0
written (Extra _) = 1

equated :: Slot phase ~ NoExtension => Tree phase -> Int
equated Leaf = 0 -- undecided

constrained :: IsRenamed phase => Tree phase -> Int
constrained Leaf = 0 -- undecided

data Suspicious = Plain | ByName NoExtension | ByIndex (Slot 'True)

suspicious :: Suspicious -> Int
suspicious Plain = 0 -- undecided

data Typed a where
  Sorted :: Typed Sort
  Counted :: Typed Int

-- The clauses that are there count as live. The one that is left out is in doubt.
live, leftOut :: Typed Renamed -> Int
live Sorted = 0
live _ = 1
leftOut Sorted = 0 -- undecided

data Nowhere = ByHolder Holder | ByCustomer Customer

claimedEmpty :: Nowhere -> a
claimedEmpty nowhere = case nowhere of {} -- undecided

-- Whatever `Sort` is, an arbitrary type can be it.
anyIndex :: Typed a -> Int
anyIndex Counted = 0 -- expect: incomplete-patterns "`Sorted`"

-- If the outer clause were dead, the inner match would be incomplete all the same.
inside :: Typed Renamed -> Typed b -> Int
inside Sorted other = case other of Sorted -> 0 -- expect: incomplete-patterns "`Counted`"
inside _ _ = 1
