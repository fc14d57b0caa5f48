//! The clauses of top-level functions and of methods, whose extent layout alone tells.
//!
//! So an importer, which seldom needs them, can have them skipped. And one that does not parse still defines its function
//! and nothing else, so the rest of the module is as well known as before. Both cases use the same extent, and give the
//! same declarations as a clause that was parsed.

use super::declarations::{Declaration, Place};
use super::lookahead::LeftSide;
use super::{List, Parse, Parser};
use crate::syntax::Bodies;
use crate::syntax::ast::{Completeness, Name};
use crate::syntax::token::Kind;

impl<'a> Parser<'_, 'a> {
    pub(super) fn function_clause(&mut self, place: Place, left_side: LeftSide) -> Parse<Declaration<'a>> {
        let first = self.position;
        if matches!(place, Place::Local | Place::Builder) || self.in_quote {
            return self.parsed_clause(left_side);
        }
        if self.bodies == Bodies::Skipped
            && let Some(skipped) = self.pass_clause(first, left_side, Completeness::Skipped)
        {
            return Ok(skipped);
        }
        self.parsed_clause(left_side).and_then(|clause| self.end_of_item().map(|()| clause)).or_else(|failed| {
            let broken = self.pass_clause(first, left_side, Completeness::Broken).ok_or(failed)?;
            self.mark_broken(first);
            Ok(broken)
        })
    }

    fn parsed_clause(&mut self, left_side: LeftSide) -> Parse<Declaration<'a>> {
        let (start, mut patterns) = (self.start(), List::new());
        let name = self.function_head(left_side, &mut patterns)?;
        Ok(Declaration::Clause(name, self.clause(start, &patterns, Kind::Equals)?))
    }

    /// Moves past the clause that starts at token `first`, if its name and its end are plain to see.
    fn pass_clause(&mut self, first: usize, left_side: LeftSide, why: Completeness) -> Option<Declaration<'a>> {
        let (name, has_patterns) = self.clause_name(first, left_side)?;
        let end = self.end_of_clause(first)?;
        self.settled = first;
        self.move_to(end);
        Some(Declaration::Passed { name, has_patterns, why })
    }

    /// Also says whether the clause has patterns.
    fn clause_name(&self, first: usize, left_side: LeftSide) -> Option<(Name, bool)> {
        match left_side {
            LeftSide::Prefix => {
                let next = self.kind_at(self.after_variable(first)?);
                Some((self.name_at(first)?.0, !matches!(next, Kind::Equals | Kind::Bar)))
            }
            LeftSide::Infix(operator) if operator > first => Some((self.operator_at(operator)?, true)),
            _ => None,
        }
    }

    /// The index of the token after the clause. `None` if it may be no clause, or may hold another declaration.
    fn end_of_clause(&self, first: usize) -> Option<usize> {
        use Kind::*;
        let (mut index, mut last_closer, mut has_body) = (first, 0, false);
        loop {
            let token = &self.tokens[index];
            match self.layout.before(token) {
                _ if token.kind == End => break,
                Some(NextItem) if index > first && token.kind.ends_block() => return None,
                Some(_) if index > first => break,
                _ => {}
            }
            match token.kind {
                Equals => has_body = true,
                Class | Data | Import | Instance | Newtype | Pattern | Type | Invalid | Semicolon | CloseBrace => {
                    return None;
                }
                // Layout means nothing between braces or inside a pragma.
                kind if kind >= OpenBrace && kind.is_opener() => {
                    index = Some(token.link as usize).filter(|&closer| closer > index)?;
                }
                kind if kind.is_opener() => last_closer = last_closer.max(token.link as usize),
                _ => {}
            }
            index += 1;
        }
        (has_body && last_closer < index && !self.layout.is_explicit()).then_some(index)
    }
}
