//! Rules whose sign is not one of the usual arrows: `S ➜ a`, `S ---> a`, `s = a`, `s : a`.
//!
//! These are ordinary terminals too, so each counts as an arrow only after the name that starts a
//! line, and the plain ones only in a file that writes its rules with them.

use std::ops::Range;

use super::lex::{Kind, Line, Piece, cover};
use super::outline::{head, is_lone_name, name_before};

/// They mean nothing but an arrow after the first name of a line. Longest first.
const ODD_ARROWS: &[&str] = &[
    "：：＝",
    ": : =",
    ": :=",
    ":: =",
    "∷=",
    "－＞",
    "- >",
    "—→",
    "─>",
    "➜",
    "➙",
    "➛",
    "➟",
    "➠",
    "➡",
    "⇨",
    "⇾",
    "⟹",
    "↦",
    "⟼",
    "⭢",
    "⮕",
    "🡪",
    "🡒",
    "🠒",
    "￫",
    "\u{f0e8}",
    "\u{f0de}",
];

/// Longest first. `®` and `à` are what the arrows of the Symbol and Wingdings fonts paste as.
const PLAIN_SIGNS: &[&str] = &[":=", ":-", "::", "=", ":", "≔", "：", "＝", "®", "à"];

/// The most pieces that stand before a sign: a caption, or a name of several words.
const LONGEST_HEAD: usize = 12;

/// Makes arrows of the file's signs. Returns whether they are plain ones such as `=`.
pub(super) fn make_arrows(text: &str, lines: &mut [Line]) -> bool {
    let mut rule_indent = usize::MAX;
    for line in lines.iter_mut() {
        if line.indent <= rule_indent && head(text, &line.pieces).is_none() {
            odd_arrows(text, line);
        }
        if head(text, &line.pieces).is_some() {
            rule_indent = line.indent;
        }
    }
    let heads: Vec<_> = (0..lines.len()).filter_map(|at| plain_head(text, lines, at)).collect();
    let spelled =
        |(line, sign): &(usize, Range<usize>)| &text[cover(&lines[*line].pieces[sign.clone()])];
    let uses = |sign: &&str| heads.iter().filter(|it| spelled(it) == *sign).count();
    let Some(sign) = PLAIN_SIGNS.iter().copied().rev().max_by_key(uses) else { return false };
    let heads: Vec<_> = heads.iter().filter(|it| spelled(it) == sign).cloned().collect();

    // `V = {S, A}` above the first arrow is a title.
    let has_sign = |line: usize| heads.binary_search_by_key(&line, |it| it.0).is_ok();
    let arrows = (0..lines.len()).filter(|&at| {
        head(text, &lines[at].pieces).is_some() || lines[at].pieces[0].kind == Kind::Arrow
    });
    let (both, arrows): (Vec<usize>, Vec<usize>) = arrows.partition(|&it| has_sign(it));
    let below = |first: usize| {
        let is_below = |at: usize| at > first && lines[at].indent <= lines[first].indent;
        heads.iter().filter(|it| is_below(it.0) && both.binary_search(&it.0).is_err()).count()
    };
    let is_style = match arrows.first() {
        None => heads.len() > 2 * both.len() || both.first().is_some_and(|&it| below(it) > 0),
        Some(&first) => below(first) > arrows.len(),
    };
    if is_style {
        heads.into_iter().for_each(|(line, sign)| merge(&mut lines[line].pieces, sign));
    }
    is_style
}

/// The pieces of a plain sign that follows the name at the start of a line.
pub(super) fn plain_sign(text: &str, pieces: &[Piece]) -> Option<Range<usize>> {
    (1..pieces.len().min(LONGEST_HEAD)).find_map(|at| {
        let sign = at..at + spelled_by(text, &pieces[at..], PLAIN_SIGNS)?;
        let is_spaced_name = pieces[..at].iter().all(|it| it.kind == Kind::Word)
            && &text[cover(&pieces[sign.clone()])] == "=";
        (is_spaced_name || name_before(text, pieces, at).is_some()).then_some(sign)
    })
}

/// Also a sign that starts a line, below a name that stands alone.
fn plain_head(text: &str, lines: &[Line], at: usize) -> Option<(usize, Range<usize>)> {
    let (line, above) = (&lines[at], at.checked_sub(1).map(|it| &lines[it]));
    let is_words = |it: &Line| it.pieces.iter().all(|it| it.kind == Kind::Word);
    if above.is_some_and(|it| is_lone_name(text, &it.pieces) || is_words(it))
        && let Some(length) = spelled_by(text, &line.pieces, &["=", ":"])
    {
        return Some((at, 0..length));
    }
    let continues = above.is_some_and(|above| {
        let last = above.pieces[above.pieces.len() - 1];
        above.indent < line.indent
            && (last.kind == Kind::Or || last.is_mark(text, &["(", "[", "{"]))
    });
    plain_sign(text, &line.pieces).filter(|_| !continues).map(|sign| (at, sign))
}

/// Makes an arrow of an odd one after the line's name, and of its repetitions on that line.
fn odd_arrows(text: &str, line: &mut Line) {
    let pieces = &line.pieces;
    let first = (1..pieces.len().min(LONGEST_HEAD))
        .find_map(|at| Some((at, odd_arrow(text, &pieces[at..])?)))
        .filter(|it| name_before(text, pieces, it.0).is_some() || pieces[it.0 - 1].is_name());
    let Some((first, length)) = first else { return };
    let spelling = [&text[cover(&pieces[first..first + length])]];
    let (mut merged, mut rest) = (pieces[..first].to_vec(), &pieces[first..]);
    while let [next, ..] = rest {
        let length = spelled_by(text, rest, &spelling);
        let arrow = length.map(|it| Piece { kind: Kind::Arrow, range: cover(&rest[..it]) });
        merged.push(arrow.unwrap_or(*next));
        rest = &rest[length.unwrap_or(1)..];
    }
    line.pieces = merged;
}

/// How many pieces make up the odd arrow, or the arrow of any length, that they start with.
fn odd_arrow(text: &str, pieces: &[Piece]) -> Option<usize> {
    let shaft = pieces.iter().take(LONGEST_HEAD);
    let shaft = shaft.take_while(|it| it.is_mark(text, &["-", "=", "–", "—", "−"])).count();
    let has_tip = shaft > 0
        && pieces
            .get(shaft)
            .is_some_and(|it| it.kind == Kind::Arrow && pieces[shaft - 1].touches(*it));
    if has_tip { Some(shaft + 1) } else { spelled_by(text, pieces, ODD_ARROWS) }
}

/// How many pieces make up the first of `spellings` that they start with.
fn spelled_by(text: &str, pieces: &[Piece], spellings: &[&str]) -> Option<usize> {
    let start = usize::from(pieces.first()?.range.start());
    let end = start + spellings.iter().find(|it| text[start..].starts_with(**it))?.len();
    let last = pieces.iter().position(|it| usize::from(it.range.end()) >= end)?;
    (usize::from(pieces[last].range.end()) == end).then_some(last + 1)
}

fn merge(pieces: &mut Vec<Piece>, sign: Range<usize>) {
    let arrow = Piece { kind: Kind::Arrow, range: cover(&pieces[sign.clone()]) };
    pieces.splice(sign, [arrow]);
}
