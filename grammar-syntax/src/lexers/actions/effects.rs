//! What an action can do on any input. Every branch counts, and a variable may hold whatever is
//! assigned to it anywhere, so the answer errs on the side of too much.

use rustc_hash::FxHashSet;
use text_size::TextRange;

use super::library;
use super::tree::{Builtin, Expr, Function, Name, NameInfo, Operator, Stmt};

/// For one question about one expression.
const MAX_STEPS: usize = 2000;
const MAX_DEPTH: usize = 200;

/// All that an action can do, through the file's macros and functions.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Effects {
    /// What it can return.
    pub returns: Vec<Returned>,
    /// The functions that give an unknown result, and the constants that are passed to them.
    pub clues: Vec<Name>,
    /// It can end without returning.
    pub may_skip: bool,
    /// The start conditions that it can move to by name.
    pub enters: Vec<usize>,
    /// It can put text back into the input.
    pub gives_back: bool,
    /// It can have the next match added to this one.
    pub keeps_text: bool,
    /// It can hand the text to the next rule that matches.
    pub rejects: bool,
    /// The members of `yylval` that it mentions.
    pub members: Vec<String>,
    /// It mentions `yylval` as a whole, or calls code that we cannot see and that may set it.
    pub may_set_any_member: bool,
}

/// One thing that an action can return.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Returned {
    /// A constant that the lexer does not define, as a token is, and where it is written.
    Name(Name, TextRange),
    /// A character, or 0 for the end of the input.
    Number(i64),
    /// The first byte of the match.
    FirstByte,
    /// The match itself, as the name of a token.
    Text,
    /// Something that could not be followed.
    Unknown,
}

pub(super) struct Survey<'a> {
    names: &'a [NameInfo],
    functions: &'a [Function],
    /// By name: all that is assigned to it.
    assigned: Vec<Vec<&'a Expr>>,
    /// For the whole file.
    budget: std::cell::Cell<usize>,
}

/// The search for the values of one expression.
#[derive(Default)]
struct Search<'a> {
    found: Vec<Returned>,
    clues: Vec<Name>,
    /// The arguments of the calls being followed.
    bound: Vec<(Name, &'a Expr)>,
    open: Vec<Name>,
    steps: usize,
    depth: usize,
}

