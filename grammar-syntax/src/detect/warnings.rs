//! Warnings about a choice of dialect that the author may not have meant.

use text_size::TextRange;

use super::clues::Clues;
use super::comment;
use crate::dialects::yacc::is_ruby;
use crate::{Dialect, Problem, ProblemKind, Severity};

/// What to say about a text for which [`detect`](super::detect) chose `dialect`.
pub fn detection_warnings(text: &str, dialect: Dialect) -> Vec<Problem> {
    let (known, unknown): (Vec<_>, Vec<_>) =
        comment::choices(text).partition(|it| it.dialect.is_some());
    let guess = known.is_empty().then(|| guessed(text, dialect)).flatten();
    unknown.iter().map(|it| unknown_name(it.range)).chain(guess).collect()
}

fn unknown_name(range: TextRange) -> Problem {
    let names: Vec<_> = Dialect::ALL.iter().map(|it| it.name()).collect();
    let message =
        format!("this names no dialect, and is ignored. The dialects are {}", names.join(", "));
    Problem::new(Severity::Warning, ProblemKind::UnknownDialect, range, message)
}

/// The signs of these dialects could be slips in a Bison file, which must not pass unseen.
fn guessed(text: &str, dialect: Dialect) -> Option<Problem> {
    if !matches!(dialect, Dialect::Lrama | Dialect::Grmtools) {
        return None;
    }
    let clues = Clues::of(text, true);
    let (range, what) = match dialect {
        _ if super::certain(&clues) == Some(dialect) => None,
        Dialect::Lrama if is_ruby(text) => None,
        Dialect::Lrama => (clues.applied_symbol.map(|it| (it, "a symbol with arguments")))
            .or(clues.type_after_action.map(|it| (it, "a type after an action"))),
        _ => clues.quoted_name().map(|it| (it, "names of tokens in single quotes")),
    }?;
    let (title, name) = (dialect.generator().title, dialect.name());
    let message = format!(
        "the file is read as {title} because it has {what}, which Bison refuses. To name its \
         dialect, add the comment `/* grammar-lsp: dialect=bison */` or \
         `/* grammar-lsp: dialect={name} */`"
    );
    Some(Problem::new(Severity::Warning, ProblemKind::GuessedDialect, range, message))
}
