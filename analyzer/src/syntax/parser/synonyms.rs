//! Pattern synonyms and their signatures.

use rustc_hash::FxHashSet;

use super::declarations::Place;
use super::{List, Parse, Parser};
use crate::syntax::ast::{DeclKind, Direction, Name, Synonym, SynonymForm};
use crate::syntax::error::SyntaxErrorKind;
use crate::syntax::extensions::Extension::PatternSynonyms;
use crate::syntax::token::Kind;

const PRELUDE_CONSTRUCTORS: [&str; 9] = ["False", "True", "Nothing", "Just", "Left", "Right", "LT", "EQ", "GT"];

/// Signs that `pattern C x = e`, without the extension, is a clause of a function called `pattern`.
pub(super) struct PatternUsage<'t> {
    /// The word also stands where only a variable can.
    is_variable: bool,
    /// Names in the module's data declarations, import lists and the Prelude, which may be constructors.
    constructors: FxHashSet<&'t str>,
}

impl<'t, 'a> Parser<'t, 'a> {
    pub(super) fn synonym(&mut self) -> Parse<DeclKind<'a>> {
        self.require_here(PatternSynonyms, "a pattern synonym");
        self.bump();
        let (name, form, parameters) = if let Some((_, Kind::VarId, _)) = self.name_at(self.position) {
            let left = self.variable()?;
            if !self.at_constructor_operator() {
                return self.malformed(left.span, "a synonym whose name is not a constructor's");
            }
            let (name, _) = self.operator()?;
            (name, SynonymForm::Infix, List::from_slice(&[left, self.variable()?]))
        } else {
            let mut names = self.separated(Kind::Comma, Self::constructor)?;
            if names.len() > 1 || self.kind == Kind::DoubleColon {
                return Ok(DeclKind::SynonymSignature(self.slice(&names), self.annotation()?));
            }
            let (form, parameters) = self.synonym_parameters()?;
            (names.remove(0), form, parameters)
        };
        let two_way = self.eat(Kind::Equals);
        if !two_way {
            self.expect(Kind::LeftArrow, "`=` or `<-`")?;
        }
        let pattern = self.pattern()?;
        let direction = match self.kind {
            Kind::Bar => return self.proposed_bar(),
            Kind::Where if two_way => {
                return self.malformed(self.token().span, "`where` after a synonym that is defined with `=`, not `<-`");
            }
            Kind::Where => Direction::Explicit(self.where_block(Place::Builder)?),
            _ if two_way => Direction::Implicit,
            _ => Direction::OneWay,
        };
        Ok(DeclKind::Synonym(self.alloc(Synonym {
            name,
            form,
            parameters: self.slice(&parameters),
            pattern,
            direction,
        })))
    }

    fn synonym_parameters(&mut self) -> Parse<(SynonymForm, List<Name>)> {
        if self.kind == Kind::OpenBrace {
            let fields = self.braced(|parser| parser.separated(Kind::Comma, Self::variable))?;
            return Ok((SynonymForm::Record, fields));
        }
        let mut parameters = List::new();
        while self.kind.starts_argument() {
            parameters.push(self.variable()?);
        }
        Ok((SynonymForm::Prefix, parameters))
    }

    /// Fails at a bar after a synonym's pattern, saying whether another pattern or a guard follows.
    fn proposed_bar<T>(&mut self) -> Parse<T> {
        let first = self.position + 1;
        let is_operator = |_: usize, kind: Kind| matches!(kind, Kind::VarSym | Kind::QualifiedVarSym | Kind::Star);
        let (end, follower) = self.scan(first, is_operator);
        let could_be_pattern =
            matches!(follower, Kind::Bar | Kind::Where | Kind::Semicolon | Kind::EndBlock | Kind::End);
        let head = (first..end).find(|&index| self.kind_at(index) != Kind::OpenParen).unwrap_or(first);
        let is_call = matches!(self.kind_at(head), Kind::VarId | Kind::QualifiedVarId)
            && !matches!(self.kind_at(head + 1), Kind::AsAt | Kind::ConSym | Kind::Comma | Kind::Arrow);
        let branches = could_be_pattern && !is_call && end > first;
        let kind = if branches { SyntaxErrorKind::BranchingSynonym } else { SyntaxErrorKind::SynonymGuard };
        self.fail(self.token().span, kind)
    }

    /// Whether the declaration ahead is a synonym, though `pattern` is no keyword.
    pub(super) fn at_synonym_without_extension(&self, place: Place) -> bool {
        if !self.at_word("pattern") {
            return false;
        }
        let (name, next) = match self.name_at(self.position + 1) {
            Some((name, Kind::ConId, next)) => (name, next),
            // A function's argument cannot be followed by a constructor operator.
            Some((_, _, next)) => {
                let operator = next + usize::from(self.kind_at(next) == Kind::Backtick);
                let is_infix = self.kind_at(next).starts_operator() && self.kind_at(operator).is_constructor();
                return is_infix && matches!(self.after_pattern(next), Kind::Equals | Kind::LeftArrow);
            }
            None => return false,
        };
        match self.after_pattern(next) {
            _ if matches!(self.kind_at(next), Kind::DoubleColon | Kind::Comma) => true,
            Kind::LeftArrow => true,
            Kind::Equals if place == Place::TopLevel && self.could_define_synonym(next) => {
                let usage = self.pattern_usage.get_or_init(|| self.survey_pattern_usage());
                !usage.is_variable && name.qualifier.is_none() && !usage.constructors.contains(name.symbol.as_str())
            }
            _ => false,
        }
    }

    /// Whether parameters, `=` and something like a pattern start at token `first`.
    fn could_define_synonym(&self, first: usize) -> bool {
        let (equals, kind) = self.scan(first, |_, kind| !matches!(kind, Kind::VarId | Kind::OpenBrace));
        let is_call = self.kind_at(equals + 1) == Kind::VarId && self.is_argument(equals + 2);
        let (_, end) = self.scan(equals + 1, |_, kind| kind == Kind::VarSym);
        kind == Kind::Equals && !is_call && matches!(end, Kind::Semicolon | Kind::EndBlock | Kind::End)
    }

    fn is_argument(&self, index: usize) -> bool {
        self.kind_at(index).starts_argument() && self.layout.before(&self.tokens[index]).is_none()
    }

    fn survey_pattern_usage(&self) -> PatternUsage<'t> {
        let mut usage = PatternUsage { is_variable: false, constructors: PRELUDE_CONSTRUCTORS.into_iter().collect() };
        usage.constructors.extend(["[]", "()"]);
        let mut declaration = Kind::End;
        for (index, token) in self.tokens.iter().enumerate() {
            let starts_declaration = self.layout.before(token).is_some() || index == 0;
            if starts_declaration {
                declaration = token.kind;
            }
            let text = self.text_of(token);
            if token.kind.is_constructor() && matches!(declaration, Kind::Data | Kind::Newtype | Kind::Import) {
                usage.constructors.insert(text);
            } else if text == "pattern" {
                let next = self.kind_at(index + 1);
                let may_be_keyword = matches!(declaration, Kind::Module | Kind::Import | Kind::InlinePragma);
                usage.is_variable |= !next.starts_atom() || !(starts_declaration || may_be_keyword);
            }
        }
        usage
    }
}
