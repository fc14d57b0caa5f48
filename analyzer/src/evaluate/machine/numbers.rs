//! Literals, and tests of numbers, characters and strings.
//!
//! An unknown whole number has a range and some values that it is not. That decides comparisons with constants, and
//! all other arithmetic on it is opaque.

use super::heap::{Env, Excluded, Limits, NodeId, Origin, Term};
use super::unify::Solving;
use super::{Eval, Evaluator, Stop};
use crate::evaluate::shape::Constant;
use crate::resolve::{DefId, known};
use crate::span::Span;
use crate::syntax::ast::Literal;
use crate::syntax::extensions::Extension;
use crate::types::Ty;

/// The types whose values are constants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Number {
    /// Its least and greatest value. Arithmetic wraps around between them, where both exist.
    Whole(Option<i128>, Option<i128>),
    Char,
    Float,
    Double,
}

/// `None` for a number that is too large to hold. A fraction is the nearest `Double`.
fn constant(literal: Literal<'_>) -> Option<Constant<'_>> {
    Some(match literal {
        Literal::Integer(number, _) | Literal::Fraction(number, _) => match number.small() {
            Some(value) => Constant::Integer(value),
            None if number.is_whole() => return None,
            None => Constant::Fraction(number.to_string().parse::<f64>().ok()?.to_bits()),
        },
        Literal::Char(code, _) => Constant::Char(code),
        Literal::String(&text, _) => Constant::String(text),
    })
}

impl Number {
    fn range(self) -> Option<(i128, i128)> {
        match self {
            Number::Whole(least, greatest) => Some((least.unwrap_or(i128::MIN), greatest.unwrap_or(i128::MAX))),
            Number::Char => Some((0, u32::from(char::MAX).into())),
            Number::Float | Number::Double => None,
        }
    }

    /// Whether every value of another type converts to this one and back.
    pub fn includes(self, other: Number) -> bool {
        self.range().zip(other.range()).is_some_and(|(this, that)| this.0 <= that.0 && that.1 <= this.1)
    }

    /// The value of this type that a whole number converts to.
    pub fn of_integer(self, value: i128) -> Option<Constant<'static>> {
        match self {
            Number::Whole(Some(least), Some(greatest)) => {
                Some(Constant::Integer(value.checked_sub(least)?.rem_euclid(greatest - least + 1) + least))
            }
            Number::Whole(least, _) => least.is_none_or(|least| least <= value).then_some(Constant::Integer(value)),
            Number::Char => u32::try_from(value).ok().filter(|&code| code <= char::MAX.into()).map(Constant::Char),
            Number::Float | Number::Double => self.of_fraction(value as f64),
        }
    }

    /// `0.0 == -0.0`, so a negative zero is no constant.
    pub fn of_fraction(self, value: f64) -> Option<Constant<'static>> {
        let rounded = match self {
            Number::Float => f64::from(value as f32),
            Number::Double => value,
            Number::Whole(..) | Number::Char => return None,
        };
        (rounded.is_finite() && (rounded != 0.0 || rounded.is_sign_positive()))
            .then(|| Constant::Fraction(rounded.to_bits()))
    }
}

impl Constant<'_> {
    pub(in crate::evaluate) fn ordinal(self) -> Option<i128> {
        match self {
            Constant::Integer(value) => Some(value),
            Constant::Char(code) => Some(code.into()),
            Constant::Fraction(_) | Constant::String(_) => None,
        }
    }
}

