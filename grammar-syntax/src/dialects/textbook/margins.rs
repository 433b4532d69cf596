//! What print puts around a rule: numbers, bullets, captions and closing punctuation.

use super::lex::{Kind, Piece};
use super::outline::WrittenRule;
use crate::builder::Builder;
use crate::{ProblemKind, Severity};

const BULLETS: &[&str] =
    &["•", "◦", "▪", "■", "●", "○", "‣", "·", "➢", "►", "-", "–", "*", "\u{f0b7}", "\u{f0a7}"];

/// `1.`, `(2)`, `(4.1)`, `r3`, a bullet, or a caption such as `Grammar G:`.
pub(super) fn is_label(text: &str, pieces: &[Piece]) -> bool {
    let is_number = |pieces: &[Piece]| {
        let is_whole = |it: &Piece| {
            let digits = it.text(text).trim_start_matches(['r', 'R', 'p', 'P']);
            !digits.is_empty() && digits.chars().all(char::is_numeric)
        };
        match pieces {
            [only] => is_whole(only),
            [chapter, dot, number] => {
                is_whole(chapter) && dot.is_mark(text, &["."]) && is_whole(number)
            }
            _ => false,
        }
    };
    match pieces {
        [only] => is_number(pieces) || only.is_mark(text, BULLETS),
        [first, .., last] if last.is_mark(text, &[":"]) => first.kind == Kind::Word,
        [number, close] => is_number(&[*number]) && close.is_mark(text, &[".", ")"]),
        [open, number @ .., close] => {
            open.is_mark(text, &["(", "["]) && is_number(number) && close.is_mark(text, &[")", "]"])
        }
        _ => false,
    }
}

/// Splits a line that ends in a space and a number such as `(1)` or `(4.1)`.
pub(super) fn trailing_number<'p>(
    text: &str,
    pieces: &'p [Piece],
) -> Option<(&'p [Piece], &'p [Piece])> {
    let start = pieces.windows(2).rposition(|it| !it[0].touches(it[1]))? + 1;
    let (symbols, number) = pieces.split_at(start);
    let is_number = number[0].is_mark(text, &["("]) && is_label(text, number);
    (is_number && symbols[start - 1].kind != Kind::Or).then_some((symbols, number))
}

/// `;`, `.` and `,` are terminals, unless they close each of several rules.
pub(super) fn take_terminators(builder: &mut Builder<'_>, rules: &mut [WrittenRule]) {
    let text = builder.text;
    let all_end_in = |mark| rules.iter().all(|rule| only_ends_in(text, rule, mark));
    if rules.len() < 2 || !(all_end_in(";") || all_end_in(".") || is_sentence(text, rules)) {
        return;
    }
    let mut first = None;
    for rule in rules.iter_mut().filter(|it| it.terminator.is_none()) {
        rule.terminator =
            rule.body.pop_if(|it| it.is_mark(text, &[";", ".", ","])).map(|it| it.range);
        first = first.or(rule.terminator);
    }
    if let Some(range) = first {
        let message = format!(
            "the rules end in punctuation, so this `{}` is not read as a terminal; quote it to \
             make it one",
            &text[range]
        );
        builder.report(Severity::Hint, ProblemKind::IgnoredText, range, message);
    }
}

fn only_ends_in(text: &str, rule: &WrittenRule, mark: &str) -> bool {
    match rule.body.iter().position(|it| it.is_mark(text, &[mark])) {
        Some(at) => at + 1 == rule.body.len() && rule.terminator.is_none(),
        None => rule.terminator.is_some(),
    }
}

/// `S → aA,` and `A → c.`: commas or semicolons against the rules, and a full stop after the last.
fn is_sentence(text: &str, rules: &[WrittenRule]) -> bool {
    let ends_in = |rule: &WrittenRule, mark| match rule.body[..] {
        [.., before, last] => before.touches(last) && last.is_mark(text, &[mark]),
        _ => false,
    };
    let Some((last, others)) = rules.split_last() else { return false };
    let others_end_in = |mark| others.iter().all(|it| it.terminator.is_some() || ends_in(it, mark));
    let has_stop = ends_in(last, ".");
    (others_end_in(",") && (has_stop || ends_in(last, ","))) || (others_end_in(";") && has_stop)
}
