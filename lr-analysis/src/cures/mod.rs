//! Small rewrites of the rules that keep the language and remove a conflict.
//!
//! A conflict is a choice that the parser must make too early. The search walks back from the
//! conflict's state to the rules that use the reduced symbol, proposes the rewrites that would put
//! the choice off or remove its cause, and builds the tables of each result. A rewrite often only
//! moves the conflict, so the search goes on from the conflicts that it brought, those drafts first
//! that have the fewest. Of the drafts that face the same conflicts it follows only the first. It
//! ends with the shortest cures, or when its budget of tables is spent.
//!
//! Where the rules are ambiguous no rewrite removes every conflict, but one may put the choice off
//! until little input is lost. So each draft is also run on the input that the conflict loses.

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

pub use self::step::{Alternative, Leftover, Part, Site, Step};

use self::draft::Draft;
use self::progress::{Baseline, Progress};
use self::trial::Trial;
use crate::search::parallel;
use crate::simulate::Parser;
use crate::{Poll, Symbol, Tables};

/// The weight of all the tables that one search builds, within the two limits below.
const WORK: usize = 200_000;
/// The same, for conflicts that lose input.
const WORK_IF_LOSING: usize = 500_000;
const FEWEST_TRIALS: usize = 2;
const MOST_TRIALS: usize = 150;
/// An author would not follow a longer cure.
const MOST_STEPS: usize = 9;
/// Once a draft has recovered input, so many more steps may be taken for a cure without leftovers.
const STEPS_PAST_RECOVERY: usize = 3;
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
    /// Precedence must settle these, or the cure is none.
    pub leftovers: Vec<Leftover>,
    /// How many conflicts the generator counts afterwards, without the leftovers.
    pub remaining: usize,
}

/// Searches for cures of the conflicts with these indices, which reduce the same rules. The shortest
/// come first, and those with leftovers last. Equal tables give equal answers.
///
/// `lost` is the input that the conflicts lose. A cure has leftovers only if it recovers some of that,
/// or, where none is lost, if it is a single step.
pub fn cures(
    tables: &Tables,
    conflicts: &[usize],
    lost: &[Vec<Symbol>],
    role: &dyn Fn(Symbol) -> Role,
    poll: Poll,
) -> Vec<Cure> {
    let Some(start) = Trial::new(Draft::new(tables.grammar(), role), tables, poll) else {
        return Vec::new();
    };
    let work = if lost.is_empty() { WORK } else { WORK_IF_LOSING };
    let mut search = Search {
        tables,
        baseline: Baseline::new(tables, conflicts),
        lost,
        trials_left: (work / tables.weight()).clamp(FEWEST_TRIALS, MOST_TRIALS),
        most_steps: MOST_STEPS,
        seen: FxHashSet::from_iter([start.draft.fingerprint()]),
        faced: FxHashSet::default(),
        nodes: Vec::new(),
        queue: BinaryHeap::new(),
        whole: Vec::new(),
        partial: Vec::new(),
        poll,
    };
    let progress = search.baseline.progress(&start);
    search.enqueue(Node { trial: start, steps: Vec::new(), rounds: 0, progress });
    while let Some(node) = search.next() {
        search.expand(&node);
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
    lost: &'a [Vec<Symbol>],
    trials_left: usize,
    most_steps: usize,
    /// Fingerprints of the drafts that have been tried.
    seen: FxHashSet<u64>,
    /// Fingerprints of the conflicts that they face, each with how many rules were dropped on the way.
    faced: FxHashSet<(u64, usize)>,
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
        let Node { trial, steps, rounds, progress } = &node;
        let drops = steps.iter().filter(|it| matches!(it, Step::Drop { .. })).count();
        let is_open = !progress.pending.is_empty() && (*rounds == 0 || progress.has_hope(trial));
        if is_open && self.faced.insert((progress.fingerprint(trial), drops)) {
            self.queue.push(Reverse((progress.pending.len() + rounds, self.nodes.len())));
            self.nodes.push(Some(node));
        }
    }

    fn expand(&mut self, node: &Node) {
        let mut drafts = Vec::new();
        for mut steps in proposals::of(&node.trial, &node.progress.pending[0], node.rounds == 0) {
            (self.poll)();
            let mut draft = node.trial.draft.clone();
            steps.iter().for_each(|it| draft.apply(it));
            steps.extend(draft.drop_loops());
            let is_affordable =
                self.trials_left > 0 && node.steps.len() + steps.len() <= self.most_steps;
            if is_affordable && self.seen.insert(draft.fingerprint()) {
                self.trials_left -= 1;
                drafts.push((steps, draft));
            }
        }
        let (tables, baseline, lost) = (self.tables, &self.baseline, self.lost);
        let trials = parallel::map(&drafts, self.poll, |(_, draft), poll| {
            let trial = Trial::new(draft.clone(), tables, poll)?;
            let parser = Parser::new(&trial.tables);
            let recovers = lost.iter().any(|it| parser.accepts(it, poll) == Some(true));
            Some((baseline.progress(&trial), recovers, trial))
        });
        for ((steps, _), tried) in drafts.into_iter().zip(trials) {
            let Some((progress, recovers, trial)) = tried else { continue };
            let steps = [&node.steps[..], &steps].concat();
            match progress.cure(&trial, &steps, &self.baseline) {
                Some(cure) if cure.leftovers.is_empty() => self.whole.push(cure),
                Some(cure) if recovers => {
                    self.most_steps = self.most_steps.min(steps.len() + STEPS_PAST_RECOVERY);
                    self.partial.push(cure);
                }
                Some(cure) if lost.is_empty() && steps.len() == 1 => self.partial.push(cure),
                _ => {}
            }
            self.enqueue(Node { trial, steps, rounds: node.rounds + 1, progress });
        }
    }
}
