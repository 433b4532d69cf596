//! The reader for LALRPOP, the generator of Rust.

mod actions;
mod attributes;
mod generator;
mod lexer;
mod precedence;
mod rules;
mod symbols;
#[cfg(test)]
mod tests;
mod tokens;
mod writer;

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

pub(crate) use generator::LALRPOP;

use self::attributes::Attribute;
use self::tokens::Tokens;
use crate::builder::Builder;
use crate::expand::Expansion;
use crate::scan::{Cursor, Lexer};
use crate::{
    DeclarationKind, Dialect, Method, ProblemKind, ReadOptions, Role, Slot, SymbolId, Syntax,
    TokenKind,
};

fn read(text: &str, options: &ReadOptions) -> Syntax {
    let mut cursor = Lexer::run(Builder::new(text, Dialect::Lalrpop), &lexer::LANGUAGE);
    cursor.provide_token("!");
    let mut expansion = Expansion::naming_instances(symbols::instance_name);
    expansion.library(&mut cursor.builder, symbols::LIBRARY);
    let mut reader = Reader {
        cursor,
        features: &options.defines,
        expansion,
        header: None,
        starts: Vec::new(),
        defined: FxHashMap::default(),
        groups: FxHashMap::default(),
        literal_arguments: FxHashSet::default(),
        tokens: Tokens::default(),
        level_names: Vec::new(),
        patterns: FxHashMap::default(),
        is_switched_off: false,
    };
    reader.file();
    reader.finish()
}

struct Reader<'t> {
    cursor: Cursor<'t>,
    /// Those that `#[cfg]` finds enabled.
    features: &'t [String],
    expansion: Expansion,
    /// The keyword `grammar`, or the place where its lack was reported.
    header: Option<TextRange>,
    starts: Vec<Slot>,
    /// Where each name was given to a nonterminal or a token.
    defined: FxHashMap<SymbolId, TextRange>,
    /// The macro that stands for each shape of parentheses, such as `(<_> _)`.
    groups: FxHashMap<String, SymbolId>,
    /// The literals that macros are given, which may serve only their conditions.
    literal_arguments: FxHashSet<SymbolId>,
    tokens: Tokens<'t>,
    /// The nonterminals that `#[precedence]` has added, each with the name of its rule.
    level_names: Vec<(SymbolId, TextRange)>,
    /// The regular expressions of conditions, compiled.
    patterns: FxHashMap<String, regex_automata::meta::Regex>,
    /// The text in hand is under a `#[cfg]` that fails.
    is_switched_off: bool,
}

impl<'t> Reader<'t> {
    fn file(&mut self) {
        while !self.cursor.at_end() {
            self.cursor.begin_item();
            let first = self.cursor.range(0);
            self.item(first);
            if self.cursor.failed() {
                if self.cursor.range(0) == first {
                    self.cursor.bump();
                }
                self.cursor.skip_until(at_item);
            }
        }
    }

    fn item(&mut self, first: TextRange) -> Option<()> {
        if self.cursor.at(TokenKind::Code) && !self.cursor.text(0).starts_with("=>") {
            let is_use = self.cursor.text(0).starts_with("use");
            self.cursor.bump();
            if is_use {
                self.semicolon();
            }
            self.cursor.declared(DeclarationKind::Code, first);
            return Some(());
        }
        let attributes = self.attributes()?;
        if self.cursor.text(0) == "grammar" {
            return self.grammar_header(&attributes);
        }
        if self.header.is_none() {
            self.header = Some(first);
            let message = "LALRPOP needs `grammar;` before the first rule or block";
            let problem = self.cursor.refuse(ProblemKind::InvalidDeclaration, first, message);
            problem.fix_by("Insert `grammar;`", TextRange::empty(first.start()), "grammar;\n\n");
        }
        match self.cursor.text(0) {
            "extern" => self.extern_block(),
            "match" => self.match_block(),
            _ => self.under_cfg(&attributes, first, |this| this.rule(&attributes, first)),
        }
    }

    /// `grammar<'a, T>(name: Type) where T: Bound;`, of which only Rust's compiler minds the most.
    fn grammar_header(&mut self, attributes: &[Attribute]) -> Option<()> {
        let keyword = self.cursor.bump();
        if let Some(first) = self.header.replace(keyword) {
            self.cursor.redeclared(keyword, first, "must stand once, before all rules and blocks");
        }
        self.check_attributes(
            attributes,
            &["LALR", "table_driven", "recursive_ascent", "test_all"],
        );
        let lalr = attributes.iter().find(|it| it.name == "LALR");
        self.cursor.builder.syntax.options.method = lalr.map(|it| (Method::Lalr, it.range));
        if matches!(self.cursor.text(0), "<" | "(" | "where") {
            self.cursor.skip_until(|it| matches!(it.text(0), ";" | "{" | "pub"));
        }
        self.semicolon();
        self.cursor.declared(DeclarationKind::Other, keyword);
        self.cursor.end_declarations();
        Some(())
    }

