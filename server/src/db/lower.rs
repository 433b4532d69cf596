//! From the syntax model to a `Grammar`, and the map between their symbols.

use std::sync::Arc;

use grammar_syntax::{
    self as syntax, AlternativeId, Origin, ProblemKind, SymbolId, SymbolKind, Syntax,
};
use lr_analysis::{
    Associativity, ConflictPolicy, Conventions, Grammar, GrammarBuilder, Method, Precedence,
    RulePrecedence, Symbol,
};

use super::Analysis;

pub(crate) struct Lowered {
    pub(super) rules: Arc<Rules>,
    /// A rule uses an undefined symbol, which stands in the grammar as a token.
    pub(crate) has_undefined: bool,
    /// Another file declares some tokens, perhaps with a precedence.
    pub(crate) has_foreign_tokens: bool,
    /// By `Symbol`.
    ids: Vec<SymbolId>,
    /// By `SymbolId`.
    symbols: Vec<Option<Symbol>>,
}

/// All that a `Grammar` is made from, with nothing worked out yet.
#[derive(PartialEq, Eq)]
pub(super) struct Rules {
    /// It has them in the order of the syntax's productions.
    builder: GrammarBuilder,
    conventions: Conventions,
    /// By production, if the generator takes those of one alternative for one rule.
    alternatives: Option<Vec<Option<AlternativeId>>>,
}

impl Rules {
    pub(super) fn grammar(&self) -> Grammar {
        let grammar = self.builder.clone().finish(self.conventions);
        match &self.alternatives {
            Some(alternatives) => grammar.with_variants(|given| alternatives[given]),
            None => grammar,
        }
    }
}

impl Lowered {
    pub(super) fn new(syntax: &Syntax, is_fragment: bool) -> Option<Self> {
        syntax.productions.first()?;
        let (ids, tokens, has_undefined) = number_symbols(syntax);
        let mut symbols = vec![None; syntax.symbols.len()];
        for (number, id) in ids.iter().enumerate() {
            symbols[id.index()] = Some(Symbol::new(number));
        }
        let symbol = |id: SymbolId| symbols[id.index()];

        let mut builder = GrammarBuilder::new(tokens, ids.len() - tokens);
        for (number, &id) in ids.iter().enumerate() {
            if let Some(declared) = syntax[id].precedence {
                builder.set_precedence(Symbol::new(number), precedence(declared));
            }
        }
        for production in &syntax.productions {
            let ranked = production.precedence.filter(|&id| syntax[id].precedence.is_some());
            let precedence = match ranked.and_then(symbol) {
                _ if production.yields => RulePrecedence::Yields,
                Some(ranked) => RulePrecedence::Of(ranked),
                None => RulePrecedence::None,
            };
            let rhs = production.rhs.iter().filter_map(|slot| symbol(slot.symbol));
            builder.add_rule(symbol(production.lhs)?, rhs, precedence);
        }
        let mut conventions = conventions(syntax, symbol)?;
        conventions.is_fragment = is_fragment;
        let alternatives = (syntax.dialect.generator().merges_token_choices)
            .then(|| syntax.productions.iter().map(|it| it.alternative).collect());
        let rules = Arc::new(Rules { builder, conventions, alternatives });
        let has_foreign_tokens = syntax.has_problem(ProblemKind::NotAnalysed);
        Some(Self { rules, has_undefined, has_foreign_tokens, ids, symbols })
    }

    pub(crate) fn id(&self, symbol: Symbol) -> SymbolId {
        self.ids[symbol.index()]
    }

    /// `None` for macros and their parameters.
    pub(crate) fn symbol(&self, id: SymbolId) -> Option<Symbol> {
        self.symbols[id.index()]
    }
}

