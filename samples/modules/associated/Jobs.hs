{-# LANGUAGE TypeFamilies #-}
module Jobs where

class Command c where
  data Ticket c
  type Result c
