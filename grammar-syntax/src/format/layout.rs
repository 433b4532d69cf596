//! The text as tokens with a changeable gap before each.

use std::borrow::Cow;

use crate::{Edit, TextRange, TextSize, Token, TokenKind};

/// How many tokens may stand before one whose column matters.
const LOOK_BACK: usize = 24;

/// Nothing is lined up with a token or a pad of more bytes than this.
pub(super) const WIDEST: usize = 200;

pub(super) struct Layout<'t> {
    text: &'t str,
    /// Without whitespace.
    pub(super) tokens: Vec<Token>,
    /// One before each token, and one at the end.
    pub(super) gaps: Vec<Gap<'t>>,
    newline: &'static str,
}

pub(super) struct Gap<'t> {
    range: TextRange,
    /// Up to its last line end.
    breaks: Cow<'t, str>,
    /// The blanks after that.
    pub(super) pad: Cow<'t, str>,
    /// A line was broken or joined here, so the pad says nothing about the file's style.
    pub(super) is_moved: bool,
    /// It holds a form feed or another special blank.
    pub(super) is_fixed: bool,
}

impl<'t> Layout<'t> {
    pub(super) fn new(text: &'t str, all: &[Token]) -> Self {
        let is_blank = |it: &Token| {
            it.kind == TokenKind::Whitespace
                || text[it.range].trim().is_empty() && it.kind != TokenKind::Code
        };
        let tokens: Vec<_> = all.iter().copied().filter(|it| !is_blank(it)).collect();
        let starts = [TextSize::new(0)].into_iter().chain(tokens.iter().map(|it| it.range.end()));
        let ends = tokens.iter().map(|it| it.range.start()).chain([TextSize::of(text)]);
        let gaps = starts.zip(ends).map(|(start, end)| Gap::new(text, TextRange::new(start, end)));
        Self { text, gaps: gaps.collect(), tokens, newline: prevailing_newline(text) }
    }

    /// The token that starts at `offset`.
    pub(super) fn token_at(&self, offset: TextSize) -> Option<usize> {
        self.tokens.binary_search_by_key(&offset, |it| it.range.start()).ok()
    }

    pub(super) fn kind(&self, token: usize) -> Option<TokenKind> {
        self.tokens.get(token).map(|it| it.kind)
    }

    pub(super) fn starts_line(&self, token: usize) -> bool {
        token == 0 || !self.gaps[token].breaks.is_empty()
    }

    /// Whether a comment or skipped text stands right before `token`.
    pub(super) fn follows_trivia(&self, token: usize) -> bool {
        token > 0 && self.tokens[token - 1].kind.is_trivia()
    }

    /// The column at which the pad before `token` starts, unless a tab makes it unknown.
    pub(super) fn pad_column(&self, token: usize) -> Option<usize> {
        let first = (0..=token).rev().take(LOOK_BACK).find(|&it| self.starts_line(it))?;
        let pieces =
            (first..token).flat_map(|it| [&*self.gaps[it].pad, &self.text[self.tokens[it].range]]);
        pieces.map(width).sum()
    }

    pub(super) fn column(&self, token: usize) -> Option<usize> {
        Some(self.pad_column(token)? + width(&self.gaps[token].pad)?)
    }

    pub(super) fn token_width(&self, token: usize) -> Option<usize> {
        width(&self.text[self.tokens[token].range])
    }

    /// Makes `token` start a line, or not.
    pub(super) fn set_break(&mut self, token: usize, breaks: bool) {
        if self.starts_line(token) != breaks && !self.gaps[token].is_fixed {
            let gap = &mut self.gaps[token];
            gap.breaks = Cow::Borrowed(if breaks { self.newline } else { "" });
            (gap.pad, gap.is_moved) = (Cow::Borrowed(if breaks { "" } else { " " }), true);
        }
    }

