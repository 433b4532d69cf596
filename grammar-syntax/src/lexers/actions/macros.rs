//! The C preprocessor, for the macros that the file itself defines. Headers are not read.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::tokens::{Token, after_group, split_arguments};

const MAX_DEPTH: usize = 32;
/// For the whole file. After so many tokens, macros are left as they are.
const MAX_TOKENS: usize = 1_000_000;

#[derive(Default)]
pub(super) struct Macros<'a> {
    defined: FxHashMap<String, Rc<Macro<'a>>>,
    /// For each open `#if`: whether its current branch is read, and whether one has been.
    branches: Vec<(bool, bool)>,
    spent: usize,
    /// As written, with their quotes or brackets.
    pub(super) includes: Vec<String>,
    /// Another configuration would compile a `return` that we have left out.
    pub(super) hides_return: bool,
}

struct Macro<'a> {
    parameters: Option<Vec<String>>,
    body: Vec<Token<'a>>,
}

impl<'a> Macros<'a> {
    pub(super) fn is_exhausted(&self) -> bool {
        self.spent > MAX_TOKENS
    }

    /// Obeys the directives and expands the rest.
    pub(super) fn process(&mut self, tokens: &[Token<'a>], is_action: bool) -> Vec<Token<'a>> {
        let (mut output, mut rest) = (Vec::new(), tokens);
        let is_directive = |it: &Token| it.starts_line && it.is("#");
        while let Some(first) = rest.first() {
            let ends = |it: &Token| is_directive(it) || is_directive(first) && it.starts_line;
            let length = rest[1..].iter().position(ends).map_or(rest.len(), |at| at + 1);
            let part = &rest[..length];
            let is_read = self.branches.last().is_none_or(|it| it.0);
            self.hides_return |= !is_read
                && (is_action || is_directive(first))
                && part.iter().any(|it| it.is("return"));
            if is_directive(first) {
                self.obey(&part[1..], is_read);
            } else if is_read {
                self.expand(part, &mut Vec::new(), &mut output);
            }
            rest = &rest[length..];
        }
        output
    }

    /// What a macro without parameters stands for, if it is defined.
    pub(super) fn expansion(&mut self, name: &str) -> Vec<Token<'a>> {
        let body = self.defined.get(name).map(|it| it.body.clone()).unwrap_or_default();
        let mut output = Vec::new();
        self.expand(&body, &mut Vec::new(), &mut output);
        output
    }

    fn obey(&mut self, line: &[Token<'a>], is_read: bool) {
        let [directive, rest @ ..] = line else { return };
        match &*directive.text {
            "if" | "ifdef" | "ifndef" => {
                let holds = is_read && self.holds(directive, rest);
                self.branches.push((holds, holds || !is_read));
            }
            "elif" | "else" => {
                let holds = directive.is("else") || self.holds(directive, rest);
                if let Some((is_read, was_read)) = self.branches.last_mut() {
                    *is_read = holds && !*was_read;
                    *was_read |= holds;
                }
            }
            "endif" => drop(self.branches.pop()),
            "include" => self.includes.push(rest.iter().map(|it| &*it.text).collect()),
            "define" if is_read => self.define(rest),
            "undef" if is_read => drop(rest.first().map(|it| self.defined.remove(&*it.text))),
            _ => {}
        }
    }

    /// Only the first operand is looked at, and a macro that the file does not define is unset.
    fn holds(&self, directive: &Token, condition: &[Token]) -> bool {
        let is_negated = directive.is("ifndef") || condition.first().is_some_and(|it| it.is("!"));
        let operand = condition.iter().find(|it| !["!", "(", "defined"].contains(&&*it.text));
        let is_set = operand.is_some_and(|it| match self.defined.get(&*it.text) {
            Some(found) => !directive.is("if") || found.body.first().is_none_or(|it| !it.is("0")),
            None => !it.is_word() && !it.is("0"),
        });
        is_set != is_negated
    }

    fn define(&mut self, line: &[Token<'a>]) {
        let [name, rest @ ..] = line else { return };
        let has_parameters =
            rest.first().is_some_and(|it| it.is("(") && it.range.start() == name.range.end());
        let (list, body) = rest.split_at(if has_parameters { after_group(rest, 0) } else { 0 });
        let parameter = |it: &Token| match &*it.text {
            "..." => Some("__VA_ARGS__".to_owned()),
            text => it.is_word().then(|| text.to_owned()),
        };
        let parameters = has_parameters.then(|| list.iter().filter_map(parameter).collect());
        self.defined
            .insert(name.text.to_string(), Rc::new(Macro { parameters, body: body.to_vec() }));
    }

    fn expand(
        &mut self,
        tokens: &[Token<'a>],
        active: &mut Vec<String>,
        output: &mut Vec<Token<'a>>,
    ) {
        let mut at = 0;
        while let Some(token) = tokens.get(at) {
            at += 1;
            let is_called = tokens.get(at).is_some_and(|it| it.is("("));
            let found = self.defined.get(&*token.text).filter(|found| {
                (is_called || found.parameters.is_none()) && !active.iter().any(|it| token.is(it))
            });
            let Some(found) = found.filter(|_| !self.is_exhausted()).cloned() else {
                output.push(token.clone());
                continue;
            };
            if active.len() >= MAX_DEPTH {
                self.spent += MAX_TOKENS;
            }
            let mut arguments = Vec::new();
            if found.parameters.is_some() {
                let end = after_group(tokens, at);
                arguments = split_arguments(tokens.get(at + 1..end - 1).unwrap_or_default());
                self.spent += end - at;
                at = end;
            }
            let body = self.substitute(&found, &arguments, token, active);
            active.push(token.text.to_string());
            self.expand(&body, active, output);
            active.pop();
        }
    }

    fn substitute(
        &mut self,
        found: &Macro<'a>,
        arguments: &[&[Token<'a>]],
        call: &Token,
        active: &mut Vec<String>,
    ) -> Vec<Token<'a>> {
        let mut result: Vec<Token<'a>> = Vec::new();
        let is = |at: Option<usize>, text| {
            at.and_then(|at| found.body.get(at)).is_some_and(|it| it.is(text))
        };
        for (at, token) in found.body.iter().enumerate() {
            if token.is("#") || token.is("##") || self.is_exhausted() {
                continue;
            }
            let index = found.parameters.iter().flatten().position(|it| token.is(it));
            let argument = index.map(|index| arguments.get(index).copied().unwrap_or_default());
            let (before, is_pasted) = (result.len(), is(at.checked_sub(1), "##"));
            match argument {
                None => result.push(token.clone()),
                Some(argument) if is(at.checked_sub(1), "#") => {
                    let text: String = argument.iter().map(|it| &*it.text).collect();
                    result.push(Token { text: Cow::Owned(format!("{text:?}")), ..token.clone() });
                }
                Some(argument) if is_pasted || is(Some(at + 1), "##") => {
                    result.extend_from_slice(argument)
                }
                Some(argument) => {
                    active.push(String::new());
                    self.expand(argument, active, &mut result);
                    active.pop();
                }
            }
            self.spent +=
                result[before..].iter().map(|it| 1 + it.text.len() / 16).sum::<usize>() + 1;
            if is_pasted && before > 0 && result.len() > before {
                let right = result.remove(before);
                let left = &mut result[before - 1];
                left.text.to_mut().push_str(&right.text);
                left.range = call.range;
            }
        }
        result
    }
}
