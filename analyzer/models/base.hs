-- Models of base, apart from its functions on lists.

-- models GHC.Prim
coerce x = primCoerce x
seq !_ y = y

-- models Unsafe.Coerce
unsafeCoerce x = primUnsafeCoerce x

-- models GHC.Err
error _ = primCrash
errorWithoutStackTrace _ = primCrash
undefined = primCrash

-- models GHC.Exception
throw _ = primCrash
pattern ErrorCall message <- ErrorCallWithLocation message _ where
  ErrorCall message = ErrorCallWithLocation message []
instance Exception ErrorCall

-- models GHC.Exception.Type
class Exception e where
  toException e = SomeException e
  fromException (SomeException e) = primCast e
instance Exception SomeException where
  toException e = e
  fromException e = Just e
instance Exception ArithException
instance Eq ArithException

-- models GHC.IO.Exception
instance Exception IOException ExitCode AssertionFailed ArrayException BlockedIndefinitelyOnMVar BlockedIndefinitelyOnSTM Deadlock
instance Eq ExitCode AsyncException

-- models Data.Typeable
cast x = primCast x

-- models GHC.Magic
inline x = x
lazy x = x
noinline x = x
oneShot f = f

-- models GHC.Classes
not True = False
not False = True
True && b = b
False && _ = False
True || _ = True
False || b = b
class Eq a where
  a == b = not (a /= b)
  a /= b = not (a == b)
class Ord a where
  compare a b
    | a == b = EQ
    | a <= b = LT
    | otherwise = GT
  a < b = case compare a b of { LT -> True; _ -> False }
  a <= b = case compare a b of { GT -> False; _ -> True }
  a > b = case compare a b of { GT -> True; _ -> False }
  a >= b = case compare a b of { LT -> False; _ -> True }
  max a b = if a <= b then b else a
  min a b = if a <= b then a else b

-- models GHC.Types
instance Eq Bool Ordering [] () (,) (,,) (,,,)
instance Ord Bool Ordering [] () (,) (,,)
instance Enum Bool Ordering
instance Bounded Bool Ordering
instance Eq Number where
  a == b = primEqual a b
instance Ord Number where
  a < b = primLess a b
  a > b = primLess b a
  a <= b = primAtMost a b
  a >= b = primAtMost b a
  compare a b
    | primLess a b = LT
    | primEqual a b = EQ
    | otherwise = GT
instance Num Number where
  a + b = primAdd a b
  a - b = primSubtract a b
  a * b = primMultiply a b
  negate a = primNegate a
  abs a = primAbsolute a
  fromInteger n = primConvert n
instance Integral Number where
  quot a b = primQuot a b
  rem a b = primRem a b
  div a b = primDiv a b
  mod a b = primMod a b
  quotRem a b = (primQuot a b, primRem a b)
  divMod a b = (primDiv a b, primMod a b)
  toInteger n = primConvert n
instance Enum Number where
  fromEnum a = primConvert a
  toEnum n = primConvert n
instance Bits Number where
  a .&. b = primAnd a b
  a .|. b = primOr a b
  xor a b = primXor a b
  shiftL a n = primShiftLeft a n
  shiftR a n = primShiftRight a n
  unsafeShiftL a n = primShiftLeft a n
  unsafeShiftR a n = primShiftRight a n
instance Functor (->) where
  fmap f g x = f (g x)
instance Functor [] where
  fmap = map
instance Functor (,) where
  fmap f (a, b) = (a, f b)
instance Applicative [] where
  pure x = [x]
instance Semigroup [] where
  (<>) = (++)
instance Monoid [] where
  mempty = []
instance Foldable [] where
  foldr = GHC.Base.foldr
  toList xs = xs
instance IsList [] where
  toList xs = xs
  fromList xs = xs
instance Bifunctor (,) where
  bimap f g ~(a, b) = (f a, g b)
instance Arrow (->) where
  first f ~(a, b) = (f a, b)
  second f ~(a, b) = (a, f b)
  (***) f g ~(a, b) = (f a, g b)
  (&&&) f g a = (f a, g a)
instance Category (->) where
  id x = x
  (.) f g x = f (g x)

-- models GHC.Base
id x = x
const x _ = x
flip f x y = f y x
(.) f g x = f (g x)
f $ x = f x
f $! !x = f x
f =<< m = m >>= f
asTypeOf x _ = x
otherwise = True
assert _ x = x
absurd !_ = primCrash
ord c = primConvert c
join m = m >>= id
map _ [] = []
map f (x : xs) = f x : map f xs
[] ++ ys = ys
(x : xs) ++ ys = x : (xs ++ ys)
foldr _ z [] = z
foldr f z (x : xs) = f x (foldr f z xs)
class Functor f where
  x <$ m = fmap (const x) m
class Applicative f where
  liftA2 f a b = fmap f a <*> b
  a *> b = (id <$ a) <*> b
  a <* b = liftA2 const a b
class Monad m where
  return = pure
  a >> b = a >>= const b
class Monoid a where
  mappend = (<>)
instance Eq NonEmpty
instance Functor NonEmpty where
  fmap f (x :| xs) = f x :| map f xs
instance Applicative NonEmpty where
  pure x = x :| []
instance Foldable NonEmpty where
  foldr f z (x :| xs) = f x (foldr f z xs)
  toList (x :| xs) = x : xs

-- models GHC.Maybe
instance Eq Maybe
instance Ord Maybe
instance Functor Maybe where
  fmap _ Nothing = Nothing
  fmap f (Just x) = Just (f x)
