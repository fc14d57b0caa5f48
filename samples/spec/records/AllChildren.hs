{-# LANGUAGE PatternSynonyms #-}
module AllChildren (pattern Present (..)) where -- error: syntax-error "no list of fields"

pattern Present {payload} = Just payload -- expect: missing-pattern-synonym-signatures
