//! Finding the cells with several actions, and settling them by precedence.
//!
//! In each state, the tokens that are shifted and the lookaheads of each reduction are laid over
//! each other as bits. Only a token that comes up twice needs more work: its actions go into a
//! [`Cell`], which settles them as the file's generator would. What precedence decides is recorded
//! as a [`Decision`], and what it leaves open as a [`Conflict`].

mod cell;
pub(super) mod stray_start;

use rustc_hash::FxHashSet;

pub(crate) use cell::Cell;

use super::build::Unresolved;
use crate::bits::{self, BitMatrix};
use crate::groups::Groups;
use crate::limits::{MAX_CLASHES, poll_at, within};
use crate::{ConflictPolicy, Grammar, Item, Poll, Rule, State, Symbol, Tokens, TooLarge};

/// A state and token with several actions that precedence did not settle.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// Where the actions compete.
    pub state: State,
    /// The lookahead.
    pub token: Symbol,
    /// Whether shifting the token is one of the actions.
    pub shift: bool,
    /// The reductions: the one that the generator prefers, then the others in order.
    pub rules: Box<[Rule]>,
    /// How many conflicts the generator reports for it. That can be none where CUP has counted
    /// the same rules on an earlier token.
    pub counts: Counts,
}

/// Numbers of conflicts, counted as the generator counts them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Between a shift and a reduction.
    pub shift_reduce: usize,
    /// Between reductions.
    pub reduce_reduce: usize,
}

/// What precedence made of reducing `rule` before `token`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decision {
    /// The lookahead.
    pub token: Symbol,
    /// The rule that could be reduced.
    pub rule: Rule,
    /// Which action won.
    pub outcome: Outcome,
    /// Why it won.
    pub reason: Reason,
    /// The symbol whose precedence the shift has: `token`, or for yecc perhaps a nonterminal.
    pub shift_ranked_by: Symbol,
}

/// Which action wins a [`Decision`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outcome {
    /// The shift wins.
    Shift,
    /// The reduction wins against the shift.
    Reduce,
    /// Neither is allowed.
    Error,
    /// Another rule is reduced instead.
    OtherRule(Rule),
}

/// What settled a [`Decision`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// One side is on a higher level.
    Level,
    /// Both are on one level, whose associativity settles the tie.
    Associativity,
    /// See [`RulePrecedence::Yields`].
    Yielded,
}

impl std::iter::Sum for Counts {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |a, b| Self {
            shift_reduce: a.shift_reduce + b.shift_reduce,
            reduce_reduce: a.reduce_reduce + b.reduce_reduce,
        })
    }
}

/// What precedence did to the actions of every state.
#[derive(Debug)]
pub(super) struct Resolution {
    /// By state, sorted by token.
    decisions: Groups<Decision>,
    /// By state: the rules that a deterministic parser reduces there.
    winners: Groups<Rule>,
}

impl Resolution {
    pub(super) fn new(raw: &Unresolved, poll: Poll) -> Result<(Self, Vec<Conflict>), TooLarge> {
        let (grammar, automaton) = (&*raw.grammar, &raw.automaton);
        let mut resolver = Resolver::new(raw);
        for state in automaton.states() {
            poll_at(state.index(), poll);
            if automaton.only_reduces(state) {
                let rule = grammar.rule_of(automaton.kernel(state)[0]);
                resolver.done.winners.values.push(rule);
            } else {
                resolver.resolve(state)?;
            }
            resolver.done.decisions.close();
            resolver.done.winners.close();
        }
        Ok((resolver.done, resolver.conflicts))
    }

    pub(super) fn decisions(&self, state: State) -> &[Decision] {
        &self.decisions[state.index()]
    }

    pub(super) fn winners(&self, state: State) -> &[Rule] {
        &self.winners[state.index()]
    }

    pub(super) fn removed_shifts(&self, state: State) -> impl Iterator<Item = Symbol> {
        self.decisions(state).iter().filter(|it| removes_shift(it)).map(|it| it.token)
    }

    #[inline]
    pub(super) fn keeps_shift(&self, state: State, symbol: Symbol) -> bool {
        !self.about(state, symbol).any(removes_shift)
    }

    pub(super) fn keeps_reduction(&self, state: State, token: Symbol, rule: Rule) -> bool {
        !self.about(state, token).any(|it| it.rule == rule && it.outcome != Outcome::Reduce)
    }

    pub(super) fn forbids(&self, state: State, token: Symbol) -> bool {
        self.about(state, token).any(|it| it.outcome == Outcome::Error)
    }

    #[inline]
    fn about(&self, state: State, token: Symbol) -> impl Iterator<Item = &Decision> {
        let all = self.decisions(state);
        all[all.partition_point(|it| it.token < token)..]
            .iter()
            .take_while(move |it| it.token == token)
    }
}

fn removes_shift(decision: &Decision) -> bool {
    matches!(decision.outcome, Outcome::Reduce | Outcome::Error)
}

fn minds_shifting_items(policy: ConflictPolicy) -> bool {
    matches!(policy, ConflictPolicy::Happy | ConflictPolicy::Ply | ConflictPolicy::Yecc)
}

/// CUP reports two rules that conflict in a state once, so the first token bears their count.
fn count_each_pair_once(conflicts: &mut [Conflict]) {
    let mut seen = FxHashSet::default();
    for Conflict { rules, counts, .. } in conflicts {
        let pairs = (0..rules.len()).flat_map(|at| (0..at).map(move |before| (before, at)));
        counts.reduce_reduce = pairs.filter(|&(a, b)| seen.insert((rules[a], rules[b]))).count();
    }
}

