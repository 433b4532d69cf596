//! The annotations of one LR(0) state, and whether two contexts of it may be merged.

use super::annotations::{Annotation, Source};
use super::winner::Judge;
use crate::{Tokens, bits};

/// The *lookaheads* of a state with this core are a set for each tracked item, end to end.
pub(super) struct Core<'a> {
    annotations: &'a [(Annotation, Vec<u64>)],
    /// Sorted: the positions of the kernel items that annotations name.
    tracked: Vec<u32>,
    /// Laid out as lookaheads: the tokens that annotations ask each item for.
    filters: Vec<u64>,
    /// The number of words in a set.
    width: usize,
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
        Self { annotations, tracked, filters, width }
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

    /// A measure of the work in [`Self::agrees`].
    pub(super) fn size(&self) -> usize {
        self.annotations.len() * self.width + self.filters.len()
    }

    /// Whether no annotation has one winner with the lookaheads `a` and another with `b`.
    pub(super) fn agrees(&self, judge: &mut Judge, a: &[u64], b: &[u64]) -> bool {
        let mut differing = vec![0; self.width];
        for (a, b) in a.chunks(self.width).zip(b.chunks(self.width)) {
            (0..self.width).for_each(|word| differing[word] |= a[word] ^ b[word]);
        }
        self.annotations.iter().all(|(annotation, tokens)| {
            bits::members(bits::common(tokens, &differing)).all(|token| {
                let winners = [a, b].map(|lookaheads| {
                    let rules = annotation.rules(|_, source| match source {
                        Source::Always => true,
                        Source::Kernel(position) => (self.set(lookaheads, position as usize))
                            .is_some_and(|set| Tokens(set).contains(token)),
                    });
                    judge.winner(token, annotation.shift, rules)
                });
                !matches!(winners, [Some(a), Some(b)] if a != b)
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
