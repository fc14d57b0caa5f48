//! A recursive-descent parser. It never backtracks: `lookahead` tells patterns from expressions beforehand.

mod bindings;
mod brackets;
mod classes;
mod clauses;
mod data;
mod declarations;
mod expressions;
mod layout;
mod lookahead;
mod module;
mod names;
mod patterns;
mod statements;
mod synonyms;
mod types;

use std::cell::OnceCell;

use smallvec::SmallVec;

use self::layout::Layout;
use self::synonyms::PatternUsage;
use super::error::{SyntaxError, SyntaxErrorKind};
use super::extensions::{Extension, Extensions};
use super::lexer::lex;
use super::token::{Kind, Token};
use super::{Arena, Bodies, ImplicitBlock, MAX_NESTING, Parsed};
use crate::span::Span;

pub struct Attempt<'a> {
    pub parsed: Parsed<'a>,
    /// The stretches of text that were skipped after errors, in order.
    pub broken: Vec<Span>,
}

pub fn parse<'a>(text: &str, extensions: Extensions, bodies: Bodies, arena: &Arena<'a>) -> Attempt<'a> {
    let lexed = lex(text, extensions);
    let mut parser = Parser {
        text,
        tokens: &lexed.tokens,
        complaints: &lexed.complaints,
        extensions,
        bodies,
        arena,
        position: 0,
        kind: lexed.tokens[0].kind,
        layout: Layout::EXPLICIT,
        settled: 0,
        depth: 0,
        in_quote: false,
        in_fields: false,
        pattern_usage: OnceCell::new(),
        errors: Vec::new(),
        broken: Vec::new(),
        blocks: Vec::new(),
        too_deep: false,
    };
    if let Some(directive) = lexed.first_directive {
        parser.require(Extension::Cpp, "a preprocessor directive", directive);
    }
    let module = parser.module();
    let Parser { errors, broken, blocks, too_deep, .. } = parser;
    Attempt { parsed: Parsed { module, errors, comments: lexed.comments, blocks, too_deep }, broken }
}

/// The error is already recorded.
struct Failed;

type Parse<T> = Result<T, Failed>;

/// Gathers a node's children on their way to the arena.
type List<T> = SmallVec<[T; 8]>;

struct Parser<'t, 'a> {
    text: &'t str,
    tokens: &'t [Token],
    complaints: &'t [&'static str],
    extensions: Extensions,
    bodies: Bodies,
    arena: &'t Arena<'a>,
    /// The index of the next token; never past `Kind::End`.
    position: usize,
    /// The kind of the next token, or of the one that layout puts before it.
    kind: Kind,
    layout: Layout,
    /// The index of the last token before which layout's implicit `;` or `}` has already been passed.
    settled: usize,
    depth: u32,
    in_quote: bool,
    /// Types may carry strictness marks, and operators may be data constructors.
    in_fields: bool,
    pattern_usage: OnceCell<PatternUsage<'t>>,
    errors: Vec<SyntaxError>,
    broken: Vec<Span>,
    blocks: Vec<ImplicitBlock>,
    too_deep: bool,
}

