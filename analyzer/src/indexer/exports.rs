//! Writes a module's export list. GHC does not print whether a name is a type, a value or a field, nor always where a
//! field is defined, so the declarations of the other modules have to tell.

use std::collections::{BTreeMap, BTreeSet};

use super::declarations::is_syntax;
use super::notation::{is_operator, with_usual_home};
use super::summary::{Declared, ModuleSummary};
use crate::library::text::{EXPORT, ExportKind, split_qualifier};

/// What a module declares under a name, given the module's name and that name.
pub type Lookup<'l> = &'l dyn Fn(&str, &str) -> Vec<Declared>;

/// A home module and an unqualified name.
type Name<'n> = (&'n str, &'n str);

struct Lister<'l> {
    module: &'l str,
    lookup: Lookup<'l>,
    /// The modules that the export list mentions.
    homes: BTreeSet<&'l str>,
    groups: BTreeMap<(ExportKind, &'l str, Option<Name<'l>>), BTreeSet<&'l str>>,
}

/// One line for all the names that share a kind, a home and a parent.
pub fn lines(summary: &ModuleSummary, lookup: Lookup<'_>) -> String {
    let words = summary.exports.iter().flat_map(|export| export.split(['{', ' ', '}']));
    let homes = words.filter_map(|word| split_qualifier(word).0).collect();
    let mut lister = Lister { module: &summary.name, lookup, homes, groups: BTreeMap::new() };
    // GHC lists all plain values before the first type. So, from the end, a name is a type until one can only be a value.
    let mut among_values = false;
    for export in summary.exports.iter().rev() {
        match export.strip_suffix('}').and_then(|export| export.split_once('{')) {
            Some((parent, children)) => lister.add_bundle(parent, children),
            None => among_values |= lister.add_single(export, among_values) != ExportKind::Type,
        }
    }
    let line = |((kind, home, parent), names): ((ExportKind, &str, Option<Name<'_>>), BTreeSet<&str>)| {
        let ((parent_home, parent), names) = (parent.unwrap_or(("-", "-")), Vec::from_iter(names).join(" "));
        format!("{EXPORT}{} {home} {parent_home} {parent} {names}\n", kind.word())
    };
    lister.groups.into_iter().map(line).collect()
}

fn is_capitalised(name: &str) -> bool {
    name.starts_with(|c: char| c == ':' || c.is_uppercase())
}

impl<'l> Lister<'l> {
    fn name(&self, printed: &'l str) -> Name<'l> {
        let usual = with_usual_home(printed).filter(|_| (self.lookup)(self.module, printed).is_empty());
        match split_qualifier(usual.unwrap_or(printed)) {
            // From GHC 9.6 the list type has a name, but is still printed as brackets.
            (_, "[]") => ("GHC.Types", "List"),
            (home, name) => (home.unwrap_or(self.module), name),
        }
    }

    fn add(&mut self, kind: ExportKind, (home, name): Name<'l>, parent: Option<Name<'l>>) {
        if !is_syntax(name) {
            self.groups.entry((kind, home, parent.filter(|&(_, name)| !is_syntax(name)))).or_default().insert(name);
        }
    }

    fn declares(&self, (home, name): Name<'_>, kind: ExportKind) -> bool {
        (self.lookup)(home, name).iter().any(|declared| declared.kind == kind)
    }

    /// Before GHC 9.8, a field is printed without its module.
    fn field_elsewhere(&self, printed: &'l str, parent: Option<Name<'l>>) -> Option<Name<'l>> {
        let homes = || parent.map(|(home, _)| home).into_iter().chain([self.module]).chain(self.homes.iter().copied());
        let with_parent = |parent: Option<&str>| {
            let is_it = |found: &Declared| found.kind == ExportKind::Field && found.parent == parent;
            homes().find(|home| (self.lookup)(home, printed).iter().any(is_it))
        };
        let may_be_field = split_qualifier(printed).0.is_none() && !is_capitalised(printed);
        let home = may_be_field.then(|| with_parent(parent.map(|(_, name)| name)).or_else(|| with_parent(None)))??;
        Some((home, printed))
    }

    fn add_single(&mut self, printed: &'l str, among_values: bool) -> ExportKind {
        use ExportKind::{Field, Type, Value};
        let name = self.name(printed);
        let is_listed_type = self.groups.get(&(Type, name.0, None)).is_some_and(|names| names.contains(name.1));
        let order = if among_values || is_listed_type { [Value, Field, Type] } else { [Type, Value, Field] };
        let declared = order.into_iter().find(|&kind| self.declares(name, kind)).map(|kind| (kind, name));
        let (kind, name) =
            declared.or_else(|| Some((Field, self.field_elsewhere(printed, None)?))).unwrap_or_else(|| {
                let may_be_type = is_capitalised(name.1) || is_operator(name.1) || is_syntax(name.1);
                (if may_be_type && !among_values { Type } else { Value }, name)
            });
        self.add(kind, name, None);
        kind
    }

    fn add_bundle(&mut self, printed: &'l str, children: &'l str) {
        use ExportKind::{Field, Type, Value};
        // The bar marks a parent that is not itself exported, unless it ends the parent's name.
        let hidden = printed.strip_suffix('|').filter(|_| !self.declares(self.name(printed), Type));
        let parent = self.name(hidden.unwrap_or(printed));
        // `GHC.Tuple` has a pattern synonym `Solo`, and exports the type of that name.
        let usual = with_usual_home(printed).filter(|_| !self.declares(parent, Type));
        let parent = usual.map_or(parent, |usual| self.name(usual));
        if hidden.is_none() {
            self.add(Type, parent, None);
        }
        for printed in children.split(' ').filter(|&child| !is_syntax(split_qualifier(child).1)) {
            let name = self.name(printed);
            let declared = (self.lookup)(name.0, name.1);
            let of_parent = declared.iter().find(|found| found.parent == Some(parent.1));
            let (kind, name) = match (of_parent, self.field_elsewhere(printed, Some(parent))) {
                (Some(found), None) => (found.kind, name),
                (_, Some(field)) => (Field, field),
                (None, None) => {
                    ([Value, Field, Type].into_iter().find(|&it| self.declares(name, it)).unwrap_or(Value), name)
                }
            };
            self.add(kind, name, Some(parent));
        }
    }
}
