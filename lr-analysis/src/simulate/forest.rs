//! Every parse of an input at once, by Tomita's algorithm.
//!
//! All stacks form one graph. Those that are in one state after the same tokens share their top,
//! and each link down from it stands for a symbol and the tokens under it. A reduction follows
//! every path of links as long as its rule. If the link that it would make is there already, it
//! has found another derivation of that link. If it adds a link to a top that has been dealt with,
//! the reductions through that link are made up for, which is how Farshi deals with empty rules.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Parser;
use crate::limits::within;
use crate::search::meter::{HASHED, Meter};
use crate::{Action, Poll, Rule, State, Symbol, TooLarge};

const MAX_STEPS: usize = 4_000_000;
const STEPS_PER_TOKEN: usize = 1_000;

#[derive(Default)]
pub(crate) struct Forest {
    tops: Vec<Top>,
    pub(super) links: Vec<Link>,
    /// The link of the augmenting symbol, if the input is accepted.
    pub(super) root: Option<usize>,
    /// How many tokens some stack has shifted.
    pub(crate) position: usize,
    /// The first of the tops that have shifted so many.
    front: usize,
    /// Where those end that a shift has made, and how many links there were then.
    shifted: (usize, usize),
}

struct Top {
    state: State,
    position: usize,
    links: Vec<usize>,
    /// Those of `links` that cover no token.
    empty_links: Vec<usize>,
}

pub(super) struct Link {
    below: usize,
    pub(super) symbol: Symbol,
    pub(super) start: usize,
    pub(super) end: usize,
    /// None for a token. The first is made of older links only.
    pub(super) derivations: Vec<(Rule, Vec<usize>)>,
}

impl Forest {
    pub(crate) fn is_accepted(&self) -> bool {
        self.root.is_some()
    }

    /// The states in which the stacks of a rejected input end.
    pub(crate) fn last_states(&self) -> impl Iterator<Item = State> {
        self.tops[self.front..].iter().map(|it| it.state)
    }

    fn add_top(&mut self, state: State, position: usize) -> usize {
        self.tops.push(Top { state, position, links: Vec::new(), empty_links: Vec::new() });
        self.tops.len() - 1
    }

    fn add_link(&mut self, top: usize, below: usize, symbol: Symbol) -> usize {
        let (start, end) = (self.tops[below].position, self.tops[top].position);
        let link = self.links.len();
        self.links.push(Link { below, symbol, start, end, derivations: Vec::new() });
        self.tops[top].links.push(link);
        self.tops[top].empty_links.extend((start == end).then_some(link));
        link
    }

    /// Undoes what was done on the last lookahead.
    fn rewind(&mut self) {
        let (tops, links) = self.shifted;
        self.tops.truncate(tops);
        self.links.truncate(links);
        self.root = None;
    }
}

impl Parser<'_> {
    /// Whether some choice of actions at the conflicts accepts, as in a GLR parser. `None` if the
    /// budget runs out first.
    pub fn could_accept(&self, input: &[Symbol], poll: Poll) -> Option<bool> {
        Some(self.forest(input, &Meter::new(poll)).ok()?.is_accepted())
    }

    pub(crate) fn forest(&self, input: &[Symbol], meter: &Meter) -> Result<Forest, TooLarge> {
        let mut forest = Forest { shifted: (1, 0), ..Forest::default() };
        forest.add_top(State::START, 0);
        let budget = (meter.spent(), MAX_STEPS + STEPS_PER_TOKEN * input.len());
        for &lookahead in input {
            let shifts = Round::new(self, &mut forest, lookahead, meter).run(budget)?;
            if shifts.is_empty() {
                forest.root = None;
                return Ok(forest);
            }
            (forest.front, forest.position) = (forest.tops.len(), forest.position + 1);
            let mut by_state = FxHashMap::default();
            for (below, token, state) in shifts {
                let position = forest.position;
                let top = *by_state.entry(state).or_insert_with(|| forest.add_top(state, position));
                forest.add_link(top, below, token);
            }
            forest.shifted = (forest.tops.len(), forest.links.len());
        }
        Round::new(self, &mut forest, Symbol::END, meter).run(budget)?;
        Ok(forest)
    }

    /// The tokens with which some stack of a rejected input could have gone on.
    pub(super) fn continuations(&self, mut forest: Forest, meter: &Meter) -> Vec<Symbol> {
        let budget = (meter.spent(), MAX_STEPS);
        let goes_on = |&token: &Symbol| {
            forest.rewind();
            let shifts = Round::new(self, &mut forest, token, meter).run(budget);
            shifts.is_ok_and(|shifts| shifts.iter().any(|it| it.1 == token)) || forest.is_accepted()
        };
        self.tables.grammar().tokens().filter(goes_on).collect()
    }
}

/// A top and one of its links, if a reduction is to follow only the paths that hold it.
type Through = Option<(usize, usize)>;

