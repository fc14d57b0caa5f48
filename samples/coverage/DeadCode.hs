module DeadCode where

-- In dead code GHC forgets what it knew.
forgets :: Bool -> Int
forgets flag = case Just flag of
  Just _ -> 0
  other -> case other of -- expect: overlapping-patterns
    Nothing -> 0
    Just _ -> 1

-- And it never looks at the `where` of a clause that it drops.
drops :: Bool -> Int
drops _ = 0
drops flag = partial flag -- expect: overlapping-patterns
  where
    partial True = 1

-- A string of one character is matched as a list, so the two "a" meet though "" stands between them.
shortStrings :: String -> Int
shortStrings "a" = 0
shortStrings "" = 1
shortStrings "a" = n where Just n = Nothing -- expect: overlapping-patterns
shortStrings _ = 2
