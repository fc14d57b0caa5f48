{-# LANGUAGE DataKinds, OverloadedRecordDot #-}
{-# OPTIONS_GHC -Wincomplete-record-selectors #-}
module DottedSelectors where

import GHC.Records (HasField)

data Shape = Point | Circle {radius :: Int}

ofShape :: Shape -> Int
ofShape shape = shape.radius -- expect: incomplete-record-selectors "`Point`"

-- The field comes from the constraint, and need not be that of `Circle`.
ofAnything :: HasField "radius" shape Int => shape -> Int
ofAnything shape = shape.radius
