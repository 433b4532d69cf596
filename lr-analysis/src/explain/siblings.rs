//! Reusing an ambiguity for a conflict that differs only in its token.
//!
//! If the rule that holds the token has a twin with the other token in its place, as operators and
//! keywords do, the twin fits into the same derivation.

use super::{Context, Derivation, Node};
use crate::{Item, Symbol};

impl Context<'_> {
    /// The derivation with `token` after its dot instead.
    pub(super) fn with_token(&self, derivation: &Derivation, token: Symbol) -> Option<Derivation> {
        let (facts, grammar) = (&self.facts, self.facts.grammar);
        self.meter.spend(derivation.nodes.len());
        let leaf = derivation.token_position()?;
        let &(opened_at, old) = derivation.open_at(grammar, leaf).last()?;
        let is_twin = |&new: &Item| {
            self.meter.spend(2);
            facts.lhs(new) == facts.lhs(old)
                && facts.head(new) == facts.head(old)
                && facts.tail(new)[1..] == facts.tail(old)[1..]
        };
        let twin = facts.uses(token).iter().map(|&it| facts.retreated(it)).find(is_twin)?;
        let mut nodes = derivation.nodes.clone();
        nodes[opened_at] = Node::Open(grammar.rule_of(twin));
        nodes[leaf] = Node::Leaf(token);
        let shifts = grammar.after_dot(derivation.item).is_some();
        Some(Derivation { nodes, item: if shifts { twin } else { derivation.item } })
    }
}
