-- Models of base's functions on lists and arrays.

-- models GHC.List
null [] = True
null _ = False
uncons [] = Nothing
uncons (x : xs) = Just (x, xs)
head (x : _) = x
tail (_ : xs) = xs
last [x] = x
last (_ : xs) = last xs
init [_] = []
init (x : xs) = x : init xs
length [] = 0
length (_ : xs) = 1 + length xs
foldl _ z [] = z
foldl f z (x : xs) = foldl f (f z x) xs
reverse xs = foldl (flip (:)) [] xs
filter _ [] = []
filter p (x : xs) = if p x then x : filter p xs else filter p xs
take n _ | n <= 0 = []
take _ [] = []
take n (x : xs) = x : take (n - 1) xs
drop n xs | n <= 0 = xs
drop _ [] = []
drop n (_ : xs) = drop (n - 1) xs
splitAt n xs = (take n xs, drop n xs)
takeWhile p (x : xs) | p x = x : takeWhile p xs
takeWhile _ _ = []
dropWhile p (x : xs) | p x = dropWhile p xs
dropWhile _ xs = xs
span p xs = (takeWhile p xs, dropWhile p xs)
break p xs = span (\x -> not (p x)) xs
lookup _ [] = Nothing
lookup key ((other, value) : rest) = if key == other then Just value else lookup key rest
zip xs ys = zipWith (,) xs ys
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys
zipWith _ _ _ = []
unzip pairs = (map fst pairs, map snd pairs)
unsnoc [] = Nothing
unsnoc (x : xs) = Just (maybe ([], x) (\(front, end) -> (x : front, end)) (unsnoc xs))

-- models Data.OldList
singleton x = [x]
stripPrefix [] xs = Just xs
stripPrefix (p : ps) (x : xs) | x == p = stripPrefix ps xs
stripPrefix _ _ = Nothing
isPrefixOf prefix xs = Data.Maybe.isJust (stripPrefix prefix xs)
isSuffixOf suffix xs = isPrefixOf (reverse suffix) (reverse xs)
lines, unlines, words, unwords, sort, nub, intercalate, intersperse, isInfixOf :: Total

-- models Data.List.NonEmpty
nonEmpty [] = Nothing
nonEmpty (x : xs) = Just (x GHC.Base.:| xs)
uncons (x GHC.Base.:| xs) = (x, nonEmpty xs)
head (x GHC.Base.:| _) = x
tail (_ GHC.Base.:| xs) = xs
last xs = GHC.List.last (toList xs)
init xs = GHC.List.init (toList xs)
toList (x GHC.Base.:| xs) = x : xs
fromList (x : xs) = x GHC.Base.:| xs
singleton x = x GHC.Base.:| []
cons x xs = x GHC.Base.:| toList xs
x <| xs = cons x xs
length xs = GHC.List.length (toList xs)
reverse xs = fromList (GHC.List.reverse (toList xs))
map f xs = fmap f xs

-- models GHC.Arr
data Array i e = Elements [e]
listArray (low, high) xs = Elements (take (primConvert (primSubtract high low) + 1) xs)
elems (Elements xs) = xs
instance Foldable Array where
  foldr f z (Elements xs) = foldr f z xs
