//! Reads the `%lex` section of a Jison grammar.
//!
//! It looks like a flex file, but Jison makes a regular expression of JavaScript from each pattern
//! and takes the first that matches. Reading stops at the first error, as Jison's does.

mod code;
mod pieces;
mod regex;
mod rules;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

pub(crate) use self::code::skip;
use super::automaton::MAX_CONDITIONS;
use super::flex::{Definition, File, Mention, Named, RuleLayout, Span, name_length};
use super::{Actions, Code, Condition, Lexer, Rule};
use crate::builder::span;
use crate::scan::{end_of, is_word, line_end, run_end};
use crate::{DeclarationKind, Problem, ProblemKind, Severity, Syntax};

/// A larger section is not read.
const MAX_BYTES: usize = 256 << 10;

pub(crate) const LEXER_OPENER: &str = "%lex";
pub(crate) const LEXER_CLOSER: &str = "/lex";

/// The part of a grammar's text that is its lexer, if it holds one.
pub fn section(text: &str, syntax: &Syntax) -> Option<TextRange> {
    let code = syntax.declarations.iter().filter(|it| it.kind == DeclarationKind::Code);
    code.rev().find_map(|it| {
        let inside = text[it.range].strip_prefix(LEXER_OPENER)?.strip_suffix(LEXER_CLOSER)?;
        Some(TextRange::at(it.range.start() + TextSize::of(LEXER_OPENER), TextSize::of(inside)))
    })
}

/// Reads the lexer in that [`section`] of `text`.
pub fn read_section(text: &str, section: TextRange) -> File {
    let (start, end) = (usize::from(section.start()), usize::from(section.end()));
    let mut reader = Reader { text: &text[..end], at: start, ..Reader::default() };
    reader.conditions.push(Condition::new("INITIAL", false));
    let fork = text.lines().filter(|it| it.starts_with('%')).any(is_of_fork);
    if end - start > MAX_BYTES {
        reader.give_up::<()>(span(start, start), "more than 256 KB of text");
    } else if reader.read_definitions().is_some() {
        reader.read_rules();
    }
    // The fork has more syntax, so what is a slip to Jison may be none there.
    if fork && !reader.problems.is_empty() {
        reader.problems.clear();
        reader.give_up::<()>(span(start, start), "the syntax of the fork jison-gho");
    }
    reader.finish(text, [span(0, start), span(end, text.len())])
}

fn is_of_fork(directive: &str) -> bool {
    let options = ["=", "easy_keyword_rules", "xregexp"];
    ["%include", "%import", "%code"].iter().any(|it| directive.starts_with(it))
        || directive.starts_with("%option") && options.iter().any(|it| directive.contains(it))
}

#[derive(Default)]
struct Reader<'a> {
    /// Up to the end of the section.
    text: &'a str,
    at: usize,
    in_rules: bool,
    /// Where the last piece of a pattern ended.
    pattern_end: usize,
    options: Switches,
    conditions: Vec<Condition>,
    definitions: Vec<Definition>,
    /// By name: the index of its first definition, which is the one that counts, and its source.
    defined: FxHashMap<&'a str, (usize, String)>,
    /// The names in braces.
    uses: Vec<TextRange>,
    /// The characters of patterns that Jison leaves out.
    skipped: Vec<TextRange>,
    /// How many bytes the patterns have been expanded to.
    expanded: usize,
    rules: Vec<Rule>,
    layouts: Vec<RuleLayout>,
    rules_start: Option<usize>,
    code: Code,
    mentions: Vec<Mention>,
    spans: Vec<(TextRange, Span)>,
    problems: Vec<Problem>,
    damaged: bool,
}

#[derive(Default)]
struct Switches {
    /// `flex`: the longest match wins, and no pattern must end at the end of a word.
    is_like_flex: bool,
    any_case: bool,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn name(&mut self) -> Option<TextRange> {
        let start = self.at;
        self.at += name_length(self.rest().as_bytes());
        (self.at > start).then(|| span(start, self.at))
    }

    fn condition(&self, name: &str) -> Option<usize> {
        self.conditions.iter().position(|it| it.name == name)
    }

    /// Reports an error at the next `length` bytes.
    fn refuse<T>(&mut self, length: usize, message: &str) -> Option<T> {
        let end = self.text.ceil_char_boundary(self.at + length);
        self.stop(Severity::Error, ProblemKind::SyntaxError, span(self.at, end), message.into())
    }

    fn give_up<T>(&mut self, range: TextRange, feature: &str) -> Option<T> {
        let message = format!("the lexer is not analysed, because it has {feature}");
        self.stop(Severity::Information, ProblemKind::NotAnalysed, range, message)
    }

    fn stop<T>(
        &mut self,
        severity: Severity,
        kind: ProblemKind,
        range: TextRange,
        message: String,
    ) -> Option<T> {
        self.damaged = true;
        self.problems.push(Problem::new(severity, kind, range, message));
        None
    }

