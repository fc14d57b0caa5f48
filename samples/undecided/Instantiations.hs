{-# LANGUAGE DataKinds, OverloadedLabels #-}
-- What is written alike may be at two types, and then is two values.
module Instantiations where

import GHC.OverloadedLabels (IsLabel (fromLabel))

newtype Codec = Codec {decode :: forall a. Read a => String -> Maybe a}

throughSelector :: Codec -> String -> Int
throughSelector codec text = case decode codec text of
  Just n -> n
  Nothing -> case decode codec text of -- undecided
    Just flag -> fromEnum (flag :: Bool)
    Nothing -> 0

byClauses :: (forall a. Read a => Maybe a) -> Int
byClauses (Just n) = n -- undecided
byClauses (Just True) = 1
byClauses _ = 0

instance IsLabel "setting" (Maybe Int) where fromLabel = Nothing
instance IsLabel "setting" (Maybe Bool) where fromLabel = Just True

label :: Int
label = case #setting of
  Just (n :: Int) -> n
  Nothing -> case #setting of -- undecided
    Just True -> 1
    _ -> 0
