//! Runs the tables as a generated parser does, also past an error.
//!
//! A generated parser reduces by default where its table has a gap, so it may notice an error late.
//! It then pops states until one can shift the error token, shifts that, and discards tokens until
//! one has an action. Errors go unreported until three more tokens have been shifted.

use rustc_hash::FxHashMap;

use super::habits::{Commands, Exit, Habit, Recovery, Skeleton};
use super::loops::LoopGuard;
use super::parser::{Frame, MAX_STEPS, MAX_TOKENS};
use super::{Ending, Node, Parser, Run, Step};
use crate::limits::{poll_at, within};
use crate::{Action, Poll, Rule, State, Symbol, TooLarge};

/// So many tokens must be shifted after an error before the next is reported.
const QUIET_TOKENS: u8 = 3;

/// What happens in a step that the table alone does not explain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// The step's action is the state's default, since the lookahead has none.
    DefaultReduction,
    /// The lookahead has no action, and the parser reports a syntax error.
    ReportedError,
    /// The lookahead has no action, too soon after the last error to be reported.
    SilentError,
    /// The top of the stack cannot shift the error token, and is popped.
    Pop,
    /// The step's action shifts the error token.
    ShiftError,
    /// The lookahead is dropped.
    Discard,
    /// The action of the rule that was just reduced drops the lookahead.
    Clear,
    /// The action of the rule that was just reduced jumps out.
    Exit(Exit),
    /// The parser fails, for want of a state that shifts the error token or of more input.
    GiveUp,
}

impl Parser<'_> {
    /// As [`Self::run`], with default reductions and error recovery. The run is accepted if the
    /// parser gets to its end, whatever errors it has reported. A rejected one expects no tokens.
    pub fn run_recovering(
        &self,
        input: &[Symbol],
        recovery: &Recovery,
        poll: Poll,
    ) -> Result<Run, TooLarge> {
        within(input.len(), MAX_TOKENS, "tokens of input")?;
        let mut machine = Machine {
            parser: self,
            recovery,
            input,
            run: Run::start(),
            top: 0,
            position: 0,
            has_lookahead: false,
            quiet: 0,
            has_failed_here: false,
            is_checked: false,
            habits: FxHashMap::default(),
            guard: LoopGuard::default(),
        };
        loop {
            within(machine.run.steps.len(), MAX_STEPS, "steps of the parser")?;
            poll_at(machine.run.steps.len(), poll);
            if let Err(ending) = machine.step() {
                return Ok(Run { ending, ..machine.run });
            }
        }
    }
}

struct Machine<'a> {
    parser: &'a Parser<'a>,
    recovery: &'a Recovery,
    input: &'a [Symbol],
    run: Run,
    top: usize,
    position: usize,
    /// The token at `position` has been read.
    has_lookahead: bool,
    /// How many tokens are still to be shifted before errors are reported again.
    quiet: u8,
    /// There has been an error on this lookahead.
    has_failed_here: bool,
    /// The lookahead is known to be shifted after the reductions that are under way.
    is_checked: bool,
    habits: FxHashMap<State, Option<Habit>>,
    guard: LoopGuard<(State, State, u8, [bool; 2])>,
}

/// An error is the end of the run.
type Going = Result<(), Ending>;

