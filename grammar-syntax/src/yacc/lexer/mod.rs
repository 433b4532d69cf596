//! Text to tokens. An unclosed delimiter gets one error, and its token ends where the grammar
//! seems to resume.

mod code;
mod recovery;
mod stray;

use super::flavor::Flavor;
use crate::builder::{Builder, span};
use crate::{ProblemKind, Severity, TextSize, Token, TokenKind};

pub(super) struct Lexed {
    /// Where `$` and `@` stand in code, outside strings and comments.
    pub(super) sigils: Vec<u32>,
    /// Where the errors start.
    pub(super) faults: Vec<TextSize>,
}

/// Fills in the tokens of `out`.
pub(super) fn lex(out: &mut Builder<'_>, flavor: &Flavor) -> Lexed {
    let text = out.text;
    let mut lexer = Lexer {
        out,
        flavor,
        text,
        bytes: text.as_bytes(),
        tokens: Vec::with_capacity(text.len() / 8),
        sigils: Vec::new(),
        in_rules: false,
        saw_rule: false,
        overruns: 0,
        comments_close: true,
    };
    let mut at = 0;
    while at < text.len() {
        at = lexer.step(at);
    }
    let Lexer { tokens, sigils, .. } = lexer;
    out.syntax.tokens = tokens;
    let errors = out.syntax.problems.iter().filter(|it| it.kind == ProblemKind::SyntaxError);
    let mut faults: Vec<_> = errors.map(|it| it.range.start()).collect();
    faults.sort_unstable();
    Lexed { sigils, faults }
}

struct Lexer<'a, 't> {
    out: &'a mut Builder<'t>,
    flavor: &'a Flavor,
    text: &'t str,
    bytes: &'t [u8],
    tokens: Vec<Token>,
    sigils: Vec<u32>,
    in_rules: bool,
    /// A colon has been seen, so the first `%%` may have been forgotten.
    saw_rule: bool,
    /// How many searches for a closing delimiter have failed.
    overruns: u32,
    /// False once a search for `*/` has reached the end of the text.
    comments_close: bool,
}

impl Lexer<'_, '_> {
    /// Takes the token at `at`, and returns its end.
    fn step(&mut self, at: usize) -> usize {
        let (kind, end) = match self.bytes[at] {
            b' ' | b'\t'..=b'\r' => (TokenKind::Whitespace, self.skip(at + 1, is_blank)),
            b'_' if self.bytes[at..].starts_with(b"_(\"") => self.translatable(at),
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.' => (TokenKind::Name, self.name_end(at)),
            b'0'..=b'9' => self.number(at),
            b'\'' | b'"' => (TokenKind::Literal, self.literal(at)),
            b'{' => (TokenKind::Code, self.braces(at, at)),
            b'}' => return self.unmatched_brace(at),
            b'|' => (TokenKind::Or, at + 1),
            b';' => (TokenKind::End, at + 1),
            b':' if !self.bytes[at..].starts_with(b"::=") => {
                self.saw_rule = true;
                (TokenKind::Defines, at + 1)
            }
            b'/' if self.byte(at + 1) == b'*' => (TokenKind::Comment, self.block_comment(at)),
            b'/' if self.byte(at + 1) == b'/' => (TokenKind::Comment, self.line_end(at)),
            b'%' if self.byte(at + 1) == b'%' => return self.section_mark(at),
            b'%' => self.percent(at),
            b'<' => self.tag(at),
            b'[' => self.label(at),
            b'#' if self.is_line_directive(at) => (TokenKind::Inactive, self.line_end(at)),
            b',' => self.comma(at),
            _ => self.other(at),
        };
        self.push(kind, at, end)
    }

    fn push(&mut self, kind: TokenKind, start: usize, end: usize) -> usize {
        self.tokens.push(Token { kind, range: span(start, end) });
        end
    }

    fn byte(&self, at: usize) -> u8 {
        self.bytes.get(at).copied().unwrap_or(0)
    }

