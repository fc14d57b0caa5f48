//! Synonyms bundled with types in the export list.

use super::Checker;
use crate::coverage::catalogue::Set;
use crate::facts::{BundleError, PartialBundle, Reason, SuspiciousBundle, Whole};
use crate::resolve::definitions::Definition;
use crate::resolve::export_table::{Export, Exports};
use crate::resolve::{DefId, Namespace, prefix_form};
use crate::symbol::Symbol;
use crate::syntax::ast::{Data, Item};
use crate::types::givens::Givens;
use crate::types::normal::Fit;
use crate::types::print::Printer;
use crate::types::{PatternType, Substitution, Ty, Type};

impl<'t> Checker<'_, 't> {
    pub(super) fn check_bundles(&mut self) {
        let engine = self.engine;
        let has_pragmas = !self.module.interface.definitions.pragmas.is_empty();
        for item in self.module.parsed.module.exports.unwrap_or_default() {
            let children = item.children.unwrap_or_default();
            if children.is_empty() && !(item.wildcard && has_pragmas) {
                continue;
            }
            let parent = engine.resolve_name(engine.here.id, Namespace::Type, &item.name);
            let named: Vec<(&Item<'t>, DefId)> =
                children.iter().filter_map(|child| Some((child, self.synonym_behind(child, parent)?))).collect();
            let mut is_valid = parent.is_resolved();
            for &(child, synonym) in named.iter().filter(|_| parent.is_resolved()) {
                engine.reset_budget();
                if let Some(error) = self.bundle_error(parent, synonym) {
                    self.reject(child.span, child.name.symbol, Reason::Bundle(error));
                    is_valid = false;
                } else if child.name.symbol == synonym.name {
                    self.found.suspicious_bundles.extend(self.suspicion(child, parent, synonym));
                }
            }
            let exports = engine.program.exports(engine.here.id);
            if is_valid && (has_pragmas || !named.is_empty()) && !self.module.may_hide_constructors() {
                self.found.partial_bundles.extend(self.partial_set(item, parent, exports));
                self.found
                    .partial_bundles
                    .extend(named.iter().find_map(|&(_, synonym)| self.partial_record(item, parent, synonym, exports)));
            }
        }
    }

    /// The synonym that `child` stands for in the export `T (child)`: the child itself, or the owner of that field.
    fn synonym_behind(&self, child: &Item<'t>, parent: DefId) -> Option<DefId> {
        let engine = self.engine;
        let exports = engine.program.exports(engine.here.id);
        let mut bundled =
            [Namespace::Value, Namespace::Field].into_iter().flat_map(|space| exports.named(space, child.name.symbol));
        let def = bundled.find(|export| export.parent == Some(parent))?.def;
        let owner = match engine.owners(def)[..] {
            [owner] => owner,
            _ => def,
        };
        engine.synonym(owner).map(|_| owner)
    }

    fn bundle_error(&self, parent: DefId, synonym: DefId) -> Option<BundleError> {
        let engine = self.engine;
        let name = parent.name.to_string();
        match engine.definition(parent)? {
            Definition::Class(_) => return Some(BundleError::Class(name)),
            Definition::Alias(..) => return Some(BundleError::Alias(name)),
            Definition::Family(family) if !family.is_data => return Some(BundleError::TypeFamily(name)),
            _ => {}
        }
        // GHC compares the heads without reducing families.
        let result = engine.pattern_type(synonym)?.result;
        let Type::Con(head, _) = *engine.without_aliases(result) else { return None };
        let is_apart = head.is_resolved()
            && engine.decompose(engine.con(head, &[]), engine.con(parent, &[])).is_err_and(|fit| fit == Fit::No);
        is_apart.then(|| BundleError::WrongType { parent: name, actual: Printer::new(engine, &[result]).ty(result) })
    }

    fn suspicion(&self, child: &Item<'t>, parent: DefId, synonym: DefId) -> Option<SuspiciousBundle> {
        let engine = self.engine;
        let (ty, Definition::Synonym(_, written)): (&PatternType<'t>, _) =
            (engine.pattern_type(synonym)?, engine.definition(synonym)?)
        else {
            return None;
        };
        let variables: Substitution<'t> = ty.universals.iter().map(|&name| (name, engine.rigid(name))).collect();
        let result = engine.substitute(ty.result, &variables);
        let arguments =
            engine.list((0..engine.data_arity(parent)?).map(|number| engine.rigid(engine.hidden_name(number))));
        let mut printer = Printer::new(engine, &[result]);
        let equality =
            match engine.assume(&Givens::NONE, &[engine.con(DefId::EQUAL, &[result, engine.con(parent, arguments)])]) {
                Ok(at_parent) => {
                    let required = engine.substitute_all(ty.required, &variables);
                    let is_impossible = |count: &usize| engine.assume(&at_parent, &required[..*count]).is_err();
                    let culprit = required[(1..=required.len()).find(is_impossible)? - 1];
                    Some(printer.ty(self.equality_behind(culprit)))
                }
                Err(_) => None,
            };
        Some(SuspiciousBundle {
            item: engine.span(child.span),
            synonym: prefix_form(synonym.name.as_str()),
            parent: parent.name.to_string(),
            definition: engine.place(synonym.module, written.name.span),
            result_type: printer.ty(result),
            equality,
        })
    }

    /// The equality among a constraint's superclasses. If there is none, the constraint itself.
    fn equality_behind(&self, constraint: Ty<'t>) -> Ty<'t> {
        let engine = self.engine;
        let classes = engine.assume(&Givens::NONE, &[constraint]).map_or(&[][..], |givens| givens.classes);
        let mut superclasses = classes.iter().flat_map(|class| match **class {
            Type::Con(def, arguments) => engine.superclasses(def, arguments),
            _ => &[],
        });
        superclasses.find(|superclass| matches!(superclass, Type::Con(DefId::EQUAL, _))).unwrap_or(&constraint)
    }

    fn partial_set(&self, item: &Item<'t>, parent: DefId, exports: &Exports) -> Option<PartialBundle> {
        let engine = self.engine;
        let is_child = |export: &&Export| export.parent == Some(parent) && export.def.space == Namespace::Value;
        let mut sets: Vec<&'t Set<'t>> = Vec::new();
        for export in exports.all().iter().filter(is_child) {
            for &set in self.catalogue.alternative(export.def).sets {
                sets.extend(sets.iter().all(|other| other.number != set.number).then_some(set));
            }
        }
        if let Some(Definition::Data(data @ Data { constructors: [_, ..], .. })) = engine.definition(parent) {
            sets.push(self.catalogue.data_set(parent.module, data));
        }
        // Clients get another package's synonyms, and those of other types, from where they are defined.
        let is_at_hand = |member: DefId| {
            exports.contains(member)
                || !member.is_resolved()
                || !self.is_in_this_package(member)
                || member.module != engine.here.id && !self.is_child_of(member, parent)
        };
        let left_out =
            |set: &Set<'t>| set.members.iter().copied().filter(|&member| !is_at_hand(member)).collect::<Vec<DefId>>();
        if sets.iter().any(|set| left_out(set).is_empty()) || self.exports_whole_set(parent, exports) {
            return None;
        }
        let closest = sets.into_iter().filter(|set| !set.is_data()).min_by_key(|set| left_out(set).len())?;
        let (left_out, whole) = (self.written(&left_out(closest)), Whole::CompleteSet(self.place_of(closest)));
        Some(PartialBundle { item: engine.span(item.span), parent: parent.name.to_string(), left_out, whole })
    }

    fn is_in_this_package(&self, def: DefId) -> bool {
        self.engine.program.source(def.module).is_some_and(|home| home.unit.shares_package(&self.module.unit))
    }

    fn is_child_of(&self, member: DefId, parent: DefId) -> bool {
        let head = self.engine.pattern_type(member).and_then(|ty| self.engine.head(ty.result, &Givens::NONE));
        head.is_some_and(|(head, _)| head == parent)
    }

    /// Whether some set for the type is exported whole, although none of it is bundled.
    fn exports_whole_set(&self, parent: DefId, exports: &Exports) -> bool {
        let pragmas = self.module.interface.definitions.pragmas.iter();
        pragmas.map(|pragma| self.catalogue.pragma_set(self.engine.here.id, pragma)).any(|set| {
            set.members.iter().all(|&member| exports.contains(member))
                && set.members.iter().any(|&member| self.is_child_of(member, parent))
        })
    }

    fn partial_record(
        &self,
        item: &Item<'t>,
        parent: DefId,
        synonym: DefId,
        exports: &Exports,
    ) -> Option<PartialBundle> {
        let labels = self.engine.labels(synonym);
        let (shown, hidden): (Vec<Symbol>, Vec<Symbol>) =
            labels.iter().partition(|&&label| exports.contains(synonym.sibling(Namespace::Field, label)));
        let left_out: Vec<String> =
            hidden.iter().map(|label| prefix_form(label.as_str())).filter(|label| !label.starts_with('_')).collect();
        (exports.contains(synonym) && self.is_in_this_package(synonym) && !shown.is_empty() && !left_out.is_empty())
            .then(|| PartialBundle {
                item: self.engine.span(item.span),
                parent: parent.name.to_string(),
                left_out,
                whole: Whole::Fields(prefix_form(synonym.name.as_str())),
            })
    }
}