impl<'a> Survey<'a> {
    pub(super) fn new(
        roots: &[&'a Stmt],
        functions: &'a [Function],
        names: &'a [NameInfo],
    ) -> Self {
        let mut assigned = vec![Vec::new(); names.len()];
        for body in roots.iter().copied().chain(functions.iter().map(|it| &it.body)) {
            body.visit_expressions(&mut |it| {
                if let Expr::Assign { name, value, .. } = it {
                    assigned[name.index()].push(&**value);
                }
            });
        }
        Self { names, functions, assigned, budget: 20_000_000.into() }
    }

    fn spend(&self) -> bool {
        self.budget.set(self.budget.get().saturating_sub(1));
        self.budget.get() > 0
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.budget.get() == 0
    }

    pub(super) fn effects(&self, action: &'a Stmt) -> Effects {
        let mut effects = Effects { may_skip: !action.always_leaves(), ..Effects::default() };
        let mut search = Search::default();
        self.returns(action, &mut search);
        (effects.returns, effects.clues) = (search.found, search.clues);

        let (mut bodies, mut seen) = (vec![action], FxHashSet::default());
        while let Some(body) = bodies.pop().filter(|_| self.spend()) {
            body.visit(&mut |it| {
                // A bare name is a macro from a header.
                effects.may_set_any_member |=
                    matches!(it, Stmt::Expr(Expr::Name(..)) | Stmt::MayReturn(_));
            });
            body.visit_expressions(&mut |it| match it {
                _ if !self.spend() => {}
                Expr::Call(function, _) if seen.insert(*function) => {
                    bodies.push(&self.functions[*function].body);
                }
                Expr::Builtin(builtin, arguments) => {
                    self.note_builtin(*builtin, arguments, &mut effects)
                }
                Expr::Name(name, _) | Expr::Assign { name, .. } => {
                    self.note_value(*name, &mut effects)
                }
                Expr::Foreign(Some(name), _) => {
                    effects.may_set_any_member |=
                        !library::is_harmless(&self.names[name.index()].text);
                }
                _ => {}
            });
        }
        effects
    }

    fn note_builtin(&self, builtin: Builtin, arguments: &'a [Expr], effects: &mut Effects) {
        match (builtin, arguments) {
            (Builtin::Begin | Builtin::Push, [condition, ..]) => {
                let mut search = Search::default();
                self.values(condition, &mut search);
                for value in search.found {
                    if let Returned::Number(condition @ 0..) = value {
                        effects.enters.push(condition as usize);
                    }
                }
            }
            (Builtin::Less | Builtin::Unput, _) => effects.gives_back = true,
            (Builtin::More, _) => effects.keeps_text = true,
            (Builtin::Reject, _) => effects.rejects = true,
            (Builtin::Terminate, _) => effects.returns.push(Returned::Number(0)),
            _ => {}
        }
    }

    fn note_value(&self, name: Name, effects: &mut Effects) {
        let mut path = self.names[name.index()].text.split('.');
        if path.any(|part| part.contains("lval")) {
            match path.next() {
                Some(member) if effects.members.iter().any(|it| it == member) => {}
                Some(member) => effects.members.push(member.to_owned()),
                None => effects.may_set_any_member = true,
            }
        }
    }

    fn returns(&self, body: &'a Stmt, search: &mut Search<'a>) {
        body.visit(&mut |statement| match statement {
            _ if !self.spend() => {}
            Stmt::Return(value) => self.values(value, search),
            Stmt::MayReturn(call) => {
                search.add(Returned::Unknown);
                self.note_clues(call, search);
            }
            _ => {}
        });
    }

    fn values(&self, expression: &'a Expr, search: &mut Search<'a>) {
        search.steps += 1;
        if search.steps > MAX_STEPS || search.depth > MAX_DEPTH || !self.spend() {
            return search.add(Returned::Unknown);
        }
        search.depth += 1;
        match expression {
            Expr::Int(number) => search.add(Returned::Number(*number)),
            Expr::Name(name, range) => self.values_of_name(*name, *range, search),
            Expr::Assign { value, gives_old: false, .. } => self.values(value, search),
            Expr::Choice(operands) => operands[1..].iter().for_each(|it| self.values(it, search)),
            Expr::Binary(Operator::Then, operands) => self.values(&operands[1], search),
            Expr::Binary(Operator::Subtract, operands)
                if let [Expr::Int(0), Expr::Int(number)] = **operands =>
            {
                search.add(Returned::Number(number.wrapping_neg()));
            }
            Expr::Binary(Operator::Index, operands)
                if matches!(operands[1], Expr::Int(0)) && is_matched(&operands[0], search) =>
            {
                search.add(Returned::FirstByte);
            }
            Expr::Builtin(Builtin::Matched, _) => search.add(Returned::Text),
            Expr::Builtin(Builtin::Complain, call) if let [call] = &call[..] => {
                self.values(call, search)
            }
            Expr::Call(function, arguments) => {
                let (function, outer) = (&self.functions[*function], search.bound.len());
                search.bound.extend(function.parameters.iter().copied().zip(arguments));
                self.returns(&function.body, search);
                search.bound.truncate(outer);
            }
            _ => {
                search.add(Returned::Unknown);
                self.note_clues(expression, search);
            }
        }
        search.depth -= 1;
    }

    fn values_of_name(&self, name: Name, range: TextRange, search: &mut Search<'a>) {
        let info = &self.names[name.index()];
        if !info.is_variable {
            return search.add(Returned::Name(name, range));
        } else if search.open.contains(&name) {
            return;
        }
        let argument = search.bound.iter().rev().find(|it| it.0 == name).map(|it| it.1);
        let assigned = &self.assigned[name.index()];
        // Code that we cannot see may set it.
        if argument.is_none() && (assigned.is_empty() || !info.is_own) {
            search.add(Returned::Unknown);
        }
        search.open.push(name);
        argument.iter().chain(assigned).take(MAX_STEPS + 1).for_each(|it| self.values(it, search));
        search.open.pop();
    }

    fn note_clues(&self, expression: &Expr, search: &mut Search) {
        let constant = |it: &Expr| match it {
            Expr::Name(name, _) if !self.names[name.index()].is_variable => Some(*name),
            _ => None,
        };
        if let Expr::Foreign(function, arguments) = expression {
            search.clues.extend(arguments.iter().filter_map(constant).chain(*function));
        }
        search.clues.extend(constant(expression));
    }
}

impl Search<'_> {
    fn add(&mut self, value: Returned) {
        if !self.found.contains(&value) {
            self.found.push(value);
        }
    }
}

fn is_matched(expression: &Expr, search: &Search) -> bool {
    let is_text = |it: &Expr| matches!(it, Expr::Builtin(Builtin::Matched, _));
    match expression {
        Expr::Name(name, _) => search.bound.iter().any(|it| it.0 == *name && is_text(it.1)),
        other => is_text(other),
    }
}
