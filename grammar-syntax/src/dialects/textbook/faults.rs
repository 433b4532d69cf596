//! What is wrong with a line that is neither a rule nor part of one.

use super::lex::{Kind, Piece, cover};
use super::outline::is_lone_name;
use super::signs::plain_sign;
use super::vocabulary::excerpt;
use crate::builder::Builder;

const CONTINUATION: &str = "a line that continues the rule above is indented or starts with `|`";

/// `arrow` is how the file spells its arrow.
pub(super) fn report(builder: &mut Builder<'_>, pieces: &[Piece], arrow: &str) {
    let (text, first) = (builder.text, pieces[0]);
    let word = excerpt(first.text(text));
    let at = pieces.iter().position(|it| it.kind == Kind::Arrow);
    if let Some(sign) = plain_sign(text, pieces).filter(|it| it.start == 1 && at.is_none()) {
        let range = cover(&pieces[sign]);
        let message =
            format!("this rule is written with `{}`, but the others with `{arrow}`", &text[range]);
        return builder.syntax_error(range, message).fix_by(
            format!("Write `{arrow}`"),
            range,
            arrow,
        );
    }
    let (range, message) = match (first.kind, at) {
        (Kind::Broken(message), _) => (first.range, message.to_owned()),
        (Kind::Or, _) => {
            (first.range, "there is no rule above for this `|` to continue".to_owned())
        }
        (_, Some(0)) => (first.range, "expected a name before the arrow".to_owned()),
        (_, Some(at)) => (cover(&pieces[..at]), left_side(text, &pieces[..at]).to_owned()),
        (Kind::Bracketed, _) if word.ends_with("->") => {
            (first.range, "this name has no closing `>`".to_owned())
        }
        _ if is_lone_name(text, pieces) => {
            (cover(pieces), format!("`{word}` has no arrow after it; {CONTINUATION}"))
        }
        _ if is_prose(text, pieces) => (
            cover(pieces),
            "this reads as prose, not as a rule; a comment starts with `//`".to_owned(),
        ),
        _ => match pieces {
            [_, left, shaft, ..] if left.is_mark(text, &["<"]) && shaft.is_mark(text, &["-"]) => (
                left.range.cover(shaft.range),
                format!("this arrow points the wrong way; write `{arrow}`"),
            ),
            [name, next, ..] if name.is_name() && is_odd(next.text(text)) => (
                next.range,
                format!("`{}` is not known as an arrow; write `{arrow}`", next.text(text)),
            ),
            [name, ..] if name.is_name() => (
                cover(pieces),
                format!(
                    "this line has no arrow: write `{arrow}` after `{word}` if it is a rule; {CONTINUATION}"
                ),
            ),
            _ => (
                cover(pieces),
                format!("a rule starts with a name, not with `{word}`; {CONTINUATION}"),
            ),
        },
    };
    builder.syntax_error(range, message);
}

fn left_side(text: &str, pieces: &[Piece]) -> &'static str {
    match pieces {
        [only] if only.kind == Kind::Quoted => {
            "a quoted symbol is a terminal, so it cannot have a rule"
        }
        [open, .., close] if open.is_mark(text, &["<"]) && close.is_mark(text, &[">"]) => {
            "a name in `< >` starts with a letter, holds only letters, digits, spaces, `_` and `-`, \
             and has no space at either end"
        }
        [open, ..] if open.is_mark(text, &["<"]) => "this name has no closing `>`",
        [.., close] if close.is_mark(text, &[">"]) => "this name has no opening `<`",
        _ if pieces.iter().all(|it| it.is_name()) => {
            "the left side of a rule must be one name; write a name with spaces in `< >`. Several \
             symbols there would make a grammar that is not context-free"
        }
        _ => "the left side of a rule must be one name",
    }
}

/// Several words of a language, and no `|`.
pub(super) fn is_prose(text: &str, pieces: &[Piece]) -> bool {
    let is_word = |it: &&Piece| {
        it.kind == Kind::Word && it.text(text).chars().filter(|c| c.is_lowercase()).count() > 1
    };
    let words = pieces.iter().filter(is_word).count();
    words >= 4 && 2 * words > pieces.len() && pieces.iter().all(|it| it.kind != Kind::Or)
}

fn is_odd(spelling: &str) -> bool {
    spelling.parse().is_ok_and(|c: char| !c.is_ascii() && !c.is_alphanumeric())
}
