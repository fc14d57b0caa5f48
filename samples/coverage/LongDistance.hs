module LongDistance where

data Size = Small | Medium | Large

remaining :: Size -> Int
remaining Small = 0
remaining size = case size of
  Medium -> 1
  Large -> 2

ruledOut :: Size -> Int
ruledOut size@Small = case size of
  Small -> 0
  Large -> 1 -- expect: overlapping-patterns "the code around it"
ruledOut _ = 2

nestedCase :: Maybe Bool -> Int
nestedCase value = case value of
  Just True -> 1
  _ -> case value of
    Nothing -> 2
    Just False -> 3

constructorApplication :: Size -> Bool -> Int
constructorApplication Small _ = 0
constructorApplication size flag = case (size, flag) of
  (Medium, _) -> 1
  (Large, _) -> 2

knownValue :: Int -> Int
knownValue n = case Just n of
  Just m -> m
  Nothing -> 0 -- expect: overlapping-patterns

whereSeesPatterns :: [a] -> a
whereSeesPatterns xs@(_ : _) = x
  where x : _ = xs
whereSeesPatterns [] = error "empty"

whereMissesGuards :: Maybe a -> [a]
whereMissesGuards value
  | Just _ <- value = [x]
  | otherwise = []
  where Just x = value -- expect: incomplete-uni-patterns

guardsReachTheirBody :: Maybe a -> [a]
guardsReachTheirBody value
  | Nothing <- value = []
  | otherwise = case value of Just x -> [x]

plainIf :: Bool -> Int
plainIf flag = if flag then (case flag of True -> 1) else 0 -- expect: incomplete-patterns

shadowing :: Size -> Size -> Int
shadowing size@Small other = (\size -> case size of Small -> 0) other -- expect: incomplete-patterns
shadowing _ _ = 1

data Order = Order {count :: Int, kind :: Size}

builtByFields :: Int
builtByFields = case Order {kind = Small, count = 1} of Order {count = 1} -> 0

otherCount :: Int
otherCount = case Order {kind = Small, count = 2} of -- expect: incomplete-patterns
  Order {count = 1} -> 0 -- expect: overlapping-patterns
