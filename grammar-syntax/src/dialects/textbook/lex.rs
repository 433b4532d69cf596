//! Cuts the text into lines of pieces, before anything is known about its names.

use text_size::TextRange;

use super::characters::{
    ARROWS, closing_bracket, closing_quotes, inside, is_bar, is_line_break, is_prime, is_space,
    is_word, plain, run, without_subscript,
};
use super::latex;
use crate::builder::span;
use crate::{Token, TokenKind};

/// In characters. It keeps the search for a closing quote or bracket linear.
pub(super) const LONGEST_ENCLOSED: usize = 200;

#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub(super) kind: Kind,
    pub(super) range: TextRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Letters and digits, then primes.
    Word,
    /// Punctuation that stands for itself.
    Mark,
    Bracketed,
    Quoted,
    Arrow,
    Or,
    Directive,
    /// Attribute equations, with `{:` and `:}`.
    Block,
    /// The `1` of `E1`, which tells occurrences apart.
    Subscript,
    /// `T1'`, whose subscript stands inside its name.
    Subscripted,
    /// The `$` that ends the start rule.
    EndMarker,
    /// With the message that says why.
    Broken(&'static str),
    /// In EBNF, one terminal that stands for many characters, named as it is written: `[a-z]`.
    Class,
    Operator(Operator),
}

/// A mark that EBNF gives a meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    OpenGroup,
    OpenOption,
    OpenRepetition,
    Close,
    Optional,
    Star,
    Plus,
    /// `{2,4}` after its operand.
    Count,
    /// `3 *` before its operand.
    Times,
    Except,
    Comma,
}

/// A line that holds at least one piece. Blocks and comments may carry it over line breaks.
pub(super) struct Line {
    pub(super) pieces: Vec<Piece>,
    pub(super) indent: usize,
}

/// What starts at some place, with its length.
pub(super) enum Lexeme {
    Piece(Kind, usize),
    Trivia(TokenKind, usize),
    /// It ends the line, as LaTeX's `\\` does.
    Break(usize),
}

/// Comments go straight to `tokens`.
pub(super) fn lines(text: &str, tokens: &mut Vec<Token>) -> Vec<Line> {
    lines_by(text, tokens, scanner(text))
}

/// Tells what plain BNF has at an offset, given whether that is the first piece of its line.
pub(super) fn scanner(text: &str) -> impl Fn(usize, bool) -> Lexeme {
    let last_comment_end = text.rfind("*/");
    move |at, starts_line| {
        let rest = &text[at..];
        if let Some(length) = comment(rest, starts_line, last_comment_end >= Some(at + 2)) {
            return Lexeme::Trivia(TokenKind::Comment, length);
        }
        let (kind, length) = piece(rest, rest.chars().next().unwrap_or_default(), starts_line);
        Lexeme::Piece(kind, length)
    }
}

/// `scan` is asked about everything but spaces and line breaks.
pub(super) fn lines_by(
    text: &str,
    tokens: &mut Vec<Token>,
    mut scan: impl FnMut(usize, bool) -> Lexeme,
) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    let (mut at, mut indent, mut fresh) = (0, 0, true);
    while let Some(c) = text[at..].chars().next() {
        let mut length = c.len_utf8();
        if is_line_break(c) {
            (indent, fresh) = (0, true);
        } else if is_space(c) {
            indent += if c == '\t' { 4 } else { usize::from(c.is_whitespace()) };
        } else {
            let lexeme = scan(at, fresh);
            let (Lexeme::Piece(_, own) | Lexeme::Trivia(_, own) | Lexeme::Break(own)) = lexeme;
            length = own;
            let range = span(at, at + length);
            match (lexeme, lines.last_mut()) {
                (Lexeme::Trivia(kind, _), _) => tokens.push(Token { kind, range }),
                (Lexeme::Break(_), _) => {
                    tokens.push(Token { kind: TokenKind::Inactive, range });
                    (indent, fresh) = (0, true);
                }
                (Lexeme::Piece(kind, _), Some(line)) if !fresh => {
                    line.pieces.push(Piece { kind, range });
                }
                (Lexeme::Piece(kind, _), _) => {
                    lines.push(Line { pieces: vec![Piece { kind, range }], indent });
                    fresh = false;
                }
            }
        }
        at += length;
    }
    lines
}

