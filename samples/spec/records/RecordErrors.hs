{-# LANGUAGE PatternSynonyms #-}
module RecordErrors where

data Config = Config {retries :: Int}

pattern Default :: Config
pattern Default = Config {retries = 3}

-- This is a construction, not an update of `Default`.
patient :: Config
patient = Default {retries = 9} -- error: invalid-synonym-use "no field `retries`"

pattern Left' {side} = Left side -- expect: missing-pattern-synonym-signatures

pattern Right' {side} = Right side -- error: invalid-synonym "`side` is defined twice"
