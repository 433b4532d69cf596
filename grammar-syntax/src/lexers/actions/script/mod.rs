//! Follows the JavaScript of a Jison lexer's actions.
//!
//! They are read into the tree that C is read into, but far less of them: `if`, `return`, `throw`,
//! the calls that steer the lexer, and tests of the match or the start condition. No variable is
//! followed. Other code is dropped, unless it may return or steer, which makes the action a guess.

mod tokens;

use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use self::tokens::{ends_operand, string, tokens};
use super::effects::Survey;
use super::slice::Slice;
use super::tokens::{Token, after_group};
use super::tree::{Builtin, Expr, Name, NameInfo, Operator, Stmt};
use super::{Actions, Code};
use crate::lexers::Condition;

const MAX_DEPTH: usize = 100;
/// A longer action is not followed, since each level of it is searched again.
const MAX_TOKENS: usize = 5000;

/// The methods of the lexer that change what it does next.
const STEERING: &[&str] =
    &["begin", "pushState", "popState", "less", "more", "reject", "unput", "input", "setInput"];

impl Actions {
    /// As [`Self::read`], for JavaScript. `around` is all other code that can reach the lexer.
    pub(in crate::lexers) fn read_script(
        text: &str,
        code: &Code,
        conditions: &[Condition],
        around: &[TextRange],
    ) -> Self {
        let mut reader = Reader { conditions, ..Reader::default() };
        let mut words = Vec::new();
        let mut bodies: Vec<Stmt> = Vec::new();
        for &action in &code.actions {
            let tokens = tokens(text, action);
            words.extend(tokens.iter().filter_map(inside_quotes));
            bodies.push(reader.action(&tokens));
        }
        bodies.push(Stmt::NOTHING);
        let helpers: Vec<Token> =
            code.before.iter().chain(&code.after).flat_map(|&it| tokens(text, it)).collect();
        words.extend(helpers.iter().filter_map(inside_quotes));
        words.sort_by_key(|it| it.start());

        let startup = Stmt::NOTHING;
        let roots: Vec<&Stmt> = bodies.iter().chain([&startup]).collect();
        let survey = Survey::new(&roots, &[], &reader.names);
        let effects = roots.iter().map(|it| survey.effects(it)).collect();
        // Jison puts the code before the rules at the start of every action.
        let is_partial = survey.is_exhausted() || returns(&helpers);
        let slice = Slice::new(&roots, &[], reader.names.len());
        bodies.iter_mut().for_each(|it| slice.prune(it));
        let moves = |it: &TextRange| {
            [".begin(", ".pushState(", ".popState("].iter().any(|call| text[*it].contains(call))
        };
        Self {
            names: reader.names,
            functions: Vec::new(),
            startup,
            bodies,
            effects,
            matters: slice.variables,
            words,
            keywords: Vec::new(),
            includes: Vec::new(),
            has_outside_begin: code.before.iter().chain(&code.after).chain(around).any(moves),
            is_partial,
        }
    }
}

/// Tokens and start conditions are named by strings.
fn inside_quotes(token: &Token) -> Option<TextRange> {
    let one = TextSize::new(1);
    string(token).filter(|it| !it.is_empty())?;
    Some(TextRange::new(token.range.start() + one, token.range.end() - one))
}

#[derive(Default)]
struct Reader<'a> {
    conditions: &'a [Condition],
    names: Vec<NameInfo>,
    known: FxHashMap<String, Name>,
    /// The action assigns to `yytext`, which is then no longer the match.
    changes_text: bool,
}

