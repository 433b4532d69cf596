//! Why each conflict is there: two derivations, an input, and what can be proved of its cause.
//!
//! Every conflict first gets a short search for an ambiguity, then derivations by shortest paths and
//! a try at the other causes. Those still unknown are searched again in rounds of growing budgets.

mod choices;
mod explanation;
mod graph;
mod input;
mod kinds;
mod lookahead;
mod paths;
mod removed_actions;
mod separate;
mod siblings;
mod stronger;
#[cfg(test)]
mod tests;
mod tree;
mod unify;

use std::cell::Cell;
use std::collections::VecDeque;

pub use explanation::{Cause, Derivation, Explanation, Input, Kind, Node};
pub use removed_actions::sentences_of_losers;

use self::facts::Facts;
use self::graph::Graph;
use self::meter::Meter;
use self::stronger::Stronger;
use self::unify::{Ambiguity, Unifier};
use crate::limits::within;
use crate::search::{cheapest, facts, lists, meter};
use crate::{Conflict, Method, Poll, Rule, State, Symbol, Tables, TooLarge};

/// The steps that one conflict gets in each round, for each of the two proofs.
const ROUNDS: [usize; 3] = [40_000, 300_000, 2_000_000];
/// After this many steps in all, nothing more is searched for but derivations.
const TOTAL_STEPS: usize = 200_000_000;
/// After this many, the work is given up.
const MAX_STEPS: usize = 1_000_000_000;
const MAX_NODES: usize = 20_000_000;
/// A later round leaves a [`group`] after this many failures.
const GROUP_FAILURES: usize = 2;
/// How many ambiguities are kept to be tried with other tokens.
const RECENT: usize = 8;

/// Explains each of [`Tables::conflicts`], in that order. Equal tables give equal answers.
///
/// Examples avoid `error_token`. `progress` is told how many conflicts are done with.
pub fn explain(
    tables: &Tables,
    error_token: Option<Symbol>,
    poll: Poll,
    progress: &mut dyn FnMut(usize),
) -> Result<Vec<Explanation>, TooLarge> {
    explain_some(tables, tables.conflicts(), error_token, poll, progress)
}

/// As [`explain`], for some of the tables' conflicts. Searches share their work and a total budget,
/// so the answers can differ from those for all of them.
pub fn explain_some(
    tables: &Tables,
    conflicts: &[Conflict],
    error_token: Option<Symbol>,
    poll: Poll,
    progress: &mut dyn FnMut(usize),
) -> Result<Vec<Explanation>, TooLarge> {
    if conflicts.is_empty() {
        return Ok(Vec::new());
    }
    let (grammar, sets, meter) = (tables.grammar(), tables.sets(), Meter::new(poll));
    let lalr = (tables.method() < Method::Lalr)
        .then(|| Tables::new(grammar.clone(), sets.clone(), Method::Lalr, poll))
        .transpose()?;
    let facts = Facts::new(grammar, sets, error_token, &meter);
    let graph = Graph::new(tables, lalr.as_ref(), &facts, &meter);
    let stronger = Stronger::new(tables, poll);
    let context = Context { facts, graph, stronger, meter: &meter, kept: Cell::new(0) };
    let mut explainer = Explainer {
        context: &context,
        unifier: Unifier::new(&context),
        recent: VecDeque::new(),
        done: 0,
        progress,
    };
    let mut explanations = explainer.first_round(conflicts)?;
    for round in 1..ROUNDS.len() {
        explainer.retry(conflicts, &mut explanations, round)?;
    }
    (explainer.progress)(explanations.len());
    Ok(explanations)
}

/// What all the searches work with.
struct Context<'a> {
    facts: Facts<'a>,
    graph: Graph<'a>,
    stronger: Stronger<'a>,
    meter: &'a Meter<'a>,
    /// About how many words of memory the unifier keeps between searches.
    kept: Cell<usize>,
}

impl Context<'_> {
    /// Pays a step for each word, so that a budget bounds memory as well.
    fn keep(&self, words: usize) {
        self.meter.spend(words);
        self.kept.set(self.kept.get() + words);
    }

    /// As much of `steps` as the total budget has left.
    fn budget(&self, steps: usize) -> usize {
        steps.min(TOTAL_STEPS.saturating_sub(self.meter.spent()))
    }
}

