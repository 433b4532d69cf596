//! The text around the rules of a paste: the braces of a set, remarks and captions.

use super::lex::{Kind, Line, Piece};
use crate::builder::Builder;
use crate::{Token, TokenKind};

const CAPTIONS: &[&str] =
    &["figure", "fig", "table", "grammar", "listing", "example", "exercise", "where", "start"];

/// Takes the rules out of `P = { S → a S, S → b }`.
pub(super) fn open_set(builder: &mut Builder<'_>, lines: &mut Vec<Line>) {
    let text = builder.text;
    let mut pieces = lines.iter().enumerate().flat_map(|(line, it)| {
        it.pieces.iter().enumerate().map(move |(at, &piece)| ((line, at), piece))
    });
    let brace =
        |it: Piece| i32::from(it.is_mark(text, &["{"])) - i32::from(it.is_mark(text, &["}"]));
    // A name, perhaps with a number, stands between the brace and the first arrow.
    let before = pieces.by_ref().take_while(|it| it.1.kind != Kind::Arrow).collect::<Vec<_>>();
    let nearest = before.iter().rev().take(6).find(|it| brace(it.1) != 0);
    let Some(&(open, _)) = nearest.filter(|it| brace(it.1) > 0) else { return };
    let mut depth = 1;
    let Some((close, _)) = pieces.find(|it| {
        depth += brace(it.1);
        depth == 0
    }) else {
        return;
    };
    if pieces.any(|it| it.1.kind == Kind::Arrow) {
        return;
    }
    let mut outside: Vec<Piece> = lines[close.0].pieces.drain(close.1..).collect();
    outside.extend(lines[open.0].pieces.drain(..=open.1));
    let inside = &mut lines[open.0..=close.0];
    let has_comma = |it: &Line| it.pieces.last().is_some_and(|it| it.is_mark(text, &[",", "，"]));
    let mut members = inside.iter_mut().filter(|it| !it.pieces.is_empty()).collect::<Vec<_>>();
    members.pop();
    if members.iter().all(|it| has_comma(it)) {
        outside.extend(members.into_iter().filter_map(|it| it.pieces.pop()));
    }
    lines.retain(|it| !it.pieces.is_empty());
    let inactive = outside.iter().map(|it| Token { kind: TokenKind::Inactive, range: it.range });
    builder.syntax.tokens.extend(inactive);
}

/// A comment as other notations write it, or the fence of a Markdown block.
pub(super) fn is_remark(text: &str, pieces: &[Piece]) -> bool {
    let line = &text[super::lex::cover(pieces)];
    let starts = |mark| line.strip_prefix(mark).is_some_and(|it: &str| !it.is_empty());
    ([";", "--", "% ", "——"].into_iter().any(starts) && !line.starts_with("-->"))
        || (line.starts_with("(*") && line.ends_with("*)"))
        || line.starts_with("```")
}

/// `Figure 4.1: Expressions`, or `Statements:`.
pub(super) fn is_caption(text: &str, pieces: &[Piece]) -> bool {
    let is_grammar = |it: &Piece| matches!(it.kind, Kind::Arrow | Kind::Or);
    let [first, .., last] = pieces else { return false };
    first.kind == Kind::Word
        && !pieces.iter().any(is_grammar)
        && (last.is_mark(text, &[":", "："])
            || CAPTIONS.iter().any(|it| first.text(text).eq_ignore_ascii_case(it)))
}
