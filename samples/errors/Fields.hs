{-# LANGUAGE PatternSynonyms #-}
module Fields where

pattern Point :: Int -> Int -> (Int, Int)
pattern Point {across, down} = (across, down)

pattern Swapped :: Int -> Int -> (Int, Int)
pattern Swapped {second, first} = (first, second)

pattern Front :: a -> [a]
pattern Front {front} <- front : _

pattern Plain :: a -> Maybe a
pattern Plain content = Just content

data Shown = forall a. Show a => Shown a

pattern Opened :: () => Show a => a -> Shown
pattern Opened {inside} = Shown inside

data Person = Person {age :: Int}

updateOneWay :: [Int] -> [Int]
updateOneWay list = list {front = 1} -- error: invalid-synonym-use "one-way"

buildOneWay :: [Int]
buildOneWay = Front {front = 1} -- error: invalid-synonym-use "one-way"

foreignInPattern :: (Int, Int) -> Int
foreignInPattern Point {age = n} = n -- error: invalid-synonym-use "no field `age`"

foreignInConstruction :: (Int, Int)
foreignInConstruction = Point {across = 1, down = 2, first = 3} -- error: invalid-synonym-use "no field `first`"

repeated :: (Int, Int)
repeated = Point {across = 1, down = 2, across = 3} -- error: invalid-synonym-use "given twice"

twoSynonyms :: (Int, Int) -> (Int, Int)
twoSynonyms point = point {across = 1, second = 2} -- error: invalid-synonym-use "updated together"

synonymAndData :: (Int, Int) -> (Int, Int)
synonymAndData point = point {across = 1, age = 2} -- error: invalid-synonym-use "updated together"

notARecord :: Maybe Int -> Int
notARecord value = content value -- error: invalid-synonym-use "not a field"

existential :: Shown -> String
existential shown = show (inside shown) -- error: invalid-synonym-use "existential"

wrongFieldType :: (Int, Int)
wrongFieldType = Point {across = 'x', down = 2} -- error: invalid-synonym-use "`Char`"

matchedExistential :: Shown -> String
matchedExistential Opened {inside = x} = show x -- expect: incomplete-patterns
