//! Collecting rules, and setting the useless ones apart.

use super::usefulness::classify;
use super::{Conventions, Grammar, Precedence, Rule, RuleData, RulePrecedence, Symbol, Usefulness};
use crate::groups::Groups;

/// Takes a grammar that is already augmented, by `accept → start END` as in Yacc or by
/// `accept → start` as in textbooks. There may be several such rules; give them first.
pub struct GrammarBuilder {
    pub(super) precedence: Vec<Option<Precedence>>,
    pub(super) symbols: usize,
    pub(super) lhs: Vec<Symbol>,
    pub(super) rhs: Groups<Symbol>,
    rule_precedence: Vec<RulePrecedence>,
}

impl GrammarBuilder {
    /// The counts include the end of input and the augmenting nonterminal.
    pub fn new(tokens: usize, nonterminals: usize) -> Self {
        assert!(tokens > 0 && nonterminals > 0, "the end token and accept symbol always exist");
        Self {
            precedence: vec![None; tokens],
            symbols: tokens + nonterminals,
            lhs: Vec::new(),
            rhs: Groups::default(),
            rule_precedence: Vec::new(),
        }
    }

    pub fn set_precedence(&mut self, token: Symbol, precedence: Precedence) {
        self.precedence[token.index()] = Some(precedence);
    }

    pub fn add_rule(
        &mut self,
        lhs: Symbol,
        rhs: impl IntoIterator<Item = Symbol>,
        precedence: RulePrecedence,
    ) {
        self.lhs.push(lhs);
        self.rhs.values.extend(rhs);
        self.rhs.close();
        self.rule_precedence.push(precedence);
    }

    pub fn finish(self, conventions: Conventions) -> Grammar {
        let usefulness = classify(&self);
        let productive = |given: usize| {
            self.rhs[given].iter().all(|it| usefulness[it.index()] != Usefulness::Unproductive)
        };
        let (useful, useless): (Vec<usize>, Vec<usize>) = (0..self.lhs.len()).partition(|&given| {
            usefulness[self.lhs[given].index()] == Usefulness::Useful && productive(given)
        });

        let items = self.rhs.values.len() + self.lhs.len();
        let (mut after_dot, mut rule_of) = (Vec::with_capacity(items), Vec::with_capacity(items));
        let mut rules = Vec::with_capacity(self.lhs.len());
        let mut by_lhs = Vec::with_capacity(self.lhs.len());
        for (number, &given) in useful.iter().chain(&useless).enumerate() {
            let (rule, lhs) = (Rule::new(number), self.lhs[given]);
            rules.push(RuleData {
                lhs,
                first_item: after_dot.len() as u32,
                length: self.rhs[given].len() as u32,
                precedence: self.rule_precedence[given],
                given: given as u32,
            });
            after_dot.extend_from_slice(&self.rhs[given]);
            after_dot.push(Symbol::NONE);
            rule_of.resize(after_dot.len(), rule);
            if number < useful.len() || productive(given) {
                by_lhs.push((lhs.0, rule));
            }
        }
        Grammar {
            precedence: self.precedence,
            usefulness,
            after_dot,
            rule_of,
            rules,
            useful_rules: useful.len(),
            productive_rules: Groups::from_pairs(self.symbols, &by_lhs),
            conventions,
            originals: Vec::new(),
        }
    }
}
