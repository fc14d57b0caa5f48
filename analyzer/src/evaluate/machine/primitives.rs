//! The operations that the models cannot define in Haskell.

use smallvec::smallvec;

use super::definitions::Meaning;
use super::heap::{NodeId, Nodes, Term};
use super::numbers::Number;
use super::unify::Solving;
use super::{Eval, Evaluator, Stop};
use crate::evaluate::shape::Constant;
use crate::resolve::known;
use crate::symbol::Symbol;
use crate::types::Fit;
use crate::types::Ty;

#[derive(Clone, Copy)]
pub enum Primitive {
    Crash,
    Coerce,
    UnsafeCoerce,
    Cast,
    /// From one type of whole numbers or characters to another type of numbers.
    Convert,
    Equal,
    Less,
    AtMost,
    Negate,
    Absolute,
    Arithmetic(fn(i128, i128) -> Option<i128>),
    /// It crashes when its second argument is zero.
    Division(fn(i128, i128) -> Option<i128>),
}

/// The result of a call, if it can be worked out; and if not, whether the call is known not to crash.
pub type Outcome = (Option<NodeId>, bool);

fn floor_division(left: i128, right: i128) -> Option<i128> {
    let rounds_up = left.checked_rem(right)? != 0 && (left < 0) != (right < 0);
    Some(left.checked_div(right)? - i128::from(rounds_up))
}

impl Primitive {
    pub fn named(name: Symbol) -> Option<Primitive> {
        Some(match name.as_str().strip_prefix("prim")? {
            "Crash" => Primitive::Crash,
            "Coerce" => Primitive::Coerce,
            "UnsafeCoerce" => Primitive::UnsafeCoerce,
            "Cast" => Primitive::Cast,
            "Convert" => Primitive::Convert,
            "Equal" => Primitive::Equal,
            "Less" => Primitive::Less,
            "AtMost" => Primitive::AtMost,
            "Negate" => Primitive::Negate,
            "Absolute" => Primitive::Absolute,
            "Add" => Primitive::Arithmetic(i128::checked_add),
            "Subtract" => Primitive::Arithmetic(i128::checked_sub),
            "Multiply" => Primitive::Arithmetic(i128::checked_mul),
            "And" => Primitive::Arithmetic(|left, right| Some(left & right)),
            "Or" => Primitive::Arithmetic(|left, right| Some(left | right)),
            "Xor" => Primitive::Arithmetic(|left, right| Some(left ^ right)),
            "ShiftLeft" => {
                Primitive::Arithmetic(|left, right| left.checked_mul(2_i128.checked_pow(right.try_into().ok()?)?))
            }
            "ShiftRight" => Primitive::Arithmetic(|left, right| left.checked_shr(right.try_into().ok()?)),
            "Quot" => Primitive::Division(i128::checked_div),
            "Rem" => Primitive::Division(i128::checked_rem),
            "Div" => Primitive::Division(floor_division),
            "Mod" => {
                Primitive::Division(|left, right| left.checked_sub(floor_division(left, right)?.checked_mul(right)?))
            }
            _ => return None,
        })
    }

    pub fn arity(self) -> usize {
        match self {
            Primitive::Crash => 0,
            Primitive::Coerce | Primitive::UnsafeCoerce | Primitive::Cast | Primitive::Convert => 1,
            Primitive::Negate | Primitive::Absolute => 1,
            Primitive::Equal | Primitive::Less | Primitive::AtMost => 2,
            Primitive::Arithmetic(_) | Primitive::Division(_) => 2,
        }
    }
}

