-- What GHC remembers of statements and guards from 9.10 on.
module Statements where

statement :: Maybe (Maybe Int) -> Maybe Int
statement action = do
  m@(Just _) <- action
  pure $ case m of
    Just n -> n
    Nothing -> 0 -- expect: overlapping-patterns

insideLaterGuard :: Either String Int -> Int
insideLaterGuard e
  | Right _ <- e, let n = case e of { Right k -> k } = n
  | (case e of { Left text -> null text }) = 0
  | otherwise = 1

otherValue :: Maybe Int -> Maybe Int -> Int
otherValue one other
  | Just _ <- one, let n = case other of { Just k -> k } = n -- expect: incomplete-patterns
  | otherwise = 0
