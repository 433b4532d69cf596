//! Finding a comment that lost its `*/`, and so ran on to the end of the next one.
//!
//! The generator reads it that way too, so it is blamed only if the file has faults and ending it
//! early mends some.

use rustc_hash::FxHashSet;

use super::flavor::Flavor;
use super::lexer::is_name_byte;
use super::read_with;
use crate::builder::span;
use crate::{Problem, ProblemKind, Severity, SymbolKind, Syntax};

/// How many other readings are tried.
const MOST_SUSPECTS: usize = 4;

/// `suspects` are the starts of the comments that hold another `/*`.
pub(super) fn best_reading(
    text: &str,
    flavor: &'static Flavor,
    plain: Syntax,
    suspects: &[usize],
) -> Syntax {
    let Some(faults) = suspects.first().and_then(|_| Faults::of(&plain)) else { return plain };
    let plain_faults = plain.faults();
    let comment = |start: usize| text[start + 2..].split("*/").next().unwrap_or_default();
    let mut tried =
        suspects.iter().filter(|&&it| faults.may_stem_from(comment(it))).take(MOST_SUSPECTS);
    let better = tried.find_map(|&start| {
        let (syntax, _) = read_with(text, plain.dialect, flavor, Some(start));
        // A damaged reading holds faults back, so it may only seem to have fewer.
        let is_better = syntax.faults() < plain_faults && (plain.damaged || !syntax.damaged);
        is_better.then_some((start, syntax))
    });
    let Some((start, mut syntax)) = better else { return plain };
    let range = span(start, start + 2);
    let message = "this comment has no closing `*/`, so it runs on through the next comment";
    let problem = Problem::new(Severity::Error, ProblemKind::SyntaxError, range, message);
    let index = syntax.problems.partition_point(|it| it.range.start() < range.start());
    syntax.problems.insert(index, problem);
    syntax.damaged = true;
    syntax
}

/// Whether one of `texts`, which have not been lexed, may hold a comment worth trying.
pub(super) fn may_hide_in<'a>(mut texts: impl Iterator<Item = &'a str>, plain: &Syntax) -> bool {
    let nests = |text: &str| {
        let (bytes, mut is_open) = (text.as_bytes(), false);
        memchr::memchr_iter(b'/', bytes).any(|at| {
            let opens = bytes.get(at + 1) == Some(&b'*');
            let is_nested = opens && is_open;
            // In `/*/` the second slash closes nothing.
            let closes = bytes[..at].ends_with(b"*") && !bytes[..at].ends_with(b"/*");
            is_open = opens || is_open && !closes;
            is_nested
        })
    };
    Faults::of(plain).is_some_and(|faults| texts.any(|it| nests(it) && faults.may_stem_from(it)))
}

enum Faults<'a> {
    Errors,
    /// Only these names are undefined, as one is while it is being typed.
    Undefined(FxHashSet<&'a str>),
}

impl<'a> Faults<'a> {
    fn of(syntax: &'a Syntax) -> Option<Self> {
        if syntax.problems.iter().any(|it| it.severity == Severity::Error) {
            return Some(Self::Errors);
        }
        let undefined = syntax.symbols.iter().filter(|it| it.kind == SymbolKind::Undefined);
        (syntax.faults() > 0)
            .then(|| Self::Undefined(undefined.map(|it| it.name.as_str()).collect()))
    }

    /// Whether `text` could mend one, if it were read as grammar.
    fn may_stem_from(&self, text: &str) -> bool {
        let mut words = text.split(|it: char| it.is_ascii() && !is_name_byte(it as u8));
        match self {
            Self::Errors => true,
            Self::Undefined(names) => words.any(|it| names.contains(it)),
        }
    }
}
