//! The symbols of an alternative: names, literals, `Macro<A>`, `(A B)`, `A?`, `<name:A>`.

use text_size::TextRange;

use super::Reader;
use crate::expand::{Branch, Term};
use crate::scan::Scope;
use crate::{Origin, ProblemKind, Role, SymbolId, SymbolKind, TokenKind};

/// Only `+` makes a nonterminal. The others are inlined, which spares many conflicts.
pub(super) const LIBRARY: &str = "
    ?(X) == X |
    *(X) == | +(X)
    +(X) = X | +(X) X
    @L ==
    @R ==";

/// A pattern of names, as in `<(a, b):Pair>`, is taken to be no longer than this.
const LONGEST_PATTERN: usize = 256;

/// As it would be written, which is how LALRPOP's own reports name it.
pub(super) fn instance_name(head: &str, arguments: &[&str]) -> String {
    match head {
        "?" | "*" | "+" => arguments.concat() + head,
        _ if head.starts_with('(') => {
            let mut arguments = arguments.iter().copied();
            let mut parts = head.split('_');
            let first = parts.next().unwrap_or_default().to_owned();
            parts.fold(first, |name, part| name + arguments.next().unwrap_or("…") + part)
        }
        _ => format!("{head}<{}>", arguments.join(", ")),
    }
}

/// A symbol, and what angle brackets make of its value.
pub(super) struct Written {
    pub(super) term: Term,
    /// With the brackets.
    pub(super) range: TextRange,
    pub(super) value: Value,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Value {
    Plain,
    /// `<A>`.
    Chosen,
    /// `<name:A>`.
    Named(TextRange),
    /// `<(a, b):A>`.
    Unpacked,
}

impl<'t> Reader<'t> {
    /// The symbols that come next.
    pub(super) fn sequence(&mut self, scope: &Scope<'t>, depth: usize) -> Option<Vec<Written>> {
        let mut symbols = Vec::new();
        while self.at_symbol() {
            symbols.push(self.written(scope, depth)?);
        }
        let find = |wanted: fn(Value) -> bool| symbols.iter().find(|it| wanted(it.value));
        let named = find(|it| matches!(it, Value::Named(_)));
        if let (Some(chosen), Some(named)) = (find(|it| it == Value::Chosen), named) {
            let message = "this value needs a name too, since another one here has a name";
            let problem = self.cursor.refuse(ProblemKind::InvalidReference, chosen.range, message);
            problem.also(named.range, "the named one");
        }
        Some(symbols)
    }

    /// The name of the next rule is none: a `;` or a `}` is missing before it.
    fn at_symbol(&self) -> bool {
        matches!(self.cursor.text(0), "<" | "(" | "@L" | "@R" | "!")
            || self.cursor.is_symbol(0) && !matches!(self.cursor.text(1), ":" | "=")
    }

    fn written(&mut self, scope: &Scope<'t>, depth: usize) -> Option<Written> {
        let Some(opener) = self.cursor.eat("<") else {
            let term = self.repeated(scope, depth)?;
            return Some(Written { range: term.range, term, value: Value::Plain });
        };
        let value = self.binding()?;
        let term = self.repeated(scope, depth)?;
        self.cursor.expect(">")?;
        Some(Written { term, range: self.cursor.since(opener), value })
    }

    /// What stands between `<` and the symbol.
    fn binding(&mut self) -> Option<Value> {
        let cursor = &mut self.cursor;
        if cursor.eat("mut").is_some() || cursor.at(TokenKind::Name) && cursor.text(1) == ":" {
            let name = cursor.expect_kind(TokenKind::Name, "a name")?;
            return cursor.expect(":").map(|_| Value::Named(name));
        }
        let is_in_pattern = |&ahead: &usize| {
            matches!(cursor.text(ahead), "(" | ")" | "," | "mut")
                || cursor.kind(ahead) == Some(TokenKind::Name)
        };
        let length = (0..LONGEST_PATTERN).take_while(is_in_pattern).count();
        if cursor.text(0) != "(" || cursor.text(length) != ":" {
            return Some(Value::Chosen);
        }
        (0..=length).for_each(|_| _ = cursor.bump());
        Some(Value::Unpacked)
    }

