//! Scans that tell forms apart before they are parsed.
//!
//! A scan jumps over brackets and stops at any keyword, so no token is scanned more than a few times.

use super::Parser;
use crate::syntax::extensions::Extension;
use crate::syntax::token::Kind;

/// The shape of a binding's left-hand side.
#[derive(Clone, Copy)]
pub(super) enum LeftSide {
    /// `f x y`
    Prefix,
    /// `x + y`, with the index of the operator.
    Infix(usize),
    /// `(f . g) x`
    Parenthesised,
    Pattern,
}

impl Parser<'_, '_> {
    /// The index of the token after the one at `index`, or after the brackets that it opens.
    #[inline]
    pub(super) fn index_after(&self, index: usize) -> usize {
        match self.tokens.get(index) {
            Some(token) if token.kind.is_opener() => index.max(token.link as usize) + 1,
            _ => index + 1,
        }
    }

    /// Finds the first token from `index` on, outside brackets, that `stops` or that cannot be in a pattern.
    #[inline]
    pub(super) fn scan(&self, mut index: usize, mut stops: impl FnMut(usize, Kind) -> bool) -> (usize, Kind) {
        loop {
            let Some(token) = self.tokens.get(index) else { return (index, Kind::End) };
            let is_unclosed = token.kind.is_opener() && token.link == 0;
            if is_unclosed {
                return (index, Kind::Invalid);
            }
            if index != self.settled && self.layout.before(token).is_some() {
                return (index, Kind::EndBlock);
            }
            if token.kind.ends_pattern() || stops(index, token.kind) {
                return (index, token.kind);
            }
            index = self.index_after(index);
        }
    }

    /// What follows the tokens from `index` on, if they are a pattern.
    #[inline]
    pub(super) fn after_pattern(&self, index: usize) -> Kind {
        self.scan(index, |_, _| false).1
    }

    pub(super) fn at_view_pattern(&self) -> bool {
        let stops = |_: usize, kind: Kind| matches!(kind, Kind::Arrow | Kind::DoubleColon);
        let (_, kind) = self.scan(self.position, stops);
        kind == Kind::Arrow || kind.starts_block_expression()
    }

    /// The index after the variable at `index`, such as `f` or `(+)`.
    pub(super) fn after_variable(&self, index: usize) -> Option<usize> {
        match self.kind_at(index) {
            Kind::VarId => Some(index + 1),
            Kind::OpenParen if self.is_variable_symbol(index + 1) && self.kind_at(index + 2) == Kind::CloseParen => {
                Some(index + 3)
            }
            _ => None,
        }
    }

    fn is_variable_symbol(&self, index: usize) -> bool {
        matches!(self.kind_at(index), Kind::VarSym | Kind::Minus | Kind::Star)
    }

    pub(super) fn at_constructor_operator(&self) -> bool {
        match self.kind {
            Kind::ConSym | Kind::QualifiedConSym => true,
            Kind::Backtick => self.peek(1).is_constructor(),
            _ => false,
        }
    }

    /// Before GHC 9.0 and without `BangPatterns`, `array !index = ...` defines the operator.
    pub(super) fn bang_is_operator(&self) -> bool {
        self.extensions.is_before([9, 0]) && !self.has(Extension::BangPatterns)
    }

    pub(super) fn left_side(&self, first: usize) -> LeftSide {
        let mut has_constructor_operator = false;
        let (index, kind) = self.scan(first, |index, kind| match kind {
            Kind::DoubleColon | Kind::VarSym | Kind::Star => true,
            Kind::Bang if index > first && self.bang_is_operator() => true,
            // After another operator it is the sign of a literal.
            Kind::Minus => index > first && !self.kind_at(index - 1).starts_operator(),
            Kind::Backtick if self.kind_at(index + 1) == Kind::VarId && self.kind_at(index + 2) == Kind::Backtick => {
                // In ``a `C` b `D` c`` the `b` is between backticks too.
                index < 2 || self.kind_at(index - 2) != Kind::Backtick || !self.kind_at(index - 1).is_constructor()
            }
            _ => {
                has_constructor_operator |= kind.starts_operator();
                false
            }
        });
        if kind.starts_operator() || kind == Kind::Bang {
            return LeftSide::Infix(index);
        }
        if has_constructor_operator || kind == Kind::DoubleColon {
            return LeftSide::Pattern;
        }
        match self.after_variable(first) {
            Some(next) if self.kind_at(next) != Kind::AsAt => LeftSide::Prefix,
            None if self.kind_at(first) == Kind::OpenParen && self.has_arguments(first) => LeftSide::Parenthesised,
            _ => LeftSide::Pattern,
        }
    }

    /// Whether arguments follow the parentheses at `open`, and those hold more than a constructor's name.
    fn has_arguments(&self, open: usize) -> bool {
        let inside = self.kind_at(open + 1);
        let is_name = matches!(inside, Kind::Comma | Kind::CloseParen | Kind::ConSym | Kind::QualifiedConSym);
        !is_name && self.kind_at(self.index_after(open)).starts_argument()
    }
}
