//! Patterns for which GHC infers no type, so that their synonyms need a signature.

use super::{Inference, Wanted};
use crate::facts::TypeError;
use crate::resolve::DefId;
use crate::resolve::hir::{Pattern, PatternKind, Synonym};
use crate::types::engine::Engine;
use crate::types::givens::Givens;
use crate::types::print::Printer;
use crate::types::{PatternType, Ty, Type};

impl<'t> Inference<'_, 't> {
    /// # A type that is learnt only under an equality
    ///
    /// ```haskell
    /// data Tagged b a where Tagged :: b -> Tagged b Int
    /// pattern Yes <- Tagged True
    /// ```
    ///
    /// `True` is matched where `a ~ Int` holds, so `b` could be `Bool` or some `F a`. GHC does not choose.
    pub(super) fn refute_untouchable(&mut self, result: Ty<'t>) {
        let engine = self.engine;
        let is_equality = |constraint: &Ty<'t>| matches!(constraint, Type::Con(DefId::EQUAL, _));
        let is_clear = !self.lost_constraints
            && self.provided.1.iter().all(|&given| !engine.has_unknown(given) && !self.hides_equality(given))
            && self
                .wanted
                .iter()
                .all(|wanted| is_equality(&wanted.constraint) || !self.may_determine(wanted.constraint));
        let occurs_in = |variable: Ty<'t>, ty: Ty<'t>| match variable.solved() {
            Type::Meta(meta) => self.metas_in([ty]).iter().any(|other| other.number == meta.number),
            _ => false,
        };
        let variable_and_type = |equality: Ty<'t>| {
            let Type::Con(DefId::EQUAL, &[one, other]) = *equality else { return None };
            let is_data = |ty: Ty<'t>| engine.head(ty, &Givens::NONE).is_some() && !engine.has_unknown(ty);
            [(one, other), (other, one)].into_iter().find(|&(variable, ty)| occurs_in(variable, result) && is_data(ty))
        };
        let culprit = self.wanted.iter().filter(|_| is_clear).find_map(|&Wanted { constraint, env, site }| {
            let (variable, ty) = variable_and_type(constraint)?;
            let mut equalities = env.givens.assumed.iter().copied().filter(is_equality);
            let is_refined = equalities.clone().any(|given| variable_and_type(given).is_some());
            (is_refined && !equalities.any(|given| occurs_in(variable, given))).then_some((site, ty))
        });
        if let Some((site, ty)) = culprit {
            self.fail(site, &[ty], |printer| TypeError::OnlyUnderEquality(printer.ty(ty)));
        }
    }

    /// Whether a constraint that is not written as an equality may bring one.
    fn hides_equality(&self, given: Ty<'t>) -> bool {
        !matches!(given, Type::Con(DefId::EQUAL, _))
            && self
                .engine
                .assume(&Givens::NONE, &[given])
                .is_ok_and(|givens| givens.equalities > 0 || !givens.is_clear())
    }
}

/// Why the type inferred for a synonym cannot be quantified, if it cannot.
pub(super) fn ill_scoped<'t>(engine: &Engine<'t>, synonym: &Synonym<'t>, ty: &PatternType<'t>) -> Option<TypeError> {
    let argument = kind_is_existential(engine, ty).or_else(|| needs_kind_equality(engine, synonym, ty))?;
    Some(TypeError::IllScoped(Printer::new(engine, &[argument]).ty(argument)))
}

/// # A universal of an existential kind
///
/// ```haskell
/// data Some = forall k (f :: k -> Type). Some (forall a. Proxy a -> f a)
/// pattern Applied x <- Some (($ Proxy) -> x)
/// ```
///
/// `x` has type `f a` for any `a`. That `a` is chosen before the match, but its kind `k` is known only after it.
fn kind_is_existential<'t>(engine: &Engine<'t>, ty: &PatternType<'t>) -> Option<Ty<'t>> {
    let mut ill_scoped = ty.universal_binders().iter().filter(|binder| engine.is_existential(ty, binder.kind));
    let is_in = |argument: Ty<'t>, name| engine.mentions(argument, name) && !engine.has_unknown(argument);
    ill_scoped.find_map(|binder| ty.arguments.iter().copied().find(|&argument| is_in(argument, binder.name)))
}

/// # A type that is well-kinded only after the match
///
/// ```haskell
/// type family Sing :: k -> Type where Sing = (TypeRep :: Bool -> Type)
/// pattern Rep :: forall k (a :: k). () => k ~ Bool => Sing a -> TypeRep a
/// pattern Viewed x <- Rep (id -> x)
/// ```
///
/// To type the view, GHC reduces `Sing a` to `TypeRep @Bool a`, which makes no sense where `k ~ Bool` is not known.
fn needs_kind_equality<'t>(engine: &Engine<'t>, synonym: &Synonym<'t>, ty: &PatternType<'t>) -> Option<Ty<'t>> {
    let is_kind_indexed =
        |part: Ty<'t>| matches!(*part, Type::Con(def, _) if engine.is_family(def) && engine.kind_arity(def) > 0);
    let mut candidates = synonym.parameters.iter().zip(ty.arguments).filter(|&(local, &argument)| {
        engine.any_part(argument, &mut { is_kind_indexed })
            && is_behind_view(synonym.pattern, &|inner| inner.binder() == *local)
    });
    let (_, &argument) = candidates.next()?;
    let variables = engine.rigid_variables(ty.binders, &[]);
    let givens = engine.assume(&Givens::NONE, engine.substitute_all(ty.provided, &variables)).ok()?;
    let has_refined_kind = |part: Ty<'t>| {
        let kind = part.rigid_number().and_then(|number| engine.kind_of_variable(number).rigid_number());
        kind.is_some_and(|kind| givens.binding(kind).is_some())
    };
    let is_ill_kinded = &mut |part: Ty<'t>| {
        is_kind_indexed(part)
            && matches!(engine.normal(part, &Givens::NONE), Type::Stuck(..) | Type::App(Type::Stuck(..), _))
            && engine
                .head(part, &givens)
                .is_some_and(|(_, arguments)| arguments.iter().any(|&inner| has_refined_kind(inner)))
    };
    (givens.is_clear() && engine.any_part(engine.substitute(argument, &variables), is_ill_kinded)).then_some(argument)
}

fn is_behind_view<'t>(pattern: &'t Pattern<'t>, is_it: &dyn Fn(&Pattern<'t>) -> bool) -> bool {
    let mut found = false;
    pattern.walk(&mut |part| found |= matches!(part.kind, PatternKind::View(_, inner) if is_it(inner)));
    found
}
