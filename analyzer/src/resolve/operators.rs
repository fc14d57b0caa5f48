//! Turns flat operator chains into trees, for expressions, patterns and types alike.

use smallvec::SmallVec;

use crate::syntax::ast::{Associativity, Fixity};

pub const NEGATION: Fixity = Fixity { associativity: Associativity::Left, precedence: 6 };

pub enum Link<T, O> {
    Operand(T),
    Infix(O, Fixity),
    /// Negation, the only prefix operator.
    Prefix(O),
}

/// Groups a chain by precedence, without recursion. `join` gets no left operand for a prefix operator.
///
/// Fails with the first two operators that may not stand side by side.
pub fn associate<T: Copy, O: Copy>(
    chain: &[Link<T, O>],
    mut join: impl FnMut(Option<T>, O, T) -> T,
) -> Result<Option<T>, (O, O)> {
    let mut waiting: SmallVec<[(Option<T>, O, Fixity); 8]> = SmallVec::new();
    let mut current: Option<T> = None;
    for link in chain {
        match *link {
            Link::Operand(operand) => current = Some(operand),
            Link::Prefix(minus) => match waiting.last() {
                Some(&(_, before, fixity)) if fixity.precedence >= NEGATION.precedence => return Err((before, minus)),
                _ => waiting.push((None, minus, NEGATION)),
            },
            Link::Infix(operator, fixity) => {
                while let Some(&(left, before, earlier)) = waiting.last() {
                    if earlier.precedence == fixity.precedence {
                        match (earlier.associativity, fixity.associativity) {
                            (Associativity::Left, Associativity::Left) => {}
                            (Associativity::Right, Associativity::Right) => break,
                            _ => return Err((before, operator)),
                        }
                    } else if earlier.precedence < fixity.precedence {
                        break;
                    }
                    waiting.pop();
                    current = current.map(|right| join(left, before, right));
                }
                waiting.push((current.take(), operator, fixity));
            }
        }
    }
    while let Some((left, operator, _)) = waiting.pop() {
        current = current.map(|right| join(left, operator, right));
    }
    Ok(current)
}
