//! Reads C without knowing its types: the parser's state, its names, and the top level of a file.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::tokens::{Token, after_group, split_arguments};
use super::tree::{Expr, Function, Label, Name, NameInfo, Stmt};
use crate::lexers::Condition;

/// Of statements and expressions together. What lies deeper is not followed.
const MAX_DEPTH: usize = 160;

#[derive(Default)]
pub(super) struct Parser<'a> {
    tokens: Rc<[Token<'a>]>,
    pub(super) at: usize,
    end: usize,
    pub(super) depth: usize,
    /// Tokens passed in search of closing brackets, against which a budget is kept.
    searched: usize,
    pub(super) names: Vec<NameInfo>,
    globals: FxHashMap<String, Name>,
    pub(super) locals: Vec<Name>,
    /// Declarations make locals. Otherwise all actions see them.
    pub(super) is_local: bool,
    pub(super) conditions: &'a [Condition],
    /// The functions of the file. Each is read when it is first called.
    sources: FxHashMap<String, Source<'a>>,
    called: Vec<Source<'a>>,
    /// What runs once, before the first token.
    pub(super) startup: Vec<Stmt>,
    /// For each open `switch`: its labels so far. `default` has no value.
    pub(super) cases: Vec<Vec<(Option<Expr>, Label)>>,
    pub(super) case_count: u32,
    /// Something that matters was too deep or too odd to read.
    pub(super) gave_up: bool,
}

