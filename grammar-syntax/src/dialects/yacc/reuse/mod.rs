//! Reading a text again with the help of its earlier model.
//!
//! An edit touches one rule or declaration of thousands. Comparing the two texts from both ends
//! shows where, and all before and after that place reads as it did, only at other offsets. So the
//! lexer skips the [`bodies`] of the untouched rules, and the reader [`adopt`]s them from the
//! earlier model. If the declarations are untouched too, it starts after them, from a
//! [`Checkpoint`] of its own state. Everything else is read and checked as usual, so the model is
//! that of a fresh reading, down to the numbers of its symbols. Wherever an edit could reach
//! further, as an unclosed comment does, the whole text is read instead.

mod adopt;
mod bodies;
mod checkpoint;
mod difference;
mod shift;

pub(super) use adopt::Earlier;
pub(crate) use checkpoint::Checkpoint;

use self::difference::{difference, may_close_a_quote};
use self::shift::Shift;
use super::flavor::{Flavor, Trait};
use super::{Reader, lexer, runaway};
use crate::builder::Builder;
use crate::{ProblemKind, Reading, TextRange};

/// `None` if no rule can be reused, or if errors call for the whole text.
pub(crate) fn read_reusing(earlier: Reading, old: &str, new: &str) -> Option<Reading> {
    let Reading { syntax: mut earlier, checkpoint } = earlier;
    let flavor = Flavor::find(earlier.dialect)?;
    let (removed, added) = difference(old.as_bytes(), new.as_bytes());
    if earlier.damaged
        || earlier.has_problem(ProblemKind::NotAnalysed)
        || flavor.has(Trait::Parameters)
        || may_close_a_quote(flavor, old, removed)
        || may_close_a_quote(flavor, new, added)
    {
        return None;
    }
    let shift = Shift { old_end: removed.end(), new_end: added.end() };
    let resumed = checkpoint.filter(|it| it.mark.end() < removed.start());
    let resumed_mark = resumed.as_ref().map(|it| it.mark);

    let mut bodies = bodies::unaffected(&earlier, removed);
    if bodies.is_empty() {
        return None;
    }
    let mut gaps: Vec<_> = bodies.iter().map(|it| shift.moved(it.range)).collect();
    let mut out = Builder::new(new, earlier.dialect);
    let lexed = lexer::lex_around(&mut out, flavor, resumed_mark, &mut gaps);
    let mut skipped = gaps.iter().peekable();
    bodies.retain(|it| skipped.next_if_eq(&&shift.moved(it.range)).is_some());
    let forks = |text, tokens| flavor.needs_fork(text, tokens);
    if bodies.is_empty()
        || out.syntax.damaged
        || resumed.is_none() && forks(old, &earlier.tokens) != forks(new, &out.syntax.tokens)
    {
        return None;
    }

    let mut reader = Reader::new(out, flavor, lexed.sigils, lexed.faults);
    let tokens = &mut reader.cursor.builder.syntax.tokens;
    bodies::splice_tokens(&mut earlier.tokens, tokens, &bodies, shift);
    *tokens = std::mem::take(&mut earlier.tokens);
    let symbol_count = earlier.symbols.len();
    let (mark, made) = match &resumed {
        Some(checkpoint) => (reader.resume(checkpoint, &mut earlier), None),
        None => reader.read_declarations().map(|mark| (mark, reader.checkpoint(mark)))?,
    };
    reader.reserve(earlier.occurrences.len() + 2 * earlier.alternatives.len());
    let mut earlier = Box::new(Earlier::new(earlier, symbol_count, bodies, shift));
    if resumed.is_some() {
        earlier.keep_ids(&reader.cursor.builder.syntax.occurrences);
    }
    reader.earlier = Some(earlier);
    reader.read_rules(Some(mark), lexed.is_partial);
    let has_adopted_all = reader.earlier.take()?.is_used_up();
    let syntax = reader.cursor.builder.finish();

    // A declaration among the rules can change the meaning of those above it.
    let is_resumed = resumed.is_some();
    let checkpoint = resumed.or(made).filter(|it| it.has_all_declarations(&syntax));
    let unlexed = gaps.into_iter().chain(resumed_mark.map(|it| TextRange::up_to(it.start())));
    let is_doubtful = syntax.damaged
        || !has_adopted_all
        || is_resumed && checkpoint.is_none()
        || runaway::may_hide_in(unlexed.map(|it| &new[it]), &syntax);
    let syntax =
        (!is_doubtful).then(|| runaway::best_reading(new, flavor, syntax, &lexed.suspects))?;
    Some(Reading { syntax, checkpoint })
}
