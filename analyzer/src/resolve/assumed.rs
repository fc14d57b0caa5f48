//! The assumption that a replacement Prelude passes on base's constructors.
//!
//! ```haskell
//! {-# LANGUAGE NoImplicitPrelude #-}
//! import House.Prelude     -- not at hand
//! one (Just n) = n         -- `Just` is taken for base's, so `Nothing` is missing
//! ```
//!
//! Every Prelude in use exports these names, so a module that wants them for something else has to hide them first.
//! A list that hides one of them, or that asks an unseen module for one, therefore ends the assumption for its whole
//! type. `samples/modules/UnseenPrelude*.hs` test this.

use std::sync::LazyLock;

use super::known::{self, Known};
use super::module::{Edge, Imported};
use super::scope::Scope;
use super::{DefId, Namespace};
use crate::symbol::{Symbol, sym};
use crate::syntax::ast::{self, Item, TypeKind};

/// The entities that are assumed, in groups that stand or fall together.
///
/// `Identity`, `Const`, `Proxy` and `String` are absent on purpose: some Preludes lack them or define their own.
static GROUPS: [&[&Known]; 14] = [
    &[&known::MAYBE, &known::NOTHING, &known::JUST],
    &[&known::EITHER, &known::LEFT, &known::RIGHT],
    &[&known::BOOL, &known::FALSE, &known::TRUE],
    &[&known::ORDERING, &known::LT, &known::EQ, &known::GT],
    &[&known::EXIT_SUCCESS, &known::EXIT_FAILURE],
    &[&known::NON_EMPTY_CONSTRUCTOR],
    &[&known::INT],
    &[&known::INTEGER],
    &[&known::WORD],
    &[&known::CHAR],
    &[&known::FLOAT],
    &[&known::DOUBLE],
    &[&known::OTHERWISE],
    &[&known::DOLLAR],
];

/// The groups that these items name, one bit for each.
fn groups_named(items: &[Item<'_>]) -> u16 {
    let children = items.iter().flat_map(|item| item.children.unwrap_or_default());
    let groups = items.iter().chain(children).filter_map(|item| find(None, item.name.symbol));
    groups.fold(0, |bits, (group, _)| bits | 1 << group)
}

/// The entity of this name, with the number of its group.
fn find(space: Option<Namespace>, name: Symbol) -> Option<(usize, DefId)> {
    static ENTITIES: LazyLock<Vec<(usize, DefId)>> = LazyLock::new(|| {
        let numbered = GROUPS.iter().enumerate();
        numbered.flat_map(|(number, group)| group.iter().map(move |known| (number, known.def()))).collect()
    });
    ENTITIES.iter().copied().find(|(_, def)| def.name == name && space.is_none_or(|space| space == def.space))
}

fn is_whole(edge: &Edge<'_>) -> bool {
    edge.import.hiding || edge.import.items.is_none()
}

impl Scope<'_> {
    /// The entity of base that an unqualified name is assumed to mean. `None` if any module at hand supplies the name.
    pub fn assumed(self, space: Namespace, name: Symbol) -> Option<DefId> {
        let (group, def) = find(Some(space), name)?;
        let ruled_out = self.edges(None).fold(0, |groups, edge| groups | self.ruled_out_by(edge));
        let is_assumed = self.module.unit.makes_assumptions
            && self.replaces_prelude()
            && ruled_out & 1 << group == 0
            && self.edges(None).any(|edge| is_whole(edge) && self.doubt_about(edge, space, name).is_some())
            && self.candidates(None, space, name).is_empty();
        is_assumed.then_some(def)
    }

    /// The groups that an import rules out, by its own list or by the lists of the modules that it passes on.
    pub fn ruled_out_by(self, edge: &Edge<'_>) -> u16 {
        let listed = groups_named(edge.import.items.unwrap_or_default());
        match self.exports_of(edge) {
            Some(exports) if is_whole(edge) => listed | exports.ruled_out,
            // The list asks for things that are at hand.
            Some(exports) if exports.open.is_none() && exports.unseen.is_empty() => 0,
            _ => listed,
        }
    }

    pub(super) fn replaces_prelude(self) -> bool {
        let is_base_prelude = |edge: &Edge<'_>| {
            edge.import.module.symbol == sym::PRELUDE
                && matches!(edge.target, Imported::Module(target) if !target.is_source())
        };
        !self.edges(None).any(|edge| is_base_prelude(edge) && is_whole(edge))
    }

    /// # A signature that contradicts the assumption
    ///
    /// ```haskell
    /// import Board (Rank (..))    -- not at hand
    /// f :: Rank -> Int
    /// f LT = 0                    -- not base's `LT`
    /// ```
    ///
    /// Whether `ty` is an unseen type that was imported with its constructors, and so is none of base's.
    pub fn is_unseen_data_type(self, mut ty: &ast::Type<'_>) -> bool {
        while let TypeKind::Parens(inner) | TypeKind::Apply([inner, ..]) = ty.kind {
            ty = inner;
        }
        let TypeKind::Constructor(qualifier, name) = ty.kind else { return false };
        let mut items = self.edges(qualifier).filter(|edge| !is_whole(edge)).flat_map(|edge| edge.import.items);
        items.any(|items| items.iter().any(|item| item.wildcard && item.name.symbol == name))
            && self.candidates(qualifier, Namespace::Type, name).is_empty()
    }
}
