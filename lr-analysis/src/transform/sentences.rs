//! Compares the short sentences of two sets of rules.
//!
//! Whether two grammars derive the same sentences cannot be decided, so this lists all those of
//! length 0, then 1, and so on, until a budget is spent. The strings of one length are a fixed
//! point, since a rule can take all of them from one symbol and the empty string from the others.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{Definition, Transformed};
use crate::limits::poll_at;
use crate::{Grammar, Poll, Symbol};

const LONGEST: usize = 12;
/// How many strings may be put together for each grammar.
const MAX_STEPS: usize = 100_000;

type Strings = BTreeSet<Vec<Symbol>>;

/// What a comparison of a grammar with its rewriting has found.
#[derive(Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// Both agree on all sentences of fewer tokens than this.
    pub agree_below: usize,
    /// How many those are.
    pub sentences: usize,
    /// A shortest sentence on which they do not.
    pub difference: Option<Vec<Symbol>>,
}

impl Transformed {
    /// Compares the short sentences of the rules before and after. Precedence plays no part.
    pub fn compare_sentences(&self, given: &Grammar, poll: Poll) -> Comparison {
        let mut after = by_length(given, &self.after, poll);
        Comparison::of(by_length(given, &self.before, poll), |own| {
            Some(own.symmetric_difference(&after.next()?).next().cloned())
        })
    }
}

impl Comparison {
    /// `differs` is given the sentences of each length in turn, and gives `None` to give up.
    pub(super) fn of(
        lengths: impl Iterator<Item = Strings>,
        mut differs: impl FnMut(&Strings) -> Option<Option<Vec<Symbol>>>,
    ) -> Self {
        let mut found = Self::default();
        for sentences in lengths {
            match differs(&sentences) {
                Some(None) => found.sentences += sentences.len(),
                other => return Self { difference: other.flatten(), ..found },
            }
            found.agree_below += 1;
        }
        found
    }
}

/// The sentences of no token, of one token and so on, as far as the budget goes. The definitions
/// have the tokens of `grammar`.
pub(super) fn by_length<'a>(
    grammar: &'a Grammar,
    definitions: &'a [Definition],
    poll: Poll<'a>,
) -> impl Iterator<Item = Strings> {
    let mut lister = Lister { grammar, definitions, strings: FxHashMap::default(), steps: 0, poll };
    (0..=LONGEST).map_while(move |length| lister.sentences(length))
}

struct Lister<'a> {
    grammar: &'a Grammar,
    definitions: &'a [Definition],
    /// By nonterminal and length.
    strings: FxHashMap<(Symbol, usize), Strings>,
    steps: usize,
    poll: Poll<'a>,
}

impl Lister<'_> {
    /// It must be called for each length in turn. `None` if the budget is spent.
    fn sentences(&mut self, length: usize) -> Option<Strings> {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for Definition { lhs, alternatives } in self.definitions.iter().rev() {
                for rhs in alternatives {
                    let strings = self.derived(rhs, length)?;
                    let known = self.strings.entry((*lhs, length)).or_default();
                    strings.into_iter().for_each(|it| has_grown |= known.insert(it));
                }
            }
        }
        Some(self.strings.get(&(self.grammar.accept(), length)).cloned().unwrap_or_default())
    }

    /// The strings of that length which `rhs` is known to derive so far.
    fn derived(&mut self, rhs: &[Symbol], length: usize) -> Option<Strings> {
        // The end of input is no part of a sentence.
        let rhs = rhs.strip_suffix(&[Symbol::END]).unwrap_or(rhs);
        let shortest = |&it: &Symbol| match self.grammar.is_token(it) {
            true => Some(1),
            false => (0..=length)
                .find(|&own| self.strings.get(&(it, own)).is_some_and(|it| !it.is_empty())),
        };
        self.steps += 1;
        let shortest: Option<Vec<usize>> = rhs.iter().map(shortest).collect();
        let Some(shortest) = shortest else { return (self.steps < MAX_STEPS).then(Strings::new) };
        let mut needed: usize = shortest.iter().sum();
        let mut starts = Strings::from_iter((needed <= length).then(Vec::new));
        for (at, &symbol) in rhs.iter().enumerate() {
            needed -= shortest[at];
            let token = Strings::from_iter(self.grammar.is_token(symbol).then(|| vec![symbol]));
            let mut longer = Strings::new();
            for start in &starts {
                let room = length - start.len() - needed;
                for own in if at + 1 == rhs.len() { room } else { 0 }..=room {
                    let ends =
                        self.strings.get(&(symbol, own)).or(Some(&token).filter(|_| own == 1));
                    for end in ends.into_iter().flatten() {
                        self.steps += 1;
                        poll_at(self.steps, self.poll);
                        longer.insert([&start[..], end].concat());
                    }
                    if self.steps >= MAX_STEPS {
                        return None;
                    }
                }
            }
            starts = longer;
        }
        starts.retain(|it| it.len() == length);
        Some(starts)
    }
}