/// `<`, the pieces inside a bracketed name, and `>`.
pub(super) fn opened(text: &str, bracketed: Piece) -> Vec<Piece> {
    let (mut at, end) = (usize::from(bracketed.range.start()), usize::from(bracketed.range.end()));
    let mark = |at| Piece { kind: Kind::Mark, range: span(at, at + 1) };
    let mut pieces = vec![mark(at)];
    at += 1;
    while let Some(c) = text[at..end - 1].chars().next() {
        let (kind, length) = piece(&text[at..end - 1], c, false);
        pieces.extend((!is_space(c)).then(|| Piece { kind, range: span(at, at + length) }));
        at += length;
    }
    pieces.push(mark(at));
    pieces
}

fn comment(rest: &str, starts_line: bool, closer_follows: bool) -> Option<usize> {
    if rest.starts_with("//") || (starts_line && rest.starts_with('#')) {
        return Some(rest_of_line(rest));
    }
    let body = rest.strip_prefix("/*").filter(|_| closer_follows)?;
    body.find("*/").map(|end| end + 4)
}

pub(super) fn rest_of_line(rest: &str) -> usize {
    run(rest, |c| c != '\n' && c != '\r')
}

fn piece(rest: &str, first: char, starts_line: bool) -> (Kind, usize) {
    if is_word(first) {
        let letters = run(rest, is_word);
        (Kind::Word, letters + primes(&rest[letters..]))
    } else if let Some(arrow) = ARROWS.iter().find(|arrow| rest.starts_with(**arrow)) {
        (Kind::Arrow, arrow.len())
    } else if rest.starts_with("||") {
        (Kind::Mark, 2)
    } else if is_bar(first) {
        (Kind::Or, first.len_utf8())
    } else if rest.starts_with("{:") {
        block(rest)
    } else if rest.starts_with("/*") {
        (Kind::Broken("this comment has no closing `*/`"), rest_of_line(rest))
    } else if let Some(length) = directive(rest, starts_line) {
        (Kind::Directive, length)
    } else if let Some(length) = bracketed(rest) {
        (Kind::Bracketed, length)
    } else if let Some(length) = quoted(rest) {
        (Kind::Quoted, length)
    } else if closing_quotes(first).is_some() {
        let message =
            "this quote is not closed on its line; a quote as a terminal is \"'\" or '\"'";
        (Kind::Broken(message), first.len_utf8())
    } else if first.is_control() || first == char::REPLACEMENT_CHARACTER {
        (Kind::Broken("this control or undecodable character is no symbol"), first.len_utf8())
    } else {
        (Kind::Mark, first.len_utf8())
    }
}

/// After a word a `'` is a prime, unless it quotes punctuation: `E'+'T`.
pub(super) fn primes(rest: &str) -> usize {
    let is_operator = |c: char| c.is_ascii_punctuation() && c != '|';
    let operator = quoted(rest).map(|end| inside(&rest[..end]));
    let is_quote = operator.is_some_and(|it| !it.is_empty() && it.chars().all(is_operator));
    if is_quote { 0 } else { run(rest, is_prime) }
}

/// Inside a rule, `%` before any other word is an operator: `E%E`.
fn directive(rest: &str, starts_line: bool) -> Option<usize> {
    let name = rest.strip_prefix('%')?;
    let name = &name[..run(name, |c| is_word(c) || (starts_line && matches!(c, '-' | '%')))];
    (matches!(name, "empty" | "prec") || (starts_line && !name.is_empty())).then(|| name.len() + 1)
}

fn block(rest: &str) -> (Kind, usize) {
    let mut at = 2;
    while let Some(c) = rest[at..].chars().next().filter(|_| !rest[at..].starts_with("{:")) {
        if rest[at..].starts_with(":}") {
            return (Kind::Block, at + 2);
        }
        let string = if matches!(c, '"' | '“') { quoted(&rest[at..]) } else { None };
        at += string.unwrap_or(c.len_utf8());
    }
    (Kind::Broken("these equations have no closing `:}`"), rest_of_line(&rest[..at]))
}

