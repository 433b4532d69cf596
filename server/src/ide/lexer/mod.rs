//! Editor features for a lexer file, and those that cross between it and its grammar.

pub(crate) mod completion;
pub(crate) mod display;
pub(crate) mod hover;
pub(crate) mod scan;

use grammar_syntax::SymbolId;
use grammar_syntax::lexers::flex::Named;
use text_size::{TextRange, TextSize};

use super::highlights::Highlight;
use crate::assists::lexer::rename::{self, Renamed, mentions};
use crate::db::definitions::defining_places;
use crate::db::lexer::LexerFile;
use crate::db::{Analysis, Place};

/// What a name in a lexer stands for.
#[derive(Clone, Copy)]
pub(crate) enum Subject {
    Own(Named),
    Token(SymbolId),
}

/// With the range of the name.
pub(crate) fn subject_at(
    analysis: &Analysis,
    file: &LexerFile,
    offset: TextSize,
) -> Option<(Subject, TextRange)> {
    if let Some(mention) =
        file.written.mentions.iter().find(|it| it.range.contains_inclusive(offset))
    {
        return Some((Subject::Own(mention.named), mention.range));
    }
    let word = *file.lexer().actions.words().iter().find(|it| it.contains_inclusive(offset))?;
    let (token, name) = analysis.token_mentioned(&file.text()[word])?;
    let range = TextRange::new(word.end() - TextSize::of(name), word.end());
    Some((Subject::Token(analysis.lowered().ok()?.id(token)), range))
}

pub(crate) fn definitions(analysis: &Analysis, file: &LexerFile, subject: Subject) -> Vec<Place> {
    match subject {
        Subject::Token(id) => {
            defining_places(analysis.syntax(), id).into_iter().map(Place::from).collect()
        }
        Subject::Own(named) => {
            let declarations =
                file.written.mentions.iter().filter(|it| it.named == named && it.declares);
            declarations.map(|it| file.place(it.range)).collect()
        }
    }
}

/// In both files.
pub(crate) fn references(
    analysis: &Analysis,
    file: &LexerFile,
    subject: Subject,
    with_definitions: bool,
) -> Vec<Place> {
    let mut all: Vec<Place> = match subject {
        Subject::Token(id) => analysis
            .syntax()
            .occurrences_of(id)
            .map(|it| it.range.into())
            .chain(mentions(analysis, id))
            .collect(),
        Subject::Own(named) => file
            .written
            .mentions
            .iter()
            .filter(|it| it.named == named)
            .map(|it| file.place(it.range))
            .collect(),
    };
    if !with_definitions {
        let left_out = definitions(analysis, file, subject);
        all.retain(|it| {
            !left_out
                .iter()
                .any(|other| other.range == it.range && other.file.is_some() == it.file.is_some())
        });
    }
    all
}

/// The rules of the lexer that return the token at a place in the grammar. They are what defines
/// a token that is declared there, or that has no declaration.
pub(crate) fn definitions_from_grammar(
    analysis: &Analysis,
    offset: TextSize,
) -> Option<Vec<Place>> {
    let (syntax, file) = (analysis.syntax(), analysis.lexer()?);
    let mention = syntax.occurrence_at(offset)?;
    let declared = defining_places(syntax, mention.symbol);
    (declared.is_empty() || declared.contains(&mention.range)).then_some(())?;
    let rules =
        analysis.link()?.rules_of.get(analysis.lowered().ok()?.symbol(mention.symbol)?.index())?;
    (!rules.is_empty()).then(|| rules.iter().map(|&it| file.place_of(it)).collect())
}

/// The mentions in the lexer of the token at a place in the grammar.
pub(crate) fn references_from_grammar(analysis: &Analysis, offset: TextSize) -> Vec<Place> {
    analysis
        .syntax()
        .occurrence_at(offset)
        .map(|it| mentions(analysis, it.symbol))
        .unwrap_or_default()
}

/// The mentions in the lexer of the name at a place in it.
pub(crate) fn highlights(
    analysis: &Analysis,
    file: &LexerFile,
    offset: TextSize,
) -> Vec<Highlight> {
    let Some((subject, _)) = subject_at(analysis, file, offset) else { return Vec::new() };
    let declared = definitions(analysis, file, subject);
    let own = references(analysis, file, subject, true).into_iter().filter(|it| it.file.is_some());
    own.map(|it| Highlight { range: it.range, defines: declared.contains(&it) }).collect()
}

pub(crate) fn rename(
    analysis: &Analysis,
    file: &LexerFile,
    offset: TextSize,
    name: &str,
) -> Result<Renamed, String> {
    match subject_at(analysis, file, offset) {
        Some((Subject::Token(id), _)) => rename::from_lexer(analysis, id, name),
        Some((Subject::Own(named), _)) => Ok((rename::rename_own(file, named, name.trim())?, None)),
        None => Err("Only tokens, definitions and start conditions can be renamed.".to_owned()),
    }
}
