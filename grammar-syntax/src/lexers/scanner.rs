//! Cuts a text into tokens: the longest match wins, and then the first rule.

use std::cmp::Reverse;

use super::actions::{Ending, Machine, Shortcut};
use super::automaton::{Cut, DEAD};
use super::{Automaton, Lexer, Name};

/// Matches in a row that get no further into the input.
const MAX_IDLE_MATCHES: usize = 10_000;
/// Kept of the places at which the lexer echoes or complains.
const MAX_REMARKS: usize = 20;

/// What an action returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Yield {
    /// A token, by its name.
    Name(Name),
    /// A character or a token's number. Zero and below end the input.
    Number(i32),
    /// The token that is spelled like the match.
    Text,
    /// Something that could not be followed.
    Unknown,
}

/// One token of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lexeme {
    /// What the action returned.
    pub value: Yield,
    /// The index of the rule, or `None` for the code that runs before each token.
    pub rule: Option<u32>,
    /// The first byte of the match.
    pub start: u32,
    /// The byte after the match.
    pub end: u32,
    /// An action since the token before could not be followed for certain.
    pub guessed: bool,
}

/// Why scanning stopped before the end of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Halt {
    /// No rule matches, and the lexer does not echo.
    Unmatched,
    /// The action of this rule exits or throws.
    Aborted(usize),
    /// Scanning makes no progress, or takes far longer than the input is long.
    Stuck,
}

/// An iterator over the tokens of one input, which must be shorter than 4 GB.
pub struct Scanner<'a> {
    lexer: &'a Lexer,
    automaton: &'a Automaton,
    machine: Machine<'a>,
    poll: &'a dyn Fn(),
    /// By rule.
    shortcuts: Vec<Shortcut>,
    /// The rules that return a token whatever their actions seem to do.
    forced: Vec<usize>,
    has_entry_code: bool,
    at_line_start: bool,
    furthest: usize,
    idle: usize,
    matches: usize,
    /// How many more bytes may be read, counting those that are read again.
    lookahead: usize,
    is_done: bool,
    /// Why it stopped early, and at which byte.
    pub halt: Option<(Halt, usize)>,
    /// The first few bytes that no rule matched, and that were echoed.
    pub echoed: Vec<usize>,
    /// The first few matches whose action reported an error and went on: the rule and the byte.
    pub complaints: Vec<(usize, usize)>,
}

impl<'a> Scanner<'a> {
    /// `is_token` says whether the parser has a token of that name in the lexer's code.
    pub fn new(
        lexer: &'a Lexer,
        automaton: &'a Automaton,
        input: &'a [u8],
        is_token: &dyn Fn(Name) -> bool,
        poll: &'a dyn Fn(),
    ) -> Self {
        let actions = &lexer.actions;
        let is_token: Vec<bool> = actions.names().map(is_token).collect();
        Self {
            lexer,
            automaton,
            machine: Machine::new(actions, lexer.conditions.len(), input, &is_token),
            poll,
            shortcuts: lexer
                .rules
                .iter()
                .map(|it| actions.shortcut(it.action, &is_token))
                .collect(),
            has_entry_code: !matches!(actions.shortcut(actions.entry(), &is_token), Shortcut::Skip),
            forced: Vec::new(),
            at_line_start: true,
            furthest: 0,
            idle: 0,
            matches: 0,
            lookahead: 50_000_000 + if lexer.backtracks { 400 } else { 16 } * input.len(),
            is_done: false,
            halt: None,
            echoed: Vec::new(),
            complaints: Vec::new(),
        }
    }

    /// Takes the caller's word that the rule returns a token, which the caller knows.
    pub fn trust(&mut self, rule: usize) {
        self.shortcuts[rule] = Shortcut::Run;
        self.forced.push(rule);
    }

    /// Whether an action since the last token could not be followed for certain.
    pub fn has_guessed(&self) -> bool {
        self.machine.guessed
    }

    /// The start condition that it is in.
    pub fn condition(&self) -> usize {
        self.machine.condition
    }

    fn stop(&mut self, halt: Halt) -> Ending {
        (self.halt, self.is_done) = (Some((halt, self.machine.start)), true);
        Ending::Skip
    }

