//! Reduction of type families, those built into GHC included.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::Fit;
use super::declared::Equation;
use super::declared::TypeConstructor;
use super::engine::Engine;
use super::givens::Givens;
use super::{Substitution, Ty, Type, TypeLiteral};
use crate::resolve::DefId;
use crate::resolve::hir::address;
use crate::resolve::known;
use crate::symbol::{Symbol, sym};
use crate::with_stack;

/// Families that nest deeper than this reduce to `Unknown`.
const MAX_REDUCTION_DEPTH: u32 = 1000;

impl<'t> Engine<'t> {
    /// One step of reduction, from arguments in normal form, perhaps to `Unknown`. `None` if GHC is stuck as well.
    pub(super) fn reduce(&self, family: DefId, arguments: &'t [Ty<'t>], givens: &Givens<'t>) -> Option<Ty<'t>> {
        if family == known::TYPE_ERROR.def() {
            return None;
        }
        let depth = self.reduction_depth.get();
        if depth >= MAX_REDUCTION_DEPTH {
            self.reductions.note_unsettled();
            return Some(self.unknown);
        }
        self.reduction_depth.set(depth + 1);
        let reduced = with_stack(|| {
            let by_equation = match known::computed_family(family) {
                Some(name) => self.reduce_primitive(name, self.written_arguments(family, arguments), givens),
                None => self.reduce_by_equations(family, arguments, givens),
            };
            match by_equation {
                None | Some(Type::Unknown) => self.reduce_by_givens(family, arguments, givens).or(by_equation),
                reduced => reduced,
            }
        });
        self.reduction_depth.set(depth);
        reduced
    }

    /// Rewrites by a given such as `F a ~ Int`. With an unknown argument some equation or given may apply, so the
    /// result is then unknown and not stuck.
    fn reduce_by_givens(&self, family: DefId, arguments: &[Ty<'t>], givens: &Givens<'t>) -> Option<Ty<'t>> {
        let has_unknown = |types: &[Ty<'t>]| types.iter().any(|&ty| self.has_unknown(ty));
        let mut may_apply = has_unknown(arguments);
        for &(left, right) in givens.rewrites {
            let &Type::Stuck(def, those) = left else { continue };
            let is_same = |(&one, &other): (&Ty<'t>, &Ty<'t>)| self.is_same_normal(one, other, givens);
            if def == family && those.iter().zip(arguments).all(is_same) {
                return Some(right);
            }
            may_apply |= def == family && has_unknown(those);
        }
        may_apply.then_some(self.unknown)
    }

    /// Compares two types in normal form. Normalising a stuck family again would lead back to the givens.
    fn is_same_normal(&self, one: Ty<'t>, other: Ty<'t>, givens: &Givens<'t>) -> bool {
        match (*one, *other) {
            (Type::Stuck(this, these), Type::Stuck(that, those)) => {
                this == that
                    && (this == known::TYPE_ERROR.def()
                        || these
                            .iter()
                            .zip(those)
                            .all(|(&a, &b)| self.spend() && with_stack(|| self.is_same_normal(a, b, givens))))
            }
            (Type::Stuck(..), _) | (_, Type::Stuck(..)) => false,
            _ => self.compare(one, other, givens) == Fit::Yes,
        }
    }

    fn reduce_by_equations(&self, family: DefId, arguments: &[Ty<'t>], givens: &Givens<'t>) -> Option<Ty<'t>> {
        let instances = self.family_instances(family);
        let heads: SmallVec<[Option<Symbol>; 4]> =
            arguments.iter().map(|&argument| self.generative_head(argument)).collect();
        let mut blocked_by: Vec<&Equation<'t>> = Vec::new();
        let mut unsure = false;
        for listed in instances.equations {
            // In an open family, an equation that does not apply yet has no effect on the others.
            let is_irrelevant = |fit: Fit| fit == Fit::No || !instances.closed;
            if fit_by_heads(listed.heads, arguments, &heads).is_some_and(is_irrelevant) {
                continue;
            }
            let Some(equation) = self.read_equation(family, listed) else { continue };
            let mut found = Substitution::new();
            let pairs = equation.arguments.iter().copied().zip(arguments.iter().copied());
            // An argument that is open in a closed family's equation may come with another that is apart.
            let is_settled = |&fit: &Fit| {
                is_irrelevant(fit) || arguments.len() == 1 || arguments.iter().any(|ty| matches!(ty, Type::Stuck(..)))
            };
            let by_heads = fit_by_heads(equation.heads, arguments, &heads).filter(is_settled);
            match by_heads.unwrap_or_else(|| self.fit_all(pairs, &mut found, givens)) {
                Fit::No => {}
                Fit::Open => blocked_by.extend(instances.closed.then_some(equation)),
                Fit::Unknown => unsure = true,
                Fit::Yes if equation.is_unsure => unsure = true,
                Fit::Yes => {
                    let result = self.close(equation.result, equation.variables, found);
                    if !instances.closed {
                        return Some(result);
                    }
                    // GHC looks past an earlier equation that might apply only if the two agree.
                    let agreement = |&earlier: &&Equation<'t>| {
                        let key = (address(earlier), address(equation));
                        self.cached(&self.caches.agreements, key, Fit::Unknown, || self.agreement(earlier, equation))
                    };
                    return match blocked_by.iter().map(agreement).max() {
                        _ if unsure => Some(self.unknown),
                        None | Some(Fit::Yes) => Some(result),
                        Some(Fit::Unknown) => Some(self.unknown),
                        Some(Fit::Open | Fit::No) => None,
                    };
                }
            }
        }
        let is_concrete = |&argument: &Ty<'t>| matches!(argument, Type::Con(..) | Type::Literal(_));
        (unsure || instances.partial && arguments.iter().any(is_concrete)).then_some(self.unknown)
    }

