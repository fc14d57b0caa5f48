{-# LANGUAGE PatternSynonyms, ViewPatterns #-}
-- `Leaf` is never split, but nothing shows that it has the instance that the builder of `Fork` needs.
module UnseenContext (Splits (..), Leaf (..), pattern Fork, pattern Twin) where

import Vendor (Joins, joined)

class Splits t where
  halves :: t -> Maybe (t, t)
  twinned :: t -> t

newtype Leaf = Leaf Int

instance Splits Leaf where
  halves _ = Nothing
  twinned leaf = leaf

pattern Fork :: (Splits t, Joins t) => t -> t -> t
pattern Fork left right <- (halves -> Just (left, right))
  where
    Fork left right = joined left right

pattern Twin :: Splits t => t -> t
pattern Twin half <- (halves -> Just (half, _))
  where
    Twin half = twinned half -- expect: builder-breaks-matcher
