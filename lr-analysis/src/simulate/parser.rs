//! Runs the tables on an input, and keeps every step.

use rustc_hash::FxHashMap;

use super::Event;
use super::cells::Cells;
use super::loops::LoopGuard;
use crate::limits::{poll_at, within};
use crate::{Action, Poll, Rule, State, Symbol, Tables, TooLarge};

pub(super) const MAX_TOKENS: usize = 10_000;
/// For one run, and for all the trials that find the expected tokens.
pub(super) const MAX_STEPS: usize = 200_000;

/// Tables, and how a generated parser reads them.
pub struct Parser<'a> {
    pub(crate) tables: &'a Tables,
    pub(crate) fallbacks: FxHashMap<Symbol, Symbol>,
    pub(crate) wildcard: Option<Symbol>,
    pub(crate) error_token: Option<Symbol>,
    pub(crate) is_general: bool,
    pub(super) tiebreaks: FxHashMap<Rule, Tiebreak>,
    pub(super) cells: Cells,
}

/// What a GLR parser does when a rule and another derive the same phrase.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tiebreak {
    pub(super) rank: Option<u32>,
    pub(super) merger: Option<u32>,
}

/// All that a parser did with one input.
#[derive(Debug)]
#[non_exhaustive]
pub struct Run {
    /// The last one accepts or has no action.
    pub steps: Vec<Step>,
    /// Children come before their parents. After acceptance, the last is the augmenting rule's.
    pub nodes: Vec<Node>,
    /// Why it stopped.
    pub ending: Ending,
    pub(super) frames: Vec<Frame>,
}

/// How a run ends.
#[derive(Debug, PartialEq, Eq)]
pub enum Ending {
    /// The parser got to the end of the input.
    Accepted,
    /// With the tokens that could have been shifted or accepted instead.
    Rejected(Vec<Symbol>),
    /// The steps would repeat for ever, as they can in a cyclic grammar.
    Looped,
}

/// One look at the table.
#[derive(Debug)]
#[non_exhaustive]
pub struct Step {
    /// The top of the stack.
    pub state: State,
    /// How many tokens of the input have been shifted.
    pub position: usize,
    /// The lookahead, or the fallback or wildcard that stands in for it.
    pub token: Symbol,
    /// `None` on an error.
    pub action: Option<Action>,
    /// The other actions of a conflict.
    pub passed_over: Vec<Action>,
    /// Only in a run with error recovery, where a step with one need not have an action.
    pub event: Option<Event>,
    pub(super) top: usize,
}

/// A part of a parse tree.
#[derive(Debug)]
pub enum Node {
    /// `position` is the input's length for a shifted end marker.
    Token {
        /// The token that was shifted.
        symbol: Symbol,
        /// How many tokens come before it.
        position: usize,
    },
    /// A reduction.
    Branch {
        /// The rule that was reduced.
        rule: Rule,
        /// Indices of earlier nodes, from left to right.
        children: Vec<usize>,
    },
}

/// An entry of the stack. Entries are never removed, so each step can point to its own stack.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub(super) state: State,
    pub(super) below: usize,
    pub(super) node: usize,
}

impl Frame {
    fn repeats(self, frames: &[Self], guard: &mut LoopGuard) -> bool {
        guard.repeats(self.below, (frames[self.below].state, self.state))
    }
}

impl Run {
    pub(super) fn start() -> Self {
        let frames = vec![Frame { state: State::START, below: 0, node: 0 }];
        Self { steps: Vec::new(), nodes: Vec::new(), ending: Ending::Looped, frames }
    }

    /// The states on the stack before a step, from the top down, each with its index in `nodes`.
    /// The start state, which has no node, is left out.
    pub fn stack(&self, step: &Step) -> impl Iterator<Item = (State, usize)> {
        let frames = std::iter::successors(Some(step.top), |&at| Some(self.frames[at].below));
        frames.take_while(|&at| at != 0).map(|at| (self.frames[at].state, self.frames[at].node))
    }
}

impl<'a> Parser<'a> {
    /// A deterministic parser, in which no token stands in for another.
    pub fn new(tables: &'a Tables) -> Self {
        let (fallbacks, wildcard, error_token, tiebreaks, cells) = Default::default();
        Self { tables, fallbacks, wildcard, error_token, is_general: false, tiebreaks, cells }
    }

