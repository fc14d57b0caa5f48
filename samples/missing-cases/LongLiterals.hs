{-# LANGUAGE QuasiQuotes #-}
-- The later lines of a literal are no lines of code, so their indentation does not place a new case.
module LongLiterals where

import Vendor.Sql (sql)

query :: Bool -> String
query wide -- expect: incomplete-patterns
  | wide = [sql|
select * from users
|]

inBraces :: Bool -> String
inBraces wide = case wide of -- expect: incomplete-patterns
  { True -> [sql|
select case when admin then 1 end from users
|] }
