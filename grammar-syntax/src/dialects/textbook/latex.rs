//! Rules pasted from LaTeX: `S &\to aSb \mid \varepsilon \\`.
//!
//! What only typesets is skipped, and a command that prints a symbol is read as that symbol.

use super::characters::{is_word, run};
use super::lex::{self, Kind, Lexeme, Line};
use crate::{Token, TokenKind};

const ARROWS: &[&str] =
    &["to", "rightarrow", "longrightarrow", "Rightarrow", "Longrightarrow", "Coloneqq", "coloneqq"];
const BARS: &[&str] = &["mid", "vert", "textbar", "alt"];
/// Spaces and sizes.
const SILENT: &[&str] = &[
    "quad",
    "qquad",
    "left",
    "right",
    "big",
    "Big",
    "displaystyle",
    "nonumber",
    "notag",
    "item",
    "noindent",
    "hline",
    "bf",
    "it",
    "rm",
    "tt",
    "sf",
];
/// Their argument is read.
const FONTS: &[&str] = &[
    "text",
    "textbf",
    "textit",
    "texttt",
    "textrm",
    "textsf",
    "textsc",
    "emph",
    "mbox",
    "mathbf",
    "mathit",
    "mathtt",
    "mathrm",
    "mathsf",
    "mathop",
    "mathbin",
    "boldsymbol",
    "operatorname",
];
/// Their arguments are skipped.
const STRUCTURE: &[&str] = &["begin", "end", "label", "tag", "hspace", "vspace", "phantom"];
const SYMBOLS: &[(&str, &str)] = &[
    ("epsilon", "ε"),
    ("varepsilon", "ε"),
    ("lambda", "λ"),
    ("Lambda", "Λ"),
    ("times", "×"),
    ("cdot", "·"),
    ("bullet", "•"),
    ("ast", "*"),
    ("star", "*"),
    ("div", "÷"),
    ("wedge", "∧"),
    ("land", "∧"),
    ("vee", "∨"),
    ("lor", "∨"),
    ("neg", "¬"),
    ("lnot", "¬"),
    ("cup", "∪"),
    ("cap", "∩"),
    ("le", "≤"),
    ("leq", "≤"),
    ("ge", "≥"),
    ("geq", "≥"),
    ("ne", "≠"),
    ("neq", "≠"),
    ("lt", "<"),
    ("gt", ">"),
    ("uparrow", "↑"),
    ("dashv", "⊣"),
    ("vdash", "⊢"),
    ("emptyset", "∅"),
    ("varnothing", "∅"),
    ("dots", "…"),
    ("ldots", "…"),
    ("cdots", "…"),
    ("lbrace", "{"),
    ("rbrace", "}"),
    ("langle", "⟨"),
    ("rangle", "⟩"),
    ("alpha", "α"),
    ("beta", "β"),
    ("gamma", "γ"),
    ("{", "{"),
    ("}", "}"),
    ("$", "$"),
    ("&", "&"),
    ("#", "#"),
    ("%", "%"),
];

/// In bytes. It keeps the search for a closing brace linear.
const LONGEST_ARGUMENT: usize = 200;

/// Whether some line has an arrow, a bar or an empty string as only LaTeX writes it.
pub(super) fn is_used(text: &str, plain: &[Line]) -> bool {
    let pieces = plain.iter().flat_map(|it| &it.pieces);
    pieces.filter(|it| it.is_mark(text, &["\\"])).any(|it| {
        let name = command(&text[it.range.start().into()..]);
        ARROWS.contains(&name) || BARS.contains(&name) || name.ends_with("epsilon")
    })
}

pub(super) fn lines(text: &str, tokens: &mut Vec<Token>) -> Vec<Line> {
    // Without a bar of math mode or an arrow of LaTeX, `$` and `&` may well be terminals.
    let is_math = ARROWS.iter().any(|it| text.contains(&format!("\\{it}")))
        || ["\\begin", "\\\\", "$$"].iter().any(|it| text.contains(it));
    let plain = lex::scanner(text);
    let mut closers = Vec::new();
    lex::lines_by(text, tokens, |at, fresh| {
        let rest = &text[at..];
        let skip = |length| Lexeme::Trivia(TokenKind::Inactive, length);
        match rest.as_bytes() {
            [b'\\', b'\\', ..] => Lexeme::Break(2 + argument(&rest[2..], '[', ']').unwrap_or(0)),
            [b'\\', _, ..] if FONTS.contains(&command(rest)) => {
                let name = 1 + command(rest).len();
                let argument = argument(&rest[name..], '{', '}');
                closers.extend(argument.map(|it| at + name + it - 1));
                skip(name + usize::from(argument.is_some()))
            }
            [b'\\', _, ..] => typeset(rest),
            [b'}', ..] if closers.pop_if(|it| *it == at).is_some() => skip(1),
            [b'$' | b'&' | b'~', ..] if is_math => skip(1),
            [b'%', b' ', ..] if is_math => {
                Lexeme::Trivia(TokenKind::Comment, lex::rest_of_line(rest))
            }
            _ => match plain(at, fresh) {
                Lexeme::Piece(Kind::Word, length) => Lexeme::Piece(Kind::Word, word(rest, length)),
                other => other,
            },
        }
    })
}

