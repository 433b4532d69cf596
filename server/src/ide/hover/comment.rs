//! The comment that describes a symbol.

use grammar_syntax::{Token, TokenKind};
use text_size::TextSize;

use crate::db::Analysis;

const MOST_CHARACTERS: usize = 500;

/// The paragraphs of the comments on the lines right above the one that holds `offset`.
pub(super) fn above(analysis: &Analysis, offset: TextSize) -> Vec<String> {
    let (text, syntax) = (analysis.text(), analysis.syntax());
    let before = &syntax.tokens[..syntax.token_index_at(offset).unwrap_or(0)];
    let breaks = |token: &Token| line_breaks(&text[token.range]);
    let line_start = before.iter().rposition(|it| breaks(it) > 0).map_or(0, |index| index + 1);
    let mut comments = Vec::new();
    for (index, token) in before[..line_start].iter().enumerate().rev() {
        let opens_line = || {
            text[..token.range.start().into()]
                .trim_end_matches([' ', '\t'])
                .chars()
                .last()
                .is_none_or(|c| c == '\n' || c == '\r')
        };
        match token.kind {
            // One blank line may lie between a banner and its rule.
            TokenKind::Whitespace if breaks(token) <= 1 + usize::from(index + 1 == line_start) => {}
            TokenKind::Comment if opens_line() => comments.push(&text[token.range]),
            _ => break,
        }
    }
    comments.reverse();
    paragraphs(&comments)
}

/// The paragraphs of the comment that follows `offset` on its line, with no other name between.
pub(super) fn beside(analysis: &Analysis, offset: TextSize) -> Vec<String> {
    let (text, syntax) = (analysis.text(), analysis.syntax());
    let after = syntax.token_index_at(offset).map_or(&[][..], |it| &syntax.tokens[it + 1..]);
    let stop = after.iter().find(|it| {
        matches!(it.kind, TokenKind::Comment | TokenKind::Name) || line_breaks(&text[it.range]) > 0
    });
    let comment = stop.filter(|it| it.kind == TokenKind::Comment);
    comment.map_or_else(Vec::new, |it| paragraphs(&[&text[it.range]]))
}

fn line_breaks(text: &str) -> usize {
    text.matches('\n').count().max(text.matches('\r').count())
}

fn paragraphs(comments: &[&str]) -> Vec<String> {
    let mut paragraphs = vec![String::new()];
    let mut room = MOST_CHARACTERS;
    for line in comments.iter().flat_map(|it| undelimited(it).lines()) {
        let line = line.trim().trim_start_matches(['*', '/']).trim_end_matches('*');
        if !line.contains(char::is_alphanumeric) {
            paragraphs.push(String::new());
            continue;
        }
        for word in line.split_whitespace() {
            let last = paragraphs.last_mut().expect("there is always one");
            let fits = word.len() < room;
            last.extend([if last.is_empty() { "" } else { " " }, if fits { word } else { "…" }]);
            if !fits {
                paragraphs.retain(|it| !it.is_empty());
                return paragraphs;
            }
            room -= word.len() + 1;
        }
    }
    paragraphs.retain(|it| !it.is_empty());
    paragraphs
}

fn undelimited(comment: &str) -> &str {
    const DELIMITERS: [(&str, &str); 6] =
        [("/*", "*/"), ("(*", "*)"), ("{-", "-}"), ("//", ""), ("--", ""), ("#", "")];
    let inner = |(open, close): &(&str, &str)| comment.strip_prefix(open)?.strip_suffix(close);
    DELIMITERS.iter().find_map(inner).unwrap_or(comment)
}
