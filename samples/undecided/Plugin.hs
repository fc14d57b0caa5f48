{-# OPTIONS_GHC -fplugin Vendor.Circuits #-}
-- A plugin may give the syntax another meaning, so nothing is reported.
module Plugin where

split :: [a] -> (a, a)
split = \[left, right] -> (left, right) -- undecided

total :: Bool -> Int
total True = 1
total False = 0
