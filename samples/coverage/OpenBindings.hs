{-# LANGUAGE GADTs #-}
-- `GADTs` brings `MonoLocalBinds`, under which a binding that names an outer type variable is not generalised.
module OpenBindings where

import Data.Void (Void)

data Slot a = Filled !a | Vacant

inPattern :: forall a. a ~ Void => Slot [a] -> Slot a -> Int
inPattern _ slot = size slot where size (Vacant :: Slot a) = 0

inExpression :: forall a. a ~ Void => Slot a -> Int
inExpression slot = size slot where size Vacant = length ([] :: [a])

ownVariable :: forall a. a ~ Void => Slot a -> Int
ownVariable slot = size slot where size (Vacant :: Slot b) = 0 -- expect: incomplete-patterns "Filled"

closed :: forall a. a ~ Void => Slot a -> Int
closed slot = size slot where size Vacant = 0 -- expect: incomplete-patterns "Filled"
