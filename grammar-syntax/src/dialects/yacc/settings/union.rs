//! `%union`, whose members are the tags.

use super::define::Definition;
use crate::builder::span;
use crate::dialects::yacc::Reader;
use crate::dialects::yacc::flavor::Language;
use crate::{TextRange, TokenKind};

impl Reader<'_> {
    pub(super) fn union(&mut self, keyword: TextRange) {
        self.settings.union = Some(keyword);
        if let Some(name) = self.cursor.eat_kind(TokenKind::Name) {
            let definition =
                Definition { range: name, name, written: None, value: self.text(name).to_owned() };
            self.set_variable("api.value.union.name", definition);
        }
        let Some(code) = self.require_code() else { return };
        let words = outer_words(self.text(code));
        let is_member =
            if self.flavor.language == Language::Go { is_go_member } else { is_c_member };
        let members = (0..words.len()).filter(|&index| {
            let near = |index: usize| words.get(index).map_or("", |it| it.1);
            let around = [index.wrapping_sub(2), index.wrapping_sub(1), index + 1].map(near);
            words[index].1.starts_with(is_word) && is_member(around)
        });
        let ranges = members.map(|index| words[index]).map(|(at, word)| span(at, at + word.len()));
        self.cursor.builder.syntax.options.tags.extend(ranges.map(|range| range + code.start()));
    }
}

/// By the two words before a name and the one after it.
fn is_c_member(around: [&str; 3]) -> bool {
    matches!(around, ["(", "*", ")"] | [_, _, ";" | "[" | ":" | ","]) && around[1] != ":"
}

fn is_go_member(around: [&str; 3]) -> bool {
    matches!(around[1], "{" | "\n" | ";" | ",")
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The words, marks and line ends directly in a block, without comments and nested lists.
fn outer_words(code: &str) -> Vec<(usize, &str)> {
    let mut words: Vec<(usize, &str)> = Vec::new();
    let (mut at, mut depth) = (0, 0_usize);
    while let Some(first) = code[at..].chars().next() {
        let rest = &code[at..];
        let (length, counts) = match first {
            '/' if rest.starts_with("/*") => (rest.find("*/").map(|end| end + 2), false),
            '/' | '#' if first == '#' || rest.starts_with("//") => (rest.find(['\n', '\r']), false),
            ':' if rest.starts_with("::") => (Some(2), true),
            '<' if rest.starts_with("<<") => (Some(2), true),
            _ if is_word(first) => (rest.find(|it| !is_word(it)), true),
            _ => (Some(first.len_utf8()), first == '\n' || !first.is_whitespace()),
        };
        let word = &rest[..length.unwrap_or(rest.len())];
        if counts && depth <= 1 {
            words.push((at, word));
        }
        match first {
            '(' if rest.starts_with("(*") && depth == 1 => {}
            '<' if word == "<<" => {}
            '{' | '<' | '(' => depth += 1,
            '}' | '>' | ')' if depth > 1 => depth -= 1,
            _ => {}
        }
        at += word.len();
    }
    words
}
