//! How the lookaheads of a state's closure items come from its kernel, whatever those are.
//!
//! The *seeds* of a state are the nonterminals that stand after a dot in its kernel. A closure item
//! has the tokens that arise within the closure, and those that follow the seeds it inherits from.
//! Both depend on the closure alone, so each is worked out once, when it is first needed.

use crate::automaton::Automaton;
use crate::bits::{self, BitMatrix};
use crate::limits::room_for_sets;
use crate::{Grammar, Poll, Sets, State, Symbol, Tokens, TooLarge, digraph};

pub(crate) struct Follows<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    lr0: &'a Automaton,
    poll: Poll<'a>,
    /// By closure.
    known: Vec<Option<ClosureFollows>>,
    /// The size of `known`.
    words: usize,
}

pub(crate) struct ClosureFollows {
    /// Sorted.
    pub(crate) seeds: Vec<Symbol>,
    /// By member: the tokens that arise within the closure.
    pub(crate) arising: BitMatrix,
    /// By member: bits for the positions in `seeds` of those that it inherits from.
    inherited: BitMatrix,
}

impl<'a> Follows<'a> {
    pub(crate) fn new(
        grammar: &'a Grammar,
        sets: &'a Sets,
        lr0: &'a Automaton,
        poll: Poll<'a>,
    ) -> Self {
        let known = (0..lr0.closures.members.len()).map(|_| None).collect();
        Self { grammar, sets, lr0, poll, known, words: 0 }
    }

    pub(crate) fn of(&mut self, state: State) -> Result<&ClosureFollows, TooLarge> {
        let closure = self.lr0.closure(state);
        if self.known[closure].is_none() {
            self.known[closure] = Some(self.work_out(state)?);
        }
        Ok(self.known[closure].as_ref().expect("just worked out"))
    }

    fn work_out(&mut self, state: State) -> Result<ClosureFollows, TooLarge> {
        let Self { grammar, sets, lr0, poll, .. } = *self;
        let (closures, closure) = (&lr0.closures, lr0.closure(state));
        let after_dots = lr0.kernel(state).iter().filter_map(|&item| grammar.after_dot(item));
        let mut seeds: Vec<Symbol> = after_dots.filter(|&it| !grammar.is_token(it)).collect();
        seeds.sort_unstable();
        seeds.dedup();

        let members = &closures.members[closure];
        self.words += members.len() * (grammar.token_count() + seeds.len()).div_ceil(64);
        room_for_sets(self.words, 64)?;
        let mut arising = BitMatrix::new(members.len(), grammar.token_count());
        let mut inherited = BitMatrix::new(members.len(), seeds.len());
        let mut inclusions = Vec::new();
        for (member, &nonterminal) in members.iter().enumerate() {
            if let Ok(seed) = seeds.binary_search(&nonterminal) {
                bits::insert(&mut inherited[member], Symbol::new(seed));
            }
            let entry = closures.entry(closure, nonterminal);
            for &item in entry.map_or(&[][..], |entry| &closures.advanced[entry]) {
                bits::union(&mut arising[member], sets.tail_first(item).0);
                if sets.tail_nullable(item) {
                    let parent = closures.member_of_item(grammar, closure, item);
                    inclusions.push((member as u32, parent as u32));
                }
            }
        }
        digraph::solve(&mut arising, &inclusions, poll);
        digraph::solve(&mut inherited, &inclusions, poll);
        Ok(ClosureFollows { seeds, arising, inherited })
    }
}

impl ClosureFollows {
    /// The position in `seeds` of the symbol after a kernel item's dot, unless that is a token.
    #[inline]
    pub(crate) fn seed(&self, after_dot: Option<Symbol>) -> Option<usize> {
        let symbol = after_dot.filter(|it| Some(it) >= self.seeds.first())?;
        self.seeds.binary_search(&symbol).ok()
    }

    /// The positions in `seeds` of those that the member inherits from.
    pub(crate) fn inherited(&self, member: usize) -> impl Iterator<Item = usize> {
        Tokens(&self.inherited[member]).iter().map(Symbol::index)
    }

    #[inline]
    pub(crate) fn inherits(&self, member: usize, seed: usize) -> bool {
        Tokens(&self.inherited[member]).contains(Symbol::new(seed))
    }
}
