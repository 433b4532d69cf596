//! How Menhir and ocamlyacc behave and spell things.

use super::lexer::is_name_part;
use crate::{Dialect, Directive, Generator, Method, Referee, Spelling, SymbolKind};

pub(crate) fn generator(dialect: Dialect) -> &'static Generator {
    if dialect == Dialect::Menhir { &MENHIR } else { &OCAMLYACC }
}

const SPELLING: Spelling = Spelling { required_action: Some("{ () }"), ..Spelling::FUNCTIONAL };

static MENHIR: Generator = Generator {
    title: "Menhir",
    default_method: Method::Ielr,
    keeps_unreachable_states: false,
    referee: Referee::Menhir,
    inlines_prec_anywhere: false,
    spelling: SPELLING,
    directives: DIRECTIVES,
    // Older files have nonterminals with capitals, but start symbols and `let` rules cannot.
    is_name: |name, kind| {
        let is_capital = name.starts_with(char::is_uppercase);
        is_identifier(name)
            && (kind == SymbolKind::Parameter || is_capital == (kind == SymbolKind::Terminal))
    },
    ..Generator::POSIX
};

static OCAMLYACC: Generator = Generator {
    title: "ocamlyacc",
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
        "%on_error_reduce",
        "Reduces to these nonterminals before a syntax error is reported.",
    ),
    Directive::new(
        "%parameter",
        "Makes the parser a functor of this module: `%parameter <M : S>`.",
    ),
    Directive::new("%public", "Lets the grammar's other files use and extend this rule."),
];
