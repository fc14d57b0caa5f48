{-# LANGUAGE DataKinds, PatternSynonyms #-}
-- A pragma over a hidden representation is false only if the module builds a value outside it.
module Invariants
  ( Path (Step), push, validated, unsafePath
  , Route (Hop), root
  , Trail (Mark), shorten
  , Loose (Knot), loose
  , Stack (Top), none
  , Colour (Red, Green, Blue)
  , pattern Read, pattern Write, pattern BufferSize
  ) where

newtype Path = Path [Int]

pattern Step :: Int -> [Int] -> Path
pattern Step first rest = Path (first : rest)
{-# COMPLETE Step #-}

push :: Int -> Path -> Path
push step (Path steps) = Path (step : steps)

validated :: [Int] -> Maybe Path
validated steps
  | null steps = Nothing
  | otherwise = Just (Path steps)

unsafePath :: [Int] -> Path
unsafePath = Path

newtype Route = Route [Int]

pattern Hop :: Int -> [Int] -> Route
pattern Hop first rest = Route (first : rest)
{-# COMPLETE Hop #-} -- expect: unsound-complete "`Route []`"

root :: IO Route
root = pure (Route [])

newtype Trail = Trail [Int]

pattern Mark :: Int -> [Int] -> Trail
pattern Mark first rest = Trail (first : rest)
{-# COMPLETE Mark #-} -- expect: unsound-complete "`Trail []`"

shorten :: Trail -> Trail
shorten (Trail marks) = Trail (drop 1 marks)

newtype Loose = Loose (Maybe Int)

pattern Knot :: Int -> Loose
pattern Knot n = Loose (Just n)
{-# COMPLETE Knot #-} -- expect: unsound-complete "`Loose Nothing`"

loose :: Maybe Int -> Either String Loose
loose = Right . Loose

-- The empty stack is built, at another index.
newtype Stack (isFilled :: Bool) = Stack [Int]

pattern Top :: Int -> [Int] -> Stack 'True
pattern Top first rest = Stack (first : rest)
{-# COMPLETE Top #-}

none :: Stack 'False
none = Stack []

newtype Colour = Colour Int

pattern Red, Green, Blue :: Colour
pattern Red = Colour 0
pattern Green = Colour 1
pattern Blue = Colour 2
{-# COMPLETE Red, Green, Blue #-}
{-# COMPLETE Red, Green #-} -- expect: unsound-complete "`Blue`"

pattern Read, Write :: Int
pattern Read = 0
pattern Write = 1
{-# COMPLETE Read, Write #-}

pattern BufferSize :: Int
pattern BufferSize = 4096

pattern Pipe :: Word
pattern Pipe = 1
pattern Socket :: Word
pattern Socket = 2
{-# COMPLETE Pipe #-} -- expect: unsound-complete "`Socket`"
