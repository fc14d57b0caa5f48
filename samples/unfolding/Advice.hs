{-# LANGUAGE PatternSynonyms #-}
module Advice where

data Event = Event Int Action
data Action = Open | Close | Rename String | Delete

pattern Opened, Closed, Deleted :: Event
pattern Opened <- Event _ Open
pattern Closed <- Event _ Close
pattern Deleted <- Event _ Delete
{-# COMPLETE Opened, Closed #-} -- expect: unsound-complete "add `Deleted`" "still left: `Event _ (Rename _)`"

data Key = Enter | Tab | Escape
data Input = Keys [Key] | Click | Scroll

pattern Single :: Key -> Input
pattern Single key = Keys [key]

-- GHC also asks for `Single Tab`, which `Keys _` takes.
react :: Input -> Int
react (Single Enter) = 0 -- expect: incomplete-patterns "no clause for `Scroll`"
react (Keys _) = 1
react Click = 2
