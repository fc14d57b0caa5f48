{-# LANGUAGE DataKinds, GADTs, TemplateHaskell #-}
module Singletons where

import Vendor.Singletons.TH

data Stage = Parsed | Scoped | Typed

genSingletons [''Stage]

$(singletons [d| data Door = Open | Shut |])

number :: SStage s -> Int
number SParsed = 0 -- expect: incomplete-patterns "STyped"
number SScoped = 1

parsedOnly :: SStage 'Parsed -> Int
parsedOnly SParsed = 0

isOpen :: Door -> Bool
isOpen Open = True -- expect: incomplete-patterns "Shut"
