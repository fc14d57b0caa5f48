//! The layout rule, and recovery from errors, which follows it.
//!
//! No tokens are inserted. The parser knows the innermost block's indentation, and sees `NextItem` or `EndBlock`
//! before a token that starts a line at or left of it. An implicit block also ends at any token that cannot
//! continue it, which is the Report's parse-error rule.

use super::{Failed, Parse, Parser};
use crate::syntax::ImplicitBlock;
use crate::syntax::extensions::Extension;
use crate::syntax::token::{Kind, Token};

#[derive(Clone, Copy)]
pub(super) struct Layout {
    /// Zero inside braces.
    column: u32,
    /// A line that starts at `column` starts an item. False among the guards of a multi-way `if`.
    separates: bool,
}

impl Layout {
    pub(super) const EXPLICIT: Layout = Layout { column: 0, separates: false };

    pub(super) fn is_explicit(self) -> bool {
        self.column == 0
    }

    /// The token that this layout puts before `token`.
    #[inline]
    pub(super) fn before(self, token: &Token) -> Option<Kind> {
        if !token.starts_line || token.column > self.column {
            None
        } else if token.column < self.column {
            Some(Kind::EndBlock)
        } else {
            self.separates.then_some(Kind::NextItem)
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Block {
    Plain,
    /// May line up with the enclosing block under `NondecreasingIndentation`.
    Do,
    /// `deriving` starts an item rather than ending the block.
    TopLevel,
    /// An item may have no patterns, and so start with `|` or `->`.
    Cases,
}

impl Block {
    fn ends_at(self, kind: Kind) -> bool {
        match kind {
            Kind::Deriving => self != Block::TopLevel,
            Kind::Bar | Kind::Arrow => self != Block::Cases,
            _ => kind.ends_block(),
        }
    }
}

/// What a recovering block asks of its caller.
pub(super) enum Step {
    ParseItem,
    /// The item that starts at this token failed, and has been skipped.
    Broken(usize),
}

impl Parser<'_, '_> {
    #[inline]
    pub(super) fn move_to(&mut self, position: usize) {
        self.position = position.min(self.tokens.len() - 1);
        let token = self.token();
        self.kind = match self.layout.before(token) {
            Some(inserted) if self.position != self.settled => inserted,
            _ => token.kind,
        };
    }

    /// Lets the next token's indentation have no further effect.
    pub(super) fn settle(&mut self) {
        self.settled = self.position;
        self.kind = self.token().kind;
    }

    pub(super) fn at_semicolon(&self) -> bool {
        matches!(self.kind, Kind::Semicolon | Kind::NextItem)
    }

    pub(super) fn eat_semicolon(&mut self) -> bool {
        if self.kind == Kind::NextItem {
            self.settle();
            return true;
        }
        self.eat(Kind::Semicolon)
    }

    #[inline]
    fn with_layout<T>(&mut self, layout: Layout, inner: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let outer = std::mem::replace(&mut self.layout, layout);
        self.settle();
        let result = inner(self);
        self.layout = outer;
        self.move_to(self.position);
        result
    }

    /// Parses between the braces or pragma brackets ahead, where indentation means nothing.
    pub(super) fn braced<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let (closer, complaint, expected) = match self.token().kind {
            Kind::OpenBrace => (Kind::CloseBrace, "unclosed `{`", "`}`"),
            _ => (Kind::ClosePragma, "unterminated pragma", "`#-}`"),
        };
        self.partner(complaint)?;
        self.with_layout(Layout::EXPLICIT, |parser| {
            parser.bump();
            let value = inner(parser)?;
            parser.expect(closer, expected)?;
            Ok(value)
        })
    }

    /// Parses the guards of a multi-way `if`.
    pub(super) fn aligned<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        if self.token().kind == Kind::OpenBrace {
            return self.braced(inner);
        }
        self.noting_block(true, |parser| {
            parser.with_layout(Layout { column: parser.token().column, separates: false }, inner)
        })
    }

    /// Notes the implicit block that `inner` parses, since a fix must know how to get out of it.
    #[inline]
    fn noting_block<T>(&mut self, takes_guards: bool, inner: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        let (start, column) = (self.span_from(0).end, self.token().column);
        let value = inner(self)?;
        let (span, lines_up) = (self.span_from(start), column <= self.layout.column);
        let next = self.token();
        let is_cut_short = (!next.starts_line || next.column > column) && next.kind.continues_clause();
        self.blocks.push(ImplicitBlock { span, column, lines_up, takes_guards, is_cut_short });
        Ok(value)
    }

    /// Runs `items` inside the block that starts here, unless its indentation makes it empty.
    fn open_block(&mut self, block: Block, items: impl FnOnce(&mut Self) -> Parse<()>) -> Parse<()> {
        let token = self.token();
        let may_line_up = block == Block::Do && self.has(Extension::NondecreasingIndentation);
        self.nested(|parser| {
            if token.kind == Kind::OpenBrace {
                return parser.braced(items);
            }
            parser.noting_block(block == Block::Cases, |parser| {
                if token.column > parser.layout.column || (may_line_up && token.column == parser.layout.column) {
                    parser.with_layout(Layout { column: token.column, separates: true }, items)
                } else {
                    Ok(())
                }
            })
        })
    }

    pub(super) fn block(&mut self, block: Block, mut item: impl FnMut(&mut Self) -> Parse<()>) -> Parse<()> {
        self.open_block(block, |parser| {
            loop {
                while parser.eat_semicolon() {}
                if block.ends_at(parser.kind) {
                    return Ok(());
                }
                item(parser)?;
                if !parser.at_semicolon() {
                    return Ok(());
                }
            }
        })
    }

    /// A block of declarations that goes on after a broken one. Each must end with `end_of_item`.
    pub(super) fn recovering_block(&mut self, mut step: impl FnMut(&mut Self, Step) -> Parse<()>) -> Parse<()> {
        self.open_block(Block::TopLevel, |parser| {
            loop {
                while parser.eat_semicolon() {}
                if parser.at_end_of_block() {
                    return Ok(());
                }
                let (first, broken) = (parser.position, parser.broken.len());
                if let Err(Failed) = step(parser, Step::ParseItem) {
                    parser.skip_item(first);
                    parser.broken.truncate(broken);
                    parser.mark_broken(first);
                    step(parser, Step::Broken(first))?;
                }
            }
        })
    }

    /// A `}` also ends a layout block that stands inside braces, as in `do { let x = 1 }`. The module's own block
    /// never stands inside braces.
    fn at_end_of_block(&self) -> bool {
        match self.kind {
            Kind::EndBlock | Kind::End => true,
            Kind::CloseBrace => self.layout.is_explicit() || (self.depth > 1 && !self.token().starts_line),
            _ => false,
        }
    }

    pub(super) fn end_of_item(&mut self) -> Parse<()> {
        if self.at_semicolon() || self.at_end_of_block() {
            return Ok(());
        }
        self.unexpected("the end of the declaration")
    }

    pub(super) fn mark_broken(&mut self, first: usize) {
        self.broken.push(self.span_from(self.tokens[first].span.start));
    }

    /// Moves to the item after the one that starts at token `first`. Braces and pragmas are skipped whole. Other
    /// brackets are not, so that an unclosed `(` does not take the following declarations with it.
    fn skip_item(&mut self, first: usize) {
        let explicit = self.layout.is_explicit();
        let (mut index, mut last_closer) = (first, 0);
        loop {
            let token = &self.tokens[index];
            let ends = match token.kind {
                Kind::End => true,
                Kind::CloseBrace | Kind::Semicolon if explicit => true,
                kind => match self.layout.before(token) {
                    Some(Kind::NextItem) if index <= last_closer && self.continues_list(index) => false,
                    Some(Kind::NextItem) => index > first && !kind.ends_block(),
                    inserted => index > first && inserted.is_some(),
                },
            };
            if ends {
                break;
            }
            if token.kind.is_opener() {
                last_closer = last_closer.max(token.link as usize);
            }
            let hides = token.kind >= Kind::OpenBrace && token.kind.is_opener();
            index = if hides { index.max(token.link as usize) } else { index } + 1;
        }
        self.settled = first;
        self.move_to(index);
    }

    /// Whether the line at token `index` looks like the rest of a bracket that was not indented.
    fn continues_list(&self, index: usize) -> bool {
        let follower = self.after_pattern(self.index_after(index));
        follower == Kind::Comma || follower.is_closer()
    }
}
