//! The module header, exports, imports and the top-level block.

use super::declarations::{Declarations, Place};
use super::layout::Step;
use super::{List, Parse, Parser};
use crate::syntax::ast::{Import, Item, ItemKeyword, Module};
use crate::syntax::error::SyntaxErrorKind;
use crate::syntax::extensions::Extension::*;
use crate::syntax::literal;
use crate::syntax::token::{Kind, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Listing {
    Exports,
    Imports,
}

impl<'a> Parser<'_, 'a> {
    pub(super) fn module(&mut self) -> Module<'a> {
        let mut module =
            Module { name: None, exports: None, imports: &[], decls: &[], broken_header: false, has_braces: false };
        if self.kind == Kind::Module && self.header(&mut module).is_err() {
            module.broken_header = true;
            self.skip_header();
        }
        module.has_braces = self.kind == Kind::OpenBrace;
        let mut imports = Vec::new();
        let mut declarations = Declarations::default();
        loop {
            let first = self.position;
            let body = self.recovering_block(|parser, step| match step {
                Step::ParseItem if parser.kind == Kind::Import => {
                    let import = parser.import()?;
                    parser.end_of_item()?;
                    if declarations.has_sound_one() {
                        parser.report(import.span, SyntaxErrorKind::Malformed("an import after a declaration"));
                    }
                    imports.push(import);
                    Ok(())
                }
                Step::Broken(first) if matches!(parser.kind_at(first), Kind::Import | Kind::Module) => {
                    module.broken_header = true;
                    Ok(())
                }
                step => parser.declaration_step(step, Place::TopLevel, &mut declarations),
            });
            while self.eat_semicolon() {}
            if self.kind == Kind::End {
                break;
            }
            if body.is_ok() {
                let _: Parse<()> = self.unexpected("a declaration in line with the first one");
            }
            self.skip_to_line(first);
        }
        Module { imports: self.slice(&imports), decls: self.finish(declarations), ..module }
    }

    /// Moves to where the top-level block can start again, past token `first`.
    fn skip_to_line(&mut self, first: usize) {
        while self.kind != Kind::End && (self.position == first || !self.token().starts_line) {
            self.bump();
        }
    }

    fn header(&mut self, module: &mut Module<'a>) -> Parse<()> {
        self.bump();
        module.name = Some(self.module_name()?);
        self.skip_pragmas(Kind::WarningPragma)?;
        if self.kind == Kind::OpenParen {
            module.exports = Some(self.items(Listing::Exports)?);
        }
        self.expect(Kind::Where, "`where`")
    }

    /// Moves past the header's `where` or, if it has none, to the first line that is no part of a list.
    fn skip_header(&mut self) {
        let is_body = |token: &Token| matches!(token.kind, Kind::Import | Kind::Class | Kind::Instance | Kind::Equals);
        let rest = &self.tokens[self.position..];
        let stop = rest.iter().position(|token| token.kind == Kind::Where || is_body(token));
        match stop.map(|distance| self.position + distance) {
            Some(index) if self.kind_at(index) == Kind::Where => self.move_to(index + 1),
            _ => {
                while self.kind != Kind::End && (self.token().column != 1 || self.kind.ends_block()) {
                    self.bump();
                }
            }
        }
        self.mark_broken(0);
    }

    fn import(&mut self) -> Parse<Import<'a>> {
        let start = self.bump().span.start;
        let boot = self.kind == Kind::SourcePragma;
        self.skip_pragmas(Kind::SourcePragma)?;
        self.import_level();
        self.eat_word("safe");
        self.import_level();
        let mut qualified = self.eat_word("qualified");
        let mut package = None;
        if self.kind == Kind::String {
            self.require_here(PackageImports, "a package name in an import");
            let token = self.bump();
            package = Some(&*self.arena.alloc_str(&literal::string(self.text_of(token))));
        }
        let module = self.module_name()?;
        self.import_level();
        if !qualified && self.at_word("qualified") {
            self.require_here(ImportQualifiedPost, "`qualified` after the module's name");
            qualified = self.eat(Kind::VarId);
        }
        let alias = if self.eat_word("as") { Some(self.module_name()?.symbol) } else { None };
        let hiding = self.eat_word("hiding");
        let items = if hiding || self.kind == Kind::OpenParen { Some(self.items(Listing::Imports)?) } else { None };
        Ok(Import { span: self.span_from(start), module, package, boot, qualified, alias, hiding, items })
    }

    fn import_level(&mut self) {
        if self.at_word("splice") || self.at_word("quote") {
            self.require_here(ExplicitLevelImports, "a `splice` or `quote` import");
            self.bump();
        }
    }

    fn items(&mut self, listing: Listing) -> Parse<&'a [Item<'a>]> {
        let mut items = List::new();
        self.comma_list(|parser| {
            parser.skip_pragmas(Kind::WarningPragma)?;
            if listing == Listing::Exports && parser.kind == Kind::Default {
                parser.require_here(NamedDefaults, "an exported `default`");
                parser.bump();
                parser.any_name()?;
            } else {
                items.push(parser.item(listing)?);
            }
            Ok(())
        })?;
        Ok(self.slice(&items))
    }

    /// A list in parentheses, which may have spare commas.
    fn comma_list(&mut self, mut entry: impl FnMut(&mut Self) -> Parse<()>) -> Parse<()> {
        self.expect(Kind::OpenParen, "`(`")?;
        self.count(Kind::Comma);
        while self.kind != Kind::CloseParen {
            entry(self)?;
            if self.count(Kind::Comma) == 0 {
                break;
            }
        }
        self.expect(Kind::CloseParen, "`,` or `)`")
    }

    fn item(&mut self, listing: Listing) -> Parse<Item<'a>> {
        let start = self.start();
        if listing == Listing::Exports && self.eat(Kind::Module) {
            let name = self.module_name()?;
            let span = self.span_from(start);
            return Ok(Item { span, keyword: ItemKeyword::Module, name, wildcard: false, children: None });
        }
        let mut item = self.plain_item()?;
        if self.kind != Kind::OpenParen {
            return Ok(item);
        }
        let mut children = List::new();
        self.comma_list(|parser| {
            if parser.eat(Kind::DotDot) {
                item.wildcard = true;
            } else {
                children.push(parser.plain_item()?);
            }
            Ok(())
        })?;
        item.span = self.span_from(start);
        if item.keyword == ItemKeyword::Data {
            self.report(item.span, SyntaxErrorKind::SynonymWithChildren);
            return Ok(Item { wildcard: false, ..item });
        }
        if item.wildcard && !children.is_empty() {
            if listing == Listing::Imports {
                self.report(item.span, SyntaxErrorKind::BundleInImport);
            } else if !self.has(PatternSynonyms) {
                self.report(item.span, SyntaxErrorKind::BundleWithoutExtension);
            }
        }
        Ok(Item { children: Some(self.slice(&children)), ..item })
    }

    /// A name with its namespace.
    fn plain_item(&mut self) -> Parse<Item<'a>> {
        let start = self.start();
        let keyword = if self.kind == Kind::Pattern || (self.at_word("pattern") && self.peek(1).starts_atom()) {
            self.require_here(PatternSynonyms, "`pattern` in an import or export list");
            self.bump();
            ItemKeyword::Data
        } else {
            self.namespace()
        };
        let name = self.any_name()?;
        Ok(Item { span: self.span_from(start), keyword, name, wildcard: false, children: None })
    }

    pub(super) fn namespace(&mut self) -> ItemKeyword {
        let keyword = match self.kind {
            Kind::Type => ItemKeyword::Type,
            Kind::Data => ItemKeyword::Data,
            _ => return ItemKeyword::None,
        };
        self.require_here(ExplicitNamespaces, "`type` or `data` before a name");
        self.bump();
        keyword
    }
}