/// A kernel with each variant of a rule replaced by its original.
fn outline(grammar: &Grammar, kernel: &[Item]) -> Vec<Item> {
    let original = |&item| grammar.item(grammar.original(grammar.rule_of(item)), grammar.dot(item));
    let mut items: Vec<Item> = kernel.iter().map(original).collect();
    items.sort_unstable();
    items.dedup();
    items
}

struct Resolver<'a> {
    raw: &'a Unresolved,
    done: Resolution,
    conflicts: Vec<Conflict>,
    /// How many reductions have met a rival so far.
    clashes: usize,
    /// By closure: the tokens that it shifts, once needed.
    shared_shifts: BitMatrix,
    has_shared_shifts: Vec<bool>,
    /// For the state in hand: the tokens that it shifts, has an action on, and has several on.
    scratch: [Vec<u64>; 3],
    reductions: Vec<(Rule, Tokens<'a>)>,
    cell: Cell,
    /// Those of the states with conflicts.
    outlines: FxHashSet<Vec<Item>>,
}

impl<'a> Resolver<'a> {
    fn new(raw: &'a Unresolved) -> Self {
        let (closures, tokens) = (raw.automaton.closures.rows.len(), raw.grammar.token_count());
        let states = raw.automaton.len();
        Self {
            raw,
            done: Resolution {
                decisions: Groups::with_capacity(states, 0),
                winners: Groups::with_capacity(states, states),
            },
            conflicts: Vec::new(),
            clashes: 0,
            shared_shifts: BitMatrix::new(closures, tokens),
            has_shared_shifts: vec![false; closures],
            scratch: std::array::from_fn(|_| vec![0; tokens.div_ceil(64)]),
            reductions: Vec::new(),
            cell: Cell::default(),
            outlines: FxHashSet::default(),
        }
    }

    fn resolve(&mut self, state: State) -> Result<(), TooLarge> {
        self.reductions.clear();
        self.reductions.extend(self.raw.reductions(state));
        if self.reductions.is_empty() {
            return Ok(());
        }
        self.find_contested(state);
        let (grammar, automaton) = (&*self.raw.grammar, &self.raw.automaton);
        let (conventions, earlier) = (grammar.conventions(), self.conflicts.len());
        let [shifts, _, contested] = &self.scratch;
        let (cell, winners) = (&mut self.cell, &mut self.done.winners.values);
        for (rule, tokens) in &self.reductions {
            if tokens.0.iter().zip(contested).any(|(own, contested)| own & !contested != 0) {
                winners.push(*rule);
            }
        }
        for token in Tokens(contested).iter() {
            (cell.shift, cell.forbidden) = (Tokens(shifts).contains(token), false);
            cell.rules.clear();
            cell.rules
                .extend(self.reductions.iter().filter(|it| it.1.contains(token)).map(|it| it.0));
            self.clashes += cell.rules.len();
            if conventions.referee == ConflictPolicy::Cup {
                self.clashes += cell.rules.len() * (cell.rules.len() - 1) / 2;
            }
            within(self.clashes, MAX_CLASHES, "clashes of actions")?;
            if minds_shifting_items(conventions.referee) {
                let kernel =
                    automaton.target(state, token).map_or(&[][..], |it| automaton.kernel(it));
                cell.shifters = kernel.to_vec();
            }
            let counts = cell.settle(grammar, token, |it| self.done.decisions.values.push(it));
            if !cell.shift && !cell.forbidden {
                winners.extend(cell.rules.first());
            }
            if counts != Counts::default() && conventions.never_ahead != Some(token) {
                let rules = cell.rules.as_slice().into();
                self.conflicts.push(Conflict { state, token, shift: cell.shift, rules, counts });
            }
        }
        if conventions.referee == ConflictPolicy::Cup {
            count_each_pair_once(&mut self.conflicts[earlier..]);
        }
        if self.conflicts.len() > earlier && self.repeats_a_state(state) {
            self.conflicts.truncate(earlier);
        }
        Ok(())
    }

    /// Whether an earlier state differs only in variants, so that the generator has one for both.
    fn repeats_a_state(&mut self, state: State) -> bool {
        let grammar = &*self.raw.grammar;
        if grammar.conventions().referee != ConflictPolicy::Lemon
            || self.raw.method > super::Method::Lalr
        {
            return false;
        }
        !self.outlines.insert(outline(grammar, self.raw.automaton.kernel(state)))
    }

    fn find_contested(&mut self, state: State) {
        let (grammar, automaton) = (&*self.raw.grammar, &self.raw.automaton);
        let add_shifts = |set: &mut [u64], transitions: &[crate::Transition]| {
            let shifts = transitions.iter().take_while(|it| grammar.is_token(it.symbol));
            shifts.for_each(|it| bits::insert(set, it.symbol));
        };
        let closure = automaton.closure(state);
        if !std::mem::replace(&mut self.has_shared_shifts[closure], true) {
            let (shared, closures) = (&mut self.shared_shifts[closure], &automaton.closures);
            add_shifts(shared, &closures.rows[closure]);
            bits::union(shared, closures.keywords.of(closure).0);
        }
        let [shifts, taken, contested] = &mut self.scratch;
        shifts.copy_from_slice(&self.shared_shifts[closure]);
        add_shifts(shifts, &automaton.own[state.index()]);
        taken.copy_from_slice(shifts);
        contested.fill(0);
        for (_, tokens) in &self.reductions {
            bits::add_and_note_repeats(taken, contested, tokens.0);
        }
    }
}
