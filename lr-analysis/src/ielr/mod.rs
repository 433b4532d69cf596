//! IELR(1), after Denny and Malloy (2010): the LALR(1) automaton, with a state split only where
//! merging would make the parser act otherwise than the canonical one.
//!
//! [`annotations`] traces each clash of actions back to the kernel items that feed it.
//! [`splitting`] then passes lookaheads forward again, and keeps two contexts of a state apart
//! when one of its annotations has a different [`winner`] in each.

mod annotations;
mod cores;
mod predecessors;
mod splitting;
mod winner;

use crate::automaton::Automaton;
use crate::bits;
use crate::canonical::Follows;
use crate::limits::{MAX_SPLITTING_STEPS, within};
use crate::lookaheads::Lookaheads;
use crate::{Grammar, Item, Poll, Sets, State, Symbol, TooLarge};

/// `clashes` are the cells of the LALR(1) table with several actions before precedence, sorted.
/// `None` if no state needs splitting.
pub(crate) fn split(
    grammar: &Grammar,
    sets: &Sets,
    lr0: &Automaton,
    lalr: &Lookaheads,
    clashes: &[(State, Symbol)],
    poll: Poll,
) -> Result<Option<Automaton>, TooLarge> {
    let follows = Follows::new(grammar, sets, lr0, poll);
    let mut context = Context { grammar, sets, lr0, follows, poll, steps: 0 };
    let annotations = annotations::annotate(&mut context, lalr, clashes)?;
    if annotations.is_empty() {
        return Ok(None);
    }
    splitting::split(&mut context, &annotations)
}

/// What both phases work from.
struct Context<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    lr0: &'a Automaton,
    follows: Follows<'a>,
    poll: Poll<'a>,
    steps: usize,
}

impl Context<'_> {
    /// Where the lookaheads of a closure item of `state` come from: adds to `always` those that it
    /// has in any context, and tells `inherit` the position of each kernel item that gives it more.
    ///
    /// `item` may have been advanced.
    fn closure_sources(
        &mut self,
        state: State,
        item: Item,
        always: &mut [u64],
        mut inherit: impl FnMut(usize),
    ) -> Result<(), TooLarge> {
        let Self { grammar, sets, lr0, .. } = *self;
        self.spend(lr0.kernel(state).len())?;
        let member = lr0.closures.member_of_item(grammar, lr0.closure(state), item);
        let follows = self.follows.of(state)?;
        bits::union(always, &follows.arising[member]);
        for (position, &item) in lr0.kernel(state).iter().enumerate() {
            if follows.seed(grammar.after_dot(item)).is_some_and(|it| follows.inherits(member, it))
            {
                bits::union(always, sets.tail_first(item.advanced()).0);
                if sets.tail_nullable(item.advanced()) {
                    inherit(position);
                }
            }
        }
        Ok(())
    }

    /// The symbol that leads to a state other than the first.
    fn accessing_symbol(&self, state: State) -> Symbol {
        let before = Item::new(self.lr0.kernel(state)[0].index() - 1);
        self.grammar.after_dot(before).expect("a kernel item has a symbol before its dot")
    }

    /// The number of words in a set of tokens.
    fn width(&self) -> usize {
        self.grammar.token_count().div_ceil(64)
    }

    #[inline]
    fn spend(&mut self, steps: usize) -> Result<(), TooLarge> {
        const POLL_EVERY: usize = 1 << 12;
        if self.steps % POLL_EVERY + steps >= POLL_EVERY {
            (self.poll)();
        }
        self.steps += steps;
        within(self.steps, MAX_SPLITTING_STEPS, "steps to split its states")
    }
}
