//! Matches one pattern as JavaScript does: the first way that fits wins, even if another is longer.
//!
//! The pattern becomes a list of steps, in which a choice or a repetition is a fork. The matcher
//! takes the preferred branch of each fork and keeps the other on a stack, to which it returns when a
//! step fails. A fork that is reached twice at one position has failed there before, so it fails at
//! once. That keeps the work linear in the text, and ends a repetition whose body matches nothing.

use rustc_hash::FxHashSet;

use super::{Bytes, Pattern};

/// The forks that one match may pass. They are all kept in memory.
const MAX_FORKS: usize = 4 << 20;

#[derive(Debug, Default)]
pub(super) struct Program(Vec<Step>);

#[derive(Debug)]
enum Step {
    Byte(Bytes),
    /// Goes on at the first step, and later at the second.
    Fork(usize, usize),
    Jump(usize),
    Ahead(Program, bool),
    WordEdge(bool),
    Start,
    Fail,
}

impl Program {
    /// `None` if it takes more steps than `budget` has left.
    pub(super) fn new(pattern: &Pattern, budget: &mut usize) -> Option<Self> {
        let mut program = Self::default();
        program.add(pattern, budget)?;
        Some(program)
    }

    fn add(&mut self, pattern: &Pattern, budget: &mut usize) -> Option<()> {
        *budget = budget.checked_sub(1)?;
        match pattern {
            Pattern::Byte(bytes) => self.0.push(Step::Byte(*bytes)),
            Pattern::Sequence(parts) => parts.iter().try_for_each(|it| self.add(it, budget))?,
            Pattern::Choice(parts) => self.choice(parts, budget)?,
            Pattern::Repeat(part, least, most) => self.repeat(part, *least, *most, true, budget)?,
            Pattern::Lazy(part, least, most) => self.repeat(part, *least, *most, false, budget)?,
            Pattern::Ahead(part, wanted) => {
                self.0.push(Step::Ahead(Self::new(part, budget)?, *wanted));
            }
            Pattern::WordEdge(wanted) => self.0.push(Step::WordEdge(*wanted)),
            Pattern::Start => self.0.push(Step::Start),
        }
        Some(())
    }

    /// A step that is filled in once its target is known.
    fn gap(&mut self) -> usize {
        self.0.push(Step::Fail);
        self.0.len() - 1
    }

    fn choice(&mut self, parts: &[Pattern], budget: &mut usize) -> Option<()> {
        let mut exits = Vec::new();
        for part in parts {
            let fork = self.gap();
            self.add(part, budget)?;
            exits.push(self.gap());
            self.0[fork] = Step::Fork(fork + 1, self.0.len());
        }
        self.0.push(Step::Fail);
        let end = self.0.len();
        exits.into_iter().for_each(|exit| self.0[exit] = Step::Jump(end));
        Some(())
    }

    fn repeat(
        &mut self,
        part: &Pattern,
        least: u32,
        most: Option<u32>,
        is_greedy: bool,
        budget: &mut usize,
    ) -> Option<()> {
        (0..least).try_for_each(|_| self.add(part, budget))?;
        let mut forks = Vec::new();
        for _ in 0..most.map_or(1, |most| most.saturating_sub(least)) {
            forks.push(self.gap());
            self.add(part, budget)?;
        }
        self.0.extend(most.is_none().then(|| Step::Jump(forks[0])));
        let end = self.0.len();
        for fork in forks {
            self.0[fork] =
                if is_greedy { Step::Fork(fork + 1, end) } else { Step::Fork(end, fork + 1) };
        }
        Some(())
    }

    /// The length of its match at the start of `text`. It fails once `budget` is spent.
    pub(super) fn length(&self, text: &[u8], budget: &mut usize) -> Option<usize> {
        self.end(text, 0, budget)
    }

    fn end(&self, text: &[u8], mut at: usize, budget: &mut usize) -> Option<usize> {
        let (mut next, mut later, mut seen) = (0, Vec::new(), FxHashSet::default());
        let is_word = |it: Option<&u8>| it.is_some_and(|&it| crate::scan::is_word(it.into()));
        while let Some(step) = self.0.get(next) {
            let here = next;
            *budget = budget.checked_sub(usize::from(here > 0))?;
            next += 1;
            let holds = match step {
                Step::Byte(bytes) => {
                    at += 1;
                    text.get(at - 1).is_some_and(|&it| bytes.contains(it))
                }
                // Most forks are decided by the next byte, and need not be kept.
                &Step::Fork(first, second)
                    if matches!(self.0.get(first), Some(Step::Byte(bytes))
                        if !text.get(at).is_some_and(|&it| bytes.contains(it))) =>
                {
                    next = second;
                    true
                }
                &Step::Fork(first, second) => {
                    *budget = if seen.len() < MAX_FORKS { *budget } else { 0 };
                    let is_new = seen.insert((here as u32, at as u32));
                    later.extend(is_new.then_some((second as u32, at as u32)));
                    next = first;
                    is_new
                }
                &Step::Jump(target) => {
                    next = target;
                    true
                }
                Step::Ahead(program, wanted) => program.end(text, at, budget).is_some() == *wanted,
                Step::WordEdge(wanted) => {
                    (is_word(text[..at].last()) != is_word(text.get(at))) == *wanted
                }
                Step::Start => at == 0,
                Step::Fail => false,
            };
            if !holds {
                (next, at) = later.pop().map(|(next, at)| (next as usize, at as usize))?;
            }
        }
        Some(at)
    }
}
