//! Which rules an edit leaves alone. The *body* of a rule runs from its colon to the next rule.

use super::shift::Shift;
use crate::{Alternative, Rule, Syntax, TextRange, TextSize, Token};

/// Its ranges are in the earlier text.
pub(super) struct Body {
    pub(super) rule: Rule,
    pub(super) range: TextRange,
}

/// The bodies away from `removed` in which the reader had nothing to note but symbols.
pub(super) fn unaffected(syntax: &Syntax, removed: TextRange) -> Vec<Body> {
    let mut obstacles: Vec<TextRange> = (syntax.problems.iter().map(|it| it.range))
        .chain(syntax.declarations.iter().map(|it| it.keyword))
        .filter(|it| it.end() >= syntax.declarations_end)
        .collect();
    obstacles.sort_unstable_by_key(|it| it.start());
    let mut obstacles = obstacles.into_iter().peekable();
    let colon_end = |rule: &Rule| syntax.alternatives[rule.alternatives.start].opener.end();
    let mut bodies = Vec::with_capacity(syntax.rules.len());
    for [rule, next] in syntax.rules.array_windows() {
        // It is the head of the next rule that ends a body.
        let basis = TextRange::new(rule.range.start(), colon_end(next) + TextSize::new(1));
        while obstacles.next_if(|it| it.end() < basis.start()).is_some() {}
        if basis.intersect(removed).is_none()
            && obstacles.peek().is_none_or(|it| it.start() > next.range.start())
            && syntax.alternatives[rule.alternatives.clone()].iter().all(is_plain)
        {
            let range = TextRange::new(colon_end(rule), next.range.start());
            bodies.push(Body { rule: rule.clone(), range });
        }
    }
    bodies
}

/// Whether it has no annotation that needs more than a symbol, and no tag before an action.
fn is_plain(alternative: &Alternative) -> bool {
    let mut actions = alternative.elements.iter().filter_map(|it| Some((it.range, it.action()?)));
    !alternative.annotated && actions.all(|(range, it)| range.start() == it.code.start())
}

/// All tokens of the new text, where `lexed` has none for the bodies, nor before its first.
pub(super) fn fill_gaps(
    lexed: &[Token],
    earlier: &[Token],
    bodies: &[Body],
    shift: Shift,
) -> Vec<Token> {
    let mut all = Vec::with_capacity(earlier.len() + lexed.len());
    let (mut lexed, mut earlier) = (lexed, earlier);
    let start = lexed.first().map_or(TextSize::new(0), |it| it.range.start());
    all.extend_from_slice(take_before(&mut earlier, start));
    for body in bodies {
        all.extend_from_slice(take_before(&mut lexed, shift.moved(body.range).start()));
        take_before(&mut earlier, body.range.start());
        let inside = take_before(&mut earlier, body.range.end()).iter();
        all.extend(inside.map(|it| Token { range: shift.moved(it.range), ..*it }));
    }
    all.extend_from_slice(lexed);
    all
}

fn take_before<'a>(tokens: &mut &'a [Token], offset: TextSize) -> &'a [Token] {
    let is_before = |it: &Token| it.range.start() < offset;
    let bound = std::iter::successors(Some(4), |it| Some(2 * it))
        .find(|&it| !tokens.get(it).is_some_and(is_before))
        .map_or(0, |it| it.min(tokens.len()));
    let count = tokens[..bound].partition_point(is_before);
    tokens.split_off(..count).unwrap_or_default()
}
