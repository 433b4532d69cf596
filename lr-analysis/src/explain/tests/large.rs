//! Grammars whose size must not turn into recursion or quadratic work.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::Fixture;
use crate::Method;
use crate::explain::{Cause, explain};

fn causes(grammar: &str) -> Vec<Cause> {
    Fixture::new(grammar, Method::Lalr).explain().iter().map(|it| it.cause).collect()
}

fn operators(count: usize) -> String {
    (0..count).fold("top: e $\ne: N".into(), |text, it| format!("{text} | e OP{it} e"))
}

#[test]
fn a_long_chain_of_nonterminals() {
    let chain: String = (0..100_000).map(|it| format!("n{it}: n{}\n", it + 1)).collect();
    let grammar = format!("top: s $\ns: n0 X Y | A X Z\n{chain}n100000: A");
    assert_eq!(causes(&grammar), [Cause::Lookahead(1)]);
}

#[test]
fn a_long_rule() {
    let body = "A ".repeat(100_000);
    let grammar = format!("top: s $\ns: a X Y | b X Z\na: {body}\nb: {body}");
    assert_eq!(causes(&grammar), [Cause::Lookahead(1)]);
}

#[test]
fn ten_thousand_conflicts() {
    assert_eq!(causes(&operators(100)), [Cause::Ambiguous; 10_000]);
}

#[test]
fn an_exponential_derivation_is_refused() {
    let doubling: String = (0..40).map(|it| format!("n{it}: n{0} n{0}\n", it + 1)).collect();
    let fixture =
        Fixture::new(&format!("top: s $\ns: a n0 X | A X\na: A\n{doubling}n40:"), Method::Lalr);
    let refusal = explain(&fixture.tables, None, &|| (), &mut |_| ()).unwrap_err();
    assert!(refusal.to_string().ends_with("nodes in one derivation"), "{refusal}");
}

#[test]
fn progress_ends_at_the_number_of_conflicts() {
    let (fixture, mut reports) = (Fixture::new(&operators(3), Method::Lalr), Vec::new());
    explain(&fixture.tables, None, &|| (), &mut |done| reports.push(done)).unwrap();
    assert!(reports.is_sorted() && reports.last() == Some(&9), "{reports:?}");
}

#[test]
fn a_poll_cancels_the_search() {
    let (fixture, done) = (Fixture::new(&operators(30), Method::Lalr), Cell::new(0));
    let poll = || {
        if done.get() > 0 {
            resume_unwind(Box::new(()));
        }
    };
    let run = || explain(&fixture.tables, None, &poll, &mut |it| done.set(it));
    assert!(catch_unwind(AssertUnwindSafe(run)).is_err());
    assert!(done.get() < 30, "{} of 900 were explained", done.get());
}
