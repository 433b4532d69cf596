//! One deterministic automaton for all the patterns of a lexer.
//!
//! Each pattern is given a first byte that selects its start conditions, and a second that says
//! whether a line starts. regex-automata's lazy automaton is then explored from every such pair, and
//! copied into a flat table. Exploring it here lets the work be counted and cancelled.

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::Hir;
use rustc_hash::FxHashMap;

use super::backtrack::Program;
use super::{Pattern, Patterns, Trigger};

const MAX_STATES: usize = 60_000;
const MAX_BACKTRACKING_STATES: usize = 3000;
const MAX_PROGRAM_STEPS: usize = 400_000;
pub(super) const MAX_CONDITIONS: usize = 256;
const MAX_PATTERN_BYTES: usize = 8 << 20;
/// The sets of positions behind the states. The work is proportional to their size.
const MAX_SUBSET_BYTES: usize = 8 << 20;

pub(super) const DEAD: u32 = 0;

/// Finds the rules that match at a position.
#[derive(Debug)]
pub struct Automaton {
    /// The column of each byte in a row.
    columns: [u16; 256],
    width: usize,
    /// A state is the offset of its row. Column 0 holds its first rule plus one, or else zero.
    rows: Vec<u32>,
    /// By row: the rules that match, in order.
    matches: Vec<Box<[u32]>>,
    /// By condition: within a line, and at its start.
    starts: Vec<[u32; 2]>,
    /// By rule.
    pub(super) cuts: Vec<Cut>,
    /// By rule, if the lexer backtracks. The table then only says what each rule might match.
    pub(super) programs: Vec<Program>,
    /// The table of such a lexer would be too large, so it holds no rule.
    pub(super) is_blank: bool,
}

/// How to take the trailing context off a match.
#[derive(Debug)]
pub(super) enum Cut {
    Drop(usize),
    Keep(usize),
    /// Keep the longest start that this automaton matches.
    Head(Box<Automaton>),
}

/// The automaton would be too large.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explosion {
    /// A rule that seems to cause it.
    pub rule: Option<usize>,
}

impl Automaton {
    /// `poll` is called now and then, and may cancel the work by unwinding.
    pub fn new(patterns: &Patterns, poll: &dyn Fn()) -> Result<Self, Explosion> {
        if patterns.backtracks {
            return Self::backtracking(patterns, poll);
        }
        let mut budget = MAX_STATES;
        let mut automaton = Self::of(&patterns.triggers, patterns.conditions, &mut budget, poll)?;
        for (rule, trigger) in patterns.triggers.iter().enumerate() {
            let (Some(head), Some(tail)) = (&trigger.pattern, &trigger.followed_by) else {
                automaton.cuts.push(Cut::Drop(0));
                continue;
            };
            automaton.cuts.push(match (head.fixed_length(), tail.fixed_length()) {
                (Some(length), _) => Cut::Keep(length),
                (_, Some(length)) => Cut::Drop(length),
                _ => {
                    let alone = [Trigger::new(vec![0], Some(head.clone()))];
                    let head = Self::of(&alone, 1, &mut budget, poll);
                    Cut::Head(Box::new(head.or(Err(Explosion { rule: Some(rule) }))?))
                }
            });
        }
        Ok(automaton)
    }

    /// Such a lexer scans without the table, which only finds hidden rules. Long lists of letters
    /// would make it huge, so it knows only ASCII, and nothing at all if it is still too large.
    fn backtracking(patterns: &Patterns, poll: &dyn Fn()) -> Result<Self, Explosion> {
        let (mut steps, mut programs) = (MAX_PROGRAM_STEPS, Vec::new());
        for pattern in patterns.triggers.iter().filter_map(|it| it.pattern.as_ref()) {
            programs.push(Program::new(pattern, &mut steps).ok_or(Explosion { rule: None })?);
        }
        let table = |keeps: fn(&Pattern) -> Option<Pattern>| {
            let cut = |it: &Trigger| {
                Trigger::new(it.conditions.clone(), it.pattern.as_ref().and_then(keeps))
            };
            let triggers: Vec<Trigger> = patterns.triggers.iter().map(cut).collect();
            let mut budget = MAX_BACKTRACKING_STATES;
            Self::of(&triggers, patterns.conditions, &mut budget, poll)
        };
        let (table, is_blank) = match table(Pattern::within_ascii) {
            Ok(table) => (table, false),
            Err(_) => (table(|_| None)?, true),
        };
        let cuts = programs.iter().map(|_| Cut::Drop(0)).collect();
        Ok(Self { cuts, programs, is_blank, ..table })
    }

