//! Text that a generator removes before it reads the grammar.

use crate::builder::span;
use crate::{Token, TokenKind};

/// A copy of the text with some pieces turned into spaces, so that offsets stay the same.
pub(crate) struct Mask {
    pub(crate) text: String,
    /// What the spaces stand for, in order.
    pub(crate) pieces: Vec<Token>,
}

impl Mask {
    pub(crate) fn new(original: &str, pieces: Vec<Token>) -> Self {
        let mut text = String::with_capacity(original.len());
        for piece in &pieces {
            text.push_str(&original[text.len()..piece.range.start().into()]);
            let blank = |byte| if matches!(byte, b'\n' | b'\r') { byte as char } else { ' ' };
            text.extend(original[piece.range].bytes().map(blank));
        }
        text.push_str(&original[text.len()..]);
        Self { text, pieces }
    }

    /// Puts the pieces back into the white space of `tokens`. Those in code stay part of it.
    pub(crate) fn restore(&self, tokens: &mut Vec<Token>) {
        let mut pieces = self.pieces.iter().peekable();
        for token in std::mem::take(tokens) {
            let (mut start, end) = (token.range.start().into(), token.range.end());
            while let Some(&piece) = pieces.next_if(|it| it.range.end() <= end) {
                if token.kind == TokenKind::Whitespace && token.range.contains_range(piece.range) {
                    tokens.extend(nonempty(token.kind, start, piece.range.start().into()));
                    tokens.extend((!piece.range.is_empty()).then_some(piece));
                    start = piece.range.end().into();
                }
            }
            tokens.extend(nonempty(token.kind, start, end.into()));
        }
    }
}

fn nonempty(kind: TokenKind, start: usize, end: usize) -> Option<Token> {
    (start < end).then(|| Token { kind, range: span(start, end) })
}
