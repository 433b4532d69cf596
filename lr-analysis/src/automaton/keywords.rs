//! The shifts of keywords, which are kept out of the rows.
//!
//! A *list* is a nonterminal with many rules of one token each, its *keywords*. Where nothing else
//! in a closure shifts a keyword, it leads to the same state from every closure, and that state
//! only reduces. Most transitions of an SQL grammar are of this kind, so they are stored by list.

use super::{State, Transition};
use crate::groups::Groups;
use crate::{Symbol, Tokens};

#[derive(Clone, Debug, Default)]
pub(crate) struct Keywords {
    /// By closure: the keywords that it shifts and its row lacks, as bits. Empty without a list.
    pub(crate) shifted: Groups<u64>,
    /// By closure: the lists among its members.
    pub(crate) lists: Groups<u32>,
    /// By list and token. `NONE` for a token that no closure leaves to the list.
    pub(crate) targets: Groups<State>,
}

impl Keywords {
    #[inline]
    pub(crate) fn of(&self, closure: usize) -> Tokens<'_> {
        Tokens(&self.shifted[closure])
    }

    #[inline]
    pub(crate) fn target(&self, closure: usize, symbol: Symbol) -> Option<State> {
        self.of(closure).contains(symbol).then(|| self.listed_target(closure, symbol))
    }

    /// Sorted by symbol.
    pub(crate) fn transitions(&self, closure: usize) -> impl Iterator<Item = Transition> {
        let shift =
            move |symbol| Transition { symbol, target: self.listed_target(closure, symbol) };
        self.of(closure).iter().map(shift)
    }

    /// Every state that a keyword leads to.
    pub(crate) fn all_targets(&self) -> impl Iterator<Item = State> {
        self.targets.values.iter().copied().filter(|&it| it != State::NONE)
    }

    /// Ends a closure that has no list.
    pub(crate) fn push_none(&mut self) {
        self.shifted.close();
        self.lists.close();
    }

    #[inline]
    fn listed_target(&self, closure: usize, keyword: Symbol) -> State {
        let mut targets =
            self.lists[closure].iter().map(|&list| self.targets[list as usize][keyword.index()]);
        targets.find(|&it| it != State::NONE).expect("one list of the closure has the keyword")
    }
}
