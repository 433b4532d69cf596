//! Small rewrites of the rules that keep the language and remove a conflict.
//!
//! A conflict is a choice that the parser must make too early. The search walks back from the
//! conflict's state to the rules that use the reduced symbol, proposes the rewrites that would put
//! the choice off or remove its cause, and builds the tables of each result. A rewrite often only
//! moves the conflict, so the search goes on from the conflicts that it brought, those drafts first
//! that have the fewest. It ends with the shortest cures, or when its budget of tables is spent.

mod cover;
mod draft;
mod progress;
mod proposals;
mod step;
#[cfg(test)]
mod tests;
mod trial;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

pub use self::step::{Alternative, Part, Site, Step};

use self::draft::Draft;
use self::progress::{Baseline, Progress};
use self::trial::Trial;
use crate::search::parallel;
use crate::{Poll, Symbol, Tables};

/// The states of all the automata that one search builds, within the two limits below.
const STATES: usize = 100_000;
const FEWEST_TRIALS: usize = 2;
const MOST_TRIALS: usize = 150;
/// Rounds of proposals, each of one step or of a few that belong together.
const MOST_ROUNDS: usize = 6;
/// Of the whole cures, and again of those with leftovers.
const MOST_CURES: usize = 4;

/// How far a nonterminal may be rewritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Its rules are the author's.
    Written,
    /// It stands for an action in the middle of one rule.
    Action,
    /// Its rules must stay as they are, as those of a library do.
    Fixed,
}

/// Steps that keep the language, after which some conflicts are gone.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cure {
    /// Each applies to the result of those before it.
    pub steps: Vec<Step>,
    /// The indices of the original conflicts that go.
    pub cured: Vec<usize>,
    /// The conflicts that the steps bring, each between reducing the alternative and shifting the
    /// token. Precedence must settle them, or the cure is none.
    pub leftovers: Vec<(Alternative, Symbol)>,
    /// How many conflicts the generator counts afterwards, without the leftovers.
    pub remaining: usize,
}

/// Searches for cures of the conflicts with these indices, which reduce the same rules. The shortest
/// come first, and those with leftovers last. Equal tables give equal answers.
pub fn cures(
    tables: &Tables,
    conflicts: &[usize],
    role: &dyn Fn(Symbol) -> Role,
    poll: Poll,
) -> Vec<Cure> {
    let Some(start) = Trial::new(Draft::new(tables.grammar(), role), tables, poll) else {
        return Vec::new();
    };
    let mut search = Search {
        tables,
        baseline: Baseline::new(tables),
        trials_left: (STATES / tables.state_count()).clamp(FEWEST_TRIALS, MOST_TRIALS),
        seen: FxHashSet::from_iter([start.draft.fingerprint()]),
        nodes: Vec::new(),
        queue: BinaryHeap::new(),
        whole: Vec::new(),
        partial: Vec::new(),
        poll,
    };
    let progress = search.baseline.progress(&start, conflicts);
    search.enqueue(Node { trial: start, steps: Vec::new(), rounds: 0, progress });
    while let Some(node) = search.next() {
        search.expand(&node, conflicts);
    }
    let Search { mut whole, mut partial, .. } = search;
    whole.sort_by_key(|it| (Reverse(it.cured.len()), it.steps.len()));
    partial.sort_by_key(|it| (it.steps.len(), it.leftovers.len()));
    whole.truncate(MOST_CURES);
    whole.extend(partial.into_iter().take(MOST_CURES));
    whole
}

struct Search<'a> {
    tables: &'a Tables,
    baseline: Baseline,
    trials_left: usize,
    seen: FxHashSet<u64>,
    /// `None` once expanded.
    nodes: Vec<Option<Node>>,
    /// By cost, then by index into `nodes`.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    whole: Vec<Cure>,
    partial: Vec<Cure>,
    poll: Poll<'a>,
}

struct Node {
    trial: Trial,
    steps: Vec<Step>,
    rounds: usize,
    progress: Progress,
}

impl Search<'_> {
    /// The search ends with the round that finds a cure: longer ones would not be chosen.
    fn next(&mut self) -> Option<Node> {
        let Reverse((_, index)) = self.queue.pop()?;
        self.nodes[index].take().filter(|_| self.trials_left > 0 && self.whole.is_empty())
    }

    fn enqueue(&mut self, node: Node) {
        if node.rounds < MOST_ROUNDS && !node.progress.pending.is_empty() {
            let cost = node.progress.pending.len() + node.rounds;
            self.queue.push(Reverse((cost, self.nodes.len())));
            self.nodes.push(Some(node));
        }
    }

    fn expand(&mut self, node: &Node, aim: &[usize]) {
        let mut drafts = Vec::new();
        for mut steps in proposals::of(&node.trial, &node.progress.pending[0]) {
            (self.poll)();
            let mut draft = node.trial.draft.clone();
            steps.iter().for_each(|it| draft.apply(it));
            steps.extend(draft.drop_loops());
            if self.trials_left > 0 && self.seen.insert(draft.fingerprint()) {
                self.trials_left -= 1;
                drafts.push((steps, draft));
            }
        }
        let (tables, baseline) = (self.tables, &self.baseline);
        let trials = parallel::map(&drafts, self.poll, |(_, draft), poll| {
            let trial = Trial::new(draft.clone(), tables, poll)?;
            Some((baseline.progress(&trial, aim), trial))
        });
        for ((steps, _), tried) in drafts.into_iter().zip(trials) {
            let Some((progress, trial)) = tried else { continue };
            let steps = [&node.steps[..], &steps].concat();
            match progress.cure(&trial, &steps, &self.baseline) {
                Some(cure) if cure.leftovers.is_empty() => self.whole.push(cure),
                partial => {
                    self.partial.extend(partial);
                    self.enqueue(Node { trial, steps, rounds: node.rounds + 1, progress });
                }
            }
        }
    }
}
