//! Walks what is left of an action, for one match.

mod builtins;

use std::borrow::Cow;
use std::sync::Arc;

use super::Actions;
use super::tree::{Expr, Label, Operator, Stmt};
use super::value::Value;
use crate::lexers::Yield;

const MAX_DEPTH: usize = 400;

/// The state of a scanner that actions can see and change.
pub(in crate::lexers) struct Machine<'a> {
    actions: &'a Actions,
    /// By name.
    values: Vec<Value>,
    /// Actions can put other bytes back than they took.
    pub(in crate::lexers) input: Cow<'a, [u8]>,
    /// The start of the match.
    pub(in crate::lexers) start: usize,
    /// The end of the match.
    pub(in crate::lexers) end: usize,
    /// The next byte to scan.
    pub(in crate::lexers) at: usize,
    pub(in crate::lexers) condition: usize,
    conditions: usize,
    stack: Vec<usize>,
    /// The next match is added to this one.
    pub(in crate::lexers) keeps_text: bool,
    /// An action has said whether a line starts here.
    pub(in crate::lexers) line_start: Option<bool>,
    pub(in crate::lexers) guessed: bool,
    pub(in crate::lexers) complained: bool,
    /// What is left for the whole input.
    pub(in crate::lexers) steps: usize,
    matched: Option<Arc<[u8]>>,
    reads_past_end: usize,
    depth: usize,
}

/// How an action ends.
pub(in crate::lexers) enum Ending {
    Skip,
    Return(Yield),
    Reject,
    Abort,
    OutOfSteps,
}

/// Why a statement did not reach its end.
enum Jump {
    Break,
    Continue,
    Goto(Label),
    Return(Value),
    End(Ending),
}

impl<'a> Machine<'a> {
    pub(in crate::lexers) fn new(
        actions: &'a Actions,
        conditions: usize,
        input: &'a [u8],
        is_token: &[bool],
    ) -> Self {
        let value = |name: super::Name| match &actions.names[name.index()] {
            info if is_token[name.index()] && !info.is_variable => Value::Token(name),
            info => info.constant.map_or(Value::Unknown, Value::Int),
        };
        let mut machine = Self {
            actions,
            values: actions.names().map(value).collect(),
            input: Cow::Borrowed(input),
            start: 0,
            end: 0,
            at: 0,
            condition: 0,
            conditions,
            stack: Vec::new(),
            keeps_text: false,
            line_start: None,
            guessed: false,
            complained: false,
            steps: 1_000_000 + 100 * input.len().min(3 << 20),
            matched: None,
            reads_past_end: 0,
            depth: 0,
        };
        machine.finish(&actions.startup);
        machine
    }

    pub(in crate::lexers) fn run(&mut self, action: usize) -> Ending {
        (self.matched, self.reads_past_end) = (None, 0);
        self.finish(&self.actions.bodies[action])
    }

    fn finish(&mut self, body: &Stmt) -> Ending {
        self.depth = 0;
        match self.body(body) {
            Ok(None) => Ending::Skip,
            Ok(Some(Value::Token(name))) => Ending::Return(Yield::Name(name)),
            Ok(Some(Value::Int(number))) => Ending::Return(Yield::Number(number as i32)),
            Ok(Some(Value::Text(..))) => Ending::Return(Yield::Text),
            Ok(Some(Value::Unknown)) => {
                self.guessed = true;
                Ending::Return(Yield::Unknown)
            }
            Err(ending) => ending,
        }
    }

