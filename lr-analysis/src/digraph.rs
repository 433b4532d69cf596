//! The least solution of inclusions between sets, in time linear in their number.
//!
//! This is the Digraph algorithm of DeRemer and Pennello: a depth-first search gives each strongly
//! connected component the union of all that it includes. The search keeps its own stack, since a
//! grammar decides how deep it goes. Most sets turn out equal to another (PostgreSQL's 37,000 have
//! 1,300 values), so each value is stored once and a node holds only its number.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::Poll;
use crate::bits::{self, BitMatrix};
use crate::groups::Groups;
use crate::limits::poll_at;

/// Grows `sets` until row `a` includes row `b` for every pair `(a, b)`.
pub(crate) fn solve(sets: &mut BitMatrix, inclusions: &[(u32, u32)], poll: Poll) {
    let includes = Groups::from_pairs(sets.rows(), inclusions);
    let roots = || (0..includes.len() as u32).filter(|&it| !includes[it as usize].is_empty());
    let parts = |node: u32, parts: &mut Parts<u32>| {
        parts.rows.push(node);
        parts.nodes.extend_from_slice(&includes[node as usize]);
    };
    let solution = solve_from(sets.clone(), includes.len(), roots(), parts, poll);
    for node in roots() {
        sets[node as usize].copy_from_slice(solution.get(node).expect("roots are solved"));
    }
}

pub(crate) trait Node: Copy {
    fn index(self) -> usize;
}

impl Node for u32 {
    fn index(self) -> usize {
        self as usize
    }
}

/// What a node's set is the union of. Add to both lists, and remove from neither.
pub(crate) struct Parts<N> {
    /// Rows of the given matrix.
    pub(crate) rows: Vec<u32>,
    pub(crate) nodes: Vec<N>,
}

#[derive(Debug)]
pub(crate) struct Solution {
    /// By node: `UNSEEN`, its low link while it is open, or `SOLVED` plus its row.
    marks: Vec<u32>,
    sets: BitMatrix,
}

const UNSEEN: u32 = 0;
const SOLVED: u32 = 1 << 31;

impl Solution {
    /// `None` if no root depends on the node.
    #[inline]
    pub(crate) fn get(&self, node: impl Node) -> Option<&[u64]> {
        let row = self.marks[node.index()].checked_sub(SOLVED)?;
        Some(&self.sets[row as usize])
    }
}

struct Visit {
    node: usize,
    depth: u32,
    /// How long the lists of `Parts` were before this node added to them.
    rows: usize,
    nodes: usize,
}

/// Solves `roots` and what they depend on, asking `parts_of` about each such node once.
pub(crate) fn solve_from<N: Node>(
    given: BitMatrix,
    nodes: usize,
    roots: impl Iterator<Item = N>,
    mut parts_of: impl FnMut(N, &mut Parts<N>),
    poll: Poll,
) -> Solution {
    let mut marks = vec![UNSEEN; nodes];
    let mut values = Values::new(given);
    let mut parts = Parts { rows: Vec::new(), nodes: Vec::new() };
    let (mut open, mut path) = (Vec::new(), Vec::new());
    let mut visited = 0;
    for root in roots {
        let mut next = Some(root).filter(|it| marks[it.index()] == UNSEEN);
        while let Some(entered) = next.take() {
            visited += 1;
            poll_at(visited, poll);
            open.push(entered.index());
            let (node, depth) = (entered.index(), open.len() as u32);
            marks[node] = depth;
            path.push(Visit { node, depth, rows: parts.rows.len(), nodes: parts.nodes.len() });
            parts_of(entered, &mut parts);

            while let (Some(visit), None) = (path.last(), next) {
                if let Some(&other) = parts.nodes[visit.nodes..].last() {
                    match marks[other.index()] {
                        UNSEEN => {
                            next = Some(other);
                            continue;
                        }
                        solved @ SOLVED.. => parts.rows.push(solved - SOLVED),
                        low => marks[visit.node] = marks[visit.node].min(low),
                    }
                    parts.nodes.pop();
                    continue;
                }
                // The rows of a node that is not the first of its component stay for the one that is.
                if marks[visit.node] == visit.depth {
                    let solved = SOLVED + values.union(&parts.rows[visit.rows..]);
                    parts.rows.truncate(visit.rows);
                    open.drain(visit.depth as usize - 1..).for_each(|it| marks[it] = solved);
                }
                path.pop();
            }
        }
    }
    Solution { marks, sets: values.sets }
}

/// The given sets, followed by each distinct union.
struct Values {
    sets: BitMatrix,
    empty: u32,
    unions: HashTable<u32>,
    scratch: Vec<u64>,
}

impl Values {
    fn new(mut sets: BitMatrix) -> Self {
        let empty = sets.push_row();
        Self { scratch: sets[empty].to_vec(), empty: empty as u32, sets, unions: HashTable::new() }
    }

    #[inline]
    fn union(&mut self, rows: &[u32]) -> u32 {
        let mut filled = rows.iter().copied().filter(|&row| row != self.empty);
        let first = filled.next().unwrap_or(self.empty);
        if filled.all(|row| row == first) { first } else { self.new_union(rows) }
    }

    fn new_union(&mut self, rows: &[u32]) -> u32 {
        let Self { sets, unions, scratch, .. } = self;
        scratch.fill(0);
        for same in rows.chunk_by(|a, b| a == b) {
            bits::union(scratch, &sets[same[0] as usize]);
        }
        let hash = FxBuildHasher.hash_one(&scratch[..]);
        if let Some(&known) = unions.find(hash, |&row| sets[row as usize] == **scratch) {
            return known;
        }
        let row = sets.push_row();
        sets[row].copy_from_slice(scratch);
        unions.insert_unique(hash, row as u32, |&row| FxBuildHasher.hash_one(&sets[row as usize]));
        row as u32
    }
}
