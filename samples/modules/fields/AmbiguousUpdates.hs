{-# LANGUAGE DuplicateRecordFields #-}
{-# OPTIONS_GHC -Wincomplete-record-updates #-}
module AmbiguousUpdates where

data Box = Box {size :: Int, label :: String}
data Bag = Bag {size :: Int} | Sack {size :: Int}
data Parcel = Parcel {label :: String} | Lost

-- Whichever type is meant, the update cannot fail.
grow :: Box -> Box
grow box = box {size = 1}

rename box = (box :: Box) {label = ""}

readdress parcel = parcel {label = ""} :: Parcel -- expect: incomplete-record-updates "Lost"

bySignature :: Box -> Box
bySignature box = box {label = ""}

partialBySignature :: Parcel -> Parcel
partialBySignature parcel = parcel {label = ""} -- expect: incomplete-record-updates "`Lost`"

-- Each constructor has the field.
shrink :: Bag -> Bag
shrink bag = bag {size = 0}
