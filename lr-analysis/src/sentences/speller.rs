//! Turning an outline into tokens on which the parser does just what the outline says.
//!
//! The tokens are chosen from right to left. The lookahead of each reduction is then known when
//! its rule is chosen, and the states are known from the outline, so a rule is taken only if the
//! parser would reduce it. Where no rule will do, the latest choice is taken back.
//!
//! A random choice depends only on the place in the tree where it is made. So one of them can be
//! undone while all others stay, which is how a sentence is shrunk.

use std::cmp::Ordering;

use super::engine::{Engine, LONGEST, mix, pick};
use super::outline::{Outline, Sketch};
use crate::search::meter::Meter;
use crate::{Action, Item, Rule, State, Symbol};

/// How many tokens a sentence may have beyond the fewest that its outline allows.
const SLACK: u32 = 40;
/// How many nonterminals within one another may leave their shortest rule because it will not do.
const DETOURS: u8 = 3;
/// How many of a nonterminal's rules are tried then.
const RULES_TRIED: usize = 24;
const STEPS: usize = 2_500;
pub(super) const STEPS_PER_TOKEN: usize = 150;
const LOOK: usize = 3;

/// An action that is taken whether or not the tables choose it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Forced {
    pub(super) state: State,
    pub(super) token: Symbol,
    pub(super) action: Action,
}

#[derive(Clone, Copy)]
pub(super) enum Task {
    Derive(Symbol, Wish),
    Reduce(Rule),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wish {
    Anything,
    Nothing,
    /// A string that starts with the forced token.
    Opening,
}

impl Wish {
    /// For the symbol at `place` of a string in which that at `opening` is the first with a token.
    pub(super) fn at(place: usize, opening: Option<usize>) -> Self {
        match opening.map(|it| place.cmp(&it)) {
            Some(Ordering::Less) => Self::Nothing,
            Some(Ordering::Equal) => Self::Opening,
            _ => Self::Anything,
        }
    }
}

#[derive(Clone)]
pub(super) struct Sentence {
    pub(super) tokens: Vec<Symbol>,
    /// How many of them are shifted before the forced action is first taken.
    pub(super) dot: usize,
    /// The item that reads the forced token.
    pub(super) reader: Option<Item>,
    /// Those of its derivation.
    pub(super) rules: Vec<Rule>,
    /// The seeds of the random choices, outer ones first.
    pub(super) whims: Vec<u64>,
}

/// An entry of a list of what is left to do, the rightmost first.
#[derive(Clone, Copy)]
struct Goal {
    /// `NONE` behind a forced shift into a state that precedence has cut off. All is allowed there.
    state: State,
    task: Task,
    seed: u64,
    chance: u8,
    detours: u8,
    rest: Option<usize>,
    /// The fewest tokens that this goal and the rest need.
    length: u32,
    /// The lookahead with which it was last tried. To come back with the same is futile.
    tried_with: Option<Symbol>,
}

/// How far the speller has got.
#[derive(Clone, Copy)]
struct Progress {
    next: Symbol,
    tokens: usize,
    rules: usize,
    behind_dot: usize,
}

impl Engine<'_> {
    #[inline]
    pub(super) fn advance(
        &self,
        state: State,
        symbol: Symbol,
        forced: Option<Forced>,
    ) -> Option<State> {
        match forced {
            _ if state == State::NONE => Some(state),
            Some(Forced { state: at, token, action: Action::Shift(target) })
                if (at, token) == (state, symbol) =>
            {
                Some(target)
            }
            _ => self.parser.target(state, symbol),
        }
    }

    /// `None` if the parser would not take the action, and else whether it is the forced one.
    #[inline]
    pub(super) fn takes(
        &self,
        state: State,
        token: Symbol,
        action: Action,
        forced: Option<Forced>,
    ) -> Option<bool> {
        let is_forced = forced == Some(Forced { state, token, action });
        let is_among = || {
            !self.tables.forbids(state, token)
                && self.tables.actions(state, token).contains(&action)
        };
        let is_taken = is_forced
            || state == State::NONE
            || self.parser.first_action(state, token) == Some(action)
            || self.parser.is_general && is_among();
        is_taken.then_some(is_forced)
    }
}

