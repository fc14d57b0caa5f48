{-# LANGUAGE PatternSynonyms, TemplateHaskell #-}
module Lenses (module Lenses) where

import Vendor.Lens (makeLenses, makePrisms)

data Point = Point {_x :: Int}

makeLenses ''Point
concat <$> mapM makePrisms [''Point]
pure []

-- None of the splices can have made `Origin`.
pattern Zero :: Point
pattern Zero = Origin -- error: invalid-synonym "not in scope"
