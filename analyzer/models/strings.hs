-- Models of the text and bytestring packages. Both kinds of string are lists of characters here.

-- models Data.Text Data.Text.Internal Data.Text.Show Data.Text.Lazy Data.Text.Internal.Lazy Data.ByteString.Char8 Data.ByteString.Lazy.Char8
data Text = Elements {pack :: [GHC.Types.Char]}
pack cs = Elements cs
unpack (Elements cs) = cs
singleton c = Elements [c]
cons c (Elements cs) = Elements (c : cs)
snoc (Elements cs) c = Elements (cs ++ [c])
head (Elements cs) = GHC.List.head cs
uncons (Elements []) = Nothing
uncons (Elements (c : cs)) = Just (c, Elements cs)
unsnoc (Elements cs) = fmap (\(front, c) -> (Elements front, c)) (GHC.List.unsnoc cs)
empty = Elements []
null (Elements cs) = GHC.List.null cs
length (Elements cs) = primConvert (GHC.List.length cs)
append (Elements front) (Elements back) = Elements (front ++ back)
reverse (Elements cs) = Elements (GHC.List.reverse cs)
tail (Elements cs) = Elements (GHC.List.tail cs)
stripPrefix (Elements prefix) (Elements cs) = fmap Elements (Data.OldList.stripPrefix prefix cs)
isPrefixOf (Elements prefix) (Elements cs) = Data.OldList.isPrefixOf prefix cs
stripSuffix suffix whole = fmap reverse (stripPrefix (reverse suffix) (reverse whole))
isSuffixOf suffix whole = isPrefixOf (reverse suffix) (reverse whole)
isInfixOf, strip, toLower, toUpper, lines, words, take, drop, splitAt, span, break :: Total
instance Eq Text where
  Elements these == Elements those = these == those
instance IsString Text where
  fromString cs = Elements cs
instance Semigroup Text where
  (<>) = append
instance Monoid Text where
  mempty = empty

-- models Data.ByteString Data.ByteString.Internal.Type Data.ByteString.Lazy Data.ByteString.Lazy.Internal
data ByteString = Elements {pack :: [GHC.Types.Char]}
byte c = primConvert (c :: GHC.Types.Char) :: GHC.Word.Word8
character b = primConvert (b :: GHC.Word.Word8) :: GHC.Types.Char
pack bs = Elements (fmap character bs)
unpack (Elements cs) = fmap byte cs
singleton b = Elements [character b]
cons b (Elements cs) = Elements (character b : cs)
snoc (Elements cs) b = Elements (cs ++ [character b])
head (Elements cs) = byte (GHC.List.head cs)
uncons (Elements []) = Nothing
uncons (Elements (c : cs)) = Just (byte c, Elements cs)
unsnoc (Elements cs) = fmap (\(front, c) -> (Elements front, byte c)) (GHC.List.unsnoc cs)
empty = Elements []
null (Elements cs) = GHC.List.null cs
length (Elements cs) = primConvert (GHC.List.length cs)
append (Elements front) (Elements back) = Elements (front ++ back)
reverse (Elements cs) = Elements (GHC.List.reverse cs)
tail (Elements cs) = Elements (GHC.List.tail cs)
stripPrefix (Elements prefix) (Elements cs) = fmap Elements (Data.OldList.stripPrefix prefix cs)
isPrefixOf (Elements prefix) (Elements cs) = Data.OldList.isPrefixOf prefix cs
stripSuffix suffix whole = fmap reverse (stripPrefix (reverse suffix) (reverse whole))
isSuffixOf suffix whole = isPrefixOf (reverse suffix) (reverse whole)
isInfixOf, take, drop, splitAt, span, break :: Total
instance Eq ByteString where
  Elements these == Elements those = these == those
instance IsString ByteString where
  fromString cs = Elements cs
instance Semigroup ByteString where
  (<>) = append
instance Monoid ByteString where
  mempty = empty
