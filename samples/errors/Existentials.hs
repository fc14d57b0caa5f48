{-# LANGUAGE GADTs, PatternSynonyms, ViewPatterns #-}
module Existentials where

import Data.Dynamic (Dynamic, Typeable, fromDynamic)

data Shown = forall a. Show a => Shown a

pattern Hidden :: () => Show a => a -> Shown
pattern Hidden x = Shown x
{-# COMPLETE Hidden #-}

shown :: Shown -> String
shown (Hidden x) = show x

assumed :: Shown -> Bool
assumed (Hidden x) = x -- error: invalid-synonym-use "the existential type of `Hidden`"

escaped (Hidden x) = [x] -- error: invalid-synonym-use "escapes"

mixed :: Shown -> Shown -> String
mixed (Hidden x) (Hidden y) = show [x, y] -- error: invalid-synonym-use "existential"

pattern Universal :: forall b. b -> Shown
pattern Universal x <- Shown x -- error: matcher-type-mismatch "the existential type of `Shown` where `b` is expected"

pattern Lone :: Show a => a -> Shown
pattern Lone x <- Shown x -- error: matcher-type-mismatch "pattern Lone :: () => Show a => a -> Shown"

pattern Promised :: () => Typeable a => a -> Dynamic
pattern Promised x <- (fromDynamic -> Just x) -- error: matcher-type-mismatch "promises `Typeable a`"

-- GHC looks through these parentheses.
pattern Bracketed :: () => (forall a. (Show a => a -> Shown))
pattern Bracketed x = Shown x

pattern Zero :: (Eq a, Num a) => a
pattern Zero = 0

notANumber :: Bool
notANumber = Zero -- error: invalid-synonym-use "`Num Bool`, and there is no such instance"
