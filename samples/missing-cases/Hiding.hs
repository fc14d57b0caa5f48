-- A list of hidden names is not changed. The constructor comes with an import of its own.
module Hiding where

import Palette hiding (Square, Gloss)

data Paper = Gloss | Plain

corners :: Shape -> Int
corners Round = 0 -- expect: incomplete-patterns

paper :: Paper
paper = case finish of -- expect: incomplete-patterns
  Matt -> Gloss
