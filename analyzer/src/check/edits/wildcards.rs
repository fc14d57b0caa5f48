//! What wildcards stand for, and how to spell out those that hide constructors of a closed type.

use rustc_hash::FxHashMap;

use super::code::Code;
use super::imports::Importer;
use super::{Written, collect_constructors, site};
use crate::check::Checker;
use crate::coverage::walk::Wildcard;
use crate::coverage::witness::{Value, write_row};
use crate::facts::{self, ClosedType, EditObstacle, Expansion, MatchKind};
use crate::resolve::hir::PatternKind;
use crate::resolve::scope::Scope;
use crate::resolve::{DefId, prefix_form, split_qualified};
use crate::symbol::Symbol;
use crate::syntax::extensions::Extension;
use crate::types::engine::Engine;
use crate::types::givens::Givens;
use crate::with_stack;

/// The type of a constructor or synonym, if `closed-types` lists it.
///
/// An entry is `Type`, or `Module.Type` with the module that defines the type or an imported one that exports it.
pub fn closed_type_of(engine: &Engine<'_>, constructor: DefId) -> Option<DefId> {
    let listed = &engine.here.module.unit.closed_types;
    if listed.is_empty() {
        return None;
    }
    let (ty, _) = engine.head(engine.pattern_type(constructor)?.result, &Givens::NONE)?;
    let names_it = |entry: &String| {
        let (module, name) = split_qualified(Symbol::new(entry));
        name == ty.name && module.is_none_or(|module| is_exported_by(engine.here, module, ty))
    };
    listed.iter().any(names_it).then_some(ty)
}

fn is_exported_by(here: Scope<'_>, module: Symbol, ty: DefId) -> bool {
    let mut imports = here.module.imports.iter().filter(|edge| edge.import.module.symbol == module);
    let is_own = here.module.interface.name == module && here.program.exports(here.id).contains(ty);
    is_own
        || here.program.interface(ty.module).name == module
        || imports.any(|edge| here.exports_of(edge).is_some_and(|exports| exports.contains(ty)))
}

impl<'t> Checker<'_, 't> {
    pub(in crate::check) fn record_wildcard(&mut self, wildcard: Wildcard<'t>) {
        let write = |case: &Value<'t>| write_row(self.engine, std::slice::from_ref(case), false);
        self.found.wildcards.push(facts::Wildcard {
            span: self.engine.span(wildcard.pattern.span),
            cases: wildcard.cases.iter().map(write).collect(),
            more_cases: !wildcard.is_all,
            closed: self.closed_type_under(&wildcard),
        });
    }

    fn closed_type_under(&self, wildcard: &Wildcard<'t>) -> Option<ClosedType> {
        let mut constructors = Vec::new();
        wildcard.cases.iter().for_each(|case| collect_constructors(case, &mut constructors));
        let ty = constructors.iter().find_map(|&constructor| closed_type_of(self.engine, constructor))?;
        // After a clause that can fall through, a new constructor still makes the match incomplete.
        (!wildcard.can_fall_through)
            .then(|| ClosedType { name: prefix_form(ty.name.as_str()), expansion: self.expansion(wildcard) })
    }

    fn expansion(&self, wildcard: &Wildcard<'t>) -> Result<Expansion, EditObstacle> {
        let (code, span) = (Code::of(self.module), wildcard.pattern.span);
        let clause = &wildcard.body.clauses[wildcard.clause];
        if !wildcard.is_all {
            return Err(EditObstacle::UnlistedCases);
        }
        if !are_examined_in_order(&wildcard.cases.iter().collect::<Vec<_>>()) {
            return Err(EditObstacle::Strictness);
        }
        let is_as_written = code.prepared.is_verbatim(clause.left) && !code.prepared.crosses_conditional(clause.span);
        if !is_as_written || site::depends_on_preprocessor(code, wildcard.body, clause) {
            return Err(EditObstacle::Preprocessor);
        }
        let neighbours =
            (code.previous(span.start).map(|(before, _)| before), code.next(span.end).map(|(after, _)| after));
        let variable = match wildcard.pattern.kind {
            PatternKind::Variable(local) => {
                let is_field =
                    wildcard.parent.is_some_and(|parent| parent != DefId::CONS && parent.bracket().is_none());
                if code.slice(span) != local.name.as_str() || is_field && matches!(neighbours.0, Some('{' | ',')) {
                    return Err(EditObstacle::Pun);
                }
                Some(local.name.to_string())
            }
            _ => None,
        };

        let is_alternative =
            span == clause.left && matches!(wildcard.body.kind, MatchKind::Case | MatchKind::LambdaCase);
        let is_enclosed = matches!(neighbours, (Some('(' | '[' | ','), Some(')' | ']' | ',')));
        let joins = self.engine.has(self.engine.here.id, Extension::OrPatterns) && wildcard.cases.len() > 1;
        let as_arguments = !joins && (variable.is_some() || !(is_alternative || is_enclosed));
        let rows: Vec<Vec<Value<'t>>> = wildcard.cases.iter().map(|case| vec![case.clone()]).collect();
        let Written { rows, hidden, imports } = self.write_rows(&mut Importer::new(self.engine), &rows, as_arguments);
        if !hidden.is_empty() {
            return Err(EditObstacle::HiddenConstructor);
        }
        let mut patterns: Vec<String> = rows.into_iter().flatten().collect();
        if joins {
            patterns = vec![format!("({})", patterns.join("; "))];
        }
        if let Some(variable) = variable {
            patterns.iter_mut().for_each(|pattern| pattern.insert_str(0, &format!("{variable}@")));
        }
        if code.has_macro_in(patterns.iter().map(String::as_str)) {
            return Err(EditObstacle::Preprocessor);
        }
        let layout = site::clauses(code, &wildcard.body.clauses[..=wildcard.clause], clause)?;
        Ok(Expansion { patterns, layout, imports })
    }
}

/// # Spelling out keeps laziness
///
/// A pattern examines its fields from left to right. If a case skips a field and examines a later one, then a case
/// beside it may force the skipped field, where the match left it alone:
///
/// ```haskell
/// f Pair {second = Red, first = Red} = 1
/// f _ = 0  -- takes `Pair undefined Green`, on which a clause for `Pair Green Red` would crash
/// ```
fn are_examined_in_order(cases: &[&Value<'_>]) -> bool {
    let mut by_constructor: FxHashMap<DefId, Vec<&[Value<'_>]>> = FxHashMap::default();
    for case in cases {
        if let Value::Built(constructor, fields) = case {
            by_constructor.entry(*constructor).or_default().push(fields);
        }
    }
    by_constructor.values().all(|rows| {
        let column = |field: usize| rows.iter().filter_map(|row| row.get(field)).collect::<Vec<&Value<'_>>>();
        let mut examined: Vec<usize> = (0..rows[0].len()).collect();
        examined.retain(|&field| column(field).iter().any(|value| **value != Value::Any));
        rows.iter().all(|row| examined.is_sorted_by_key(|&field| row.get(field) == Some(&Value::Any)))
            && examined.iter().all(|&field| with_stack(|| are_examined_in_order(&column(field))))
    })
}
