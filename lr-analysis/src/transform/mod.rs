//! The rewritings of a grammar that a course teaches, each with the steps that lead to its result.
//!
//! They work on [`Definition`]s, which are easier to change than a [`Grammar`]. A new nonterminal
//! takes the next free [`Symbol`]. The augmenting rules come first and are left as they are, except
//! that they may name a new start symbol.

mod draft;
mod empty_rules;
mod layers;
mod left_factoring;
mod left_recursion;
mod parses;
mod sentences;
#[cfg(test)]
mod tests;
mod unit_rules;
mod useless_rules;

pub use sentences::Comparison;

use crate::{Grammar, GrammarBuilder, Poll, Rule, RulePrecedence, Symbol, TooLarge, Usefulness};
use draft::Draft;

/// A way to rewrite a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transformation {
    /// Direct, indirect, and hidden behind nullable symbols.
    RemoveLeftRecursion,
    /// No two alternatives of a nonterminal begin with the same symbol afterwards.
    LeftFactor,
    /// Only a start symbol keeps an empty rule, and only if the language has the empty sentence.
    RemoveEmptyRules,
    /// Those whose right side is one nonterminal.
    RemoveUnitRules,
    /// First those that derive no sentence, then those that cannot be reached.
    RemoveUselessRules,
    /// A nonterminal for each level of precedence. This one can lose sentences, as of a prefix
    /// operator after a tighter one, so call [`Transformed::compare_parses`].
    LayerOperators,
}

/// All the rules of one nonterminal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    /// The nonterminal.
    pub lhs: Symbol,
    /// The right sides. In a [`Step`], none means that the nonterminal is gone.
    pub alternatives: Vec<Vec<Symbol>>,
}

/// One step, as a lecture would show it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// What is done.
    pub reason: Reason,
    /// The definitions that it changes, as they were.
    pub before: Vec<Definition>,
    /// The same, and the new ones, as they are afterwards.
    pub after: Vec<Definition>,
}

/// What a [`Step`] does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The alternatives of this nonterminal are written out where it begins another's.
    Substitute(Symbol),
    /// `A → A α | β` becomes `A → β A'` and `A' → α A' | ε`.
    DirectRecursion,
    /// Empty or unit rules hide some left recursion, so they are removed first.
    HiddenRecursion,
    /// The alternatives that begin with these symbols become one.
    CommonPrefix(Vec<Symbol>),
    /// These nonterminals derive the empty string.
    Nullable(Vec<Symbol>),
    /// Each alternative is written with and without its nullable symbols.
    LeaveOutNullable,
    /// A start symbol is given the empty sentence back.
    EmptySentence,
    /// The nonterminal takes the other alternatives of these, which it reaches by unit rules.
    UnitPairs(Vec<Symbol>),
    /// These nonterminals derive no sentence, and go with every rule that uses them.
    Unproductive(Vec<Symbol>),
    /// These nonterminals cannot be reached from the start.
    Unreachable(Vec<Symbol>),
    /// The loosest operators that are left get a nonterminal of their own.
    Layer(Vec<Symbol>, Fixity),
}

/// Where an operator stands, and for one between operands, how it groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fixity {
    /// Before its operand.
    Prefix,
    /// After its operand.
    Postfix,
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a ^ b ^ c` is `a ^ (b ^ c)`.
    Right,
    /// `a < b < c` is an error.
    NonAssoc,
}

/// A rewritten grammar.
#[derive(Debug)]
#[non_exhaustive]
pub struct Transformed {
    /// The grammar as it was given.
    pub before: Vec<Definition>,
    /// Each new nonterminal stands next to the one that it was made for.
    pub after: Vec<Definition>,
    /// Empty if there was nothing to do.
    pub steps: Vec<Step>,
    /// For each new nonterminal in order, the one that it was made for.
    pub origins: Vec<Symbol>,
}

/// Why a transformation cannot be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// The start symbol derives no sentence.
    NoSentence,
    /// The rule is an operator's, but has no precedence, or no associativity where it needs one.
    NoPrecedence(Rule),
    /// The result would be too large.
    TooLarge(TooLarge),
}

impl From<TooLarge> for Obstacle {
    fn from(limit: TooLarge) -> Self {
        Self::TooLarge(limit)
    }
}

impl Transformed {
    /// The rules of `grammar` as they are, with no step taken.
    pub fn unchanged(grammar: &Grammar) -> Self {
        let draft = Draft::new(grammar, &|| ());
        let before = draft.definitions();
        draft.finish(before)
    }

    /// The result, with the tokens of the `given` grammar. A rule that is unchanged keeps its
    /// precedence, and a new one has none.
    fn grammar(&self, given: &Grammar) -> Grammar {
        let tokens = given.token_count();
        let mut builder =
            GrammarBuilder::new(tokens, given.symbol_count() + self.origins.len() - tokens);
        for (symbol, precedence) in given.precedences() {
            builder.set_precedence(symbol, precedence);
        }
        for Definition { lhs, alternatives } in &self.after {
            let old = if lhs.index() < given.symbol_count() { given.rules_of(*lhs) } else { &[] };
            for rhs in alternatives {
                let same = old.iter().find(|&&it| given.rhs(it) == rhs);
                let precedence = same.map_or(RulePrecedence::None, |&it| given.rule_precedence(it));
                builder.add_rule(*lhs, rhs.iter().copied(), precedence);
            }
        }
        builder.finish(given.conventions())
    }
}

impl Transformation {
    /// Rewrites `grammar`, with its useless rules.
    pub fn apply(self, grammar: &Grammar, poll: Poll) -> Result<Transformed, Obstacle> {
        if grammar.usefulness(grammar.accept()) == Usefulness::Unproductive {
            return Err(Obstacle::NoSentence);
        }
        let mut draft = Draft::new(grammar, poll);
        let before = draft.definitions();
        match self {
            Self::RemoveLeftRecursion => left_recursion::remove(&mut draft)?,
            Self::LeftFactor => left_factoring::factor(&mut draft)?,
            Self::RemoveEmptyRules => empty_rules::remove(&mut draft)?,
            Self::RemoveUnitRules => unit_rules::remove(&mut draft)?,
            Self::RemoveUselessRules => useless_rules::remove(&mut draft)?,
            Self::LayerOperators => layers::make(&mut draft)?,
        }
        Ok(draft.finish(before))
    }
}
