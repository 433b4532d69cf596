//! Walks the tokens that matter, and keeps to one syntax error a rule or declaration.

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::{TextRange, TextSize};

use crate::builder::Builder;
use crate::{Problem, ProblemKind, Severity, SymbolId, Syntax, Token, TokenKind};

pub(crate) struct Cursor<'t> {
    pub(crate) builder: Builder<'t>,
    /// Those that matter.
    pub(crate) tokens: Vec<Token>,
    index: usize,
    /// The tokens of the other files, while one part of a joined text is read.
    whole: Vec<Token>,
    /// Where the lexer has reported errors, in order.
    flaws: Vec<TextSize>,
    /// Where each rule and declaration starts.
    item_starts: Vec<TextSize>,
    item_failed: bool,
    /// Where each token was declared.
    pub(super) declared_tokens: FxHashMap<SymbolId, TextRange>,
}

impl<'t> Cursor<'t> {
    /// The builder's problems from `first_flaw` on are the lexer's.
    pub(super) fn new(builder: Builder<'t>, first_flaw: usize) -> Self {
        let flaws = builder.syntax.problems[first_flaw..].iter().map(|it| it.range.start());
        let flaws = flaws.collect();
        Self::over(builder, flaws, |kind| !kind.is_trivia() && kind != TokenKind::Unknown)
    }

    /// Over those of the builder's tokens that matter. `flaws` are where the lexer reported errors.
    pub(crate) fn over(
        builder: Builder<'t>,
        flaws: Vec<TextSize>,
        matters: impl Fn(TokenKind) -> bool,
    ) -> Self {
        // Without a branch, since trivia come and go unpredictably.
        let all = &builder.syntax.tokens;
        let wanted = all.iter().filter(|it| matters(it.kind)).count();
        let (mut tokens, mut count) = (all[..all.len().min(wanted + 1)].to_vec(), 0);
        for &token in all {
            tokens[count] = token;
            count += usize::from(matters(token.kind));
        }
        tokens.truncate(count);
        let (item_starts, declared_tokens) = Default::default();
        Self {
            builder,
            tokens,
            index: 0,
            whole: Vec::new(),
            flaws,
            item_starts,
            item_failed: false,
            declared_tokens,
        }
    }

    /// Goes to `offset`, and from then on sees only this part of the joined `text`.
    pub(crate) fn enter_part(&mut self, text: &'t str, part: TextRange, offset: TextSize) {
        if self.whole.is_empty() {
            self.whole = std::mem::take(&mut self.tokens);
        }
        let before = |offset| self.whole.partition_point(|it| it.range.start() < offset);
        self.tokens = self.whole[before(part.start())..before(part.end())].to_vec();
        self.index = before(offset) - before(part.start());
        self.builder.text = &text[..part.end().into()];
    }

    pub(crate) fn at_end(&self) -> bool {
        self.index == self.tokens.len()
    }

    pub(crate) fn peek(&self, ahead: usize) -> Option<Token> {
        self.tokens.get(self.index + ahead).copied()
    }

    pub(crate) fn kind(&self, ahead: usize) -> Option<TokenKind> {
        self.tokens.get(self.index + ahead).map(|token| token.kind)
    }