#[derive(Clone)]
struct Source<'a> {
    tokens: Rc<[Token<'a>]>,
    parameters: Range<usize>,
    body: Range<usize>,
    index: Option<usize>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(conditions: &'a [Condition]) -> Self {
        Self { conditions, ..Self::default() }
    }

    fn load(&mut self, tokens: Rc<[Token<'a>]>, range: Range<usize>) {
        (self.tokens, self.at, self.end, self.depth) = (tokens, range.start, range.end, 0);
    }

    /// Reads an action, or other code of the scanning function.
    pub(super) fn body(&mut self, tokens: Vec<Token<'a>>, is_local: bool) -> Stmt {
        let length = tokens.len();
        self.load(tokens.into(), 0..length);
        self.locals.clear();
        self.is_local = is_local;
        self.statements()
    }

    fn statements(&mut self) -> Stmt {
        let mut all = Vec::new();
        while self.at < self.end {
            if !self.eat("}") {
                all.push(self.statement());
            }
        }
        Stmt::Block(all)
    }

    /// Notes the functions, variables and constants of code outside the rules.
    pub(super) fn top_level(&mut self, tokens: Vec<Token<'a>>) {
        let tokens: Rc<[Token]> = tokens.into();
        let (mut start, mut at, mut header) = (0, 0, None);
        while let Some(token) = tokens.get(at) {
            let end = if token.nesting() > 0 { after_group(&tokens, at) } else { at + 1 };
            let has = |word: &str| tokens[start..at].iter().rev().take(8).any(|it| it.is(word));
            match &*token.text {
                "(" if at > start && tokens[at - 1].is_word() => header = Some(at..end),
                "{" if header.is_none() && (has("namespace") || has("\"C\"")) => {
                    (start, at) = (at + 1, at + 1);
                    continue;
                }
                "{" if has("enum") && header.is_none() => self.constants(&tokens[at + 1..end]),
                "{" if !has("=")
                    && let Some(list) = header.take() =>
                {
                    let name = tokens[list.start - 1].text.to_string();
                    let parameters = list.start + 1..list.end - 1;
                    let source =
                        Source { tokens: tokens.clone(), parameters, body: at..end, index: None };
                    self.sources.entry(name).or_insert(source);
                    start = end;
                }
                ";" => {
                    self.load(tokens.clone(), start..end);
                    self.is_local = false;
                    if self.starts_declaration() {
                        let declaration = self.declaration(true);
                        self.startup.push(declaration);
                    }
                    // An old-style definition declares its parameters before its body.
                    start = end;
                    header = header.filter(|_| tokens.get(end).is_some_and(|it| it.is("{")));
                }
                "}" => start = end,
                _ => {}
            }
            at = end;
        }
    }

    fn constants(&mut self, tokens: &[Token]) {
        let mut next = Some(0);
        for constant in split_arguments(tokens) {
            let [name, rest @ ..] = constant else { continue };
            if let [equals, value, ..] = rest
                && equals.is("=")
            {
                next = value.text.parse().ok();
            }
            let name = self.global(&name.text);
            self.names[name.index()].constant = next;
            self.names[name.index()].is_variable = next.is_none();
            next = next.map(|it: i64| it.saturating_add(1));
        }
    }

    /// The index that a function of the file will have.
    pub(super) fn function(&mut self, name: &str) -> Option<usize> {
        let source = self.sources.get_mut(name)?;
        if source.index.is_none() {
            source.index = Some(self.called.len());
            self.called.push(source.clone());
        }
        source.index
    }

    /// Reads the functions that have been called, and those that they call.
    pub(super) fn functions(&mut self) -> Vec<Function> {
        let mut functions = Vec::new();
        while let Some(source) = self.called.get(functions.len()).cloned() {
            self.locals.clear();
            self.is_local = true;
            let list = split_arguments(source.tokens.get(source.parameters).unwrap_or_default());
            let parameter = |tokens: &&[Token]| {
                let named = tokens.iter().take_while(|it| !it.is("=") && !it.is("["));
                let name =
                    self.declare(named.filter(|it| it.is_word()).last().map_or("", |it| &it.text));
                self.names[name.index()].is_opaque =
                    tokens.iter().any(|it| it.is("&") || it.is("string"));
                name
            };
            let parameters = list.iter().map(parameter).collect();
            self.load(source.tokens.clone(), source.body);
            functions.push(Function { parameters, body: self.statements() });
        }
        functions
    }

    /// Whether a function that no action calls moves to a start condition other than the first.
    pub(super) fn has_outside_begin(&self) -> bool {
        let is_condition = |word: &Token| self.conditions[1..].iter().any(|it| word.is(&it.name));
        self.sources.values().filter(|it| it.index.is_none()).any(|source| {
            let body = &source.tokens[source.body.clone()];
            body.iter().any(|it| it.is("BEGIN") || it.is("yy_push_state"))
                && body.iter().any(is_condition)
        })
    }

    pub(super) fn global(&mut self, text: &str) -> Name {
        if let Some(&name) = self.globals.get(text) {
            return name;
        }
        let name = self.fresh(text);
        self.globals.insert(text.to_owned(), name);
        name
    }

    fn fresh(&mut self, text: &str) -> Name {
        self.names.push(NameInfo { text: text.to_owned(), ..NameInfo::default() });
        Name(self.names.len() as u32 - 1)
    }

    pub(super) fn local(&self, text: &str) -> Option<Name> {
        self.locals.iter().rev().take(256).copied().find(|it| self.names[it.index()].text == text)
    }

    pub(super) fn declare(&mut self, text: &str) -> Name {
        let name = if self.is_local { self.fresh(text) } else { self.global(text) };
        self.locals.extend(self.is_local.then_some(name));
        self.names[name.index()].is_variable = true;
        name
    }

    pub(super) fn rest(&self) -> &[Token<'a>] {
        &self.tokens[self.at..self.end]
    }

    /// The text of the token so far ahead; empty past the end.
    pub(super) fn peek(&self, ahead: usize) -> &str {
        self.rest().get(ahead).map_or("", |it| &it.text)
    }

    pub(super) fn is_word(&self, ahead: usize) -> bool {
        self.rest().get(ahead).is_some_and(Token::is_word)
    }

    pub(super) fn take(&mut self) -> Option<Token<'a>> {
        let token = self.rest().first()?.clone();
        self.at += 1;
        Some(token)
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let is_there = self.peek(0) == text;
        self.at += usize::from(is_there);
        is_there
    }

    /// Passes one token, or a whole group in brackets.
    pub(super) fn skip(&mut self) {
        let length = after_group(self.rest(), 0);
        self.searched += length;
        self.at += length;
    }

    /// Goes one level deeper, unless that or the work so far passes a limit.
    pub(super) fn descend(&mut self) -> Option<()> {
        self.depth += 1;
        let is_within = self.depth <= MAX_DEPTH && self.searched < 20_000_000;
        self.gave_up |= !is_within;
        is_within.then_some(())
    }
}
