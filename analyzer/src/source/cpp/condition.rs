//! The arithmetic of `#if`, on text whose macros have been expanded.

use super::MAX_CONDITION_DEPTH;
use super::scan::split_word;

/// A prefix operator that expansion puts before a value that it had to guess.
pub(super) const GUESS: char = '\u{1}';

const MALFORMED: &str = "the condition is malformed";

/// Binary operators and their precedences, longest first.
#[rustfmt::skip]
const OPERATORS: [(&str, u8); 20] = [
    ("||", 2), ("&&", 3), ("==", 7), ("!=", 7), ("<=", 8), (">=", 8), ("<<", 9), (">>", 9), (",", 0), ("?", 1),
    ("|", 4), ("^", 5), ("&", 6), ("<", 8), (">", 8), ("+", 10), ("-", 10), ("*", 11), ("/", 11), ("%", 11),
];
const UNARY_PRECEDENCE: u8 = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Verdict {
    pub holds: bool,
    pub is_guessed: bool,
}

#[derive(Clone, Copy, Default)]
struct Value {
    bits: i64,
    is_unsigned: bool,
    is_guessed: bool,
    /// Carried along, because it is no error in an operand that `&&`, `||` or `?:` passes over.
    divides_by_zero: bool,
}

pub(super) fn evaluate(text: &str) -> Result<Verdict, &'static str> {
    let mut parser = Parser { rest: text };
    let value = parser.expression(0, 0)?;
    if !parser.rest.trim_ascii().is_empty() {
        Err(MALFORMED)
    } else if value.divides_by_zero && !value.is_guessed {
        Err("the condition divides by zero")
    } else {
        Ok(Verdict { holds: value.bits != 0, is_guessed: value.is_guessed })
    }
}

struct Parser<'t> {
    rest: &'t str,
}

impl Parser<'_> {
    fn expression(&mut self, least_precedence: u8, depth: usize) -> Result<Value, &'static str> {
        if depth > MAX_CONDITION_DEPTH {
            return Err("the condition is nested too deeply");
        }
        let mut left = self.operand(depth + 1)?;
        loop {
            self.rest = self.rest.trim_ascii_start();
            let next = OPERATORS.into_iter().find(|(operator, _)| self.rest.starts_with(operator));
            let Some((operator, precedence)) = next.filter(|(_, level)| *level >= least_precedence) else {
                return Ok(left);
            };
            self.rest = &self.rest[operator.len()..];
            left = if operator == "?" {
                let then = self.expression(0, depth + 1)?;
                self.expect(':')?;
                let otherwise = self.expression(precedence, depth + 1)?;
                let chosen = if left.bits != 0 { then } else { otherwise };
                Value { bits: chosen.bits, is_unsigned: then.is_unsigned || otherwise.is_unsigned, ..left.with(chosen) }
            } else {
                apply(operator, left, self.expression(precedence + 1, depth + 1)?)
            };
        }
    }

    fn expect(&mut self, closer: char) -> Result<(), &'static str> {
        self.rest = self.rest.trim_ascii_start().strip_prefix(closer).ok_or(MALFORMED)?;
        Ok(())
    }

    fn operand(&mut self, depth: usize) -> Result<Value, &'static str> {
        let text = self.rest.trim_ascii_start();
        let mut characters = text.chars();
        let first = characters.next().ok_or(MALFORMED)?;
        self.rest = characters.as_str();
        match first {
            '(' => {
                let inside = self.expression(0, depth)?;
                self.expect(')')?;
                Ok(inside)
            }
            '!' | '~' | '-' | '+' | GUESS => {
                let value = self.expression(UNARY_PRECEDENCE, depth)?;
                Ok(match first {
                    '!' => value.truth(value.bits == 0),
                    '~' => Value { bits: !value.bits, ..value },
                    '-' => Value { bits: value.bits.wrapping_neg(), ..value },
                    GUESS => Value { is_guessed: true, ..value },
                    _ => value,
                })
            }
            '\'' => {
                let bits = self.character().ok_or(MALFORMED)?;
                self.expect('\'')?;
                Ok(Value { bits, ..Value::default() })
            }
            _ => {
                let literal;
                (literal, self.rest) = split_word(text);
                number(literal).ok_or(MALFORMED)
            }
        }
    }

    fn character(&mut self) -> Option<i64> {
        let mut characters = self.rest.chars();
        let character = match characters.next()? {
            '\\' => match characters.next()? {
                first @ ('x' | '0'..='7') => {
                    let (digits, rest) = split_word(&self.rest[1..]);
                    self.rest = rest;
                    return i64::from_str_radix(digits.trim_start_matches('x'), if first == 'x' { 16 } else { 8 }).ok();
                }
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                other => other,
            },
            plain => plain,
        };
        self.rest = characters.as_str();
        Some(i64::from(u32::from(character)))
    }
}