    /// Empty past the last token.
    pub(crate) fn text(&self, ahead: usize) -> &'t str {
        &self.builder.text[self.range(ahead)]
    }

    pub(crate) fn range(&self, ahead: usize) -> TextRange {
        let end = || TextRange::empty(TextSize::of(self.builder.text));
        self.tokens.get(self.index + ahead).map_or_else(end, |token| token.range)
    }

    pub(crate) fn at(&self, kind: TokenKind) -> bool {
        self.kind(0) == Some(kind)
    }

    /// The last token taken.
    pub(crate) fn previous(&self) -> TextRange {
        self.index.checked_sub(1).map_or_else(TextRange::default, |it| self.tokens[it].range)
    }

    /// From `first` to the last token taken.
    pub(crate) fn since(&self, first: TextRange) -> TextRange {
        TextRange::new(first.start(), self.previous().end().max(first.start()))
    }

    pub(crate) fn bump(&mut self) -> TextRange {
        let range = self.range(0);
        self.index = self.tokens.len().min(self.index + 1);
        range
    }

    /// Takes the token that the caller has peeked at.
    pub(crate) fn take(&mut self) -> Token {
        self.index += 1;
        self.tokens[self.index - 1]
    }

    /// Takes a token and returns what stands between its delimiters, without outer space.
    pub(crate) fn inside(&mut self) -> TextRange {
        let (inner, range) = (&self.text(0)[1..], self.bump());
        let inner = inner.strip_suffix(['}', '>', '"']).unwrap_or(inner);
        let skipped = TextSize::of(inner) - TextSize::of(inner.trim_start());
        TextRange::at(range.start() + TextSize::new(1) + skipped, TextSize::of(inner.trim()))
    }

    pub(crate) fn eat(&mut self, text: &str) -> Option<TextRange> {
        (self.text(0) == text).then(|| self.bump())
    }

    pub(crate) fn eat_kind(&mut self, kind: TokenKind) -> Option<TextRange> {
        self.at(kind).then(|| self.bump())
    }

    pub(crate) fn expect(&mut self, text: &str) -> Option<TextRange> {
        self.eat(text).or_else(|| self.fail(&format!("`{text}`")))
    }

    /// The `)` that matches `opener`.
    pub(crate) fn close(&mut self, opener: TextRange) -> Option<TextRange> {
        let closer = self.eat(")");
        if closer.is_none() {
            self.error(opener, "this `(` is never closed".to_owned());
        }
        closer
    }

    pub(crate) fn expect_kind(&mut self, kind: TokenKind, what: &str) -> Option<TextRange> {
        self.eat_kind(kind).or_else(|| self.fail(what))
    }

    pub(crate) fn skip_until(&mut self, stops: impl Fn(&Self) -> bool) {
        while !self.at_end() && !stops(self) {
            self.bump();
        }
    }

    /// A rule or declaration starts here, and may have an error of its own.
    pub(crate) fn begin_item(&mut self) {
        self.item_starts.push(self.range(0).start());
        self.item_failed = false;
    }

    fn item_start(&self) -> TextSize {
        self.item_starts.last().copied().unwrap_or_default()
    }

    /// Keeps only the first syntax error of an item that has one, as the rest follow from it.
    /// Characters that can simply be replaced are all reported.
    pub(crate) fn finish(mut self) -> Syntax {
        self.item_starts.sort_unstable();
        let mut syntax = self.builder.finish();
        let item = |it: &Problem| self.item_starts.partition_point(|&at| at <= it.range.start());
        let is_replaceable =
            |it: &Problem| it.kind == ProblemKind::StrayCharacter && it.fix.is_some();
        let breaks = |it: &Problem| {
            matches!(
                it.kind,
                ProblemKind::SyntaxError
                    | ProblemKind::StrayCharacter
                    | ProblemKind::UnknownDirective
            ) && !is_replaceable(it)
        };
        let broken: FxHashSet<usize> =
            syntax.problems.iter().filter(|it| breaks(it)).map(item).collect();
        let mut reported = FxHashSet::default();
        syntax.problems.retain(|it| {
            !broken.contains(&item(it))
                || is_replaceable(it)
                || it.severity != Severity::Error
                || breaks(it) && reported.insert(item(it))
        });
        syntax
    }

    /// Whether the current item has had a syntax error, so that finer checks would mislead.
    pub(crate) fn failed(&self) -> bool {
        let first = self.flaws.partition_point(|&flaw| flaw < self.item_start());
        self.item_failed
            || self.flaws.get(first).is_some_and(|&it| self.at_end() || it < self.range(0).end())
    }

    /// Reports that `what` should come next.
    pub(crate) fn fail<T>(&mut self, what: &str) -> Option<T> {
        self.expected(what);
        None
    }

    /// Reports that `what` should come next, on the item's last token if the line ends there.
    pub(crate) fn expected(&mut self, what: &str) -> Option<&mut Problem> {
        let (previous, next) = (self.previous(), self.range(0));
        let gap = &self.builder.text[TextRange::new(previous.end(), next.start())];
        if previous.end() > self.item_start() && (self.at_end() || gap.contains(['\n', '\r'])) {
            self.error(previous, format!("expected {what} after {}", self.describe(previous)))
        } else {
            self.unexpected(what)
        }
    }

    /// Reports that the next token is not `what`.
    pub(crate) fn unexpected(&mut self, what: &str) -> Option<&mut Problem> {
        let next = self.range(0);
        self.error(next, format!("expected {what}, found {}", self.describe(next)))
    }

    /// Reports that `closer` is missing, with a fix that writes it.
    pub(crate) fn missing(&mut self, what: &str, closer: &str) {
        let place = TextRange::empty(self.previous().end());
        if let Some(problem) = self.expected(what) {
            problem.fix_by(format!("Insert `{}`", closer.trim()), place, closer);
        }
    }

    /// A syntax error, unless the item has had one.
    pub(crate) fn error(
        &mut self,
        range: TextRange,
        message: impl Into<String>,
    ) -> Option<&mut Problem> {
        let failed = self.failed();
        self.item_failed = true;
        (!failed).then(|| self.builder.syntax_error(range, message))
    }

    /// An error that leaves the grammar clear.
    pub(crate) fn refuse(
        &mut self,
        kind: ProblemKind,
        range: TextRange,
        message: impl Into<String>,
    ) -> &mut Problem {
        self.builder.report(Severity::Error, kind, range, message)
    }

    fn describe(&self, token: TextRange) -> String {
        match &self.builder.text[token] {
            "" => "the end of the file".to_owned(),
            text if text.starts_with('{') || text.starts_with("%{") => "a block of code".to_owned(),
            text if text.contains('`') => "this".to_owned(),
            text => quoted(text),
        }
    }
}

/// Text for a message: in backticks, on one line and short.
pub(crate) fn quoted(text: &str) -> String {
    let short: String = text.chars().take_while(|c| !matches!(c, '\n' | '\r')).take(60).collect();
    format!("`{short}{}`", if short.len() < text.len() { "…" } else { "" })
}
