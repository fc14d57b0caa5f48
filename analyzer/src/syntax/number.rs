//! The exact values of numeric literals.

use std::fmt;

use super::Arena;

/// Converting from another radix takes quadratic time, so a literal of more bits than this is not converted.
const MAX_CONVERTED_BITS: u64 = 8_192;
/// A number is written with an exponent if it would otherwise need more zeros than this.
const MAX_WRITTEN_ZEROS: i64 = 20;

/// A number has one form only, so `1`, `0x1` and `10e-1` are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Number<'a> {
    /// A whole number that fits.
    Small(i128),
    /// Any other, as `digits` times ten to the `exponent`. The digits neither start nor end with a zero.
    Decimal { is_negative: bool, digits: &'a str, exponent: i64 },
    /// The text of a literal that is too large to convert. It may or may not equal any other number.
    Unconverted { is_negative: bool, text: &'a str },
}

impl<'a> Number<'a> {
    /// Reads a literal that the lexer has accepted.
    pub(super) fn read(literal: &str, arena: &Arena<'a>) -> Number<'a> {
        let unsuffixed = literal.split('#').next().unwrap_or(literal);
        if let Ok(small) = unsuffixed.parse() {
            return Number::Small(small);
        }
        let (is_negative, text) = (unsuffixed.starts_with('-'), unsuffixed.trim_start_matches('-'));
        let Some((digits, exponent)) = decimal_form(&text.replace('_', "")) else {
            return Number::Unconverted { is_negative, text: arena.alloc_str(text) };
        };
        let significant = digits.trim_end_matches('0');
        let exponent = exponent + (digits.len() - significant.len()) as i64;
        match significant.trim_start_matches('0') {
            "" => Number::Small(0),
            digits => match small(digits, exponent) {
                Some(value) => Number::Small(if is_negative { -value } else { value }),
                None => Number::Decimal { is_negative, digits: arena.alloc_str(digits), exponent },
            },
        }
    }

    pub fn small(self) -> Option<i128> {
        match self {
            Number::Small(value) => Some(value),
            _ => None,
        }
    }

    pub fn negated(self) -> Number<'a> {
        match self {
            Number::Small(value) => Number::Small(value.wrapping_neg()),
            Number::Decimal { is_negative, digits, exponent } => {
                Number::Decimal { is_negative: !is_negative, digits, exponent }
            }
            Number::Unconverted { is_negative, text } => Number::Unconverted { is_negative: !is_negative, text },
        }
    }

    /// Whether it is known to have no fractional part.
    pub fn is_whole(self) -> bool {
        matches!(self, Number::Small(_) | Number::Decimal { exponent: 0.., .. })
    }

    /// A whole number as a machine word holds it.
    pub fn low_bits(self) -> Option<u64> {
        match self {
            Number::Small(value) => Some(value as u64),
            Number::Decimal { is_negative, digits, exponent: exponent @ 0.. } => {
                let push = |value: u64, digit: u8| value.wrapping_mul(10).wrapping_add((digit - b'0').into());
                // Each factor of ten shifts in a zero bit, so after 64 of them nothing is left.
                let scale = 10_u64.wrapping_pow(exponent.min(u64::BITS.into()) as u32);
                let value = digits.bytes().fold(0, push).wrapping_mul(scale);
                Some(if is_negative { value.wrapping_neg() } else { value })
            }
            _ => None,
        }
    }
}

/// As Haskell writes it. A whole number has neither a point nor an exponent, unless it ends in very many zeros.
impl fmt::Display for Number<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = |is_negative: bool| if is_negative { "-" } else { "" };
        match *self {
            Number::Small(value) => write!(out, "{value}"),
            Number::Unconverted { is_negative, text } => write!(out, "{}{text}", sign(is_negative)),
            Number::Decimal { is_negative, digits, exponent } => {
                let (sign, before_point) = (sign(is_negative), digits.len() as i64 + exponent);
                let zeros = |count: i64| "0".repeat(count as usize);
                if (0..=MAX_CONVERTED_BITS as i64).contains(&exponent) {
                    write!(out, "{sign}{digits}{}", zeros(exponent))
                } else if exponent < 0 && before_point > 0 {
                    let (whole, places) = digits.split_at(before_point as usize);
                    write!(out, "{sign}{whole}.{places}")
                } else if exponent < 0 && -before_point <= MAX_WRITTEN_ZEROS {
                    write!(out, "{sign}0.{}{digits}", zeros(-before_point))
                } else {
                    write!(out, "{sign}{digits}e{exponent}")
                }
            }
        }
    }
}

fn small(digits: &str, exponent: i64) -> Option<i128> {
    digits.parse::<i128>().ok()?.checked_mul(10_i128.checked_pow(exponent.try_into().ok()?)?)
}

/// Decimal digits and a power of ten for a literal in any radix.
fn decimal_form(text: &str) -> Option<(String, i64)> {
    let (radix, body): (u32, &str) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'o' | b'O', ..] => (8, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        _ => (10, text),
    };
    let (mantissa, exponent) =
        body.split_once(if radix == 10 { ['e', 'E'] } else { ['p', 'P'] }).unwrap_or((body, "0"));
    let exponent = i64::from(exponent.parse::<i32>().ok()?);
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, places].concat();
    if radix == 10 {
        return Some((digits, exponent - places.len() as i64));
    }
    let bits = i64::from(radix.ilog2());
    let power_of_two = exponent - places.len() as i64 * bits;
    if (digits.len() as i64 * bits + power_of_two.abs()) as u64 > MAX_CONVERTED_BITS {
        return None;
    }
    let mut decimal = Vec::new();
    digits.chars().filter_map(|digit| digit.to_digit(radix)).for_each(|digit| multiply_add(&mut decimal, radix, digit));
    // To halve is to multiply by five and divide by ten.
    let factor = if power_of_two < 0 { 5 } else { 2 };
    (0..power_of_two.abs()).for_each(|_| multiply_add(&mut decimal, factor, 0));
    Some((decimal.iter().rev().map(|&digit| char::from(b'0' + digit)).collect(), power_of_two.min(0)))
}

/// `decimal` has its least significant digit first.
fn multiply_add(decimal: &mut Vec<u8>, factor: u32, mut carry: u32) {
    for digit in decimal.iter_mut() {
        carry += u32::from(*digit) * factor;
        (*digit, carry) = ((carry % 10) as u8, carry / 10);
    }
    while carry > 0 {
        decimal.push((carry % 10) as u8);
        carry /= 10;
    }
}
