{-# LANGUAGE GADTs, PatternSynonyms #-}
module QuantifierErrors where

data Packed = forall a. Show a => Packed (Maybe [a])

pattern InResult :: () => forall b. b -> [b]
pattern InResult x <- [x] -- error: invalid-pattern-signature "existential"

pattern LessGeneral :: [Int] -> Packed
pattern LessGeneral xs <- Packed (Just xs) -- error: matcher-type-mismatch

pattern NoDictionary :: () => forall b. [b] -> Packed
pattern NoDictionary xs = Packed (Just xs) -- error: builder-type-mismatch "Show b"

pattern Nested :: a -> Maybe [a]
pattern Nested x = Just [x]

unrefined :: Maybe a -> Bool
unrefined (Nested _) = True -- error: invalid-synonym-use
unrefined _ = False

pattern Dozen :: (Eq a, Num a) => [a]
pattern Dozen = [12]

oneTypeOnly :: Num a => [a]
oneTypeOnly = Dozen -- error: invalid-synonym-use "Eq a"

-- The type is inferred from the pattern alone, and is too general for this builder.
pattern Sorted x y <- [x, y] where -- expect: missing-pattern-synonym-signatures
  Sorted x y = [min x y, max x y] -- error: builder-type-mismatch "Ord"

pattern Both x = [x] where Both x = [x] -- error: syntax-error
