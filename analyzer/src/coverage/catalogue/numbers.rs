//! The value that a numeric literal has at a type.

use super::{Catalogue, MAX_NEWTYPE_LAYERS, Shape};
use crate::resolve::known;
use crate::syntax::Number;
use crate::types::Ty;
use crate::types::givens::Givens;

/// Two literals of one type are the same value exactly if these are equal. At `Int8`, those of `256` and `0` are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Denotation<'t> {
    Exact(Number<'t>),
    /// The bits of a machine integer or of a floating-point number.
    Bits(u64),
}

impl<'t> Catalogue<'_, 't> {
    /// `None` if the type's instances could do anything.
    pub fn denotation(&self, number: Number<'t>, mut ty: Ty<'t>, givens: &Givens<'t>) -> Option<Denotation<'t>> {
        let engine = self.engine;
        if matches!(number, Number::Unconverted { .. }) {
            return None;
        }
        for _ in 0..MAX_NEWTYPE_LAYERS {
            let (head, arguments) = engine.head(ty, givens)?;
            let is_integer =
                |ty: Ty<'t>| engine.head(ty, givens).is_some_and(|(def, _)| engine.is(def, &known::INTEGER));
            if let Some(&(_, bits)) = known::MACHINE_INTEGERS.iter().find(|(known, _)| engine.is(head, known)) {
                return Some(Denotation::Bits(number.low_bits()? << (u64::BITS - bits)));
            }
            if engine.is_any(head, &known::FLOATING_POINT) {
                let text = number.to_string();
                let value =
                    if engine.is(head, &known::FLOAT) { text.parse::<f32>().map(f64::from) } else { text.parse() };
                // Adding zero turns a negative zero into the zero that it equals.
                return Some(Denotation::Bits((value.ok()? + 0.0).to_bits()));
            }
            if engine.is_any(head, &[&known::INTEGER, &known::NATURAL])
                || engine.is(head, &known::RATIO) && arguments.iter().copied().all(is_integer)
            {
                return Some(Denotation::Exact(number));
            }
            match self.shape(ty, givens) {
                Shape::Newtype(_, field) if known::is_foreign_number(head) => ty = field,
                _ => return None,
            }
        }
        None
    }
}
