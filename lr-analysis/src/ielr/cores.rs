//! The annotations of one LR(0) state, and whether two contexts of it may be merged.
//!
//! An annotation tells which actions compete for a token, given the lookaheads of the state's
//! kernel. Two contexts may share a state if, for every annotation and token, the same action wins
//! in both, or one of them has no action at all. Only the kernel items and tokens that annotations
//! name are kept.

use super::annotations::{Annotation, Source};
use super::winner::Judge;
use crate::bits;

/// The *lookaheads* of a state with this core are a set for each tracked item, end to end.
pub(super) struct Core<'a> {
    annotations: &'a [(Annotation, Vec<u64>)],
    /// Sorted: the positions of the kernel items that annotations name.
    tracked: Vec<u32>,
    /// Laid out as lookaheads: the tokens that annotations ask each item for.
    filters: Vec<u64>,
    /// The number of words in a set.
    width: usize,
    /// A measure of the work in [`Self::agrees`].
    pub(super) size: usize,
}

impl<'a> Core<'a> {
    /// `annotations` is not empty.
    pub(super) fn new(annotations: &'a [(Annotation, Vec<u64>)]) -> Self {
        let mut tracked: Vec<u32> = annotations.iter().flat_map(|it| items(&it.0)).collect();
        tracked.sort_unstable();
        tracked.dedup();
        let width = annotations[0].1.len();
        let mut filters = vec![0; tracked.len() * width];
        for (annotation, tokens) in annotations {
            for row in items(annotation).filter_map(|it| tracked.binary_search(&it).ok()) {
                bits::union(&mut filters[row * width..][..width], tokens);
            }
        }
        let size = annotations.iter().map(|it| it.0.sources.len() + width).sum();
        Self { annotations, tracked, filters, width, size }
    }

    /// The position in the kernel of each tracked item, and the tokens that matter in it.
    pub(super) fn tracked(&self) -> impl Iterator<Item = (usize, &[u64])> {
        self.tracked.iter().map(|&it| it as usize).zip(self.filters.chunks(self.width))
    }

    /// The part of `lookaheads` that belongs to the kernel item at `position`, if it is tracked.
    #[inline]
    pub(super) fn set<'s>(&self, lookaheads: &'s [u64], position: usize) -> Option<&'s [u64]> {
        let row = self.tracked.binary_search(&(position as u32)).ok()?;
        lookaheads.get(row * self.width..(row + 1) * self.width)
    }

    /// Whether no annotation has one winner with the lookaheads `a` and another with `b`.
    pub(super) fn agrees(&self, judge: &mut Judge, a: &[u64], b: &[u64]) -> bool {
        self.annotations.iter().all(|(annotation, tokens)| {
            let word = |lookaheads, source, index: usize| match source {
                Source::Always => u64::MAX,
                Source::Kernel(it) => self.set(lookaheads, it as usize).map_or(0, |set| set[index]),
            };
            // The tokens on which both sides act, and not with the same rules.
            let doubtful = tokens.iter().enumerate().map(|(index, &tokens)| {
                let (mut differ, mut acts) = (0, [if annotation.shift { tokens } else { 0 }; 2]);
                for sources in annotation.by_rule().take_while(|_| tokens != 0) {
                    let has =
                        |side| sources.iter().fold(0, |all, it| all | word(side, it.1, index));
                    let (in_a, in_b) = (has(a), has(b));
                    (differ, acts) = (differ | in_a ^ in_b, [acts[0] | in_a, acts[1] | in_b]);
                }
                tokens & differ & acts[0] & acts[1]
            });
            bits::members(doubtful).all(|token| {
                let (index, bit) = (token.index() / 64, 1 << (token.index() % 64));
                let mut winner = |side| {
                    let rules = annotation.rules(|_, source| word(side, source, index) & bit != 0);
                    judge.winner(token, annotation.shift, rules)
                };
                winner(a) == winner(b)
            })
        })
    }
}

fn items(annotation: &Annotation) -> impl Iterator<Item = u32> {
    annotation.sources.iter().filter_map(|&(_, source)| match source {
        Source::Always => None,
        Source::Kernel(position) => Some(position),
    })
}
