-- Models of the containers package. A set or a map is the sorted list of its elements, so only the functions that
-- need no comparison are here.

-- models Data.Sequence.Internal
data Seq a = Elements {fromList :: [a]}
empty = Elements []
singleton x = Elements [x]
fromList xs = Elements xs
x <| Elements xs = Elements (x : xs)
Elements xs |> x = Elements (xs ++ [x])
Elements xs >< Elements ys = Elements (xs ++ ys)
null (Elements xs) = GHC.List.null xs
length (Elements xs) = GHC.List.length xs
reverse (Elements xs) = Elements (GHC.List.reverse xs)
viewl (Elements []) = EmptyL
viewl (Elements (x : xs)) = x :< Elements xs
viewr (Elements xs) = maybe EmptyR (\(front, end) -> Elements front :> end) (GHC.List.unsnoc xs)
pattern Empty <- Elements [] where
  Empty = empty
pattern x :<| xs <- (viewl -> x :< xs) where
  x :<| xs = x <| xs
pattern xs :|> x <- (viewr -> xs :> x) where
  xs :|> x = xs |> x
instance Eq Seq where
  Elements xs == Elements ys = xs == ys
instance Functor Seq where
  fmap f (Elements xs) = Elements (map f xs)
instance Foldable Seq where
  foldr f z (Elements xs) = foldr f z xs
  toList (Elements xs) = xs
instance Applicative Seq where
  pure = singleton
instance Semigroup Seq where
  (<>) = (><)
instance Monoid Seq where
  mempty = empty

-- models Data.Map.Internal Data.IntMap.Internal
data Map k a = Elements {fromList :: ![(k, a)]}
data IntMap a = Elements {fromList :: ![(GHC.Types.Int, a)]}
empty = Elements []
singleton key value = Elements [(key, value)]
null (Elements pairs) = GHC.List.null pairs
size (Elements pairs) = length pairs
toList (Elements pairs) = pairs
toAscList = toList
assocs = toList
toDescList (Elements pairs) = reverse pairs
keys (Elements pairs) = fmap fst pairs
elems (Elements pairs) = fmap snd pairs
lookupMin (Elements pairs) = Data.Maybe.listToMaybe pairs
lookupMax m = fmap fst (maxViewWithKey m)
findMin (Elements pairs) = head pairs
findMax (Elements pairs) = last pairs
minViewWithKey (Elements []) = Nothing
minViewWithKey (Elements (pair : rest)) = Just (pair, Elements rest)
maxViewWithKey (Elements pairs) = fmap (\(rest, pair) -> (pair, Elements rest)) (GHC.List.unsnoc pairs)
minView m = fmap (\((_, value), rest) -> (value, rest)) (minViewWithKey m)
maxView m = fmap (\((_, value), rest) -> (value, rest)) (maxViewWithKey m)
member key m = Data.Maybe.isJust (lookup key m)
notMember key m = not (member key m)
m !? key = lookup key m
lookup, insert, delete, fromList, keysSet :: Total
instance Foldable Map IntMap where
  foldr f z m = GHC.Base.foldr f z (elems m)
instance Monoid Map IntMap where
  mempty = empty

-- models Data.Map.Strict.Internal Data.IntMap.Strict.Internal
singleton key value = Elements [(key, value)]

-- models Data.Set.Internal Data.IntSet.Internal
data Set a = Elements {fromList :: ![a]}
data IntSet = Elements {fromList :: ![GHC.Types.Int]}
empty = Elements []
singleton x = Elements [x]
null (Elements xs) = GHC.List.null xs
size (Elements xs) = length xs
toList (Elements xs) = xs
toAscList = toList
elems = toList
toDescList (Elements xs) = reverse xs
lookupMin (Elements xs) = Data.Maybe.listToMaybe xs
lookupMax set = fmap fst (maxView set)
findMin (Elements xs) = head xs
findMax (Elements xs) = last xs
minView (Elements []) = Nothing
minView (Elements (x : rest)) = Just (x, Elements rest)
maxView (Elements xs) = fmap (\(rest, x) -> (x, Elements rest)) (GHC.List.unsnoc xs)
notMember x set = not (member x set)
member, insert, delete, fromList :: Total
instance Foldable Set where
  foldr f z set = GHC.Base.foldr f z (toList set)
instance Monoid Set IntSet where
  mempty = empty
