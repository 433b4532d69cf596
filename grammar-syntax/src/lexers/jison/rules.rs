//! The rules: start conditions, a pattern and an action.

use text_size::TextRange;

use super::Reader;
use super::regex::{self, Trouble};
use crate::builder::span;
use crate::lexers::flex::{Mention, Named, RuleLayout, Span, name_length};
use crate::lexers::{Pattern, Rule, Trigger};
use crate::scan::{line_end, run_end};
use crate::{Problem, ProblemKind, Severity};

/// For all patterns together, once the names of definitions are replaced.
const MAX_EXPANDED: usize = 400_000;
const MAX_NESTED_DEFINITIONS: usize = 50;
const MAX_WARNINGS: usize = 50;

impl Reader<'_> {
    pub(super) fn read_rules(&mut self) -> Option<()> {
        self.in_rules = true;
        self.rules_start = Some(self.next_line());
        let mark = self.at;
        loop {
            self.skip_gaps();
            if self.rest().trim_start().is_empty() || self.rest().starts_with("%%") {
                break;
            }
            self.read_rule()?;
        }
        if self.rules.is_empty() {
            self.at = mark - 2;
            return self.refuse(2, "the lexer has no rules after `%%`");
        }
        self.code
            .after
            .extend(self.rest().starts_with("%%").then(|| span(self.at + 2, self.text.len())));
        self.check_empty_patterns()
    }

    fn next_line(&self) -> usize {
        self.rest().find('\n').map_or(self.text.len(), |at| self.at + at + 1)
    }

    fn read_rule(&mut self) -> Option<()> {
        let (start, uses) = (self.at, self.uses.len());
        let conditions = self.read_conditions()?;
        let first = self.at;
        self.pattern_end = first;
        self.skipped.clear();
        let source = self.pattern()?;
        let range = span(first, self.pattern_end);
        let action = self.read_action(range)?;
        let pattern = self.compiled(&source, range)?;
        self.check_pieces(range, uses);
        // Where scanning starts it would hide every later rule, so the file must be for the fork.
        self.damaged |=
            !self.skipped.is_empty() && conditions.first() == Some(&0) && pattern.can_be_empty();
        self.spans.push((range, Span::Pattern));
        let trigger = Trigger::new(conditions, Some(pattern));
        self.rules.push(Rule::new(trigger, self.code.actions.len(), range));
        self.code.actions.push(action);
        self.layouts.push(RuleLayout { lines: span(start, self.at), action, scope: None });
        Some(())
    }

    /// Those in which the rule applies.
    fn read_conditions(&mut self) -> Option<Vec<usize>> {
        let all = 0..self.conditions.len();
        if self.rest().starts_with("<*>") {
            self.at += "<*>".len();
            return Some(all.collect());
        } else if !self.rest().starts_with('<') || self.rest().starts_with("<<EOF>>") {
            return Some(all.filter(|&it| it == 0 || !self.conditions[it].exclusive).collect());
        }
        let mut named = Vec::new();
        while !self.rest().starts_with('>') {
            let is_separated = self.rest().starts_with(if named.is_empty() { '<' } else { ',' });
            self.at += usize::from(is_separated);
            let Some(range) = self.name().filter(|_| is_separated) else {
                return self
                    .refuse(1, "expected start conditions, as in `<one,two>` without blanks");
            };
            let Some(index) = self.condition(&self.text[range]) else {
                let message =
                    format!("no `%s` or `%x` declares the start condition `{}`", &self.text[range]);
                return self.stop(Severity::Error, ProblemKind::SyntaxError, range, message);
            };
            self.mentions.push(Mention { range, named: Named::Condition(index), declares: false });
            named.push(index);
        }
        self.at += 1;
        named.sort_unstable();
        named.dedup();
        Some(named)
    }

    /// Takes the rest of the action's last line too, and returns its code.
    fn read_action(&mut self, pattern: TextRange) -> Option<TextRange> {
        self.at = run_end(self.text, self.at, char::is_whitespace);
        let start = self.at;
        let code = if let Some(code) = self.code_block() {
            code
        } else if self.rest().starts_with('{') {
            let Some(end) = self.closing_brace() else {
                return self.refuse(1, "this action is not closed before `/lex`");
            };
            self.at = end;
            span(start, end)
        } else if self.rest().is_empty()
            || self.at == usize::from(pattern.end())
            || self.text[..start].ends_with('\n')
        {
            let message =
                "this pattern has no action. Write `{}` after it to skip the text".to_owned();
            return self.stop(Severity::Error, ProblemKind::SyntaxError, pattern, message);
        } else {
            self.at = line_end(self.text.as_bytes(), start);
            span(start, start + self.text[start..self.at].trim_end().len())
        };
        if &self.text[code] == "|" {
            self.at = start;
            return self.refuse(
                1,
                "Jison has no `|` action. Join the patterns as `a|b`, or repeat the code",
            );
        }
        self.at = self.next_line();
        Some(code)
    }

    fn closing_brace(&self) -> Option<usize> {
        let (bytes, mut at, mut depth) = (self.text.as_bytes(), self.at + 1, 1_usize);
        while depth > 0 {
            let byte = *bytes.get(at)?;
            depth = depth + usize::from(byte == b'{') - usize::from(byte == b'}');
            at = super::skip(bytes, at)?;
        }
        Some(at)
    }

    fn compiled(&mut self, source: &str, range: TextRange) -> Option<Pattern> {
        let mut whole = String::new();
        if self.expand(source, &mut whole, 0).is_none() {
            return self.give_up(range, "definitions that are too large, or use themselves");
        }
        self.expanded += whole.len();
        match regex::parse(&whole, self.options.any_case) {
            Ok(pattern) => Some(pattern),
            Err(Trouble::Unsupported(feature)) => self.give_up(range, feature),
            Err(_) if regex::parse(source, false).is_ok() && source.contains('[') => {
                self.give_up(range, "a definition inside brackets, as only jison-gho allows")
            }
            Err(Trouble::Invalid(reason)) => {
                let message = format!("this is no regular expression of JavaScript: {reason}");
                self.stop(Severity::Error, ProblemKind::SyntaxError, range, message)
            }
        }
    }

    /// Puts each definition in parentheses in place of its name, even inside brackets.
    fn expand(&self, source: &str, whole: &mut String, depth: usize) -> Option<()> {
        (depth < MAX_NESTED_DEFINITIONS && self.expanded + whole.len() < MAX_EXPANDED)
            .then_some(())?;
        let mut parts = source.split('{');
        whole.extend(parts.next());
        for part in parts {
            let (name, after) = part.split_at(name_length(part.as_bytes()));
            match self.defined.get(name).zip(after.strip_prefix('}')) {
                Some(((_, inner), after)) => {
                    whole.push('(');
                    self.expand(inner, whole, depth + 1)?;
                    whole.extend([")", after]);
                }
                None => whole.extend(["{", part]),
            }
        }
        Some(())
    }

    /// Warns of what does not mean what it seems to. `uses` is the number of those before the rule.
    fn check_pieces(&mut self, pattern: TextRange, uses: usize) {
        let text = self.text;
        let unknown = self.uses[uses..].iter().filter(|&&it| !self.defined.contains_key(&text[it]));
        let unknown = unknown.map(|&it| {
            (
                it,
                format!("no pattern is named `{0}`, so this matches the text `{{{0}}}`", &text[it]),
            )
        });
        let skipped = self.skipped.first().filter(|it| pattern.contains_range(**it)).map(|&it| {
            let message = "Jison leaves this character out of the pattern, though its fork \
                jison-gho keeps it. Put it in quotes";
            (it, message.to_owned())
        });
        let room = MAX_WARNINGS.saturating_sub(self.problems.len());
        for (range, message) in unknown.chain(skipped).take(room) {
            self.problems.push(Problem::new(
                Severity::Warning,
                ProblemKind::IgnoredText,
                range,
                message,
            ));
        }
    }

    /// An indented line is the action of an empty pattern, and that wins over all later rules.
    fn check_empty_patterns(&mut self) -> Option<()> {
        let applies_first = |it: &Rule| it.trigger.conditions.first() == Some(&0);
        let last = self.rules.iter().rposition(|it| applies_first(it) && !it.range.is_empty())?;
        let empty =
            self.rules[..last].iter().position(|it| applies_first(it) && it.range.is_empty());
        let action = self.layouts[empty.filter(|_| !self.options.is_like_flex)?].action;
        let message = "Jison takes this for the action of an empty pattern, which hides all later \
            rules. Rules and comments must start in the first column";
        self.stop(Severity::Warning, ProblemKind::SyntaxError, action, message.to_owned())
    }
}
