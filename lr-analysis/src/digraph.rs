//! The least solution of inclusions between sets, in time linear in their number.
//!
//! This is the Digraph algorithm of DeRemer and Pennello: a depth-first search unions each set
//! with those it includes, and gives all members of a strongly connected component the same set.
//! The search keeps its own stack, since a grammar decides how deep it goes.

use crate::Poll;
use crate::bits::BitMatrix;
use crate::groups::Groups;
use crate::limits::poll_at;

const UNSEEN: u32 = 0;
const DONE: u32 = u32::MAX;

struct Visit {
    node: usize,
    depth: u32,
    edges: std::ops::Range<usize>,
}

/// Grows `sets` until row `a` includes row `b` for every pair `(a, b)`.
pub(crate) fn solve(sets: &mut BitMatrix, inclusions: &[(u32, u32)], poll: Poll) {
    let includes = Groups::from_pairs(sets.rows(), inclusions);
    let mut low: Vec<u32> = (0..includes.len())
        .map(|node| if includes.range(node).is_empty() { DONE } else { UNSEEN })
        .collect();
    let (mut open, mut path) = (Vec::new(), Vec::new());
    let mut visited = 0;
    for root in 0..includes.len() {
        let mut next = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = next.take() {
                visited += 1;
                poll_at(visited, poll);
                open.push(node);
                low[node] = open.len() as u32;
                path.push(Visit { node, depth: low[node], edges: includes.range(node) });
            }
            let Some(visit) = path.last_mut() else { break };
            while !visit.edges.is_empty() {
                let other = includes.values[visit.edges.start] as usize;
                if low[other] == UNSEEN {
                    next = Some(other);
                    break;
                }
                low[visit.node] = low[visit.node].min(low[other]);
                sets.union_rows(visit.node, other);
                visit.edges.start += 1;
            }
            if next.is_none() {
                if low[visit.node] == visit.depth {
                    for member in open.drain(visit.depth as usize - 1..) {
                        low[member] = DONE;
                        sets.union_rows(member, visit.node);
                    }
                }
                path.pop();
            }
        }
    }
}
