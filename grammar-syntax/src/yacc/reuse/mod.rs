//! Reading a text again with the help of its earlier model.
//!
//! The *body* of a rule runs from its colon to the next rule. The lexer skips the bodies that an
//! edit cannot have affected, and the reader [`adopt`]s them. Everything else is read as usual, so
//! the model is that of a fresh reading, down to the numbers of its symbols.

mod adopt;

use std::vec::IntoIter;

use super::difference::{difference, may_close_a_quote};
use super::flavor::{Flavor, Trait};
use super::{Reader, lexer, runaway};
use crate::builder::Builder;
use crate::model::Shift;
use crate::{Alternative, Occurrence, ProblemKind, Rule, Syntax, TextRange, TextSize, Token};

/// `None` if no rule can be reused, or if errors call for the whole text.
pub(crate) fn read_reusing(earlier: Syntax, old: &str, new: &str) -> Option<Syntax> {
    let (dialect, flavor) = (earlier.dialect, Flavor::find(earlier.dialect)?);
    let (removed, added) = difference(old.as_bytes(), new.as_bytes());
    if earlier.damaged
        || earlier.problems.iter().any(|it| it.kind == ProblemKind::NotAnalysed)
        || flavor.has(Trait::Parameters)
        || may_close_a_quote(flavor, old, removed)
        || may_close_a_quote(flavor, new, added)
    {
        return None;
    }
    let shift = Shift { old_end: removed.end(), new_end: added.end() };
    let mut bodies = unaffected_bodies(&earlier, removed);
    let mut gaps: Vec<_> = bodies.iter().map(|it| shift.moved(it.range)).collect();
    gaps.first()?;

    let mut out = Builder::new(new, dialect);
    let lexed = lexer::lex(&mut out, flavor, None, &mut gaps);
    let mut skipped = gaps.iter().peekable();
    bodies.retain(|it| skipped.next_if_eq(&&shift.moved(it.range)).is_some());
    let forks = |text, tokens| flavor.needs_fork(text, tokens);
    if bodies.is_empty()
        || out.syntax.damaged
        || forks(old, &earlier.tokens) != forks(new, &out.syntax.tokens)
    {
        return None;
    }
    let mut reader = Reader::new(out, lexed.sigils, lexed.faults);
    let tokens = fill_gaps(&reader.out.syntax.tokens, &earlier.tokens, &bodies, shift);
    reader.earlier = Some(Box::new(Earlier::new(earlier, bodies, shift)));
    reader.read(lexed.is_partial);

    let is_whole = reader.earlier.is_some_and(|it| it.bodies.as_slice().is_empty());
    let syntax = Syntax { tokens, ..reader.out.finish() };
    let hides_a_suspect = || gaps.iter().any(|&gap| runaway::may_hold_a_suspect(&new[gap]));
    (is_whole && !syntax.damaged && !(syntax.faults() > 0 && hides_a_suspect()))
        .then(|| runaway::best_reading(new, syntax, &lexed.suspects))
}

/// What is left to adopt. Its ranges are in the earlier text.
pub(super) struct Earlier {
    bodies: IntoIter<Body>,
    alternatives: IntoIter<Alternative>,
    /// How many alternatives have been taken or dropped.
    passed: usize,
    occurrences: Vec<Occurrence>,
    /// By earlier symbol, for its name and for its alias: the first mention in the new model.
    mentions: Vec<[Option<Occurrence>; 2]>,
    shift: Shift,
}

struct Body {
    rule: Rule,
    range: TextRange,
}

impl Earlier {
    fn new(syntax: Syntax, bodies: Vec<Body>, shift: Shift) -> Self {
        Self {
            bodies: bodies.into_iter(),
            alternatives: syntax.alternatives.into_iter(),
            passed: 0,
            occurrences: syntax.occurrences,
            mentions: vec![[None; 2]; syntax.symbols.len()],
            shift,
        }
    }

    /// About how many tokens the lexer has skipped, not counting trivia.
    pub(super) fn size(&self) -> usize {
        self.occurrences.len() + 2 * self.alternatives.len()
    }
}

/// The bodies away from `removed` in which the reader had nothing to note but symbols.
fn unaffected_bodies(syntax: &Syntax, removed: TextRange) -> Vec<Body> {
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

fn fill_gaps(lexed: &[Token], earlier: &[Token], bodies: &[Body], shift: Shift) -> Vec<Token> {
    let mut all = Vec::with_capacity(earlier.len() + lexed.len());
    let (mut lexed, mut earlier) = (lexed, earlier);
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