impl<'t> Evaluator<'_, 't> {
    pub(super) fn call_primitive(&mut self, primitive: Primitive, arguments: &[NodeId], ty: Ty<'t>) -> Eval<Outcome> {
        let result = match (primitive, arguments) {
            (Primitive::Coerce, &[source]) => {
                let coerced = self.heap.add(Term::Coerce(source), ty);
                Some(self.force(coerced)?)
            }
            (Primitive::UnsafeCoerce, &[source]) => Some(self.unsafe_coerce(source, ty)?),
            (Primitive::Cast, &[source]) => self.cast(source, ty)?,
            (Primitive::Convert, &[source]) => return self.convert(source, ty),
            (Primitive::Equal, &[left, right]) => self.equal_constants(left, right)?.map(|it| self.boolean(it)),
            (Primitive::Less, &[left, right]) => self.less(left, right)?.map(|it| self.boolean(it)),
            // NaN is not at most itself.
            (Primitive::AtMost, &[left, right]) if self.are_same(left, right) && self.range(left).is_none() => None,
            (Primitive::AtMost, &[left, right]) => self.less(right, left)?.map(|it| self.boolean(!it)),
            (Primitive::Negate, &[number]) => self.negate(number, ty)?,
            (Primitive::Absolute, &[number]) => self.absolute(number, ty)?,
            (Primitive::Arithmetic(operation), &[left, right]) => self.calculate(operation, left, right, ty)?,
            (Primitive::Division(operation), &[left, right]) => {
                let divisor = self.ordinal(right)?;
                if divisor == Some(0) {
                    return Err(Stop::Crash);
                }
                return Ok((self.calculate(operation, left, right, ty)?, divisor.is_some()));
            }
            _ => return Err(Stop::Crash),
        };
        Ok((result, true))
    }

    fn ordinal(&mut self, node: NodeId) -> Eval<Option<i128>> {
        let value = self.force(node)?;
        Ok(match self.heap.term(value) {
            Term::Constant(constant) => constant.ordinal(),
            _ => None,
        })
    }

    fn calculate(
        &mut self,
        operation: fn(i128, i128) -> Option<i128>,
        left: NodeId,
        right: NodeId,
        ty: Ty<'t>,
    ) -> Eval<Option<NodeId>> {
        let operands = self.ordinal(left)?.zip(self.ordinal(right)?);
        let result = operands.and_then(|(left, right)| self.number(ty)?.of_integer(operation(left, right)?));
        Ok(result.map(|constant| self.heap.add(Term::Constant(constant), ty)))
    }

    fn negate(&mut self, number: NodeId, ty: Ty<'t>) -> Eval<Option<NodeId>> {
        let value = self.force(number)?;
        let Term::Constant(Constant::Fraction(bits)) = *self.heap.term(value) else {
            return self.calculate(|value, _| value.checked_neg(), value, value, ty);
        };
        let negated = self.number(ty).and_then(|number| number.of_fraction(-f64::from_bits(bits)));
        Ok(negated.map(|constant| self.heap.add(Term::Constant(constant), ty)))
    }

    fn absolute(&mut self, number: NodeId, ty: Ty<'t>) -> Eval<Option<NodeId>> {
        let value = self.force(number)?;
        match self.heap.term(value) {
            Term::Unknown(_) => Ok(self.range(value).is_some_and(|(least, _)| least >= 0).then_some(value)),
            _ => self.calculate(|value, _| value.checked_abs(), value, value, ty),
        }
    }

    fn convert(&mut self, source: NodeId, ty: Ty<'t>) -> Eval<Outcome> {
        let (Some(from), Some(to)) = (self.number(self.heap.ty(source)), self.number(ty)) else {
            return Ok((None, false));
        };
        if self.are_equal(self.heap.ty(source), ty) {
            return Ok((Some(self.force(source)?), true));
        }
        let result = self.ordinal(source)?.and_then(|value| to.of_integer(value));
        if result.is_none()
            && from.includes(to)
            && let Some(original) = self.before_conversion(source).filter(|&it| self.are_equal(self.heap.ty(it), ty))
        {
            return Ok((Some(self.force(original)?), true));
        }
        // `chr` and a conversion to `Natural` reject some numbers.
        let is_partial =
            matches!(to, Number::Char | Number::Whole(Some(0), None)) && from != Number::Whole(Some(0), Some(255));
        Ok((result.map(|constant| self.heap.add(Term::Constant(constant), ty)), !is_partial))
    }

    /// The number that an evaluated one was converted from.
    fn before_conversion(&mut self, converted: NodeId) -> Option<NodeId> {
        let value = self.heap.latest(converted);
        let call = self.heap.calls.iter().find(|call| call.result == value)?.clone();
        let Term::Global(function) = *self.heap.term(call.function) else { return None };
        matches!(self.meaning(function.def), Meaning::Primitive(Primitive::Convert)).then(|| call.arguments[0])
    }

    /// `None` unless one of the two is a constant, or they are one value that cannot be NaN.
    pub(super) fn equal_constants(&mut self, left: NodeId, right: NodeId) -> Eval<Option<bool>> {
        let (left, right) = (self.force(left)?, self.force(right)?);
        match (self.heap.term(left), self.heap.term(right)) {
            (_, &Term::Constant(constant)) => self.equals(left, constant).map(Some),
            (&Term::Constant(constant), _) => self.equals(right, constant).map(Some),
            _ => Ok((left == right && self.range(left).is_some()).then_some(true)),
        }
    }

    fn less(&mut self, left: NodeId, right: NodeId) -> Eval<Option<bool>> {
        let (left, right) = (self.force(left)?, self.force(right)?);
        Ok(match (self.heap.term(left), self.heap.term(right)) {
            _ if left == right => Some(false),
            (&Term::Constant(Constant::Fraction(left)), &Term::Constant(Constant::Fraction(right))) => {
                Some(f64::from_bits(left) < f64::from_bits(right))
            }
            (Term::Constant(left), Term::Constant(right)) => left.ordinal().zip(right.ordinal()).map(|(a, b)| a < b),
            (&Term::Unknown(origin), Term::Constant(bound)) => {
                bound.ordinal().and_then(|bound| self.is_below(left, origin, bound))
            }
            (Term::Constant(bound), &Term::Unknown(origin)) => {
                let next = bound.ordinal().and_then(|bound| bound.checked_add(1));
                next.and_then(|next| self.is_below(right, origin, next)).map(|is_below| !is_below)
            }
            _ => None,
        })
    }

    /// A witness that is forged, as in `unsafeCoerce Refl`, still tells the truth about its index.
    fn unsafe_coerce(&mut self, source: NodeId, ty: Ty<'t>) -> Eval<NodeId> {
        let value = self.force(source)?;
        if let Term::Constructed(def, _) = *self.heap.term(value)
            && let Ok(signature) = self.signature_at(def, ty)
        {
            self.assume_provided(signature.provided)?;
        }
        Ok(value)
    }

    /// `Typeable`'s cast. The type inside an existential is narrowed: it is the one asked for, or it is not.
    fn cast(&mut self, source: NodeId, ty: Ty<'t>) -> Eval<Option<NodeId>> {
        let (actual, Some((_, &[wanted]))) = (self.heap.ty(source), self.head(ty)) else { return Ok(None) };
        let is_apart = |&(one, other): &(Ty<'t>, Ty<'t>)| self.are_equal(one, actual) && self.are_equal(other, wanted);
        let succeeds = if self.are_equal(actual, wanted) {
            true
        } else if self.heap.apart.iter().any(is_apart)
            || self.trial(|this| this.unify(actual, wanted, Solving::All)) == Fit::No
        {
            false
        } else if !self.is_arbitrary(actual) || self.head(wanted).is_none() {
            return Ok(None);
        } else if self.choose(2) == 1 {
            self.assume_equal(actual, wanted)?;
            true
        } else {
            self.heap.apart.push((actual, wanted));
            false
        };
        let term = match succeeds {
            true => Term::Constructed(known::JUST.def(), smallvec![source]),
            false => Term::Constructed(known::NOTHING.def(), Nodes::new()),
        };
        Ok(Some(self.heap.add(term, ty)))
    }
}
