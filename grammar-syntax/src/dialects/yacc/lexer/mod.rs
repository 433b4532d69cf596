//! Text to tokens. An unclosed delimiter gets one error, and its token ends where the grammar
//! seems to resume.

mod brackets;
mod code;
mod extensions;
mod recovery;
mod stray;

use super::flavor::{Flavor, Form, Literals, Trait};
use crate::builder::{Builder, span};
use crate::{ProblemKind, Severity, TextRange, TextSize, Token, TokenKind};

pub(super) use brackets::label_name;

pub(super) struct Lexed {
    /// Where `$` and `@` stand in code, outside strings and comments.
    pub(super) sigils: Vec<u32>,
    /// Where the errors start.
    pub(super) faults: Vec<TextSize>,
    /// Something that changes the tables has been skipped.
    pub(super) is_partial: bool,
    /// The starts of the comments that hold another `/*` on a later line.
    pub(super) suspects: Vec<usize>,
}

/// Fills in the tokens of `out`. The comment at `runaway` is taken to be unclosed.
pub(super) fn lex(out: &mut Builder<'_>, flavor: &Flavor, runaway: Option<usize>) -> Lexed {
    let mut lexer = Lexer::new(out, flavor);
    lexer.runaway = runaway;
    lexer.tokens.reserve(lexer.text.len() / 8);
    lexer.finish(0)
}

/// As [`lex`], but from the end of `first_mark`, if that is given. Of the sorted `gaps`, those that
/// follow the colon of a rule are left without tokens, and the others are removed.
pub(super) fn lex_around(
    out: &mut Builder<'_>,
    flavor: &Flavor,
    first_mark: Option<TextRange>,
    gaps: &mut Vec<TextRange>,
) -> Lexed {
    let mut lexer = Lexer::new(out, flavor);
    lexer.in_rules = first_mark.is_some();
    lexer.tokens.reserve(4 * gaps.len());
    let mut at = first_mark.map_or(0, |it| it.end().into());
    gaps.retain(|gap| {
        at = lexer.steps(at, gap.start().into());
        let follows_colon = lexer.tokens.last().is_some_and(|it| it.kind == TokenKind::Defines);
        let is_skipped = lexer.in_rules && follows_colon && at == usize::from(gap.start());
        if is_skipped {
            at = gap.end().into();
        }
        is_skipped
    });
    lexer.finish(at)
}

struct Lexer<'a, 't> {
    out: &'a mut Builder<'t>,
    flavor: &'a Flavor,
    text: &'t str,
    bytes: &'t [u8],
    tokens: Vec<Token>,
    sigils: Vec<u32>,
    name_bytes: [bool; 256],
    /// The last one.
    directive: &'t str,
    /// Of the braces in this block that only the generator counts: their balance and the first.
    hidden_braces: Option<(isize, usize)>,
    in_rules: bool,
    /// A colon has been seen, so the first `%%` may have been forgotten.
    saw_rule: bool,
    /// How many searches for a closing delimiter have failed.
    overruns: u32,
    /// False once a search for `*/` has reached the end of the text.
    comments_close: bool,
    is_partial: bool,
    suspects: Vec<usize>,
    runaway: Option<usize>,
    /// For `'` and `"`: where the last search for a closing one failed.
    lone_quotes: [usize; 2],
}

impl<'a, 't> Lexer<'a, 't> {
    fn new(out: &'a mut Builder<'t>, flavor: &'a Flavor) -> Self {
        let text = out.text;
        Self {
            out,
            flavor,
            text,
            bytes: text.as_bytes(),
            tokens: Vec::new(),
            sigils: Vec::new(),
            name_bytes: name_bytes(flavor),
            directive: "",
            hidden_braces: None,
            in_rules: false,
            saw_rule: false,
            overruns: 0,
            comments_close: true,
            is_partial: false,
            suspects: Vec::new(),
            runaway: None,
            lone_quotes: [0; 2],
        }
    }

    /// After a failed search through code. Its text is lexed again, so its quotes count anew.
    fn abandon_search(&mut self) {
        self.overruns += 1;
        self.lone_quotes = [0; 2];
    }

    fn finish(mut self, from: usize) -> Lexed {
        self.steps(from, self.text.len());
        let Lexer { out, tokens, sigils, is_partial, suspects, .. } = self;
        out.syntax.tokens = tokens;
        let errors = out.syntax.problems.iter().filter(|it| it.kind == ProblemKind::SyntaxError);
        let mut faults: Vec<_> = errors.map(|it| it.range.start()).collect();
        faults.sort_unstable();
        Lexed { sigils, faults, is_partial, suspects }
    }

    /// Takes the tokens that start from `at` and before `limit`, and returns the end of the last.
    fn steps(&mut self, mut at: usize, limit: usize) -> usize {
        while at < limit {
            at = self.step(at);
        }
        at
    }

