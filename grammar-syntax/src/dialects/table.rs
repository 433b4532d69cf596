//! The table of dialects. Each row points to the [`Description`] in the dialect's own folder.

use super::{
    Description, cup, foreign, happy, jison, lalrpop, lemon, menhir, ply, racc, textbook, yacc,
    yecc,
};

macro_rules! dialects {
    ($($(#[$doc:meta])+ $dialect:ident => $description:path,)*) => {
        /// The input language of one parser generator.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Dialect {
            $($(#[$doc])+ $dialect,)*
        }

        impl Dialect {
            /// Every dialect. Where the signs of two are equally strong, the earlier is chosen.
            pub const ALL: &[Dialect] = &[$(Self::$dialect,)*];

            pub(crate) fn description(self) -> &'static Description {
                match self {
                    $(Self::$dialect => &$description,)*
                }
            }
        }
    };
}

dialects! {
    /// GNU Bison, and POSIX Yacc.
    Bison => yacc::BISON,
    /// Berkeley Yacc.
    Byacc => yacc::BYACC,
    /// Berkeley Yacc for Java.
    ByaccJ => yacc::BYACC_J,
    /// The Yacc of Go.
    Goyacc => yacc::GOYACC,
    /// The `lrpar` crate of grmtools, for Rust.
    Grmtools => yacc::GRMTOOLS,
    /// The generator that builds Ruby's own parser.
    Lrama => yacc::LRAMA,
    /// Rules as lectures and books write them: `E -> E + T | T`.
    Textbook => textbook::TEXTBOOK,
    /// The generator of SQLite.
    Lemon => lemon::LEMON,
    /// Menhir, for OCaml.
    Menhir => menhir::MENHIR,
    /// The Yacc that comes with OCaml.
    Ocamlyacc => menhir::OCAMLYACC,
    /// Happy, for Haskell.
    Happy => happy::HAPPY,
    /// Racc, for Ruby.
    Racc => racc::RACC,
    /// Jison, for JavaScript.
    Jison => jison::JISON,
    /// CUP, for Java.
    Cup => cup::CUP,
    /// PLY and SLY, whose grammars stand in a Python program.
    Ply => ply::PLY,
    /// The generator that comes with Erlang.
    Yecc => yecc::YECC,
    /// LALRPOP, for Rust.
    Lalrpop => lalrpop::LALRPOP,
    /// EBNF in the styles of the W3C, ISO 14977, Wirth and GBNF.
    Ebnf => textbook::EBNF,
    /// Backtracking Yacc, whose rules take arguments.
    Btyacc => foreign::BTYACC,
    /// A Bison file that its build preprocesses.
    Template => foreign::TEMPLATE,
    /// No grammar, but a file of another kind that shares an extension with grammars.
    Other => foreign::OTHER,
}