impl<'t, 'a> Parser<'t, 'a> {
    #[inline]
    fn token(&self) -> &'t Token {
        &self.tokens[self.position]
    }

    /// The kind of a token, regardless of layout.
    #[inline]
    fn kind_at(&self, index: usize) -> Kind {
        self.tokens.get(index).map_or(Kind::End, |token| token.kind)
    }

    #[inline]
    fn peek(&self, distance: usize) -> Kind {
        self.kind_at(self.position + distance)
    }

    #[inline]
    fn text_of(&self, token: &Token) -> &'t str {
        &self.text[token.span.range()]
    }

    #[inline]
    fn bump(&mut self) -> &'t Token {
        let token = self.token();
        self.move_to(self.position + 1);
        token
    }

    #[inline]
    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.kind == kind;
        if found {
            self.bump();
        }
        found
    }

    #[inline]
    fn expect(&mut self, kind: Kind, expected: &'static str) -> Parse<()> {
        if self.eat(kind) { Ok(()) } else { self.unexpected(expected) }
    }

    /// Whether the next token is a variable that is a keyword in some places.
    #[inline]
    fn at_word(&self, word: &str) -> bool {
        self.kind == Kind::VarId && self.text_of(self.token()) == word
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.at_word(word) && self.eat(Kind::VarId)
    }

    /// Passes any number of tokens of one kind, and counts them.
    fn count(&mut self, kind: Kind) -> u32 {
        let mut count = 0;
        while self.eat(kind) {
            count += 1;
        }
        count
    }

    /// One or more items.
    #[inline]
    fn separated<T>(&mut self, separator: Kind, mut item: impl FnMut(&mut Self) -> Parse<T>) -> Parse<List<T>> {
        let mut items = List::new();
        loop {
            items.push(item(self)?);
            if !self.eat(separator) {
                return Ok(items);
            }
        }
    }

    /// Passes a pragma whose contents do not matter.
    fn skip_pragma(&mut self) -> Parse<()> {
        let closer = self.partner("unterminated pragma")?;
        self.move_to(closer + 1);
        Ok(())
    }

    fn skip_pragmas(&mut self, kind: Kind) -> Parse<()> {
        while self.kind == kind {
            self.skip_pragma()?;
        }
        Ok(())
    }

    /// The index of the token that closes the bracket ahead.
    fn partner(&mut self, complaint: &'static str) -> Parse<usize> {
        match self.token().link {
            0 => self.malformed(self.token().span, complaint),
            closer => Ok(closer as usize),
        }
    }

    #[inline]
    fn start(&self) -> u32 {
        self.token().span.start
    }

    /// From `start` to the end of the last token passed.
    #[inline]
    fn span_from(&self, start: u32) -> Span {
        Span::new(start, self.tokens[self.position.saturating_sub(1)].span.end.max(start))
    }

    #[inline]
    fn alloc<T>(&self, value: T) -> &'a T {
        self.arena.alloc(value)
    }

    #[inline]
    fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        if items.is_empty() { &[] } else { self.arena.alloc_slice_copy(items) }
    }

    /// Every cycle of the grammar passes through here.
    #[inline]
    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        if self.depth >= MAX_NESTING {
            self.too_deep = true;
            return Err(Failed);
        }
        self.depth += 1;
        let result = crate::with_stack(|| inner(self));
        self.depth -= 1;
        result
    }

    #[inline]
    fn has(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    /// Reports a missing extension and goes on. Nothing is reported inside a quotation, because GHC checks some
    /// extensions only where the quotation is spliced.
    #[inline]
    fn require(&mut self, extension: Extension, form: &'static str, span: Span) {
        if !self.has(extension) && !self.in_quote {
            self.report(span, SyntaxErrorKind::MissingExtension { form, extension: extension.name() });
        }
    }

    /// As `require`, for the next token.
    fn require_here(&mut self, extension: Extension, form: &'static str) {
        self.require(extension, form, self.token().span);
    }

    #[cold]
    fn report(&mut self, span: Span, kind: SyntaxErrorKind) {
        self.errors.push(SyntaxError { span, kind });
    }

    fn fail<T>(&mut self, span: Span, kind: SyntaxErrorKind) -> Parse<T> {
        self.report(span, kind);
        Err(Failed)
    }

    fn malformed<T>(&mut self, span: Span, complaint: &'static str) -> Parse<T> {
        self.fail(span, SyntaxErrorKind::Malformed(complaint))
    }

    /// Fails at the next token or, if the declaration stops short, with an empty span at its end.
    #[cold]
    fn unexpected<T>(&mut self, expected: &'static str) -> Parse<T> {
        let token = self.token();
        let span = match self.kind {
            Kind::Invalid => return self.malformed(token.span, self.complaints[token.link as usize]),
            Kind::NextItem | Kind::EndBlock | Kind::End => {
                let end = self.span_from(0).end;
                Span::new(end, end)
            }
            _ => token.span,
        };
        self.fail(span, SyntaxErrorKind::Unexpected { expected })
    }
}
