{-# LANGUAGE PatternSynonyms, TemplateHaskell #-}
-- A splice may declare a COMPLETE pragma for the synonyms that it names.
module SplicedPragma () where

import Vendor.Splices (cover)

pattern Hit, Miss, Other :: Maybe ()
pattern Hit <- Just ()
pattern Miss <- Nothing
pattern Other <- Nothing

cover ''Maybe ['Hit, 'Miss]

named, unnamed :: Maybe () -> Int
named Hit = 0 -- undecided
named Miss = 1
unnamed Other = 0 -- expect: incomplete-patterns
