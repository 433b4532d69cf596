//! What each rule can match once the rules before it have had their turn.
//!
//! A breadth-first walk of the automaton visits each state by its shortest text, preferring bytes
//! that read well. A rule can match exactly if it is the first rule of some state that is visited.
//!
//! Where the first rule that matches wins, a rule that matches the start of a text takes the whole
//! text from all later rules. So the walk carries the first such rule along, and visits a state again
//! if it finds a way there that leaves more rules in the running. A rule that looks around may fail
//! where the automaton says that it matches, so it is never taken to hide another.

use std::collections::VecDeque;

use super::automaton::DEAD;
use super::{Automaton, Bytes, Patterns, Trigger};

const EXAMPLES: usize = 6;
const READABLE: &[u8] = b"abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ_ +-*=<>";

/// The fate of one rule.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reach {
    /// A few of the shortest texts that it wins, with their trailing context. Empty if there are none.
    pub examples: Vec<Vec<u8>>,
    /// The first bytes of all the texts that it wins. Empty in a lexer that backtracks.
    pub first_bytes: Bytes,
    /// The earlier rules that take some of its texts, each with such a text.
    pub hidden_by: Vec<(usize, Vec<u8>)>,
}

#[derive(Clone, Copy)]
struct Visit {
    state: u32,
    /// The visit before it, and the byte between them.
    before: usize,
    byte: u8,
    /// Where the first rule wins: the first that is sure to match a start of the text.
    leader: usize,
}

impl Automaton {
    /// By rule. Rules for the end of the input are left empty.
    pub fn reach(&self, patterns: &Patterns, poll: &dyn Fn()) -> Vec<Reach> {
        let mut all = vec![Reach::default(); patterns.triggers.len()];
        let bytes = self.readable_bytes();
        let mut starts: Vec<u32> = (0..patterns.conditions)
            .flat_map(|condition| [false, true].map(|line| self.start(condition, line)))
            .collect();
        starts.dedup();

        let can_hide = |trigger: &Trigger| match &trigger.pattern {
            Some(pattern) if patterns.first_match_wins => !pattern.looks_around(),
            Some(pattern) if patterns.backtracks => pattern.is_longest_first(),
            _ => true,
        };
        let can_hide: Vec<bool> = patterns.triggers.iter().map(can_hide).collect();
        let visit = |state, before, byte, leader: usize| {
            let rules = self.matches(state).iter().map(|&it| it as usize);
            let own = rules.filter(|_| patterns.first_match_wins).find(|&it| can_hide[it]);
            Visit { state, before, byte, leader: leader.min(own.unwrap_or(usize::MAX)) }
        };
        let mut visits: Vec<Visit> = starts.iter().map(|&it| visit(it, 0, 0, usize::MAX)).collect();
        let mut latest_leader = vec![None; self.state_count()];
        let mut at = 0;
        while let Some(&Visit { state, leader, .. }) = visits.get(at) {
            poll();
            for &byte in &bytes {
                let target = self.step(state, byte);
                let known = &mut latest_leader[self.index(target)];
                if target != DEAD && *known < Some(leader) {
                    *known = Some(leader);
                    visits.push(visit(target, at, byte, leader));
                }
            }
            at += 1;
        }
        let text = |mut at: usize| {
            let mut text = Vec::new();
            while at >= starts.len() {
                text.push(visits[at].byte);
                at = visits[at].before;
            }
            text.reverse();
            text
        };

        let empty_texts = if patterns.backtracks { 0 } else { starts.len() };
        for (at, &Visit { state, leader, .. }) in visits.iter().enumerate().skip(empty_texts) {
            let mut winner = None;
            for &rule in self.matches(state) {
                let (rule, reach) = (rule as usize, &mut all[rule as usize]);
                match (leader < rule).then_some(leader).or(winner) {
                    None if reach.examples.len() < EXAMPLES => reach.examples.push(text(at)),
                    Some(winner)
                        if reach.hidden_by.len() < EXAMPLES
                            && reach.hidden_by.iter().all(|it| it.0 != winner) =>
                    {
                        reach.hidden_by.push((winner, text(at)));
                    }
                    _ => {}
                }
                if can_hide[rule] {
                    winner = winner.or(Some(rule));
                }
            }
        }
        if !patterns.backtracks {
            self.find_first_bytes(&mut all, &starts, &bytes, poll);
            return all;
        }
        // A rule may still win a text that the table does not know.
        for (reach, trigger) in all.iter_mut().zip(&patterns.triggers) {
            let unknown = trigger.pattern.as_ref().filter(|it| self.is_blank || !it.is_ascii());
            if let Some(pattern) = unknown.filter(|_| reach.examples.is_empty()) {
                reach.examples.push(pattern.some_text());
            }
        }
        all
    }

