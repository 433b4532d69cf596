//! Why the precedence that the author has declared does not settle a conflict.

use lr_analysis::{Conflict, Rule, RulePrecedence, Symbol};

use crate::db::names::Names;
use crate::markup::code;

/// Of more conflicts, only this many are compared.
const LOOKED_AT: usize = 50;

/// For the diagnostic about a group. Reasons that name different tokens are said of the first.
pub(crate) fn shared_reason<'a>(
    names: Names,
    group: impl Iterator<Item = &'a Conflict>,
) -> Option<String> {
    let mut group = group.take(LOOKED_AT);
    let first = group.next()?;
    let reason = reason(names, first)?;
    Some(match group.all(|it| self::reason(names, it).as_ref() == Some(&reason)) {
        true => format!("Precedence does not settle it: {reason}."),
        false => format!(
            "Precedence does not settle it on {}: {reason}.",
            code(names.symbol(first.token))
        ),
    })
}

/// A sentence, with names marked as code. `None` if nothing in the conflict has a precedence.
pub(super) fn why_not(names: Names, conflict: &Conflict) -> Option<String> {
    shared_reason(names, [conflict].into_iter())
}

fn reason(names: Names, conflict: &Conflict) -> Option<String> {
    let (grammar, rule) = (names.grammar, conflict.rules[0]);
    let is_ranked =
        |symbol: Symbol| grammar.is_token(symbol) && grammar.precedence(symbol).is_some();
    let has_rank = |rule: Rule| grammar.rule_precedence(rule) != RulePrecedence::None;
    let token = code(names.symbol(conflict.token));
    Some(match (conflict.shift, has_rank(rule), is_ranked(conflict.token)) {
        (false, ..) if conflict.rules.iter().any(|&it| has_rank(it)) => {
            "the choice is between two reductions".to_owned()
        }
        (false, ..) => return None,
        (true, true, true) if conflict.rules.len() > 1 => {
            "several reductions compete with the shift".to_owned()
        }
        (true, true, true) => format!("the rule and {token} share a level without associativity"),
        (true, true, false) => format!("{token} has none"),
        (true, false, true) => of_rule(names, rule),
        (true, false, false) if grammar.rhs(rule).iter().any(|&it| is_ranked(it)) => {
            format!("{token} has none, and {}", of_rule(names, rule))
        }
        (true, false, false) => return None,
    })
}

fn of_rule(names: Names, rule: Rule) -> String {
    let (syntax, production) = (names.syntax, names.production(rule));
    let is_stated = production.alternative.is_some_and(|it| syntax[it].prec.is_some());
    let last = names.grammar.rhs(rule).iter().rfind(|&&it| names.grammar.is_token(it));
    match (production.precedence.filter(|_| is_stated), last) {
        (Some(token), _) => {
            format!("the rule takes that of {}, which has none", code(&syntax[token].name))
        }
        (None, Some(&last)) if names.grammar.precedence(last).is_none() => {
            format!("the rule's last token, {}, has none", code(names.symbol(last)))
        }
        (None, Some(_)) => "the rule has none".to_owned(),
        (None, None) => "the rule has no token from which to take one".to_owned(),
    }
}