struct Explainer<'a, 'p> {
    context: &'a Context<'a>,
    unifier: Unifier<'a>,
    /// The latest ambiguities that were searched for, the newest first.
    recent: VecDeque<(Conflict, Ambiguity)>,
    done: usize,
    progress: &'p mut dyn FnMut(usize),
}

impl Explainer<'_, '_> {
    fn first_round(&mut self, conflicts: &[Conflict]) -> Result<Vec<Explanation>, TooLarge> {
        let (context, mut nodes) = (self.context, 0);
        let mut explanations = Vec::with_capacity(conflicts.len());
        for conflict in conflicts {
            let cure = context.stronger.cure(conflict, Method::Lalr);
            let ambiguous = if cure.is_none() { self.ambiguous(conflict, 0)? } else { None };
            let mut explanation = match ambiguous {
                Some(explanation) => explanation,
                None => context.explain_separately(conflict, cure)?,
            };
            if explanation.cause == Cause::Unknown {
                self.try_lookahead(conflict, &mut explanation, 0);
            }
            nodes +=
                explanation.derivations.iter().flatten().map(|it| it.nodes().len()).sum::<usize>();
            within(nodes, MAX_NODES, "nodes in all derivations")?;
            within(context.meter.spent(), MAX_STEPS, "steps to explain the conflicts")?;
            self.report(&explanation);
            explanations.push(explanation);
        }
        Ok(explanations)
    }

    fn retry(
        &mut self,
        conflicts: &[Conflict],
        explanations: &mut [Explanation],
        round: usize,
    ) -> Result<(), TooLarge> {
        let mut failures = rustc_hash::FxHashMap::<_, usize>::default();
        for (conflict, explanation) in conflicts.iter().zip(explanations) {
            if explanation.cause != Cause::Unknown {
                continue;
            }
            let failures = failures.entry(group(conflict)).or_default();
            if *failures >= GROUP_FAILURES {
                continue;
            }
            self.try_lookahead(conflict, explanation, round);
            if explanation.cause == Cause::Unknown
                && let Some(found) = self.ambiguous(conflict, round)?
            {
                *explanation = found;
            }
            *failures += usize::from(explanation.cause == Cause::Unknown);
            self.report(explanation);
        }
        Ok(())
    }

    fn ambiguous(
        &mut self,
        conflict: &Conflict,
        round: usize,
    ) -> Result<Option<Explanation>, TooLarge> {
        let context = self.context;
        let explanation = |derivations: [Derivation; 2], stack: &[State]| Explanation {
            cause: Cause::Ambiguous,
            kind: kinds::recognise(&context.facts, Cause::Ambiguous, &derivations),
            input: (context.input(stack, conflict.token, &derivations[0]))
                .or_else(|| (context.budget(1) > 0).then(|| context.any_input(conflict))?),
            derivations: Some(derivations),
        };
        for (_, sibling) in self.recent.iter().filter(|it| group(&it.0) == group(conflict)) {
            let adapted =
                sibling.derivations.each_ref().map(|it| context.with_token(it, conflict.token));
            if let [Some(one), Some(other)] = adapted {
                return Ok(Some(explanation([one, other], &sibling.stack)));
            }
        }
        let budget = context.budget(ROUNDS[round]);
        if budget == 0 || context.graph.distance(conflict.state).is_none() {
            return Ok(None);
        }
        let Some(found) = self.unifier.search(conflict, budget)? else { return Ok(None) };
        let explanation = explanation(found.derivations.clone(), &found.stack);
        self.recent.truncate(RECENT - 1);
        self.recent.push_front((conflict.clone(), found));
        Ok(Some(explanation))
    }

    fn try_lookahead(&self, conflict: &Conflict, explanation: &mut Explanation, round: usize) {
        if let Some(further) =
            self.context.further_tokens(conflict, self.context.budget(ROUNDS[round]))
        {
            explanation.cause = Cause::Lookahead(further);
        }
    }

    fn report(&mut self, explanation: &Explanation) {
        self.done += usize::from(explanation.cause != Cause::Unknown);
        (self.progress)(self.done);
    }
}

/// What conflicts have in common that differ only in their token.
fn group(conflict: &Conflict) -> (State, bool, &[Rule]) {
    (conflict.state, conflict.shift, &conflict.rules)
}
