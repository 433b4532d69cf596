//! Switching warnings off by their code: in the settings, or by a comment such as
//! `/* grammar-lsp: allow unused-token */`.

use std::sync::Arc;

use grammar_syntax::{Edit, Fix, Syntax, Token, TokenKind};
use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::{Code, Diagnostic, MAX_DIAGNOSTICS, Severity};
use crate::db::{Analysis, Place};
use crate::lines::Lines;
use crate::rewrite::{self, Source};

const MARK: &str = "grammar-lsp:";
/// Inside code, the mark counts only right after one of these, and so not in a string.
const OPENERS: [&str; 6] = ["/*", "//", "(*", "{-", "--", "#"];

/// Removes what the settings or a comment switch off. Errors stay.
pub(crate) fn drop_allowed(analysis: &Analysis, found: &mut Vec<Diagnostic>) {
    let (text, mut lines) = (analysis.text(), None);
    let mut scopes: FxHashMap<&str, Vec<Place>> = FxHashMap::default();
    for name in &analysis.settings().allow {
        scopes.entry(name).or_default().push(everywhere().into());
    }
    let mut complaints = Vec::new();
    for comment in comments(analysis) {
        let scope = match comment.is_for_file {
            true => everywhere(),
            false => scope(analysis, lines.get_or_insert_with(|| Lines::new(text)), &comment),
        };
        for &word in &comment.codes {
            scopes.entry(&text[word]).or_default().push(scope.into());
            if complaints.len() <= MAX_DIAGNOSTICS
                && let Err(reason) = Code::parse(&text[word])
            {
                complaints.push(Diagnostic::new(
                    Code::UNKNOWN_CODE,
                    Severity::Warning,
                    word,
                    reason + ".",
                ));
            }
        }
    }
    found.append(&mut complaints);
    // The lexer is not looked for unless something is said of another file.
    let lexer = found.iter().any(|it| it.file.is_some()).then(|| analysis.lexer()).flatten();
    if let Some(lexer) = lexer.filter(|it| it.section.is_none()) {
        for (code, scope) in scopes_in_lexer(lexer.text()) {
            scopes.entry(code).or_default().push(lexer.file.place(scope));
        }
    }
    found.retain(|it| {
        let covers = |scope: &Place| {
            let is_same_file =
                scope.file.as_ref().map(Arc::as_ptr) == it.file.as_ref().map(Arc::as_ptr);
            is_same_file && scope.range.contains_inclusive(it.range.start())
                || scope.file.is_none() && scope.range == everywhere()
        };
        it.severity == Severity::Error
            || !scopes.get(it.code.name()).is_some_and(|all| all.iter().any(covers))
    });
}

fn everywhere() -> TextRange {
    TextRange::up_to(u32::MAX.into())
}

struct Comment {
    /// Its index among the tokens.
    token: usize,
    /// Where it opens, if it is inside a block of code.
    in_code: Option<TextSize>,
    is_for_file: bool,
    codes: Vec<TextRange>,
}

fn comments(analysis: &Analysis) -> impl Iterator<Item = Comment> {
    let (text, syntax) = (analysis.text(), analysis.syntax());
    memchr::memmem::find_iter(text.as_bytes(), MARK).filter_map(move |at| {
        let token = syntax.token_index_at(TextSize::new(at as u32))?;
        let (kind, end) = (syntax.tokens[token].kind, syntax.tokens[token].range.end());
        let in_code = match kind {
            TokenKind::Comment => None,
            TokenKind::Code => {
                let before = text[..at].trim_end_matches([' ', '\t']);
                Some(TextSize::of(OPENERS.iter().find_map(|it| before.strip_suffix(it))?))
            }
            _ => return None,
        };
        let (is_for_file, codes) = listed_codes(&text[..end.into()], at)?;
        Some(Comment { token, in_code, is_for_file, codes })
    })
}

/// In a lexer, a comment is for its line and the next.
fn scopes_in_lexer(text: &str) -> Vec<(&str, TextRange)> {
    let (mut scopes, mut lines) = (Vec::new(), None);
    for at in memchr::memmem::find_iter(text.as_bytes(), MARK).take(MAX_DIAGNOSTICS) {
        let Some((is_for_file, codes)) = listed_codes(text, at) else { continue };
        let lines = lines.get_or_insert_with(|| Lines::new(text));
        let line = line_of(lines, TextSize::new(at as u32));
        let scope = if is_for_file { everywhere() } else { with_next_line(text, lines, line) };
        scopes.extend(codes.into_iter().map(|it| (&text[it], scope)));
    }
    scopes
}

/// Whether the comment with its mark at `at` is for the whole file, and the codes that it names.
fn listed_codes(text: &str, at: usize) -> Option<(bool, Vec<TextRange>)> {
    let (is_for_file, mut rest) = after_verb(text.get(at + MARK.len()..)?)?;
    let mut codes = Vec::new();
    // A reason may follow the list, so without a comma only a known code continues it.
    loop {
        rest = rest.trim_start_matches([' ', '\t']);
        let word = first_word(rest);
        if !word.is_empty() {
            codes.push(TextRange::at(TextSize::of(text) - TextSize::of(rest), TextSize::of(word)));
        }
        rest = rest[word.len()..].trim_start_matches([' ', '\t']);
        match rest.strip_prefix(',') {
            Some(more) => rest = more,
            None if Code::all().any(|it| it.name() == first_word(rest)) => {}
            None => return Some((is_for_file, codes)),
        }
    }
}

