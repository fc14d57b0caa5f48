{-# LANGUAGE DataKinds, GADTs, PatternSynonyms, TypeFamilies #-}
module RequiredEquality where

data Phase = Parsed | Typed

type family Note (phase :: Phase) where
  Note Parsed = ()
  Note Typed = String

data Term phase = Number Int (Note phase) | Hole

pattern Plain :: Note phase ~ () => Int -> Term phase
pattern Plain n = Number n ()

{-# COMPLETE Plain #-} -- expect: unsound-complete "`Hole`"

-- Where the note is `()`, the phase is `Parsed`, and that rules `Checked` out.
data Node phase where
  Leaf :: Note phase -> Node phase
  Checked :: Node Typed

pattern Bare :: Note phase ~ () => Node phase
pattern Bare = Leaf ()

{-# COMPLETE Bare #-}

size :: Node Parsed -> Int
size Bare = 1