    fn of(
        triggers: &[Trigger],
        conditions: usize,
        budget: &mut usize,
        poll: &dyn Fn(),
    ) -> Result<Self, Explosion> {
        let dfa = lazy(triggers).filter(|_| conditions <= MAX_CONDITIONS);
        let dfa = dfa.ok_or_else(|| Explosion { rule: busiest_rule(triggers) })?;
        let mut explorer = Explorer {
            cache: dfa.create_cache(),
            dfa: &dfa,
            found: Vec::new(),
            numbers: FxHashMap::default(),
            matches: vec![Box::default()],
        };
        let automaton = explorer.explore(conditions, *budget, poll);
        *budget = budget.saturating_sub(explorer.found.len());
        automaton.ok_or_else(|| Explosion { rule: busiest_rule(triggers) })
    }

    #[inline]
    pub(super) fn start(&self, condition: usize, at_line_start: bool) -> u32 {
        self.starts[condition][usize::from(at_line_start)]
    }

    #[inline]
    pub(super) fn step(&self, state: u32, byte: u8) -> u32 {
        self.rows[state as usize + usize::from(self.columns[usize::from(byte)])]
    }

    pub(super) fn index(&self, state: u32) -> usize {
        state as usize / self.width
    }

    pub(super) fn state_count(&self) -> usize {
        self.matches.len()
    }

    pub(super) fn column(&self, byte: u8) -> u16 {
        self.columns[usize::from(byte)]
    }

    pub(super) fn matches(&self, state: u32) -> &[u32] {
        &self.matches[self.index(state)]
    }

    /// The first rule with the longest match and its length, and how many bytes were read.
    #[inline]
    pub(super) fn longest(&self, mut state: u32, text: &[u8]) -> (Option<(usize, usize)>, usize) {
        let (mut rule, mut length, mut read) = (0, 0, 0);
        while read < text.len() {
            state = self.step(state, text[read]);
            if state == DEAD {
                break;
            }
            read += 1;
            let first = self.rows[state as usize];
            if first != 0 {
                (rule, length) = (first, read);
            }
        }
        (rule.checked_sub(1).map(|rule| (rule as usize, length)), read)
    }
}

fn lazy(triggers: &[Trigger]) -> Option<DFA> {
    let whole = |trigger: &Trigger| {
        let Some(pattern) = &trigger.pattern else { return Hir::fail() };
        let conditions = Pattern::Byte(trigger.conditions.iter().map(|&it| it as u8).collect());
        let line = Pattern::Byte((u8::from(trigger.at_line_start)..=1).collect());
        let parts = [&conditions, &line, pattern].into_iter().chain(&trigger.followed_by);
        Hir::concat(parts.map(Pattern::hir).collect())
    };
    let config = thompson::Config::new()
        .utf8(false)
        .which_captures(WhichCaptures::None)
        .nfa_size_limit(Some(MAX_PATTERN_BYTES));
    let all: Vec<Hir> = triggers.iter().map(whole).collect();
    let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(&all).ok()?;
    // The cache must never be cleared, since that would rename the states.
    let config = DFA::config()
        .match_kind(MatchKind::All)
        .cache_capacity(usize::MAX / 4)
        .minimum_cache_clear_count(Some(0));
    DFA::builder().configure(config).build_from_nfa(nfa).ok()
}

struct Explorer<'a> {
    dfa: &'a DFA,
    cache: Cache,
    /// The state of row 1, row 2, and so on.
    found: Vec<LazyStateID>,
    numbers: FxHashMap<LazyStateID, u32>,
    matches: Vec<Box<[u32]>>,
}

