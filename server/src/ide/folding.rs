//! The parts of a file that an editor can fold.

use std::cmp::Reverse;

use grammar_syntax::TokenKind;
use text_size::{TextRange, TextSize};

use crate::db::Analysis;
use crate::lines::Lines;

/// Whole lines, which every editor can fold. The first stays in view.
pub(crate) struct Fold {
    /// From 1.
    pub(crate) first_line: usize,
    pub(crate) last_line: usize,
    pub(crate) is_comment: bool,
}

/// Those in one part of the grammar, in text order, and no two from the same line. Past `most`, the longest are kept.
pub(crate) fn folds(analysis: &Analysis, part: TextRange, most: usize) -> Vec<Fold> {
    let (text, syntax) = (analysis.text(), analysis.syntax());
    let lines = Lines::new(text);
    let blocks =
        syntax.tokens.iter().filter(|it| matches!(it.kind, TokenKind::Code | TokenKind::Inactive));
    let parts = (syntax.rules.iter().map(|it| it.range))
        .chain(syntax.declarations.iter().map(|it| it.range))
        .chain(blocks.map(|it| it.range));
    let comments = comment_blocks(analysis, &lines).into_iter().map(|it| (it, true));
    let fold = |(range, is_comment): (TextRange, bool)| {
        let end = range.start() + TextSize::of(text[range].trim_end());
        Fold { first_line: lines.line(range.start()), last_line: lines.line(end), is_comment }
    };
    let all = parts
        .map(|it| (it, false))
        .chain(comments)
        .filter(|it| part.contains_range(it.0))
        .map(fold);
    let mut folds: Vec<Fold> = all.filter(|it| it.first_line < it.last_line).collect();
    folds.sort_by_key(|it| (it.first_line, Reverse(it.last_line)));
    folds.dedup_by_key(|it| it.first_line);
    // The line on which the next fold starts must stay in view, as in `} | other {`.
    for index in 0..folds.len() {
        if folds.binary_search_by_key(&folds[index].last_line, |it| it.first_line).is_ok() {
            folds[index].last_line -= 1;
        }
    }
    folds.retain(|it| it.first_line < it.last_line);
    if folds.len() > most {
        folds.sort_by_key(|it| Reverse(it.last_line - it.first_line));
        folds.truncate(most);
        folds.sort_by_key(|it| it.first_line);
    }
    folds
}

/// Comments on lines of their own form one block until a blank line.
fn comment_blocks(analysis: &Analysis, lines: &Lines) -> Vec<TextRange> {
    let mut blocks: Vec<TextRange> = Vec::new();
    let (mut previous_line, mut is_open) = (0, false);
    for token in analysis.syntax().tokens.iter().filter(|it| it.kind != TokenKind::Whitespace) {
        let line = lines.line(token.range.start());
        match blocks
            .last_mut()
            .filter(|_| is_open && (previous_line..=previous_line + 1).contains(&line))
        {
            _ if token.kind != TokenKind::Comment => is_open = false,
            Some(block) => *block = block.cover(token.range),
            None => {
                blocks.push(token.range);
                is_open = line != previous_line;
            }
        }
        previous_line = lines.line(token.range.end().checked_sub(1.into()).unwrap_or_default());
    }
    blocks
}
