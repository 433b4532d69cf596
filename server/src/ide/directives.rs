//! What a directive, or a word after one, means.

use grammar_syntax::{Directive, Token, TokenKind};
use text_size::TextSize;

use super::hover::Hover;
use crate::db::Analysis;
use crate::markup::{Page, Prose};

/// As in `%define lr.type ielr`.
const MOST_WORDS: usize = 3;

pub(super) fn hover(analysis: &Analysis, offset: TextSize) -> Option<Hover> {
    let index = analysis.syntax().token_index_at(offset)?;
    let token = Some(analysis.syntax().tokens[index]).filter(|it| !it.kind.is_trivia())?;
    let directive = ending_at(analysis, index)?;
    let mut page = Page::default();
    page.paragraph(prose(Prose::default().code(directive.name).text(" — "), directive.doc));
    Some(Hover { range: token.range, page })
}

/// The directive or argument that the token at `index` spells, given the words before it.
pub(super) fn ending_at(analysis: &Analysis, index: usize) -> Option<&'static Directive> {
    let tokens = analysis.syntax().tokens[..=index].iter().rev();
    let words: Vec<&Token> = tokens.filter(|it| !it.kind.is_trivia()).take(MOST_WORDS).collect();
    let keyword = words.iter().position(|it| it.kind == TokenKind::Directive)?;
    let (mut choices, mut found) = (analysis.generator().directives, None);
    for word in words[..=keyword].iter().rev().map(|it| &analysis.text()[it.range]) {
        let directive =
            choices.iter().find(|it| it.name.trim_matches('"') == word.trim_matches('"'))?;
        (choices, found) = (directive.arguments, Some(directive));
    }
    found
}

/// Appends a description, whose backticks mark code.
pub(crate) fn prose(start: Prose, doc: &str) -> Prose {
    doc.split('`').enumerate().fold(start, |prose, (index, part)| {
        if index % 2 == 0 { prose.text(part) } else { prose.code(part) }
    })
}
