//! Turns `E → E + E | E * E | id` and its precedence into `E → E + T | T`, `T → T * F | F`, `F → id`.
//!
//! The operators of a nonterminal are sorted into layers from the loosest to the tightest, and what
//! is no operator forms the last. An operand comes from the next layer, except on the side to which
//! the operator groups. Symbols between the operands, as in `E ? E : E`, stay as they are.

use super::draft::{Alternatives, Draft};
use super::{Fixity, Obstacle, Reason};
use crate::{Associativity, Grammar, Rule, RulePrecedence, Symbol};

struct Operator {
    /// A lower rank binds more loosely.
    rank: (u32, u8),
    fixity: Fixity,
    /// The right side without its operands.
    middle: Vec<Symbol>,
    rhs: Vec<Symbol>,
}

pub(super) fn make(draft: &mut Draft) -> Result<(), Obstacle> {
    let grammar = draft.given;
    for lhs in draft.nonterminals() {
        let rules = grammar.rules_of(lhs);
        let begins =
            |&rule: &Rule| grammar.rhs(rule).first() == Some(&lhs) && grammar.rhs(rule).len() > 1;
        let ends =
            |&rule: &Rule| grammar.rhs(rule).last() == Some(&lhs) && grammar.rhs(rule).len() > 1;
        // With operands on one side only, nothing is ambiguous.
        if !rules.iter().any(begins) || !rules.iter().any(ends) {
            continue;
        }
        let operators = rules.iter().filter(|it| begins(it) || ends(it));
        let mut operators =
            operators.map(|&it| operator(grammar, it)).collect::<Result<Vec<_>, _>>()?;
        operators.sort_by_key(|it| it.rank);
        let mut left = draft.of(lhs).clone();
        let (mut own, mut prefix_layer) = (lhs, None);
        for layer in operators.chunk_by(|a, b| a.rank == b.rank) {
            let (next, fixity) = (draft.add(lhs), layer[0].fixity);
            let (before, after) = match fixity {
                Fixity::Prefix => (None, Some(own)),
                Fixity::Postfix => (Some(own), None),
                Fixity::Left => (Some(own), Some(next)),
                // So that `a ^ - b` stays a sentence where `-` is just looser than `^`.
                Fixity::Right => (Some(next), prefix_layer.or(Some(own))),
                Fixity::NonAssoc => (Some(next), Some(next)),
            };
            let rhs =
                |it: &Operator| before.iter().chain(&it.middle).chain(&after).copied().collect();
            let alternatives: Alternatives = layer.iter().map(rhs).chain([vec![next]]).collect();
            left.retain(|rhs| layer.iter().all(|it| it.rhs != *rhs));
            let signs = layer.iter().filter_map(|it| it.middle.first().copied()).collect();
            draft.step(
                Reason::Layer(signs, fixity),
                vec![(own, alternatives), (next, left.clone())],
            )?;
            (own, prefix_layer) = (next, (fixity == Fixity::Prefix).then_some(own));
        }
    }
    Ok(())
}

fn operator(grammar: &Grammar, rule: Rule) -> Result<Operator, Obstacle> {
    let (lhs, rhs) = (grammar.lhs(rule), grammar.rhs(rule));
    let (begins, ends) = (rhs[0] == lhs, rhs[rhs.len() - 1] == lhs);
    let middle = rhs[usize::from(begins)..rhs.len() - usize::from(ends)].to_vec();
    let token = match grammar.rule_precedence(rule) {
        // A postfix rule is reduced at once, so only its first token ever competes.
        _ if !ends => middle.first().copied().filter(|&it| grammar.is_token(it)),
        RulePrecedence::Of(token) => Some(token),
        _ => None,
    };
    let precedence =
        token.and_then(|it| grammar.precedence(it)).ok_or(Obstacle::NoPrecedence(rule))?;
    // Within a level that groups to the left, what stands further left binds tighter.
    let (fixity, place) = match (begins, ends, precedence.associativity) {
        (false, _, Associativity::Right) => (Fixity::Prefix, 0),
        (false, _, _) => (Fixity::Prefix, 3),
        (true, false, _) => (Fixity::Postfix, 2),
        (true, true, Associativity::Left) => (Fixity::Left, 1),
        (true, true, Associativity::Right) => (Fixity::Right, 1),
        (true, true, Associativity::NonAssoc) => (Fixity::NonAssoc, 1),
        (true, true, Associativity::Unspecified) => return Err(Obstacle::NoPrecedence(rule)),
    };
    Ok(Operator { rank: (precedence.level, place), fixity, middle, rhs: rhs.to_vec() })
}
