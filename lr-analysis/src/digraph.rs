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
    let solution = solve_from(sets, includes.len(), roots(), parts, poll);
    for node in roots().map(|it| it as usize) {
        // A node whose value is no union includes only its own row.
        if let Some(union) = solution.marks[node].checked_sub(SOLVED + solution.first_union) {
            sets[node].copy_from_slice(&solution.unions[union as usize]);
        }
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
    /// The rows that follow the given ones, from `first_union` on.
    unions: BitMatrix,
    first_union: u32,
}

const UNSEEN: u32 = 0;
const SOLVED: u32 = 1 << 31;

impl Solution {
    /// `None` if no root depends on the node. `given` is the matrix that was solved from.
    #[inline]
    pub(crate) fn get<'a>(&'a self, given: &'a BitMatrix, node: impl Node) -> Option<&'a [u64]> {
        let row = self.marks[node.index()].checked_sub(SOLVED)?;
        Some(row_of(given, &self.unions, self.first_union, row))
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
    given: &BitMatrix,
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
    Solution { marks, unions: values.unions, first_union: values.empty }
}

#[inline]
fn row_of<'a>(
    given: &'a BitMatrix,
    unions: &'a BitMatrix,
    first_union: u32,
    row: u32,
) -> &'a [u64] {
    match row.checked_sub(first_union) {
        Some(union) => &unions[union as usize],
        None => &given[row as usize],
    }
}

/// Numbers the given sets, then the empty one, then each distinct union.
struct Values<'a> {
    given: &'a BitMatrix,
    empty: u32,
    unions: BitMatrix,
    /// Rows of `unions`.
    known: HashTable<u32>,
    scratch: Vec<u64>,
}

impl<'a> Values<'a> {
    fn new(given: &'a BitMatrix) -> Self {
        let expected = given.rows() / 4;
        let mut unions = BitMatrix::as_wide_as(given, expected);
        unions.push_row();
        let (known, scratch) = (HashTable::with_capacity(expected), unions[0].to_vec());
        Self { given, empty: given.rows() as u32, unions, known, scratch }
    }

    #[inline]
    fn union(&mut self, rows: &[u32]) -> u32 {
        let mut filled = rows.iter().copied().filter(|&row| row != self.empty);
        let first = filled.next().unwrap_or(self.empty);
        if filled.all(|row| row == first) { first } else { self.empty + self.new_union(rows) }
    }

    fn new_union(&mut self, rows: &[u32]) -> u32 {
        let Self { given, empty, unions, known, scratch } = self;
        scratch.fill(0);
        for same in rows.chunk_by(|a, b| a == b) {
            bits::union(scratch, row_of(given, unions, *empty, same[0]));
        }
        let hash = FxBuildHasher.hash_one(&scratch[..]);
        if let Some(&row) = known.find(hash, |&row| unions[row as usize] == **scratch) {
            return row;
        }
        let row = unions.push_row();
        unions[row].copy_from_slice(scratch);
        known.insert_unique(hash, row as u32, |&row| FxBuildHasher.hash_one(&unions[row as usize]));
        row as u32
    }
}

/// By node: one member of its strongly connected component, by Kosaraju's two searches.
pub(crate) fn components(nodes: usize, edges: &[(u32, u32)]) -> Vec<Option<u32>> {
    let forward = Groups::from_pairs(nodes, edges);
    let (mut is_visited, mut finished) = (vec![false; nodes], Vec::with_capacity(nodes));
    let mut stack: Vec<(u32, bool)> = (0..nodes as u32).map(|it| (it, false)).collect();
    while let Some((node, is_done)) = stack.pop() {
        if is_done {
            finished.push(node);
        } else if !std::mem::replace(&mut is_visited[node as usize], true) {
            stack.push((node, true));
            stack.extend(forward[node as usize].iter().map(|&it| (it, false)));
        }
    }
    let backward =
        Groups::from_pairs(nodes, &edges.iter().map(|&(from, to)| (to, from)).collect::<Vec<_>>());
    let mut component = vec![None; nodes];
    let mut todo: Vec<(u32, u32)> = finished.into_iter().map(|it| (it, it)).collect();
    while let Some((node, root)) = todo.pop() {
        if component[node as usize].is_none() {
            component[node as usize] = Some(root);
            todo.extend(backward[node as usize].iter().map(|&it| (it, root)));
        }
    }
    component
}