    fn skip(&self, from: usize, wanted: impl Fn(u8) -> bool) -> usize {
        let rest = &self.bytes[from..];
        from + rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len())
    }

    fn line_end(&self, from: usize) -> usize {
        memchr::memchr2(b'\n', b'\r', &self.bytes[from..]).map_or(self.bytes.len(), |at| from + at)
    }

    fn name_end(&self, from: usize) -> usize {
        self.skip(from, is_name_byte)
    }

    fn number(&mut self, at: usize) -> (TokenKind, usize) {
        let is_hex = self.bytes[at] == b'0'
            && self.byte(at + 1) | 0x20 == b'x'
            && self.byte(at + 2).is_ascii_hexdigit();
        let end = match is_hex {
            true => self.skip(at + 2, |byte| byte.is_ascii_hexdigit()),
            false => self.skip(at, |byte| byte.is_ascii_digit()),
        };
        if !is_name_start(self.byte(end)) {
            return (TokenKind::Number, end);
        }
        let end = self.name_end(end);
        self.out.syntax_error(span(at, end), "a name cannot start with a digit");
        (TokenKind::Unknown, end)
    }

    fn literal(&mut self, at: usize) -> usize {
        self.quoted_end(at, false).unwrap_or_else(|| {
            self.unclosed_quote(at);
            // Only the next word, so that a `;` or an action on this line still counts.
            self.skip(at + 1, |byte| !is_blank(byte))
        })
    }

    /// `_("text")`.
    fn translatable(&mut self, at: usize) -> (TokenKind, usize) {
        match self.quoted_end(at + 2, false) {
            Some(end) if self.byte(end) == b')' => (TokenKind::Literal, end + 1),
            _ => {
                self.out.syntax_error(span(at, at + 3), "this `_(\"` has no closing `\")`");
                (TokenKind::Unknown, self.line_end(at))
            }
        }
    }

    fn percent(&mut self, at: usize) -> (TokenKind, usize) {
        match self.byte(at + 1) {
            b'{' => (TokenKind::Code, self.prologue(at)),
            b'?' if self.byte(self.skip(at + 2, is_blank)) == b'{' => {
                (TokenKind::Code, self.braces(at, self.skip(at + 2, is_blank)))
            }
            next if is_name_start(next) => (TokenKind::Directive, self.name_end(at + 1)),
            _ => (TokenKind::Punctuation, at + 1),
        }
    }

    fn section_mark(&mut self, at: usize) -> usize {
        let end = self.push(TokenKind::SectionMark, at, at + 2);
        let is_last = self.in_rules || (self.saw_rule && !self.rules_follow(end));
        self.in_rules = true;
        if !is_last || end == self.bytes.len() {
            return end;
        }
        self.epilogue(end);
        self.push(TokenKind::Code, end, self.bytes.len())
    }

    fn tag(&mut self, at: usize) -> (TokenKind, usize) {
        let limit = match self.overruns < recovery::PATIENCE {
            true => self.bytes.len(),
            false => self.line_end(at),
        };
        let mut depth = 0_usize;
        for next in at..limit {
            match self.bytes[next] {
                b'<' => depth += 1,
                b'>' if self.bytes[next - 1] == b'-' => {}
                b'>' if depth == 1 => return (TokenKind::Tag, next + 1),
                b'>' => depth -= 1,
                b'\n' | b'\r' if self.resumes_at(next + 1) => break,
                _ => {}
            }
        }
        self.overruns += 1;
        self.out.syntax_error(span(at, at + 1), "this `<` has no closing `>`");
        (TokenKind::Unknown, self.skip(at + 1, |byte| byte == b'<' || is_name_byte(byte)))
    }

    fn label(&mut self, at: usize) -> (TokenKind, usize) {
        let start = self.skip_trivia(at + 1);
        let named = is_name_start(self.byte(start));
        let close = self.skip_trivia(self.name_end(start));
        if named && self.byte(close) == b']' {
            return (TokenKind::Label, close + 1);
        }
        let end = if self.byte(close) == b']' { close + 1 } else { self.name_end(at + 1) };
        self.out.syntax_error(span(at, end), "expected one name between `[` and `]`");
        (TokenKind::Unknown, end)
    }

    fn skip_trivia(&mut self, mut at: usize) -> usize {
        loop {
            at = self.skip(at, is_blank);
            at = match (self.byte(at), self.byte(at + 1)) {
                (b'/', b'/') => self.line_end(at),
                (b'/', b'*') => match self.comment_end(at) {
                    Some(end) => end,
                    None => return at,
                },
                _ => return at,
            };
        }
    }

    fn is_line_directive(&self, at: usize) -> bool {
        self.starts_line(at)
            && self.bytes[at..].starts_with(b"#line ")
            && self.byte(at + 6).is_ascii_digit()
    }

    fn starts_line(&self, at: usize) -> bool {
        at == 0 || matches!(self.bytes[at - 1], b'\n' | b'\r')
    }

    fn comma(&mut self, at: usize) -> (TokenKind, usize) {
        let range = span(at, at + 1);
        let message = format!(
            "{} skips this comma; the comma token is written `','`",
            self.flavor.generator.title
        );
        let problem =
            self.out.report(Severity::Warning, ProblemKind::StrayCharacter, range, message);
        let separated = self.bytes.get(at + 1).is_none_or(|&next| is_blank(next));
        problem.fix_by("Remove the comma", range, if separated { "" } else { " " });
        (TokenKind::Inactive, at + 1)
    }
}

/// Where the name stands in a label, which may also hold blanks and comments.
pub(super) fn label_name(label: &str) -> std::ops::Range<usize> {
    let mut rest = &label[1..];
    loop {
        rest = rest.trim_start();
        let after = match rest.get(..2) {
            Some("/*") => rest[2..].split_once("*/"),
            Some("//") => rest.split_once(['\n', '\r']),
            _ => None,
        };
        let Some((_, after)) = after else { break };
        rest = after;
    }
    let start = label.len() - rest.len();
    start..start + rest.bytes().take_while(|&byte| is_name_byte(byte)).count()
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

pub(super) fn is_name_start(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_' || byte == b'.'
}

pub(super) fn is_name_byte(byte: u8) -> bool {
    const NAME: [bool; 256] =
        byte_set(b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-");
    NAME[usize::from(byte)]
}

const fn byte_set(members: &[u8]) -> [bool; 256] {
    let mut set = [false; 256];
    let mut index = 0;
    while index < members.len() {
        set[members[index] as usize] = true;
        index += 1;
    }
    set
}
