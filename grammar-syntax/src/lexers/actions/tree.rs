//! The part of C that actions are followed in. Whatever else they hold becomes `Foreign`.

use std::sync::Arc;

use text_size::TextRange;

use crate::lexers::Bytes;

/// A variable or a constant in the code of a lexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(pub(super) u32);

impl Name {
    /// From 0, in the order of [`Actions::names`](super::Actions::names).
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Debug, Default)]
pub(super) struct NameInfo {
    /// A member is named by its path, as in `yyextra.depth`.
    pub(super) text: String,
    /// It is declared or assigned to, or is a member.
    pub(super) is_variable: bool,
    /// The grammar's code may change it too.
    pub(super) is_global: bool,
    /// It is declared in the file, and no other file can reach it.
    pub(super) is_own: bool,
    /// Its type is not one whose operators we know.
    pub(super) is_opaque: bool,
    /// It is a constant of an `enum` in the file.
    pub(super) constant: Option<i64>,
}

#[derive(Clone, Debug)]
pub(super) enum Expr {
    Int(i64),
    Text(Arc<[u8]>),
    Name(Name, TextRange),
    Not(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    /// `a ? b : c`.
    Choice(Box<[Expr; 3]>),
    /// Its value is the old one for `x++`.
    Assign {
        name: Name,
        value: Box<Expr>,
        gives_old: bool,
    },
    /// Of a function of the file.
    Call(usize, Vec<Expr>),
    Builtin(Builtin, Vec<Expr>),
    /// Its operands are evaluated, and its value is unknown. A call has its function's name.
    Foreign(Option<Name>, Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Then,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equal,
    Unequal,
    Less,
    Greater,
    AtMost,
    AtLeast,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Index,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Builtin {
    Matched,
    Length,
    Condition,
    TopCondition,
    Begin,
    Push,
    Pop,
    Less,
    More,
    Input,
    Unput,
    SetLineStart,
    Reject,
    Terminate,
    /// `exit`, `throw` and their like.
    Abort,
    /// Reports an error and goes on.
    Complain,
    Compare {
        any_case: bool,
    },
    TextLength,
    Find,
    Copy,
    /// `isalpha` and its like.
    Classify(Bytes),
    ToCase {
        upper: bool,
    },
}

impl Builtin {
    /// Whether it changes what the scanner does next.
    pub(super) fn steers(self) -> bool {
        use Builtin::*;
        matches!(
            self,
            Begin
                | Push
                | Pop
                | Less
                | More
                | Input
                | Unput
                | SetLineStart
                | Reject
                | Terminate
                | Abort
        )
    }
}

#[derive(Clone, Debug)]
pub(super) enum Stmt {
    Expr(Expr),
    Block(Vec<Stmt>),
    /// `normal` is the outcome of the test on the path that reports no error.
    If {
        test: Expr,
        branches: Box<[Stmt; 2]>,
        normal: Option<bool>,
    },
    Loop {
        test: Expr,
        step: Expr,
        body: Box<Stmt>,
        tests_first: bool,
    },
    /// `fallback` is the label to guess when the value is unknown.
    Switch {
        on: Expr,
        cases: Vec<(Expr, Label)>,
        default: Option<Label>,
        fallback: Option<Label>,
        body: Box<Stmt>,
    },
    Label(Label),
    Goto(Label),
    Break,
    Continue,
    Return(Expr),
    /// A call that may be a header's macro with a `return` in it.
    MayReturn(Expr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Label {
    Case(u32),
    Named(Name),
}

#[derive(Debug)]
pub(super) struct Function {
    pub(super) parameters: Vec<Name>,
    pub(super) body: Stmt,
}

impl Expr {
    pub(super) const UNKNOWN: Self = Self::Foreign(None, Vec::new());

    pub(super) fn binary(operator: Operator, left: Self, right: Self) -> Self {
        Self::Binary(operator, Box::new([left, right]))
    }

    pub(super) fn operands(&self) -> &[Expr] {
        match self {
            Self::Int(_) | Self::Text(_) | Self::Name(..) => &[],
            Self::Not(operand) | Self::Assign { value: operand, .. } => {
                std::slice::from_ref(operand)
            }
            Self::Binary(_, operands) => &operands[..],
            Self::Choice(operands) => &operands[..],
            Self::Call(_, all) | Self::Builtin(_, all) | Self::Foreign(_, all) => all,
        }
    }

    /// Itself first, and then all that it holds.
    pub(super) fn visit<'e>(&'e self, visitor: &mut impl FnMut(&'e Expr)) {
        visitor(self);
        self.operands().iter().for_each(|it| it.visit(visitor));
    }
}

impl Stmt {
    pub(super) const NOTHING: Self = Self::Block(Vec::new());

    pub(super) fn children(&self) -> &[Stmt] {
        match self {
            Self::Block(all) => all,
            Self::If { branches, .. } => &branches[..],
            Self::Loop { body, .. } | Self::Switch { body, .. } => std::slice::from_ref(body),
            _ => &[],
        }
    }

    /// Its own, without those of its children.
    pub(super) fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let (first, second) = match self {
            Self::Expr(it) | Self::Return(it) | Self::MayReturn(it) => (Some(it), None),
            Self::If { test: it, .. } | Self::Switch { on: it, .. } => (Some(it), None),
            Self::Loop { test, step, .. } => (Some(test), Some(step)),
            _ => (None, None),
        };
        first.into_iter().chain(second)
    }

    pub(super) fn visit<'s>(&'s self, visitor: &mut impl FnMut(&'s Stmt)) {
        visitor(self);
        self.children().iter().for_each(|it| it.visit(visitor));
    }

    pub(super) fn visit_expressions<'s>(&'s self, visitor: &mut impl FnMut(&'s Expr)) {
        self.visit(&mut |statement| statement.expressions().for_each(|it| it.visit(visitor)));
    }

    /// Whether it holds a `break` that no loop or switch within it takes.
    fn may_break(&self) -> bool {
        match self {
            Self::Break => true,
            Self::Loop { .. } | Self::Switch { .. } => false,
            _ => self.children().iter().any(Self::may_break),
        }
    }

    /// Whether its end is never reached. False when in doubt.
    pub(super) fn always_leaves(&self) -> bool {
        match self {
            Self::Return(_) => true,
            Self::Expr(Expr::Builtin(it, _)) => {
                matches!(it, Builtin::Terminate | Builtin::Abort | Builtin::Reject)
            }
            Self::Block(all) => {
                all.iter().take_while(|it| !it.may_break()).any(Self::always_leaves)
            }
            Self::If { branches, .. } => branches.iter().all(Self::always_leaves),
            Self::Loop { body, tests_first: false, .. } => body.always_leaves(),
            _ => false,
        }
    }
}
