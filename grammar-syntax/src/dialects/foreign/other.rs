//! Files that end in `.y` or `.yy` and are no grammars.

use crate::builder::{Builder, span};
use crate::detect::{Clues, Evidence};
use crate::dialects::{Description, Extensions, Reader};
use crate::scan::{is_word, line_end, lines};
use crate::{Dialect, Generator, ProblemKind, Severity, Syntax, Token, TokenKind};

pub(crate) static OTHER: Description = Description {
    name: "other",
    extensions: Extensions::Own(&[]),
    signs,
    reader: Reader::Own(|text, _| read(text)),
    generator: &Generator { title: "no generator", ..Generator::POSIX },
};

/// A first attempt at a grammar may lack `%%` and all declarations, and has a few errors.
const MANY_ERRORS: usize = 8;

fn signs(clues: &Clues) -> Evidence {
    if !clues.is_yacc_name
        || clues.is_sectioned
        || clues.has_bison_directive
        || clues.has_any("token type start left right nonassoc")
    {
        return Evidence::None;
    }
    if kind(clues.text).is_some() {
        return Evidence::Proof;
    }
    let problems = super::read_as(clues.text, Dialect::Bison).problems;
    let errors = problems.iter().filter(|it| it.severity == Severity::Error);
    Evidence::Weak.when(errors.count() >= MANY_ERRORS)
}

/// What the file is, if it is of a known kind.
fn kind(text: &str) -> Option<&'static str> {
    let start = text.trim_start_matches('\u{feff}').trim_start();
    if start.strip_prefix('{').is_some_and(|it| it.trim_start().starts_with('"')) {
        return Some("JSON, such as a resource of GameMaker");
    }
    // The generator starts at these rules, and fills in these words itself.
    let is_entry = |line: &str| {
        let head = line.split_once(':').map_or("", |it| it.0.trim());
        let head = head.trim_end_matches("_init").trim_end_matches("_add");
        head == "query" || head.strip_prefix("thread").is_some_and(|it| it.parse::<u8>().is_ok())
    };
    let mut words = text.split(|c| !is_word(c));
    let is_filled_in = |word| matches!(word, "_table" | "_field" | "_digit" | "_letter" | "_int");
    (lines(text).any(|it| is_entry(it.1)) && words.any(is_filled_in))
        .then_some("a template of MySQL's random query generator")
}

fn read(text: &str) -> Syntax {
    let mut builder = Builder::new(text, Dialect::Other);
    let whole = Token { kind: TokenKind::Inactive, range: span(0, text.len()) };
    builder.syntax.tokens.extend((!text.is_empty()).then_some(whole));
    let message = match kind(text) {
        Some(what) => format!("this is not a grammar but {what}, so it is not checked"),
        None => "this does not look like a grammar, so it is not checked: it has no `%%` and no \
            declaration. If it is one, add the comment `/* grammar-lsp: dialect=bison */`"
            .to_owned(),
    };
    let first_line = span(0, text.floor_char_boundary(line_end(text.as_bytes(), 0).min(80)));
    builder.report(Severity::Information, ProblemKind::NotAnalysed, first_line, message);
    builder.finish()
}