    fn lexeme(&mut self, value: Yield, rule: Option<usize>) -> Lexeme {
        self.is_done |= matches!(value, Yield::Number(..=0));
        let machine = &mut self.machine;
        let (start, end) = (machine.start as u32, machine.end as u32);
        let guessed = std::mem::take(&mut machine.guessed);
        Lexeme { value, rule: rule.map(|it| it as u32), start, end, guessed }
    }

    /// Takes the match of `length` bytes from `from`, and follows the rule's action.
    #[inline]
    fn act(&mut self, rule: usize, from: usize, length: usize) -> Ending {
        let machine = &mut self.machine;
        let length = match &self.automaton.cuts[rule] {
            Cut::Drop(tail) => length - tail,
            Cut::Keep(head) => *head,
            Cut::Head(head) => {
                let found = head.longest(head.start(0, false), &machine.input[from..from + length]);
                found.0.map_or(0, |it| it.1)
            }
        };
        (machine.end, machine.at) = (from + length, from + length);
        if length > 0 {
            self.at_line_start = machine.input[machine.end - 1] == b'\n';
        }
        match self.shortcuts[rule] {
            Shortcut::Skip => Ending::Skip,
            Shortcut::Return(value) => Ending::Return(value),
            Shortcut::ReturnFirstByte => {
                Ending::Return(Yield::Number(machine.input[machine.start].into()))
            }
            Shortcut::Run => self.run(rule),
        }
    }

    fn run(&mut self, rule: usize) -> Ending {
        let had_guessed = self.machine.guessed;
        let mut ending = self.machine.run(self.lexer.rules[rule].action);
        if self.forced.contains(&rule) {
            (ending, self.machine.guessed) = (Ending::Return(Yield::Unknown), had_guessed);
        }
        self.at_line_start = self.machine.line_start.take().unwrap_or(self.at_line_start);
        if std::mem::take(&mut self.machine.complained) && self.complaints.len() < MAX_REMARKS {
            self.complaints.push((rule, self.machine.start));
        }
        match ending {
            Ending::Abort => self.stop(Halt::Aborted(rule)),
            Ending::OutOfSteps => self.stop(Halt::Stuck),
            other => other,
        }
    }

    /// Tries every match in order of priority, after the best, until one is not rejected.
    fn try_all(&mut self, start: u32, from: usize) -> (Option<usize>, Ending) {
        let (input, mut state, mut all) = (&self.machine.input, start, Vec::new());
        for at in from..input.len() {
            state = self.automaton.step(state, input[at]);
            self.lookahead = self.lookahead.saturating_sub(1 + self.automaton.matches(state).len());
            if state == DEAD || self.lookahead == 0 {
                break;
            }
            all.extend(
                self.automaton.matches(state).iter().map(|&it| (it as usize, at + 1 - from)),
            );
        }
        all.sort_by_key(|&(rule, length)| (Reverse(length), rule));
        for (rule, length) in all.into_iter().skip(1) {
            match self.act(rule, from, length) {
                Ending::Reject => {}
                ending => return (Some(rule), ending),
            }
        }
        (None, self.unmatched(from))
    }

    /// Matches the rules one by one. At the end of the input they get one last turn.
    fn try_each(&mut self, from: usize) -> (Option<usize>, Ending) {
        let is_at_end = from >= self.machine.input.len();
        let mut first = 0;
        let found = loop {
            let Some((rule, length)) = self.best_match(first, from) else { break None };
            match self.act(rule, from, length) {
                Ending::Reject => first = rule + 1,
                ending => break Some((Some(rule), ending)),
            }
        };
        self.is_done |= is_at_end && self.machine.at >= self.machine.input.len();
        found.unwrap_or_else(|| match self.machine.input.get(from) {
            _ if self.lookahead == 0 => (None, self.stop(Halt::Stuck)),
            None => (None, Ending::Skip),
            // What echoes is a last rule whose pattern is a dot.
            Some(b'\n' | b'\r') => (None, self.stop(Halt::Unmatched)),
            Some(_) => (None, self.unmatched(from)),
        })
    }