    /// Ends the text with one line end, unless it ends with the epilogue.
    pub(super) fn end_line(&mut self) {
        let kinds = self.tokens.iter().rev().take(2).map(|it| it.kind);
        let has_epilogue = kinds.eq([TokenKind::Code, TokenKind::SectionMark]);
        let Some(gap) = self.gaps.last_mut().filter(|it| !it.is_fixed) else { return };
        if !has_epilogue && !self.tokens.is_empty() {
            let own = ["\r\n", "\n", "\r"].into_iter().find(|it| gap.breaks.starts_with(it));
            (gap.breaks, gap.pad) = (Cow::Borrowed(own.unwrap_or(self.newline)), Cow::Borrowed(""));
        }
    }

    /// Keeps actions and comments that were padded to a column in that column.
    pub(super) fn restore_columns(&mut self) {
        let mut shift = Some(0);
        for (token, gap) in self.tokens.iter().zip(&mut self.gaps) {
            let old = self.text[gap.range].rsplit(['\n', '\r']).next().unwrap_or_default();
            let is_trailer =
                matches!(token.kind, TokenKind::Code | TokenKind::Comment | TokenKind::Directive);
            if !gap.breaks.is_empty() {
                shift = Some(0);
            } else if is_trailer
                && !gap.is_fixed
                && gap.pad == old
                && let Some((shift, old @ 2..)) = shift.zip(width(old))
            {
                gap.pad = " ".repeat(old.saturating_add_signed(-shift).max(1)).into();
            }
            let change = match gap.pad == old {
                true => Some(0),
                false => {
                    width(&gap.pad).zip(width(old)).map(|(new, old)| new as isize - old as isize)
                }
            };
            let is_known = !gap.is_moved && !self.text[token.range].contains(['\n', '\r']);
            shift = shift.zip(change).filter(|_| is_known).map(|(shift, change)| shift + change);
        }
    }

    /// An indent is an edit of its own, so that a range of lines can be formatted.
    pub(super) fn edits(&self) -> Vec<Edit> {
        let mut edits = Vec::new();
        for gap in &self.gaps {
            let old = &self.text[gap.range];
            let (old_breaks, old_pad) = split_pad(old);
            let middle = gap.range.start() + TextSize::of(old_breaks);
            let mut replace = |start: TextSize, old: &str, new: &str| {
                if old != new {
                    let range = TextRange::at(start, TextSize::of(old));
                    edits.push(Edit { range, text: new.to_owned() });
                }
            };
            if gap.is_moved || old_breaks.is_empty() {
                replace(gap.range.start(), old, &[&*gap.breaks, &*gap.pad].concat());
            } else {
                replace(gap.range.start(), old_breaks, &gap.breaks);
                replace(middle, old_pad, &gap.pad);
            }
        }
        edits
    }
}

impl<'t> Gap<'t> {
    /// Drops the blanks at the ends of lines.
    fn new(text: &'t str, range: TextRange) -> Self {
        let (breaks, pad) = split_pad(&text[range]);
        let is_fixed = text[range].contains(|it| !matches!(it, ' ' | '\t' | '\n' | '\r'));
        let breaks = match !is_fixed && breaks.contains([' ', '\t']) {
            true => Cow::Owned(breaks.replace([' ', '\t'], "")),
            false => Cow::Borrowed(breaks),
        };
        Self { range, breaks, pad: Cow::Borrowed(pad), is_moved: false, is_fixed }
    }
}

fn split_pad(gap: &str) -> (&str, &str) {
    gap.split_at(gap.rfind(['\n', '\r']).map_or(0, |at| at + 1))
}

/// The columns that text takes, if it is short and has no tab or line end.
fn width(text: &str) -> Option<usize> {
    (text.len() <= WIDEST && !text.contains(['\t', '\n', '\r'])).then(|| text.chars().count())
}

fn prevailing_newline(text: &str) -> &'static str {
    let pairs = text.matches("\r\n").count();
    let counts = [
        ("\r", text.matches('\r').count() - pairs),
        ("\r\n", pairs),
        ("\n", text.matches('\n').count() - pairs),
    ];
    counts.into_iter().max_by_key(|it| it.1).map_or("\n", |it| it.0)
}
