-- A type that is empty only because of its arguments.
module EmptyArguments where

import Data.Void (Void)

data Located a = Located !Int !a

newtype Spanned a = Spanned (Located a)

data Lost a = Lost !a !(Located Void)

line :: Located Bool -> Int
line (Located number _) = number

nowhere :: Located Void -> Int
nowhere (Located number _) = number -- expect: overlapping-patterns

wrapped :: Spanned Void -> Int
wrapped (Spanned (Located number _)) = number -- expect: overlapping-patterns

-- The signature does not show the `Void`.
hidden :: Lost Bool -> Int
hidden !_ = 0 -- expect: overlapping-patterns
