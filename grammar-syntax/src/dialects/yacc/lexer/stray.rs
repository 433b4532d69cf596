//! Characters that belong to no Yacc token, mostly pasted from slides or a word processor.

use super::{Lexer, is_name_byte};
use crate::builder::span;
use crate::scan::{CurlyQuoted, lookalike, replacement_title};
use crate::{ProblemKind, Severity, TokenKind};

const ARROWS: &[(&str, &str)] = &[
    ("::=", "`::=`"),
    ("->", "`->`"),
    ("−>", "`−>`, with a minus sign (U+2212),"),
    ("–>", "`–>`, with an en dash (U+2013),"),
    ("—>", "`—>`, with an em dash (U+2014),"),
    ("→", "the arrow `→` (U+2192)"),
    ("⟶", "the arrow `⟶` (U+27F6)"),
    ("⇒", "the arrow `⇒` (U+21D2)"),
];

impl Lexer<'_, '_> {
    pub(super) fn other(&mut self, at: usize) -> (TokenKind, usize) {
        let rest = &self.text[at..];
        if let Some((arrow, name)) = ARROWS.iter().find(|(arrow, _)| rest.starts_with(arrow)) {
            self.saw_rule = true;
            let message = format!("{name} cannot follow a rule's name; write `:`");
            return (TokenKind::Defines, self.replace(at, at + arrow.len(), message, ":"));
        }
        let character = rest.chars().next().unwrap_or_default();
        let end = at + character.len_utf8();
        let named = |name: &str| format!("{name} (U+{:04X})", u32::from(character));
        let (kind, name, replacement) = match character {
            ':' => return (TokenKind::Punctuation, at + "::".len()),
            '!'..='~' => return (TokenKind::Punctuation, end),
            '\u{feff}' if at == 0 => return (TokenKind::Whitespace, end),
            '‘' | '’' | '“' | '”' | '„' | '´' => {
                return self.curly_quotes(at, character);
            }
            'ε' | 'ϵ' | 'λ' if !is_name_byte(self.byte(end)) => {
                let empty = self.flavor.generator.spelling.empty.unwrap_or("/* empty */");
                (TokenKind::Inactive, "a Greek letter for the empty string", empty)
            }
            _ => match lookalike(character) {
                Some(meant) => meant,
                None => return self.unknown(at, character),
            },
        };
        let message = format!("{} is not allowed outside code and comments", named(name));
        (kind, self.replace(at, end, message, replacement))
    }

    fn curly_quotes(&mut self, at: usize, open: char) -> (TokenKind, usize) {
        let Some(CurlyQuoted { length, message, straight }) =
            CurlyQuoted::starting(&self.text[at..])
        else {
            return self.unknown(at, open);
        };
        self.out.syntax.damaged = true;
        (TokenKind::Inactive, self.replace(at, at + length, message, &straight))
    }

    fn unknown(&mut self, at: usize, character: char) -> (TokenKind, usize) {
        let rest = &self.text[at..];
        let is_part = |it: char| it == character || !it.is_ascii() && !it.is_whitespace();
        let end = at + rest.find(|it| !is_part(it)).unwrap_or(rest.len());
        let (shown, code) = (character.escape_debug(), u32::from(character));
        let message =
            format!("`{shown}` (U+{code:04X}) is not allowed outside code, comments and quotes");
        self.out.syntax.damaged = true;
        self.out.report(Severity::Error, ProblemKind::StrayCharacter, span(at, end), message);
        (TokenKind::Inactive, end)
    }

    fn replace(&mut self, start: usize, end: usize, message: String, text: &str) -> usize {
        let range = span(start, end);
        let problem = self.out.report(Severity::Error, ProblemKind::StrayCharacter, range, message);
        problem.fix_by(replacement_title(text), range, text);
        end
    }
}
