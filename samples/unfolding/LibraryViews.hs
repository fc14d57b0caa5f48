{-# LANGUAGE OverloadedStrings, PatternSynonyms, ViewPatterns #-}
-- Views that are functions of the boot libraries.
module LibraryViews () where

import qualified Data.ByteString as Bytes
import Data.Foldable (toList)
import Data.List (stripPrefix, uncons)
import Data.List.NonEmpty (NonEmpty (..), nonEmpty)
import qualified Data.Map as Map
import Data.Sequence (Seq (..), ViewL (..), ViewR (..), viewl, viewr)
import qualified Data.Set as Set
import qualified Data.Text as Text

pattern None, Some, One, Many :: [a]
pattern None <- (null -> True)
pattern Some <- (nonEmpty -> Just _)
pattern One <- (uncons -> Just (_, []))
pattern Many <- (nonEmpty -> Just (_ :| _ : _))
{-# COMPLETE None, Some #-}
{-# COMPLETE None, One, Many #-}
{-# COMPLETE None, Many #-} -- expect: unsound-complete "`[_]`" "add `Some`"

pattern Failed, Passed :: (Either Int Bool, a)
pattern Failed <- (either (const True) not . fst -> True)
pattern Passed <- (toList . fst -> [True])
{-# COMPLETE Failed, Passed #-}
{-# COMPLETE Failed #-} -- expect: unsound-complete "`(Right True, _)`"

pattern Front, Back, Drained :: Seq a
pattern Front <- (viewl -> _ :< _)
pattern Back <- (viewr -> _ :> _)
pattern Drained <- (viewr -> EmptyR)
{-# COMPLETE Drained, Front #-}

ends :: Seq a -> Int
ends Drained = 0
ends Empty = 1 -- expect: shadowed-by-synonym
ends (_ :<| Empty) = 2
ends Back = 3
ends _ = 4

pattern NoKeys, OneKey :: Map.Map k v
pattern NoKeys <- (Map.null -> True)
pattern OneKey <- (Map.toList -> [_])
{-# COMPLETE NoKeys, OneKey #-} -- expect: unsound-complete "(_ : _ : _)"

pattern NoMembers, Least :: Set.Set a
pattern NoMembers <- (Set.size -> 0)
pattern Least <- (Set.minView -> Just _)
{-# COMPLETE NoMembers, Least #-}

pattern Option, LongOption, Help :: Text.Text
pattern Option <- (Text.uncons -> Just ('-', _))
pattern LongOption <- (Text.stripPrefix "--" -> Just _)
pattern Help = "--help"

option, specificFirst :: Text.Text -> Int
option Option = 0
option LongOption = 1 -- expect: shadowed-by-synonym
option Help = 2 -- expect: shadowed-by-synonym
option _ = 3
specificFirst Help = 0
specificFirst LongOption = 1
specificFirst Option = 2
specificFirst _ = 3

pattern Web, SecureWeb :: String
pattern Web <- (stripPrefix "http" -> Just _)
pattern SecureWeb <- (stripPrefix "https" -> Just _)

scheme :: String -> Int
scheme Web = 0
scheme SecureWeb = 1 -- expect: shadowed-by-synonym
scheme _ = 2

pattern End, TwoBytes :: Bytes.ByteString
pattern End <- (Bytes.null -> True)
pattern TwoBytes <- (Bytes.uncons -> Just (_, Bytes.uncons -> Just _))
{-# COMPLETE End, TwoBytes #-} -- expect: unsound-complete "[_]"
