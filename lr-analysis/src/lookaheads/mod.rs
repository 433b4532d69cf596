//! The lookaheads of every item of an automaton: LALR(1) on the LR(0) automaton, and LR(1) on one
//! whose states have been split far enough.
//!
//! There is a set for each kernel item, and one for each goto, which DeRemer and Pennello call
//! Follow and which all closure items of that nonterminal share. [`layout`] numbers the sets,
//! [`relations`] says what each is made of, and [`digraph`] solves that in one pass.
//!
//! Only the reductions that can meet a rival are solved at once, with the sets that they depend
//! on. The rest waits until a hover or a view asks for one.

mod layout;
mod relations;

use std::sync::{Arc, OnceLock};

use self::layout::{Layout, Set};
use self::relations::{Relations, Scope};
use crate::automaton::{Automaton, State};
use crate::digraph::{self, Solution};
use crate::limits::{MAX_ITEMS, room_for_sets, within};
use crate::{Grammar, Item, Poll, Sets, Tokens, TooLarge};

#[derive(Debug)]
pub(crate) struct Lookaheads {
    sets: Arc<Sets>,
    layout: Layout,
    urgent: Solution,
    all: OnceLock<Solution>,
}

impl Lookaheads {
    pub(crate) fn new(
        grammar: &Grammar,
        sets: &Arc<Sets>,
        automaton: &Automaton,
        poll: Poll,
    ) -> Result<Self, TooLarge> {
        let layout = Layout::new(grammar, automaton);
        room_for_sets(layout.len(), grammar.token_count())?;
        within(layout.len(), MAX_ITEMS, "items")?;
        let can_clash = |state| !automaton.only_reduces(state);
        let reductions = automaton.states().filter(|&it| can_clash(it)).flat_map(|state| {
            let (layout, completed) = (&layout, automaton.completed(grammar, state));
            completed.filter_map(move |item| layout.of_item(grammar, automaton, state, item))
        });
        let relations = Relations::new(grammar, sets, automaton, &layout, Scope::Choices);
        let urgent = solve(&relations, reductions, poll);
        Ok(Self { sets: sets.clone(), layout, urgent, all: OnceLock::new() })
    }

    /// `None` if the state does not hold the item. `grammar` and `automaton` are those of `new`.
    #[inline]
    pub(crate) fn of(
        &self,
        grammar: &Grammar,
        automaton: &Automaton,
        state: State,
        item: Item,
    ) -> Option<Tokens<'_>> {
        let set = self.layout.of_item(grammar, automaton, state, item)?;
        let given = self.sets.first_rows();
        let all = || self.solve_all(grammar, automaton, &|| ()).get(given, set);
        self.urgent.get(given, set).or_else(all).map(Tokens)
    }

    /// Does now, and so that it can be cancelled, what [`Self::of`] would do when first needed.
    pub(crate) fn solve_all(
        &self,
        grammar: &Grammar,
        automaton: &Automaton,
        poll: Poll,
    ) -> &Solution {
        self.all.get_or_init(|| {
            let relations =
                Relations::new(grammar, &self.sets, automaton, &self.layout, Scope::Everything);
            solve(&relations, self.layout.of_all_items(automaton), poll)
        })
    }
}

fn solve(relations: &Relations, wanted: impl Iterator<Item = Set>, poll: Poll) -> Solution {
    let (given, count) = (relations.sets.first_rows(), relations.layout.len());
    digraph::solve_from(given, count, wanted, |set, parts| relations.parts(set, parts), poll)
}