fn number(literal: &str) -> Option<Value> {
    let digits = literal.trim_end_matches(['u', 'U', 'l', 'L']);
    let magnitude = match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => u64::from_str_radix(&digits[2..], 16),
        [b'0', b'b' | b'B', ..] => u64::from_str_radix(&digits[2..], 2),
        [b'0', ..] => u64::from_str_radix(digits, 8),
        _ => digits.parse(),
    };
    let bits = magnitude.ok()? as i64;
    Some(Value { bits, is_unsigned: bits < 0 || literal.contains(['u', 'U']), ..Value::default() })
}

impl Value {
    /// A zero that is unsigned, guessed or in error if either operand is.
    fn with(self, other: Value) -> Value {
        Value {
            bits: 0,
            is_unsigned: self.is_unsigned || other.is_unsigned,
            is_guessed: self.is_guessed || other.is_guessed,
            divides_by_zero: self.divides_by_zero || other.divides_by_zero,
        }
    }

    fn truth(self, holds: bool) -> Value {
        Value { bits: i64::from(holds), is_unsigned: false, ..self }
    }
}

fn apply(operator: &str, left: Value, right: Value) -> Value {
    let both = left.with(right);
    let widen = |bits: i64, is_unsigned: bool| if is_unsigned { i128::from(bits as u64) } else { i128::from(bits) };
    let (a, b) = (widen(left.bits, both.is_unsigned), widen(right.bits, both.is_unsigned));
    let wide = match operator {
        "&&" | "||" => return logical(operator == "||", left, right),
        "==" => return both.truth(a == b),
        "!=" => return both.truth(a != b),
        "<" => return both.truth(a < b),
        ">" => return both.truth(a > b),
        "<=" => return both.truth(a <= b),
        ">=" => return both.truth(a >= b),
        "<<" | ">>" => {
            let (shifted, by) = (widen(left.bits, left.is_unsigned), widen(right.bits, right.is_unsigned));
            let distance = by.abs().min(64);
            let result = if (operator == "<<") == (by >= 0) { shifted << distance } else { shifted >> distance };
            return Value { bits: result as i64, is_unsigned: left.is_unsigned, ..both };
        }
        "/" | "%" if b == 0 => return Value { divides_by_zero: true, ..both },
        "/" => a / b,
        "%" => a % b,
        "*" => a.wrapping_mul(b),
        "+" => a + b,
        "-" => a - b,
        "&" => a & b,
        "^" => a ^ b,
        "|" => a | b,
        _ => b,
    };
    Value { bits: wide as i64, ..both }
}

/// `decisive` is true for `||` and false for `&&`. An operand with that value settles the result, so if that operand is
/// no guess, neither is the result: `1 || UNKNOWN` is certain.
fn logical(decisive: bool, left: Value, right: Value) -> Value {
    let decides = |value: Value| (value.bits != 0) == decisive;
    let is_certain = (decides(left) && !left.is_guessed) || (decides(right) && !right.is_guessed);
    let result = if decides(left) { left.truth(decisive) } else { left.with(right).truth(right.bits != 0) };
    Value { is_guessed: result.is_guessed && !is_certain, ..result }
}