    fn semicolon(&mut self) {
        if self.cursor.eat_kind(TokenKind::End).is_none() {
            self.cursor.missing("`;`", ";");
        }
    }

    /// Reads the entries of a list in braces, whose opener has been taken, and its closer.
    fn entries(&mut self, mut entry: impl FnMut(&mut Self, TextRange) -> Option<()>) -> Option<()> {
        let brace = self.cursor.previous();
        let mut opener = brace;
        while self.cursor.eat("}").is_none() {
            if self.cursor.at_end() || self.cursor.text(0) == "pub" {
                self.cursor.error(brace, "this `{` is never closed".to_owned());
                return None;
            }
            entry(self, opener)?;
            match self.cursor.text(0) {
                "," => opener = self.cursor.bump(),
                "}" | "" | "pub" => {}
                "|" => return self.cursor.fail("`,` between alternatives"),
                _ => return self.cursor.fail("`,` or `}`"),
            }
        }
        Some(())
    }

    /// Reads a rule, an alternative or a token. If its `#[cfg]` fails, only its mentions of
    /// symbols are kept, so that a rename reaches them.
    fn under_cfg<T>(
        &mut self,
        attributes: &[Attribute],
        first: TextRange,
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if self.is_switched_off || self.is_enabled(attributes) {
            return read(self);
        }
        let syntax = &self.cursor.builder.syntax;
        let before = (syntax.occurrences.len(), syntax.alternatives.len(), syntax.rules.len());
        self.is_switched_off = true;
        let result = read(self);
        self.is_switched_off = false;
        let range = self.cursor.since(first);
        let syntax = &mut self.cursor.builder.syntax;
        syntax.alternatives.truncate(before.1);
        syntax.rules.truncate(before.2);
        for mention in &mut syntax.occurrences[before.0..] {
            mention.role = Role::Mention;
            syntax.symbols[mention.symbol.index()].may_be_unused = true;
        }
        let start = syntax.tokens.partition_point(|it| it.range.start() < range.start());
        let inside =
            syntax.tokens[start..].iter_mut().take_while(|it| it.range.end() <= range.end());
        inside.filter(|it| !it.kind.is_trivia()).for_each(|it| it.kind = TokenKind::Inactive);
        result
    }

    /// Notes that `range` gives a name to a nonterminal or a token, which only one may have.
    fn claim_name(&mut self, symbol: SymbolId, range: TextRange) -> bool {
        let first = *self.defined.entry(symbol).or_insert(range);
        if first != range {
            self.cursor.redeclared(range, first, "is already defined");
        }
        first == range
    }

    fn finish(mut self) -> Syntax {
        self.settle_literals();
        self.check_level_names();
        let syntax = &self.cursor.builder.syntax;
        let is_inactive = |it: &crate::Token| it.kind == TokenKind::Inactive;
        if let Some(header) = self.header.filter(|_| self.starts.is_empty() && !syntax.damaged) {
            let (first, has_cfg) = (syntax.rules.first(), syntax.tokens.iter().any(is_inactive));
            let place = first.map_or(header, |it| it.name);
            let advice = if has_cfg { " under these features; `-D NAME` enables one" } else { "" };
            let message = format!("no rule is `pub`, so there is no parser to make{advice}");
            let is_fixable = first.is_some() && !has_cfg;
            let problem = self.cursor.refuse(ProblemKind::InvalidDeclaration, place, message);
            if is_fixable {
                problem.fix_by("Make this rule `pub`", TextRange::empty(place.start()), "pub ");
            }
        }
        self.cursor.expand_from(self.starts, self.expansion);
        tokens::excuse_mere_arguments(&mut self.cursor.builder.syntax, self.literal_arguments);
        self.cursor.finish()
    }
}

/// Where reading can go on after an error: at the margin, before a rule or a block.
fn at_item(cursor: &Cursor) -> bool {
    let start = usize::from(cursor.range(0).start());
    let line = cursor.builder.text[..start].ends_with(['\n', '\r']);
    let is_rule = cursor.at(TokenKind::Name) && matches!(cursor.text(1), ":" | "=");
    matches!(cursor.text(0), "pub" | "extern" | "match")
        || is_rule && matches!(&cursor.builder.text[cursor.previous()], ";" | "}")
        || line
            && (is_rule || cursor.text(0) == "#" || cursor.is_symbol(0) && cursor.text(1) == "<")
}
