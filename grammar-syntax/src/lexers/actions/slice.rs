//! Drops the code that cannot change which tokens come out.
//!
//! A statement matters if it returns, steers the scanner, or assigns to a variable that matters. A
//! variable matters if a statement that matters reads it. Both sets grow until neither changes. What
//! is left of most actions is one `return`, and tests that we could not decide go with the rest.

use super::tree::{Builtin, Expr, Function, Label, Stmt};

const MAX_ROUNDS: usize = 32;

pub(super) struct Slice {
    /// By name.
    pub(super) variables: Vec<bool>,
    /// By function: it steers the scanner or assigns to a variable that matters.
    has_effect: Vec<bool>,
    /// By function: a statement that matters calls it.
    is_needed: Vec<bool>,
    has_grown: bool,
}

/// Which ways of leaving a statement matter.
#[derive(Clone, Copy)]
struct Exits {
    breaks: bool,
    continues: bool,
    returns: bool,
}

const ALL: Exits = Exits { breaks: true, continues: true, returns: true };

impl Slice {
    pub(super) fn new(roots: &[&Stmt], functions: &[Function], names: usize) -> Self {
        let flags = |value| Self {
            variables: vec![value; names],
            has_effect: vec![value; functions.len()],
            is_needed: vec![value; functions.len()],
            has_grown: false,
        };
        let mut slice = flags(false);
        for _ in 0..MAX_ROUNDS {
            for (index, function) in functions.iter().enumerate().rev() {
                let exits = Exits { returns: false, ..ALL };
                if !slice.has_effect[index] && slice.matters(&function.body, exits) {
                    (slice.has_effect[index], slice.has_grown) = (true, true);
                }
            }
            roots.iter().for_each(|it| slice.mark(it));
            for (index, function) in functions.iter().enumerate() {
                if slice.is_needed[index] {
                    slice.mark(&function.body);
                }
            }
            if !std::mem::take(&mut slice.has_grown) {
                return slice;
            }
        }
        flags(true)
    }

    fn has_effect(&self, expression: &Expr) -> bool {
        let is_own = match expression {
            Expr::Assign { name, .. } => self.variables[name.index()],
            Expr::Call(function, _) => self.has_effect[*function],
            Expr::Builtin(builtin, _) => builtin.steers(),
            _ => false,
        };
        is_own || expression.operands().iter().any(|it| self.has_effect(it))
    }

    fn matters(&self, statement: &Stmt, exits: Exits) -> bool {
        let inner = match statement {
            Stmt::Break => return exits.breaks,
            Stmt::Continue => return exits.continues,
            Stmt::Label(Label::Named(_)) | Stmt::Goto(_) => return exits.returns,
            Stmt::Return(_) | Stmt::MayReturn(_) if exits.returns => return true,
            Stmt::Loop { .. } => Exits { breaks: false, continues: false, ..exits },
            Stmt::Switch { .. } => Exits { breaks: false, ..exits },
            _ => exits,
        };
        statement.expressions().any(|it| self.has_effect(it))
            || statement.children().iter().any(|it| self.matters(it, inner))
    }

    fn mark(&mut self, statement: &Stmt) {
        if !matches!(statement, Stmt::Block(_)) && !self.matters(statement, ALL) {
            return;
        }
        for expression in statement.expressions() {
            expression.visit(&mut |it| {
                let flag = match it {
                    Expr::Name(name, _) => &mut self.variables[name.index()],
                    Expr::Call(function, _) => &mut self.is_needed[*function],
                    _ => return,
                };
                self.has_grown |= !std::mem::replace(flag, true);
            });
        }
        statement.children().iter().for_each(|it| self.mark(it));
    }

    /// The statement without what does not matter. Complaints stay wherever their path does.
    pub(super) fn prune(&self, statement: &mut Stmt) {
        let matters = self.matters(statement, ALL);
        match statement {
            Stmt::Block(all) => {
                all.iter_mut().for_each(|it| self.prune(it));
                let flatten = |it| if let Stmt::Block(inner) = it { inner } else { vec![it] };
                *all = std::mem::take(all).into_iter().flat_map(flatten).collect();
            }
            Stmt::Label(_) => {}
            Stmt::Expr(Expr::Builtin(Builtin::Complain, arguments)) if !matters => {
                arguments.clear()
            }
            _ if !matters => *statement = Stmt::NOTHING,
            Stmt::If { branches, .. } => branches.iter_mut().for_each(|it| self.prune(it)),
            Stmt::Loop { body, .. } | Stmt::Switch { body, .. } => self.prune(body),
            _ => {}
        }
    }
}