    /// The directive that starts here.
    fn directive(&self) -> Option<&'a str> {
        let word = self.rest().strip_prefix('%').map(|it| &it[..run_end(it, 0, is_word)])?;
        ["options", "s", "x", "include", "import", "code"].contains(&word).then_some(word)
    }

    /// The text between `%{` and `%}`, if such a block starts here.
    fn code_block(&mut self) -> Option<TextRange> {
        let start = self.rest().starts_with("%{").then_some(self.at + 2)?;
        self.at = end_of(self.text.as_bytes(), start, "%}")?;
        Some(span(start, self.at - 2))
    }

    fn read_definitions(&mut self) -> Option<()> {
        loop {
            self.skip_gaps();
            if self.rest().starts_with("%%") {
                self.spans.push((span(self.at, self.at + 2), Span::Directive));
                self.at += 2;
                return Some(());
            } else if let Some(code) = self.code_block() {
                self.code.before.push(code);
            } else if let Some(directive) = self.directive() {
                self.read_directive(directive)?;
            } else if let Some(name) = self.name() {
                self.read_definition(name)?;
            } else if self.rest().is_empty() {
                return self.refuse(0, "the lexer needs `%%` before its rules");
            } else if self.rest().starts_with(|it| "\"'|[()+*?^,</\\$.{}".contains(it)) {
                return self.refuse(1, "expected the name of a pattern, or `%%` before the rules");
            } else {
                // Jison skips it.
                self.at = self.text.ceil_char_boundary(self.at + 1);
            }
        }
    }

    fn read_definition(&mut self, name: TextRange) -> Option<()> {
        self.skip_gaps();
        let (start, index) = (self.at, self.definitions.len());
        self.pattern_end = start;
        let source = self.pattern()?;
        let pattern = span(start, self.pattern_end);
        self.defined.entry(&self.text[name]).or_insert((index, source));
        self.definitions.push(Definition { name, pattern });
        self.mentions.push(Mention {
            range: name,
            named: Named::Definition(index),
            declares: true,
        });
        self.spans.push((pattern, Span::Pattern));
        Some(())
    }

    /// `%options`, `%s` or `%x`, with the names on its line.
    fn read_directive(&mut self, directive: &str) -> Option<()> {
        let keyword = span(self.at, self.at + 1 + directive.len());
        self.spans.push((keyword, Span::Directive));
        self.at = keyword.end().into();
        let line = &self.text[self.at..line_end(self.text.as_bytes(), self.at)];
        let end = self.at + line.trim_end().len();
        if !["options", "s", "x"].contains(&directive)
            || directive == "options" && line.contains('=')
        {
            return self.give_up(keyword, "a directive of the fork jison-gho");
        }
        if directive == "options" {
            // Each such line replaces the one before.
            self.options = Switches::default();
        }
        while self.at < end {
            self.at = run_end(self.text, self.at, char::is_whitespace);
            let Some(range) = self.name() else {
                let message = format!("after `%{directive}`, Jison takes only names and blanks");
                return self.refuse(end - self.at, &message);
            };
            match (directive, &self.text[range]) {
                ("options", "flex") => self.options.is_like_flex = true,
                ("options", "case-insensitive") => self.options.any_case = true,
                ("options", _) => {}
                (_, name) => self.declare(name, range, directive == "x"),
            }
            if self.conditions.len() > MAX_CONDITIONS {
                return self.give_up(range, "too many start conditions");
            }
        }
        Some(())
    }

    fn declare(&mut self, name: &str, range: TextRange, exclusive: bool) {
        let index = self.condition(name).unwrap_or(self.conditions.len());
        if index == self.conditions.len() {
            self.conditions.push(Condition::new(name, exclusive));
        }
        self.mentions.push(Mention { range, named: Named::Condition(index), declares: true });
    }

    /// `around` is the rest of the grammar, whose actions can reach the lexer.
    fn finish(mut self, text: &str, around: [TextRange; 2]) -> File {
        let actions = Actions::read_script(text, &self.code, &self.conditions, &around);
        let is_argument =
            |it: &&TextRange| text[..usize::from(it.start()) - 1].trim_end().ends_with('(');
        let conditions =
            actions.words().iter().filter(is_argument).filter_map(|&range| {
                Some((range, Named::Condition(self.condition(&text[range])?)))
            });
        let definitions = self.uses.iter().filter_map(|&range| {
            Some((range, Named::Definition(self.defined.get(&text[range])?.0)))
        });
        let mentions = conditions.chain(definitions);
        let mentions: Vec<_> =
            mentions.map(|(range, named)| Mention { range, named, declares: false }).collect();
        self.mentions.extend(mentions);
        self.mentions.sort_by_key(|it| it.range.start());
        self.spans.sort_by_key(|it| it.0.start());
        self.problems.sort_by_key(|it| it.range.start());

        let mut lexer = Lexer::new(self.conditions, self.rules, actions);
        lexer.backtracks = true;
        lexer.echoes = self.options.is_like_flex;
        lexer.first_match_wins = !self.options.is_like_flex;
        let rules_start = self.rules_start.map(|it| span(it, it).start());
        let Self { definitions, mentions, spans, layouts, problems, damaged, .. } = self;
        File { lexer, definitions, mentions, spans, layouts, rules_start, problems, damaged }
    }
}