    /// What it returns, if it does.
    fn body(&mut self, body: &Stmt) -> Result<Option<Value>, Ending> {
        let mut sought = None;
        loop {
            match self.execute(body, &mut sought) {
                Err(Jump::Goto(label)) => sought = Some(label),
                Err(Jump::Return(value)) => return Ok(Some(value)),
                Err(Jump::End(ending)) => return Err(ending),
                Ok(()) | Err(Jump::Break | Jump::Continue) => {
                    self.guessed |= sought.is_some();
                    return Ok(None);
                }
            }
        }
    }

    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Jump>) -> Result<T, Jump> {
        if self.steps == 0 || self.depth > MAX_DEPTH {
            return Err(Jump::End(Ending::OutOfSteps));
        }
        (self.steps, self.depth) = (self.steps - 1, self.depth + 1);
        let result = work(self);
        self.depth -= 1;
        result
    }

    /// While a label is `sought`, statements are passed over until it is found.
    fn execute(&mut self, statement: &Stmt, sought: &mut Option<Label>) -> Result<(), Jump> {
        self.nested(|machine| machine.execute_here(statement, sought))
    }

    fn execute_here(&mut self, statement: &Stmt, sought: &mut Option<Label>) -> Result<(), Jump> {
        match statement {
            Stmt::Label(label) => *sought = sought.filter(|it| it != label),
            Stmt::Block(all) => all.iter().try_for_each(|it| self.execute(it, sought))?,
            Stmt::If { branches, .. } if sought.is_some() => {
                self.execute(&branches[0], sought)?;
                if sought.is_some() {
                    self.execute(&branches[1], sought)?;
                }
            }
            Stmt::If { test, branches, normal } => {
                let holds = self.evaluate(test)?.truth().or(*normal);
                let holds = self.or_guess(holds, true);
                self.execute(&branches[usize::from(!holds)], sought)?;
            }
            Stmt::Loop { test, step, body, tests_first } => {
                let mut tests = *tests_first && sought.is_none();
                while !tests || self.evaluate(test).map(|it| self.or_guess(it.truth(), false))? {
                    match self.execute(body, sought) {
                        Ok(()) if sought.is_some() => break,
                        Err(Jump::Break) => break,
                        Ok(()) | Err(Jump::Continue) => self.evaluate(step)?,
                        Err(jump) => return Err(jump),
                    };
                    tests = true;
                }
            }
            Stmt::Switch { on, cases, default, fallback, body } => {
                if sought.is_none() {
                    let chosen = self.choose(on, cases)?.map(|it| it.or(*default));
                    let Some(label) = self.or_guess(chosen, *fallback) else { return Ok(()) };
                    *sought = Some(label);
                }
                match self.execute(body, sought) {
                    Err(Jump::Break) => {}
                    other => other?,
                }
            }
            _ if sought.is_some() => {}
            Stmt::Expr(expression) => drop(self.evaluate(expression)?),
            Stmt::Goto(label) => return Err(Jump::Goto(*label)),
            Stmt::Break => return Err(Jump::Break),
            Stmt::Continue => return Err(Jump::Continue),
            Stmt::Return(value) => return Err(Jump::Return(self.evaluate(value)?)),
            Stmt::MayReturn(call) => {
                self.guessed = true;
                for argument in call.operands() {
                    if let token @ Value::Token(_) = self.evaluate(argument)? {
                        return Err(Jump::Return(token));
                    }
                }
            }
        }
        Ok(())
    }

    /// The case that is taken, if we can tell.
    fn choose(
        &mut self,
        on: &Expr,
        cases: &[(Expr, Label)],
    ) -> Result<Option<Option<Label>>, Jump> {
        let (value, mut is_known) = (self.evaluate(on)?, true);
        for (case, label) in cases {
            match value.apply(Operator::Equal, &self.evaluate(case)?).and_then(|it| it.truth()) {
                Some(true) => return Ok(Some(Some(*label))),
                outcome => is_known &= outcome.is_some(),
            }
        }
        Ok(is_known.then_some(None))
    }

    fn or_guess<T>(&mut self, known: Option<T>, guess: T) -> T {
        self.guessed |= known.is_none();
        known.unwrap_or(guess)
    }

    fn evaluate(&mut self, expression: &Expr) -> Result<Value, Jump> {
        match expression {
            Expr::Int(number) => Ok(Value::Int(*number)),
            Expr::Name(name, _) => Ok(self.values[name.index()].clone()),
            _ => self.nested(|machine| machine.compute(expression)),
        }
    }

    fn compute(&mut self, expression: &Expr) -> Result<Value, Jump> {
        Ok(match expression {
            Expr::Int(_) | Expr::Name(..) => self.evaluate(expression)?,
            Expr::Text(text) => Value::Text(text.clone(), 0),
            Expr::Not(operand) => {
                self.evaluate(operand)?.truth().map_or(Value::Unknown, |it| (!it).into())
            }
            Expr::Binary(operator, operands) => self.binary(*operator, operands)?,
            Expr::Choice(operands) => {
                let holds = self.evaluate(&operands[0])?.truth();
                let holds = self.or_guess(holds, true);
                self.evaluate(&operands[if holds { 1 } else { 2 }])?
            }
            Expr::Assign { name, value, gives_old } => {
                let new = self.evaluate(value)?;
                let old = self.store(*name, new.clone());
                if *gives_old { old } else { new }
            }
            Expr::Call(function, arguments) => {
                let function = &self.actions.functions[*function];
                for (parameter, value) in function.parameters.iter().zip(self.all(arguments)?) {
                    self.store(*parameter, value);
                }
                self.body(&function.body).map_err(Jump::End)?.unwrap_or_default()
            }
            Expr::Builtin(builtin, arguments) => {
                let arguments = self.all(arguments)?;
                self.builtin(*builtin, &arguments)?
            }
            Expr::Foreign(_, operands) => {
                operands.iter().try_for_each(|it| self.evaluate(it).map(drop))?;
                Value::Unknown
            }
        })
    }

    fn all(&mut self, expressions: &[Expr]) -> Result<Vec<Value>, Jump> {
        expressions.iter().map(|it| self.evaluate(it)).collect()
    }

    fn store(&mut self, name: super::Name, value: Value) -> Value {
        let is_opaque = self.actions.names[name.index()].is_opaque;
        std::mem::replace(
            &mut self.values[name.index()],
            if is_opaque { Value::Unknown } else { value },
        )
    }

    fn binary(&mut self, operator: Operator, [left, right]: &[Expr; 2]) -> Result<Value, Jump> {
        let left = self.evaluate(left)?;
        let decisive = operator == Operator::Or;
        Ok(match operator {
            Operator::Then => self.evaluate(right)?,
            Operator::And | Operator::Or if left.truth() == Some(decisive) => decisive.into(),
            Operator::And | Operator::Or => match self.evaluate(right)?.truth() {
                Some(right) if right == decisive || left.truth().is_some() => right.into(),
                _ => Value::Unknown,
            },
            _ => left.apply(operator, &self.evaluate(right)?).unwrap_or_default(),
        })
    }
}
