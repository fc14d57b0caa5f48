//! The local variables in scope, as a stack that can be searched by name.

use crate::resolve::hir::Local;
use crate::symbol::Symbol;
use crate::syntax::ast::Fixity;

/// Few declarations have more variables in scope at once.
const USUAL_LOCALS: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct InScope {
    pub local: Local,
    pub fixity: Option<Fixity>,
}

/// A position in the stack, counted from 1. Zero ends a chain.
type Link = u32;

/// The variables of one bucket form a chain, innermost first, so that to leave a scope is only to pop the stack.
#[derive(Default)]
pub(super) struct Locals {
    /// Each with the next in its chain.
    stack: Vec<(InScope, Link)>,
    /// The start of each chain. Their number is a power of two, or zero.
    buckets: Vec<Link>,
}

impl Locals {
    pub fn count(&self) -> usize {
        self.stack.len()
    }

    /// The innermost variable of this name.
    pub fn get(&self, name: Symbol) -> Option<&InScope> {
        Some(&self.stack[self.position(name)?].0)
    }

    pub fn get_mut(&mut self, name: Symbol) -> Option<&mut InScope> {
        self.position(name).map(|at| &mut self.stack[at].0)
    }

    /// The variables that came into scope since there were `count`.
    pub fn since(&self, count: usize) -> impl Iterator<Item = InScope> {
        self.stack[count..].iter().map(|&(variable, _)| variable)
    }

    pub fn push(&mut self, variable: InScope) {
        if self.stack.len() == self.buckets.len() {
            self.grow();
        }
        let bucket = self.bucket(variable.local.name);
        self.stack.push((variable, self.buckets[bucket]));
        self.buckets[bucket] = self.stack.len() as Link;
    }

    pub fn truncate(&mut self, count: usize) {
        while self.stack.len() > count
            && let Some((variable, next)) = self.stack.pop()
        {
            let bucket = self.bucket(variable.local.name);
            self.buckets[bucket] = next;
        }
    }

    fn bucket(&self, name: Symbol) -> usize {
        name.index() & self.buckets.len().wrapping_sub(1)
    }

    fn position(&self, name: Symbol) -> Option<usize> {
        let mut link = *self.buckets.get(self.bucket(name))?;
        loop {
            let at = (link as usize).checked_sub(1)?;
            let (variable, next) = self.stack[at];
            if variable.local.name == name {
                return Some(at);
            }
            link = next;
        }
    }

    #[cold]
    fn grow(&mut self) {
        let size = (2 * self.buckets.len()).max(USUAL_LOCALS);
        let old = std::mem::replace(self, Locals { stack: Vec::with_capacity(size), buckets: vec![0; size] });
        old.since(0).for_each(|variable| self.push(variable));
    }
}
