{-# LANGUAGE TypeFamilies #-}
-- In an instance, the class says which family is meant. Here `Ticket` is not in scope, and `Result` is another type.
module Backup where

import Data.Void (Void)
import qualified Jobs

data Result = Done

data Backup

instance Jobs.Command Backup where
  data Ticket Backup
  type Result Backup = Void

data Restore

instance Jobs.Command Restore where
  data Ticket Restore = Queued | Running
  type Result Restore = Result

noTicket :: Jobs.Ticket Backup -> a
noTicket ticket = case ticket of {}

noResult :: Jobs.Result Backup -> a
noResult result = case result of {}

someTicket :: Jobs.Ticket Restore -> a
someTicket ticket = case ticket of {} -- expect: incomplete-patterns "Queued"

someResult :: Jobs.Result Restore -> a
someResult result = case result of {} -- expect: incomplete-patterns "Done"
