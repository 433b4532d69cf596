//! The notation of textbooks and slides, as `docs/notation.md` describes it.
//!
//! What a word means depends on the whole file: a name is a nonterminal if it has a rule anywhere,
//! and `aSc` is three symbols or one. So the text is first cut into coarse pieces (`lex`) and laid
//! out as declarations and rules (`outline`), and only then cut into symbols (`vocabulary`).
//! EBNF has its own first two steps (`ebnf`), and `notation` chooses between the two.

mod augmentation;
mod brackets;
mod captions;
pub(crate) mod characters;
mod comments;
mod declarations;
mod ebnf;
mod faults;
mod foreign;
mod generator;
mod latex;
mod letters;
pub(crate) mod lex;
mod margins;
mod notation;
mod outline;
#[cfg(test)]
mod paste_tests;
mod reader;
mod rules;
pub mod sentence;
mod signs;
#[cfg(test)]
mod slide_tests;
mod slips;
mod subscripts;
mod suspects;
#[cfg(test)]
pub(crate) mod tests;
mod vocabulary;

pub(crate) use generator::{EBNF, TEXTBOOK};

use crate::{Dialect, Syntax};
use augmentation::Augmentation;
use notation::Reading;
use reader::Reader;
use vocabulary::Vocabulary;

fn read(text: &str, dialect: Dialect) -> Syntax {
    let Reading { mut builder, mut outline, suspects } = match notation::choose(text, dialect) {
        Ok(reading) => reading,
        Err(foreign) => return *foreign,
    };
    let vocabulary = Vocabulary::new(text, &outline);
    vocabulary.cut_into_symbols(&mut builder, &mut outline);
    notation::warn(&mut builder, &suspects);
    let augmentation = Augmentation::find(text, &mut outline, &vocabulary);

    let mut reader = Reader::new(builder, vocabulary, &augmentation);
    for declaration in &outline.declarations {
        reader.declaration(declaration);
    }
    for rule in &outline.rules {
        if outline.is_ebnf { reader.ebnf_rule(rule) } else { reader.rule(rule) }
    }
    let mut syntax = reader.finish(&augmentation, &outline.numbers);
    comments::report_swallowed_rules(text, &mut syntax);
    syntax
}

/// Whether a line starts with a name and an arrow.
fn starts_rule(line: &str) -> bool {
    let lines = lex::lines(line, &mut Vec::new());
    lines.first().is_some_and(|first| outline::head(line, &first.pieces).is_some())
}