pub(super) struct Speller<'a> {
    pub(super) engine: &'a Engine<'a>,
    pub(super) forced: Option<Forced>,
    pub(super) sketch: &'a Sketch,
    /// By nonterminal: the rules among which a random choice is made, if not all.
    pub(super) favourites: Option<&'a [Vec<Rule>]>,
    pub(super) meter: &'a Meter<'a>,
}

impl Speller<'_> {
    /// A sentence of at most `longest` tokens.
    pub(super) fn spell(&self, outline: &Outline, longest: usize) -> Option<Sentence> {
        let (mut goals, mut list) = (Vec::with_capacity(4 * outline.tasks.len()), None);
        for (place, &(state, task)) in outline.tasks.iter().enumerate() {
            let seed = mix(self.sketch.seed, place.wrapping_sub(outline.dot) ^ usize::MAX >> 1);
            let chance =
                (self.sketch.chance as usize * 8 / (8 + place.abs_diff(outline.dot))) as u8;
            let goal = Goal {
                state,
                task,
                seed,
                chance,
                detours: DETOURS,
                rest: list,
                length: 0,
                tried_with: None,
            };
            list = self.push(&mut goals, goal);
        }
        let fewest = goals[list?].length;
        let longest =
            fewest.saturating_add(SLACK).min(LONGEST).min(longest.try_into().unwrap_or(LONGEST));
        if fewest > longest {
            return None;
        }
        let is_exhausted =
            self.meter.allow(STEPS + STEPS_PER_TOKEN * (fewest as usize + outline.tasks.len() / 4));
        let (mut tokens, mut rules, mut whims) = (Vec::new(), Vec::new(), Vec::new());
        let mut now = Progress { next: Symbol::END, tokens: 0, rules: 0, behind_dot: 0 };
        // The nonterminals that have been reached, each with how many rules it has tried.
        let mut choices: Vec<(usize, Progress, usize)> = Vec::new();
        while let Some(index) = list {
            self.meter.spend(LOOK);
            let goal = goals[index];
            if goals[index].tried_with.replace(now.next) != Some(now.next) {
                match goal.task {
                    Task::Derive(symbol, _) if !self.engine.grammar.is_token(symbol) => {
                        choices.push((index, now, 0));
                    }
                    _ if self.perform(&goal, &mut now, &mut tokens, &mut rules).is_some() => {
                        list = goal.rest;
                        continue;
                    }
                    _ => {}
                }
            }
            list = loop {
                let (index, before, tried) = choices.last_mut().filter(|_| !is_exhausted())?;
                let (goal, number) = (goals[*index], *tried);
                (now, *tried) = (*before, number + 1);
                let Some(candidate) = self.candidate(&goal, number) else {
                    choices.pop();
                    continue;
                };
                let Some(choice) = candidate else { continue };
                let expanded = self.expand(&mut goals, &goal, choice, number, now.next);
                if let Some(top) = expanded
                    .filter(|&it| goals[it].length <= longest.saturating_sub(now.tokens as u32))
                {
                    whims.extend((number == 0).then_some(goal.seed));
                    break Some(top);
                }
            };
            tokens.truncate(now.tokens);
            rules.truncate(now.rules);
        }
        tokens.reverse();
        Some(Sentence {
            dot: tokens.len() - now.behind_dot,
            tokens,
            reader: outline.reader,
            rules,
            whims,
        })
    }

    fn push(&self, goals: &mut Vec<Goal>, goal: Goal) -> Option<usize> {
        let own = match goal.task {
            Task::Reduce(_) | Task::Derive(Symbol::END, _) => 0,
            Task::Derive(symbol, _) => self.engine.facts.length(symbol),
        };
        let length = own.saturating_add(goal.rest.map_or(0, |it| goals[it].length));
        goals.push(Goal { length, tried_with: None, ..goal });
        Some(goals.len() - 1)
    }

    /// Shifts the goal's token or reduces its rule, if the parser would.
    fn perform(
        &self,
        goal: &Goal,
        now: &mut Progress,
        tokens: &mut Vec<Symbol>,
        rules: &mut Vec<Rule>,
    ) -> Option<()> {
        let (engine, state) = (self.engine, goal.state);
        let is_forced = match goal.task {
            Task::Reduce(rule) => {
                let is_forced = engine.takes(state, now.next, Action::Reduce(rule), self.forced)?;
                rules.push(rule);
                is_forced
            }
            // A rule may spell out the end of the input.
            Task::Derive(Symbol::END, _) if now.tokens > 0 => return None,
            Task::Derive(token, _) => {
                tokens.extend((token != Symbol::END).then_some(token));
                now.next = token;
                // The shift is there, since the goals' states were found through it.
                self.forced.is_some_and(|it| {
                    (it.state, it.token) == (state, token) && matches!(it.action, Action::Shift(_))
                })
            }
        };
        (now.tokens, now.rules) = (tokens.len(), rules.len());
        if is_forced {
            now.behind_dot = now.tokens;
        }
        Some(())
    }

    /// The goal's rules in the order in which they are tried: a random one, the shortest, then
    /// others. With each comes the place of its opening. `Some(None)` is a turn without a rule.
    fn candidate(&self, goal: &Goal, number: usize) -> Option<Option<(Rule, Option<usize>)>> {
        let Task::Derive(symbol, wish) = goal.task else { return None };
        let Engine { grammar, facts, .. } = self.engine;
        let (rules, token) =
            (self.engine.rules_of(symbol), self.forced.map_or(Symbol::END, |it| it.token));
        let granting = |&rule: &Rule| {
            self.meter.spend(1);
            let (start, rhs) = (grammar.item(rule, 0), grammar.rhs(rule));
            match wish {
                Wish::Anything => Some((rule, None)),
                Wish::Nothing => facts.sets.tail_nullable(start).then_some((rule, Some(rhs.len()))),
                Wish::Opening if !facts.sets.tail_first(start).contains(token) => None,
                Wish::Opening => Some((rule, Some(self.engine.opening_places(rhs, token).next()?))),
            }
        };
        Some(match number {
            0 if goal.seed as u8 >= goal.chance || self.sketch.tamed.contains(&goal.seed) => None,
            0 => match self.favourites {
                Some(all) => pick(&all[symbol.index()], goal.seed >> 8).as_ref().and_then(granting),
                None => {
                    let first = (goal.seed >> 8).checked_rem(rules.len() as u64)? as usize;
                    rules[first..].iter().chain(&rules[..first]).find_map(granting)
                }
            },
            1 if wish == Wish::Opening => {
                let item = *self.engine.openings(token).get(&symbol)?;
                Some((grammar.rule_of(item), Some(grammar.dot(item) - 1)))
            }
            1 => granting(&facts.shortest_rule(symbol)?),
            _ if goal.detours == 0 || number - 2 >= RULES_TRIED.min(rules.len()) => return None,
            _ => {
                // Of many rules, the shortest and some of the others.
                let is_drawn = rules.len() > RULES_TRIED && number % 2 == 1;
                let rule =
                    if is_drawn { pick(rules, mix(goal.seed, number))? } else { rules[number - 2] };
                let is_tried = wish != Wish::Opening && facts.shortest_rule(symbol) == Some(rule);
                granting(&rule).filter(|_| !is_tried)
            }
        })
    }

    /// Puts the goals of a rule in the place of `goal`, if the parser would reduce it before `next`.
    fn expand(
        &self,
        goals: &mut Vec<Goal>,
        goal: &Goal,
        (rule, opening): (Rule, Option<usize>),
        number: usize,
        next: Symbol,
    ) -> Option<usize> {
        let mut child = *goal;
        match number {
            0 => child.chance = (goal.chance as usize * 5 / 8) as u8,
            1 => child.chance -= goal.chance / 16,
            _ => child.detours -= 1,
        }
        for (place, &symbol) in self.engine.grammar.rhs(rule).iter().enumerate() {
            self.meter.spend(LOOK);
            (child.task, child.seed) =
                (Task::Derive(symbol, Wish::at(place, opening)), mix(goal.seed, place));
            child.rest = self.push(goals, child);
            child.state = self.engine.advance(child.state, symbol, self.forced)?;
        }
        self.meter.spend(LOOK);
        self.engine.takes(child.state, next, Action::Reduce(rule), self.forced)?;
        self.push(goals, Goal { task: Task::Reduce(rule), ..child })
    }
}
