//! Runs of symbol characters: operators, punctuation, and the marks whose meaning depends on spacing.

use super::Lexer;
use super::characters::Class;
use crate::syntax::extensions::Extension::*;
use crate::syntax::token::Kind;

impl Lexer<'_> {
    /// Reads a token that starts with a symbol character, or passes a comment.
    pub(super) fn symbol(&mut self) -> Option<Kind> {
        let start = self.at;
        let end = self.end_of_symbols(start);
        let run = &self.bytes[start..end];
        match run {
            [b'-', b'-', rest @ ..] if rest.iter().all(|&byte| byte == b'-') => {
                self.line_comment();
                return None;
            }
            [b'#', ..] if self.starts_line && self.skip_directive() => return None,
            [b'|', .., b'#'] if self.byte(end) == b')' && self.awaits(Kind::CloseUnboxed) => {
                // The bars of `(#||#)` are separate tokens.
                while self.byte(self.at) == b'|' {
                    self.at += 1;
                    self.push(Kind::Bar, self.at - 1);
                }
                return None;
            }
            [b'#' | b'|', ..] => {
                if let Some(closer) = self.closer(run, end) {
                    return Some(closer);
                }
            }
            _ => {}
        }
        self.at = end;
        Some(match run {
            b"=" => Kind::Equals,
            b"->" => Kind::Arrow,
            b"<-" => Kind::LeftArrow,
            b"::" => Kind::DoubleColon,
            b"=>" => Kind::FatArrow,
            b"|" => Kind::Bar,
            b"\\" => Kind::Backslash,
            b".." => Kind::DotDot,
            [b':', ..] => Kind::ConSym,
            b"-" => self.minus(start),
            b"!" | b"~" | b"@" | b"$" if self.extensions.is_before([9, 0]) => self.mark_before_ghc_9(start),
            b"!" if self.is_prefix(start) => Kind::Bang,
            b"~" if self.is_prefix(start) => Kind::Tilde,
            b"@" if self.precedes_operand(end) => self.by_left_side(start, Kind::AsAt, Kind::TypeAt),
            b"@" if self.follows_operand(start) => self.invalid("a space after the `@` of an as-pattern"),
            b"." if self.has(OverloadedRecordDot) && self.precedes_operand(end) => {
                self.by_left_side(start, Kind::FieldDot, Kind::PrefixDot)
            }
            b"." if self.extensions.has_dot_plugin && self.is_dot_of_plugin(start) => {
                self.by_left_side(start, Kind::FieldDot, Kind::PrefixDot)
            }
            b"$" | b"$$" if self.has(TemplateHaskellQuotes) && self.is_prefix(start) => Kind::Splice,
            b"%" if self.has(LinearTypes) && self.is_prefix(start) => Kind::Percent,
            b"*" if self.has(StarIsType) => Kind::Star,
            b"?" if self.has(ImplicitParams) && self.class(end).0 == Class::Lower => {
                self.at = self.end_of_identifier(end);
                Kind::ImplicitVariable
            }
            b"#" if self.has(OverloadedLabels) => self.label(),
            b"-<" | b">-" | b"-<<" | b">>-" if self.has(Arrows) => Kind::ArrowTail,
            [0x80..=0xFF, ..] if self.has(UnicodeSyntax) => self.unicode_symbol(start),
            _ => Kind::VarSym,
        })
    }

    /// Reads a closing bracket that starts with symbols, which end at `end`.
    fn closer(&mut self, run: &[u8], end: usize) -> Option<Kind> {
        let kind = match (run, self.byte(end)) {
            (b"#-", b'}') => Kind::ClosePragma,
            (b"#", b')') if self.awaits(Kind::CloseUnboxed) => Kind::CloseUnboxed,
            (b"|", b')') if self.awaits(Kind::CloseBanana) => Kind::CloseBanana,
            (b"|" | b"||", b']') if self.awaits(Kind::CloseQuote) => Kind::CloseQuote,
            _ => return None,
        };
        Some(self.take(run.len() + 1, kind))
    }

    fn minus(&mut self, start: usize) -> Kind {
        let lexical = self.has(LexicalNegation);
        if self.byte(self.at).is_ascii_digit() && !self.follows_operand(start) {
            let digits = self.at;
            let kind = self.number();
            if lexical || self.hashed || self.has(NegativeLiterals) {
                return kind;
            }
            self.at = digits;
        }
        match lexical {
            false => Kind::Minus,
            true if self.is_prefix(start) => Kind::Negate,
            true => Kind::VarSym,
        }
    }

    /// # Marks before GHC 9.0
    ///
    /// From GHC 9.0, the spaces around `!`, `~`, `@` and `$` tell a mark from an operator. Before, the place did:
    ///
    /// ```haskell
    /// at i = (!i)          -- a section
    /// step a ! b = a + b   -- under BangPatterns, `step` with a strict `b`
    /// whole @ (x : _)      -- an as-pattern
    /// ```
    ///
    /// The lexer calls each `!` and `~` a mark, and the parser takes it for an operator where no mark can stand.
    fn mark_before_ghc_9(&self, start: usize) -> Kind {
        let ends_section = self.text[self.at..].trim_start().starts_with(')');
        match self.bytes[start] {
            b'!' if !ends_section => Kind::Bang,
            b'~' if !ends_section => Kind::Tilde,
            b'@' if self.has(TypeApplications) && !self.follows_operand(start) => Kind::TypeAt,
            b'@' => Kind::AsAt,
            b'$' if self.has(TemplateHaskell) && self.is_prefix(start) && self.starts_old_splice() => Kind::Splice,
            _ => Kind::VarSym,
        }
    }

    /// Before GHC 9.0, only a variable or a parenthesis could be spliced.
    fn starts_old_splice(&self) -> bool {
        let mut offset = self.at;
        while self.class(offset).0 == Class::Upper && self.byte(self.end_of_identifier(offset)) == b'.' {
            offset = self.end_of_identifier(offset) + 1;
        }
        self.byte(self.at) == b'(' || self.class(offset).0 == Class::Lower
    }

    /// Before GHC 9.6, a label's name was that of a variable.
    fn label(&mut self) -> Kind {
        if self.extensions.is_before([9, 6]) && self.class(self.at).0 != Class::Lower {
            return Kind::VarSym;
        }
        if self.byte(self.at) == b'"' {
            return if self.string() == Kind::Invalid { Kind::Invalid } else { Kind::Label };
        }
        let name = self.at;
        self.at = self.end_of_identifier(name);
        if self.at == name { Kind::VarSym } else { Kind::Label }
    }

    fn unicode_symbol(&self, start: usize) -> Kind {
        match &self.text[start..self.at] {
            "∷" => Kind::DoubleColon,
            "→" => Kind::Arrow,
            "←" => Kind::LeftArrow,
            "⇒" => Kind::FatArrow,
            "∀" => Kind::UnicodeForall,
            "⊸" => Kind::Lollipop,
            "★" if self.has(StarIsType) => Kind::Star,
            "⤙" | "⤚" | "⤛" | "⤜" if self.has(Arrows) => Kind::ArrowTail,
            _ => Kind::VarSym,
        }
    }

    /// Whether the symbols just read touch an operand on their right and none on their left.
    fn is_prefix(&self, start: usize) -> bool {
        self.precedes_operand(self.at) && !self.follows_operand(start)
    }

    /// GHC parses before the plugin runs, so any other dot is an operator, as in `f .(g x)`.
    fn is_dot_of_plugin(&self, start: usize) -> bool {
        self.class(start + 1).0 == Class::Lower && (self.follows_operand(start) || self.text[..start].ends_with('('))
    }

    fn by_left_side(&self, start: usize, tight: Kind, prefix: Kind) -> Kind {
        if self.follows_operand(start) { tight } else { prefix }
    }
}
