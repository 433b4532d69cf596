//! Completion. The editor narrows the candidates down as the word is typed.

mod place;
mod references;
mod symbols;

use grammar_syntax::Directive;
use text_size::{TextRange, TextSize};

use self::place::Place;
use crate::db::Analysis;
use crate::diagnostics::Code;

const PAIRS: [(char, char); 3] = [('\'', '\''), ('"', '"'), ('<', '>')];

pub(crate) struct Completions {
    /// What a candidate replaces. It lies on one line.
    pub(crate) range: TextRange,
    /// Best first.
    pub(crate) candidates: Vec<Candidate>,
}

pub(crate) struct Candidate {
    pub(crate) text: String,
    pub(crate) kind: Kind,
    pub(crate) detail: Option<String>,
    /// Backticks in it mark code.
    pub(crate) doc: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Token,
    Nonterminal,
    Value,
    Type,
    Directive,
    Word,
}

impl Candidate {
    fn new(text: impl Into<String>, kind: Kind) -> Self {
        Self { text: text.into(), kind, detail: None, doc: None }
    }
}

/// When a punctuation mark has `triggered` it, only what that mark begins is offered.
pub(crate) fn complete(
    analysis: &Analysis,
    offset: TextSize,
    triggered: bool,
) -> Option<Completions> {
    let (place, mut range) = place::place(analysis, offset)?;
    let typed = &analysis.text()[range];
    let is_begun = match place {
        Place::Value { .. } | Place::Tag => true,
        Place::Directive { .. } => typed.starts_with('%'),
        _ => false,
    };
    if triggered && !is_begun || typed.contains(['\r', '\n']) {
        return None;
    }
    // Editors close a quote or a bracket as soon as it is opened.
    let rest = &analysis.text()[offset.into()..];
    if PAIRS.iter().any(|&(open, close)| typed.starts_with(open) && rest.starts_with(close)) {
        range = range.cover_offset(offset + TextSize::new(1));
    }
    let candidates = match place {
        Place::Value { sigil } => references::candidates(analysis, range, sigil)?,
        Place::Tag => tags(analysis, offset),
        Place::Directive { annotates, declares } => {
            let all = analysis.generator().directives.iter();
            documented(
                all.filter(|it| if it.in_rule { annotates } else { declares }),
                Kind::Directive,
            )
        }
        Place::Argument(words) => documented(words.iter(), Kind::Word),
        Place::DiagnosticCode => {
            Code::all().map(|it| Candidate::new(it.name(), Kind::Word)).collect()
        }
        place => symbols::candidates(analysis, &place, offset),
    };
    (!candidates.is_empty()).then_some(Completions { range, candidates })
}

fn documented<'a>(words: impl Iterator<Item = &'a Directive>, kind: Kind) -> Vec<Candidate> {
    words.map(|it| Candidate { doc: Some(it.doc), ..Candidate::new(it.name, kind) }).collect()
}

/// The members of `%union`, or without one the types that symbols have.
fn tags(analysis: &Analysis, cursor: TextSize) -> Vec<Candidate> {
    let syntax = analysis.syntax();
    let members = &syntax.options.tags;
    let in_use =
        syntax.symbols.iter().filter_map(|it| it.value_type).filter(|_| members.is_empty());
    let others = members.iter().copied().chain(in_use).filter(|it| !it.contains_inclusive(cursor));
    let mut names: Vec<&str> = others.map(|it| analysis.text()[it].trim()).collect();
    names.sort_unstable();
    names.dedup();
    names.into_iter().map(|it| Candidate::new(it, Kind::Type)).collect()
}
