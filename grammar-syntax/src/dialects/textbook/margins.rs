//! What print puts around a rule: numbers, bullets, captions and closing punctuation.

use text_size::TextRange;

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
        [first, .., last] if last.is_mark(text, &[":", "："]) => first.kind == Kind::Word,
        [number, close] => is_number(&[*number]) && close.is_mark(text, &[".", ")", "、", "）"]),
        [open, number, close] if open.is_mark(text, &["（"]) => {
            is_number(&[*number]) && close.is_mark(text, &["）"])
        }
        [open, number @ .., close] => {
            open.is_mark(text, &["(", "["]) && is_number(number) && close.is_mark(text, &[")", "]"])
        }
        _ => false,
    }
}

/// The number in a label such as `(2)` or `r2`.
pub(super) fn number(text: &str, label: &[Piece]) -> Option<u32> {
    let mut words = label.iter().filter(|it| it.kind == Kind::Word);
    let only = words.next().filter(|_| words.next().is_none())?;
    only.text(text).trim_start_matches(['r', 'R', 'p', 'P']).parse().ok()
}

/// Where a further rule on a line begins, as indices of pieces.
pub(super) struct NextRule {
    /// That of the `,` or `;` which ends the rule before, or else the same as `label`.
    pub(super) start: usize,
    pub(super) label: usize,
    pub(super) name: usize,
}

/// Whether `pieces`, which stand in `rule` before another of its arrows, end in the next rule's name.
/// Punctuation, a number or a wide gap shows it, and so does a capital that follows some symbol.
pub(super) fn next_rule(text: &str, rule: &WrittenRule, pieces: &[Piece]) -> Option<NextRule> {
    let name = pieces.len().checked_sub(1).filter(|&at| pieces[at].is_name())?;
    let gap =
        |at: usize| &text[TextRange::new(pieces[at - 1].range.end(), pieces[at].range.start())];
    let is_end = |at: usize| pieces[at].is_mark(text, &[",", ";", "，", "；"]);
    let is_number = |&at: &usize| {
        let label = &pieces[at..name];
        let is_set_off =
            gap(at).len() > 1 || is_end(at - 1) || (label.len() > 1 && !gap(at).is_empty());
        is_set_off
            && label.windows(2).all(|it| it[0].touches(it[1]))
            && is_label(text, label)
            && number(text, label).is_some()
    };
    let label = (name.saturating_sub(3).max(1)..name).find(is_number).unwrap_or(name);
    let before = label.checked_sub(1)?;
    let word = pieces[name].text(text);
    let is_capital = word.starts_with(char::is_uppercase) || pieces[name].kind == Kind::Bracketed;
    let is_new = is_capital && word != rule.name.text(text) && pieces[before].kind != Kind::Or;
    let is_apart = label < name || gap(name).contains('\t') || gap(name).chars().count() > 1;
    let start = if is_end(before) { before } else { label };
    (is_end(before) || is_apart || (is_new && !gap(name).is_empty())).then_some(NextRule {
        start,
        label,
        name,
    })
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
    // Where rules are written as in Yacc or EBNF, one is enough.
    let is_arrow = |it: &WrittenRule| !matches!(it.arrow.text(text), ":" | "=");
    let all_do = all_end_in(";") || all_end_in(".") || is_sentence(text, rules);
    if (rules.len() < 2 && rules.iter().all(is_arrow)) || !(all_do || most_end_alike(text, rules)) {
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
        let severity = if all_do { Severity::Hint } else { Severity::Information };
        builder.report(severity, ProblemKind::IgnoredText, range, message);
    }
}

/// Nearly all rules end in `;`, and that is the only mark without quotes in a file that has quoted ones.
fn most_end_alike(text: &str, rules: &[WrittenRule]) -> bool {
    let pieces = || rules.iter().flat_map(|it| &it.body);
    let ended =
        rules.iter().filter(|it| it.terminator.is_none() && only_ends_in(text, it, ";")).count();
    4 * ended >= 3 * rules.len()
        && pieces().filter(|it| it.kind == Kind::Mark).count() == ended
        && pieces().any(|it| {
            it.kind == Kind::Quoted && it.name(text).ends_with(|c: char| c.is_ascii_punctuation())
        })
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