fn line_of(lines: &Lines, offset: TextSize) -> TextRange {
    let line = lines.around(offset);
    TextRange::new(TextSize::new(line.start as u32), TextSize::new(line.end as u32))
}

fn with_next_line(text: &str, lines: &Lines, line: TextRange) -> TextRange {
    let line_end = if text[line.end().into()..].starts_with("\r\n") { 2 } else { 1 };
    line.cover(line_of(lines, (line.end() + TextSize::new(line_end)).min(TextSize::of(text))))
}

fn first_word(text: &str) -> &str {
    text[..text.find(|c| !is_code_part(c)).unwrap_or(text.len())].trim_end_matches('-')
}

/// Whether the verb is `allow-file` rather than `allow`, and the text after it.
fn after_verb(text: &str) -> Option<(bool, &str)> {
    let rest = text.trim_start_matches([' ', '\t']).strip_prefix("allow")?;
    let (is_for_file, rest) = rest.strip_prefix("-file").map_or((false, rest), |it| (true, it));
    rest.starts_with([' ', '\t']).then_some((is_for_file, rest))
}

pub(crate) fn is_code_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '-' || c == '_'
}

/// Whether a code can follow this beginning of a comment.
pub(crate) fn expects_code(comment: &str) -> bool {
    let list = comment.rsplit_once(MARK).and_then(|(_, rest)| after_verb(rest));
    list.is_some_and(|(_, list)| list.trim().is_empty() || list.trim_end().ends_with(','))
}

/// After other text, a comment is for its line, or for the whole rule if only the rule's head
/// comes before it. On a line of its own it is for the next line and whatever starts there.
fn scope(
    analysis: &Analysis,
    lines: &Lines,
    &Comment { token: comment, in_code, .. }: &Comment,
) -> TextRange {
    /// So that a file of nothing but such comments takes linear time.
    const MOST_TRIVIA: usize = 200;
    let syntax = analysis.syntax();
    let start = syntax.tokens[comment].range.start();
    if let Some(start) = in_code {
        let (line, text) = (line_of(lines, start), analysis.text());
        let is_alone =
            text[TextRange::new(line.start(), start)].chars().rev().all(char::is_whitespace);
        return if is_alone { with_next_line(text, lines, line) } else { line };
    }
    let previous =
        syntax.tokens[..comment].iter().rev().take(MOST_TRIVIA).find(|it| !it.kind.is_trivia());
    let line = line_of(lines, start);
    if let Some(previous) = previous.filter(|it| it.range.end() > line.start()) {
        let headed = syntax.rule_at(previous.range.start()).filter(|&rule| {
            syntax
                .alternatives_of(rule)
                .first()
                .is_some_and(|it| previous.range.end() <= it.opener.end())
        });
        return headed.map_or(line, |rule| line.cover(syntax[rule].range));
    }
    let next = syntax.tokens[comment..].iter().take(MOST_TRIVIA).find(|it| !it.kind.is_trivia());
    let Some(next) = next.map(|it| it.range) else { return line };
    let line = with_open_code(syntax, line.cover(line_of(lines, next.start())));
    item_starting_with(syntax, next).map_or(line, |it| line.cover(it))
}

/// The line with the block of code that runs on past its end, if one does.
fn with_open_code(syntax: &Syntax, line: TextRange) -> TextRange {
    let last = syntax.token_index_at(line.end()).map(|it| syntax.tokens[it]);
    last.filter(|it| it.kind == TokenKind::Code).map_or(line, |it| line.cover(it.range))
}

/// The rule, declaration or alternative whose first token this is.
fn item_starting_with(syntax: &Syntax, token: TextRange) -> Option<TextRange> {
    let rule = syntax.rule_at(token.start()).map(|it| syntax[it].range);
    let declaration = syntax.declaration_at(token.start()).map(|it| it.range);
    let alternative = syntax.alternative_at(token.end()).map(|it| &syntax[it]);
    let with_opener = alternative.map(|it| it.opener.cover(it.range));
    let items = [rule, declaration, with_opener, alternative.map(|it| it.range)];
    items.into_iter().flatten().find(|it| it.start() == token.start())
}

/// Writes a comment that switches the diagnostic off.
pub(crate) fn fix(analysis: &Analysis, diagnostic: &Diagnostic) -> Option<Fix> {
    let (source, code) = (Source::of(analysis), diagnostic.code.name());
    let (open, close) = diagnostic.file.is_none().then_some(source.spelling().comment)?;
    let comment = format!("{open} {MARK} allow {code} {close}");
    let edit = above_line(source, diagnostic.range.start(), comment.trim_end())?;
    Some(Fix { title: format!("Allow `{code}` here"), edits: vec![edit] })
}

/// A line that starts inside a block of code or a comment cannot take one above it.
fn above_line(source: Source, offset: TextSize, comment: &str) -> Option<Edit> {
    let before = source.syntax.tokens.get(..=source.syntax.token_index_at(offset)?)?;
    let ends_line = |it: &Token| {
        it.kind == TokenKind::Whitespace && source.text[it.range].contains(['\r', '\n'])
    };
    let line =
        &before[before[..before.len() - 1].iter().rposition(ends_line).map_or(0, |it| it + 1)..];
    let start = line
        .iter()
        .find(|it| !matches!(it.kind, TokenKind::Whitespace | TokenKind::Inactive))?
        .range
        .start();
    let indentation = source.indentation(start)?;
    Some(rewrite::insert(start, format!("{comment}{}{indentation}", source.line_break())))
}