impl Reader<'_> {
    fn action(&mut self, tokens: &[Token]) -> Stmt {
        self.changes_text =
            tokens.windows(2).any(|it| it[0].is("yytext") && (it[1].is("=") || it[1].is("+=")));
        let depth = if tokens.len() > MAX_TOKENS { MAX_DEPTH } else { 0 };
        self.block(tokens, depth)
    }

    fn block(&mut self, mut tokens: &[Token], depth: usize) -> Stmt {
        if depth >= MAX_DEPTH {
            return Stmt::MayReturn(Expr::UNKNOWN);
        }
        let mut all = Vec::new();
        while !tokens.is_empty() {
            all.push(self.statement(&mut tokens, depth));
        }
        Stmt::Block(all)
    }

    /// Takes one statement off the front.
    fn statement(&mut self, tokens: &mut &[Token], depth: usize) -> Stmt {
        let Some(first) = tokens.first().filter(|_| depth < MAX_DEPTH) else {
            return unread(std::mem::take(tokens));
        };
        let has_head = tokens.get(1).is_some_and(|it| it.is("("));
        match &*first.text {
            "{" => self.block(inside(take(tokens, after_group(tokens, 0))), depth + 1),
            "if" if has_head => self.branch(tokens, depth),
            "for" | "while" | "switch" | "catch" if has_head => {
                let start = *tokens;
                take(tokens, after_group(tokens, 1));
                self.statement(tokens, depth + 1);
                unread(&start[..start.len() - tokens.len()])
            }
            "try" | "finally" => {
                take(tokens, 1);
                self.statement(tokens, depth + 1)
            }
            _ => {
                let whole = take(tokens, statement_length(tokens));
                let semicolon = usize::from(whole.last().is_some_and(|it| it.is(";")));
                self.simple(&whole[..whole.len() - semicolon], depth)
            }
        }
    }

    fn branch(&mut self, tokens: &mut &[Token], depth: usize) -> Stmt {
        let head = &take(tokens, after_group(tokens, 1))[1..];
        let then = self.statement(tokens, depth + 1);
        let mut otherwise = Stmt::NOTHING;
        if tokens.first().is_some_and(|it| it.is("else")) {
            take(tokens, 1);
            otherwise = self.statement(tokens, depth + 1);
        }
        let normal = (throws(&then) != throws(&otherwise)).then_some(throws(&otherwise));
        let (test, branches) = (self.test(head, depth), Box::new([then, otherwise]));
        Stmt::Block(vec![unread(head), Stmt::If { test, branches, normal }])
    }

    fn simple(&mut self, tokens: &[Token], depth: usize) -> Stmt {
        match tokens {
            [first, value @ ..] if first.is("return") => self.returned(value, depth),
            [first, ..] if first.is("throw") => Stmt::Expr(Expr::Builtin(Builtin::Abort, vec![])),
            [only] if only.is("break") => Stmt::Break,
            _ => match split(tokens, ",") {
                Some((left, right)) if depth < MAX_DEPTH => {
                    Stmt::Block(vec![self.simple(left, depth + 1), self.simple(right, depth + 1)])
                }
                _ => self.call(tokens).map_or_else(|| unread(tokens), Stmt::Expr),
            },
        }
    }

    /// A value that counts as false is no token, and the lexer goes on.
    fn returned(&mut self, tokens: &[Token], depth: usize) -> Stmt {
        let tokens = bare(tokens);
        if let Some((test, rest)) = split(tokens, "?").filter(|_| depth < MAX_DEPTH)
            && let Some((then, otherwise)) =
                split(rest, ":").filter(|it| split(it.0, "?").is_none())
            && split(tokens, ",").is_none()
        {
            let branches = Box::new([then, otherwise].map(|it| self.returned(it, depth + 1)));
            let choice = Stmt::If { test: self.test(test, depth), branches, normal: None };
            return Stmt::Block(vec![unread(test), choice]);
        }
        let nothing = ["false", "null", "undefined", "0", "''", "\"\""];
        match tokens {
            [] => Stmt::Break,
            [only] if nothing.iter().any(|it| only.is(it)) => Stmt::Break,
            [only] if let Some((text, range)) = string(only).zip(inside_quotes(only)) => {
                Stmt::Return(Expr::Name(self.name(text), range))
            }
            _ if self.is_match(tokens) => Stmt::Return(Expr::Builtin(Builtin::Matched, vec![])),
            _ => match self.call(tokens) {
                Some(call @ Expr::Builtin(Builtin::Abort | Builtin::Reject, _)) => Stmt::Expr(call),
                _ => Stmt::Return(Expr::UNKNOWN),
            },
        }
    }

    fn name(&mut self, text: String) -> Name {
        *self.known.entry(text).or_insert_with_key(|text| {
            self.names.push(NameInfo { text: text.clone(), ..NameInfo::default() });
            Name(self.names.len() as u32 - 1)
        })
    }

    fn is_match(&self, tokens: &[Token]) -> bool {
        is(tokens, "this . match") || !self.changes_text && is(tokens, "yytext")
    }

    fn condition(&self, tokens: &[Token]) -> Expr {
        let name = if let [only] = tokens { string(only) } else { None };
        let index = self.conditions.iter().position(|it| Some(&it.name) == name.as_ref());
        index.map_or(Expr::UNKNOWN, |it| Expr::Int(it as i64))
    }

    /// A statement that is just one call of a method of the lexer.
    fn call(&self, tokens: &[Token]) -> Option<Expr> {
        let open = tokens.iter().position(|it| it.is("("))?;
        let (method, owner) = tokens[..open].split_last()?;
        let is_lexer =
            ["this .", "yy_ .", "yy . lexer .", "lexer ."].iter().any(|it| is(owner, it));
        (is_lexer && after_group(tokens, open) == tokens.len()).then_some(())?;
        let argument = inside(&tokens[open..]);
        let character = argument.first().and_then(string).filter(|_| argument.len() == 1);
        let (builtin, operand) = match &*method.text {
            "begin" | "pushState" => (Builtin::Push, self.condition(argument)),
            "popState" => (Builtin::Pop, Expr::UNKNOWN),
            "less" => (Builtin::Less, number(argument)),
            "unput" if self.is_match(argument) => (Builtin::Less, Expr::Int(0)),
            "unput" => match character.as_deref().map(str::as_bytes) {
                Some(&[byte]) => (Builtin::Unput, Expr::Int(byte.into())),
                _ => (Builtin::Unput, Expr::UNKNOWN),
            },
            "more" => (Builtin::More, Expr::UNKNOWN),
            "reject" => (Builtin::Reject, Expr::UNKNOWN),
            "parseError" => (Builtin::Abort, Expr::UNKNOWN),
            _ => return None,
        };
        Some(Expr::Builtin(builtin, vec![operand]))
    }

    fn test(&self, tokens: &[Token], depth: usize) -> Expr {
        let tokens = if depth < MAX_DEPTH { bare(tokens) } else { &[] };
        if ["?", ",", "="].iter().any(|it| split(tokens, it).is_some()) {
            return Expr::UNKNOWN;
        }
        for (sign, operator) in [("||", Operator::Or), ("&&", Operator::And)] {
            if let Some((left, right)) = split(tokens, sign) {
                let [left, right] = [left, right].map(|it| self.test(it, depth + 1));
                return Expr::binary(operator, left, right);
            }
        }
        let comparison = ["===", "==", "!==", "!="].into_iter().find_map(|sign| {
            let operator = if sign.starts_with('!') { Operator::Unequal } else { Operator::Equal };
            Some((operator, split(tokens, sign)?))
        });
        let Some((operator, (left, right))) = comparison else { return Expr::UNKNOWN };
        let builtin = |builtin, operands| Expr::Builtin(builtin, operands);
        match right {
            _ if is(left, "this . topState ( )") => {
                Expr::binary(operator, builtin(Builtin::Condition, vec![]), self.condition(right))
            }
            [only] if let Some(text) = string(only).filter(|_| self.is_match(left)) => {
                let sides =
                    vec![builtin(Builtin::Matched, vec![]), Expr::Text(text.as_bytes().into())];
                let order = builtin(Builtin::Compare { any_case: false }, sides);
                Expr::binary(operator, order, Expr::Int(0))
            }
            _ => Expr::UNKNOWN,
        }
    }
}

