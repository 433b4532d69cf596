//! The description of each dialect. Those with a generator at hand were found by running it.

use super::Trait::{self, *};
use super::directives::*;
use super::{Flavor, Language, Literals, NamedReferences};
use crate::dialects::yacc::lexer::{is_name_byte, is_name_start};
use crate::{
    ActionLanguage, Associativity, ConflictPolicy, Generator, Method, ReferenceForm, Spelling,
};

/// `base` with these directives.
macro_rules! with_directives {
    ([$($entry:ident),* $(,)?], $base:expr) => {
        Flavor {
            generator: Generator { directives: &[$($entry.0),*], ..$base.generator },
            forms: &[$($entry.1),*],
            ..$base
        }
    };
}

#[rustfmt::skip]
pub(in crate::dialects::yacc) const BISON: Flavor = with_directives!([
    PREC, EMPTY, TOKEN, TYPE, NTERM, LEFT, RIGHT, NONASSOC, PRECEDENCE, START, UNION, CODE, DEFINE,
    EXPECT, EXPECT_RR, DESTRUCTOR, PRINTER, INITIAL_ACTION, PARAM, LEX_PARAM, PARSE_PARAM,
    LOCATIONS, GLR_PARSER, DPREC, MERGE, NONDETERMINISTIC_PARSER, DEFAULT_PREC, NO_DEFAULT_PREC,
    LANGUAGE, SKELETON, REQUIRE, HEADER, DEFINES, OUTPUT, FILE_PREFIX, NAME_PREFIX, DEBUG, VERBOSE,
    NO_LINES, TOKEN_TABLE, YACC, PURE_PARSER, ERROR_VERBOSE, FIXED_OUTPUT_FILES,
], BISON_BASE);

#[rustfmt::skip]
const BISON_BASE: Flavor = Flavor {
    generator: Generator {
        title: "Bison",
        skeleton: Some(crate::Skeleton::Bison),
        language: Some(ActionLanguage::C),
        stack_limit: Some(10_000),
        definitions: crate::Definitions::Variables,
        referee: ConflictPolicy::Bison,
        spelling: Spelling { typed_mid_rule_actions: true, ..BISON_LIKE.spelling },
        ..BISON_LIKE
    },
    synonyms: &[
        ("%term", "%token"), ("%binary", "%nonassoc"),
        // These may be written with underscores.
        ("%default-prec", "%default-prec"), ("%no-default-prec", "%no-default-prec"),
        ("%error-verbose", "%error-verbose"), ("%expect-rr", "%expect-rr"),
        ("%fixed-output-files", "%fixed-output-files"), ("%name-prefix", "%name-prefix"),
        ("%no-lines", "%no-lines"), ("%pure-parser", "%pure-parser"),
        ("%token-table", "%token-table"),
    ],
    literals: Literals::Aliases,
    names: NamedReferences::Hiding,
    traits: traits(&[
        DashesInNames, CommasInDeclarations, CommasInRules, Fussy, ExactC, Labels, TagBeforeAction,
        RuleExpect, DeclarationsAmongRules, SeveralStarts, SeveralTags, ErrorToken, NamedBuiltIns,
        PrecDeclares, StrictDeclarations, KnownVariables, Locations, UnionNeedsTypes, TagsNeedTypes,
    ]),
    ..POSIX
};

#[rustfmt::skip]
pub(in crate::dialects::yacc) const LRAMA: Flavor = with_directives!([
    PREC, EMPTY, TOKEN, TYPE, NTERM, LEFT, RIGHT, NONASSOC, PRECEDENCE, START, UNION, CODE, DEFINE,
    EXPECT, DESTRUCTOR, PRINTER, INITIAL_ACTION, LEX_PARAM, PARSE_PARAM, LOCATIONS, REQUIRE, RULE,
    INLINE, NO_STDLIB, ERROR_TOKEN, AFTER_SHIFT, BEFORE_REDUCE, AFTER_REDUCE,
    AFTER_SHIFT_ERROR_TOKEN, AFTER_POP_STACK,
], LRAMA_BASE);