    /// The token of error recovery, which no lexer returns and so no sentence holds.
    pub fn set_error_token(&mut self, token: Symbol) {
        self.error_token = Some(token);
    }

    /// Makes it a GLR parser, which takes every action of a conflict. [`Self::run`] stays as it is.
    pub fn set_general(&mut self) {
        self.is_general = true;
    }

    /// Of two parses of one phrase, a GLR parser keeps that whose rule has the higher `rank`, as by
    /// `%dprec`. Where the ranks are alike, it keeps both if they have one `merger`, as by `%merge`.
    pub fn set_tiebreak(&mut self, rule: Rule, rank: Option<u32>, merger: Option<u32>) {
        self.tiebreaks.insert(rule, Tiebreak { rank, merger });
    }

    /// Where `token` has no action, the parser tries `fallback`.
    pub fn set_fallback(&mut self, token: Symbol, fallback: Symbol) {
        self.fallbacks.insert(token, fallback);
    }

    /// Where a token and its fallback have no action, the parser tries `wildcard`.
    pub fn set_wildcard(&mut self, wildcard: Symbol) {
        self.wildcard = Some(wildcard);
    }

    /// `input` has no end marker. At a conflict the first action is taken, and there are no default
    /// reductions and no error recovery. It may be a sentential form: a nonterminal in it is shifted
    /// by its goto, and becomes a [`Node::Token`].
    pub fn run(&self, input: &[Symbol], poll: Poll) -> Result<Run, TooLarge> {
        self.run_to(input, true, poll)
    }

    /// For input that goes on with something that is no token: the run ends in an error there at
    /// the latest, in a step whose token is the end marker.
    pub fn run_prefix(&self, input: &[Symbol], poll: Poll) -> Result<Run, TooLarge> {
        self.run_to(input, false, poll)
    }

    fn run_to(&self, input: &[Symbol], is_whole: bool, poll: Poll) -> Result<Run, TooLarge> {
        within(input.len(), MAX_TOKENS, "tokens of input")?;
        let mut run = Run::start();
        let mut guard = LoopGuard::default();
        let (mut position, mut after_shift, mut looped) = (0, 0, false);
        loop {
            within(run.steps.len(), MAX_STEPS, "steps of the parser")?;
            poll_at(run.steps.len(), poll);
            let top = run.frames.len() - 1;
            let state = run.frames[top].state;
            let lookahead = input.get(position).copied().unwrap_or(Symbol::END);
            let (token, mut passed_over) = match self.tables.grammar().is_token(lookahead) {
                true => self.cell(state, lookahead),
                false => (lookahead, self.before_nonterminal(state, &input[position..])),
            };
            passed_over.retain(|_| !looped && (is_whole || position < input.len()));
            let action = (!passed_over.is_empty()).then(|| passed_over.remove(0));
            run.steps.push(Step { state, position, token, action, passed_over, event: None, top });
            let Some(action) = action else {
                if !looped {
                    run.ending =
                        Ending::Rejected(self.expected(&mut run.frames, after_shift, poll));
                }
                return Ok(run);
            };
            let node = self.node(&run, action);
            run.nodes.push(node);
            let Some(frame) = self.apply(&run.frames, top, action) else {
                run.ending = Ending::Accepted;
                return Ok(run);
            };
            run.frames.push(Frame { node: run.nodes.len() - 1, ..frame });
            if matches!(action, Action::Shift(_)) && position < input.len() {
                (position, after_shift, guard) = (position + 1, top + 1, LoopGuard::default());
            } else {
                looped = frame.repeats(&run.frames, &mut guard);
            }
        }
    }

