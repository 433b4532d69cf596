//! Attributes such as `#[inline]` and `#[cfg(feature = "x")]`, and the conditions of macros.

use regex_automata::meta::{Config, Regex};
use text_size::TextRange;

use super::Reader;
use crate::expand::Condition;
use crate::scan::{Scope, unquoted};
use crate::{ProblemKind, Role, SymbolKind, TokenKind};

/// Each regular expression is compiled at every edit.
const MAX_PATTERNS: usize = 256;
const MAX_PATTERN_BYTES: usize = 1 << 20;

pub(super) struct Attribute<'t> {
    pub(super) name: &'t str,
    /// Without the brackets.
    pub(super) range: TextRange,
    /// After `=`, without its quotes.
    value: Option<&'t str>,
    arguments: Vec<Attribute<'t>>,
}

impl<'t> Attribute<'t> {
    /// The `"v"` of `#[name(key = "v")]`.
    pub(super) fn value_of(&self, key: &str) -> Option<&'t str> {
        self.arguments.first().filter(|it| it.name == key)?.value
    }

    fn holds(&self, features: &[String]) -> bool {
        let mut arguments = self.arguments.iter().map(|it| it.holds(features));
        match self.name {
            "feature" => features.iter().any(|it| Some(it.as_str()) == self.value),
            "cfg" => arguments.next() == Some(true),
            "not" => arguments.next() == Some(false),
            "all" => arguments.all(|it| it),
            "any" => arguments.any(|it| it),
            _ => false,
        }
    }
}

impl<'t> Reader<'t> {
    pub(super) fn attributes(&mut self) -> Option<Vec<Attribute<'t>>> {
        let mut attributes = Vec::new();
        while self.cursor.eat("#").is_some() {
            self.cursor.expect("[")?;
            attributes.push(self.attribute(0)?);
            self.cursor.expect("]")?;
        }
        Some(attributes)
    }

    fn attribute(&mut self, depth: usize) -> Option<Attribute<'t>> {
        self.cursor.may_nest(depth)?;
        let name = self.cursor.text(0);
        let first = self.cursor.expect_kind(TokenKind::Name, "the name of an attribute")?;
        let (mut value, mut arguments) = (None, Vec::new());
        if self.cursor.eat("=").is_some() {
            value = Some(self.cursor.text(0).trim_matches('"'));
            self.cursor.expect_kind(TokenKind::Literal, "a string in quotes")?;
        } else if let Some(opener) = self.cursor.eat("(") {
            while self.cursor.text(0) != ")" {
                arguments.push(self.attribute(depth + 1)?);
                if self.cursor.eat(",").is_none() {
                    break;
                }
            }
            self.cursor.close(opener)?;
        }
        Some(Attribute { name, range: self.cursor.since(first), value, arguments })
    }

    pub(super) fn check_attributes(&mut self, attributes: &[Attribute], known: &[&str]) {
        for Attribute { name, range, .. } in
            attributes.iter().filter(|it| !known.contains(&it.name))
        {
            let known = known.join("`, `");
            let message = format!("`{name}` is no attribute here, where LALRPOP knows `{known}`");
            self.cursor.refuse(ProblemKind::InvalidAnnotation, *range, message);
        }
    }

    pub(super) fn is_enabled(&self, attributes: &[Attribute]) -> bool {
        attributes.iter().filter(|it| it.name == "cfg").all(|it| it.holds(self.features))
    }

    /// `X == "a"`, after the `if` of an alternative.
    pub(super) fn condition(&mut self, scope: &Scope<'t>) -> Option<Condition> {
        if !self.cursor.at(TokenKind::Name) {
            return self.cursor.fail("a parameter of the macro");
        }
        let parameter = scope.symbol(&mut self.cursor, Role::Mention);
        let range = self.cursor.previous();
        let operator = self.cursor.text(0);
        if !["==", "!=", "~~", "!~"].contains(&operator) {
            return self.cursor.fail("`==`, `!=`, `~~` or `!~`");
        }
        self.cursor.bump();
        let operand = Some(self.cursor.text(0)).filter(|it| it.starts_with('"')).and_then(unquoted);
        let operand = operand.or_else(|| self.cursor.fail("a string in quotes"))?;
        self.cursor.bump();
        if self.cursor.builder.syntax[parameter].kind != SymbolKind::Parameter {
            let message = "a condition can only test a parameter of its macro";
            self.cursor.error(range, message.to_owned())?.kind = ProblemKind::InvalidExpansion;
            return None;
        }
        let wanted = !operator.starts_with('!');
        let holds: Box<dyn Fn(&str) -> bool> = match operator.ends_with('~') {
            false => Box::new(move |argument| (argument == operand) == wanted),
            true => {
                let pattern = self.pattern(operand)?;
                Box::new(move |argument| pattern.is_match(argument) == wanted)
            }
        };
        Some(Condition { parameter, range, holds })
    }

    fn pattern(&mut self, source: String) -> Option<Regex> {
        if let Some(known) = self.patterns.get(&source) {
            return Some(known.clone());
        }
        let range = self.cursor.previous();
        if self.patterns.len() == MAX_PATTERNS {
            let message = format!("conditions have more than {MAX_PATTERNS} patterns, the limit");
            self.cursor.error(range, message)?.kind = ProblemKind::LimitExceeded;
            return None;
        }
        let limit = Config::new().nfa_size_limit(Some(MAX_PATTERN_BYTES));
        match Regex::builder().configure(limit).build(&source) {
            Ok(pattern) => Some(self.patterns.entry(source).or_insert(pattern).clone()),
            Err(_) => {
                self.cursor
                    .error(range, "this is no regular expression, or too large a one".to_owned());
                None
            }
        }
    }
}
