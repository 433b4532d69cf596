//! Whether precedence makes the parsers of two versions accept different input.
//!
//! Their rules derive the same sentences, so only what precedence decides can tell them apart. Both
//! parsers are run on sentences through the decisions that one has and the other lacks.

use std::hash::BuildHasher;

use grammar_syntax::SymbolId;
use lr_analysis::course::{Ending, Parser};
use lr_analysis::{Decision, Poll, State, Symbol, explain};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::trial::Version;

/// Whether some input was found that `before` accepts and `after` does not.
pub(super) fn loses_input(before: &Version, after: &Version) -> bool {
    let new = unshared(&decisions(after), &decisions(before));
    any_sentence(after, &new, before, |after, before| {
        after.could_accept().is_none_or(|accepted| match accepted {
            true => !after.accepts_by_default() && before.accepts_by_default(),
            false => before.could_accept() != Some(false),
        })
    })
}

/// Whether some input was found that only one of them accepts.
///
/// What was decided of the rules of `inlined` no longer holds where they are written out.
pub(super) fn differ(before: &Version, after: &Version, inlined: Option<SymbolId>) -> bool {
    let (old, new) = (decisions(before), decisions(after));
    let mut gone = unshared(&old, &new);
    let is_inlined =
        |it: &(State, Decision)| Some(before.names.production(it.1.rule).lhs) == inlined;
    gone.extend(old.iter().map(|it| it.1).filter(is_inlined));
    let differs =
        |a: Attempt, b: Attempt| a.could_accept().is_none_or(|it| b.could_accept() != Some(it));
    any_sentence(before, &gone, after, differs)
        || any_sentence(after, &unshared(&new, &old), before, differs)
}

/// `is_telling` is given each sentence for the parser of `version`, and for that of `other`.
fn any_sentence(
    version: &Version,
    decisions: &[(State, Decision)],
    other: &Version,
    is_telling: impl Fn(Attempt, Attempt) -> bool,
) -> bool {
    if decisions.is_empty() {
        return false;
    }
    let (names, poll) = (version.names, &|| version.analysis.poll());
    let error = names.grammar.tokens().find(|&it| names.symbol(it) == "error");
    let by_name: FxHashMap<&str, Symbol> =
        other.names.grammar.tokens().map(|it| (other.names.symbol(it), it)).collect();
    let [here, there] = [version, other].map(|it| Parser::new(&it.parser.tables));
    let sentences = explain::sentences_of_losers(&version.parser.tables, decisions, error, poll);
    sentences.iter().any(|input| {
        let same = input.iter().filter_map(|&it| by_name.get(names.symbol(it)).copied());
        let same: Vec<Symbol> = same.collect();
        is_telling(
            Attempt { parser: &here, input, poll },
            Attempt { parser: &there, input: &same, poll },
        )
    })
}

struct Attempt<'a> {
    parser: &'a Parser<'a>,
    input: &'a [Symbol],
    poll: Poll<'a>,
}

impl Attempt<'_> {
    /// By any choice at conflicts. `None` if the steps run out, which counts against a change.
    fn could_accept(&self) -> Option<bool> {
        self.parser.could_accept(self.input, self.poll)
    }

    fn accepts_by_default(&self) -> bool {
        self.parser.run(self.input, self.poll).is_ok_and(|it| matches!(it.ending, Ending::Accepted))
    }
}

/// A decision with a hash of what all versions know of it.
type Keyed = (u64, (State, Decision));

fn decisions(version: &Version) -> Vec<Keyed> {
    let (names, tables) = (version.names, &version.parser.tables);
    let of_rule = |rule| (version.rule_key(rule), names.grammar.rhs(rule).len());
    let mut all = Vec::new();
    for state in tables.states() {
        for &decision in tables.decisions(state) {
            version.analysis.poll();
            let rivals = tables.kernel(state).iter().copied();
            let rivals = (rivals
                .filter(|&it| tables.sets().tail_first(it).contains(decision.token)))
            .map(|it| (of_rule(names.grammar.rule_of(it)), names.grammar.dot(it)));
            let key = (
                of_rule(decision.rule),
                names.symbol(decision.token),
                std::mem::discriminant(&decision.outcome),
                rivals.collect::<Vec<_>>(),
            );
            all.push((FxBuildHasher.hash_one(key), (state, decision)));
        }
    }
    all
}

fn unshared(own: &[Keyed], others: &[Keyed]) -> Vec<(State, Decision)> {
    let known: FxHashSet<u64> = others.iter().map(|it| it.0).collect();
    own.iter().filter(|it| !known.contains(&it.0)).map(|it| it.1).collect()
}