impl Explorer<'_> {
    fn explore(&mut self, conditions: usize, most: usize, poll: &dyn Fn()) -> Option<Automaton> {
        let classes = self.dfa.byte_classes();
        let columns = std::array::from_fn(|byte| u16::from(classes.get(byte as u8)) + 1);
        let bytes: Vec<u8> = classes.representatives(..).filter_map(|it| it.as_u8()).collect();
        let width = bytes.len() + 1;
        let anchored = start::Config::new().anchored(Anchored::Yes);
        let root = self.dfa.start_state(&mut self.cache, &anchored).ok()?;
        let mut starts = Vec::new();
        for condition in 0..conditions {
            let selected = self.next(root, condition as u8)?;
            let lines = [self.next(selected, 0)?, self.next(selected, 1)?];
            starts.push(lines.map(|state| self.number(state) * width as u32));
        }

        let (mut rows, before) = (vec![DEAD; width], self.cache.memory_usage());
        let row_bytes = 4 * classes.alphabet_len().next_power_of_two() + 64;
        while let Some(&state) = self.found.get(self.matches.len() - 1) {
            poll();
            let used = self.cache.memory_usage() - before;
            if self.found.len() > most || used > MAX_SUBSET_BYTES + row_bytes * self.found.len() {
                return None;
            }
            let rules = self.rules_matched(state)?;
            rows.push(rules.first().map_or(0, |rule| rule + 1));
            self.matches.push(rules);
            for &byte in &bytes {
                let target = self.next(state, byte)?;
                rows.push(self.number(target) * width as u32);
            }
        }

        // regex-automata reports a match one byte late, in a state that may lead nowhere.
        let is_idle: Vec<bool> =
            rows.chunks(width).map(|it| it.iter().all(|&it| it == 0)).collect();
        for target in rows.chunks_mut(width).flat_map(|row| &mut row[1..]) {
            if is_idle[*target as usize / width] {
                *target = DEAD;
            }
        }
        let matches = std::mem::take(&mut self.matches);
        Some(Automaton {
            columns,
            width,
            rows,
            matches,
            starts,
            cuts: Vec::new(),
            programs: Vec::new(),
            is_blank: false,
        })
    }

    fn next(&mut self, state: LazyStateID, byte: u8) -> Option<LazyStateID> {
        self.dfa.next_state(&mut self.cache, state, byte).ok()
    }

    fn number(&mut self, state: LazyStateID) -> u32 {
        if state.is_dead() {
            return DEAD;
        }
        *self.numbers.entry(state).or_insert_with(|| {
            self.found.push(state);
            self.found.len() as u32
        })
    }

    fn rules_matched(&mut self, state: LazyStateID) -> Option<Box<[u32]>> {
        let end = self.dfa.next_eoi_state(&mut self.cache, state).ok()?;
        let count = if end.is_match() { self.dfa.match_len(&self.cache, end) } else { 0 };
        let rule = |index| self.dfa.match_pattern(&self.cache, end, index).as_u32();
        let mut rules: Box<[u32]> = (0..count).map(rule).collect();
        rules.sort_unstable();
        Some(rules)
    }
}

/// The rule with the largest counted repetition, which is what multiplies states.
fn busiest_rule(triggers: &[Trigger]) -> Option<usize> {
    fn count(pattern: &Pattern) -> u32 {
        match pattern {
            Pattern::Byte(_) | Pattern::Ahead(..) | Pattern::WordEdge(_) | Pattern::Start => 0,
            Pattern::Sequence(all) | Pattern::Choice(all) => {
                all.iter().map(count).max().unwrap_or(0)
            }
            Pattern::Repeat(part, least, most) | Pattern::Lazy(part, least, most) => {
                most.unwrap_or(*least).max(count(part))
            }
        }
    }
    let counts = triggers.iter().map(|it| it.pattern.as_ref().map_or(0, count)).enumerate();
    counts.filter(|it| it.1 > 8).max_by_key(|it| it.1).map(|it| it.0)
}