#[rustfmt::skip]
const LRAMA_BASE: Flavor = Flavor {
    generator: Generator {
        title: "Lrama",
        language: Some(ActionLanguage::C),
        stack_limit: Some(10_000),
        definitions: crate::Definitions::Defaults,
        referee: ConflictPolicy::Lrama,
        refuses_empty_language: false,
        keeps_unreachable_states: true,
        inlines_prec_anywhere: true,
        spelling: Spelling { expect_rr: None, parameters_after_name: false, ..BISON_LIKE.spelling },
        ..BISON_LIKE
    },
    literals: Literals::Aliases,
    names: NamedReferences::Unique,
    traits: traits(&[
        DashesInNames, BlindPrologue, BlindToComments, Labels, Parameters, DeclarationsAmongRules,
        SeveralTags, ErrorToken, NamedBuiltIns, Locations, UnionNeedsTypes, OnlyIelr,
        IgnoresTypeClash,
    ]),
    ..POSIX
};

#[rustfmt::skip]
pub(in crate::dialects::yacc) const BYACC: Flavor = with_directives!([
    PREC, EMPTY, TOKEN, TYPE, LEFT, RIGHT, NONASSOC, START, UNION, CODE, EXPECT, EXPECT_RR,
    DESTRUCTOR, INITIAL_ACTION, LEX_PARAM, PARSE_PARAM, LOCATIONS, DEBUG, TOKEN_TABLE, YACC,
    PURE_PARSER, ERROR_VERBOSE, IDENT,
], BYACC_BASE);

#[rustfmt::skip]
const BYACC_BASE: Flavor = Flavor {
    generator: Generator {
        title: "Berkeley Yacc",
        skeleton: Some(crate::Skeleton::Byacc),
        language: Some(ActionLanguage::C),
        stack_limit: Some(10_000),
        lenient_expect: true,
        refuses_empty_language: false,
        spelling: Spelling {
            expect: Some("%expect"),
            expect_rr: Some("%expect-rr"),
            locations: true,
            ..Spelling::POSIX
        },
        ..YACC_LIKE
    },
    synonyms: &[
        ("%term", "%token"), ("%binary", "%nonassoc"), ("%0", "%token"), ("%2", "%nonassoc"),
        ("%<", "%left"), ("%>", "%right"), ("%=", "%prec"),
        ("%error-verbose", "%error-verbose"), ("%expect-rr", "%expect-rr"),
        ("%initial-action", "%initial-action"), ("%lex-param", "%lex-param"),
        ("%parse-param", "%parse-param"), ("%pure-parser", "%pure-parser"),
        ("%token-table", "%token-table"),
    ],
    traits: BERKELEY | traits(&[Locations, Backtracking]),
    ..POSIX
};

#[rustfmt::skip]
const BERKELEY: u64 = traits(&[
    DollarsInNames, AnyCase, CommasInDeclarations, CommasInRules, EqualsBeforeAction, LateProlog,
    EmptyLists, ErrorToken, ImplicitTokens, PrecDeclares, Forgiving, TagsNeedTypes,
    MidRuleTakesRuleType, UncheckedPositions, Backslashes, BareActions,
]);

pub(in crate::dialects::yacc) const BYACC_J: Flavor = with_directives!(
    [PREC, TOKEN, TYPE, LEFT, RIGHT, NONASSOC, START, UNION, EXPECT, IDENT],
    BYACC_J_BASE
);

const BYACC_J_BASE: Flavor = Flavor {
    generator: Generator { title: "BYacc/J", refuses_empty_language: false, ..YACC_LIKE },
    traits: BERKELEY,
    ..BYACC_BASE
};

pub(in crate::dialects::yacc) const GOYACC: Flavor = Flavor {
    fork: Some(&MODERNC_GOYACC),
    ..with_directives!([PREC, TOKEN, TYPE, LEFT, RIGHT, NONASSOC, START, UNION, ERROR], GOYACC_BASE)
};

