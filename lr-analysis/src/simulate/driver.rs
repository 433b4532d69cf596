//! Runs the tables on a long input, a token at a time, at about the speed of a generated parser.
//!
//! [`Tables`](crate::Tables) are laid out for analysis, and a look-up in them searches. The driver
//! copies each cell into a flat row the first time that it is used, so a short input pays for a few
//! cells and a long one runs on array look-ups alone.

use super::Parser;
use super::loops::{LoopGuard, UNWATCHED_STEPS};
use crate::{Action, Rule, State, Symbol};

/// The low bits of a cell say what it is. Above them is a row's offset or a rule's number.
const UNFILLED: u32 = 0;
const SHIFT: u32 = 1;
const REDUCE: u32 = 2;
const STOP: u32 = 3;
const ERROR: u32 = STOP;
const ACCEPT: u32 = 4 | STOP;
/// When the rows take this many cells, they are dropped and filled again.
const MAX_CELLS: usize = 32 << 20;

/// A deterministic parser in the middle of an input. At a conflict it takes the first action.
pub struct Driver<'a> {
    parser: &'a Parser<'a>,
    /// A row has a cell for each symbol, and then the number of its state.
    cells: Vec<u32>,
    symbols: usize,
    /// By state: the offset of its row, if it has one.
    rows: Vec<Option<u32>>,
    /// By rule: its length and its left side.
    rules: Vec<(u32, u32)>,
    stack: Vec<u32>,
}

/// What has become of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fed {
    /// The parser is ready for the next.
    Shifted,
    /// It was the end marker, and the input is a sentence.
    Accepted,
    /// It is a syntax error. The stack is no longer the one that the token met.
    Rejected,
}

impl<'a> Driver<'a> {
    /// At the start of an input.
    pub fn new(parser: &'a Parser<'a>) -> Self {
        let grammar = parser.tables.grammar();
        let rule = |it| (grammar.rhs(it).len() as u32, grammar.lhs(it).index() as u32);
        let mut driver = Self {
            parser,
            cells: Vec::new(),
            symbols: grammar.symbol_count(),
            rows: vec![None; parser.tables.state_count()],
            rules: grammar.rules().map(rule).collect(),
            stack: Vec::new(),
        };
        driver.resume(&[State::START]);
        driver
    }

    /// The stack, from the bottom.
    pub fn states(&self) -> Vec<State> {
        self.stack.iter().map(|&row| self.state(row)).collect()
    }

    /// Goes back to what [`Self::states`] gave.
    pub fn resume(&mut self, states: &[State]) {
        self.stack = states.iter().map(|&state| self.row(state)).collect();
    }

    /// Makes the reductions that `token` calls for, telling `reduced` of each, and shifts it.
    #[inline]
    pub fn feed(&mut self, token: Symbol, mut reduced: impl FnMut(Rule)) -> Fed {
        if self.cells.len() > MAX_CELLS.saturating_add(self.stack.len() * self.symbols) {
            self.start_afresh();
        }
        let (mut steps, mut guard) = (0, None::<LoopGuard<_>>);
        let mut top = self.stack[self.stack.len() - 1];
        loop {
            let cell = self.cell(top, token.index());
            let from = match cell & 3 {
                SHIFT => top,
                REDUCE => {
                    let (length, _) = self.rules[(cell >> 2) as usize];
                    self.stack.truncate(self.stack.len() - length as usize);
                    reduced(Rule::new((cell >> 2) as usize));
                    self.stack[self.stack.len() - 1]
                }
                _ => return if cell == ACCEPT { Fed::Accepted } else { Fed::Rejected },
            };
            top = match cell & 3 {
                SHIFT => cell >> 2,
                _ => self.cell(from, self.rules[(cell >> 2) as usize].1 as usize) >> 2,
            };
            self.stack.push(top);
            if cell & 3 == SHIFT && token != Symbol::END {
                return Fed::Shifted;
            }
            steps += 1;
            if steps > UNWATCHED_STEPS
                && guard.get_or_insert_default().repeats(self.stack.len(), (from, top))
            {
                return Fed::Rejected;
            }
        }
    }

    #[inline]
    fn cell(&mut self, row: u32, symbol: usize) -> u32 {
        match self.cells[row as usize + symbol] {
            UNFILLED => self.fill(row, Symbol::new(symbol)),
            cell => cell,
        }
    }

    #[cold]
    fn fill(&mut self, row: u32, symbol: Symbol) -> u32 {
        let (tables, state) = (self.parser.tables, self.state(row));
        let grammar = tables.grammar();
        let action = match grammar.is_token(symbol) {
            true => self.parser.action(state, symbol),
            false => tables.target(state, symbol).map(Action::Shift),
        };
        let cell = match action {
            Some(Action::Shift(target)) => self.row(target) << 2 | SHIFT,
            Some(Action::Reduce(rule)) if grammar.lhs(rule) == grammar.accept() => ACCEPT,
            Some(Action::Reduce(rule)) => (rule.index() as u32) << 2 | REDUCE,
            None => ERROR,
        };
        self.cells[row as usize + symbol.index()] = cell;
        cell
    }

    #[cold]
    fn start_afresh(&mut self) {
        let states = self.states();
        self.cells.clear();
        self.rows.fill(None);
        self.resume(&states);
    }

    fn row(&mut self, state: State) -> u32 {
        *self.rows[state.index()].get_or_insert_with(|| {
            let row = self.cells.len();
            self.cells.resize(row + self.symbols, UNFILLED);
            self.cells.push(state.index() as u32);
            row as u32
        })
    }

    fn state(&self, row: u32) -> State {
        State::new(self.cells[row as usize + self.symbols] as usize)
    }
}
