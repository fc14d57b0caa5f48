//! Cycles in a graph that is explored on demand.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::with_stack;

/// The strongly connected components, reachable from `roots`, that hold a cycle (Tarjan's algorithm).
pub fn cycles<N: Copy + Eq + Hash>(
    roots: impl IntoIterator<Item = N>,
    successors: impl Fn(N) -> Vec<N>,
) -> Vec<Vec<N>> {
    let mut search = Search { positions: FxHashMap::default(), open: Vec::new(), cycles: Vec::new() };
    roots.into_iter().for_each(|root| _ = search.visit(root, &successors));
    search.cycles
}

struct Search<N> {
    /// Each node's place in `open`, or `usize::MAX` once its component is closed.
    positions: FxHashMap<N, usize>,
    open: Vec<N>,
    cycles: Vec<Vec<N>>,
}

impl<N: Copy + Eq + Hash> Search<N> {
    /// Returns the earliest open place that the node leads to.
    fn visit(&mut self, node: N, successors: &impl Fn(N) -> Vec<N>) -> usize {
        if let Some(&position) = self.positions.get(&node) {
            return position;
        }
        let own = self.open.len();
        self.positions.insert(node, own);
        self.open.push(node);
        let reached = successors(node).into_iter().map(|next| with_stack(|| self.visit(next, successors)));
        let earliest = reached.min().unwrap_or(usize::MAX);
        if earliest < own {
            return earliest;
        }
        let component = self.open.split_off(own);
        self.positions.extend(component.iter().map(|&member| (member, usize::MAX)));
        if earliest == own {
            self.cycles.push(component);
        }
        usize::MAX
    }
}
