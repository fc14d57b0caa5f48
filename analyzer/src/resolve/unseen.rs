//! Names that no module at hand declares: where they may come from, and when they are certainly not in scope.

use super::module::{Edge, Imported};
use super::scope::{Scope, lists};
use super::{Namespace, is_constructor};
use crate::facts::Cause;
use crate::symbol::{Symbol, sym};

/// A cause names this many of the missing modules that may supply a name.
const MAX_NAMED_MODULES: usize = 3;

/// An import that may supply a name which its interface does not show.
struct UnsureImport<'s> {
    edge: &'s Edge<'s>,
    /// Its list, or the export list of its module, has the very name.
    names_it: bool,
    cause: Cause,
}

impl<'s> Scope<'s> {
    /// Why an import may bring names of any spelling that its interface does not show.
    pub fn doubt_about_all(self, edge: &Edge<'_>) -> Option<Cause> {
        let module = edge.import.module.symbol;
        match edge.target {
            Imported::NotFound => Some(Cause::ModuleNotFound(module.to_string())),
            Imported::WithoutFile => Some(Cause::ModuleWithoutFile(module.to_string())),
            Imported::Skipped => Some(Cause::ModuleSkipped(module.to_string())),
            Imported::Module(target) if target.is_source() => self.exports_of(edge)?.open.clone(),
            Imported::Module(target) => {
                let package = target.as_library()?.package();
                // base's Prelude gains no constructors.
                let is_prelude = package.name() == "base" && target.as_library()?.name() == sym::PRELUDE.as_str();
                let may_differ = !is_prelude && !self.module.unit.selection().trust(package).is_exact();
                may_differ
                    .then_some(Cause::LibraryVersion(package.name()))
                    .or_else(|| self.exports_of(edge)?.open.clone())
            }
        }
    }

    /// Why the module that an import leads to may export this name, though its interface does not show it.
    pub fn doubt_about(self, edge: &Edge<'_>, space: Namespace, name: Symbol) -> Option<Cause> {
        let by_name = self.exports_of(edge).and_then(|exports| exports.doubt_about(space, name));
        by_name.cloned().or_else(|| self.doubt_about_all(edge))
    }

    fn unsure_imports(
        self,
        qualifier: Option<Symbol>,
        space: Namespace,
        name: Symbol,
    ) -> impl Iterator<Item = UnsureImport<'s>> {
        self.edges(qualifier).filter(move |edge| may_admit(edge, name)).filter_map(move |edge| {
            let is_exported = self.exports_of(edge).is_some_and(|exports| exports.unseen.contains_key(&name));
            let cause = self.doubt_about(edge, space, name)?;
            Some(UnsureImport { edge, names_it: is_exported || lists(&edge.import, name), cause })
        })
    }

    /// Why the module itself may declare this name, though no declaration of it is at hand.
    pub(super) fn own_doubt(self, space: Namespace, name: Symbol) -> Option<Cause> {
        let is_generated = self.module.interface.definitions.has_splice && !is_constructor(space, name);
        is_generated.then_some(Cause::Splice).or_else(|| self.own_doubt_about_all())
    }

    /// Why the module may declare or import constructors that are not at hand.
    pub(super) fn own_doubt_about_all(self) -> Option<Cause> {
        let interface = self.module.interface;
        if !interface.definitions.unknown_splices.is_empty() {
            Some(Cause::Splice)
        } else if self.module.may_hide_constructors() {
            Some(Cause::ModuleSkipped(interface.name.to_string()))
        } else {
            self.module.has_guesses().then_some(Cause::Preprocessor)
        }
    }

    /// The likeliest reason why a name that is used here is unknown.
    pub fn cause_of_unknown(self, qualifier: Option<Symbol>, space: Namespace, name: Symbol) -> Option<Cause> {
        let imports: Vec<UnsureImport<'s>> = self.unsure_imports(qualifier, space, name).collect();
        if let Some(import) = imports.iter().find(|import| import.names_it) {
            return Some(import.cause.clone());
        }
        let missing = imports.iter().filter(|import| import.edge.target == Imported::NotFound);
        let mut missing: Vec<&str> = missing.map(|import| import.edge.import.module.symbol.as_str()).collect();
        missing.dedup();
        let own = || self.own_doubt(space, name).filter(|_| qualifier.is_none());
        match missing.len() {
            0 => imports.into_iter().map(|import| import.cause).chain(own()).min_by_key(unlikelihood),
            1..=MAX_NAMED_MODULES => Some(Cause::ModuleNotFound(missing.join(", "))),
            _ => Some(Cause::ModuleNotFound(missing[..MAX_NAMED_MODULES].join(", ") + " and others")),
        }
    }

    /// Whether the name is not in scope, if the libraries are taken to be of the versions that are built in.
    pub fn lacks_in_sight(self, qualifier: Option<Symbol>, space: Namespace, name: Symbol) -> bool {
        self.candidates(qualifier, space, name).is_empty()
            && self.own_doubt(space, name).is_none()
            && !self.may_import_unseen(qualifier, space, name)
    }

    /// Whether an import, other than one of a built-in library, may supply this name without showing it.
    pub fn may_import_unseen(self, qualifier: Option<Symbol>, space: Namespace, name: Symbol) -> bool {
        let is_built_in = |edge: &Edge<'_>| matches!(edge.target, Imported::Module(target) if !target.is_source());
        self.unsure_imports(qualifier, space, name).any(|import| !is_built_in(import.edge))
    }

    /// Whether the name is certainly not in scope.
    pub fn lacks(self, qualifier: Option<Symbol>, space: Namespace, name: Symbol) -> bool {
        self.candidates(qualifier, space, name).is_empty()
            && self.own_doubt(space, name).is_none()
            && self.unsure_imports(qualifier, space, name).next().is_none()
    }
}

/// Whether an import's list could let a name through, whatever type the name belongs to.
pub(super) fn may_admit(edge: &Edge<'_>, name: Symbol) -> bool {
    let items = edge.import.items.filter(|_| !edge.import.hiding);
    items.is_none_or(|items| items.iter().any(|item| item.wildcard)) || lists(&edge.import, name)
}

/// Orders the causes of an unknown name. A whole module that is missing hides far more than a guessed `#if` does.
pub(super) fn unlikelihood(cause: &Cause) -> u8 {
    match cause {
        Cause::ModuleNotFound(_) => 0,
        Cause::ModuleSkipped(_) => 1,
        Cause::Splice => 2,
        _ => 3,
    }
}