    pub(super) fn generative_head(&self, ty: Ty<'t>) -> Option<Symbol> {
        match *ty {
            Type::Con(def, _) if matches!(self.type_constructor(def), TypeConstructor::Generative) => Some(def.name),
            _ => None,
        }
    }

    /// Whether two equations give the same result wherever both apply.
    ///
    /// # Compatible equations
    ///
    /// ```haskell
    /// type family And a b where { And True b = b; And a True = a }
    /// ```
    ///
    /// `And x True` reduces by the second equation though the first may apply too, because there they agree.
    fn agreement(&self, one: &Equation<'t>, other: &Equation<'t>) -> Fit {
        let instantiate = |equation: &Equation<'t>| {
            let variables: Substitution<'t> = equation.variables.iter().map(|&name| (name, self.rigid(name))).collect();
            let arguments = equation.arguments.iter().map(|&argument| {
                self.rewrite(self.substitute(argument, &variables), &mut |part| {
                    matches!(part, Type::Unknown).then(|| self.rigid(sym::UNDERSCORE))
                })
            });
            (self.list(arguments), self.substitute(equation.result, &variables))
        };
        let ((these, this), (those, that)) = (instantiate(one), instantiate(other));
        let overlap = self.list(these.iter().zip(those).map(|(&left, &right)| self.con(DefId::EQUAL, &[left, right])));
        // GHC compares the results as written, without reducing the families in them.
        let has_family = |result: Ty<'t>| {
            self.any_part(result, &mut |part| matches!(*part, Type::Con(def, _) if self.is_family(def)))
        };
        match self.assume(&Givens::NONE, overlap) {
            Ok(givens) if givens.may_be_contradictory() => Fit::Unknown,
            Ok(_) if has_family(this) != has_family(that) => Fit::No,
            Ok(_) if has_family(this) => Fit::Unknown,
            Ok(givens) => self.compare(this, that, &givens),
            Err(_) => Fit::Yes,
        }
    }

    /// Instantiates a template. Variables that matching did not reach are unknown.
    pub fn close(&self, template: Ty<'t>, variables: &[Symbol], mut found: Substitution<'t>) -> Ty<'t> {
        for &name in variables {
            if found.iter().all(|&(other, _)| other != name) {
                found.push((name, self.unknown));
            }
        }
        self.substitute(template, &found)
    }

    fn reduce_primitive(&self, name: &str, arguments: &[Ty<'t>], givens: &Givens<'t>) -> Option<Ty<'t>> {
        use TypeLiteral::{Char, Number, Text};
        let literal = |value: TypeLiteral<'t>| -> Ty<'t> { self.alloc(Type::Literal(value)) };
        let number = |value: Option<i128>| Some(value.map_or(self.unknown, |value| literal(Number(value))));
        let order = |order: Ordering| {
            Some(self.con([&known::LT, &known::EQ, &known::GT][(order as i8 + 1) as usize].def(), &[]))
        };
        let is_comparison = is_comparison(name);
        match (name, arguments) {
            (_, [Type::Literal(Number(a)), Type::Literal(Number(b))]) => match name {
                "+" => number(a.checked_add(*b)),
                "*" => number(a.checked_mul(*b)),
                "-" => (a >= b).then(|| literal(Number(a.wrapping_sub(*b)))),
                "^" => number(u32::try_from(*b).ok().and_then(|power| a.checked_pow(power))),
                "Div" => number(a.checked_div(*b)),
                "Mod" => number(a.checked_rem(*b)),
                _ => order(a.cmp(b)),
            },
            ("AppendSymbol", [Type::Literal(Text(a)), Type::Literal(Text(b))]) => {
                let affordable = (0..a.len() + b.len()).all(|_| self.spend());
                Some(if affordable { literal(Text(self.arena.alloc_str(&[*a, *b].concat()))) } else { self.unknown })
            }
            (_, [Type::Literal(Text(a)), Type::Literal(Text(b))]) if is_comparison => order(a.cmp(b)),
            (_, [Type::Literal(Char(a)), Type::Literal(Char(b))]) if is_comparison => order(a.cmp(b)),
            ("+", &[Type::Literal(Number(0)), other]) | ("*", &[Type::Literal(Number(1)), other]) => Some(other),
            ("+" | "-", &[other, Type::Literal(Number(0))]) | ("*" | "^", &[other, Type::Literal(Number(1))]) => {
                Some(other)
            }
            (_, &[a, b]) if is_comparison && self.compare(a, b, givens) == Fit::Yes => order(Ordering::Equal),
            _ => {
                let is_open = |&argument: &Ty<'t>| {
                    !matches!(self.normal(argument, givens), Type::Literal(_) | Type::Unknown | Type::Con(..))
                };
                (!arguments.iter().any(is_open)).then_some(self.unknown)
            }
        }
    }
}

/// Whether a family that GHC computes gives an `Ordering`.
pub(super) fn is_comparison(name: &str) -> bool {
    matches!(name, "Compare" | "CmpNat" | "CmpSymbol" | "CmpChar")
}

/// Settles an equation from the heads of its arguments, which are in normal form, if it can. Fitting would normalise
/// them again for each equation, and that multiplies when families nest.
fn fit_by_heads(wanted: &[Option<Symbol>], arguments: &[Ty<'_>], heads: &[Option<Symbol>]) -> Option<Fit> {
    let mut is_open = false;
    for ((wanted, argument), head) in wanted.iter().zip(arguments).zip(heads) {
        match (wanted, head) {
            (Some(wanted), Some(head)) if wanted != head => return Some(Fit::No),
            (Some(_), None) => {
                is_open |= matches!(argument, Type::Stuck(..) | Type::Meta(_) | Type::Rigid(..) | Type::Generic(_))
            }
            _ => {}
        }
    }
    is_open.then_some(Fit::Open)
}
