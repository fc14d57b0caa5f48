//! Brings constructors into scope, with the smallest change to the imports that makes no name ambiguous.

use rustc_hash::FxHashMap;

use super::code::Code;
use crate::facts::{ImportChange, NewImport};
use crate::resolve::export_table::Export;
use crate::resolve::names::Names;
use crate::resolve::scope::alias;
use crate::resolve::{DefId, ModuleId, Namespace, prefix_form};
use crate::span::Span;
use crate::symbol::{Symbol, sym};
use crate::syntax::ast::{Import, Item, ItemKeyword};
use crate::syntax::extensions::Extension;

/// Collects the imports that one edit needs.
pub struct Importer<'n, 't> {
    names: &'n Names<'t>,
    code: Code<'t>,
    /// How each constructor that was asked for is written; `None` if no import can supply it.
    written: FxHashMap<DefId, Option<String>>,
    /// The constructors to import, in the order in which they were asked for.
    planned: Vec<(Route, Export)>,
}

/// One way to import a constructor.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Route {
    /// Add it to the list of the import at this position.
    Extend(usize),
    /// `import M (T (C))`
    Listed(Symbol),
    /// `import qualified M`
    Qualified(Symbol),
}

impl<'n, 't> Importer<'n, 't> {
    pub fn new(names: &'n Names<'t>) -> Importer<'n, 't> {
        Importer { names, code: Code::of(names.here.module), written: FxHashMap::default(), planned: Vec::new() }
    }

    /// How to write a constructor or synonym, once the imports are changed. `None` if it is hidden.
    pub fn name(&mut self, constructor: DefId) -> Option<String> {
        if let Some(known) = self.written.get(&constructor) {
            return known.clone();
        }
        // A constructor that is declared under a name of built-in syntax, such as `:`, cannot be written.
        if self.names.resolve(self.names.here.id, None, Namespace::Value, constructor.name).module == ModuleId::SYNTAX {
            return (constructor.module == ModuleId::SYNTAX).then(|| constructor.name.to_string());
        }
        let written = self.names.spell(constructor).or_else(|| {
            let (route, export) = self.route(constructor)?;
            self.planned.push((route, export));
            Some(qualify(self.qualifier(route), constructor.name))
        });
        self.written.insert(constructor, written.clone());
        written
    }

    /// The changes for those constructors that were asked for and that `is_used` accepts.
    pub fn finish(&self, is_used: impl Fn(DefId) -> bool) -> Vec<NewImport> {
        let mut groups: Vec<(Route, Option<DefId>, Vec<DefId>)> = Vec::new();
        for &(route, Export { def, parent }) in self.planned.iter().filter(|(_, export)| is_used(export.def)) {
            let parent = parent.filter(|_| !matches!(route, Route::Qualified(_)));
            match groups.iter_mut().find(|group| (group.0, group.1) == (route, parent)) {
                Some((_, _, members)) => members.push(def),
                None => groups.push((route, parent, vec![def])),
            }
        }
        groups.into_iter().filter_map(|(route, parent, members)| self.change(route, parent, &members)).collect()
    }

    /// How to write a value of this name, if the module has it in scope or an unseen import may supply it.
    pub fn value(&self, name: &str) -> Option<String> {
        let (here, symbol) = (self.names.here, Symbol::new(name));
        match here.candidates(None, Namespace::Value, symbol)[..] {
            [] => (!here.lacks_in_sight(None, Namespace::Value, symbol)).then(|| name.to_owned()),
            ref candidates => candidates.iter().find_map(|&def| self.names.spell(def)),
        }
    }

    /// Imports `undefined`, which no import supplies yet.
    pub fn import_undefined(&self) -> Option<NewImport> {
        // An explicit import of the Prelude would take the place of the implicit one.
        let is_explicit = self.imports().iter().any(|import| import.module.symbol == sym::PRELUDE);
        let module = if is_explicit { "Prelude" } else { "GHC.Err" };
        let change =
            ImportChange::Declaration { last: self.last_import()?, text: format!("import {module} (undefined)") };
        Some(NewImport { module: module.to_owned(), names: vec!["undefined".to_owned()], change })
    }

