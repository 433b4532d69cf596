//! How Happy behaves and spells things.

use super::lexer::is_name_part;
use crate::detect::{Clues, Evidence};
use crate::dialects::{Description, Extensions, Reader};
use crate::scan::quote_end;
use crate::{ConflictPolicy, Directive, Generator, Spelling};

pub(crate) static HAPPY: Description = Description {
    name: "happy",
    extensions: Extensions::Own(&["ly"]),
    signs,
    reader: Reader::Own(|text, _| super::read(text)),
    generator: &GENERATOR,
};

/// Every Happy file has `%tokentype`. The clues could miss it, as their walk knows no Haskell.
fn signs(clues: &Clues) -> Evidence {
    const MARK: &str = "%tokentype";
    let has_block = |at: usize| {
        let after = &clues.text[at + MARK.len()..];
        after.trim_start_matches(|c: char| c.is_whitespace() || c == '>').starts_with('{')
    };
    Evidence::Proof.when(
        !clues.has_bison_directive
            && clues.prologues.is_empty()
            && memchr::memmem::find_iter(clues.text.as_bytes(), MARK).any(has_block),
    )
}

static GENERATOR: Generator = Generator {
    title: "Happy",
    referee: ConflictPolicy::Happy,
    never_ahead: Some("catch"),
    stray_start: true,
    refuses_empty_language: false,
    spelling: Spelling {
        comment: ("--", ""),
        required_action: Some("{ () }"),
        // A token's declaration needs its Haskell pattern, which no fix can know.
        token: None,
        expect: Some("%expect"),
        ..Spelling::FUNCTIONAL
    },
    directives: DIRECTIVES,
    is_name: |name, _| {
        let is_quoted = name.starts_with(['\'', '"'])
            && quote_end(name.as_bytes(), 0, false) == Some(name.len());
        is_quoted || name.starts_with(char::is_alphabetic) && name.chars().all(is_name_part)
    },
    ..Generator::POSIX
};

const DIRECTIVES: &[Directive] = &[
    Directive::new("%attribute", "Declares an attribute and its type: `%attribute value { Int }`."),
    Directive::new("%attributetype", "Names the record that holds all attributes."),
    Directive::new(
        "%error",
        "The function to call at a syntax error. With two, the parser resumes at `catch`.",
    ),
    Directive::new("%error.expected", "Also passes the expected tokens to the error function."),
    Directive {
        arguments: &[
            Directive::new("default", "The error function gets the offending token."),
            Directive::new("explist", "The error function also gets the expected tokens."),
        ],
        ..Directive::new("%errorhandlertype", "What the error function is given.")
    },
    Directive::new(
        "%expect",
        "The exact number of shift/reduce conflicts. It forbids reduce/reduce conflicts.",
    ),
    Directive::new(
        "%importedidentity",
        "Leaves the identity monad to an import instead of generating it.",
    ),
    Directive::LEFT,
    Directive::new(
        "%lexer",
        "The lexer to call for each token, and the pattern of the end of input.",
    ),
    Directive::new("%monad", "The monad that the parser runs in, and perhaps its bind and return."),
    Directive::new(
        "%name",
        "A parsing function and its start symbol, by default that of the first rule.",
    ),
    Directive::NONASSOC,
    Directive::new(
        "%partial",
        "Like `%name`, for a parser that may stop before the end of the input.",
    ),
    Directive::PREC,
    Directive::RIGHT,
    Directive::in_rule("%shift", "This alternative loses every conflict, and none is reported."),
    Directive::new(
        "%token",
        "Lists each token with the Haskell pattern that matches it. `$$` marks its value.",
    ),
    Directive::new("%tokentype", "The Haskell type of the tokens."),
];