impl<'t> Evaluator<'_, 't> {
    pub(in crate::evaluate) fn number(&self, ty: Ty<'t>) -> Option<Number> {
        let (def, _) = self.head(ty).filter(|(def, _)| def.is_resolved() && !def.module.is_source())?;
        let signed = |bits: u32| Number::Whole(Some(-1 << (bits - 1)), Some((1 << (bits - 1)) - 1));
        let unsigned = |bits: u32| Number::Whole(Some(0), Some((1 << bits) - 1));
        let sized = known::MACHINE_INTEGERS.iter().map(|&(ty, bits)| {
            (
                ty,
                if known::UNSIGNED_INTEGERS.iter().any(|it| it.def() == ty.def()) {
                    unsigned(bits)
                } else {
                    signed(bits)
                },
            )
        });
        let others = [
            (&known::INTEGER, Number::Whole(None, None)),
            (&known::NATURAL, Number::Whole(Some(0), None)),
            (&known::CHAR, Number::Char),
            (&known::FLOAT, Number::Float),
            (&known::DOUBLE, Number::Double),
        ];
        others.into_iter().chain(sized).find(|(ty, _)| ty.def() == def).map(|(_, number)| number)
    }

    /// The type of a literal that is not overloaded.
    pub(super) fn fixed_type(&self, literal: Literal<'t>, env: &Env<'t>) -> Option<Ty<'t>> {
        let char = || self.engine.con(known::CHAR.def(), &[]);
        match literal {
            Literal::Char(_, false) => Some(char()),
            Literal::String(_, false) if !self.has(env, Extension::OverloadedStrings) => {
                Some(self.engine.con(DefId::LIST, &[char()]))
            }
            _ => None,
        }
    }

    pub(super) fn literal(&mut self, literal: Literal<'t>, span: Span, env: &Env<'t>, ty: Ty<'t>) -> Eval<NodeId> {
        // A constant that CPP supplies or chooses may be another on the next platform.
        let text = self.engine.program.source(env.module).map(|source| &source.text);
        if text.is_some_and(|text| !text.is_verbatim(span) || text.in_conditional(span.start)) {
            return Ok(self.opaque(ty, true));
        }
        let Some(written) = constant(literal) else { return Ok(self.opaque(ty, true)) };
        let term = match (literal, self.fixed_type(literal, env)) {
            // Whatever builds a file that no package lists may turn on `OverloadedStrings`, so a clash is no fault.
            (Literal::String(..), Some(string)) => {
                self.unify(string, ty, Solving::Placeholders);
                Term::Literal(written)
            }
            (_, Some(fixed)) => {
                self.constrain(fixed, ty)?;
                Term::Constant(written)
            }
            (Literal::Integer(_, true) | Literal::Char(_, true), _) => Term::Constant(written),
            (Literal::Fraction(_, true) | Literal::String(_, true), _) => return Ok(self.opaque(ty, true)),
            _ if self.has(env, Extension::RebindableSyntax) => return Ok(self.opaque(ty, false)),
            _ => Term::Literal(written),
        };
        Ok(self.heap.add(term, ty))
    }

    /// At a primitive type a literal is a constant. At any other, it is a call of `fromInteger` or `fromString`.
    pub(super) fn overloaded_literal(&mut self, written: Constant<'t>, ty: Ty<'t>) -> Eval<NodeId> {
        let engine = self.engine;
        let string = || engine.con(DefId::LIST, &[engine.con(known::CHAR.def(), &[])]);
        let (conversion, source) = match (written, self.number(ty)) {
            (Constant::Integer(value), Some(number)) => {
                return Ok(self.constant_or_opaque(number.of_integer(value), ty));
            }
            (Constant::Fraction(bits), Some(number)) => {
                return Ok(self.constant_or_opaque(number.of_fraction(f64::from_bits(bits)), ty));
            }
            (Constant::String(_), _) if matches!(self.head(ty), Some((DefId::LIST, _))) => {
                self.constrain(string(), ty)?;
                return Ok(self.heap.add(Term::Constant(written), ty));
            }
            (Constant::String(_), _) => (known::FROM_STRING.def(), string()),
            (Constant::Integer(_), _) => (known::FROM_INTEGER.def(), engine.con(known::INTEGER.def(), &[])),
            _ => return Ok(self.opaque(ty, false)),
        };
        let argument = self.heap.add(Term::Constant(written), source);
        let converted = self.call_later(conversion, &[argument], ty)?;
        self.force(converted)
    }

    fn constant_or_opaque(&mut self, constant: Option<Constant<'t>>, ty: Ty<'t>) -> NodeId {
        match constant {
            Some(constant) => self.heap.add(Term::Constant(constant), ty),
            None => self.opaque(ty, true),
        }
    }

    pub(super) fn matches_literal(
        &mut self,
        literal: Literal<'t>,
        span: Span,
        node: NodeId,
        env: &Env<'t>,
    ) -> Eval<bool> {
        let ty = self.heap.ty(node);
        let expected = self.literal(literal, span, env, ty)?;
        let is_direct = matches!(self.heap.term(expected), Term::Constant(_))
            || self.number(ty).is_some()
            || matches!(self.head(ty), Some((DefId::LIST, _)));
        if !is_direct {
            let are_equal = self.call_later(known::EQUALS.def(), &[node, expected], self.placeholder())?;
            return self.is_true(are_equal);
        }
        let expected = self.force(expected)?;
        match *self.heap.term(expected) {
            Term::Constant(constant) => self.equals(node, constant),
            _ => Ok(self.guess()),
        }
    }

    /// Whether a value is this constant.
    pub(in crate::evaluate) fn equals(&mut self, node: NodeId, constant: Constant<'t>) -> Eval<bool> {
        let value = self.force(node)?;
        self.heap.counts.string_tests += u32::from(matches!(constant, Constant::String(_)));
        match (self.heap.term(value).clone(), constant) {
            (Term::Constant(known), _) => Ok(known == constant),
            (Term::Unknown(_), Constant::String(text))
                if text.is_empty() || self.heap.limits(value).sibling.is_some() =>
            {
                self.equals_cells(value, text)
            }
            (Term::Unknown(origin), _) => Ok(self.narrow_to_constant(value, origin, constant)),
            (Term::Constructed(..), Constant::String(text)) => self.equals_cells(value, text),
            _ => Err(Stop::Unknown),
        }
    }

    fn equals_cells(&mut self, list: NodeId, text: &'t str) -> Eval<bool> {
        let mut rest = text.chars();
        match (rest.next(), self.test(list, DefId::CONS)?) {
            (Some(first), Some(fields)) => Ok(self.equals(fields[0], Constant::Char(first.into()))?
                && self.nested(|this| this.equals(fields[1], Constant::String(rest.as_str())))?),
            (first, fields) => Ok(first.is_none() && fields.is_none()),
        }
    }

    fn narrow_to_constant(&mut self, unknown: NodeId, origin: Origin, constant: Constant<'t>) -> bool {
        let range = self.range(unknown).zip(constant.ordinal());
        if self.heap.is_excluded(unknown, Excluded::Constant(constant))
            || range.is_some_and(|((least, greatest), value)| value < least || greatest < value)
        {
            return false;
        }
        if range.is_none_or(|((least, greatest), _)| least < greatest) {
            self.heap.counts.guesses += u32::from(origin == Origin::Opaque);
            if self.choose(2) == 0 {
                self.heap.exclude(unknown, Excluded::Constant(constant));
                return false;
            }
        }
        let value = self.heap.add(Term::Constant(constant), self.heap.ty(unknown));
        self.heap.set_value(unknown, value);
        true
    }

    /// The least and the greatest value that an unknown whole number or character can still have.
    pub(in crate::evaluate) fn range(&self, unknown: NodeId) -> Option<(i128, i128)> {
        let number = self.number(self.heap.ty(unknown))?;
        let (mut least, mut greatest) = self.heap.limits(unknown).range.or(number.range())?;
        let is_excluded =
            |value| number.of_integer(value).is_some_and(|it| self.heap.is_excluded(unknown, Excluded::Constant(it)));
        while least < greatest && is_excluded(least) {
            least += 1;
        }
        while least < greatest && is_excluded(greatest) {
            greatest -= 1;
        }
        Some((least, greatest))
    }

    /// Whether an unknown whole number or character is less than `bound`; `None` for any other type.
    pub(super) fn is_below(&mut self, unknown: NodeId, origin: Origin, bound: i128) -> Option<bool> {
        let (least, greatest) = self.range(unknown)?;
        if greatest < bound || bound <= least {
            return Some(greatest < bound);
        }
        self.heap.counts.guesses += u32::from(origin == Origin::Opaque);
        let is_below = self.choose(2) == 1;
        let range = Some(if is_below { (least, bound - 1) } else { (bound, greatest) });
        self.heap.set_limits(unknown, Limits { range, ..self.heap.limits(unknown) });
        Some(is_below)
    }
}
