//! From what a path has learnt about a value to a shape, and back.

use super::Case;
use crate::evaluate::machine::{Eval, Evaluator, Excluded, NodeId, Nodes, Number, Origin, Stop, Term};
use crate::evaluate::shape::{Constant, Shape};
use crate::resolve::DefId;
use crate::types::Ty;

/// How many numbers are tried as an example of one that must differ from some.
const MAX_EXAMPLES_TRIED: i128 = 1_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Numbers, characters and strings are left blank.
    Constructors,
    Everything,
}

impl<'t> Evaluator<'_, 't> {
    /// The columns as this path knows them. Each node of `named` is shown as the shape beside it.
    pub(super) fn case(&mut self, columns: &[NodeId], detail: Detail, named: &[(NodeId, Shape<'t>)]) -> Eval<Case<'t>> {
        let row = columns.iter().map(|&column| self.describe(column, detail, named)).collect::<Eval<_>>()?;
        let types = self.engine.list(columns.iter().map(|&column| self.expand(self.heap.ty(column))));
        Ok(Case { row, types, instances: self.narrowed_instances() })
    }

    /// Where a value is only known not to be some constructors, the run splits for each of the others.
    pub(super) fn describe(&mut self, node: NodeId, detail: Detail, named: &[(NodeId, Shape<'t>)]) -> Eval<Shape<'t>> {
        let value = self.heap.latest(node);
        if let Some((_, shape)) = named.iter().find(|&&(other, _)| self.heap.latest(other) == value) {
            return Ok(shape.clone());
        }
        let ty = self.heap.ty(value);
        if detail == Detail::Constructors && self.heap.counts.string_tests > 0 && self.is_string(ty) {
            return Ok(Shape::Any);
        }
        let mut tests = self.heap.opaque_tests.iter().filter(|test| test.value == value);
        let unseen = tests.find_map(|test| Some((test.def, test.fields.clone()?)));
        let (def, fields) = match (self.heap.term(value).clone(), self.heap.limits(value).sibling) {
            (Term::Constructed(def, fields), _) => (def, fields),
            (Term::Unknown(origin), Some(sibling)) => {
                let members = self.constructors_beside(sibling).iter().copied();
                let left: Vec<DefId> = members.filter(|&member| self.is_possible(value, member)).collect();
                let def = *left.get(self.choose(left.len())).ok_or(Stop::Impossible)?;
                (def, self.become_constructor(value, origin, def)?)
            }
            (_, _) if detail == Detail::Constructors => return Ok(Shape::Any),
            (Term::Constant(constant), _) => return Ok(Shape::Constant(constant)),
            (Term::Unknown(_), None) if unseen.is_some() => unseen.ok_or(Stop::Unknown)?,
            (Term::Unknown(_), None) if self.is_limited(value) => {
                return Ok(self.example_near(value, 0).map_or(Shape::Any, Shape::Constant));
            }
            _ => return Ok(Shape::Any),
        };
        let parts = fields.iter().map(|&field| self.nested(|this| this.describe(field, detail, named)));
        let mut parts = parts.collect::<Eval<Vec<Shape<'t>>>>()?;
        if def != self.elements() {
            return Ok(Shape::Built(def, parts));
        }
        let container = self.container(ty).and_then(|container| Some((container.from_list?, container.is_sorted)));
        let (Some((from_list, is_sorted)), Some(mut list)) = (container, parts.pop()) else { return Ok(Shape::Any) };
        // The elements that a path has made up need not be in order, so only their number is kept.
        let mut rest = &mut list;
        while is_sorted && let [item, tail] = rest.parts_mut() {
            *item = Shape::Any;
            rest = tail;
        }
        Ok(if list == Shape::Any { Shape::Any } else { Shape::Container(from_list, Box::new(list)) })
    }

    pub(super) fn is_string(&self, ty: Ty<'t>) -> bool {
        matches!(self.head(ty), Some((DefId::LIST, &[item])) if self.number(item) == Some(Number::Char))
    }

    fn is_limited(&self, unknown: NodeId) -> bool {
        let limits = self.heap.limits(unknown);
        limits.has_excluded_constant || limits.range.is_some()
    }

    /// A number or character that an unknown can be, as near to `wish` as may be.
    pub(super) fn example_near(&self, unknown: NodeId, wish: i128) -> Option<Constant<'t>> {
        let number = self.number(self.heap.ty(unknown))?;
        let (least, greatest) = self.range(unknown).unwrap_or((i128::MIN, i128::MAX));
        let start = if number == Number::Char { wish + i128::from(b'a') } else { wish }.clamp(least, greatest);
        let offsets = (0..MAX_EXAMPLES_TRIED).flat_map(|offset| [offset, -offset]);
        let candidates =
            offsets.filter_map(|offset| start.checked_add(offset)).filter(|it| (least..=greatest).contains(it));
        candidates
            .filter_map(|candidate| number.of_integer(candidate))
            .find(|&constant| !self.heap.is_excluded(unknown, Excluded::Constant(constant)))
    }

    /// Makes the columns be of these shapes. Returns the nodes of all their parts, in the order of the text.
    pub(super) fn assume_row(&mut self, columns: &[NodeId], row: &[Shape<'t>]) -> Eval<Vec<NodeId>> {
        let mut parts = Vec::new();
        columns.iter().zip(row).try_for_each(|(&column, shape)| self.assume_shape(column, shape, &mut parts))?;
        Ok(parts)
    }

    fn assume_shape(&mut self, node: NodeId, shape: &Shape<'t>, parts: &mut Vec<NodeId>) -> Eval<()> {
        parts.push(node);
        let def = match *shape {
            Shape::Any | Shape::Variable(_) | Shape::Constant(_) => return Ok(()),
            Shape::Built(def, _) => def,
            Shape::Container(..) => self.elements(),
        };
        let value = self.heap.latest(node);
        let is_synonym = self.engine.synonym(def).is_some();
        if is_synonym {
            self.assume_type_of(def, self.heap.ty(node))?;
        }
        let is_fresh = matches!(self.heap.term(value), Term::Unknown(Origin::Input)) && !is_synonym;
        let fields: Nodes = match is_fresh && self.is_possible(value, def) && !self.constructors_beside(def).is_empty()
        {
            true => self.become_constructor(value, Origin::Input, def)?,
            false => self.take_apart(node, def)?.ok_or(Stop::Impossible)?,
        };
        let mut pairs = fields.iter().zip(shape.parts());
        pairs.try_for_each(|(&field, part)| self.nested(|this| this.assume_shape(field, part, parts)))
    }
}
