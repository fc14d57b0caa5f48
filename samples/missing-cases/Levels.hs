module Levels where

data Level = Silent | TRACE
