-- Constructors that are not in scope are imported, unless that would make a name ambiguous.
module Imports where

import Palette (Colour (Red), Token (..), Tone (Light))
import qualified Palette as P (Size (Small))

data Mood = Dark | Sunny

first, second :: Colour -> Int
first Red = 0 -- expect: incomplete-patterns "import `Green` and `Blue` from `Palette`"
second Red = 1 -- expect: incomplete-patterns

qualified :: P.Size -> Int
qualified P.Small = 0 -- expect: incomplete-patterns "qualified P.Large"

ambiguous :: Tone -> Mood
ambiguous Light = Dark -- expect: incomplete-patterns

hidden :: Token -> Int
hidden Word = 0 -- expect: incomplete-patterns "cannot import `Secret`"