    fn repeated(&mut self, scope: &Scope<'t>, depth: usize) -> Option<Term> {
        let mut term = self.primary(scope, depth)?;
        let mut nesting = term.depth();
        while matches!(self.cursor.text(0), "?" | "*" | "+") {
            self.cursor.may_nest(nesting)?;
            nesting += 1;
            let head = self.cursor.builder.intern(self.cursor.text(0));
            let range = term.range.cover(self.cursor.bump());
            term = Term { head, arguments: vec![term], range };
        }
        Some(term)
    }

    fn primary(&mut self, scope: &Scope<'t>, depth: usize) -> Option<Term> {
        self.cursor.may_nest(depth)?;
        let (text, first) = (self.cursor.text(0), self.cursor.range(0));
        let (head, arguments) = match self.cursor.kind(0) {
            Some(TokenKind::Literal) => {
                let literal = self.spelled(text, TokenKind::Literal);
                self.cursor.builder.occurs(literal, first, Role::Use);
                return Some(Term::symbol(literal, self.cursor.bump()));
            }
            Some(TokenKind::Name) => {
                let is_macro = self.at_macro_name();
                let head = scope.symbol(&mut self.cursor, Role::Use);
                (head, if is_macro { self.arguments(scope, depth)? } else { Vec::new() })
            }
            _ if text == "(" => self.group(scope, depth)?,
            _ if text == "!" => (self.cursor.symbol(Role::Use), Vec::new()),
            _ if text == "@L" || text == "@R" => {
                self.tokens.location.get_or_insert(self.cursor.bump());
                (self.cursor.builder.intern(text), Vec::new())
            }
            _ => return self.cursor.fail("a symbol"),
        };
        Some(Term { head, arguments, range: self.cursor.since(first) })
    }

    /// A name is a macro's if `<` follows it without a space.
    pub(super) fn at_macro_name(&self) -> bool {
        self.cursor.text(1) == "<" && self.cursor.range(0).end() == self.cursor.range(1).start()
    }

    fn arguments(&mut self, scope: &Scope<'t>, depth: usize) -> Option<Vec<Term>> {
        self.cursor.bump();
        let mut arguments = Vec::new();
        while arguments.is_empty() || self.cursor.eat(",").is_some() && self.cursor.text(0) != ">" {
            let is_literal = self.cursor.at(TokenKind::Literal);
            let term = self.written(scope, depth + 1)?.term;
            self.literal_arguments
                .extend((is_literal && term.arguments.is_empty()).then_some(term.head));
            arguments.push(term);
        }
        self.cursor.expect(">").map(|_| arguments)
    }

    fn group(&mut self, scope: &Scope<'t>, depth: usize) -> Option<(SymbolId, Vec<Term>)> {
        let opener = self.cursor.bump();
        let symbols = self.sequence(scope, depth + 1)?;
        if self.cursor.text(0) == "|" {
            return self.cursor.fail("`)`, since a choice needs a rule of its own");
        }
        self.cursor.close(opener)?;
        if let Some(named) = symbols.iter().find(|it| matches!(it.value, Value::Named(_))) {
            let message = "a value inside parentheses cannot have a name; choose it with `<…>`";
            self.cursor.refuse(ProblemKind::InvalidReference, named.range, message);
        }
        // Groups that choose other values are other symbols, and their lists can conflict.
        let holes = symbols.iter().map(|it| if it.value == Value::Plain { "_" } else { "<_>" });
        let shape = format!("({})", holes.collect::<Vec<_>>().join(" "));
        Some((
            self.group_macro(shape, symbols.len()),
            symbols.into_iter().map(|it| it.term).collect(),
        ))
    }

    fn group_macro(&mut self, shape: String, length: usize) -> SymbolId {
        let (builder, expansion) = (&mut self.cursor.builder, &mut self.expansion);
        *self.groups.entry(shape).or_insert_with_key(|shape| {
            let head = builder.add_symbol(shape, SymbolKind::Macro, Origin::BuiltIn);
            let parameter = |_| builder.add_symbol("_", SymbolKind::Parameter, Origin::BuiltIn);
            let parameters: Vec<_> = (0..length).map(parameter).collect();
            let terms =
                parameters.iter().map(|&it| Term::symbol(it, TextRange::default())).collect();
            expansion.provide_inlined(head, parameters, Branch::new(terms, TextRange::default()));
            head
        })
    }
}
