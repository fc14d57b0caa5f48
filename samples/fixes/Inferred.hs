{-# LANGUAGE GADTs, PatternSynonyms, ViewPatterns #-}
-- A signature is written only if GHC will accept it, and every use of the synonym.
module Inferred where

import Control.Exception (SomeException (..))
import Data.Proxy (Proxy (..))
import qualified Data.Typeable as Typeable
import Type.Reflection

pattern Message text <- SomeException (show -> text@(_ : _)) -- expect: missing-pattern-synonym-signatures "`String -> SomeException`"

pattern AnyKind = Proxy -- expect: missing-pattern-synonym-signatures "`Proxy a`"

pattern IsInt <- (eqTypeRep (typeRep @Int) -> Just HRefl) -- expect: missing-pattern-synonym-signatures "kind annotations"

data Some f = forall a. Some (f a)

pattern Wrapped x <- Just (Some x) -- expect: missing-pattern-synonym-signatures

pattern Named rep <- Just (Typeable.typeRep -> rep) -- expect: missing-pattern-synonym-signatures

class Convert a b

data Source a = forall b. Convert a b => Source a b

pattern From x <- Source (Just x) _ -- expect: missing-pattern-synonym-signatures "ambiguous"
