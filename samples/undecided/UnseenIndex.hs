{-# LANGUAGE DataKinds, GADTs, TypeFamilies #-}
-- `Grammar` may be an alias that fixes every index below it, however deep.
module UnseenIndex where

import Vendor (Grammar)

data Shape = OfWord | OfNumber | OfOptional Shape | OfRepeated Shape

data Parsed shape where
  Word :: String -> Parsed 'OfWord
  Number :: Int -> Parsed 'OfNumber
  Optional :: Parsed shape -> Parsed ('OfOptional shape)
  Repeated :: Parsed shape -> Parsed ('OfRepeated shape)

shallow :: Parsed Grammar -> String
shallow (Repeated item) = case item of Word text -> text -- undecided
shallow _ = ""

deep :: Parsed Grammar -> String
deep (Optional (Optional (Repeated item))) = case item of Word text -> text -- undecided
deep _ = ""

data Same a b where
  Same :: Same a a

-- The index has its parts before it meets the unseen type.
later :: Parsed shape -> Same shape Grammar -> String
later (Optional (Repeated item)) Same = case item of Word text -> text -- undecided
later _ _ = ""

type family ShapeOf a :: Shape

throughFamily :: (ShapeOf a ~ Grammar) => a -> Parsed (ShapeOf a) -> String
throughFamily _ (Repeated item) = case item of Word text -> text -- undecided
throughFamily _ _ = ""

unrelated :: Parsed Grammar -> Parsed shape -> String
unrelated (Optional _) (Repeated item) = case item of Word text -> text -- expect: incomplete-patterns
unrelated _ _ = ""
