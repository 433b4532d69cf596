//! The trees of a forest, and what a GLR parser makes of there being several.
//!
//! A forest shares the phrases that several parses have in common, and a phrase with several
//! derivations is a choice. Counting through those choices as an odometer does gives each tree
//! once. A GLR parser fails at a choice that its tiebreaks leave open, so a walk down from the root
//! looks for one.

use std::cmp::Ordering;

use super::forest::Forest;
use super::parser::Frame;
use super::{Ending, Node, Parser, Run, Step};
use crate::search::meter::Meter;
use crate::{Action, Poll, Rule, Symbol, TooLarge};

/// No further tree is begun after so many.
const MAX_NODES: usize = 2_000_000;

/// What taking every action of each conflict makes of an input.
#[derive(Debug)]
#[non_exhaustive]
pub struct Parses {
    /// Each lists its nodes as [`Run::nodes`](super::Run::nodes) does.
    pub trees: Vec<Vec<Node>>,
    /// There are other trees. Those in which a phrase is a part of itself are never listed.
    pub has_more: bool,
    /// How many tokens were shifted before the last stack failed. `None` if the input has a parse.
    pub stops_at: Option<usize>,
    /// The tokens that could have come there instead.
    pub expected: Vec<Symbol>,
    /// An ambiguity that no tiebreak settles, at which a GLR parser fails.
    pub unresolved: Option<Ambiguity>,
}

/// A part of the input that one nonterminal derives in two ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ambiguity {
    /// The rules at the top of the two derivations, which may be the same.
    pub rules: [Rule; 2],
    /// How many tokens come before the part.
    pub start: usize,
    /// How many tokens come before its end.
    pub end: usize,
}

impl Parser<'_> {
    /// Parses `input`, which has no end marker, in every way, and builds up to `most` of the trees.
    pub fn parses(&self, input: &[Symbol], most: usize, poll: Poll) -> Result<Parses, TooLarge> {
        let meter = Meter::new(poll);
        let forest = self.forest(input, &meter)?;
        let Some(root) = forest.root else {
            let stops_at = Some(forest.position);
            let (trees, expected) = (Vec::new(), self.continuations(forest, &meter));
            return Ok(Parses { trees, has_more: false, stops_at, expected, unresolved: None });
        };
        let (trees, has_more) = trees(&forest, root, most, &meter);
        let unresolved = self.unresolved(&forest);
        Ok(Parses { trees, has_more, stops_at: None, expected: Vec::new(), unresolved })
    }

    /// The run that builds one of the trees of [`Self::parses`].
    pub fn run_along(&self, input: &[Symbol], tree: Vec<Node>) -> Run {
        let (mut run, mut position) = (Run::start(), 0);
        for (index, node) in tree.iter().enumerate() {
            let top = run.frames.len() - 1;
            let state = run.frames[top].state;
            let (token, mut passed_over) =
                self.cell(state, *input.get(position).unwrap_or(&Symbol::END));
            let action = match *node {
                Node::Token { .. } => passed_over.first().copied(),
                Node::Branch { rule, .. } => Some(Action::Reduce(rule)),
            };
            passed_over.retain(|&it| Some(it) != action);
            run.steps.push(Step { state, position, token, action, passed_over, event: None, top });
            let frame = action.and_then(|it| self.apply(&run.frames, top, it));
            run.frames.extend(frame.map(|it| Frame { node: index, ..it }));
            position = input.len().min(position + usize::from(matches!(node, Node::Token { .. })));
        }
        Run { nodes: tree, ending: Ending::Accepted, ..run }
    }

    /// Goes down from the root, through the derivations that the tiebreaks keep.
    pub(crate) fn unresolved(&self, forest: &Forest) -> Option<Ambiguity> {
        let tiebreak = |rule| self.tiebreaks.get(&rule).copied().unwrap_or_default();
        let mut is_seen = vec![false; forest.links.len()];
        let mut todo = vec![forest.root?];
        while let Some(index) = todo.pop() {
            let link = &forest.links[index];
            let mut kept: Vec<&(Rule, Vec<usize>)> = Vec::new();
            for derivation in &link.derivations {
                if let Some(&&(rival, _)) = kept.first() {
                    let (own, other) = (tiebreak(derivation.0), tiebreak(rival));
                    match own.rank.cmp(&other.rank) {
                        Ordering::Equal if own.merger.is_some() && own.merger == other.merger => {}
                        Ordering::Greater if other.rank.is_some() => kept.clear(),
                        Ordering::Less if own.rank.is_some() => continue,
                        _ => {
                            let rules = [rival.min(derivation.0), rival.max(derivation.0)];
                            return Some(Ambiguity { rules, start: link.start, end: link.end });
                        }
                    }
                }
                kept.push(derivation);
            }
            let children = kept.into_iter().flat_map(|it| it.1.iter().rev());
            todo.extend(children.filter(|&&it| !std::mem::replace(&mut is_seen[it], true)));
        }
        None
    }
}

/// Counts through the choices at the links that have several derivations, like an odometer.
fn trees(forest: &Forest, root: usize, most: usize, meter: &Meter) -> (Vec<Vec<Node>>, bool) {
    let (mut found, mut has_cycle, mut choices) = (Vec::new(), false, Vec::new());
    let is_exhausted = meter.allow(MAX_NODES);
    while found.len() < most && !is_exhausted() {
        match tree(forest, root, &mut choices, meter) {
            Some(nodes) => found.push(nodes),
            None => has_cycle = true,
        }
        while choices.pop_if(|it| it.0 + 1 == it.1).is_some() {}
        match choices.last_mut() {
            Some(last) => last.0 += 1,
            None => return (found, has_cycle),
        }
    }
    (found, true)
}

/// `choices` are the derivation taken and how many there are, in preorder. Further ones are added.
/// `None` if they make a phrase a part of itself, or the tree is outsized.
fn tree(
    forest: &Forest,
    root: usize,
    choices: &mut Vec<(usize, usize)>,
    meter: &Meter,
) -> Option<Vec<Node>> {
    let (mut nodes, mut done, mut used) = (Vec::new(), Vec::new(), 0);
    let mut is_open = rustc_hash::FxHashSet::default();
    let mut todo = vec![(root, None)];
    while let Some((index, chosen)) = todo.pop() {
        meter.spend(1);
        let link = &forest.links[index];
        let node = match (chosen, link.derivations.len()) {
            (_, 0) => Node::Token { symbol: link.symbol, position: link.start },
            (Some((rule, length)), _) => {
                is_open.remove(&index);
                Node::Branch { rule, children: done.split_off(done.len() - length) }
            }
            (None, count) => {
                if !is_open.insert(index) || nodes.len() > MAX_NODES + forest.links.len() {
                    return None;
                }
                if count > 1 && used == choices.len() {
                    choices.push((0, count));
                }
                let (rule, children) =
                    &link.derivations[if count > 1 { choices[used].0 } else { 0 }];
                used += usize::from(count > 1);
                todo.push((index, Some((*rule, children.len()))));
                todo.extend(children.iter().rev().map(|&it| (it, None)));
                continue;
            }
        };
        done.push(nodes.len());
        nodes.push(node);
    }
    Some(nodes)
}