impl Machine<'_> {
    fn state(&self) -> State {
        self.run.frames[self.top].state
    }

    fn lookahead(&self) -> Symbol {
        self.input.get(self.position).copied().unwrap_or(Symbol::END)
    }

    fn note(
        &mut self,
        token: Symbol,
        action: Option<Action>,
        passed_over: Vec<Action>,
        event: Option<Event>,
    ) {
        let (state, position, top) = (self.state(), self.position, self.top);
        self.run.steps.push(Step { state, position, token, action, passed_over, event, top });
    }

    fn event(&mut self, event: Event) {
        self.note(self.lookahead(), None, Vec::new(), Some(event));
    }

    fn error_shift(&self, state: State) -> Option<(Symbol, State)> {
        let token = self.parser.error_token?;
        Some((token, self.parser.tables.target(state, token)?))
    }

    fn step(&mut self) -> Going {
        let (state, tables) = (self.state(), self.parser.tables);
        let habit = *self
            .habits
            .entry(state)
            .or_insert_with(|| self.recovery.habit(tables, state, self.parser.error_token));
        let is_blind = habit.is_some_and(|it| it.is_blind);
        self.has_lookahead |= !is_blind;
        let (token, mut actions) = self.parser.cell(state, self.lookahead());
        // byacc accepts only straight after it has reduced to the start symbol.
        if self.recovery.skeleton == Skeleton::Byacc
            && token == Symbol::END
            && self.run.steps.last().is_some_and(|it| it.event == Some(Event::Discard))
            && actions.first().is_some_and(|&it| self.is_final(it))
        {
            return self.fail();
        }
        // One check holds for all the reductions on its lookahead.
        if self.recovery.checks_lookahead
            && !is_blind
            && !std::mem::replace(&mut self.is_checked, true)
            && self.parser.first_shift(&mut self.run.frames, self.top, token, MAX_STEPS).is_none()
        {
            return self.fail();
        }
        let (action, event) = match habit {
            _ if !actions.is_empty() => (actions.remove(0), None),
            Some(habit) if is_blind || !tables.forbids(state, token) => {
                (Action::Reduce(habit.rule), Some(Event::DefaultReduction))
            }
            _ => return self.fail(),
        };
        self.note(token, Some(action), actions, event);
        self.run.nodes.push(self.parser.node(&self.run, action));
        let frame =
            self.parser.apply(&self.run.frames, self.top, action).ok_or(Ending::Accepted)?;
        match action {
            Action::Reduce(rule) => self.reduced(rule, frame),
            Action::Shift(_) => {
                self.quiet = self.quiet.saturating_sub(1);
                self.advance();
                self.push(frame)
            }
        }
    }

    /// Whether the action, on the end of input, leads to nothing but acceptance.
    fn is_final(&self, action: Action) -> bool {
        let grammar = self.parser.tables.grammar();
        match action {
            Action::Shift(_) => true,
            Action::Reduce(rule) => grammar.lhs(rule) == grammar.accept(),
        }
    }

    fn reduced(&mut self, rule: Rule, frame: Frame) -> Going {
        let Commands { resume, discard, exit } =
            self.recovery.commands.get(&rule).copied().unwrap_or_default();
        if resume {
            self.quiet = 0;
        }
        let is_cleared = discard && self.has_lookahead;
        if !is_cleared && exit.is_none() {
            return self.push(frame);
        }
        self.run.frames.push(Frame { node: self.run.nodes.len() - 1, ..frame });
        self.top = self.run.frames.len() - 1;
        if is_cleared {
            self.event(Event::Clear);
            self.advance();
        }
        let Some(exit) = exit else { return self.watch(frame) };
        self.event(Event::Exit(exit));
        match exit {
            Exit::Accept => Err(Ending::Accepted),
            Exit::Abort => Err(Ending::Rejected(Vec::new())),
            // Bison drops the rule's right side first. byacc leaves it, and acts as on any error.
            Exit::Error if self.recovery.skeleton == Skeleton::Byacc => {
                self.top =
                    self.run.steps.iter().rfind(|it| it.action.is_some()).map_or(0, |it| it.top);
                // With no token read there is none to discard, so the same reduction follows.
                if self.quiet == QUIET_TOKENS && !self.has_lookahead && !is_cleared {
                    self.note(self.lookahead(), None, Vec::new(), None);
                    return Err(Ending::Looped);
                }
                self.recover()
            }
            Exit::Error => {
                self.top = frame.below;
                self.resynchronise()
            }
        }
    }

    fn fail(&mut self) -> Going {
        let is_silent = self.quiet > 0;
        self.event(if is_silent { Event::SilentError } else { Event::ReportedError });
        self.recover()
    }

    fn recover(&mut self) -> Going {
        let has_shifted_nothing = self.quiet == QUIET_TOKENS;
        match self.recovery.skeleton {
            Skeleton::Bison if has_shifted_nothing => {
                self.discard().and_then(|()| self.resynchronise())
            }
            Skeleton::Byacc if has_shifted_nothing => self.discard(),
            Skeleton::Bison | Skeleton::Byacc => self.resynchronise(),
            Skeleton::Lemon => self.recover_as_lemon(),
        }
    }

    fn recover_as_lemon(&mut self) -> Going {
        let (grammar, error) = (self.parser.tables.grammar(), self.parser.error_token);
        let has_error_rules =
            error.is_some_and(|it| grammar.usefulness(it) == crate::Usefulness::Useful);
        let top = self.run.nodes.get(self.run.frames[self.top].node).filter(|_| self.top > 0);
        let is_on_error = matches!(top, Some(&Node::Token { symbol, .. }) if Some(symbol) == error);
        if !has_error_rules || is_on_error || std::mem::replace(&mut self.has_failed_here, true) {
            self.quiet = QUIET_TOKENS + u8::from(has_error_rules);
            return self.discard();
        }
        if self.position == self.input.len() {
            return self.give_up();
        }
        self.resynchronise()?;
        self.quiet += 1;
        Ok(())
    }

    /// Pops to a state that shifts the error token, and shifts it.
    fn resynchronise(&mut self) -> Going {
        (self.quiet, self.is_checked) = (QUIET_TOKENS, false);
        loop {
            let is_too_deep = self.top == 0 && self.recovery.skeleton == Skeleton::Lemon;
            if let Some((symbol, state)) = self.error_shift(self.state()).filter(|_| !is_too_deep) {
                self.note(symbol, Some(Action::Shift(state)), Vec::new(), Some(Event::ShiftError));
                self.run.nodes.push(Node::Token { symbol, position: self.position });
                return self.push(Frame { state, below: self.top, node: 0 });
            }
            if self.top == 0 {
                return self.give_up();
            }
            self.event(Event::Pop);
            self.top = self.run.frames[self.top].below;
        }
    }

    fn discard(&mut self) -> Going {
        if self.has_lookahead {
            if self.position == self.input.len() {
                return self.give_up();
            }
            self.event(Event::Discard);
            self.advance();
        }
        Ok(())
    }

    fn give_up(&mut self) -> Going {
        self.event(Event::GiveUp);
        Err(Ending::Rejected(Vec::new()))
    }

    /// The end of the input can be read any number of times.
    fn advance(&mut self) {
        (self.has_lookahead, self.is_checked) = (false, false);
        if self.position < self.input.len() {
            (self.position, self.has_failed_here) = (self.position + 1, false);
            self.guard = LoopGuard::default();
        }
    }

    fn push(&mut self, frame: Frame) -> Going {
        self.run.frames.push(Frame { node: self.run.nodes.len() - 1, ..frame });
        self.top = self.run.frames.len() - 1;
        self.watch(frame)
    }

    fn watch(&mut self, frame: Frame) -> Going {
        let from = self.run.frames[frame.below].state;
        let flags = [self.has_lookahead, self.has_failed_here];
        if self.guard.repeats(frame.below, (from, frame.state, self.quiet, flags)) {
            self.note(self.lookahead(), None, Vec::new(), None);
            return Err(Ending::Looped);
        }
        Ok(())
    }
}
