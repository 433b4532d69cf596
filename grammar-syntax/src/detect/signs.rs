//! Tests of a piece of text for one dialect's forms.

use crate::Dialect;
use crate::scan::{is_word, lines, run_end, skip_c};

/// The generator for the language of a `%{ %}` block, if that is Go or Java.
pub(super) fn host(code: &str) -> Option<Dialect> {
    let (bytes, mut at) = (code.as_bytes(), 0);
    while matches!(bytes[at..], [b' ' | b'\t'..=b'\r', ..] | [b'/', b'/' | b'*', ..]) {
        at = skip_c(bytes, at)?;
    }
    let (_, line) = lines(&code[at..]).next()?;
    let (keyword, rest) = line.split_once([' ', '\t'])?;
    let name = rest.trim_start();
    let (name, after) = name.split_at(run_end(name, 0, |c| is_word(c) || c == '.' || c == '*'));
    match (keyword, after.starts_with(';')) {
        ("package", false) if !name.contains('.') => Some(Dialect::Goyacc),
        ("package", true) => Some(Dialect::ByaccJ),
        ("import", true) if name.contains('.') && !name.starts_with("std.") => {
            Some(Dialect::ByaccJ)
        }
        _ => None,
    }
}

/// Every Happy file has `%tokentype`. The walk could miss it, as it knows no Haskell.
pub(super) fn is_happy(text: &str) -> bool {
    const MARK: &str = "%tokentype";
    memchr::memmem::find_iter(text.as_bytes(), MARK).any(|at| {
        text[at + MARK.len()..]
            .trim_start_matches(|c: char| c.is_whitespace() || c == '>')
            .starts_with('{')
    })
}

pub(super) fn is_racc(first_line: &str) -> bool {
    let name = first_line.strip_prefix("class ").unwrap_or_default().trim_start();
    name.trim_start_matches("::").starts_with(|c: char| c.is_ascii_uppercase())
}

/// The `-> Type:` after the name of a rule.
pub(super) fn has_result_type(after: &str) -> bool {
    let Some(rest) = after.trim_start().strip_prefix("->") else { return false };
    let head = rest.split(['{', '|', '"']).next().unwrap_or(rest).replace("::", "");
    head.split_once(':')
        .is_some_and(|(result, _)| !result.ends_with('\'') && !result.trim().contains(['\n', '\r']))
}

/// Ruby's own build has used Lrama since before its grammar showed any sign of that.
pub(super) fn is_ruby(text: &str) -> bool {
    text.contains("#include \"ruby/")
}

/// Describes `list(item)` or `item?`, but not an unquoted operator as in `expr+term`.
pub(super) fn lrama_term(word: &str, after: &str) -> Option<&'static str> {
    const LIBRARY: [&str; 9] = [
        "option",
        "ioption",
        "list",
        "nonempty_list",
        "separated_list",
        "separated_nonempty_list",
        "preceded",
        "terminated",
        "delimited",
    ];
    match after.as_bytes() {
        [b'(', ..] => LIBRARY.contains(&word).then_some("a symbol with arguments"),
        [b'?' | b'*' | b'+', next, ..] if !is_word((*next).into()) => {
            Some("`?`, `*` or `+` after a symbol")
        }
        _ => None,
    }
}
