{-# LANGUAGE DuplicateRecordFields #-}
{-# OPTIONS_GHC -Wno-ambiguous-fields #-}
-- An update whose field belongs to several records.
module DuplicateFields where

data Page = Page {title :: String, width :: Int}
data Book = Bound {title :: String} | Loose {title :: String}
data Shelf = Shelf {width :: Int} | Floor

eitherIsTotal :: Book -> Book
eitherIsTotal book = book {title = ""}

byTypeTotal :: Page -> Page
byTypeTotal page = page {width = 0}

byTypePartial :: Shelf -> Shelf
byTypePartial shelf = shelf {width = 0} -- expect: incomplete-record-updates "`Floor`"
