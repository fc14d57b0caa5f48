{-# LANGUAGE FunctionalDependencies, GeneralizedNewtypeDeriving, PatternSynonyms, TypeFamilyDependencies, ViewPatterns #-}
-- Views and builders that are class methods.
module Instances where

class Ticket t where
  seat :: t -> Maybe Int
  upgrade :: t -> Maybe Bool
  isStanding :: t -> Bool
  isStanding ticket = null (seat ticket)
  reserve :: Int -> t

data Bus = BusSeat Int | BusStanding
data Train = TrainSeat Int (Maybe Bool) | TrainStanding | Sleeper

instance Ticket Bus where
  seat (BusSeat n) = Just n
  seat BusStanding = Nothing
  upgrade _ = Nothing
  reserve = BusSeat

instance Ticket Train where
  seat (TrainSeat n _) = Just n
  seat _ = Nothing
  upgrade (TrainSeat _ paid) = paid
  upgrade _ = Nothing
  isStanding TrainStanding = True
  isStanding _ = False
  reserve _ = Sleeper

newtype Coach = Coach Bus deriving Ticket

pattern Seated :: Ticket t => Int -> t
pattern Seated n <- (seat -> Just n) where
  Seated n = reserve n -- expect: builder-breaks-matcher "`Ticket Train`"
pattern Upgraded, Standing :: Ticket t => t
pattern Upgraded <- (upgrade -> Just _)
pattern Standing <- (isStanding -> True)
{-# COMPLETE Seated, Standing #-} -- expect: unsound-complete "`Sleeper`" "`Ticket Train`"
{-# COMPLETE Seated, Standing :: Bus #-}
{-# COMPLETE Seated, Standing :: Coach #-}

anyTicket :: Ticket t => t -> Int
anyTicket (Seated _) = 0
anyTicket Upgraded = 1 -- expect: shadowed-by-synonym "`Ticket Train`"
anyTicket _ = 2

-- `Standing` takes all that is left of a bus ticket, and not of a train ticket.
pattern Unseated :: Ticket t => t
pattern Unseated <- (seat -> Nothing)

liveAtOne :: Ticket t => t -> Int
liveAtOne Standing = 0
liveAtOne Unseated = 1
liveAtOne _ = 2

byDefault :: Bus -> Int
byDefault Standing = 0
byDefault Unseated = 1 -- expect: shadowed-by-synonym
byDefault _ = 2

derived :: Coach -> Int
derived Standing = 0
derived (Coach BusStanding) = 1 -- expect: shadowed-by-synonym
derived _ = 2

-- Only the instances that meet the whole context count.
class Ticket t => Local t
instance Local Bus

local :: Local t => t -> Int
local Standing = 0
local Unseated = 1 -- expect: shadowed-by-synonym "`Ticket Bus`"
local _ = 2

class Protocol p where
  type Packet p = r | r -> p
  payload :: Packet p -> Maybe String
  urgent :: Packet p -> Maybe String

data Udp
data Datagram = Datagram Bool String | Ack

instance Protocol Udp where
  type Packet Udp = Datagram
  payload (Datagram _ text) = Just text
  payload Ack = Nothing
  urgent (Datagram True text) = Just text
  urgent _ = Nothing

pattern Payload, Urgent :: Protocol p => String -> Packet p
pattern Payload text <- (payload -> Just text)
pattern Urgent text <- (urgent -> Just text)
{-# COMPLETE Payload, Urgent :: Udp #-} -- expect: unusable-complete "`Udp`"

route :: Protocol p => Packet p -> Int
route (Payload _) = 0
route (Urgent _) = 1 -- expect: shadowed-by-synonym "`Protocol Udp`" "`Datagram True _`"
route _ = 2

routeDatagram :: Datagram -> Int
routeDatagram (Payload _) = 0
routeDatagram (Urgent _) = 1 -- expect: shadowed-by-synonym
routeDatagram _ = 2

class Source s item | s -> item where
  next :: s -> Maybe (item, s)
  isDone :: s -> Bool

instance Source [a] a where
  next [] = Nothing
  next (x : xs) = Just (x, xs)
  isDone = null

pattern Done, Exhausted :: Source s item => s
pattern Done <- (isDone -> True)
pattern Exhausted <- (next -> Nothing)

finished :: [Int] -> Int
finished Done = 0
finished Exhausted = 1 -- expect: shadowed-by-synonym
finished _ = 2

-- No instance is in sight, so the methods are opaque.
class Device d where
  level :: d -> Maybe Int
  isOn :: d -> Bool

pattern Level, Muted, On :: Device d => d
pattern Level <- (level -> Just _)
pattern Muted <- (level -> Just 0)
pattern On <- (isOn -> True)

device :: Device d => d -> Int
device Level = 0
device Muted = 1 -- expect: shadowed-by-synonym
device On = 2
device _ = 3
