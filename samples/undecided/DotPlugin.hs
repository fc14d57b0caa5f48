{-# OPTIONS_GHC -fplugin=RecordDotPreprocessor #-}
-- The plugin makes `a.b` a field before fixities count, and leaves every other dot an operator.
module DotPlugin where

data Table = Table {rows :: [Maybe Int]}

cell :: Table -> Int
cell table = case table.rows !! 0 of Just n -> n -- expect: incomplete-patterns "Nothing"

allRows :: [Table] -> [[Maybe Int]]
allRows = map (.rows)

same :: forall a.a -> a
same = id .(\x -> x) .id