    /// The imports as they are written, without the implicit one of the Prelude.
    fn imports(&self) -> &'t [Import<'t>] {
        self.names.here.module.parsed.module.imports
    }

    fn has(&self, extension: Extension) -> bool {
        self.names.has(self.names.here.id, extension)
    }

    fn route(&self, constructor: DefId) -> Option<(Route, Export)> {
        let (here, program) = (self.names.here, self.names.program);
        if !constructor.is_resolved() {
            return None;
        }
        let among = |exports: &[Export]| {
            let offers = exports.iter().copied().filter(|export| export.def == constructor);
            offers.max_by_key(|export| export.parent.is_some())
        };
        let (mut extended, mut modules) = (Vec::new(), Vec::new());
        for edge in here.module.imports.iter().filter(|edge| !edge.import.boot) {
            let exports = here.exports_of(edge).map(|exports| exports.named(constructor.space, constructor.name));
            let Some(export) = exports.and_then(among) else { continue };
            let position = self.imports().iter().position(|import| import.span == edge.import.span);
            extended.extend(position.map(|position| (Route::Extend(position), export)));
            // A module of another package may have the same name, so one that needs its package named is not repeated.
            modules.extend(edge.import.package.is_none().then_some((edge.import.module.symbol, export)));
        }
        // The import that lists the type already supplies the other constructors, so the new one is written as they are.
        extended.sort_by_key(|&(route, export)| {
            let is_parent = |item: &Item<'_>| export.parent.is_some_and(|parent| parent.name == item.name.symbol);
            !matches!(route, Route::Extend(at) if self.imports()[at].items.unwrap_or_default().iter().any(is_parent))
        });
        // Within one component, a module that is not imported yet may be.
        if let Some(home) = program.source(constructor.module).filter(|home| !home.is_boot)
            && std::sync::Arc::ptr_eq(&home.unit, &here.module.unit)
        {
            let exports = program.exports(constructor.module).named(constructor.space, constructor.name);
            modules.extend(among(exports).map(|export| (home.interface.name, export)));
        }
        let listed = modules.iter().map(|&(module, export)| (Route::Listed(module), export));
        let qualified = modules.iter().map(|&(module, export)| (Route::Qualified(module), export));
        extended.into_iter().chain(listed).chain(qualified).find(|&(route, export)| self.is_usable(route, export))
    }

    fn qualifier(&self, route: Route) -> Option<Symbol> {
        match route {
            Route::Extend(position) => Some(&self.imports()[position]).filter(|import| import.qualified).map(alias),
            Route::Listed(_) => None,
            Route::Qualified(module) => Some(module),
        }
    }

    fn is_usable(&self, route: Route, export: Export) -> bool {
        let can_list = || {
            let qualifier = self.qualifier(route);
            let is_parent_free = |parent: DefId| self.is_free(qualifier, parent);
            self.is_free(qualifier, export.def)
                && export.parent.map_or_else(|| self.has(Extension::PatternSynonyms), is_parent_free)
        };
        match route {
            Route::Extend(position) => {
                let import = &self.imports()[position];
                !import.hiding
                    && self.is_plain(import)
                    && can_list()
                    && self.extend(import, export.parent, &[]).is_some()
            }
            Route::Listed(_) => self.last_import().is_some() && can_list(),
            Route::Qualified(module) => {
                let shares_alias = |import: &Import<'_>| alias(import) == module && import.module.symbol != module;
                self.last_import().is_some() && !self.imports().iter().any(shares_alias)
            }
        }
    }

    /// Whether importing an entity leaves its name unambiguous.
    fn is_free(&self, qualifier: Option<Symbol>, def: DefId) -> bool {
        let is_taken = |(route, export): &(Route, Export)| {
            export.def != def
                && (export.def.space, export.def.name) == (def.space, def.name)
                && self.qualifier(*route) == qualifier
        };
        let here = self.names.here;
        let is_unclaimed = match here.candidates(qualifier, def.space, def.name)[..] {
            // If the module uses the name, an import that cannot be seen supplies it.
            [] => {
                here.lacks_in_sight(qualifier, def.space, def.name)
                    || !self.code.has_word(self.code.whole(), &qualify(qualifier, def.name))
            }
            [only] => only == def,
            _ => false,
        };
        is_unclaimed && !self.planned.iter().any(is_taken)
    }

    /// Whether the import is there under every CPP condition, and as it is written.
    fn is_plain(&self, import: &Import<'_>) -> bool {
        let prepared = self.code.prepared;
        prepared.is_verbatim(import.span)
            && !prepared.in_conditional(import.span.start)
            && !prepared.crosses_conditional(import.span)
    }

    /// The import below which a new one can go, as a span of the file.
    fn last_import(&self) -> Option<Span> {
        let has_own_line = |import: &&Import<'_>| {
            let before = self.code.slice(Span::new(0, import.span.start)).trim_end_matches([' ', '\t']);
            (before.is_empty() || before.ends_with('\n')) && !matches!(self.code.next(import.span.end), Some((';', _)))
        };
        let last = self.imports().iter().filter(|import| self.is_plain(import)).rfind(has_own_line)?;
        (!self.names.here.module.parsed.module.has_braces).then(|| self.code.prepared.to_file(last.span))
    }

    fn change(&self, route: Route, parent: Option<DefId>, members: &[DefId]) -> Option<NewImport> {
        let children: Vec<String> = members.iter().map(|member| prefix_form(member.name.as_str())).collect();
        let declaration = |text: String| Some(ImportChange::Declaration { last: self.last_import()?, text });
        let (module, change) = match route {
            Route::Extend(position) => {
                let import = &self.imports()[position];
                (import.module.symbol, self.extend(import, parent, &children)?)
            }
            Route::Listed(module) => {
                (module, declaration(format!("import {module} ({})", items(parent, &children).join(", ")))?)
            }
            Route::Qualified(module) if self.writes_qualified_last() => {
                (module, declaration(format!("import {module} qualified"))?)
            }
            Route::Qualified(module) => (module, declaration(format!("import qualified {module}"))?),
        };
        let names = members.iter().map(|member| qualify(self.qualifier(route), member.name)).collect();
        Some(NewImport { module: module.to_string(), names, change })
    }

    /// `None` if the import has no list, or an empty one, to add to.
    fn extend(&self, import: &Import<'_>, parent: Option<DefId>, children: &[String]) -> Option<ImportChange> {
        let (listed, in_file) = (import.items?, |span: Span| self.code.prepared.to_file(span));
        let of_parent = listed.iter().find(|item| {
            parent.is_some_and(|parent| parent.name == item.name.symbol) && item.keyword != ItemKeyword::Data
        });
        Some(match of_parent.map(|item| (item, item.children)) {
            Some((item, None)) => ImportChange::Children { parent: in_file(item.span), children: children.to_vec() },
            Some((_, Some(given))) => {
                ImportChange::Items { last: in_file(given.last()?.span), items: children.to_vec() }
            }
            None => ImportChange::Items { last: in_file(listed.last()?.span), items: items(parent, children) },
        })
    }

    fn writes_qualified_last(&self) -> bool {
        let is_last =
            |import: &Import<'_>| self.code.has_word(Span::new(import.module.span.end, import.span.end), "qualified");
        self.imports().iter().any(|import| import.qualified && is_last(import))
    }
}

/// The items of an import list that name these children of a type, or these synonyms that have no parent.
fn items(parent: Option<DefId>, children: &[String]) -> Vec<String> {
    match parent.map(|parent| parent.name.as_str()) {
        Some(name) => vec![format!("{} ({})", prefix_form(name), children.join(", "))],
        None => children.iter().map(|child| format!("pattern {child}")).collect(),
    }
}

fn qualify(qualifier: Option<Symbol>, name: Symbol) -> String {
    qualifier.map_or_else(|| name.to_string(), |qualifier| format!("{qualifier}.{name}"))
}