    /// Takes the token at `at`, and returns its end.
    fn step(&mut self, at: usize) -> usize {
        let (kind, end) = match self.bytes[at] {
            b' ' | b'\t'..=b'\r' => (TokenKind::Whitespace, self.skip(at + 1, is_blank)),
            b'_' if self.bytes[at..].starts_with(b"_(\"") => self.translatable(at),
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => self.name(at),
            b'0'..=b'9' => self.number(at),
            b'\'' | b'"' => (TokenKind::Literal, self.literal(at)),
            b'{' => (TokenKind::Code, self.braces(at, at)),
            b'}' => return self.unmatched_brace(at),
            b'|' => (TokenKind::Or, at + 1),
            b';' => (TokenKind::End, at + 1),
            b':' if self.byte(at + 1) != b':' => {
                self.saw_rule |= !self.flavor.has(Trait::Parameters);
                (TokenKind::Defines, at + 1)
            }
            b'/' if self.byte(at + 1) == b'*' => (TokenKind::Comment, self.block_comment(at)),
            b'/' if self.byte(at + 1) == b'/' => (TokenKind::Comment, self.line_end(at)),
            b'%' if self.byte(at + 1) == b'%' => return self.section_mark(at),
            b'%' => return self.percent(at),
            b'\\' if self.flavor.has(Trait::Backslashes) => match self.byte(at + 1) {
                b'\\' => return self.section_mark(at),
                next if is_name_start(next) => return self.percent(at),
                _ => self.other(at),
            },
            b'<' => self.tag(at),
            b'[' if self.flavor.has(Trait::Labels) => self.label(at),
            b'-' if self.byte(at + 1) == b'>' && self.flavor.has(Trait::RuleTypes) => {
                return self.rule_type(at);
            }
            b'#' if self.is_line_directive(at) => (TokenKind::Inactive, self.line_end(at)),
            b'(' | b'[' if self.flavor.has(Trait::Backtracking) => self.backtracking_code(at),
            b',' => self.comma(at),
            b'=' if self.in_rules && self.flavor.has(Trait::BareActions) => self.bare_action(at),
            _ if self.starts_unusual_name(at) => self.name(at),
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
        crate::scan::line_end(self.bytes, from)
    }

    fn name(&self, at: usize) -> (TokenKind, usize) {
        let end = self.name_end(at);
        match self.byte(end) {
            b'(' => self
                .number_macro(end)
                .map_or((TokenKind::Name, end), |end| (TokenKind::Inactive, end)),
            _ => (TokenKind::Name, end),
        }
    }

    fn name_end(&self, from: usize) -> usize {
        let end = self.skip(from, |byte| self.name_bytes[usize::from(byte)]);
        if self.byte(end).is_ascii() { end } else { self.unicode_name_end(end) }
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
        let is_raw = self.flavor.literals == Literals::Names && !self.at_token_text();
        let end = if is_raw {
            self.raw_literal_end(at)
        } else {
            self.quoted_end(at, self.flavor.has(Trait::Backslashes))
        };
        end.unwrap_or_else(|| {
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

    fn percent(&mut self, at: usize) -> usize {
        let is_short_form = |it: &str| self.flavor.synonym(it).is_some();
        let end = match self.byte(at + 1) {
            b'{' => {
                let end = self.prologue(at);
                return self.push(TokenKind::Code, at, end);
            }
            b'?' if self.byte(self.skip(at + 2, is_blank)) == b'{'
                && self.flavor.has(Trait::TagBeforeAction) =>
            {
                let end = self.braces(at, self.skip(at + 2, is_blank));
                return self.push(TokenKind::Code, at, end);
            }
            next if is_name_start(next) => self.skip(at + 1, is_name_byte),
            _ if self.text.get(at..at + 2).is_some_and(is_short_form) => at + 2,
            _ => return self.push(TokenKind::Punctuation, at, at + 1),
        };
        self.directive = &self.text[at..end];
        self.push(TokenKind::Directive, at, end);
        match self.flavor.form(self.directive) {
            Some(Form::Line) => self.rest_of_line(end),
            _ => end,
        }
    }

    fn section_mark(&mut self, at: usize) -> usize {
        let end = self.push(TokenKind::SectionMark, at, at + 2);
        let is_last = self.in_rules || (self.saw_rule && !self.rules_follow(end));
        (self.in_rules, self.directive) = (true, "");
        if !is_last || end == self.bytes.len() {
            return end;
        }
        self.epilogue(end);
        self.push(TokenKind::Code, end, self.bytes.len())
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
        let skipping =
            if self.in_rules { Trait::CommasInRules } else { Trait::CommasInDeclarations };
        if !self.flavor.has(skipping) {
            return (TokenKind::Punctuation, at + 1);
        } else if !self.flavor.has(Trait::Fussy) {
            return (TokenKind::Inactive, at + 1);
        }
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

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

pub(super) fn is_name_start(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_' || byte == b'.'
}

/// In Bison, which allows the most.
pub(super) fn is_name_byte(byte: u8) -> bool {
    NAME[usize::from(byte)]
}

const NAME: [bool; 256] =
    byte_set(b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_.-");

fn name_bytes(flavor: &Flavor) -> [bool; 256] {
    let mut set = NAME;
    set[usize::from(b'-')] = flavor.has(Trait::DashesInNames);
    set[usize::from(b'.')] = flavor.literals != Literals::Names;
    set[usize::from(b'$')] = flavor.has(Trait::DollarsInNames);
    set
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
