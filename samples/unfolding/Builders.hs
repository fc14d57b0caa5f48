{-# LANGUAGE PatternSynonyms, ViewPatterns #-}
-- Builders that run through guards, calls and views before their matcher sees the value.
module Builders () where

import Data.Coerce (coerce)
import Data.Sequence (Seq, ViewL (..), viewl, (<|), (|>))

data Term = Term { size :: Int, form :: Form }
data Form = Leaf | Pair Term Term | Choice Term Term

sized :: Form -> Term
sized shape = Term (count shape) shape where
  count (Pair a b) = size a + size b
  count _ = 1

pattern ThroughView, Right', WrongForm, PointFree, FreeAndRight, Flipped, Checked, Sorted :: Term -> Term -> Term
pattern ThroughView a b <- (form -> Pair a b) where
  ThroughView a b = sized (Pair b a) -- expect: builder-breaks-matcher "`ThroughView b a`"
pattern Right' a b <- (form -> Pair a b) where
  Right' a b = sized $ Pair a b
pattern WrongForm a b <- (form -> Choice a b) where
  WrongForm a b = Term { size = size a `max` size b, form = Pair a b } -- expect: builder-breaks-matcher "does not match"
pattern PointFree a b <- (form -> Choice a b) where
  PointFree a = sized . Pair a -- expect: builder-breaks-matcher "a value with `sized . Pair a`"
pattern FreeAndRight a b <- (form -> Pair a b) where
  FreeAndRight = (sized .) . Pair
pattern Flipped a b <- (form -> Pair a b) where
  Flipped = flip Right' -- expect: builder-breaks-matcher "`Flipped b a`"
pattern Checked a b <- (form -> Pair a b) where
  Checked a b
    | size a > 1000 = error "too large"
    | otherwise = sized (Pair b a) -- expect: builder-breaks-matcher "`Checked b a`"
pattern Sorted a b <- (form -> Pair a b) where
  Sorted a b = sized (if size a <= size b then Pair a b else Pair b a)

newtype Metres = Metres Double
newtype Extent = Extent (Metres, Metres)

pattern Coerced, CoercedRight :: Double -> Double -> Extent
pattern Coerced w h <- (coerce -> (w, h)) where
  Coerced w h = coerce (h, w) -- expect: builder-breaks-matcher "`Coerced 1.0 2.0` matches as `Coerced 2.0 1.0`"
pattern CoercedRight w h <- (coerce -> (w, h)) where
  CoercedRight w h = Extent (Metres w, coerce h)

pattern Push, WrongEnd :: a -> Seq a -> Seq a
pattern Push x xs <- (viewl -> x :< xs) where
  Push x xs = x <| xs
pattern WrongEnd x xs <- (viewl -> x :< xs) where
  WrongEnd x xs = xs |> x -- expect: builder-breaks-matcher

-- The builder asks its caller for a number that the matcher takes.
pattern Natural :: Int -> Int
pattern Natural n <- ((\m -> if m >= 0 then Just m else Nothing) -> Just n) where
  Natural n = n

newtype Percent = MkPercent Int

clamp :: Int -> Int
clamp = max 0 . min 100

pattern Guarded, Composed, Helped, Wrapped, Fine :: Int -> Percent
pattern Guarded n <- MkPercent n where
  Guarded n
    | n > 100 = error "too much"
    | otherwise = Guarded n -- expect: looping-builder
pattern Composed n <- MkPercent n where
  Composed = Composed . clamp -- expect: looping-builder
pattern Helped n <- MkPercent n where
  Helped n = again n where again = Helped -- expect: looping-builder
pattern Wrapped n <- MkPercent n where
  Wrapped n = MkPercent (coerce (Wrapped n)) -- expect: looping-builder
pattern Fine n <- MkPercent n where
  Fine = MkPercent . clamp