fn take<'t, 'a>(tokens: &mut &'t [Token<'a>], length: usize) -> &'t [Token<'a>] {
    tokens.split_off(..length).unwrap_or_default()
}

/// Whether the tokens are these words.
fn is(tokens: &[Token], words: &str) -> bool {
    tokens.iter().map(|it| &*it.text).eq(words.split(' '))
}

fn number(tokens: &[Token]) -> Expr {
    let value = if let [only] = tokens { only.text.parse().ok() } else { None };
    value.map_or(Expr::UNKNOWN, Expr::Int)
}

/// A group without its brackets.
fn inside<'t, 'a>(group: &'t [Token<'a>]) -> &'t [Token<'a>] {
    group.get(1..group.len().saturating_sub(1)).unwrap_or_default()
}

/// Without the parentheses around the whole, if there is such a pair.
fn bare<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let is_group =
        tokens.first().is_some_and(|it| it.is("(")) && after_group(tokens, 0) == tokens.len();
    if is_group { inside(tokens) } else { tokens }
}

/// What stands before and after the first `sign` outside brackets.
fn split<'t, 'a>(
    tokens: &'t [Token<'a>],
    sign: &str,
) -> Option<(&'t [Token<'a>], &'t [Token<'a>])> {
    let mut depth = 0;
    let at = tokens.iter().position(|it| {
        depth += it.nesting();
        depth == 0 && it.is(sign)
    })?;
    Some((&tokens[..at], &tokens[at + 1..]))
}

