{-# LANGUAGE AllowAmbiguousTypes, DataKinds, GADTs, TypeAbstractions #-}
module TypeAbstractions where

data Count = Zero | More Count

data Sing n where
  SZero :: Sing 'Zero
  SMore :: Sing ('More n)

class Known n where
  sing :: Sing n

positive :: forall n m. (Known n, n ~ 'More m) => Int
positive @a = case sing @a of SMore -> 1

anyCount :: Int -> forall n. Known n => Int
anyCount x @a = case sing @a of SMore -> x -- expect: incomplete-patterns "SZero"

inLambda :: forall n. (Known n, n ~ 'Zero) => Int
inLambda = \ @a -> case sing @a of SZero -> 0
