{-# LANGUAGE PatternSynonyms #-}
module Tokens where

data Token = Token Int Kind
data Kind = Word String | Comma | Comment

pattern Name :: String -> Token
pattern Name text <- Token _ (Word text)
pattern Separator, Remark :: Token
pattern Separator <- Token _ Comma
pattern Remark <- Token _ Comment
{-# COMPLETE Name, Separator #-} -- expect: unsound-complete "add `Remark`"
