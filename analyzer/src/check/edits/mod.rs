//! Facts for the edits that write cases into a match. `lints` turns them into text.

mod code;
mod imports;
mod site;
mod wildcards;

use rustc_hash::FxHashMap;

use self::code::Code;
use self::imports::Importer;
pub(super) use self::wildcards::closed_type_of;
use super::Checker;
use crate::coverage::witness::{Value, subsumes, write_row_with};
use crate::facts::{Completion, EditObstacle, MatchKind, NewImport};
use crate::resolve::hir::Match;
use crate::resolve::known::{self, Known};
use crate::resolve::names::chain_operators;
use crate::resolve::{DefId, Namespace};
use crate::span::Span;
use crate::syntax::extensions::Extension;
use crate::with_stack;

const PLACEHOLDER: &str = "undefined";

/// Rows of values as patterns that compile in this module.
struct Written {
    rows: Vec<Vec<String>>,
    /// The constructors for whose sake some rows were left out.
    hidden: Vec<String>,
    imports: Vec<NewImport>,
}

impl<'t> Checker<'_, 't> {
    /// `is_all` says that the rows leave no value out. If they do, the cases end with a catch-all.
    pub(super) fn completion(&self, body: &'t Match<'t>, rows: &[Vec<Value<'t>>], is_all: bool) -> Completion {
        let mut importer = Importer::new(self.engine);
        let as_arguments = matches!(body.kind, MatchKind::Function(_) | MatchKind::LambdaCases);
        let plain: Vec<Vec<Value<'t>>> = rows.iter().filter(|row| !self.needs_catch_all(row)).cloned().collect();
        let Written { rows: mut cases, hidden, mut imports } = self.write_rows(&mut importer, &plain, as_arguments);
        let catch_all = vec!["_".to_owned(); body.arity];
        if (!is_all || !hidden.is_empty() || plain.len() < rows.len()) && cases.last() != Some(&catch_all) {
            cases.push(catch_all);
        }

        let mut site = site::find(Code::of(self.module), body, self.sure_guard(body));
        let placeholder = importer.value(PLACEHOLDER).unwrap_or_else(|| {
            match importer.import_undefined() {
                Some(import) => imports.push(import),
                None => site = Err(EditObstacle::NoPlaceholder),
            }
            PLACEHOLDER.to_owned()
        });
        if site.is_ok() && self.has_linear_functions() {
            site = Err(EditObstacle::LinearTypes);
        }
        let new_text = || cases.iter().flatten().chain([&placeholder]).map(String::as_str);
        if site.is_ok() && Code::of(self.module).has_macro_in(new_text()) {
            site = Err(EditObstacle::Preprocessor);
        }
        Completion { cases, hidden, imports, placeholder, site }
    }

    /// Under `OverloadedLists`, `[]` may be a view through `toList`, and then completes nothing. And a chain of unseen
    /// operators has lost their qualifiers.
    fn needs_catch_all(&self, row: &[Value<'t>]) -> bool {
        let is_overloaded = self.engine.has(self.engine.here.id, Extension::OverloadedLists);
        constructors_in(row).into_iter().any(|def| is_overloaded && def == DefId::NIL || chain_operators(def).is_some())
    }

    pub(super) fn is_infix(&self, body: &Match<'_>) -> bool {
        site::is_infix(Code::of(self.module), body)
    }

    fn write_rows(&self, importer: &mut Importer<'_, 't>, rows: &[Vec<Value<'t>>], as_arguments: bool) -> Written {
        let mut names: FxHashMap<DefId, String> = FxHashMap::default();
        let (mut kept, mut hidden): (Vec<Vec<Value<'t>>>, Vec<String>) = (Vec::new(), Vec::new());
        for row in rows {
            let constructors = constructors_in(row);
            let row: Vec<Value<'t>> = row.iter().map(without_exclusions).collect();
            if let Some(&unnamed) = constructors.iter().find(|&&constructor| importer.name(constructor).is_none()) {
                let name = unnamed.name.to_string();
                hidden.extend((!hidden.contains(&name)).then_some(name));
            } else if !kept.iter().any(|earlier| subsumes(earlier, &row)) {
                names.extend(constructors.iter().filter_map(|&def| Some((def, importer.name(def)?))));
                kept.push(row);
            }
        }
        let write = |row: &Vec<Value<'t>>| write_row_with(self.engine, row, as_arguments, &|def| names[&def].clone());
        Written {
            rows: kept.iter().map(|row| write(row).patterns).collect(),
            hidden,
            imports: importer.finish(|def| names.contains_key(&def)),
        }
    }

    /// `otherwise` or `True`, whichever the match's last clause can write with the Prelude's meaning.
    fn sure_guard(&self, body: &Match<'_>) -> Option<String> {
        let (code, here, last) = (Code::of(self.module), self.engine.here, body.clauses.last()?);
        // If a guard that can fail has the name, it is a local variable.
        let guards = last.branches.last()?.guards.iter().map(|guard| guard.span);
        let places: Vec<Span> = guards.chain(last.patterns.iter().map(|pattern| pattern.span)).collect();
        let written = |known: &Known| {
            let name = known.def().name;
            let is_unseen = || {
                here.candidates(None, Namespace::Value, name).is_empty()
                    && !here.lacks_in_sight(None, Namespace::Value, name)
            };
            let written = self.engine.spell(known.def()).or_else(|| is_unseen().then(|| name.to_string()))?;
            (written == "True" || !places.iter().any(|&place| code.has_word(place, &written))).then_some(written)
        };
        written(&known::OTHERWISE).or_else(|| written(&known::TRUE))
    }

    fn has_linear_functions(&self) -> bool {
        self.engine.has(self.engine.here.id, Extension::LinearTypes) && {
            let code = self.module.text.code();
            code.contains("%1") || code.contains('⊸')
        }
    }
}

/// "Any number but 0" is written `_`, which is right after the clause that names the 0.
fn without_exclusions<'t>(value: &Value<'t>) -> Value<'t> {
    match value {
        Value::Except(_) => Value::Any,
        Value::Built(def, fields) => Value::Built(*def, with_stack(|| fields.iter().map(without_exclusions).collect())),
        other => other.clone(),
    }
}

fn constructors_in(row: &[Value<'_>]) -> Vec<DefId> {
    let mut constructors = Vec::new();
    row.iter().for_each(|value| collect_constructors(value, &mut constructors));
    constructors
}

fn collect_constructors(value: &Value<'_>, constructors: &mut Vec<DefId>) {
    if let Value::Built(def, fields) = value {
        constructors.push(*def);
        with_stack(|| fields.iter().for_each(|field| collect_constructors(field, constructors)));
    }
}
