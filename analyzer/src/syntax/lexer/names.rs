//! Identifiers, keywords and qualified names.

use super::Lexer;
use super::characters::Class;
use crate::syntax::extensions::Extension;
use crate::syntax::token::Kind;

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
        Some(match word {
            b"_" => Kind::Underscore,
            b"case" => Kind::Case,
            b"class" => Kind::Class,
            b"data" => Kind::Data,
            b"default" => Kind::Default,
            b"deriving" => Kind::Deriving,
            b"do" => Kind::Do,
            b"else" => Kind::Else,
            b"if" => Kind::If,
            b"import" => Kind::Import,
            b"in" => Kind::In,
            b"infix" => Kind::Infix,
            b"infixl" => Kind::Infixl,
            b"infixr" => Kind::Infixr,
            b"instance" => Kind::Instance,
            b"let" => Kind::Let,
            b"module" => Kind::Module,
            b"newtype" => Kind::Newtype,
            b"of" => Kind::Of,
            b"then" => Kind::Then,
            b"type" => Kind::Type,
            b"where" => Kind::Where,
            b"by" if self.has(Extension::TransformListComp) => Kind::By,
            b"cases" if self.previous == Kind::Backslash && self.has_lambda_cases() => Kind::Cases,
            b"foreign" if self.has(Extension::ForeignFunctionInterface) => Kind::Foreign,
            b"mdo" if self.has(Extension::RecursiveDo) => Kind::Mdo,
            b"pattern" if self.has(Extension::PatternSynonyms) => Kind::Pattern,
            b"proc" if self.has(Extension::Arrows) => Kind::Proc,
            b"rec" if self.has(Extension::RecursiveDo) || self.has(Extension::Arrows) => Kind::Rec,
            b"static" if self.has(Extension::StaticPointers) => Kind::Static,
            b"using" if self.has(Extension::TransformListComp) => Kind::Using,
            _ => return None,
        })
    }
}
