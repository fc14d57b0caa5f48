{-# LANGUAGE PatternSynonyms #-}
module InlineKeyword where

pattern Single :: a -> [a]
pattern Single x = [x]
{-# INLINE pattern Single #-} -- error: syntax-error "without the word `pattern`"