/// The work on one lookahead.
struct Round<'a> {
    parser: &'a Parser<'a>,
    forest: &'a mut Forest,
    lookahead: Symbol,
    meter: &'a Meter<'a>,
    by_state: FxHashMap<State, usize>,
    /// By top and the top below.
    links: FxHashMap<(usize, usize), usize>,
    derivations: FxHashSet<(Rule, usize, Vec<usize>)>,
    /// Of the tops that have been dealt with.
    reductions: Vec<(usize, Rule)>,
    /// Reductions to make.
    todo: Vec<(usize, Rule, Through)>,
}

impl<'a> Round<'a> {
    fn new(
        parser: &'a Parser<'a>,
        forest: &'a mut Forest,
        lookahead: Symbol,
        meter: &'a Meter<'a>,
    ) -> Self {
        let (by_state, links, derivations, reductions, todo) = Default::default();
        Self { parser, forest, lookahead, meter, by_state, links, derivations, reductions, todo }
    }

    /// Makes all reductions, and gives the shifts: from which top, of which token, to which state.
    fn run(mut self, budget: (usize, usize)) -> Result<Vec<(usize, Symbol, State)>, TooLarge> {
        let (mut shifts, mut top) = (Vec::new(), self.forest.front);
        while let Some(&Top { state, .. }) = self.forest.tops.get(top) {
            self.meter.spend(HASHED);
            let (token, actions) = self.parser.cell(state, self.lookahead);
            for action in actions {
                match action {
                    // The end of the input can be read again and again, like an empty phrase.
                    Action::Shift(target) if token == Symbol::END => {
                        self.link(top, token, target);
                    }
                    Action::Shift(target) => shifts.push((top, token, target)),
                    Action::Reduce(rule) => {
                        self.reductions.push((top, rule));
                        self.todo.push((top, rule, None));
                    }
                }
            }
            self.todo.reverse();
            while let Some((top, rule, through)) = self.todo.pop() {
                for (below, children) in self.paths(top, rule, through, budget)? {
                    self.reduce(below, rule, children);
                }
            }
            top += 1;
        }
        Ok(shifts)
    }

    /// The ways down from `top` over the rule's right side: where each ends, and its links.
    fn paths(
        &self,
        top: usize,
        rule: Rule,
        through: Through,
        (started, budget): (usize, usize),
    ) -> Result<Vec<(usize, Vec<usize>)>, TooLarge> {
        let length = self.parser.tables.grammar().rhs(rule).len();
        let (mut found, mut path) = (Vec::new(), Vec::new());
        let mut todo = vec![(top, 0usize, None, through)];
        while let Some((at, depth, link, through)) = todo.pop() {
            self.meter.spend(HASHED);
            within(self.meter.spent() - started, budget, "steps to follow every parse")?;
            path.truncate(depth.saturating_sub(1));
            path.extend(link);
            if depth == length {
                if through.is_none() {
                    self.meter.spend(length);
                    found.push((at, path.iter().rev().copied().collect()));
                }
                continue;
            }
            let own = &self.forest.tops[at];
            let wanted = through.filter(|it| it.0 == at).map(|it| it.1);
            // Only links that cover nothing can come before one that ends at this position.
            let links = if through.is_some() { &own.empty_links } else { &own.links };
            for link in links.iter().copied().filter(|&it| Some(it) != wanted).chain(wanted).rev() {
                let through = through.filter(|it| it.1 != link);
                todo.push((self.forest.links[link].below, depth + 1, Some(link), through));
            }
        }
        Ok(found)
    }

    fn reduce(&mut self, below: usize, rule: Rule, children: Vec<usize>) {
        if !self.derivations.insert((rule, below, children.clone())) {
            return;
        }
        let lhs = self.parser.tables.grammar().lhs(rule);
        let link = match self.parser.tables.target(self.forest.tops[below].state, lhs) {
            Some(target) => self.link(below, lhs, target),
            None => *self.forest.root.get_or_insert_with(|| {
                let (end, derivations) = (self.forest.position, Vec::new());
                self.forest.links.push(Link { below, symbol: lhs, start: 0, end, derivations });
                self.forest.links.len() - 1
            }),
        };
        self.forest.links[link].derivations.push((rule, children));
    }

    /// The link over `symbol` from the top that is in `state` down to `below`.
    fn link(&mut self, below: usize, symbol: Symbol, state: State) -> usize {
        self.meter.spend(2 * HASHED);
        let (forest, mut is_new) = (&mut *self.forest, false);
        let top = *self.by_state.entry(state).or_insert_with(|| {
            is_new = true;
            forest.add_top(state, forest.position)
        });
        *self.links.entry((top, below)).or_insert_with(|| {
            let link = forest.add_link(top, below, symbol);
            if !is_new {
                self.meter.spend(self.reductions.len());
                self.todo.extend(self.reductions.iter().map(|it| (it.0, it.1, Some((top, link)))));
            }
            link
        })
    }
}
