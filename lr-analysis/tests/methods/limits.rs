//! Grammars that are long, deep or explosive end in tables or in a refusal.

use std::sync::Arc;

use lr_analysis::{Conventions, GrammarBuilder, Method, RulePrecedence, Sets, Symbol, Tables};

/// The states and conflicts, or the refusal. The first nonterminal, `tokens + 1`, is the start.
fn check(tokens: usize, rules: &[(usize, Vec<usize>)], method: Method) -> String {
    let last = rules.iter().map(|rule| rule.0).max().unwrap();
    let mut builder = GrammarBuilder::new(tokens, last + 1 - tokens);
    for (lhs, rhs) in [(tokens, vec![tokens + 1, 0])].iter().chain(rules) {
        let rhs = rhs.iter().copied().map(Symbol::new);
        builder.add_rule(Symbol::new(*lhs), rhs, RulePrecedence::None);
    }
    let grammar = Arc::new(builder.finish(Conventions::default()));
    let sets = Arc::new(Sets::new(&grammar).unwrap());
    match Tables::new(grammar, sets, method, &|| ()) {
        Ok(it) => format!("{} states, {} conflicts", it.state_count(), it.conflicts().len()),
        Err(refusal) => refusal.to_string(),
    }
}

/// `s: 1 a 1 | 2 a 2 | 1 b 2 | 2 b 1`, which is not LALR(1) if `a` and `b` derive the same.
fn crossed(a: usize, b: usize) -> Vec<(usize, Vec<usize>)> {
    [[1, a, 1], [2, a, 2], [1, b, 2], [2, b, 1]].map(|rhs| (5, rhs.to_vec())).to_vec()
}

#[test]
fn a_long_rule_is_split_along_its_length() {
    let mut rules = crossed(6, 7);
    rules.extend([6, 7].map(|lhs| (lhs, vec![3; 100_000])));
    assert_eq!(check(4, &rules, Method::Lalr), "100013 states, 2 conflicts");
    assert_eq!(check(4, &rules, Method::Ielr), "200013 states, 0 conflicts");
    assert_eq!(check(4, &rules, Method::Lr1), "200013 states, 0 conflicts");
}

#[test]
fn lookaheads_pass_down_a_long_chain() {
    let mut rules = crossed(6, 7);
    rules.push((6, vec![3]));
    rules.extend((7..100_007).map(|lhs| (lhs, vec![lhs + 1])));
    rules.push((100_007, vec![3]));
    assert_eq!(check(4, &rules, Method::Ielr), "100015 states, 0 conflicts");
    assert_eq!(check(4, &rules, Method::Lr1), "200015 states, 0 conflicts");
}

#[test]
fn canonical_lr_stops_at_its_limit() {
    // A rule of 600 symbols, before each of 600 tokens.
    let mut rules: Vec<_> = (1..=600).map(|token| (602, vec![token, 603, token])).collect();
    rules.push((603, vec![1; 600]));
    assert_eq!(check(601, &rules, Method::Ielr), "2403 states, 0 conflicts");
    assert_eq!(check(601, &rules, Method::Lr1), "it needs more than 250,000 states");
}
