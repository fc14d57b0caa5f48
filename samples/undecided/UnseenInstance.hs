-- The module that declares `Account` may also declare its instance.
module UnseenInstance where

import Named
import Vendor (Account)

named :: Account -> Maybe Account
named account = Name account
