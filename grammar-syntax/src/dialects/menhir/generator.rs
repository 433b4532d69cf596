//! How Menhir and ocamlyacc behave and spell things.

use super::lexer::is_name_part;
use crate::detect::{Clues, Evidence};
use crate::dialects::{Description, Extensions, Reader};
use crate::{
    ActionLanguage, ConflictPolicy, Dialect, Directive, Generator, Method, Spelling, StandIn,
    SymbolKind,
};

pub(crate) static MENHIR: Description = Description {
    name: "menhir",
    extensions: Extensions::Own(&["mly"]),
    signs,
    reader: Reader::Own(|text, options| super::read(text, Dialect::Menhir, options)),
    generator: &MENHIR_GENERATOR,
};

/// Menhir reads nearly every ocamlyacc file, so only one that it refuses is taken for ocamlyacc's.
pub(crate) static OCAMLYACC: Description = Description {
    name: "ocamlyacc",
    extensions: Extensions::Own(&["mly"]),
    signs: |_| Evidence::None,
    reader: Reader::Own(|text, options| super::read(text, Dialect::Ocamlyacc, options)),
    generator: &OCAMLYACC_GENERATOR,
};

fn signs(clues: &Clues) -> Evidence {
    if clues.is_yacc_name {
        return Evidence::None;
    }
    let is_hinted = clues.has_before("start", '<')
        || clues.has_ml_comment
        || clues.applied_symbol.is_some()
        || clues.has_suffix;
    let has_own = clues.has_any("public inline parameter on_error_reduce");
    Evidence::Strong.when(has_own).max(Evidence::Weak.when(is_hinted))
}

const SPELLING: Spelling = Spelling { required_action: Some("{ () }"), ..Spelling::FUNCTIONAL };

const REVERSED_LIST: (&str, &str) = (
    "reversed_separated_list",
    "reversed_separated_list(separator, X):
  | x = X { [ x ] }
  | xs = reversed_separated_list(separator, X); separator; x = X { x :: xs }",
);

const STAND_INS: &[StandIn] = &[
    StandIn { name: "option", suffix: Some("?"), replacement: "ioption", rules: &[] },
    StandIn {
        name: "separated_nonempty_list",
        suffix: None,
        replacement: "left_separated_nonempty_list",
        rules: &[
            (
                "left_separated_nonempty_list",
                "%inline left_separated_nonempty_list(separator, X):
  | xs = reversed_separated_list(separator, X) { List.rev xs }",
            ),
            REVERSED_LIST,
        ],
    },
    StandIn {
        name: "separated_list",
        suffix: None,
        replacement: "left_separated_list",
        rules: &[
            (
                "left_separated_list",
                "%inline left_separated_list(separator, X):
  | { [] }
  | xs = reversed_separated_list(separator, X) { List.rev xs }",
            ),
            REVERSED_LIST,
        ],
    },
];

static MENHIR_GENERATOR: Generator = Generator {
    title: "Menhir",
    language: Some(ActionLanguage::Ocaml),
    joins_files: true,
    default_method: Method::Ielr,
    keeps_unreachable_states: false,
    referee: ConflictPolicy::Menhir,
    refuses_only_empty: true,
    refuses_loops: true,
    stops_at_sentence: true,
    inlines_prec_anywhere: false,
    spelling: Spelling { inline_rule: Some("%inline"), stand_ins: STAND_INS, ..SPELLING },
    directives: DIRECTIVES,
    // Older files have nonterminals with capitals, but start symbols and `let` rules cannot.
    is_name: |name, kind| {
        let is_capital = name.starts_with(char::is_uppercase);
        is_identifier(name)
            && (kind == SymbolKind::Parameter || is_capital == (kind == SymbolKind::Terminal))
    },
    ..Generator::POSIX
};

static OCAMLYACC_GENERATOR: Generator = Generator {
    title: "ocamlyacc",
    language: Some(ActionLanguage::Ocaml),
    joins_files: false,
    refuses_empty_language: false,
    spelling: SPELLING,
    directives: DIRECTIVES.split_at(SHARED_DIRECTIVES).0,
    is_name: |name, kind| {
        is_identifier(name)
            && (kind != SymbolKind::Terminal || name.starts_with(char::is_uppercase))
    },
    ..Generator::POSIX
};

const OCAML_KEYWORDS: &str = "and as asr assert begin class constraint do done downto else end \
    exception external false for fun function functor if in include inherit initializer land lazy \
    let lor lsl lsr lxor match method mod module mutable new object of open or parser private rec \
    sig struct then to true try type val virtual when while with _";

fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit())
        && name.chars().all(is_name_part)
        && !OCAML_KEYWORDS.split(' ').any(|keyword| keyword == name)
}

/// How many of the directives, from the first, ocamlyacc has too.
const SHARED_DIRECTIVES: usize = 7;

const DIRECTIVES: &[Directive] = &[
    Directive::LEFT,
    Directive::RIGHT,
    Directive::NONASSOC,
    Directive::PREC,
    Directive::new(
        "%start",
        "Makes a parsing function for each of these symbols, which need a type.",
    ),
    Directive::new("%token", "Declares tokens, with the type of their value if they have one."),
    Directive::new("%type", "The OCaml type of these nonterminals' values."),
    Directive::new("%attribute", "Attaches attributes such as `[@cost 1]` to symbols."),
    Directive::new(
        "%inline",
        "Copies the rule's alternatives into each use, which can remove conflicts.",
    ),
    Directive::new(
        "%merge",
        "For `menhir --GLR`: joins two values of the rule before it, or before `%%` those of any rule.",
    ),
    Directive::new(
        "%on_error_reduce",
        "Reduces to these nonterminals before a syntax error is reported.",
    ),
    Directive::new(
        "%parameter",
        "Makes the parser a functor of this module: `%parameter <M : S>`.",
    ),
    Directive::new("%public", "Lets the grammar's other files use and extend this rule."),
];
