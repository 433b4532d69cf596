//! For the generators that take every symbol without a rule for a token.

use rustc_hash::FxHashSet;

use super::{Cursor, is_word, words};
use crate::{Occurrence, ProblemKind, Role, Severity, SymbolKind, TokenKind};

impl Cursor<'_> {
    /// Makes tokens of the undefined symbols. A misspelt nonterminal becomes one too, so a name in
    /// small letters among tokens in capitals gets a warning, unless some code spells it as a token.
    pub(crate) fn settle_implicit_tokens(&mut self) {
        let (text, syntax) = (self.builder.text, &self.builder.syntax);
        let is_bare_use = |it: &&Occurrence| {
            it.role == Role::Use
                && syntax[it.symbol].kind == SymbolKind::Undefined
                && !text[it.range].starts_with(['\'', '"'])
        };
        let mut seen = FxHashSet::default();
        let first_uses = syntax.occurrences.iter().filter(is_bare_use);
        let (mut small, capital): (Vec<Occurrence>, Vec<_>) = first_uses
            .filter(|it| seen.insert(it.symbol))
            .partition(|it| text[it.range].contains(char::is_lowercase));
        if !small.is_empty() {
            let spelt = self.quoted_in_code();
            small.retain(|it| {
                !spelt.contains(&text[it.range]) && syntax[it.symbol].precedence.is_none()
            });
        }
        if !syntax.damaged && small.len() <= capital.len() / 4 + 1 && !capital.is_empty() {
            let title = syntax.dialect.generator().title;
            for Occurrence { range, .. } in small {
                let message =
                    format!("`{}` has no rule, so {title} takes it for a token", &text[range]);
                self.builder.report(Severity::Warning, ProblemKind::ImplicitToken, range, message);
            }
        }
        let symbols = self.builder.syntax.symbols.iter_mut();
        symbols
            .filter(|it| it.kind == SymbolKind::Undefined)
            .for_each(|it| it.kind = SymbolKind::Terminal);
    }

    /// The words that code writes as `'word'`, `"word"` or `:word`.
    fn quoted_in_code(&self) -> FxHashSet<&str> {
        let text = self.builder.text;
        let code = self.builder.syntax.tokens.iter().filter(|it| it.kind == TokenKind::Code);
        let all = code.flat_map(|it| words(text, it.range, is_word));
        all.filter(|it| text[..it.start().into()].ends_with(['\'', '"', ':']))
            .map(|it| &text[it])
            .collect()
    }
}
