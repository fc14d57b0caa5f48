module Extensions where

lambdaCase :: a -> a
lambdaCase = \case x -> x -- error: syntax-error "LambdaCase"

multiWay :: Int
multiWay = if | otherwise -> 1 -- error: syntax-error "MultiWayIf"

view :: [a] -> Int
view (length -> n) = n -- error: syntax-error "ViewPatterns"

pattern Head x <- x : _ -- error: syntax-error "PatternSynonyms" -- expect: missing-pattern-synonym-signatures
