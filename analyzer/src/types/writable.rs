//! Whether an inferred type of a synonym can be written as a signature that means the same.

use super::engine::Engine;
use super::{Forall, PatternType, Ty, Type};
use crate::facts::Obstacle;
use crate::resolve::DefId;
use crate::symbol::Symbol;
use crate::with_stack;

impl<'t> Engine<'t> {
    /// The type to write, without any `forall` or kind, such that GHC accepts the signature and all uses.
    pub fn as_signature(&self, inferred: &PatternType<'t>) -> Result<PatternType<'t>, Obstacle> {
        let ty = self.without_useless_provisions(inferred)?;
        let whole = self.builder_type(&ty);
        if self.has_unknown(whole) {
            return Err(Obstacle::UnknownType);
        }
        if !self.keeps_its_kinds(&ty) {
            return Err(Obstacle::Kinds);
        }
        // A variable that the result and the required context do not show would be read as existential.
        let written = |types: &[Ty<'t>]| -> Vec<Symbol> {
            types.iter().flat_map(|&part| self.free_names(self.without_kinds(part, true))).collect()
        };
        let (shown, all) = (written(&[ty.required, &[ty.result]].concat()), written(ty.arguments));
        match ty.universals.iter().any(|name| all.contains(name) && !shown.contains(name)) {
            true => Err(Obstacle::Quantifier),
            false => Ok(ty),
        }
    }

    /// # An existential that no argument shows
    ///
    /// ```haskell
    /// pattern Message s <- SomeException (show -> s)  -- provides `Exception e`
    /// ```
    ///
    /// GHC rejects a signature with that constraint as ambiguous. No use of the synonym can name `e`, so the
    /// constraint is left out. One that also mentions other variables may be of use, and then there is no signature.
    fn without_useless_provisions(&self, ty: &PatternType<'t>) -> Result<PatternType<'t>, Obstacle> {
        let mut determined = Vec::new();
        ty.arguments.iter().chain([&ty.result]).for_each(|&part| self.add_determined(part, &mut determined));
        for _ in ty.provided {
            for &constraint in ty.provided {
                let Type::Con(DefId::EQUAL, &[one, other]) = *constraint else { continue };
                for (known, side) in [(one, other), (other, one)] {
                    if self.free_names(known).iter().all(|name| determined.contains(name)) {
                        self.add_determined(side, &mut determined);
                    }
                }
            }
        }
        let variables = |part: Ty<'t>| self.free_names(self.without_kinds(part, true));
        let is_ambiguous = |name: &Symbol| !determined.contains(name);
        let is_useless =
            |constraint: Ty<'t>| !variables(constraint).is_empty() && variables(constraint).iter().all(is_ambiguous);
        let provided = self.list(ty.provided.iter().copied().filter(|&constraint| !is_useless(constraint)));
        let is_existential = |name: &Symbol| ty.existentials.contains(name);
        let parts = provided.iter().chain(ty.arguments).flat_map(|&part| variables(part));
        match parts.filter(is_existential).any(|name| is_ambiguous(&name)) {
            true => Err(Obstacle::Ambiguous),
            false => Ok(PatternType { provided, ..*ty }),
        }
    }

    /// Adds the variables that knowing a type reveals: all but those under a family.
    fn add_determined(&self, ty: Ty<'t>, determined: &mut Vec<Symbol>) {
        let visible = self.rewrite(ty, &mut |part| self.family_at_head(part).map(|_| self.unknown));
        determined.extend(self.free_names(visible));
    }

    /// # A signature that would change kinds
    ///
    /// ```haskell
    /// pattern IsInt <- (eqTypeRep (typeRep @Int) -> Just HRefl)  -- matches `TypeRep (a :: k)`, provides `a ~~ Int`
    /// ```
    ///
    /// Written with `a ~ Int`, the signature would make `k` be `Type`. So the type is stripped of its kinds, as the
    /// printer does, and elaborated again, as GHC will, and the result must be the same.
    fn keeps_its_kinds(&self, ty: &PatternType<'t>) -> bool {
        let context = [ty.required, ty.provided].concat();
        let original = self.forall(&[], &context, self.function(ty.arguments, ty.result));
        let body = self.without_kinds(original, true);
        let binders = self.list(self.free_names(body).into_iter().map(|name| self.binder(name)));
        let read = self.with_all_kinds(self.here.id, &Forall { binders, context: &[], body, explicit: false });
        let mut names: Vec<(Symbol, Symbol)> = Vec::new();
        self.is_renaming(original, read.body, &mut names)
            && ty.binders.iter().all(|binder| match read.binders.iter().find(|other| other.name == binder.name) {
                // An unknown kind is taken for the one that the signature settles, unless that is left open.
                Some(other) if matches!(binder.kind, Type::Unknown) => self.free_names(other.kind).is_empty(),
                Some(other) => self.is_renaming(binder.kind, other.kind, &mut names),
                None => true,
            })
    }

    /// Whether two types differ only in the names of their variables, which are paired up in `names`.
    fn is_renaming(&self, one: Ty<'t>, other: Ty<'t>, names: &mut Vec<(Symbol, Symbol)>) -> bool {
        let mut all = |these: &[Ty<'t>], those: &[Ty<'t>]| {
            these.len() == those.len()
                && these.iter().zip(those).all(|(a, b)| with_stack(|| self.is_renaming(a, b, names)))
        };
        match (*self.without_aliases(one), *self.without_aliases(other)) {
            _ if !self.spend() => false,
            (Type::Bound(this), Type::Bound(that)) => {
                names.push((this, that));
                names.iter().all(|&(a, b)| (a == this) == (b == that))
            }
            (Type::Con(this, these), Type::Con(that, those)) => this == that && all(these, those),
            (Type::App(f, x), Type::App(g, y)) => all(&[f, x], &[g, y]),
            (Type::Forall(this), Type::Forall(that)) => {
                all(this.context, that.context) && all(&[this.body], &[that.body])
            }
            (Type::Literal(this), Type::Literal(that)) => this == that,
            _ => false,
        }
    }
}