/// Up to its semicolon, or to where JavaScript puts one in.
fn statement_length(tokens: &[Token]) -> usize {
    let mut at = 0;
    loop {
        let first = &tokens[at];
        at = if first.nesting() > 0 { after_group(tokens, at) } else { at + 1 };
        let (last, Some(next)) = (&tokens[at - 1], tokens.get(at)) else { return at };
        let is_complete = ends_operand(last) && next.text.starts_with(tokens::is_name_part);
        if last.is(";") || next.starts_line && (is_complete || last.is("return")) {
            return at;
        }
    }
}

fn throws(statement: &Stmt) -> bool {
    match statement {
        Stmt::Expr(Expr::Builtin(Builtin::Abort, _)) => true,
        Stmt::Block(all) => all.iter().any(throws),
        _ => false,
    }
}

/// Whether there is a `return` outside the bodies of functions.
fn returns(tokens: &[Token]) -> bool {
    let (mut at, mut awaits_body) = (0, false);
    while let Some(token) = tokens.get(at) {
        if token.is("return") {
            return true;
        }
        let is_body = awaits_body && token.is("{");
        awaits_body = ["function", "=>", "class"].iter().any(|it| token.is(it))
            || awaits_body && !is_body && !token.is(";");
        at = if is_body { after_group(tokens, at) } else { at + 1 };
    }
    false
}

/// Code that is not followed. It makes a guess of the action if it may return or reach the lexer.
fn unread(tokens: &[Token]) -> Stmt {
    let steers = tokens.windows(2).any(|pair| {
        let is_passed = (pair[0].is("this") || pair[0].is("lexer")) && !pair[1].is(".");
        let is_inner = pair[1].is("_input") || pair[1].is("conditionStack");
        is_passed || is_inner || pair[1].is("(") && STEERING.iter().any(|it| pair[0].is(it))
    });
    let calls_own = tokens.windows(4).any(|it| {
        it[0].is("this") && it[3].is("(") && !it[2].is("showPosition") && !it[2].is("topState")
    });
    if steers || calls_own || returns(tokens) {
        Stmt::MayReturn(Expr::UNKNOWN)
    } else {
        Stmt::NOTHING
    }
}
