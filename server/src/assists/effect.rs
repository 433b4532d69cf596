//! What an edit does to the parser, found by running the old one and the new.

use lr_analysis::Symbol;
use lr_analysis::sentences::{Difference, Effort, differences};
use rustc_hash::FxHashSet;

use super::trial::Version;

/// An input, as tokens of the version before the edit.
pub(crate) type Example = Vec<Symbol>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    /// No input was found that is treated otherwise.
    SameParses,
    AcceptsMore(Example),
    /// No input was found to be lost, but this one is grouped otherwise.
    Regroups(Example),
    /// Only the old parser accepts this one.
    ChangesLanguage(Example),
}

impl Effect {
    /// The `effect` of the JSON output.
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::SameParses => "same-parses",
            Self::AcceptsMore(_) => "accepts-more",
            Self::Regroups(_) => "regroups",
            Self::ChangesLanguage(_) => "changes-language",
        }
    }

    pub(crate) fn example(&self) -> Option<&[Symbol]> {
        match self {
            Self::SameParses => None,
            Self::AcceptsMore(it) | Self::Regroups(it) | Self::ChangesLanguage(it) => Some(it),
        }
    }
}

/// The shortest input found of each sort.
#[derive(Default)]
pub(super) struct Comparison {
    pub(super) lost: Option<Example>,
    pub(super) gained: Option<Example>,
    /// By rules that both versions have.
    pub(super) regrouped: Option<Example>,
    /// By rules that differ, so that a phrase of one tree crosses a phrase of the other.
    pub(super) reshaped: Option<Example>,
}

impl Comparison {
    pub(super) fn of(before: &Version, after: &Version, effort: Effort) -> Self {
        let [old, new] = [before, after].map(|it| it.names.parser(&it.parser.tables));
        let (forth, back) =
            (before.names.counterparts(after.names), after.names.counterparts(before.names));
        let poll = || before.analysis.poll();
        let found = differences(&old, &new, &|it| forth[it.index()], effort, &poll);
        let first = |all: Vec<Difference>| all.into_iter().next().map(|it| it.tokens);
        Self {
            lost: first(found.only_old),
            gained: first(found.only_new).and_then(|it| translated(&it, &back)),
            regrouped: first(found.regrouped),
            reshaped: first(found.reshaped),
        }
    }

    pub(super) fn effect(self) -> Effect {
        (self.lost.map(Effect::ChangesLanguage))
            .or(self.regrouped.or(self.reshaped).map(Effect::Regroups))
            .or(self.gained.map(Effect::AcceptsMore))
            .unwrap_or(Effect::SameParses)
    }
}

impl Version<'_> {
    /// For each of these conflicts that was found to lose input, its index and that input.
    pub(super) fn lost_inputs(&self, indices: &[usize]) -> Vec<(usize, Example)> {
        let all = if indices.is_empty() { &[] } else { self.analysis.losses() };
        let of = |&index: &usize| Some((index, all[index].as_ref()?.tokens.clone()));
        let mut lost = Vec::from_iter(indices.iter().filter_map(of));
        lost.sort_by_key(|it| it.1.len());
        lost
    }

    /// Splits inputs of `before` into those that this version accepts, and the others.
    pub(super) fn sort_out(
        &self,
        before: &Version,
        inputs: Vec<Example>,
    ) -> (Vec<Example>, Vec<Example>) {
        let (parser, same) =
            (self.names.parser(&self.parser.tables), before.names.counterparts(self.names));
        let accepts = |input: Example| parser.accepts(&input, &|| self.analysis.poll());
        inputs.into_iter().partition(|it| translated(it, &same).and_then(accepts) == Some(true))
    }

    /// Whether it has a rule that `before` lacks.
    pub(super) fn has_new_rule(&self, before: &Version) -> bool {
        let known: FxHashSet<String> =
            before.names.grammar.rules().map(|it| before.names.rule(it)).collect();
        self.names.grammar.rules().any(|it| !known.contains(&self.names.rule(it)))
    }
}

fn translated(input: &[Symbol], same: &[Option<Symbol>]) -> Option<Example> {
    input.iter().map(|it| same[it.index()]).collect()
}