instance Applicative Maybe where
  pure = Just
  Just f <*> m = fmap f m
  Nothing <*> _ = Nothing
instance Monad Maybe where
  Just x >>= f = f x
  Nothing >>= _ = Nothing
instance MonadFail Maybe where
  fail _ = Nothing
instance Alternative Maybe where
  empty = Nothing
  Nothing <|> m = m
  m <|> _ = m
instance Foldable Maybe where
  foldr _ z Nothing = z
  foldr f z (Just x) = f x z

-- models Data.Maybe
maybe z _ Nothing = z
maybe _ f (Just x) = f x
isJust m = maybe False (const True) m
isNothing m = maybe True (const False) m
fromMaybe z m = maybe z id m
fromJust (Just x) = x
maybeToList m = maybe [] (: []) m
listToMaybe [] = Nothing
listToMaybe (x : _) = Just x
catMaybes ms = mapMaybe id ms
mapMaybe _ [] = []
mapMaybe f (x : xs) = maybe id (:) (f x) (mapMaybe f xs)

-- models Data.Either
either f _ (Left a) = f a
either _ g (Right b) = g b
isLeft e = either (const True) (const False) e
isRight e = either (const False) (const True) e
fromLeft z e = either id (const z) e
fromRight z e = either (const z) id e
instance Eq Either
instance Ord Either
instance Functor Either where
  fmap f e = either Left (\b -> Right (f b)) e
instance Applicative Either where
  pure = Right
  f <*> e = either Left (\g -> fmap g e) f
instance Monad Either where
  e >>= f = either Left f e
instance Foldable Either where
  foldr f z e = either (const z) (\b -> f b z) e
instance Bifunctor Either where
  bimap f g e = either (\a -> Left (f a)) (\b -> Right (g b)) e

-- models Data.Tuple
fst (a, _) = a
snd (_, b) = b
swap (a, b) = (b, a)
curry f a b = f (a, b)
uncurry f ~(a, b) = f a b

-- models Data.Function
x & f = f x
on op f a b = op (f a) (f b)

-- models Data.Functor
f <$> m = fmap f m
m <&> f = fmap f m
m $> x = fmap (const x) m
void m = fmap (const ()) m

-- models Data.Bifunctor
class Bifunctor p where
  bimap f g p = first f (second g p)
  first f p = bimap f id p
  second g p = bimap id g p

-- models Control.Category
f >>> g = g . f
f <<< g = f . g

-- models Control.Monad
guard True = pure ()
guard False = GHC.Base.empty
mfilter p m = m >>= (\x -> if p x then return x else GHC.Base.empty)
(>=>) f g x = f x >>= g
(<=<) g f x = f x >>= g

-- models Data.Bool
bool no yes condition = if condition then yes else no

-- models Data.Functor.Identity
instance Eq Identity
instance Functor Identity where
  fmap f (Identity x) = Identity (f x)
instance Applicative Identity where
  pure = Identity
  Identity f <*> Identity x = Identity (f x)
instance Monad Identity where
  Identity x >>= f = f x
instance Foldable Identity where
  foldr f z (Identity x) = f x z

-- models Data.Functor.Const
instance Functor Const where
  fmap _ (Const x) = Const x
instance Applicative Const where
  pure _ = Const mempty
  Const a <*> Const b = Const (a <> b)

-- models Data.Monoid
instance Semigroup First where
  First Nothing <> b = b
  a <> _ = a
instance Monoid First where
  mempty = First Nothing

-- models Data.Foldable
class Foldable t where
  toList t = foldr (:) [] t
  null t = GHC.List.null (toList t)
  length t = GHC.List.length (toList t)
  elem x t = any (== x) t
  foldl f z t = GHC.List.foldl f z (toList t)
  foldl' f z t = GHC.List.foldl f z (toList t)
any p t = foldr (\x rest -> p x || rest) False t
all p t = foldr (\x rest -> p x && rest) True t
or t = any id t
and t = all id t
notElem x t = not (elem x t)
find p t = foldr (\x rest -> if p x then Just x else rest) Nothing t
concat t = foldr (++) [] t
concatMap f t = foldr (\x rest -> f x ++ rest) [] t

-- models GHC.Num
subtract a b = b - a

-- models GHC.Real
fromIntegral n = primConvert n
even n = rem n 2 == 0
odd n = not (even n)

-- models GHC.Char
chr n = primConvert n

-- models GHC.Unicode
isDigit c = (c >= '0') && (c <= '9')
isAsciiLower c = (c >= 'a') && (c <= 'z')
isAsciiUpper c = (c >= 'A') && (c <= 'Z')
isAscii c = c <= '\DEL'
isOctDigit c = (c >= '0') && (c <= '7')
isHexDigit c = isDigit c || (((c >= 'a') && (c <= 'f')) || ((c >= 'A') && (c <= 'F')))
isLower c = if isAscii c then isAsciiLower c else isOtherLower c
isUpper c = if isAscii c then isAsciiUpper c else isOtherUpper c
isAlpha c = if isAscii c then isAsciiLower c || isAsciiUpper c else isOtherAlpha c
isAlphaNum c = isAlpha c || (if isAscii c then isDigit c else isOtherNumber c)
isSpace c = if isAscii c then (c == ' ') || ((c >= '\t') && (c <= '\r')) else isOtherSpace c
isOtherLower, isOtherUpper, isOtherAlpha, isOtherNumber, isOtherSpace :: Total
isControl, isPrint, isPunctuation, generalCategory, toLower, toUpper :: Total
