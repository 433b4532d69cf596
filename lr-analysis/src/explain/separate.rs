//! Explaining a conflict by two derivations that need not have the same yield.
//!
//! This is for a conflict in which no ambiguity was found. Each action gets a stack on which it is
//! right. If one stack serves two actions, the parser would have to look further to choose. If none
//! does, the actions belong to contexts that the method has merged. And if only one action is ever
//! right, the method's lookaheads are too wide.

use super::paths::Choice;
use super::{Cause, Context, Derivation, Explanation, Input, Kind, kinds};
use crate::{Conflict, Method, State, TooLarge};

/// How many actions of one conflict are paired up in search of a common stack.
const MAX_ACTIONS: usize = 6;
/// For a stack on which two reductions are both right. One alone takes linear time.
const COMMON_STACK_STEPS: usize = 1_000_000;

/// A choice, and a stack on which it is right.
type Way = (Choice, Vec<State>);

impl Context<'_> {
    /// `cure` is a method up to LALR(1) that does not have the conflict.
    pub(super) fn explain_separately(
        &self,
        conflict: &Conflict,
        cure: Option<Method>,
    ) -> Result<Explanation, TooLarge> {
        let ways = self.ways(conflict);
        if let Some(method) = cure
            && ways.len() < 2
            && self.graph.distance(conflict.state).is_some()
        {
            return self.explain_wide_lookahead(conflict, method, ways);
        }
        let [one, other, ..] = ways.as_slice() else {
            return Ok(Explanation {
                cause: Cause::Unreachable,
                kind: None,
                derivations: None,
                input: None,
            });
        };
        let pairs =
            (0..ways.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let common = pairs.into_iter().find_map(|(first, second)| {
            let choices = [ways[first].0, ways[second].0];
            let stack = match choices[0] {
                Choice::Shift(_) => ways[second].1.clone(),
                Choice::Reduce(..) => {
                    self.stack_for(conflict.state, choices, self.budget(COMMON_STACK_STEPS))?
                }
            };
            Some((choices, stack))
        });
        let (derivations, stack, cure) = match &common {
            Some((choices, stack)) => (self.derive_on(stack, *choices)?, stack, cure),
            None => {
                let [first, second] = [one, other].map(|it| self.derive(&self.spine(&it.1, it.0)));
                ([first?, second?], &one.1, self.stronger.cure(conflict, Method::Lr1))
            }
        };
        let cause = cure.map_or(Cause::Unknown, Cause::Method);
        let kind = match cure {
            Some(_) if common.is_none() => Some(Kind::MergedStates),
            _ => kinds::recognise(&self.facts, cause, &derivations),
        };
        let input = self.input(stack, conflict.token, &derivations[0]);
        Ok(Explanation { cause, kind, derivations: Some(derivations), input })
    }

    /// For when precedence keeps the parser from the stack that an ambiguity has.
    pub(super) fn any_input(&self, conflict: &Conflict) -> Option<Input> {
        self.ways(conflict).into_iter().rev().find_map(|way| self.input_for(conflict, &way))
    }

    fn input_for(&self, conflict: &Conflict, (choice, stack): &Way) -> Option<Input> {
        self.input(stack, conflict.token, &self.derive(&self.spine(stack, *choice)).ok()?)
    }

    /// The first few actions that are right on some stack.
    fn ways(&self, conflict: &Conflict) -> Vec<Way> {
        let Conflict { state, token, .. } = *conflict;
        let follows = |&&rule: &&_| {
            self.meter.spend(4);
            self.graph
                .lookaheads(state, self.facts.completed(rule))
                .is_some_and(|it| it.contains(token))
        };
        let reductions =
            conflict.rules.iter().filter(follows).map(|&it| Choice::Reduce(it, Some(token)));
        let choices = conflict.shift.then_some(Choice::Shift(token)).into_iter().chain(reductions);
        let way = |choice| Some((choice, self.stack_for(state, [choice], usize::MAX)?));
        choices.filter_map(way).take(MAX_ACTIONS).collect()
    }

    /// At most one action is ever right. A reduction that is not goes on with a token that suits it.
    fn explain_wide_lookahead(
        &self,
        conflict: &Conflict,
        method: Method,
        mut ways: Vec<Way>,
    ) -> Result<Explanation, TooLarge> {
        let Conflict { state, token, .. } = *conflict;
        let right = ways.pop();
        let is_right =
            |rule| right.as_ref().is_some_and(|it| it.0 == Choice::Reduce(rule, Some(token)));
        let mut wrong = conflict.rules.iter().copied().filter(|&it| !is_right(it)).map(|rule| {
            let followers = self.graph.lookaheads(state, self.facts.completed(rule));
            (rule, followers.and_then(|it| it.iter().next()))
        });
        let mut next_wrong = || wrong.next().expect("a conflict has two actions");
        let (rule, follower) = next_wrong();
        let other = right.as_ref().map_or_else(
            || {
                let (rule, follower) = next_wrong();
                Choice::Reduce(rule, follower)
            },
            |it| it.0,
        );

        let mut choices = [other, Choice::Reduce(rule, follower)];
        choices.sort_by_key(|choice| match choice {
            Choice::Shift(_) => None,
            Choice::Reduce(rule, _) => conflict.rules.iter().position(|it| it == rule),
        });
        let derivations = match self.stack_for(state, choices, self.budget(COMMON_STACK_STEPS)) {
            Some(stack) => self.derive_on(&stack, choices)?,
            None => [self.derive_alone(state, choices[0])?, self.derive_alone(state, choices[1])?],
        };
        let input = right.and_then(|way| self.input_for(conflict, &way));
        let kind = Kind::WideLookahead { rule, elsewhere: self.derive_anywhere(rule, token)? };
        Ok(Explanation {
            cause: Cause::Method(method),
            kind: Some(kind),
            derivations: Some(derivations),
            input,
        })
    }

    fn derive_on(
        &self,
        stack: &[State],
        choices: [Choice; 2],
    ) -> Result<[Derivation; 2], TooLarge> {
        self.derive_together(&choices.map(|it| self.spine(stack, it)))
    }

    /// If precedence has cut off the token that a reduction wants, the derivation ends at the dot.
    fn derive_alone(&self, state: State, choice: Choice) -> Result<Derivation, TooLarge> {
        self.derive(&match (self.stack_for(state, [choice], usize::MAX), choice) {
            (Some(stack), _) => self.spine(&stack, choice),
            (None, Choice::Reduce(rule, _)) => {
                self.spine(&self.graph.stack_to(state), Choice::Reduce(rule, None))
            }
            (None, Choice::Shift(_)) => self.spine(&self.graph.stack_to(state), choice),
        })
    }
}
