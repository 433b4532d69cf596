//! The notation of textbooks and slides, as `docs/notation.md` describes it.
//!
//! What a word means depends on the whole file: a name is a nonterminal if it has a rule anywhere,
//! and `aSc` is three symbols or one. So the text is first cut into coarse pieces (`lex`) and laid
//! out as declarations and rules (`outline`), and only then cut into symbols (`vocabulary`).

mod augmentation;
mod brackets;
pub(crate) mod characters;
mod declarations;
mod doubts;
mod generator;
mod letters;
pub(crate) mod lex;
mod margins;
mod outline;
mod reader;
mod rules;
pub mod sentence;
#[cfg(test)]
mod slide_tests;
mod subscripts;
#[cfg(test)]
pub(crate) mod tests;
mod vocabulary;

pub(crate) use generator::TEXTBOOK;

use crate::builder::Builder;
use crate::{Dialect, Syntax};
use augmentation::Augmentation;
use reader::Reader;
use vocabulary::Vocabulary;

pub(crate) fn read(text: &str) -> Syntax {
    let mut builder = Builder::new(text, Dialect::Textbook);
    let lines = lex::lines(text, &mut builder.syntax.tokens);
    let mut outline = outline::outline(&mut builder, &lines);
    let vocabulary = Vocabulary::new(text, &outline);
    vocabulary.cut_into_symbols(&mut builder, &mut outline.rules);
    let augmentation = Augmentation::find(text, &mut outline, &vocabulary);

    let mut reader = Reader::new(builder, vocabulary, &augmentation);
    for declaration in &outline.declarations {
        reader.declaration(declaration);
    }
    for rule in &outline.rules {
        reader.rule(rule);
    }
    reader.finish(&augmentation)
}

/// Whether a line starts with a name and an arrow.
pub(crate) fn starts_rule(line: &str) -> bool {
    let lines = lex::lines(line, &mut Vec::new());
    lines.first().is_some_and(|first| outline::head(line, &first.pieces).is_some())
}
