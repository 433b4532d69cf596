//! Holds explanations to the tables, with none of the code that made them.

use std::collections::BTreeSet;

use crate::explain::{Cause, Derivation, Explanation, Input, Kind, Node};
use crate::{Action, Conflict, Grammar, Item, State, Symbol, Tables};

pub(crate) fn verify(tables: &Tables, conflict: &Conflict, explanation: &Explanation) {
    assert_eq!(explanation.derivations.is_none(), explanation.cause == Cause::Unreachable);
    let Some(derivations @ [one, other]) = &explanation.derivations else { return };
    let grammar = tables.grammar();
    let actions = derivations.each_ref().map(|it| action(grammar, conflict, it));
    assert!(actions[0] < actions[1], "the actions differ, and are in order");
    let mut with_token = 0;
    for derivation in derivations {
        assert_eq!(item_at_dot(grammar, derivation), derivation.item());
        assert!(leads_to(tables, derivation, conflict.state), "no parser gets there");
        with_token += usize::from(next_token(grammar, derivation) == Some(conflict.token));
    }
    if let Some(Kind::WideLookahead { rule, elsewhere }) = &explanation.kind {
        assert!(conflict.rules.contains(rule) && matches!(explanation.cause, Cause::Method(_)));
        if let Some(elsewhere) = elsewhere {
            assert_eq!(grammar.rule_of(item_at_dot(grammar, elsewhere)), *rule);
            assert_eq!(next_token(grammar, elsewhere), Some(conflict.token));
        }
    } else {
        assert_eq!(with_token, 2, "the token comes after both dots");
    }
    if explanation.cause == Cause::Ambiguous {
        assert_eq!(grammar.lhs(one.root()), grammar.lhs(other.root()));
        assert!(one.before().eq(other.before()) && one.after().eq(other.after()));
    }
    if let Some(input) = &explanation.input {
        assert!(runs_into(tables, input, conflict), "the input misses the conflict");
    }
}

/// `None` is the shift.
fn action(grammar: &Grammar, conflict: &Conflict, derivation: &Derivation) -> Option<crate::Rule> {
    let rule = grammar.rule_of(derivation.item());
    match grammar.after_dot(derivation.item()) {
        Some(token) => assert!(conflict.shift && token == conflict.token),
        None => assert!(conflict.rules.contains(&rule)),
    }
    grammar.after_dot(derivation.item()).is_none().then_some(rule)
}

/// Also checks that each subtree spells out its rule.
fn item_at_dot(grammar: &Grammar, derivation: &Derivation) -> Item {
    let (mut open, mut dots) = (Vec::<Item>::new(), Vec::new());
    for &node in derivation.nodes() {
        let child = match node {
            Node::Open(rule) => {
                open.push(grammar.item(rule, 0));
                continue;
            }
            Node::Dot => {
                dots.push(*open.last().unwrap());
                continue;
            }
            Node::Leaf(symbol) => symbol,
            Node::Close => {
                let item = open.pop().unwrap();
                assert_eq!(grammar.after_dot(item), None);
                grammar.lhs(grammar.rule_of(item))
            }
        };
        if let Some(item) = open.last_mut() {
            assert_eq!(grammar.after_dot(*item), Some(child));
            *item = item.advanced();
        }
    }
    assert!(open.is_empty() && dots.len() == 1);
    dots[0]
}

fn next_token(grammar: &Grammar, derivation: &Derivation) -> Option<Symbol> {
    let implied = (grammar.lhs(derivation.root()) == grammar.accept()).then_some(Symbol::END);
    derivation.after().next().or(implied)
}

fn leads_to(tables: &Tables, derivation: &Derivation, state: State) -> bool {
    let root = tables.grammar().item(derivation.root(), 0);
    let walk = |start| derivation.before().try_fold(start, |at, symbol| tables.target(at, symbol));
    tables.states().any(|start| tables.holds(start, root) && walk(start) == Some(state))
}

/// Whether a parser that tries every action meets the conflict at the input's dot.
fn runs_into(tables: &Tables, input: &Input, conflict: &Conflict) -> bool {
    let grammar = tables.grammar();
    let token = |position: usize| input.tokens.get(position).copied().unwrap_or(Symbol::END);
    assert!(input.tokens.iter().all(|&it| grammar.is_token(it)));
    assert_eq!(token(input.dot), conflict.token);
    // The lowest stack first, since empty rules can grow one for ever.
    let mut todo = BTreeSet::from([(1, 0, vec![State::START])]);
    let mut seen = BTreeSet::new();
    while let Some((height, position, stack)) = todo.pop_first().filter(|it| it.0 < 200) {
        if (position, stack[height - 1]) == (input.dot, conflict.state) {
            return true;
        }
        for action in tables.actions(stack[height - 1], token(position)) {
            let (position, mut stack, top) = match action {
                Action::Shift(target) => (position + 1, stack.clone(), Some(target)),
                Action::Reduce(rule) => {
                    let below = &stack[..height - grammar.rhs(rule).len()];
                    (
                        position,
                        below.to_vec(),
                        tables.target(below[below.len() - 1], grammar.lhs(rule)),
                    )
                }
            };
            stack.extend(top);
            if top.is_some() && position <= input.dot && seen.insert((position, stack.clone())) {
                todo.insert((stack.len(), position, stack));
            }
        }
    }
    false
}
