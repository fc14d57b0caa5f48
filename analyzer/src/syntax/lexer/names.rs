//! Identifiers, keywords and qualified names.

use super::Lexer;
use super::characters::Class;
use crate::syntax::extensions::Extension;
use crate::syntax::token::Kind;

const KEYWORDS: [(&str, Kind); 31] = [
    ("_", Kind::Underscore),
    ("by", Kind::By),
    ("case", Kind::Case),
    ("cases", Kind::Cases),
    ("class", Kind::Class),
    ("data", Kind::Data),
    ("default", Kind::Default),
    ("deriving", Kind::Deriving),
    ("do", Kind::Do),
    ("else", Kind::Else),
    ("foreign", Kind::Foreign),
    ("if", Kind::If),
    ("import", Kind::Import),
    ("in", Kind::In),
    ("infix", Kind::Infix),
    ("infixl", Kind::Infixl),
    ("infixr", Kind::Infixr),
    ("instance", Kind::Instance),
    ("let", Kind::Let),
    ("mdo", Kind::Mdo),
    ("module", Kind::Module),
    ("newtype", Kind::Newtype),
    ("of", Kind::Of),
    ("pattern", Kind::Pattern),
    ("proc", Kind::Proc),
    ("rec", Kind::Rec),
    ("static", Kind::Static),
    ("then", Kind::Then),
    ("type", Kind::Type),
    ("using", Kind::Using),
    ("where", Kind::Where),
];

/// Each keyword at its own place, so that one comparison tells whether a word is one.
static KEYWORD_TABLE: [(&str, Kind); 256] = {
    let mut table = [("", Kind::VarId); 256];
    let mut at = 0;
    while at < KEYWORDS.len() {
        let place = place_of(KEYWORDS[at].0.as_bytes());
        assert!(table[place].0.is_empty(), "`place_of` needs other factors");
        table[place] = KEYWORDS[at];
        at += 1;
    }
    table
};

/// The word is not empty.
const fn place_of(word: &[u8]) -> usize {
    let (first, middle, last) = (word[0] as usize, word[word.len() / 2] as usize, word[word.len() - 1] as usize);
    (first * 2 + middle * 8 + last + word.len()) % 256
}

impl Lexer<'_> {
    #[inline]
    pub(super) fn variable(&mut self) -> Kind {
        let start = self.at;
        self.identifier();
        self.keyword(&self.bytes[start..self.at]).unwrap_or(Kind::VarId)
    }

    /// A constructor, or any name with a qualifier.
    pub(super) fn constructor(&mut self) -> Kind {
        let start = self.at;
        self.identifier();
        let mut kind = Kind::ConId;
        while self.byte(self.at) == b'.' && !self.hashed {
            let name = self.at + 1;
            let class = self.class(name).0;
            if !matches!(class, Class::Upper | Class::Lower | Class::Symbol) {
                break;
            }
            self.link = (name - start) as u32;
            if class == Class::Symbol {
                self.at = self.end_of_symbols(name);
                return if self.byte(name) == b':' { Kind::QualifiedConSym } else { Kind::QualifiedVarSym };
            }
            self.at = name;
            self.identifier();
            if class == Class::Lower {
                return match self.keyword(&self.bytes[name..self.at]) {
                    Some(keyword @ (Kind::Do | Kind::Mdo)) => keyword,
                    _ => Kind::QualifiedVarId,
                };
            }
            kind = Kind::QualifiedConId;
        }
        kind
    }

    #[inline]
    fn identifier(&mut self) {
        self.at = self.end_of_identifier(self.at);
        self.hashes(usize::MAX);
    }

    #[inline]
    pub(super) fn hashes(&mut self, most: usize) {
        let start = self.at;
        while self.byte(self.at) == b'#' && self.has(Extension::MagicHash) && self.at - start < most {
            self.at += 1;
            self.hashed = true;
        }
    }

    /// The offset of the bar, if a variable and a bar start at `offset`.
    pub(super) fn end_of_quoter(&self, mut offset: usize) -> Option<usize> {
        loop {
            let end = self.end_of_identifier(offset);
            match (self.class(offset).0, self.byte(end)) {
                (Class::Upper, b'.') => offset = end + 1,
                (Class::Lower, b'|') => return Some(end),
                _ => return None,
            }
        }
    }

    fn has_lambda_cases(&self) -> bool {
        self.has(Extension::LambdaCase) && !self.extensions.is_before([9, 4])
    }

    #[inline]
    fn keyword(&self, word: &[u8]) -> Option<Kind> {
        let (text, kind) = KEYWORD_TABLE[place_of(word)];
        (text.as_bytes() == word && self.reserves(kind)).then_some(kind)
    }

    fn reserves(&self, keyword: Kind) -> bool {
        match keyword {
            Kind::By | Kind::Using => self.has(Extension::TransformListComp),
            Kind::Cases => self.previous == Kind::Backslash && self.has_lambda_cases(),
            Kind::Foreign => self.has(Extension::ForeignFunctionInterface),
            Kind::Mdo => self.has(Extension::RecursiveDo),
            Kind::Pattern => self.has(Extension::PatternSynonyms),
            Kind::Proc => self.has(Extension::Arrows),
            Kind::Rec => self.has(Extension::RecursiveDo) || self.has(Extension::Arrows),
            Kind::Static => self.has(Extension::StaticPointers),
            _ => true,
        }
    }
}
