//! The dialects, and the reader and generator of each.

pub(crate) mod foreign;
pub(crate) mod happy;
pub(crate) mod lemon;
pub(crate) mod menhir;
pub(crate) mod textbook;
pub(crate) mod yacc;

use crate::{Generator, Syntax};

/// Reads `text`, which must be shorter than 4 GiB.
pub fn read(text: &str, dialect: Dialect, options: &ReadOptions) -> Syntax {
    match dialect {
        Dialect::Bison
        | Dialect::Byacc
        | Dialect::ByaccJ
        | Dialect::Goyacc
        | Dialect::Grmtools
        | Dialect::Lrama => yacc::read(text, dialect),
        Dialect::Textbook => textbook::read(text),
        Dialect::Lemon => lemon::read(text, options),
        Dialect::Menhir | Dialect::Ocamlyacc => menhir::read(text, dialect, options),
        Dialect::Happy => happy::read(text),
        Dialect::Racc | Dialect::Jison | Dialect::Btyacc | Dialect::Template => {
            foreign::read(text, dialect)
        }
    }
}

impl Syntax {
    /// What [`read`] gives for `new` in the same dialect, where `self` is what it gave for `old`.
    /// This is quicker for a Yacc-like file, whose untouched rules are not read again.
    pub fn revised(self, old: &str, new: &str, options: &ReadOptions) -> Self {
        let dialect = self.dialect;
        yacc::read_reusing(self, old, new).unwrap_or_else(|| read(new, dialect, options))
    }
}

/// What a generator takes from its command line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The macros that `%ifdef` and `%if` find defined.
    pub defines: Vec<String>,
    /// The generator is given further files of the same grammar, as Menhir can be.
    pub is_part: bool,
}

/// The input language of one parser generator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    Bison,
    Byacc,
    ByaccJ,
    Goyacc,
    Grmtools,
    Lrama,
    Textbook,
    Lemon,
    Menhir,
    Ocamlyacc,
    Happy,
    Racc,
    Jison,
    /// Backtracking Yacc, whose rules take arguments.
    Btyacc,
    /// A Bison file that its build preprocesses.
    Template,
}

impl Dialect {
    pub const ALL: &[Dialect] = &[
        Self::Bison,
        Self::Byacc,
        Self::ByaccJ,
        Self::Goyacc,
        Self::Grmtools,
        Self::Lrama,
        Self::Textbook,
        Self::Lemon,
        Self::Menhir,
        Self::Ocamlyacc,
        Self::Happy,
        Self::Racc,
        Self::Jison,
        Self::Btyacc,
        Self::Template,
    ];

    /// The name used in flags, settings and JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bison => "bison",
            Self::Byacc => "byacc",
            Self::ByaccJ => "byaccj",
            Self::Goyacc => "goyacc",
            Self::Grmtools => "grmtools",
            Self::Lrama => "lrama",
            Self::Textbook => "textbook",
            Self::Lemon => "lemon",
            Self::Menhir => "menhir",
            Self::Ocamlyacc => "ocamlyacc",
            Self::Happy => "happy",
            Self::Racc => "racc",
            Self::Jison => "jison",
            Self::Btyacc => "btyacc",
            Self::Template => "template",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|dialect| dialect.name().eq_ignore_ascii_case(name))
    }

    pub fn generator(self) -> &'static Generator {
        match self {
            Self::Bison
            | Self::Byacc
            | Self::ByaccJ
            | Self::Goyacc
            | Self::Grmtools
            | Self::Lrama => yacc::generator(self),
            Self::Textbook => textbook::generator(),
            Self::Lemon => lemon::generator(),
            Self::Menhir | Self::Ocamlyacc => menhir::generator(self),
            Self::Happy => happy::generator(),
            Self::Racc | Self::Jison | Self::Btyacc | Self::Template => foreign::generator(self),
        }
    }
}
