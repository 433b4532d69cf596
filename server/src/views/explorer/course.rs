//! The grammar's class, and what the stepper needs to read an input as `trace` does.

use grammar_syntax::sentence;
use serde::Serialize;

use crate::db::names::Names;
use crate::db::{Analysis, NoTables};
use crate::explanation::classes;
use crate::explanation::classes::Effort;

#[derive(Serialize)]
pub(super) struct Class {
    name: &'static str,
    holds: Option<bool>,
    states: Option<usize>,
    reason: Option<String>,
}

pub(super) fn classes(analysis: &Analysis) -> Result<Vec<Class>, NoTables> {
    let class = |it: classes::Class| Class {
        name: it.title,
        holds: it.holds,
        states: it.states,
        reason: it.obstacle.map(|obstacle| obstacle.reason),
    };
    // A panel asks again on every edit.
    Ok(classes::classes(analysis, Effort::Keystroke)?.into_iter().map(class).collect())
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Lexicon<'a> {
    spellings: Vec<(String, usize)>,
    joins_letters: bool,
    number: Option<usize>,
    fallbacks: Vec<(usize, usize)>,
    wildcard: Option<usize>,
    example: Option<&'a str>,
}

impl<'a> Lexicon<'a> {
    pub(super) fn new(Names { syntax, lowered, grammar }: Names, text: &'a str) -> Self {
        let lexicon = sentence::Lexicon::new(syntax);
        let token = |id| lowered.symbol(id).filter(|&it| grammar.is_token(it)).map(|it| it.index());
        let mut spellings: Vec<_> = (lexicon.spellings())
            .filter_map(|(spelling, id)| Some((spelling.to_owned(), token(id)?)))
            .collect();
        spellings.sort_unstable();
        let fallbacks = (grammar.tokens())
            .filter_map(|it| Some((it.index(), token(syntax[lowered.id(it)].fallback?)?)));
        let examples = sentence::examples(text, syntax).into_iter().filter(|it| it.accepts);
        Self {
            spellings,
            joins_letters: lexicon.joins_letters(),
            number: lexicon.number().and_then(token),
            fallbacks: fallbacks.collect(),
            wildcard: syntax.options.wildcard.and_then(token),
            example: examples.map(|it| &text[it.input]).find(|it| lexicon.read(it).is_ok()),
        }
    }
}
