{-# LANGUAGE PatternSynonyms #-}
module Printer where

import Tokens

width :: Token -> Int
width (Name text) = length text -- expect: unsound-complete "`width` crashes on `Remark`"
width Separator = 1

nested :: Maybe Token -> Int
nested token = case token of -- expect: unsound-complete "`Just Remark`"
  Nothing -> 0
  Just (Name _) -> 1
  Just Separator -> 2

withCatchAll, withEveryCase :: Token -> Int
withCatchAll (Name text) = length text
withCatchAll _ = 1
withEveryCase Remark = 0
withEveryCase (Name text) = length text
withEveryCase Separator = 1
