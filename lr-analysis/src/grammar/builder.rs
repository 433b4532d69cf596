//! Collecting rules, and setting the useless ones apart.

use super::usefulness::{classify, derivers};
use super::{Conventions, Grammar, Precedence, Rule, RuleData, RulePrecedence, Symbol, Usefulness};
use crate::groups::Groups;

/// Takes a grammar that is already augmented, by `accept → start END` as in Yacc or by
/// `accept → start` as in textbooks. There may be several such rules; give them first.
#[derive(Clone, PartialEq, Eq)]
pub struct GrammarBuilder {
    /// With its rules in the order given, and nothing worked out.
    grammar: Grammar,
}

impl GrammarBuilder {
    /// The counts include the end of input and the augmenting nonterminal.
    pub fn new(tokens: usize, nonterminals: usize) -> Self {
        assert!(tokens > 0 && nonterminals > 0, "the end token and accept symbol always exist");
        // The proportions of large real grammars.
        let (rules, items) = (5 * nonterminals, 18 * nonterminals);
        let grammar = Grammar {
            precedence: vec![None; tokens],
            nonterminal_precedence: Vec::new(),
            usefulness: vec![Usefulness::Useful; tokens + nonterminals],
            after_dot: Vec::with_capacity(items),
            rule_of: Vec::with_capacity(items),
            rules: Vec::with_capacity(rules),
            useful_rules: 0,
            productive_rules: Groups::default(),
            conventions: Conventions::default(),
            originals: Vec::new(),
        };
        Self { grammar }
    }

    /// Gives a token its precedence, or a nonterminal as yecc allows.
    pub fn set_precedence(&mut self, symbol: Symbol, precedence: Precedence) {
        let grammar = &mut self.grammar;
        let (tokens, symbols) = (grammar.token_count(), grammar.symbol_count());
        match symbol.index().checked_sub(tokens) {
            None => grammar.precedence[symbol.index()] = Some(precedence),
            Some(nonterminal) => {
                grammar.nonterminal_precedence.resize(symbols - tokens, None);
                grammar.nonterminal_precedence[nonterminal] = Some(precedence);
            }
        }
    }

    /// Adds `lhs → rhs`. Where rules conflict, most generators prefer the one added first.
    pub fn add_rule(
        &mut self,
        lhs: Symbol,
        rhs: impl IntoIterator<Item = Symbol>,
        precedence: RulePrecedence,
    ) {
        let given = self.grammar.rules.len() as u32;
        self.grammar.push_rule(lhs, rhs, precedence, given);
    }

    /// Sets the useless rules apart, and numbers the others.
    pub fn finish(self, conventions: Conventions) -> Grammar {
        let mut grammar = Grammar { conventions, ..self.grammar };
        let is_given = |it| it < grammar.token_count() || conventions.is_fragment;
        let productive = derivers(&grammar, (0..grammar.symbol_count()).map(is_given).collect());
        grammar.index_productive_rules(&productive);
        grammar.usefulness = classify(&grammar, &productive);
        grammar.useful_rules = grammar.rules.len();
        if grammar.nonterminals().any(|it| grammar.usefulness(it) != Usefulness::Useful) {
            grammar.put_useless_rules_last(&productive);
        }
        grammar
    }
}

impl Grammar {
    /// The same rules with no precedence, so that their tables keep every action.
    pub fn without_precedence(&self) -> Self {
        let mut plain = self.clone();
        plain.precedence.fill(None);
        plain.nonterminal_precedence.clear();
        plain.rules.iter_mut().for_each(|it| it.precedence = RulePrecedence::None);
        plain
    }

    #[inline]
    fn push_rule(
        &mut self,
        lhs: Symbol,
        rhs: impl IntoIterator<Item = Symbol>,
        precedence: RulePrecedence,
        given: u32,
    ) {
        let (rule, first_item) = (Rule::new(self.rules.len()), self.after_dot.len() as u32);
        for symbol in rhs {
            self.after_dot.push(symbol);
            self.rule_of.push(rule);
        }
        let length = self.after_dot.len() as u32 - first_item;
        self.after_dot.push(Symbol::NONE);
        self.rule_of.push(rule);
        self.rules.push(RuleData { lhs, first_item, length, precedence, given });
    }

    fn index_productive_rules(&mut self, productive: &[bool]) {
        let mut by_lhs: Vec<_> = self.all_rules().map(|rule| (self.lhs(rule).0, rule)).collect();
        if productive.contains(&false) {
            by_lhs.retain(|&(_, rule)| self.is_productive(rule, productive));
        }
        self.productive_rules = Groups::from_pairs(self.symbol_count(), &by_lhs);
    }

    fn is_productive(&self, rule: Rule, productive: &[bool]) -> bool {
        self.rhs(rule).iter().all(|it| productive[it.index()])
    }

    fn put_useless_rules_last(&mut self, productive: &[bool]) {
        let (useful, useless): (Vec<Rule>, Vec<Rule>) = self.all_rules().partition(|&rule| {
            self.usefulness(self.lhs(rule)) == Usefulness::Useful
                && self.is_productive(rule, productive)
        });
        let given = self.clone();
        self.after_dot.clear();
        self.rule_of.clear();
        self.rules.clear();
        for &rule in useful.iter().chain(&useless) {
            let rhs = given.rhs(rule).iter().copied();
            self.push_rule(given.lhs(rule), rhs, given.rule_precedence(rule), rule.0);
        }
        self.useful_rules = useful.len();
        self.index_productive_rules(productive);
    }
}
