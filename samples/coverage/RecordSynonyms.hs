{-# LANGUAGE PatternSynonyms, RecordWildCards #-}
module RecordSynonyms () where

pattern Entry :: Bool -> Int -> Maybe (Bool, Int)
pattern Entry {active, hits} = Just (active, hits)

{-# COMPLETE Entry, Nothing #-}

everyForm :: Maybe (Bool, Int) -> Int
everyForm (Entry True 0) = 0
everyForm Entry {hits, active = True} = hits
everyForm Entry {active = False, ..} = hits
everyForm Nothing = 0
everyForm Entry {} = 1 -- expect: overlapping-patterns

byField :: Maybe (Bool, Int) -> Int
byField Entry {active = True} = 1 -- expect: incomplete-patterns
byField Nothing = 0

update :: Maybe (Bool, Int) -> Maybe (Bool, Int)
update entry = entry {hits = 0} -- expect: incomplete-record-updates "`Nothing`"

pattern Point :: Int -> Int -> (Int, Int)
pattern Point {across, down} = (across, down)

{-# COMPLETE Point #-}

totalUpdate :: (Int, Int) -> (Int, Int)
totalUpdate point = point {down = 0}

pattern Range :: Int -> Int -> (Int, Int)
pattern Range {low, high} = (low, high)

lacksPragma :: (Int, Int) -> (Int, Int)
lacksPragma range = range {low = 0} -- expect: incomplete-record-updates "not known to match every value"