    /// The actions where a sentential form goes on with `rest`, which starts with a nonterminal. The
    /// parser reduces as it would before a token that can come first, and then takes the goto as a
    /// shift.
    fn before_nonterminal(&self, state: State, rest: &[Symbol]) -> Vec<Action> {
        let (grammar, sets) = (self.tables.grammar(), self.tables.sets());
        let firsts = rest.iter().map(|&it| sets.first(it)).find(|it| !it.is_empty());
        let tokens = firsts.map_or(vec![Symbol::END], |it| it.iter().collect());
        let cells = tokens.into_iter().map(|it| self.tables.actions(state, it));
        let actions = cells.into_iter().find(|it| !it.is_empty()).unwrap_or_default();
        let goto = self.tables.target(state, rest[0]).map(Action::Shift);
        match actions.first() {
            // An empty rule that the nonterminal could begin with is no reason to wait.
            Some(&Action::Reduce(rule))
                if grammar.lhs(rule) != grammar.accept()
                    && (goto.is_none()
                        || !grammar.rhs(rule).is_empty() && !sets.nullable(rest[0])) =>
            {
                actions
            }
            _ => goto.into_iter().collect(),
        }
    }

    /// The token that acts for `lookahead`, and its actions.
    pub(super) fn cell(&self, state: State, lookahead: Symbol) -> (Symbol, Vec<Action>) {
        self.stand_ins(state, lookahead)
            .map(|token| (token, self.tables.actions(state, token)))
            .find(|(_, actions)| !actions.is_empty())
            .unwrap_or((lookahead, Vec::new()))
    }

    /// The tokens that may act for `lookahead`, in the order in which they are tried.
    pub(super) fn stand_ins(
        &self,
        state: State,
        lookahead: Symbol,
    ) -> impl Iterator<Item = Symbol> {
        let wildcard = self.wildcard.filter(|_| lookahead != Symbol::END);
        let candidates = [Some(lookahead), self.fallbacks.get(&lookahead).copied(), wildcard];
        candidates.into_iter().flatten().take_while(move |&it| !self.tables.forbids(state, it))
    }

    /// The new top of the stack, or `None` on acceptance.
    pub(super) fn apply(&self, frames: &[Frame], top: usize, action: Action) -> Option<Frame> {
        let grammar = self.tables.grammar();
        match action {
            Action::Shift(state) => Some(Frame { state, below: top, node: 0 }),
            Action::Reduce(rule) => {
                let below = grammar.rhs(rule).iter().fold(top, |at, _| frames[at].below);
                let state = self.tables.target(frames[below].state, grammar.lhs(rule))?;
                Some(Frame { state, below, node: 0 })
            }
        }
    }

    /// What the last step of `run` adds to the tree.
    pub(super) fn node(&self, run: &Run, action: Action) -> Node {
        let step = &run.steps[run.steps.len() - 1];
        let Action::Reduce(rule) = action else {
            return Node::Token { symbol: step.token, position: step.position };
        };
        let length = self.tables.grammar().rhs(rule).len();
        let mut children: Vec<usize> = run.stack(step).take(length).map(|it| it.1).collect();
        children.reverse();
        Node::Branch { rule, children }
    }

    /// Tries each token on the stack as the last shift left it. The row of the state in which the
    /// error showed would not do: reductions on a wrong token narrow it, and merging widens it.
    fn expected(&self, frames: &mut Vec<Frame>, top: usize, poll: Poll) -> Vec<Symbol> {
        let grammar = self.tables.grammar();
        let steps = (MAX_STEPS / grammar.token_count()).max(100);
        let tokens = grammar.tokens().inspect(|_| poll());
        tokens.filter(|&it| self.first_shift(frames, top, it, steps) == Some(it)).collect()
    }

    /// The token that is shifted or accepted for `lookahead` once the reductions are made. Past so
    /// many `steps` that is taken to be itself. `frames` are left as they were.
    pub(super) fn first_shift(
        &self,
        frames: &mut Vec<Frame>,
        mut top: usize,
        lookahead: Symbol,
        steps: usize,
    ) -> Option<Symbol> {
        let (kept, mut guard) = (frames.len(), LoopGuard::default());
        let mut reduce = || {
            for _ in 0..steps {
                let (acting, actions) = self.cell(frames[top].state, lookahead);
                let action = *actions.first()?;
                match self.apply(frames, top, action) {
                    Some(_) if matches!(action, Action::Shift(_)) => return Some(acting),
                    Some(frame) if frame.repeats(frames, &mut guard) => return None,
                    Some(frame) => frames.push(frame),
                    None => break,
                }
                top = frames.len() - 1;
            }
            Some(lookahead)
        };
        let shifted = reduce();
        frames.truncate(kept);
        shifted
    }
}
