module Uses where

import Shapes (Shape (..))

bundled = Unit

unbundled = Dot -- error: invalid-synonym-use "leaves it out"

isSecret Secret = True -- error: invalid-synonym-use "does not export"
isSecret _ = False