/// The length of the bracketed name that starts `rest`.
pub(crate) fn bracketed(rest: &str) -> Option<usize> {
    let mut chars = rest.char_indices().take(LONGEST_ENCLOSED);
    let closer = closing_bracket(chars.next()?.1)?;
    let mut previous = chars.next().filter(|(_, c)| c.is_alphabetic() || *c == '_')?.1;
    for (at, c) in chars {
        if c == closer {
            return (!is_space(previous)).then_some(at + c.len_utf8());
        }
        if !(is_word(c) || is_prime(c) || matches!(c, '-' | '‐' | '‑' | ' ' | '\u{a0}')) {
            return None;
        }
        previous = c;
    }
    None
}

/// The length of the quotation that starts `rest`. A backslash escapes nothing, so `'\'` is one.
pub(crate) fn quoted(rest: &str) -> Option<usize> {
    if rest.starts_with(r"'\''") || rest.starts_with(r#""\"""#) {
        return Some(4);
    }
    let mut chars = rest.char_indices().take(LONGEST_ENCLOSED);
    let closers = closing_quotes(chars.next()?.1)?;
    let (at, c) = chars.find(|(_, c)| closers.contains(c) || is_line_break(*c))?;
    (!is_line_break(c)).then_some(at + c.len_utf8())
}

impl Piece {
    pub(super) fn text(self, text: &str) -> &str {
        &text[self.range]
    }

    /// Without brackets or quotes.
    pub(super) fn name(self, text: &str) -> String {
        let spelling = self.text(text);
        let is_typeset = ["_{", "^\\prime", "^{"].iter().any(|it| spelling.contains(it));
        match self.kind {
            Kind::Bracketed if spelling.starts_with('\\') => latex::name(spelling),
            Kind::Bracketed => plain(inside(spelling)),
            Kind::Quoted => {
                let quote = &spelling[..spelling.ceil_char_boundary(1)];
                plain(&inside(spelling).replace(&format!("\\{quote}"), quote))
            }
            Kind::Mark if let Some(symbol) = latex::symbol(spelling) => symbol.to_owned(),
            Kind::Word if is_typeset => plain(&latex::name(spelling)),
            Kind::Subscripted if is_typeset => without_subscript(&latex::name(spelling)),
            Kind::Subscripted => without_subscript(&plain(spelling)),
            _ => plain(spelling),
        }
    }

    pub(super) fn is_mark(self, text: &str, marks: &[&str]) -> bool {
        self.kind == Kind::Mark && marks.contains(&self.text(text))
    }

    pub(super) fn is_name(self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Subscripted | Kind::Bracketed)
    }

    pub(super) fn is_symbol(self) -> bool {
        self.is_name() || matches!(self.kind, Kind::Mark | Kind::Quoted | Kind::Arrow | Kind::Class)
    }

    /// An operator of EBNF that repeats what stands before it.
    pub(super) fn is_suffix(self) -> bool {
        use Operator::{Count, Optional, Plus, Star};
        matches!(self.kind, Kind::Operator(Optional | Star | Plus | Count))
    }

    /// Whether it can be part of a longer token such as `:=` or `if-stmt`.
    pub(super) fn is_bare(self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Mark | Kind::Arrow | Kind::Or)
    }

    pub(super) fn touches(self, next: Self) -> bool {
        self.range.end() == next.range.start()
    }

    /// Whether no line break stands between it and a later piece.
    pub(super) fn shares_line(self, text: &str, next: Self) -> bool {
        !text[TextRange::new(self.range.end(), next.range.start())].contains(is_line_break)
    }

    /// One symbol made of adjacent pieces, of which there is at least one.
    pub(super) fn joined(pieces: &[Self]) -> Self {
        match pieces {
            [only] if only.kind != Kind::Or => *only,
            _ if pieces[0].kind == Kind::Word => Self { kind: Kind::Word, range: cover(pieces) },
            _ => Self { kind: Kind::Mark, range: cover(pieces) },
        }
    }
}

/// The range of one or more pieces.
pub(super) fn cover(pieces: &[Piece]) -> TextRange {
    pieces[0].range.cover(pieces[pieces.len() - 1].range)
}

/// How many pieces at the start make up one word such as `stmt-list`.
pub(super) fn hyphenated(text: &str, pieces: &[Piece]) -> usize {
    let mut count = 1;
    while let [left, hyphen, right, ..] = pieces[count - 1..]
        && (left.kind, right.kind) == (Kind::Word, Kind::Word)
        && hyphen.is_mark(text, &["-", "‐", "‑"])
        && left.touches(hyphen)
        && hyphen.touches(right)
    {
        count += 2;
    }
    count
}
