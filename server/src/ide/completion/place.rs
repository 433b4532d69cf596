//! What kind of word belongs at the cursor. It goes by the tokens before the cursor, since the
//! text there is usually not yet valid.

use grammar_syntax::{DeclarationKind, Directive, RuleId, Token, TokenKind};
use text_size::{TextRange, TextSize};

use crate::db::Analysis;
use crate::diagnostics::allow;
use crate::ide::directives;
use crate::rewrite::Source;
use crate::rewrite::value::Value;

pub(super) enum Place {
    /// In an action: after a `$` or `@`, or at a word that may be a label.
    Value {
        sigil: Option<char>,
    },
    Tag,
    Directive {
        annotates: bool,
        declares: bool,
    },
    Argument(&'static [Directive]),
    DiagnosticCode,
    Declaration(DeclarationKind),
    AfterPrec,
    RuleName,
    RuleBody(RuleId),
}

impl Place {
    const DECLARING: Self = Self::Directive { annotates: false, declares: true };
}

/// With the part of the word that has been typed.
pub(super) fn place(analysis: &Analysis, offset: TextSize) -> Option<(Place, TextRange)> {
    let Source { text, syntax } = Source::of(analysis);
    let index = offset.checked_sub(1.into()).map(|it| syntax.token_index_at(it));
    let Some(index) = index else {
        return Some((Place::DECLARING, TextRange::empty(offset)));
    };
    let Token { kind, range } = syntax.tokens[index?];
    let typed = TextRange::new(range.start(), offset);
    match kind {
        TokenKind::Comment => {
            let word = word_before(text, typed, allow::is_code_part);
            allow::expects_code(&text[TextRange::new(typed.start(), word.start())])
                .then_some((Place::DiagnosticCode, word))
        }
        TokenKind::Code => in_code(analysis, typed),
        TokenKind::Inactive | TokenKind::Label | TokenKind::Number | TokenKind::SectionMark => None,
        TokenKind::Literal | TokenKind::Unknown if text[range].starts_with(['\'', '"']) => {
            Some((after(analysis, range.start())?, typed))
        }
        _ => at_word(analysis, offset),
    }
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The run of such characters at the end of `within`.
fn word_before(text: &str, within: TextRange, is_part: impl Fn(char) -> bool) -> TextRange {
    let rest = text[within].trim_end_matches(is_part);
    TextRange::new(within.start() + TextSize::of(rest), within.end())
}

fn in_code(analysis: &Analysis, code: TextRange) -> Option<(Place, TextRange)> {
    let text = analysis.text();
    let word = word_before(text, code, is_name_part);
    let before = &text[TextRange::new(code.start(), word.start())];
    if is_in_string_or_comment(before) {
        return None;
    }
    if before.ends_with("$<") {
        return Some((Place::Tag, word));
    }
    let untagged =
        before.strip_suffix('>').and_then(|it| it.trim_end_matches(is_name_part).strip_suffix('<'));
    let sigil = untagged.unwrap_or(before).chars().next_back().filter(|it| ['$', '@'].contains(it));
    let is_finished = before.ends_with("$$") || before.ends_with("@$");
    (!is_finished && (sigil.is_some() || !word.is_empty()))
        .then_some((Place::Value { sigil }, word))
}

/// Judged by the last line of `code` alone.
fn is_in_string_or_comment(code: &str) -> bool {
    let mut rest = code.rsplit(['\r', '\n']).next().unwrap_or_default().as_bytes();
    let mut closer: Option<&[u8]> = None;
    while !rest.is_empty() {
        let length;
        (closer, length) = match (closer, rest) {
            (Some(b"\""), [b'\\', _, ..]) => (closer, 2),
            (Some(end), _) if rest.starts_with(end) => (None, end.len()),
            (None, [b'/', b'/', ..]) => return true,
            (None, [b'/', b'*', ..]) => (Some(&b"*/"[..]), 2),
            (None, [b'\'', b'"', b'\'', ..]) => (None, 3),
            (None, [b'"', ..]) => (Some(&b"\""[..]), 1),
            _ => (closer, 1),
        };
        rest = &rest[length..];
    }
    closer.is_some()
}

fn at_word(analysis: &Analysis, offset: TextSize) -> Option<(Place, TextRange)> {
    let Source { text, syntax } = Source::of(analysis);
    let mut word = word_before(text, TextRange::up_to(offset), is_name_part);
    // Where dots and dashes belong to names, the reader has made one token of them.
    let last = syntax.tokens[syntax.token_index_at(offset - TextSize::new(1))?];
    if matches!(last.kind, TokenKind::Name | TokenKind::Directive) {
        word = word.cover_offset(last.range.start());
    }
    if text[..word.start().into()].ends_with('%') {
        word = word.cover_offset(word.start() - TextSize::of('%'));
    }
    let before = &text[..word.start().into()];
    if text[word].starts_with('%') {
        return (!before.ends_with('%')).then(|| (directive(analysis, word.start()), word));
    }
    if Value::written_at(analysis, offset)
        .and_then(Value::label)
        .is_some_and(|it| it.contains_inclusive(offset))
    {
        return None;
    }
    let bracketed = word.cover_offset(TextSize::of(before.strip_suffix('<').unwrap_or(before)));
    match after(analysis, bracketed.start())? {
        Place::Declaration(_) if bracketed != word => Some((Place::Tag, word)),
        place => Some((place, bracketed)),
    }
}

/// The index of the last token before `offset` that means something.
fn previous(analysis: &Analysis, offset: TextSize) -> Option<usize> {
    let tokens = &analysis.syntax().tokens;
    let before = &tokens[..tokens.partition_point(|it| it.range.start() < offset)];
    before.iter().rposition(|it| !it.kind.is_trivia())
}

/// The rule that the text at `offset` would continue.
fn open_rule(analysis: &Analysis, offset: TextSize) -> Option<RuleId> {
    let syntax = analysis.syntax();
    let last = syntax.tokens[previous(analysis, offset)?];
    let rule =
        syntax.rules.partition_point(|it| it.range.start() <= last.range.start()).checked_sub(1)?;
    let end = syntax.rules[rule].range.end();
    // After an error, the rule may end before the tokens that were meant for it.
    let rest = Source::of(analysis)
        .tokens_in(TextRange::new(end.min(last.range.start()), last.range.end()));
    let is_closed = rest.iter().any(|it| {
        matches!(it.kind, TokenKind::End | TokenKind::SectionMark)
            || syntax.declaration_at(it.range.start()).is_some()
    });
    let is_terminated = syntax
        .token_index_at(end.checked_sub(1.into())?)
        .is_some_and(|it| syntax.tokens[it].kind == TokenKind::End);
    let is_past = is_terminated && end <= last.range.start();
    (!is_closed && !is_past).then_some(RuleId::new(rule))
}

fn follows_section_mark(analysis: &Analysis, offset: TextSize) -> bool {
    let mut before = analysis.syntax().tokens.iter().take_while(|it| it.range.start() < offset);
    before.any(|it| it.kind == TokenKind::SectionMark)
}

fn starts_line(analysis: &Analysis, offset: TextSize) -> bool {
    Source::of(analysis).indentation(offset) == Some("")
}

fn directive(analysis: &Analysis, start: TextSize) -> Place {
    let annotates = open_rule(analysis, start).is_some();
    // A rule needs no terminator, so anything may come on the next line.
    Place::Directive { annotates, declares: !annotates || starts_line(analysis, start) }
}

/// The place of a word that starts at `start`.
fn after(analysis: &Analysis, start: TextSize) -> Option<Place> {
    let Source { text, syntax } = Source::of(analysis);
    let Some(index) = previous(analysis, start) else {
        return Some(Place::DECLARING);
    };
    let last = syntax.tokens[index];
    let is_on_new_line =
        text[TextRange::new(last.range.end().min(start), start)].contains(['\r', '\n']);
    let spelling = &analysis.generator().spelling;
    if spelling.prec.is_some_and(|(opener, _)| &text[last.range] == opener.trim()) {
        return Some(Place::AfterPrec);
    }
    let arguments = directives::ending_at(analysis, index).map_or(&[][..], |it| it.arguments);
    if !arguments.is_empty() && !is_on_new_line {
        return Some(Place::Argument(arguments));
    }
    if let Some(rule) = open_rule(analysis, start) {
        return Some(Place::RuleBody(rule));
    }
    let is_continued = last.kind != TokenKind::End && !starts_line(analysis, start);
    match syntax
        .declaration_at(last.range.start())
        .filter(|it| it.range.contains(last.range.start()))
    {
        // Like `%start`, and unlike `%type`, it takes only nonterminals.
        Some(declaration)
            if is_continued && Some(&text[declaration.keyword]) == spelling.nonterminal =>
        {
            Some(Place::Declaration(DeclarationKind::Start))
        }
        Some(declaration) if is_continued => Some(Place::Declaration(declaration.kind)),
        _ if !is_on_new_line => None,
        _ if follows_section_mark(analysis, start)
            || syntax.rules.first().is_some_and(|it| it.range.start() <= start) =>
        {
            Some(Place::RuleName)
        }
        _ => Some(Place::DECLARING),
    }
}
