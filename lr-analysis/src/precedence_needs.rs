//! Which precedence declarations the tables depend on.
//!
//! Every clash that precedence settled compared two tokens: the one that ranks the rule, and the
//! lookahead or the one that ranks the rival rule. Both are needed, as far as the comparison went.

use crate::{Outcome, Reason, RulePrecedence, Symbol, Tables};

/// How much of a token's precedence settles some conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum PrecedenceNeed {
    /// The tables would be the same without it.
    Nothing,
    /// Its level, but not its associativity.
    Level,
    /// Its level and its associativity.
    Associativity,
}

impl Tables {
    /// By symbol, since for yecc a nonterminal can have one too. All of a symbol's
    /// precedence counts as needed while it is in a conflict.
    pub fn precedence_needs(&self) -> Vec<PrecedenceNeed> {
        let grammar = self.grammar();
        let mut needs = vec![PrecedenceNeed::Nothing; grammar.symbol_count()];
        let ranking = |rule| match grammar.rule_precedence(rule) {
            RulePrecedence::Of(token) => Some(token),
            _ => None,
        };
        for decision in self.states().flat_map(|it| self.decisions(it)) {
            let need = match decision.reason {
                Reason::Level => PrecedenceNeed::Level,
                Reason::Associativity => PrecedenceNeed::Associativity,
                _ => continue,
            };
            let rival = match decision.outcome {
                Outcome::OtherRule(winner) => ranking(winner),
                _ => Some(decision.shift_ranked_by),
            };
            for token in ranking(decision.rule).into_iter().chain(rival) {
                needs[token.index()] = needs[token.index()].max(need);
            }
        }
        // What does not settle a conflict yet may well do so once that is mended.
        let is_rankable = |&it: &Symbol| grammar.is_token(it) || grammar.precedence(it).is_some();
        for conflict in self.conflicts() {
            let reduced = conflict
                .rules
                .iter()
                .flat_map(|&it| grammar.rhs(it).iter().copied().chain(ranking(it)));
            for token in reduced.filter(is_rankable).chain([conflict.token]) {
                needs[token.index()] = PrecedenceNeed::Associativity;
            }
        }
        needs
    }
}
