//! The dialects. Each has a folder with its reader and its [`Description`], and a row in [`table`].

mod cup;
pub(crate) mod definitions;
mod foreign;
mod happy;
mod jison;
mod lalrpop;
mod lemon;
mod menhir;
mod ply;
mod racc;
mod table;
pub(crate) mod textbook;
pub(crate) mod yacc;
mod yecc;

pub use table::Dialect;

use crate::detect::{Clues, Evidence};
use crate::{Generator, Syntax};

/// Reads `text`, which must be shorter than 4 GiB.
pub fn read(text: &str, dialect: Dialect, options: &ReadOptions) -> Syntax {
    let mut syntax = match dialect.description().reader {
        Reader::Yacc(flavor) => yacc::read(text, dialect, flavor),
        Reader::Own(read) => read(text, options),
    };
    definitions::apply(text, &mut syntax, options);
    syntax
}

/// Stands between the texts of a grammar's files, where its generator
/// [joins several](Generator::joins_files). Unicode keeps the character out of all real text.
pub const PART_SEPARATOR: &str = "\n\u{FFFF}\n";

/// What a generator takes from its command line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What follows each `-D`: `NAME` or `NAME=VALUE`. For Lemon these are the macros that `%ifdef`
    /// and `%if` find defined, and for Bison and Lrama they stand for `%define`.
    pub defines: Vec<String>,
    /// What follows each `-F`, which for Bison overrides a `%define` in the file.
    pub forced_defines: Vec<String>,
    /// The generator is given further files of the same grammar, which the text lacks.
    pub is_part: bool,
}

/// All that the rest of the crate knows of a dialect.
pub(crate) struct Description {
    /// In flags, settings and JSON.
    pub(crate) name: &'static str,
    pub(crate) extensions: Extensions,
    /// How strongly a text points to this dialect.
    pub(crate) signs: fn(&Clues) -> Evidence,
    pub(crate) reader: Reader,
    pub(crate) generator: &'static Generator,
}

/// How the names of a dialect's files end, in lower case and without the dot.
#[derive(Clone, Copy)]
pub(crate) enum Extensions {
    /// The name settles the dialect. Of several that own it, the first that takes the file wins.
    Own(&'static [&'static str]),
    /// Other dialects use these too, so the name counts only if the text shows no other's signs.
    Shared(&'static [&'static str]),
    /// Those of a programming language. Only a file that shows the dialect's signs is a grammar.
    Hosted(&'static [&'static str]),
}

#[derive(Clone, Copy)]
pub(crate) enum Reader {
    /// The one reader of the Yacc-like dialects, with what sets this one apart.
    Yacc(&'static yacc::Flavor),
    Own(fn(&str, &ReadOptions) -> Syntax),
}

impl Dialect {
    /// The name used in flags, settings and JSON.
    pub fn name(self) -> &'static str {
        self.description().name
    }

    /// The dialect with this [name](Self::name), in any case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|dialect| dialect.name().eq_ignore_ascii_case(name))
    }

    /// The extensions that suggest this dialect, in lower case and without the dot. Most of the
    /// Yacc-like dialects have none of their own, and use Bison's.
    pub fn extensions(self) -> &'static [&'static str] {
        let (Extensions::Own(all) | Extensions::Shared(all) | Extensions::Hosted(all)) =
            self.description().extensions;
        all
    }

    /// How its generator behaves, and how it spells things.
    pub fn generator(self) -> &'static Generator {
        self.description().generator
    }
}