    /// The rule that wins among those from `first` on, and the length of its match.
    fn best_match(&mut self, first: usize, from: usize) -> Option<(usize, usize)> {
        let rules = self.lexer.rules.iter().zip(&self.automaton.programs).enumerate().skip(first);
        let mut matches = rules.filter_map(|(index, (rule, program))| {
            rule.trigger.conditions.binary_search(&self.machine.condition).ok()?;
            Some((index, program.length(&self.machine.input[from..], &mut self.lookahead)?))
        });
        match self.lexer.first_match_wins {
            true => matches.next(),
            false => matches.min_by_key(|&(_, length)| Reverse(length)),
        }
    }

    fn unmatched(&mut self, at: usize) -> Ending {
        if !self.lexer.echoes {
            return self.stop(Halt::Unmatched);
        }
        if self.echoed.len() < MAX_REMARKS {
            self.echoed.push(at);
        }
        self.at_line_start = self.machine.input[at] == b'\n';
        self.machine.at = at + 1;
        Ending::Skip
    }

    fn at_end(&mut self) -> (Option<usize>, Ending) {
        let (condition, complaints) = (self.machine.condition, self.complaints.len());
        self.machine.end = self.machine.at;
        let applies = |it: &super::Rule| {
            it.trigger.pattern.is_none() && it.trigger.conditions.contains(&condition)
        };
        let rule = self.lexer.rules.iter().position(applies);
        let ending = rule.map_or(Ending::Skip, |rule| self.run(rule));
        let is_over =
            self.machine.condition == condition && self.machine.at >= self.machine.input.len();
        match (rule, ending) {
            // It would complain for ever, so the function that it calls does not return.
            (Some(rule), Ending::Skip) if is_over && self.complaints.len() > complaints => {
                self.complaints.pop();
                (None, self.stop(Halt::Aborted(rule)))
            }
            (_, Ending::Skip) => {
                self.is_done |= is_over;
                (rule, Ending::Skip)
            }
            (_, ending) => (rule, ending),
        }
    }
}

impl Iterator for Scanner<'_> {
    type Item = Lexeme;

    /// An action for the end of the input may return tokens for ever, as it may to a parser. The
    /// scanner then halts as stuck.
    #[inline]
    fn next(&mut self) -> Option<Lexeme> {
        if self.has_entry_code && !self.is_done {
            (self.machine.start, self.machine.end) = (self.machine.at, self.machine.at);
            match self.machine.run(self.lexer.actions.entry()) {
                Ending::Return(_) if self.idle > MAX_IDLE_MATCHES => drop(self.stop(Halt::Stuck)),
                // Tokens that are queued or injected here come from code that we have not followed.
                Ending::Return(value) if !self.machine.guessed => {
                    self.idle += 1;
                    return Some(self.lexeme(value, None));
                }
                _ => {}
            }
        }
        while !self.is_done {
            let from = self.machine.at;
            if !std::mem::take(&mut self.machine.keeps_text) || self.machine.start > from {
                self.machine.start = from;
            }
            self.matches += 1;
            if self.matches.is_multiple_of(4096) {
                (self.poll)();
            }
            self.idle = if from > self.furthest { 0 } else { self.idle + 1 };
            self.furthest = self.furthest.max(from);
            if self.idle > MAX_IDLE_MATCHES || self.lookahead == 0 {
                self.stop(Halt::Stuck);
                break;
            }
            let start = self.automaton.start(self.machine.condition, self.at_line_start);
            let (rule, ending) = if self.lexer.backtracks {
                self.try_each(from)
            } else if from >= self.machine.input.len() {
                self.at_end()
            } else {
                let (found, read) = self.automaton.longest(start, &self.machine.input[from..]);
                self.lookahead = self.lookahead.saturating_sub(read);
                match found.map(|(rule, length)| (rule, self.act(rule, from, length))) {
                    Some((_, Ending::Reject)) => self.try_all(start, from),
                    Some((rule, ending)) => (Some(rule), ending),
                    None => (None, self.unmatched(from)),
                }
            };
            if let Ending::Return(value) = ending {
                return Some(self.lexeme(value, rule));
            }
        }
        None
    }
}
