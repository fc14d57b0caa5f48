-- The types that the modules on imports match.
module Palette (Colour (..), Size (..), Shape (..), Tone (..), Token (Word), Finish (..), finish) where

data Colour = Red | Green | Blue
data Size = Small | Large
data Shape = Round | Square
data Tone = Light | Dark
data Token = Word | Secret
data Finish = Matt | Gloss

finish :: Finish
finish = Matt
