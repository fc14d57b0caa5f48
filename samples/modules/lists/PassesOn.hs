-- Clients get the other synonyms of another package from that package.
module PassesOn (Seq ((:<|))) where

import Data.Sequence (Seq (..))
