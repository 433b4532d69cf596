//! The second section: rules, and the scopes of start conditions around them.

use text_size::{TextRange, TextSize};

use super::{Mention, Named, Reader, RuleLayout, Span, name_length};
use crate::builder::span;
use crate::lexers::{Pattern, Rule, Trigger};
use crate::{ProblemKind, Severity};

const END_OF_FILE: &str = "<<EOF>>";

/// An open `<CONDITION>{`.
struct Scope {
    opener: TextRange,
    /// Its own conditions and those of the scopes around it.
    conditions: Vec<usize>,
}

impl Reader<'_> {
    pub(super) fn read_rules(&mut self) {
        self.read_entry_code();
        self.rules_start = Some(TextSize::new(self.at as u32));
        let mut scopes: Vec<Scope> = Vec::new();
        // Conditions may stand on a line before their rule.
        let mut prefix: Option<(usize, Vec<usize>)> = None;
        while self.at < self.text.len() && !self.rest().starts_with("%%") {
            let line = self.at;
            self.skip_blanks();
            let is_indented = self.at > line;
            if self.rest().starts_with('<') && !self.rest().starts_with(END_OF_FILE) {
                prefix = Some((line, self.read_condition_list()));
                if self.rest().starts_with([' ', '\t']) {
                    self.skip_detached_rule();
                    continue;
                }
            }
            let rest = self.rest();
            if self.at_line_end() {
                self.at = self.next_line();
            } else if rest.starts_with("%{") || is_indented && rest.starts_with("/*") {
                let code = self.action();
                self.code.before.push(code);
            } else if rest.starts_with("/*") || rest.starts_with("//") {
                self.refuse_comment();
            } else if rest.starts_with('}') && scopes.pop().is_some() {
                self.at += 1;
                self.action();
            } else {
                let (start, own) = prefix.take().unzip();
                let mut conditions = own.unwrap_or_default();
                conditions.extend(scopes.last().iter().flat_map(|it| &it.conditions));
                conditions.sort_unstable();
                conditions.dedup();
                if opens_scope(rest) {
                    scopes.push(Scope { opener: span(line, self.at + 1), conditions });
                    self.at += 1;
                    if self.rest().starts_with([' ', '\t']) {
                        self.action();
                    }
                } else {
                    let scope = scopes.last().map(|it| it.opener.start());
                    self.read_rule(start.unwrap_or(line), conditions, scope);
                }
            }
        }
        for scope in scopes {
            self.error(scope.opener, "this scope is never closed by `}`");
        }
        // The last rule may end in `|`, with no action after it.
        self.code.actions.push(TextRange::default());
        self.share_out_end_of_file();
        if self.at < self.text.len() {
            self.spans.push((span(self.at, self.at + 2), Span::Directive));
            self.code.after.push(span(self.at + 2, self.text.len()));
        }
    }

    /// The code before the first rule, which runs at each call of the scanner.
    fn read_entry_code(&mut self) {
        let last_closer = self.text.rfind("\n%}");
        loop {
            let code = match self.rest() {
                rest if rest.starts_with("%{") && last_closer < Some(self.at) => self.action(),
                rest if rest.starts_with("%{") => self.code_block(),
                rest if rest.starts_with([' ', '\t', '\r', '\n']) => self.indented_lines(),
                _ => return,
            };
            self.code.on_entry.push(code);
        }
    }

    fn refuse_comment(&mut self) {
        let (start, is_block) = (self.at, self.rest().starts_with("/*"));
        let place = span(start, self.line_end());
        if is_block {
            self.action();
            self.error(place, "flex takes this comment for a pattern, because it is not indented")
                .fix_by("Indent the comment", span(start, start), " ");
        } else {
            self.at = self.next_line();
            let comment = format!(" /* {} */", self.text[place][2..].trim().replace("*/", "* /"));
            self.error(place, "flex takes `//` between rules for a pattern").fix_by(
                "Write an indented `/* … */` comment",
                place,
                &comment,
            );
        }
    }

    /// Flex takes what follows `<CONDITION>` and a blank for code.
    fn skip_detached_rule(&mut self) {
        let start = self.at;
        self.skip_blanks();
        let blanks = span(start, self.at);
        if !self.at_line_end() && !self.rest().starts_with("/*") {
            let message = "because of this blank, flex takes the rest of the line for code, and \
                           gives the start condition to the next rule";
            self.report(Severity::Warning, ProblemKind::SyntaxError, blanks, message).fix_by(
                "Remove the blank",
                blanks,
                "",
            );
            self.damaged = true;
        }
        self.action();
    }

    fn read_condition_list(&mut self) -> Vec<usize> {
        let start = self.at;
        if self.rest().starts_with("<*>") {
            self.at += 3;
            return (0..self.conditions.len()).collect();
        }
        let mut conditions = Vec::new();
        loop {
            self.at += 1;
            self.skip_line_break();
            let Some(place) = self.name() else { break };
            let name = &self.text[place];
            if let Some(condition) = self.condition(name) {
                conditions.push(condition);
                self.mentions.push(Mention::of(Named::Condition(condition), place));
            } else {
                let message =
                    format!("the start condition `{name}` is not declared by `%s` or `%x`");
                self.report(Severity::Warning, ProblemKind::InvalidReference, place, message);
                self.damaged = true;
            }
            self.skip_line_break();
            if self.rest().starts_with('>') {
                self.at += 1;
                return conditions;
            } else if !self.rest().starts_with(',') {
                break;
            }
        }
        self.error(
            span(start, self.at),
            "expected start conditions, as in `<A,B>`, without blanks; to match `<`, write `\"<\"`",
        );
        self.action();
        self.at -= usize::from(self.text[..self.at].ends_with('\n'));
        conditions
    }

    fn skip_line_break(&mut self) {
        if self.rest().trim_start_matches([' ', '\t', '\r']).starts_with('\n') {
            self.at = self.next_line();
            self.skip_blanks();
        }
    }

    fn read_rule(&mut self, line: usize, mut conditions: Vec<usize>, scope: Option<TextSize>) {
        let (start, is_end) = (self.at, self.rest().starts_with(END_OF_FILE));
        let mut trigger = Trigger::new(Vec::new(), None);
        if is_end {
            self.at += END_OF_FILE.len();
        } else {
            trigger = self.read_pattern().unwrap_or_else(|| {
                let mut rest = self.rest().split([' ', '\t', '\r', '\n']);
                self.at += rest.next().map_or(0, str::len);
                Trigger::new(Vec::new(), Some(Pattern::Choice(Vec::new())))
            });
            if conditions.is_empty() {
                conditions.extend(
                    (0..self.conditions.len()).filter(|&it| !self.conditions[it].exclusive),
                );
            }
        }
        let pattern = span(start, self.at);
        self.note_uses(pattern);
        self.spans.push((pattern, if is_end { Span::Directive } else { Span::Pattern }));
        self.rules.push(Rule::new(
            Trigger { conditions, ..trigger },
            self.code.actions.len(),
            pattern,
        ));

        self.skip_blanks();
        let mut action = span(self.at, self.at);
        if self.rest().starts_with('|') {
            action = span(self.at, self.at + 1);
            self.at = self.next_line();
        } else {
            action = action.cover(self.action());
            let skipped = if self.text[action].starts_with("%{") { 2 } else { 0 };
            self.code
                .actions
                .push(span(usize::from(action.start()) + skipped, action.end().into()));
        }
        self.layouts.push(RuleLayout { lines: span(line, self.at), action, scope });
    }

    /// An `<<EOF>>` rule that names no condition serves all that have none so far.
    fn share_out_end_of_file(&mut self) {
        let mut is_served = vec![false; self.conditions.len()];
        for index in 0..self.rules.len() {
            let Rule { trigger, range, .. } = &mut self.rules[index];
            if trigger.pattern.is_some() {
                continue;
            }
            let mut is_new = |it: &usize| !std::mem::replace(&mut is_served[*it], true);
            trigger.conditions = match trigger.conditions.is_empty() {
                true => (0..self.conditions.len()).filter(is_new).collect(),
                false => trigger.conditions.iter().copied().filter(&mut is_new).collect(),
            };
            if trigger.conditions.is_empty() {
                let (range, message) =
                    (*range, "an earlier `<<EOF>>` rule applies wherever this would");
                self.report(Severity::Warning, ProblemKind::Redeclaration, range, message);
            }
        }
    }
}

fn opens_scope(text: &str) -> bool {
    text.strip_prefix('{').is_some_and(|rest| name_length(rest.as_bytes()) == 0)
}
