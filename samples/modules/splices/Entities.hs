{-# LANGUAGE QuasiQuotes, RecordWildCards, TemplateHaskell #-}
module Entities where

import Vendor.Persist.TH

share
  [mkPersist sqlSettings, mkMigrate "migrateAll"]
  [persistLowerCase|
User json
  name Text -- never empty
  ~age Int Maybe
  nickname Text SafeToRemove
  UniqueName name
  deriving Show
|]

age :: User -> Int
age (User _ (Just years)) = years -- expect: incomplete-patterns "Nothing"

isAged :: User -> Bool
isAged User {userAge = Just _} = True
isAged User {..} = False

unique (UniqueName name) = name -- undecided
