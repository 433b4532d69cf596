//! Electing the prevailing style of one kind of gap.
//!
//! Each gap votes for every style that would explain it: an exact padding, a column, or lining up
//! with some anchor. The style with most votes is then given to all gaps of the kind.

use std::collections::BTreeMap;

use super::layout::{Layout, WIDEST};
use crate::TokenKind;

/// The gap before a token.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) token: usize,
    /// The column of something that the token may be lined up with.
    pub(super) anchor: Option<usize>,
}

/// Among equally common styles, the last wins.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Style {
    /// Padded with spaces so that the token ends in this column, if it fits.
    EndsAt(usize),
    /// The same, so that it starts there.
    StartsAt(usize),
    /// This far to the right of the anchor.
    NearAnchor(isize),
    Exactly(String),
    AtAnchor,
}

/// How far from its anchor a token can be and still be meant to line up with it.
const NEAR: isize = 2;

/// Gives all `places` the most common style among them. If there is a `plain` pad, it is used
/// unless most places agree on another, and one place alone cannot make a wide pad the rule.
pub(super) fn unify(layout: &mut Layout<'_>, places: &[Place], plain: Option<&str>) {
    let voters: Vec<_> =
        places.iter().copied().filter(|it| !layout.gaps[it.token].is_moved).collect();
    let mut votes = tally(voters.iter().flat_map(|&it| styles_of(layout, it)));
    // A column that enough places are padded to also suits those that overshoot it.
    votes.retain(|style, count| {
        !matches!(style, Style::StartsAt(_) | Style::EndsAt(_))
            || *count * 4 >= voters.len() && *count > 1
    });
    for (style, count) in &mut votes {
        if matches!(style, Style::StartsAt(_) | Style::EndsAt(_)) {
            let suits = |place: &&Place| {
                let pad = &layout.gaps[place.token].pad;
                render(layout, **place, style).map_or(pad.len() < 2, |it| it == *pad)
            };
            *count = voters.iter().filter(suits).count();
        }
    }
    if let Some(style) = elect(votes, voters.len(), plain) {
        apply(layout, places, &style);
    }
}

/// For gaps in the middle of a line, whose columns mean nothing.
pub(super) fn unify_spacing(layout: &mut Layout<'_>, places: &[Place]) {
    let pads = places.iter().map(|it| &layout.gaps[it.token]).filter(|it| !it.is_moved);
    let votes = tally(pads.clone().map(|it| Style::Exactly(it.pad.to_string())));
    if let Some(style) = elect(votes, pads.count(), Some(" ")) {
        apply(layout, places, &style);
    }
}

fn tally(styles: impl Iterator<Item = Style>) -> BTreeMap<Style, usize> {
    let mut votes = BTreeMap::new();
    let is_huge = |it: &Style| matches!(it, Style::Exactly(pad) if pad.len() > WIDEST);
    styles.filter(|it| !is_huge(it)).for_each(|style| *votes.entry(style).or_insert(0) += 1);
    votes
}

fn elect(votes: BTreeMap<Style, usize>, voters: usize, plain: Option<&str>) -> Option<Style> {
    let is_credible = |(style, count): &(Style, usize)| {
        let is_modest =
            matches!(style, Style::Exactly(pad) if pad.len() < 2) || *style == Style::AtAnchor;
        plain.is_none() || count * 2 > voters && (*count > 1 || is_modest)
    };
    let elected = votes.into_iter().filter(is_credible).max_by_key(|it| it.1).map(|it| it.0);
    elected.or(plain.map(|it| Style::Exactly(it.to_owned())))
}

fn apply(layout: &mut Layout<'_>, places: &[Place], style: &Style) {
    for &place in places {
        if let Some(pad) =
            render(layout, place, style).filter(|_| !layout.gaps[place.token].is_fixed)
        {
            layout.gaps[place.token].pad = pad.into();
        }
    }
}

/// The styles that would give a place the pad that it has.
fn styles_of(layout: &Layout<'_>, place: Place) -> impl Iterator<Item = Style> {
    let pad = &layout.gaps[place.token].pad;
    let column =
        layout.column(place.token).filter(|_| layout.starts_line(place.token) || !pad.is_empty());
    let offset = column.zip(place.anchor).map(|(column, anchor)| column as isize - anchor as isize);
    let anchored = offset.filter(|it| it.abs() <= NEAR);
    let padded = column.filter(|_| pad.len() > 1);
    let is_name =
        layout.kind(place.token) == Some(TokenKind::Name) && layout.starts_line(place.token);
    let end = padded.zip(layout.token_width(place.token)).filter(|_| is_name);
    let styles = [
        Some(Style::Exactly(pad.to_string())),
        anchored.map(|it| if it == 0 { Style::AtAnchor } else { Style::NearAnchor(it) }),
        padded.filter(|_| !layout.starts_line(place.token)).map(Style::StartsAt),
        end.map(|(column, width)| Style::EndsAt(column + width)),
    ];
    styles.into_iter().flatten()
}

/// `None` where the style cannot be met, which leaves the pad as it is.
fn render(layout: &Layout<'_>, place: Place, style: &Style) -> Option<String> {
    let column = match style {
        Style::Exactly(pad) => return Some(pad.clone()),
        Style::StartsAt(column) => *column,
        Style::EndsAt(column) => column.checked_sub(layout.token_width(place.token)?)?,
        Style::NearAnchor(offset) => place.anchor?.checked_add_signed(*offset)?,
        Style::AtAnchor => place.anchor?,
    };
    let spaces = column.checked_sub(layout.pad_column(place.token)?)?;
    (spaces > 0 || layout.starts_line(place.token)).then(|| " ".repeat(spaces))
}

/// Breaks the line before all `tokens`, or before none, if nearly all of them agree.
pub(super) fn unify_breaks(layout: &mut Layout<'_>, tokens: &[usize]) {
    let broken = tokens.iter().filter(|&&it| layout.starts_line(it)).count();
    let majority = broken.max(tokens.len() - broken);
    if majority * 4 >= tokens.len() * 3 {
        tokens.iter().for_each(|&token| layout.set_break(token, majority == broken));
    }
}
