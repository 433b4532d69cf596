//! The table of steps, and the derivation that its reductions spell backwards.

use lr_analysis::course::{Ending, Step};
use lr_analysis::{Action, Rule, State, Symbol};

use super::TraceView;
use crate::markup::{Row, Table, code};

/// How much of the top of the stack, and of the remaining input, a line shows.
pub(super) const MOST_SYMBOLS: usize = 30;

impl TraceView<'_> {
    pub(super) fn steps(&self) -> Table {
        let is_joined = self.subject.request.lecture_stack;
        let mut header = vec!["Step", "Stack", "Symbols", "Input", "Action"];
        header.retain(|&it| !is_joined || it != "Symbols");
        let rows = self.shortened(&self.trace.run.steps, header.len(), |index, step| {
            let states = self.trace.run.stack(step).map(|it| it.0).chain([State::START]);
            let mut states = elided(states.map(|it| self.subject.state(it)));
            states.reverse();
            let mut input = elided(self.remaining(step.position));
            if input.last().is_none_or(|it| it != "…") && !self.has_shifted_end(step) {
                input.push(self.subject.names.symbol(Symbol::END).to_owned());
            }
            let mut cells = vec![(index + 1).to_string()];
            if is_joined {
                let entry = |state, symbol: &str| format!("{symbol} {}", self.subject.state(state));
                let bottom = Some(self.subject.state(State::START))
                    .filter(|_| self.trace.run.stack(step).nth(MOST_SYMBOLS).is_none());
                cells.push(code(
                    bottom
                        .into_iter()
                        .chain(self.stack_by(step, entry))
                        .collect::<Vec<_>>()
                        .join(" "),
                ));
            } else {
                cells.extend([states.join(" "), code(self.stack(step).join(" "))]);
            }
            cells.extend([code(input.join(" ")), self.action(step)]);
            Row::new(cells).to(self.reduced(step).map(|it| self.subject.names.range(it)))
        });
        Table::new(&header, rows)
    }

    /// Each sentential form is the stack and the remaining input before a reduction.
    pub(super) fn derivation(&self) -> Vec<Row> {
        let reductions: Vec<(&Step, Rule)> = self.derived().collect();
        let start = reductions.first().map(|it| self.subject.names.grammar.lhs(it.1));
        let start = start.or(self.trace.input.last().copied()).map(|it| self.subject.symbol(it));
        let mut rows = vec![Row::new([String::new(), start.unwrap_or_default()])];
        rows.extend(self.shortened(&reductions, 2, |_, &(step, rule)| {
            let mut form = [self.stack(step), elided(self.remaining(step.position))].concat();
            // The token that selects a start symbol is no part of what that symbol derives.
            let selector = self.remaining(0).take(self.trace.hidden).next();
            form.retain(|it| Some(it) != selector.as_ref());
            let form = form.join(" ");
            self.subject.row(
                rule,
                ["⇒".to_owned(), code(form), format!("rule {}", self.subject.names.number(rule))],
            )
        }));
        rows
    }

    /// The rules of the derivation, each with the step that reduces it.
    pub(super) fn derived(&self) -> impl Iterator<Item = (&Step, Rule)> {
        let first = self.subject.own_start().map(|rule| (self.trace.last_step(), rule));
        let steps = self.trace.run.steps.iter().rev();
        first.into_iter().chain(steps.filter_map(|it| Some((it, self.reduced(it)?))))
    }

    /// The rule of a reduction that does not accept.
    pub(super) fn reduced(&self, step: &Step) -> Option<Rule> {
        let grammar = self.subject.names.grammar;
        match step.action? {
            Action::Reduce(rule) if grammar.lhs(rule) != grammar.accept() => Some(rule),
            _ => None,
        }
    }

    fn has_shifted_end(&self, step: &Step) -> bool {
        self.trace.run.stack(step).next().is_some_and(|it| self.symbol(it.1) == Symbol::END)
    }

    /// From the bottom up, with the handle marked.
    fn stack(&self, step: &Step) -> Vec<String> {
        self.stack_by(step, |_, symbol| symbol.to_owned())
    }

    /// The same, where `entry` writes a state and its symbol.
    fn stack_by(&self, step: &Step, entry: impl Fn(State, &str) -> String) -> Vec<String> {
        let names = self.subject.names;
        let mut symbols = elided(
            self.trace.run.stack(step).map(|it| entry(it.0, names.symbol(self.symbol(it.1)))),
        );
        match self.reduced(step).map(|it| names.grammar.rhs(it).len().min(symbols.len())) {
            None => {}
            Some(0) => symbols.insert(0, "«ε»".to_owned()),
            Some(length) => {
                symbols[0].push('»');
                symbols[length - 1].insert(0, '«');
            }
        }
        symbols.reverse();
        symbols
    }

    pub(super) fn remaining(&self, position: usize) -> impl Iterator<Item = String> {
        let tokens = self.trace.input[position..].iter();
        let tokens = tokens.map(|&it| self.subject.names.symbol(it).to_owned());
        tokens.chain(self.trace.unread.iter().cloned())
    }

    fn action(&self, step: &Step) -> String {
        let grammar = self.subject.names.grammar;
        let describe = |action: &Action| match *action {
            Action::Shift(target) => format!("shift {}", self.subject.state(target)),
            Action::Reduce(rule) if grammar.lhs(rule) == grammar.accept() => "accept".to_owned(),
            Action::Reduce(rule) => {
                format!(
                    "reduce {}: {}",
                    self.subject.names.number(rule),
                    code(self.subject.names.rule(rule))
                )
            }
        };
        if let Some((_, words)) = step.event.map(super::recovery::describe) {
            return step.action.as_ref().map(describe).unwrap_or_default() + words;
        }
        let mut text = match &step.action {
            Some(_) if std::ptr::eq(step, self.trace.last_step()) && self.rejection.is_some() => {
                "error: parsed, but the attributes fail".to_owned()
            }
            Some(action) => describe(action),
            None if self.trace.run.ending == Ending::Looped => "error: a loop".to_owned(),
            None => "error".to_owned(),
        };
        if self.trace.input.get(step.position).is_some_and(|&it| it != step.token) {
            text += &format!(", reading it as {}", self.subject.symbol(step.token));
        }
        let decisions =
            self.subject.analysis.automaton().map_or(&[][..], |it| it.tables.decisions(step.state));
        if self.trace.unknown_at(step).is_none()
            && decisions.iter().any(|it| it.token == step.token)
        {
            text += ", by precedence";
        }
        if !step.passed_over.is_empty() {
            text += &format!(
                " (conflict: taken over {})",
                self.subject.list(step.passed_over.iter().map(describe))
            );
        }
        text
    }
}

pub(super) fn elided(entries: impl Iterator<Item = String>) -> Vec<String> {
    let mut shown: Vec<String> = entries.take(MOST_SYMBOLS + 1).collect();
    shown.get_mut(MOST_SYMBOLS).into_iter().for_each(|it| "…".clone_into(it));
    shown
}
