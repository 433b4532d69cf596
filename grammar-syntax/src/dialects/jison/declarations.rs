//! The part before `%%`, and the text that Jison skips.

use text_size::{TextRange, TextSize};

use super::lexer::{LEXER_OPENER, is_name_part};
use super::{Reader, at_rule, at_symbol};
use crate::scan::{Cursor, words};
use crate::{DeclarationKind, Precedence, ProblemKind, Role, Severity, Slot, Token, TokenKind};

impl Reader<'_> {
    pub(super) fn declarations(&mut self) {
        let ends = |it: &Cursor| it.at_end() || it.at(TokenKind::SectionMark) || at_rule(it);
        let starts = |it: &Cursor| it.text(0).starts_with('%') || it.text(0).starts_with("{{");
        while !ends(&self.cursor) {
            self.cursor.begin_item();
            if starts(&self.cursor) {
                self.declaration();
            }
            self.skip_operators();
            self.cursor.end_declaration(|it| ends(it) || starts(it));
        }
        self.cursor.section_mark();
    }

    fn declaration(&mut self) {
        if self.cursor.at(TokenKind::Code) {
            let is_lexer = self.cursor.text(0).starts_with(LEXER_OPENER);
            let opener = TextSize::of(if is_lexer { LEXER_OPENER } else { "%{" });
            let keyword = TextRange::at(self.cursor.bump().start(), opener);
            return self.cursor.declared(DeclarationKind::Code, keyword);
        }
        let (name, keyword) = self.cursor.directive();
        let kind = match (self.levels.open(name), name) {
            (Some(precedence), _) => {
                self.list(|this| this.rank(precedence));
                DeclarationKind::Level(precedence.associativity)
            }
            (_, "start") if self.cursor.at(TokenKind::Name) && !at_rule(&self.cursor) => {
                let symbol = self.symbol(Role::Mention);
                self.start = Some(Slot { symbol, range: self.cursor.previous() });
                DeclarationKind::Start
            }
            (_, "start") => {
                self.cursor.fail("the name of a rule").unwrap_or(DeclarationKind::Start)
            }
            (_, "options" | "parse-param") => {
                self.list(|this| _ = this.cursor.bump());
                DeclarationKind::Other
            }
            (_, "prec") => {
                self.cursor.error(keyword, "`%prec` can stand only in a rule".to_owned());
                DeclarationKind::Other
            }
            _ => DeclarationKind::Other,
        };
        self.cursor.declared(kind, keyword);
    }

    fn rank(&mut self, precedence: Precedence) {
        let symbol = self.symbol(Role::Level);
        if let Some(repeated) = self.levels.assign(&mut self.cursor, symbol, precedence) {
            repeated.severity = Severity::Warning;
            repeated.message += ", which this replaces";
        }
        self.cursor.builder.syntax[symbol].precedence = Some(precedence);
    }

    fn list(&mut self, mut entry: impl FnMut(&mut Self)) {
        self.skip_operators();
        if !at_symbol(&self.cursor) {
            self.cursor.expected("a name or a string");
        }
        while at_symbol(&self.cursor) {
            entry(self);
            self.skip_operators();
        }
    }

    /// Those of EBNF mean nothing before `%%`.
    fn skip_operators(&mut self) {
        self.cursor.skip_until(|it| !it.at(TokenKind::Punctuation));
    }

    /// Lets navigation reach the `%token` lines, and points out what is skipped among the rules.
    pub(super) fn skipped_text(&mut self) {
        let (text, tokens) = (self.cursor.builder.text, &self.cursor.builder.syntax.tokens);
        let mark = tokens.iter().find(|it| it.kind == TokenKind::SectionMark);
        let rules = mark.map_or(TextSize::of(text), |it| it.range.start());
        let skipped = tokens.iter().filter(|it| it.kind == TokenKind::Inactive);
        let mut reported_to = None;
        for Token { range, .. } in skipped.copied().collect::<Vec<_>>() {
            if range.start() < rules {
                self.skipped_declaration(range);
            } else if reported_to.replace(range.end()) != Some(range.start()) {
                self.skipped_in_rule(range);
            }
        }
    }

    fn skipped_declaration(&mut self, line: TextRange) {
        let builder = &mut self.cursor.builder;
        let text = builder.text;
        let code = text[line].split("/*").flat_map(|it| it.split("//")).next().unwrap_or_default();
        let mut names = words(text, TextRange::at(line.start(), TextSize::of(code)), is_name_part);
        let role = match names.next().map(|it| &text[it]) {
            Some("token") if code.starts_with('%') => Role::Declaration,
            Some("type") if code.starts_with('%') => Role::Mention,
            _ => return,
        };
        for name in names.filter(|it| !text[..it.start().into()].ends_with('<')) {
            if let Some(&symbol) = builder.names.get(&text[name]) {
                builder.occurs(symbol, name, role);
            }
        }
    }

    fn skipped_in_rule(&mut self, range: TextRange) {
        let builder = &mut self.cursor.builder;
        let (text, skipped) = (builder.text, &builder.text[range]);
        let is_in_name =
            || text[range.end().into()..].starts_with(|c: char| c.is_ascii_alphabetic());
        let message = match skipped.as_bytes() {
            b"%empty" | b"%epsilon" | b"''" | b"\"\"" | [b'<', _, ..] => return,
            b"_" if is_in_name() => return,
            [b'(' | b')' | b'*' | b'+' | b'?'] => {
                format!("Jison skips `{skipped}` without `%ebnf`. For a token, write `'{skipped}'`")
            }
            [b'%', _, ..] => {
                "Jison does not know this directive, and skips the rest of the line".to_owned()
            }
            _ if skipped == "ε" => return,
            _ => "Jison skips this character. For a token, put it in quotes".to_owned(),
        };
        builder.report(Severity::Warning, ProblemKind::IgnoredText, range, message);
    }
}
