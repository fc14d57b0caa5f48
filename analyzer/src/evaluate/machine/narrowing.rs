//! Tests of constructors, and what they make of an unknown value.

use smallvec::{SmallVec, smallvec};

use super::definitions::Meaning;
use super::heap::{Excluded, NodeId, Nodes, OpaqueTest, Origin, Term};
use super::unify::Solving;
use super::{Eval, Evaluator, Stop};
use crate::evaluate::shape::Constant;
use crate::resolve::split_qualified;
use crate::resolve::{DefId, known};
use crate::symbol::Symbol;
use crate::types::Fit;
use crate::types::{PatternType, Substitution, Ty, Type, paired};

/// How deeply the fields of a type are searched for a reason why it has no values.
const MAX_EMPTINESS_DEPTH: u32 = 3;
/// While more constructors than this are left, one of them is taken to fit the type. That only adds paths.
const MAX_CONSTRUCTORS_TYPED: usize = 3;

/// Which fields must have a value for their constructor to have one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fields {
    /// The others may be bottom.
    Strict,
    All,
}

impl<'t> Evaluator<'_, 't> {
    /// A constructor's or synonym's type where it matches values of `ty`.
    pub(super) fn signature_at(&mut self, def: DefId, ty: Ty<'t>) -> Eval<PatternType<'t>> {
        if def == self.elements() {
            let arguments = self.engine.list([self.container(ty).map_or(self.placeholder(), |it| it.list)]);
            return Ok(PatternType::plain(arguments, ty));
        }
        let declared = self.engine.pattern_type(def).ok_or(Stop::Unknown)?;
        self.instantiate_at(declared, ty)
    }

    /// The same without the types of the fields, which are most of the cost.
    fn result_at(&mut self, def: DefId, ty: Ty<'t>) -> Eval<PatternType<'t>> {
        match self.engine.pattern_type(def) {
            Some(declared) => self.instantiate_at(&PatternType { required: &[], arguments: &[], ..*declared }, ty),
            None => self.signature_at(def, ty),
        }
    }

    fn instantiate_at(&mut self, declared: &PatternType<'t>, ty: Ty<'t>) -> Eval<PatternType<'t>> {
        if let Some(mut variables) = self.universals_in(declared, ty) {
            variables.extend(self.engine.rigid_variables(declared.existential_binders(), &variables));
            return Ok(PatternType { result: ty, ..self.substitute_in_fields(declared, &variables) });
        }
        let (signature, _) = self.instantiate_pattern(declared, |_| self.placeholder(), |name| self.engine.rigid(name));
        self.constrain(signature.result, ty)?;
        Ok(signature)
    }

    /// What the universals stand for, in the usual case that they can be read off the type without unifying.
    fn universals_in(&self, declared: &PatternType<'t>, ty: Ty<'t>) -> Option<Substitution<'t>> {
        let (&Type::Con(def, parameters), (head, arguments)) = (declared.result, self.head(ty)?) else { return None };
        let is_own = |(parameter, &name): (&Ty<'t>, &Symbol)| matches!(**parameter, Type::Bound(it) if it == name);
        let is_known = |&ty: &Ty<'t>| !matches!(self.resolve(ty), Type::Unknown | Type::Meta(_) | Type::Bound(_));
        let fits = def == head
            && [parameters.len(), arguments.len()] == [declared.universals.len(); 2]
            && parameters.iter().zip(declared.universals).all(is_own)
            && self.engine.kind_arity(def) == 0
            && arguments.iter().all(is_known);
        fits.then(|| paired(declared.universals, arguments))
    }

    pub(super) fn assume_provided(&mut self, provided: &[Ty<'t>]) -> Eval<()> {
        if self.options.ignores_indices { Ok(()) } else { self.assume(provided) }
    }

    /// The fields of a value, if it is of this constructor.
    pub(in crate::evaluate) fn test(&mut self, node: NodeId, def: DefId) -> Eval<Option<Nodes>> {
        self.step()?;
        let (ty, latest) = (self.heap.ty(node), self.heap.latest(node));
        if !matches!(self.heap.term(latest), Term::Constructed(..) | Term::Unknown(_)) {
            // The constructor tells the type, and the type may choose the instance that computes the value.
            self.result_at(def, ty)?;
        }
        let value = self.force(node)?;
        match self.heap.term(value).clone() {
            Term::Constructed(built, fields) if built == def => Ok(Some(fields)),
            Term::Constructed(built, _) => match (self.meaning(built), self.meaning(def)) {
                (Meaning::Constructor(this), Meaning::Constructor(that)) if this.members[0] == that.members[0] => {
                    Ok(None)
                }
                _ => Err(Stop::Unknown),
            },
            Term::Constant(Constant::String(text)) if matches!(def, DefId::NIL | DefId::CONS) => {
                let cell = self.first_cell(text, self.heap.ty(value));
                self.test(cell, def)
            }
            Term::Unknown(origin) => self.narrow(value, origin, def),
            _ => Err(Stop::Unknown),
        }
    }

    pub(super) fn first_cell(&mut self, text: &'t str, ty: Ty<'t>) -> NodeId {
        let mut rest = text.chars();
        let Some(first) = rest.next() else { return self.heap.add(Term::Constructed(DefId::NIL, Nodes::new()), ty) };
        let head = self.heap.add(Term::Constant(Constant::Char(first.into())), self.engine.con(known::CHAR.def(), &[]));
        let tail = self.heap.add(Term::Constant(Constant::String(rest.as_str())), ty);
        self.heap.add(Term::Constructed(DefId::CONS, smallvec![head, tail]), ty)
    }

    /// The path on which the value is another constructor usually comes first, so a search runs down a whole match at once.
    fn narrow(&mut self, unknown: NodeId, origin: Origin, def: DefId) -> Eval<Option<Nodes>> {
        if self.heap.is_excluded(unknown, Excluded::Constructor(def)) {
            return Ok(None);
        }
        if self.may_be_other(unknown, def) {
            // Which strings a list is not is forgotten here.
            let limits = self.heap.limits(unknown);
            self.heap.counts.guesses += u32::from(origin == Origin::Opaque || limits.has_excluded_constant);
            if self.choose(2) == usize::from(self.options.seeks_match) {
                if limits.sibling.is_none() {
                    self.result_at(def, self.heap.ty(unknown))?;
                }
                self.heap.exclude(unknown, Excluded::Constructor(def));
                return Ok(None);
            }
        }
        if self.options.proves_totality && !self.is_possible(unknown, def) {
            return Err(Stop::Impossible);
        }
        self.become_constructor(unknown, origin, def).map(Some)
    }

    fn may_be_other(&mut self, unknown: NodeId, def: DefId) -> bool {
        // Another version of a library may have more constructors.
        if !self.engine.trust(def).has_all_constructors() {
            return true;
        }
        let others = self.constructors_beside(def).iter().rev().copied();
        let is_left = |&other: &DefId| other != def && !self.heap.is_excluded(unknown, Excluded::Constructor(other));
        let limit = if self.options.proves_totality { usize::MAX } else { MAX_CONSTRUCTORS_TYPED };
        let mut left = others.filter(is_left);
        let few: SmallVec<[DefId; 4]> = left.by_ref().take(limit).collect();
        left.next().is_some() || few.into_iter().any(|other| self.is_possible(unknown, other))
    }

    pub(in crate::evaluate) fn become_constructor(
        &mut self,
        unknown: NodeId,
        origin: Origin,
        def: DefId,
    ) -> Eval<Nodes> {
        let ty = self.heap.ty(unknown);
        let signature = self.signature_at(def, ty)?;
        self.assume_provided(signature.provided)?;
        let fields: Nodes = signature.arguments.iter().map(|ty| self.heap.add(Term::Unknown(origin), ty)).collect();
        let value = self.heap.add(Term::Constructed(def, fields.clone()), ty);
        self.heap.set_value(unknown, value);
        Ok(fields)
    }

    /// Whether neither an earlier test nor types rule a constructor out.
    pub(in crate::evaluate) fn is_possible(&mut self, unknown: NodeId, def: DefId) -> bool {
        if self.heap.is_excluded(unknown, Excluded::Constructor(def)) {
            return false;
        }
        let refines = self.engine.pattern_type(def).is_some_and(|signature| !signature.provided.is_empty());
        let depth = if self.options.proves_totality { MAX_EMPTINESS_DEPTH } else { 0 };
        !refines && depth == 0 || self.can_construct(def, self.heap.ty(unknown), Fields::Strict, depth) != Fit::No
    }

    /// Evaluates a value until its constructor is known.
    pub(super) fn constructor_of(&mut self, node: NodeId, members: &[DefId]) -> Eval<(usize, Nodes)> {
        for (at, &member) in members.iter().enumerate() {
            if let Some(fields) = self.test(node, member)? {
                return Ok((at, fields));
            }
        }
        Err(Stop::Impossible)
    }

    fn can_construct(&mut self, def: DefId, ty: Ty<'t>, fields: Fields, depth: u32) -> Fit {
        self.trial(|this| {
            let doubts = this.heap.counts.doubts;
            let signature = if depth == 0 { this.result_at(def, ty) } else { this.signature_at(def, ty) };
            let Ok(signature) = signature else { return Fit::Unknown };
            if this.assume_provided(signature.provided) == Err(Stop::Impossible) {
                return Fit::No;
            }
            let mut worst =
                if this.heap.counts.doubts > doubts && depth == MAX_EMPTINESS_DEPTH { Fit::Open } else { Fit::Yes };
            for (at, field) in signature.arguments.iter().enumerate().filter(|_| depth > 0) {
                if fields == Fields::All || this.is_strict_field(def, at) {
                    worst = worst.max(this.has_values_within(field, fields, depth - 1));
                }
            }
            worst
        })
    }

    /// Whether a type has a value with no bottom in it, as far as can be seen.
    pub(in crate::evaluate) fn has_values(&mut self, ty: Ty<'t>) -> bool {
        self.has_values_within(ty, Fields::All, MAX_EMPTINESS_DEPTH) == Fit::Yes
    }

    fn has_values_within(&mut self, ty: Ty<'t>, fields: Fields, depth: u32) -> Fit {
        if self.step().is_err() {
            return Fit::Unknown;
        }
        match *self.resolve(ty) {
            // The extension field of a syntax tree is empty at some passes.
            Type::Stuck(..) => return Fit::Open,
            Type::Con(def, _) if !def.is_resolved() && split_qualified(def.name).1.as_str().contains("Void") => {
                return Fit::Unknown;
            }
            _ => {}
        }
        let Some(family) = self.family_of_type(ty) else { return Fit::Yes };
        let mut best = Fit::No;
        for &member in family.members {
            best = best.min(self.can_construct(member, ty, fields, depth));
            if best == Fit::Yes {
                break;
            }
        }
        best
    }

    /// Tests a constructor or synonym that cannot be unfolded. `types` are those that the pattern gives its fields.
    pub(super) fn opaque_test(&mut self, node: NodeId, def: DefId, types: &'t [Ty<'t>]) -> Eval<Option<Nodes>> {
        let value = self.force(node)?;
        for at in 0..self.heap.opaque_tests.len() {
            let earlier = self.heap.opaque_tests[at].clone();
            if earlier.def == def && earlier.types.len() == types.len() && self.are_same(earlier.value, value) {
                // A synonym may be overloaded in its fields, and is then another test at another type.
                let pairs = earlier.types.iter().copied().zip(types.iter().copied());
                if self.trial(|this| this.unify_all(pairs, Solving::Placeholders)) == Fit::Yes {
                    return Ok(earlier.fields);
                }
            }
        }
        self.heap.counts.partial_calls += 1;
        let fields: Option<Nodes> = self.guess().then(|| types.iter().map(|ty| self.opaque(ty, true)).collect());
        let is_input = matches!(self.heap.term(value), Term::Unknown(Origin::Input));
        self.heap.counts.shown_guesses += u32::from(is_input && fields.is_some());
        self.heap.opaque_tests.push(OpaqueTest { value, def, types, fields: fields.clone() });
        Ok(fields)
    }
}
