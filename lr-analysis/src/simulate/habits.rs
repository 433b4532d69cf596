//! Where generated parsers differ once the input is wrong.

use rustc_hash::FxHashMap;

use crate::{Action, Rule, State, Symbol, Tables};

/// How a generated parser notices a syntax error, and how it goes on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recovery {
    /// Whose parser it is.
    pub skeleton: Skeleton,
    /// Which states reduce when the lookahead has no action.
    pub default_reductions: DefaultReductions,
    /// Nothing is reduced before a token that cannot be shifted afterwards, as with Bison's LAC.
    pub checks_lookahead: bool,
    /// Of the rules whose actions steer the parser.
    pub commands: FxHashMap<Rule, Commands>,
}

/// The code that runs a generator's tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Skeleton {
    /// After it discards a token, it pops and shifts the error token anew.
    Bison,
    /// It discards tokens in the state where it is. Only a state with one action has a default.
    Byacc,
    /// It shifts the error token once for a lookahead, and without one it drops the lookahead.
    Lemon,
}

/// The values of Bison's `lr.default-reduction`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DefaultReductions {
    /// Each state reduces by its most frequent rule.
    Most,
    /// Only the states that have no other action do.
    Consistent,
    /// Only the state that accepts does.
    Accepting,
}

/// What the action of a rule tells the parser, in this order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Commands {
    /// Report the next error, however soon it comes: `yyerrok`.
    pub resume: bool,
    /// Drop the lookahead, if one has been read: `yyclearin`.
    pub discard: bool,
    /// Leave the reduction unfinished.
    pub exit: Option<Exit>,
}

/// A jump out of an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Exit {
    /// Into error recovery: `YYERROR`.
    Error,
    /// Out of the parser, which fails: `YYABORT`.
    Abort,
    /// Out of the parser, which succeeds: `YYACCEPT`.
    Accept,
}

/// A state's default reduction.
#[derive(Clone, Copy)]
pub(super) struct Habit {
    pub(super) rule: Rule,
    /// The state has no other action, so the parser reads no token first.
    pub(super) is_blind: bool,
}

impl Recovery {
    /// With the skeleton's usual default reductions, and actions that tell the parser nothing.
    pub fn new(skeleton: Skeleton) -> Self {
        let (default_reductions, commands) = (DefaultReductions::Most, FxHashMap::default());
        Self { skeleton, default_reductions, checks_lookahead: false, commands }
    }

    pub(super) fn habit(
        &self,
        tables: &Tables,
        state: State,
        error: Option<Symbol>,
    ) -> Option<Habit> {
        let grammar = tables.grammar();
        let shifts_error = error.is_some_and(|it| tables.target(state, it).is_some());
        let shifts = tables.transitions(state).any(|it| grammar.is_token(it.symbol));
        let decisions = tables.decisions(state);
        let forbids = decisions.iter().any(|it| tables.forbids(state, it.token));
        let reductions = tables.reductions(state);
        let is_consistent = reductions.len() == 1 && !shifts && decisions.is_empty();
        // For each rule that is reduced here: on how many tokens, and the first of them.
        let mut wins = Vec::new();
        for reduction in &reductions {
            let is_won =
                |it: &&_| tables.first_action(state, **it) == Some(Action::Reduce(reduction.rule));
            // Only Bison counts the error token among the lookaheads.
            let counts = |it: &&Symbol| self.skeleton == Skeleton::Bison || Some(**it) != error;
            let mut tokens = reduction.lookaheads.iter().filter(is_won).filter(counts);
            wins.extend(tokens.next().map(|&first| (reduction.rule, 1 + tokens.count(), first)));
        }
        let is_alone = wins.len() == 1 && !shifts;
        let is_augmenting = |rule| grammar.lhs(rule) == grammar.accept();
        let start = grammar.rhs(grammar.rules_of(grammar.accept())[0])[0];
        // Lemon takes a rule of the start symbol for the end of the parse, which needs its token.
        wins.retain(|it| self.skeleton != Skeleton::Lemon || grammar.lhs(it.0) != start);
        let most = |by_token: bool| {
            let key = |it: &&(Rule, usize, _)| (std::cmp::Reverse(it.1), by_token.then_some(it.2));
            wins.iter().filter(|it| !is_augmenting(it.0)).min_by_key(key).map(|it| it.0)
        };
        let rule = match (self.skeleton, self.default_reductions) {
            (Skeleton::Lemon, _) => {
                return Some(Habit { rule: most(true)?, is_blind: is_alone && !forbids });
            }
            (Skeleton::Byacc, _) => {
                return Some(Habit { rule: most(false).filter(|_| is_alone)?, is_blind: true });
            }
            (_, DefaultReductions::Accepting) => None,
            _ if is_consistent => Some(reductions[0].rule).filter(|&it| !is_augmenting(it)),
            (_, DefaultReductions::Most) if !shifts_error => most(false),
            _ => None,
        };
        Some(Habit { rule: rule?, is_blind: is_alone && !forbids })
    }
}
