{-# LANGUAGE GADTs, MagicHash, PatternSynonyms, TypeFamilies, ViewPatterns #-}
-- The programs of the notes in analyzer/src/coverage/ghc, where GHC's habits decide the answer.
module Imitations () where

import Data.Void (Void)
import GHC.Exts (Int (I#), considerAccessible)
import GHC.Num (Integer (IS))

data Endless = Endless !Endless

endless :: Endless -> ()
endless x = case x of {} -- expect: incomplete-patterns

pattern Lazily :: Void
pattern Lazily <- (const False -> True)

bangAfterSynonym :: Void -> Int
bangAfterSynonym Lazily = 0
bangAfterSynonym !_ = 1

bangInsideSynonym :: Void -> Int
bangInsideSynonym v@Lazily | !_ <- v = 0 -- undecided
bangInsideSynonym _ = 1

data Tag a where
  IntTag :: Tag Int
  BoolTag :: Tag Bool

pattern AnInt, AnotherInt :: () => a ~ Int => Tag a
pattern AnInt <- (unknown -> Just IntTag)
pattern AnotherInt <- (unknown -> Just IntTag)
{-# COMPLETE AnInt, AnotherInt #-}

unknown :: a -> Maybe a
unknown x = lookup True [(null (show ()), x)]

ownRefinement :: Tag a -> Int
ownRefinement AnInt = 0
ownRefinement BoolTag = 1
ownRefinement _ = 2

pattern Absent :: Maybe a
pattern Absent <- Nothing
{-# COMPLETE Just, Absent #-}

matchedTwice :: Maybe a -> Int
matchedTwice m@Nothing
  | Absent <- m = 0
  | Nothing <- m = 1 -- expect: overlapping-patterns
matchedTwice _ = 2

pattern NoFlags :: [Bool]
pattern NoFlags = []
{-# COMPLETE NoFlags, (:) #-}

misfit :: [Int] -> Int
misfit (_ : _) = 0 -- expect: incomplete-patterns

deadGivens :: a ~ Int => Tag a -> Int
deadGivens _ = 0
deadGivens tag = -- expect: overlapping-patterns
  case tag of IntTag -> 1 -- undecided

restarted :: Bool -> Int
restarted True = 1 -- expect: incomplete-patterns
restarted False = 0
restarted flag | considerAccessible, flag = 2

vowel :: Char -> Bool
vowel = (`elem` "aeiou")

namedColumn :: Char -> Int
namedColumn letter | vowel letter = 0
namedColumn (vowel -> False) = 1

boundView :: Char -> Int
boundView letter
  | vowel letter = let (vowel -> True) = letter in 0 -- undecided
  | otherwise = 1

lazyName :: Bool -> Int
lazyName ~flag | flag = 0 -- undecided
lazyName False = 1

renamed :: Bool -> Int
renamed flag@True = case (let same = flag in same) of True -> 0
renamed False = 1

data Order = Order {count :: Int} | Cancelled

updated :: Order -> Int
updated order@Order {} -- undecided
  | Order {} <- order {count = 1} = 0
  | Cancelled <- order {count = 1} = 1
updated Cancelled = 2

data Box = Box !Int | NoBox

strictlyBuilt :: Int -> Int
strictlyBuilt n = case Box n of Box m -> m -- expect: incomplete-patterns

newtype Wrap = Wrap (Maybe Int)

confused :: Int
confused = case Wrap Nothing of Wrap (Just n) -> n -- expect: overlapping-patterns -- undecided

type family Measure a
type instance Measure Int = Double

castFraction :: Int
castFraction = case (0.5 :: Measure Int) of { 1.5 -> 0; _ -> 1 } -- undecided

small :: Integer -> Int
small n = let !(IS i) = n in I# i

bindsNothingUnlifted :: Integer -> Int
bindsNothingUnlifted n = let !(IS _) = n in 0 -- expect: incomplete-uni-patterns

castPatterns :: Measure Int -> Int
castPatterns 1.0 = 0 -- undecided
castPatterns 1 = 1
castPatterns _ = 2

data family Store a
data instance Store Int = Stored
data instance Store Bool

lateRefinement :: Store a -> Tag a -> Int
lateRefinement !_ IntTag = 0 -- undecided
lateRefinement !_ BoolTag = 1

newtype Nowhere = Nowhere Void

flatProduct :: Nowhere -> Int
flatProduct v = let !(Nowhere x) = v in 0

byEquality :: a ~ Int => a -> Int
byEquality n | 1 <- n, 2 <- n = 0 -- undecided
byEquality _ = 1

lazyBinding :: Int
lazyBinding = let ~(Just n) = Nothing in n -- expect: incomplete-uni-patterns

lazyVariable :: Maybe Int -> Int
lazyVariable m@(Just _) = let ~(Just n) = m in n
lazyVariable Nothing = 0

data Indexed a where
  Number :: Maybe Int -> Indexed Int
  Truth :: Indexed Bool
  Zero :: Indexed Int

pattern Unset :: Maybe a
pattern Unset = Nothing

builtFromSynonym :: Int
builtFromSynonym = case Number Unset of Number _ -> 0 -- undecided

type Measured = Maybe (Measure Int)

familyInAlias :: Int
familyInAlias | Nothing <- m = 0 | otherwise = 1 -- undecided
  where m = Just 1 :: Measured

emptyCaseOfNewtype :: Int
emptyCaseOfNewtype = case Wrap Nothing of {} -- expect: incomplete-patterns

data Unbuilt = Unbuilt !Void

bindsNothing :: Unbuilt -> Int
bindsNothing v = let Unbuilt _ = v in 0

data Stocked a where
  Stocked :: a ~ b => !(Store b) -> Stocked a
  Sold :: Stocked a

instanceInField :: Stocked Bool -> Int
instanceInField Sold = 0 -- undecided
instanceInField _ = 1

annotatedName :: Char -> Int
annotatedName letter
  | vowel (letter :: Char) = 0
  | (vowel -> False) <- (letter :: Char) = 1

pattern Wrapped, Unwrapped :: Wrap
pattern Wrapped <- Wrap (Just _)
pattern Unwrapped <- Wrap Nothing
{-# COMPLETE Wrapped, Unwrapped #-}

confusedBySynonym :: Int
confusedBySynonym | Unwrapped <- Wrap Nothing = 0 -- undecided

confusedWithVariable :: Maybe Int -> Int
confusedWithVariable m@(Just _) | Wrap (Just 0) <- Wrap m = 0 -- undecided
confusedWithVariable Nothing = 1

data Nested a where
  Outer :: Nested Bool -> Nested Int
  Other :: Nested Int
  Inner :: Nested Bool

builtFromWrapper :: Int
builtFromWrapper = case Outer Inner of Outer _ -> 0 -- undecided

emptyLiteral :: Num Void => Int
emptyLiteral = case 1 :: Void of {} -- undecided

size :: Measure Int -> Int
size _ = 1

castView :: Double -> Int
castView n | (size -> 1) <- n = 0 | 1 <- size n = 1 | otherwise = 2 -- undecided

bangAroundSynonym :: Nowhere -> Bool -> Int
bangAroundSynonym (Nowhere Lazily) True = 0 -- undecided
bangAroundSynonym !(Nowhere Lazily) False = 1
bangAroundSynonym _ _ = 2

ownFraction :: Int
ownFraction = case 1.0 :: Rational of { 1.0 -> 0; _ -> 1 } -- undecided
