//! The kinds of gap in a grammar, and the order in which they are settled.

use super::layout::Layout;
use super::style::{Place, unify, unify_breaks, unify_spacing};
use crate::{Alternative, Rule, Syntax, TokenKind};

/// The tokens that give one rule its shape.
struct Outline {
    first: usize,
    colon: usize,
    /// The first symbol after the colon.
    body: Option<usize>,
    /// Each `|`, with the symbol after it.
    bars: Vec<(usize, Option<usize>)>,
    end: Option<usize>,
    /// Some `|` starts a line.
    is_tall: bool,
}

pub(super) fn arrange(layout: &mut Layout<'_>, syntax: &Syntax) {
    let rules: Vec<_> =
        syntax.rules.iter().filter_map(|it| Outline::new(layout, syntax, it)).collect();
    // Where no mark ends a rule, a line end does.
    if !syntax.dialect.generator().spelling.rule_end.is_empty() {
        break_lines(layout, &rules);
    }
    indent_statements(layout, syntax, &rules);
    space_symbols(layout, syntax);
    // Only a colon leans on the name before it. An arrow stands apart.
    let is_colon = syntax.dialect.generator().spelling.defines == ":";
    place_punctuation(layout, &rules, if is_colon { "" } else { " " });
    place_bodies(layout, &rules);
    layout.restore_columns();
    layout.end_line();
}

impl Outline {
    fn new(layout: &Layout<'_>, syntax: &Syntax, rule: &Rule) -> Option<Self> {
        let parts = |alternative: &Alternative| {
            let opener = layout
                .token_at(alternative.opener.start())
                .filter(|_| !alternative.opener.is_empty())?;
            let is_symbol =
                layout.kind(opener + 1).is_some_and(is_symbol) && !alternative.range.is_empty();
            Some((opener, is_symbol.then_some(opener + 1)))
        };
        let (head, rest) = syntax.alternatives[rule.alternatives.clone()].split_first()?;
        let (colon, body) = parts(head)?;
        let bars: Vec<_> = rest.iter().filter_map(parts).collect();
        let last = layout
            .tokens
            .partition_point(|it| it.range.end() <= rule.range.end())
            .checked_sub(1)?;
        Some(Self {
            first: layout.token_at(rule.range.start())?,
            colon,
            body,
            end: Some(last).filter(|&it| layout.kind(it) == Some(TokenKind::End)),
            is_tall: bars.iter().any(|it| layout.starts_line(it.0)),
            bars,
        })
    }
}

fn is_symbol(kind: TokenKind) -> bool {
    matches!(kind, TokenKind::Name | TokenKind::Literal)
}

fn break_lines(layout: &mut Layout<'_>, rules: &[Outline]) {
    for rule in rules {
        if !layout.follows_trivia(rule.first) {
            layout.set_break(rule.first, true);
        }
    }
    let parts: [fn(&Outline) -> Option<usize>; 3] =
        [|it| Some(it.colon), |it| it.body, |it| it.end];
    for part in parts {
        let tall = rules.iter().filter(|it| it.is_tall).filter_map(part);
        let tokens: Vec<_> =
            tall.filter(|&it| !layout.follows_trivia(it) && !is_after_bar(layout, it)).collect();
        unify_breaks(layout, &tokens);
    }
}

/// The `;` after an empty last alternative is placed as its author saw fit.
fn is_after_bar(layout: &Layout<'_>, token: usize) -> bool {
    matches!(layout.kind(token - 1), Some(TokenKind::Or | TokenKind::End))
}

fn indent_statements(layout: &mut Layout<'_>, syntax: &Syntax, rules: &[Outline]) {
    let declarations =
        syntax.declarations.iter().filter_map(|it| layout.token_at(it.range.start()));
    let marks =
        (0..layout.tokens.len()).filter(|&it| layout.kind(it) == Some(TokenKind::SectionMark));
    let declarations: Vec<_> = declarations.chain(marks).collect();
    for tokens in [declarations, rules.iter().map(|it| it.first).collect()] {
        let (indents, _) = sort_places(layout, tokens.into_iter().map(loose));
        unify(layout, &indents, Some(""));
    }
}

