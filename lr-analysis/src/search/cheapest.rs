//! Dijkstra's search over a graph that is made up on the way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

use rustc_hash::FxHashSet;

use super::meter::{HASHED, Meter};

pub(crate) struct Edge<N, L> {
    pub(crate) to: N,
    pub(crate) label: L,
    pub(crate) cost: u32,
}

/// The labels along a cheapest path to a goal, if one is found within `budget` steps.
///
/// `expand` adds a node's edges and tells whether the node is a goal. Among equally cheap paths the
/// search goes depth first, by the earliest edge.
pub(crate) fn cheapest<N: Copy + Eq + Hash, L: Copy>(
    start: N,
    meter: &Meter,
    budget: usize,
    mut expand: impl FnMut(N, &mut Vec<Edge<N, L>>) -> bool,
) -> Option<Vec<L>> {
    let exhausted = meter.allow(budget);
    let mut reached: Vec<(N, Option<(u32, L)>)> = vec![(start, None)];
    let mut queue = BinaryHeap::from([(Reverse(0u32), 0u32)]);
    let (mut done, mut edges) = (FxHashSet::default(), Vec::new());
    while let Some((Reverse(cost), index)) = queue.pop().filter(|_| !exhausted()) {
        meter.spend(HASHED);
        let (node, arrival) = reached[index as usize];
        if !done.insert(node) {
            continue;
        }
        if expand(node, &mut edges) {
            let back = std::iter::successors(arrival, |&(from, _)| reached[from as usize].1);
            let mut labels: Vec<L> = back.map(|(_, label)| label).collect();
            labels.reverse();
            return Some(labels);
        }
        meter.spend(edges.len() * HASHED);
        for edge in edges.drain(..).rev().filter(|edge| !done.contains(&edge.to)) {
            queue.push((Reverse(cost.saturating_add(edge.cost)), reached.len() as u32));
            reached.push((edge.to, Some((index, edge.label))));
        }
    }
    None
}
