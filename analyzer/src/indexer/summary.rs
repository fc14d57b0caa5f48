//! What is kept of one module's interface, until the other modules have been read too.

use bumpalo_herd::Herd;
use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::{self, Converter, Instance, is_syntax, unparenthesised};
use super::interface::Interface;
use crate::library::text::{self, ExportKind};
use crate::resolve::Namespace;
use crate::resolve::definitions::Definitions;
use crate::syntax;
use crate::syntax::ast::DeclKind;

/// One of the things that a name stands for in a module: `data T = T` declares two.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declared {
    pub kind: ExportKind,
    /// Its type or class, unqualified.
    pub parent: Option<&'static str>,
}

#[derive(Default)]
pub struct ModuleSummary {
    pub name: String,
    pub exports: Vec<String>,
    pub orphans: Vec<String>,
    pub declarations: Vec<String>,
    /// With the name that each is about.
    pub fixities: Vec<(String, String)>,
    pub complete_sets: Vec<String>,
    pub instances: Vec<Instance>,
    pub declared: FxHashMap<&'static str, Vec<Declared>>,
    /// The first line of each entry that was not understood, and so is left out.
    pub left_out: Vec<String>,
}

impl ModuleSummary {
    pub fn new(name: &str, interface: &Interface<'_>) -> ModuleSummary {
        let owned = |items: &[&str]| items.iter().map(|&item| item.to_owned()).collect::<Vec<_>>();
        let mut summary = ModuleSummary {
            name: name.to_owned(),
            exports: owned(&interface.exports),
            orphans: owned(&interface.orphans),
            ..ModuleSummary::default()
        };
        summary.orphans.extend(interface.is_orphan_module.then(|| name.to_owned()));
        summary.orphans.sort();
        summary.orphans.dedup();

        let converter = Converter::new(name, interface);
        let values = exported_values(interface);
        let unclear = synonyms_with_unseen_fields(interface);
        for entry in interface.entries.iter().filter(|entry| !unclear.contains(&entry.line)) {
            summary.add(entry.line, converter.declare(entry, &|name| values.contains(name)));
        }
        let classes =
            interface.dictionaries.iter().map(|&(name, orphan)| (name, converter.class_instance(name, orphan)));
        for (name, instance) in
            classes.chain(interface.axioms.iter().map(|&name| (name, converter.family_instance(name))))
        {
            match instance.filter(|instance| declared_by(&instance.declaration).is_some()) {
                Some(instance) => summary.instances.push(instance),
                None => summary.left_out.push(name.to_owned()),
            }
        }
        for &set in &interface.complete_sets {
            match declarations::complete_set(set).filter(|pragma| declared_by(pragma).is_some()) {
                Some(pragma) => summary.complete_sets.push(pragma),
                None => summary.left_out.push(set.to_owned()),
            }
        }
        summary.add_fixities(interface.fixities.iter().copied());
        summary
    }

    /// Keeps the lines made from an entry, if pslint's own parser accepts them.
    pub fn add(&mut self, entry: &str, lines: Option<Vec<String>>) {
        let checked = lines.and_then(|lines| Some((declared_by(&lines.join("\n"))?, lines)));
        let Some((names, lines)) = checked else { return self.left_out.push(entry.to_owned()) };
        self.declarations.extend(lines);
        for (name, declared) in names {
            self.declared.entry(name).or_default().push(declared);
        }
    }

    pub fn add_fixities<'f>(&mut self, printed: impl Iterator<Item = &'f str>) {
        let fixities = printed.filter_map(declarations::fixity).filter(|(name, _)| !is_syntax(name));
        self.fixities.extend(fixities.map(|(name, line)| (name.to_owned(), line)));
    }

    /// The declarations, then the fixities of what they declare, then the COMPLETE pragmas.
    pub fn lines(&self) -> Vec<&str> {
        let fixities = self.fixities.iter().filter(|(name, _)| self.declared.contains_key(name.as_str()));
        let mut fixities: Vec<&str> = fixities.map(|(_, line)| line.as_str()).collect();
        fixities.sort_unstable();
        fixities.dedup();
        let mut sets: Vec<&str> = self.complete_sets.iter().map(String::as_str).collect();
        sets.sort_unstable();
        self.declarations.iter().map(String::as_str).chain(fixities).chain(sets).collect()
    }
}

/// GHC 9.0 shows that a pattern synonym has fields, but not in which order. Such a synonym is left out, since a match
/// on one of its fields would look like an error.
fn synonyms_with_unseen_fields<'t>(interface: &Interface<'t>) -> Vec<&'t str> {
    let without_fields = interface.entries.iter().filter(|entry| entry.members().next().is_none());
    without_fields.filter_map(|entry| entry.line.strip_prefix("RecSel Right ")).collect()
}

/// The module's own exported names, but for record fields: the declaration of their type covers those. An interface
/// lists many more values, which the optimiser made or which only inlined code can use.
fn exported_values<'t>(interface: &Interface<'t>) -> FxHashSet<&'t str> {
    let mut names: FxHashSet<&str> =
        interface.exports.iter().flat_map(|export| export.split(['{', ' ', '}'])).collect();
    for pair in interface.entries.windows(2) {
        // The selectors of a synonym that is left out stand as plain functions.
        let is_known_field = match pair[1].line.strip_prefix("RecSel ") {
            Some(owner) => !owner.starts_with("Right") || pair[1].members().next().is_some(),
            None => false,
        };
        if is_known_field {
            names.remove(unparenthesised(pair[0].line.split(' ').next().unwrap_or_default()));
        }
    }
    names
}

/// The names that some lines declare; `None` unless each line parses as a declaration.
pub fn declared_by(lines: &str) -> Option<Vec<(&'static str, Declared)>> {
    if lines.is_empty() {
        return Some(Vec::new());
    }
    let arenas = Herd::new();
    let parsed = syntax::parse(lines, text::extensions(), &arenas.get());
    let decls = parsed.module.decls;
    let is_sound = parsed.errors.is_empty()
        && !parsed.too_deep
        && decls.len() == lines.lines().count()
        && !decls.iter().any(|decl| matches!(decl.kind, DeclKind::Broken(_) | DeclKind::Other | DeclKind::Splice(_)));
    let entries = Definitions::collect(decls, &arenas.get()).entries.into_iter().map(|entry| {
        let kind = match entry.space {
            Namespace::Type => ExportKind::Type,
            Namespace::Field => ExportKind::Field,
            Namespace::Value | Namespace::Unresolved => ExportKind::Value,
        };
        (entry.name.as_str(), Declared { kind, parent: entry.parent.map(|(_, name)| name.as_str()) })
    });
    is_sound.then(|| entries.collect())
}