/// modernc.org/goyacc, which TiDB uses. It was not run, so it is read leniently.
const MODERNC_GOYACC: Flavor = Flavor {
    literals: Literals::Aliases,
    traits: GOYACC_BASE.traits & !traits(&[PrecComesLast, RefusesTypeClash])
        | traits(&[SeveralTags, Descriptions]),
    ..with_directives!(
        [PREC, TOKEN, TYPE, LEFT, RIGHT, NONASSOC, PRECEDENCE, START, UNION, ERROR_VERBOSE],
        GOYACC_BASE
    )
};

#[rustfmt::skip]
const GOYACC_BASE: Flavor = Flavor {
    generator: Generator {
        title: "goyacc",
        language: Some(ActionLanguage::Go),
        referee: ConflictPolicy::Goyacc,
        refuses_unproductive: true,
        spelling: Spelling {
            comment: ("//", ""),
            pass_value: Some(("{ $$ = $", " }")),
            ..Spelling::POSIX
        },
        ..YACC_LIKE
    },
    synonyms: &[("%term", "%token"), ("%binary", "%nonassoc"), ("%struct", "%union")],
    language: Language::Go,
    literals: Literals::Runes,
    names: NamedReferences::First,
    traits: traits(&[
        DollarsInNames, UnicodeNames, CommasInDeclarations, BlindPrologue, EqualsBeforeAction,
        PrecComesLast, EmptyLists, ErrorToken, TagsNeedTypes, MidRuleTakesRuleType,
        RefusesTypeClash,
    ]),
    ..POSIX
};

#[rustfmt::skip]
pub(in crate::dialects::yacc) const GRMTOOLS: Flavor = with_directives!([
    PREC, EMPTY, TOKEN, LEFT, RIGHT, NONASSOC, START, EXPECT, EXPECT_RR, GRMTOOLS_HEADER,
    ACTIONTYPE, RUST_PARSE_PARAM, PARSE_GENERICS, EPP, AVOID_INSERT, IMPLICIT_TOKENS, EXPECT_UNUSED,
], GRMTOOLS_BASE);

const GRMTOOLS_BASE: Flavor = Flavor {
    generator: Generator {
        title: "grmtools",
        excuse_unused: Some("%expect-unused"),
        error_token: None,
        lenient_expect: true,
        refuses_empty_language: false,
        referee: ConflictPolicy::Grmtools,
        default_method: Method::Ielr,
        spelling: Spelling {
            comment: ("//", ""),
            empty: Some("%empty"),
            pass_value: None,
            value_type: None,
            mid_rule_actions: false,
            locations: false,
            typed_rule: Some((" -> ()", " { () }")),
            references: &[ReferenceForm::Number],
            ..BYACC_BASE.generator.spelling
        },
        is_name: |name, kind| !name.contains('.') && (Generator::POSIX.is_name)(name, kind),
        ..YACC_LIKE
    },
    language: Language::Rust,
    literals: Literals::Names,
    traits: traits(&[RuleTypes, RigidRules, BlindToComments, EmptyLists, UncheckedPositions]),
    ..POSIX
};

const POSIX: Flavor = Flavor {
    generator: YACC_LIKE,
    forms: &[],
    synonyms: &[],
    fork: None,
    language: Language::C,
    literals: Literals::Texts,
    names: NamedReferences::Nothing,
    traits: 0,
};

const YACC_LIKE: Generator = Generator { has_formatter: true, ..Generator::POSIX };

const BISON_LIKE: Generator = Generator {
    keeps_unreachable_states: false,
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
        nonterminal: Some("%nterm"),
        locations: true,
        use_ielr: Some("%define lr.type ielr"),
        references: &[
            ReferenceForm::Result,
            ReferenceForm::Number,
            ReferenceForm::SymbolName,
            ReferenceForm::Label,
        ],
        ..Spelling::POSIX
    },
    is_name: |name, _| {
        name.bytes().next().is_some_and(is_name_start) && name.bytes().all(is_name_byte)
    },
    ..YACC_LIKE
};

const fn traits(list: &[Trait]) -> u64 {
    match list {
        [] => 0,
        [first, rest @ ..] => 1 << *first as u32 | traits(rest),
    }
}
