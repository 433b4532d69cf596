//! Knuth's exact test for attributes that depend on themselves in some tree.
//!
//! A *summary* says, for one tree below a nonterminal, which of its inherited attributes each
//! synthesized one needs. Every production is tried with every choice of summaries for its right
//! side, until no new one appears. Merging a nonterminal's summaries into one would be quicker,
//! but would report cycles that no tree has. A summary that another contains is dropped.

use std::collections::VecDeque;

use super::{AttributeGrammar, Flow, Place, symbol_at};
use crate::builder::Builder;
use crate::{ProblemKind, Severity, Syntax};

/// Attributes and dependencies visited. The test is exponential at worst.
const BUDGET: usize = 5_000_000;
/// How many attributes of a cycle the message names.
const NAMED: usize = 12;

/// For each attribute, a bit for each inherited attribute that it needs.
type Summary = Vec<u64>;

enum Stop {
    /// In a production, each place needs the next, and the last needs the first.
    Cycle(usize, Vec<Place>),
    OverBudget,
}

pub(super) fn check(grammar: &AttributeGrammar, builder: &mut Builder<'_>) {
    let syntax = &builder.syntax;
    let summaries = grammar.attributes.iter().map(|it| vec![vec![0; it.len()]]).collect();
    match (Search { grammar, syntax, summaries, spent: 0 }).run() {
        Ok(()) => {}
        Err(Stop::Cycle(production, places)) => {
            let equations = &grammar.semantics[production].equations;
            let equation =
                places.iter().find_map(|place| equations.iter().find(|it| it.0 == *place));
            let range = equation.map_or(syntax.productions[production].range, |it| it.1.range);
            let spell = |place: &Place| format!("`{}`", grammar.spell(syntax, production, *place));
            let mut needs: Vec<_> = places[1..].iter().take(NAMED).map(spell).collect();
            needs.extend((places.len() > NAMED + 1).then(|| "…".to_owned()));
            needs.push(spell(&places[0]));
            let message = format!(
                "circular attributes: {} needs {}",
                spell(&places[0]),
                needs.join(", which needs ")
            );
            builder.report(Severity::Error, ProblemKind::CircularAttributes, range, message);
        }
        Err(Stop::OverBudget) => {
            let message = format!(
                "the test for circular attributes stopped at its limit of {BUDGET} steps; \
                 a trace still finds a cycle in its own tree"
            );
            let range = syntax.productions[0].range;
            builder.report(Severity::Information, ProblemKind::LimitExceeded, range, message);
        }
    }
}

struct Search<'a> {
    grammar: &'a AttributeGrammar,
    syntax: &'a Syntax,
    /// By symbol, never empty.
    summaries: Vec<Vec<Summary>>,
    spent: usize,
}

impl Search<'_> {
    fn run(&mut self) -> Result<(), Stop> {
        let productions = &self.syntax.productions;
        let mut users = vec![Vec::new(); self.summaries.len()];
        for (index, production) in productions.iter().enumerate() {
            production.rhs.iter().for_each(|slot| users[slot.symbol.index()].push(index));
        }
        let mut queue: VecDeque<usize> = (0..productions.len()).collect();
        let mut queued = vec![true; productions.len()];
        while let Some(production) = queue.pop_front() {
            queued[production] = false;
            let lhs = productions[production].lhs.index();
            for summary in self.all_summaries(production)? {
                self.spend(self.summaries[lhs].len() * summary.len())?;
                if !keep_maximal(&mut self.summaries[lhs], summary) {
                    continue;
                }
                self.spend(users[lhs].len())?;
                let idle =
                    users[lhs].iter().filter(|&&it| !std::mem::replace(&mut queued[it], true));
                queue.extend(idle);
            }
        }
        Ok(())
    }

    fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.spent += steps;
        if self.spent > BUDGET { Err(Stop::OverBudget) } else { Ok(()) }
    }

    fn all_summaries(&mut self, production: usize) -> Result<Vec<Summary>, Stop> {
        let rhs = &self.syntax.productions[production].rhs;
        let mut choice = vec![0; rhs.len()];
        let mut found = Vec::new();
        loop {
            let graph = self.graph(production, &choice);
            self.spend(1 + rhs.len() + graph.needs.iter().map(|it| 1 + it.len()).sum::<usize>())?;
            found.push(self.summarise(production, &graph)?);
            let has_more =
                |at: &usize| choice[*at] + 1 < self.summaries[rhs[*at].symbol.index()].len();
            let Some(at) = (0..rhs.len()).find(has_more) else { return Ok(found) };
            choice[..at].fill(0);
            choice[at] += 1;
        }
    }

    fn graph(&self, production: usize, choice: &[usize]) -> Graph {
        let mut graph = Graph::default();
        let mut starts = Vec::new();
        for position in 0..=choice.len() {
            let start = graph.places.len();
            starts.push(start);
            let summaries = &self.summaries[symbol_at(self.syntax, production, position).index()];
            let summary = &summaries[position.checked_sub(1).map_or(0, |at| choice[at])];
            for (attribute, &needed) in summary.iter().enumerate() {
                graph.places.push(Place { position, attribute });
                let below = (0..summary.len()).filter(|bit| position > 0 && needed >> bit & 1 == 1);
                graph.needs.push(below.map(|bit| start + bit).collect());
            }
        }
        let node = |place: &Place| starts[place.position] + place.attribute;
        for (place, formula) in &self.grammar.semantics[production].equations {
            graph.needs[node(place)].extend(formula.operands.iter().map(node));
        }
        graph
    }

    /// Searches depth first. The nodes of the left side come first in the graph.
    fn summarise(&self, production: usize, graph: &Graph) -> Result<Summary, Stop> {
        let attributes = self.grammar.of(self.syntax.productions[production].lhs);
        let is_given =
            |node: usize| attributes.get(node).is_some_and(|it| it.flow == Some(Flow::Inherited));
        let mut reached: Vec<Option<u64>> = vec![None; graph.places.len()];
        let mut entered = vec![false; graph.places.len()];
        for root in 0..graph.places.len() {
            let mut path = vec![(root, 0)];
            entered[root] = true;
            while let Some(&mut (node, ref mut next)) = path.last_mut() {
                let Some(&needed) = graph.needs[node].get(*next) else {
                    let below = graph.needs[node].iter().filter_map(|&it| reached[it]);
                    let own = if is_given(node) { 1 << node } else { 0 };
                    reached[node] = Some(below.fold(own, |all, bits| all | bits));
                    path.pop();
                    continue;
                };
                *next += 1;
                if !std::mem::replace(&mut entered[needed], true) {
                    path.push((needed, 0));
                } else if reached[needed].is_none() {
                    let cycle = path.iter().skip_while(|it| it.0 != needed);
                    return Err(Stop::Cycle(
                        production,
                        cycle.map(|it| graph.places[it.0]).collect(),
                    ));
                }
            }
        }
        let needs = |node: usize| reached[node].filter(|_| !is_given(node)).unwrap_or(0);
        Ok((0..attributes.len()).map(needs).collect())
    }
}

#[derive(Default)]
struct Graph {
    places: Vec<Place>,
    needs: Vec<Vec<usize>>,
}

/// Whether `new` was added.
fn keep_maximal(summaries: &mut Vec<Summary>, new: Summary) -> bool {
    let contains = |big: &Summary, small: &Summary| big.iter().zip(small).all(|(a, b)| b & !a == 0);
    if summaries.iter().any(|old| contains(old, &new)) {
        return false;
    }
    summaries.retain(|old| !contains(&new, old));
    summaries.push(new);
    true
}
