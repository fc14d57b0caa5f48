{-# LANGUAGE NamedFieldPuns, PatternSynonyms, RecordWildCards #-}
module NineUsesOneWay where

-- The four uses that match, and selection, are allowed; the five that build are not.
pattern Opening :: Int -> [Int]
pattern Opening {move} <- move : _

positional, named, punned, wildcard, selected :: [Int] -> Int
positional (Opening m) = m -- expect: incomplete-patterns
named Opening {move = m} = m -- expect: incomplete-patterns
punned Opening {move} = move -- expect: incomplete-patterns
wildcard Opening {..} = move -- expect: incomplete-patterns
selected = move

applied :: [Int]
applied = Opening 1 -- error: invalid-synonym-use "one-way"

updated :: [Int] -> [Int]
updated moves = moves {move = 1} -- error: invalid-synonym-use "one-way"

byField :: [Int]
byField = Opening {move = 1} -- error: invalid-synonym-use "one-way"

byPun :: Int -> [Int]
byPun move = Opening {move} -- error: invalid-synonym-use "one-way"

byWildcard :: Int -> [Int]
byWildcard move = Opening {..} -- error: invalid-synonym-use "one-way"