/// The same space between all symbols, and some before an action unless that is unusual.
fn space_symbols(layout: &mut Layout<'_>, syntax: &Syntax) {
    let (mut symbols, mut actions) = (Vec::new(), Vec::new());
    for pair in syntax.alternatives.iter().flat_map(|it| it.elements.windows(2)) {
        let Some(token) = layout.token_at(pair[1].range.start()) else { continue };
        let follows_directly = layout.tokens[token - 1].range.end() == pair[0].range.end();
        match (pair[0].action(), pair[1].action()) {
            _ if !follows_directly || layout.starts_line(token) => {}
            (None, None) if !layout.gaps[token].pad.is_empty() => symbols.push(loose(token)),
            (None, Some(_)) => actions.push(token),
            _ => {}
        }
    }
    unify_spacing(layout, &symbols);
    let cramped: Vec<_> = actions.iter().filter(|&&it| layout.gaps[it].pad.is_empty()).collect();
    if cramped.len() < 2 || cramped.len() * 2 <= actions.len() {
        cramped.into_iter().for_each(|&token| layout.gaps[token].pad = " ".into());
    }
}

fn place_punctuation(layout: &mut Layout<'_>, rules: &[Outline], after_name: &str) {
    let (indents, pads) = sort_places(layout, rules.iter().map(|it| loose(it.colon)));
    unify(layout, &indents, None);
    unify(layout, &without_tabs(layout, pads), Some(after_name));

    let under_colon = |layout: &Layout<'_>, rule: &Outline, token| Place {
        token,
        anchor: layout.column(rule.colon),
    };
    let bars = rules.iter().flat_map(|rule| rule.bars.iter().map(move |bar| (rule, bar.0)));
    let (indents, mut pads) =
        sort_places(layout, bars.map(|(rule, bar)| under_colon(layout, rule, bar)));
    pads.retain(|it| is_between_symbols(layout, it.token));
    unify(layout, &indents, None);
    unify_spacing(layout, &without_tabs(layout, pads));

    let ends = rules.iter().filter_map(|rule| Some(under_colon(layout, rule, rule.end?)));
    let (indents, pads) = sort_places(layout, ends);
    unify(layout, &indents, None);
    for follows in [is_symbol, |kind| kind == TokenKind::Code] {
        let after =
            pads.iter().copied().filter(|it| layout.kind(it.token - 1).is_some_and(follows));
        unify_spacing(layout, &after.collect::<Vec<_>>());
    }
}

fn place_bodies(layout: &mut Layout<'_>, rules: &[Outline]) {
    let bars = rules.iter().flat_map(|it| &it.bars);
    let bodies = bars.filter_map(|it| it.1).filter(|&it| !layout.starts_line(it)).map(loose);
    let (leading, inline): (Vec<_>, Vec<_>) =
        bodies.partition(|it| layout.starts_line(it.token - 1));
    unify_spacing(layout, &leading);
    unify_spacing(layout, &without_tabs(layout, inline));

    // The first alternative may line up with those below it.
    for is_tall in [true, false] {
        let bodies = rules.iter().filter(|it| it.is_tall == is_tall).filter_map(|rule| {
            let below = rule.bars.iter().filter(|it| layout.starts_line(it.0));
            let below = below.filter_map(|it| it.1).find(|&it| !layout.starts_line(it));
            Some(Place { token: rule.body?, anchor: below.and_then(|it| layout.column(it)) })
        });
        let (indents, pads) = sort_places(layout, bodies);
        unify(layout, &indents, None);
        unify(layout, &without_tabs(layout, pads), Some(" "));
    }
}

/// Parts places into those that start a line and those that follow other grammar on it.
fn sort_places(
    layout: &Layout<'_>,
    places: impl Iterator<Item = Place>,
) -> (Vec<Place>, Vec<Place>) {
    let places =
        places.filter(|it| layout.starts_line(it.token) || !layout.follows_trivia(it.token));
    places.partition(|it| layout.starts_line(it.token))
}

fn is_between_symbols(layout: &Layout<'_>, token: usize) -> bool {
    [token - 1, token + 1].into_iter().all(|it| layout.kind(it).is_some_and(is_symbol))
        && !layout.starts_line(token + 1)
}

/// Tabs after text line things up by a tab width that is not known, so they stay. Where they are
/// common, the other places are probably lined up with them, and stay too.
fn without_tabs(layout: &Layout<'_>, mut places: Vec<Place>) -> Vec<Place> {
    let all = places.len();
    places.retain(|it| !layout.gaps[it.token].pad.contains('\t'));
    if places.len() * 4 < all * 3 { Vec::new() } else { places }
}

fn loose(token: usize) -> Place {
    Place { token, anchor: None }
}
