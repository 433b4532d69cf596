//! Which rules an edit leaves alone. The *body* of a rule runs from its colon to the next rule.

use super::shift::Shift;
use crate::{Origin, Rule, Syntax, TextRange, TextSize, Token};

/// Its ranges are in the earlier text.
pub(super) struct Body {
    pub(super) rule: Rule,
    pub(super) range: TextRange,
}

/// The bodies away from `removed` in which the reader had nothing to note but symbols.
pub(super) fn unaffected(syntax: &Syntax, removed: TextRange) -> Vec<Body> {
    // A tag before any other action is a problem.
    let actions = syntax.symbols.iter().filter(|it| it.origin == Origin::MidRuleAction);
    let mut obstacles: Vec<TextRange> = (syntax.problems.iter().map(|it| it.range))
        .chain(syntax.declarations.iter().map(|it| it.keyword))
        .chain(actions.filter_map(|it| it.value_type))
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
            && syntax.alternatives[rule.alternatives.clone()].iter().all(|it| !it.annotated)
        {
            let range = TextRange::new(colon_end(rule), next.range.start());
            bodies.push(Body { rule: rule.clone(), range });
        }
    }
    bodies
}

/// Turns the earlier tokens into those of the new text. `lexed` has none for the bodies, nor before
/// its first. Between two bodies on one side of the edit, the earlier ones are right as they are.
pub(super) fn splice_tokens(
    tokens: &mut Vec<Token>,
    lexed: &[Token],
    bodies: &[Body],
    shift: Shift,
) {
    let index = |all: &[Token], offset| all.partition_point(|it| it.range.start() < offset);
    let (above, below) =
        bodies.split_at(bodies.partition_point(|it| it.range.start() < shift.old_end));
    let kept = |run: &[Body]| Some(run.first()?.range.cover(run.last()?.range));
    // From the end, so that the places still to come stay where they are.
    let (mut end, mut lexed) = (tokens.len(), lexed);
    for run in [below, above].into_iter().filter_map(kept) {
        let (old, new) = (&tokens[..end], shift.moved(run));
        let inside = index(old, run.start())..index(old, run.end());
        tokens.splice(inside.end..end, lexed[index(lexed, new.end())..].iter().copied());
        (end, lexed) = (inside.start, &lexed[..index(lexed, new.start())]);
        if new != run {
            tokens[inside].iter_mut().for_each(|it| it.range = shift.moved(it.range));
        }
    }
    let start = lexed.first().map_or(end, |it| index(&tokens[..end], it.range.start()));
    tokens.splice(start..end, lexed.iter().copied());
}
