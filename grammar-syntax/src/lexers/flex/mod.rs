//! Reads flex and POSIX lex files.
//!
//! Reading never fails. A rule whose pattern is broken matches nothing, and the rules after it are
//! read as usual.

mod code;
mod definitions;
mod foreign;
mod options;
mod pattern;
mod rules;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::{Actions, Code, Condition, Lexer, Rule};
use crate::builder::span;
use crate::{Problem, ProblemKind, Severity};

const EXTENSIONS: &[&str] = &["l", "ll", "lex", "lpp", "lxx", "l++", "flex", "jflex"];

/// A larger file is not read.
const MAX_BYTES: usize = 2 << 20;
const MAX_PROBLEMS: usize = 200;
/// Each search for the end of an action that has none reads the rest of the file.
const MAX_UNCLOSED: usize = 20;

/// A lexer file, read: the lexer, and where its parts are written.
#[derive(Debug)]
#[non_exhaustive]
pub struct File {
    /// What the file describes.
    pub lexer: Lexer,
    /// The named patterns, in text order.
    pub definitions: Vec<Definition>,
    /// Every mention of a definition or a start condition, in text order.
    pub mentions: Vec<Mention>,
    /// What to highlight, in text order. Code is left out.
    pub spans: Vec<(TextRange, Span)>,
    /// By rule of the lexer.
    pub layouts: Vec<RuleLayout>,
    /// Where a first rule could be written: after the first `%%` and the code that follows it.
    pub rules_start: Option<TextSize>,
    /// What flex would say, or a notice that the file is for another tool.
    pub problems: Vec<Problem>,
    /// An error, or a notation that is not flex's, means that the lexer is not what its author meant.
    pub damaged: bool,
}

/// A name for a pattern.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Definition {
    /// The name, where it is defined.
    pub name: TextRange,
    /// The rest of the line.
    pub pattern: TextRange,
}

/// A place where a definition or a start condition is named.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Mention {
    /// The name alone.
    pub range: TextRange,
    /// What it names.
    pub named: Named,
    /// The name is introduced here.
    pub declares: bool,
}

/// What a lexer file can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Named {
    /// An index into [`File::definitions`].
    Definition(usize),
    /// An index into [`Lexer::conditions`].
    Condition(usize),
}

/// A kind of text to highlight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Span {
    /// Outside code.
    Comment,
    /// `%option`, `%%` or `<<EOF>>`.
    Directive,
    /// A whole pattern. Mentions lie inside it.
    Pattern,
}

/// Where a rule is written.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RuleLayout {
    /// Its whole lines, with the last line break.
    pub lines: TextRange,
    /// Its own action, which is `|` if it shares the next one.
    pub action: TextRange,
    /// The start of the innermost `<CONDITION>{ … }` around it.
    pub scope: Option<TextSize>,
}

/// Whether a file of this name is a lexer, or a template for one.
pub fn is_lexer_name(file_name: &str) -> bool {
    let parts = file_name.strip_suffix(".in").unwrap_or(file_name).rsplit_once('.');
    parts.is_some_and(|(_, extension)| EXTENSIONS.contains(&extension))
}

/// Reads the text of a lexer file.
pub fn read(text: &str) -> File {
    let mut reader = Reader { text, ..Reader::default() };
    reader.at = if text.starts_with('\u{feff}') { 3 } else { 0 };
    reader.conditions.push(Condition::new("INITIAL", false));
    if text.len() > MAX_BYTES {
        let message = "this lexer is not analysed, because it is larger than 2 MB";
        reader.notice(message);
    } else if let Some(tool) = foreign::other_tool(text) {
        let message = format!("this file is for {tool}; only flex and lex files are analysed");
        reader.notice(message);
    } else if reader.read_definitions() {
        reader.read_rules();
    }
    reader.finish()
}

#[derive(Default)]
struct Reader<'a> {
    text: &'a str,
    at: usize,
    options: options::Options,
    conditions: Vec<Condition>,
    definitions: Vec<Definition>,
    defined: FxHashMap<&'a str, usize>,
    /// How many bytes the names of definitions have been expanded to.
    expanded: usize,
    /// How many actions had no end.
    unclosed: usize,
    rules: Vec<Rule>,
    layouts: Vec<RuleLayout>,
    rules_start: Option<TextSize>,
    code: Code,
    mentions: Vec<Mention>,
    spans: Vec<(TextRange, Span)>,
    problems: Vec<Problem>,
    damaged: bool,
}

/// The length of the name that `text` starts with.
pub(super) fn name_length(text: &[u8]) -> usize {
    let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_-".contains(byte);
    match text.first() {
        Some(first) if first.is_ascii_alphabetic() || *first == b'_' => {
            text.iter().take_while(is_part).count()
        }
        _ => 0,
    }
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Where the line's text ends, before its break and the blanks that precede it.
    fn line_end(&self) -> usize {
        let line = &self.text[self.at..self.next_line()];
        self.at + line.trim_end_matches([' ', '\t', '\r', '\n']).len()
    }

    fn next_line(&self) -> usize {
        self.rest().find('\n').map_or(self.text.len(), |at| self.at + at + 1)
    }

    fn at_line_end(&self) -> bool {
        self.rest().is_empty() || self.rest().starts_with(['\r', '\n'])
    }

    fn skip_blanks(&mut self) {
        self.at = self.text.len() - self.rest().trim_start_matches([' ', '\t']).len();
    }

    fn name(&mut self) -> Option<TextRange> {
        let start = self.at;
        self.at += name_length(self.rest().as_bytes());
        (self.at > start).then(|| span(start, self.at))
    }

    fn condition(&self, name: &str) -> Option<usize> {
        self.conditions.iter().position(|it| it.name == name)
    }

    fn report(
        &mut self,
        severity: Severity,
        kind: ProblemKind,
        range: TextRange,
        message: impl Into<String>,
    ) -> &mut Problem {
        self.damaged |= severity == Severity::Error;
        self.problems.truncate(MAX_PROBLEMS);
        self.problems.push_mut(Problem::new(severity, kind, range, message))
    }

    fn error(&mut self, range: TextRange, message: impl Into<String>) -> &mut Problem {
        self.report(Severity::Error, ProblemKind::SyntaxError, range, message)
    }

    /// Reports the rest of the line, and goes on with the next.
    fn refuse_line(&mut self, message: impl Into<String>) {
        self.error(span(self.at, self.line_end()), message);
        self.at = self.next_line();
    }

    fn notice(&mut self, message: impl Into<String>) {
        self.damaged = true;
        self.report(Severity::Information, ProblemKind::NotAnalysed, TextRange::default(), message);
    }

    fn finish(mut self) -> File {
        let actions = Actions::read(self.text, &self.code, &self.conditions);
        for &range in actions.words() {
            if let Some(condition) = self.condition(&self.text[range]) {
                self.mentions.push(Mention::of(Named::Condition(condition), range));
            }
        }
        self.mentions.sort_by_key(|it| it.range.start());
        self.problems.sort_by_key(|it| it.range.start());
        self.problems.dedup();
        let mut lexer = Lexer::new(self.conditions, self.rules, actions);
        lexer.echoes = !self.options.no_default;
        let Self { definitions, mentions, spans, layouts, rules_start, problems, damaged, .. } =
            self;
        File { lexer, definitions, mentions, spans, layouts, rules_start, problems, damaged }
    }
}

impl Mention {
    fn of(named: Named, range: TextRange) -> Self {
        Self { range, named, declares: false }
    }
}
