{-# LANGUAGE LambdaCase #-}
-- A new guard in line with the alternative would belong to the `\cases`.
module OpenGuards where

choose :: Bool -> Int -> Int
choose flag -- expect: incomplete-patterns "take the new guard"
  | flag = \cases
  count -> count