    /// Sends the first byte of each text along the transitions until nothing changes.
    fn find_first_bytes(&self, all: &mut [Reach], starts: &[u32], bytes: &[u8], poll: &dyn Fn()) {
        let mut firsts = vec![Bytes::default(); self.state_count()];
        let mut queued = vec![false; self.state_count()];
        let mut queue = VecDeque::new();
        let mut arriving: Vec<(u32, Bytes)> = Vec::new();
        for &start in starts {
            arriving
                .extend((0..=255).map(|byte| (self.step(start, byte), Bytes::from_iter([byte]))));
        }
        loop {
            for (state, more) in arriving.drain(..).filter(|it| it.0 != DEAD) {
                let index = self.index(state);
                let grown = firsts[index].union(more);
                if std::mem::replace(&mut firsts[index], grown) != grown && !queued[index] {
                    queued[index] = true;
                    queue.push_back(state);
                }
            }
            let Some(state) = queue.pop_front() else { return };
            poll();
            let index = self.index(state);
            queued[index] = false;
            let rules = self.matches(state);
            for &rule in rules.iter().take(1) {
                let reach = &mut all[rule as usize];
                reach.first_bytes = reach.first_bytes.union(firsts[index]);
            }
            arriving.extend(bytes.iter().map(|&byte| (self.step(state, byte), firsts[index])));
        }
    }

    /// The rules that match the whole text within a line, in order.
    pub fn rules_matching(&self, condition: usize, text: &[u8]) -> impl Iterator<Item = usize> {
        let end = text.iter().fold(self.start(condition, false), |state, &it| self.step(state, it));
        self.matches(end).iter().map(|&it| it as usize)
    }

    /// The bytes that no rule matches alone in the condition, those that read well first.
    pub fn unmatched(&self, condition: usize) -> Vec<u8> {
        let is_unmatched = |&byte: &u8| {
            let at = |line| self.matches(self.step(self.start(condition, line), byte)).is_empty();
            at(true) && at(false)
        };
        by_readability().filter(is_unmatched).collect()
    }

    /// The bytes with which no match goes on after `first`, those that read well first. `None` if
    /// no match starts with `first` at all.
    pub fn dead_ends(&self, condition: usize, first: u8) -> Option<Vec<u8>> {
        let states = [false, true].map(|line| self.step(self.start(condition, line), first));
        let is_dead_end = |&next: &u8| states.iter().all(|&it| self.step(it, next) == DEAD);
        (states != [DEAD; 2]).then(|| by_readability().filter(is_dead_end).collect())
    }

    /// One byte for each column.
    fn readable_bytes(&self) -> Vec<u8> {
        let mut seen = [false; 258];
        let is_new = |&it: &u8| !std::mem::replace(&mut seen[usize::from(self.column(it))], true);
        by_readability().filter(is_new).collect()
    }
}

fn by_readability() -> impl Iterator<Item = u8> {
    let rest = (b'!'..=b'~').chain(*b"\n\t\r").filter(|it| !READABLE.contains(it));
    let odd = (1..b' ').filter(|it| !b"\n\t\r".contains(it)).chain(0x7f..=0xff).chain([0]);
    READABLE.iter().copied().chain(rest).chain(odd)
}
