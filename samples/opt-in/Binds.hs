{-# LANGUAGE GADTs, PatternSynonyms #-}
-- A pattern in a `do` block calls `fail` where it does not match. That throws in some monads only.
module Binds (main) where

import Control.Monad.Trans.Except (ExceptT)
import Control.Monad.Trans.Maybe (MaybeT)
import Control.Monad.Trans.Reader (ReaderT, ask)
import Control.Monad.Trans.State (StateT, get)
import System.Environment (getArgs, lookupEnv)
import Text.Parsec (Parsec, digit, many)

main :: IO ()
main = do
  [name] <- getArgs -- expect: refutable-do-bind "`[]`" "`IO`"
  Just value <- lookupEnv name -- expect: refutable-do-bind "`Nothing`"
  (text, ()) <- pure (value, ())
  putStrLn text

inferred = do
  Just home <- lookupEnv "HOME" -- expect: refutable-do-bind
  pure home

type Stack = StateT [Int] (ExceptT String IO)

stacked :: Stack Int
stacked = do
  top : _ <- get -- expect: refutable-do-bind "`IO`"
  pure top

newtype AppT m a = AppT (ReaderT (Maybe Int) m a) deriving (Functor, Applicative, Monad, MonadFail)

derived :: AppT IO Int
derived = do
  Just number <- AppT ask -- expect: refutable-do-bind
  pure number

overMaybe :: AppT Maybe Int
overMaybe = do
  Just number <- AppT ask
  pure number

newtype Lenient a = Lenient (IO a) deriving (Functor, Applicative, Monad)

instance MonadFail Lenient where
  fail _ = Lenient (getLine >>= fail)

ownInstance :: Lenient String
ownInstance = do
  [name] <- Lenient getArgs
  pure name

inMaybe :: Maybe [Int] -> Maybe Int
inMaybe numbers = do
  first : _ <- numbers
  pure first

inList :: [Maybe Int] -> [Int]
inList numbers = [number | Just number <- numbers] ++ do
  Just number <- numbers
  pure number

inMaybeT :: MaybeT IO [Int] -> MaybeT IO Int
inMaybeT action = do
  [only] <- action
  pure only

inParser :: Parsec String () Char
inParser = do
  [only] <- many digit
  pure only

inAnyMonad :: MonadFail m => m (Maybe a) -> m a
inAnyMonad action = do
  Just value <- action
  pure value

data Reply a where
  Number :: Int -> Reply Int
  Flag :: Bool -> Reply Bool

byType :: IO (Reply Int) -> IO ()
byType action = do
  Number number <- action
  print number

pattern Both :: a -> b -> (a, b)
pattern Both left right = (left, right)

pattern Only :: a -> [a]
pattern Only value = [value]

bySynonym :: IO (Int, Int) -> IO Int
bySynonym action = do
  Both left _ <- action
  Only _ <- getArgs -- expect: refutable-do-bind
  pure left
