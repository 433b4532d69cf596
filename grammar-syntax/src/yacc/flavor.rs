//! How the Yacc-like dialects differ.

use crate::{Associativity, Counting, DeclarationKind, Dialect, Generator, Spelling};

pub(super) struct Flavor {
    pub(super) generator: Generator,
    forms: &'static [(&'static str, Form)],
}

/// What follows a directive, and what it means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Token,
    Nonterminal,
    Type,
    Level(Associativity),
    Start,
    Destructor,
    Printer,
    Union,
    Code,
    Define,
    Expect,
    ExpectRr,
    Glr,
    DefaultPrec(bool),
    /// Nothing follows.
    Flag,
    String,
    OptionalString,
    Block,
    Blocks,
    Prec,
    Empty,
    Dprec,
    Merge,
}

impl Form {
    /// It stands only in an alternative.
    pub(super) fn is_annotation(self) -> bool {
        matches!(self, Self::Prec | Self::Empty | Self::Dprec | Self::Merge)
    }

    pub(super) fn may_follow_rules(self) -> bool {
        self.declaration_kind() != DeclarationKind::Other || matches!(self, Self::DefaultPrec(_))
    }

    pub(super) fn declaration_kind(self) -> DeclarationKind {
        match self {
            Self::Token => DeclarationKind::Token,
            Self::Nonterminal | Self::Type => DeclarationKind::Type,
            Self::Level(associativity) => DeclarationKind::Level(associativity),
            Self::Start => DeclarationKind::Start,
            Self::Destructor | Self::Printer => DeclarationKind::SymbolList,
            Self::Union => DeclarationKind::Union,
            Self::Code => DeclarationKind::Code,
            _ => DeclarationKind::Other,
        }
    }
}

impl Flavor {
    pub(super) fn of(_: Dialect) -> &'static Self {
        &BISON
    }

    pub(super) fn form(&self, name: &str) -> Option<Form> {
        let same = |known: &str| known == name || known == name.replace('_', "-");
        self.forms.iter().find(|it| it.0.len() == name.len() && same(it.0)).map(|it| it.1)
    }

    pub(super) fn similar_directive(&self, name: &str) -> Option<&'static str> {
        self.forms.iter().map(|it| it.0).find(|it| it.eq_ignore_ascii_case(name))
    }
}

static BISON: Flavor = Flavor {
    generator: Generator {
        title: "Bison",
        keeps_unreachable_states: false,
        counting: Counting::Bison,
        spelling: Spelling {
            empty: Some("%empty"),
            levels: &[
                (Associativity::Left, "%left"),
                (Associativity::Right, "%right"),
                (Associativity::NonAssoc, "%nonassoc"),
                (Associativity::Unspecified, "%precedence"),
            ],
            expect: Some("%expect"),
            expect_rr: Some("%expect-rr"),
            use_ielr: Some("%define lr.type ielr"),
            ..Spelling::POSIX
        },
        is_name: |name, _| {
            name.bytes().next().is_some_and(super::lexer::is_name_start)
                && name.bytes().all(super::lexer::is_name_byte)
        },
        ..Generator::POSIX
    },
    forms: &[
        ("%prec", Form::Prec),
        ("%empty", Form::Empty),
        ("%token", Form::Token),
        ("%type", Form::Type),
        ("%term", Form::Token),
        ("%nterm", Form::Nonterminal),
        ("%left", Form::Level(Associativity::Left)),
        ("%right", Form::Level(Associativity::Right)),
        ("%nonassoc", Form::Level(Associativity::NonAssoc)),
        ("%binary", Form::Level(Associativity::NonAssoc)),
        ("%precedence", Form::Level(Associativity::Unspecified)),
        ("%start", Form::Start),
        ("%destructor", Form::Destructor),
        ("%printer", Form::Printer),
        ("%union", Form::Union),
        ("%code", Form::Code),
        ("%define", Form::Define),
        ("%expect", Form::Expect),
        ("%expect-rr", Form::ExpectRr),
        ("%glr-parser", Form::Glr),
        ("%default-prec", Form::DefaultPrec(true)),
        ("%no-default-prec", Form::DefaultPrec(false)),
        ("%dprec", Form::Dprec),
        ("%merge", Form::Merge),
        ("%debug", Form::Flag),
        ("%locations", Form::Flag),
        ("%error-verbose", Form::Flag),
        ("%fixed-output-files", Form::Flag),
        ("%no-lines", Form::Flag),
        ("%nondeterministic-parser", Form::Flag),
        ("%pure-parser", Form::Flag),
        ("%token-table", Form::Flag),
        ("%verbose", Form::Flag),
        ("%yacc", Form::Flag),
        ("%defines", Form::OptionalString),
        ("%header", Form::OptionalString),
        ("%file-prefix", Form::String),
        ("%name-prefix", Form::String),
        ("%output", Form::String),
        ("%language", Form::String),
        ("%skeleton", Form::String),
        ("%require", Form::String),
        ("%initial-action", Form::Block),
        ("%param", Form::Blocks),
        ("%lex-param", Form::Blocks),
        ("%parse-param", Form::Blocks),
    ],
};
