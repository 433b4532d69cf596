//! Menhir joins several files into one grammar. Where some are not at hand, missing symbols are
//! no mistakes.

use super::Reader;
use crate::{ProblemKind, Role, Severity, Symbol, SymbolKind, Syntax, TokenKind};

/// Says that the file is such a part.
const MARK: &str = "grammar-lsp: part";

/// Fewer undeclared tokens are more likely slips, if the file declares any.
const MANY_TOKENS: usize = 5;

impl Reader<'_> {
    /// Gives the missing symbols of a part their kinds, and returns whether tables can be built.
    pub(super) fn has_all_rules(&mut self, is_known_part: bool, is_joined: bool) -> bool {
        let syntax = &self.cursor.builder.syntax;
        let Some(first_rule) = syntax.rules.first().map(|it| it.name) else { return false };
        let (mut missing_token, mut missing_rule) = (None, None);
        if self.is_menhir && (is_known_part || !is_joined && self.looks_like_a_part()) {
            let syntax = &mut self.cursor.builder.syntax;
            for mention in &syntax.occurrences {
                let symbol = &mut syntax.symbols[mention.symbol.index()];
                if symbol.kind == SymbolKind::Undefined {
                    let is_token = is_token(symbol) || mention.role == Role::Prec;
                    symbol.kind =
                        if is_token { SymbolKind::Terminal } else { SymbolKind::Nonterminal };
                    let missing = if is_token { &mut missing_token } else { &mut missing_rule };
                    missing.get_or_insert_with(|| symbol.name.clone());
                }
            }
        }
        let message = match (&missing_rule, missing_token) {
            _ if self.starts.is_empty() => {
                "without a `%start`, the rules are not checked for conflicts".to_owned()
            }
            (Some(name), _) => format!(
                "`{name}` has no rule here, so this is taken for one of several files of a grammar \
                 and is not checked for conflicts"
            ),
            (_, Some(name)) => format!(
                "tokens such as `{name}` are not declared here, and are taken to come from another \
                 file. That may give them a precedence, so shift/reduce conflicts are only hints"
            ),
            _ => return true,
        };
        let builder = &mut self.cursor.builder;
        builder.report(Severity::Information, ProblemKind::NotAnalysed, first_rule, message);
        !self.starts.is_empty() && missing_rule.is_none()
    }

    fn looks_like_a_part(&self) -> bool {
        let (text, syntax) = (self.cursor.builder.text, &self.cursor.builder.syntax);
        let mut comments = syntax.tokens.iter().filter(|it| it.kind == TokenKind::Comment);
        self.starts.is_empty()
            || self.definitions.values().any(|&(_, is_public)| is_public)
            || lacks_most_tokens(syntax)
            || comments.any(|it| text[it.range].contains(MARK))
    }
}

fn lacks_most_tokens(syntax: &Syntax) -> bool {
    let is_missing = |it: &&Symbol| it.kind == SymbolKind::Undefined && is_token(it);
    let missing = syntax.symbols.iter().filter(is_missing).count();
    let is_declared = |it: &&crate::Occurrence| it.role == Role::Declaration && !it.by_alias;
    let declared = syntax.occurrences.iter().filter(is_declared).count();
    missing > declared && (declared == 0 || missing >= MANY_TOKENS)
}

fn is_token(symbol: &Symbol) -> bool {
    symbol.name.starts_with(|it: char| it.is_uppercase() || it == '"')
}
