-- The unseen module may export a `Dot` of its own.
module UsesBesideUnseen where

import Shapes (Shape (..))
import Vendor.Graphics

point = Dot