fn typeset(rest: &str) -> Lexeme {
    let name = command(rest);
    let mut length = 1 + name.len();
    if STRUCTURE.contains(&name) {
        while let Some(more) = argument(&rest[length..], '{', '}') {
            length += more;
        }
    }
    let close = || rest[..rest.floor_char_boundary(LONGEST_ARGUMENT)].find("\\rangle");
    match name {
        _ if ARROWS.contains(&name) => Lexeme::Piece(Kind::Arrow, length),
        _ if BARS.contains(&name) => Lexeme::Piece(Kind::Or, length),
        "langle" if let Some(end) = close() => {
            Lexeme::Piece(Kind::Bracketed, end + "\\rangle".len())
        }
        "[" | "]" | "newline" => Lexeme::Break(length),
        "" | "(" | ")" | "," | ";" | ":" | "!" | " " => Lexeme::Trivia(TokenKind::Inactive, length),
        _ if SILENT.contains(&name) || STRUCTURE.contains(&name) => {
            Lexeme::Trivia(TokenKind::Inactive, length)
        }
        _ if symbol(&rest[..length]).is_some() => Lexeme::Piece(Kind::Mark, length),
        _ => Lexeme::Piece(
            Kind::Broken("this LaTeX command is not known; write what it prints"),
            length,
        ),
    }
}

/// The name after the backslash that starts `rest`.
fn command(rest: &str) -> &str {
    let rest = &rest[1..];
    let is_sign = rest.starts_with(|c: char| c.is_ascii_punctuation() || c == ' ');
    &rest[..run(rest, |c| c.is_ascii_alphabetic()).max(is_sign.into())]
}

/// The length of the argument that starts `rest`.
fn argument(rest: &str, open: char, close: char) -> Option<usize> {
    let (mut depth, mut escaped) = (0, false);
    for (at, c) in rest.char_indices().take(LONGEST_ARGUMENT).take_while(|it| it.1 != '\n') {
        depth += i32::from(c == open && !escaped) - i32::from(c == close && !escaped);
        escaped = c == '\\';
        if depth <= 0 {
            return (at > 0).then_some(at + 1);
        }
    }
    None
}

/// The length of a word with its `_{1}` and `^\prime`, where it would otherwise be `length`.
fn word(rest: &str, mut length: usize) -> usize {
    loop {
        let after = &rest[length..];
        let subscript = argument(after, '{', '}').filter(|_| rest[..length].ends_with('_'));
        let more = subscript.unwrap_or_else(|| prime(after));
        if more == 0 {
            return length;
        }
        length += more;
        length += run(&rest[length..], is_word);
    }
}

/// The length of the prime that starts `rest`, or 0.
pub(super) fn prime(rest: &str) -> usize {
    ["^\\prime", "^{\\prime}", "^{'}"]
        .iter()
        .find(|it| rest.starts_with(**it))
        .map_or(0, |it| it.len())
}

/// What a command such as `\times` prints.
pub(super) fn symbol(spelling: &str) -> Option<&'static str> {
    let name = spelling.strip_prefix('\\')?;
    SYMBOLS.iter().find(|it| it.0 == name).map(|it| it.1)
}

/// A name without the commands and braces that typeset it.
pub(super) fn name(spelling: &str) -> String {
    let (mut name, mut rest) = (String::new(), spelling);
    while let Some(c) = rest.chars().next() {
        let length = if c == '\\' { 1 + command(rest).len() } else { c.len_utf8() };
        match &rest[..length] {
            "\\prime" => name.push('\''),
            "\\_" => name.push('_'),
            "\\ " | "\\," | "~" => name.push(' '),
            _ if matches!(c, '\\' | '{' | '}' | '^' | '$') => {}
            _ => name.push(c),
        }
        rest = &rest[length..];
    }
    name.trim().to_owned()
}
