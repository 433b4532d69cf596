//! The reader for Lemon, the generator of SQLite.

mod conditions;
mod declarations;
mod generator;
mod labels;
mod lexer;
mod rules;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;
use text_size::TextRange;

pub(crate) use generator::LEMON;

use crate::builder::Builder;
use crate::expand::Expansion;
use crate::scan::{Cursor, Levels, Lexer, Mask};
use crate::{
    Dialect, ProblemKind, ReadOptions, Role, Slot, SymbolId, SymbolKind, Syntax, TokenKind,
};

pub(crate) fn read(text: &str, options: &ReadOptions) -> Syntax {
    let (pieces, mistakes) = conditions::evaluate(text, &options.defines);
    let mask = Mask::new(text, pieces);
    let mut builder = Builder::new(&mask.text, Dialect::Lemon);
    for (range, message) in mistakes {
        builder.syntax_error(range, message);
    }
    let mut reader = Reader::new(Lexer::run(builder, &lexer::LANGUAGE));
    reader.file();
    reader.mention_inactive(text, &mask);
    let mut syntax = reader.finish();
    mask.restore(&mut syntax.tokens);
    syntax
}

struct Reader<'t> {
    cursor: Cursor<'t>,
    levels: Levels,
    /// Each with its left side. Their precedence waits until all levels are known.
    branches: Vec<(SymbolId, crate::expand::Branch)>,
    /// The tokens of each `%token_class` and each `A|B`.
    classes: FxHashMap<SymbolId, Vec<SymbolId>>,
    /// How many tokens the choices have taken over from classes.
    inherited: usize,
    expansion: Expansion,
    start: Option<Slot>,
    token_type: Option<TextRange>,
}

impl<'t> Reader<'t> {
    fn new(mut cursor: Cursor<'t>) -> Self {
        cursor.provide_token("error");
        let (levels, branches, classes, expansion) = Default::default();
        Self {
            cursor,
            levels,
            branches,
            classes,
            expansion,
            inherited: 0,
            start: None,
            token_type: None,
        }
    }

    fn file(&mut self) {
        self.cursor.end_declarations();
        while !self.cursor.at_end() {
            self.cursor.begin_item();
            match self.cursor.kind(0) {
                Some(TokenKind::Directive) => self.declaration(),
                Some(TokenKind::Name) => self.rule(),
                Some(TokenKind::Code) if self.late_code() => {}
                _ => _ = self.cursor.unexpected("a rule or a declaration"),
            }
            if self.cursor.failed() {
                self.cursor.skip_until(at_item);
            }
        }
    }

    /// Takes a name, whose first letter tells whether it is a token.
    fn symbol(&mut self, role: Role) -> SymbolId {
        let is_token = is_token_name(self.cursor.text(0));
        let symbol = self.cursor.symbol(role);
        if is_token {
            self.cursor.builder.syntax[symbol].kind = SymbolKind::Terminal;
        }
        symbol
    }

    /// Notes the known symbols in false branches, so that a rename reaches them.
    fn mention_inactive(&mut self, text: &str, mask: &Mask) {
        let builder = &mut self.cursor.builder;
        for piece in mask.pieces.iter().filter(|it| it.kind == TokenKind::Inactive) {
            let host = builder.syntax.token_index_at(piece.range.start());
            if host.is_some_and(|it| builder.syntax.tokens[it].kind != TokenKind::Whitespace) {
                continue;
            }
            let mut inner =
                Lexer::run(Builder::new(&text[piece.range], Dialect::Lemon), &lexer::LANGUAGE);
            while !inner.at_end() {
                let is_label = &inner.builder.text[inner.previous()] == "(";
                let known = builder.names.get(inner.text(0)).copied().filter(|_| !is_label);
                let range = inner.bump() + piece.range.start();
                known.into_iter().for_each(|symbol| builder.occurs(symbol, range, Role::Mention));
            }
        }
    }

    fn finish(mut self) -> Syntax {
        self.assign_token_type();
        self.check_shared_labels();
        let first_rule = self.cursor.builder.syntax.rules.first();
        let start = self.start.or(first_rule.map(|it| Slot { symbol: it.lhs, range: it.name }));
        start.into_iter().for_each(|start| self.check_start(start));
        self.rank_rules();
        for (lhs, branch) in self.branches {
            self.expansion.define(lhs, Vec::new(), false, vec![branch]);
        }
        self.cursor.expand_from(Vec::from_iter(start), self.expansion);
        self.cursor.finish()
    }

    fn assign_token_type(&mut self) {
        let syntax = &mut self.cursor.builder.syntax;
        for symbol in &mut syntax.symbols[2..] {
            if matches!(symbol.kind, SymbolKind::Terminal | SymbolKind::Macro) {
                symbol.value_type = self.token_type;
            }
        }
        syntax.options.tags_are_types = true;
        syntax.options.default_type = syntax.options.default_type.or(self.token_type);
    }

    fn check_start(&mut self, start: Slot) {
        let name = self.cursor.builder.syntax[start.symbol].name.clone();
        let mut terms = self.branches.iter().flat_map(|(_, branch)| &branch.terms);
        let used = terms.find(|term| term.head == start.symbol);
        if let Some(term) = used.filter(|_| !self.cursor.builder.syntax.damaged) {
            let message = format!(
                "Lemon does not allow the start symbol `{name}` on a right side; start from a new \
                 rule such as `input ::= {name}.`"
            );
            let problem = self.cursor.refuse(ProblemKind::InvalidDeclaration, term.range, message);
            problem.also(start.range, "the start symbol");
        }
    }

    /// Gives each rule without a mark the first precedence among its tokens.
    fn rank_rules(&mut self) {
        let syntax = &self.cursor.builder.syntax;
        let is_ranked = |&token: &SymbolId| syntax[token].precedence.is_some();
        let of_classes: FxHashMap<SymbolId, SymbolId> = (self.classes.iter())
            .filter_map(|(&class, tokens)| Some((class, tokens.iter().copied().find(is_ranked)?)))
            .collect();
        for (_, branch) in &mut self.branches {
            let mut tokens =
                branch.terms.iter().map(|it| *of_classes.get(&it.head).unwrap_or(&it.head));
            branch.prec = branch.prec.or_else(|| tokens.find(is_ranked));
        }
    }
}

fn is_token_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_uppercase())
}

fn at_item(cursor: &Cursor) -> bool {
    cursor.at(TokenKind::Directive)
        || cursor.at(TokenKind::Name)
            && cursor.kind(cursor.past_parameters(1)) == Some(TokenKind::Defines)
}