impl Analysis {
    /// A trial copy that keeps the rules that derive no sentence. Its tables can be shown and run,
    /// but must not be searched for sentences.
    pub(crate) fn as_fragment(&self) -> Self {
        let mut copy = self.with_method(self.method());
        copy.db.is_fragment = true;
        copy
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Token,
    Nonterminal,
    Absent,
}

/// The symbols in the generator's order, how many are tokens, and whether any is undefined.
fn number_symbols(syntax: &Syntax) -> (Vec<SymbolId>, usize, bool) {
    let mut classes: Vec<Class> = (syntax.symbols.iter())
        .map(|symbol| match symbol.kind {
            SymbolKind::Terminal => Class::Token,
            SymbolKind::Nonterminal => Class::Nonterminal,
            _ if symbol.precedence.is_some() => Class::Token,
            _ => Class::Absent,
        })
        .collect();
    for production in &syntax.productions {
        classes[production.lhs.index()] = Class::Nonterminal;
    }
    let mut has_undefined = false;
    let searched = if classes.contains(&Class::Absent) { &syntax.productions[..] } else { &[] };
    for slot in searched.iter().flat_map(|it| &it.rhs) {
        if classes[slot.symbol.index()] == Class::Absent {
            classes[slot.symbol.index()] = Class::Token;
            has_undefined = true;
        }
    }
    let (mut tokens, mut nonterminals) = (vec![SymbolId::END], vec![SymbolId::ACCEPT]);
    classes[SymbolId::END.index()] = Class::Absent;
    classes[SymbolId::ACCEPT.index()] = Class::Absent;
    for id in syntax.numbering.iter().copied().chain(syntax.symbol_ids()) {
        match std::mem::replace(&mut classes[id.index()], Class::Absent) {
            Class::Token => tokens.push(id),
            Class::Nonterminal => nonterminals.push(id),
            Class::Absent => {}
        }
    }
    let count = tokens.len();
    tokens.extend(nonterminals);
    (tokens, count, has_undefined)
}

fn precedence(declared: syntax::Precedence) -> Precedence {
    let associativity = match declared.associativity {
        syntax::Associativity::Left => Associativity::Left,
        syntax::Associativity::Right => Associativity::Right,
        syntax::Associativity::NonAssoc => Associativity::NonAssoc,
        syntax::Associativity::Unspecified => Associativity::Unspecified,
    };
    Precedence { level: declared.level, associativity }
}

fn conventions(
    syntax: &Syntax,
    symbol: impl Fn(SymbolId) -> Option<Symbol>,
) -> Option<Conventions> {
    let generator = syntax.dialect.generator();
    let mut conventions = Conventions::default();
    conventions.lecture_numbering = generator.lecture_numbering;
    conventions.keep_unreachable_states =
        generator.keeps_unreachable_states || syntax.options.keep_unreachable_states;
    conventions.referee = policy(generator.referee)?;
    conventions.never_ahead = generator.never_ahead.and_then(|name| {
        let is_it =
            |id: &SymbolId| syntax[*id].origin == Origin::BuiltIn && syntax[*id].name == name;
        syntax.symbol_ids().find(is_it).and_then(symbol)
    });
    conventions.stray_start = generator.stray_start;
    Some(conventions)
}

/// The library's enum is open, so the compiler asks for a last arm. It stands for no generator:
/// the lint fails the build once it could match, and such a file would get no tables.
#[deny(clippy::wildcard_enum_match_arm)]
fn policy(named: syntax::ConflictPolicy) -> Option<ConflictPolicy> {
    Some(match named {
        syntax::ConflictPolicy::Bison => ConflictPolicy::Bison,
        syntax::ConflictPolicy::Yacc => ConflictPolicy::Yacc,
        syntax::ConflictPolicy::Goyacc => ConflictPolicy::Goyacc,
        syntax::ConflictPolicy::Grmtools => ConflictPolicy::Grmtools,
        syntax::ConflictPolicy::Lrama => ConflictPolicy::Lrama,
        syntax::ConflictPolicy::Lemon => ConflictPolicy::Lemon,
        syntax::ConflictPolicy::Menhir => ConflictPolicy::Menhir,
        syntax::ConflictPolicy::Happy => ConflictPolicy::Happy,
        syntax::ConflictPolicy::Racc => ConflictPolicy::Racc,
        syntax::ConflictPolicy::Jison => ConflictPolicy::Jison,
        syntax::ConflictPolicy::Cup => ConflictPolicy::Cup,
        syntax::ConflictPolicy::Ply => ConflictPolicy::Ply,
        syntax::ConflictPolicy::Yecc => ConflictPolicy::Yecc,
        _ => return None,
    })
}

#[deny(clippy::wildcard_enum_match_arm)]
pub(super) fn method(named: syntax::Method) -> Method {
    match named {
        syntax::Method::Lr0 => Method::Lr0,
        syntax::Method::Slr => Method::Slr,
        syntax::Method::Ielr => Method::Ielr,
        syntax::Method::Lr1 => Method::Lr1,
        syntax::Method::Lalr => Method::Lalr,
        _ => unreachable!("the lint above keeps this arm from matching"),
    }
}
