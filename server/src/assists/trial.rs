//! Applying edits to a copy of the file, and comparing what comes out with what was there.

use std::cell::OnceCell;

use grammar_syntax::{AlternativeId, Edit, Expect};
use lr_analysis::{Counts, Rule};

use crate::db::names::Names;
use crate::db::{Analysis, Automaton, ConflictKind};
use crate::diagnostics::{Code, Severity, diagnostics};
use crate::rewrite::{Refusal, Source, difference, joined, replace};

/// A file with its tables.
pub(super) struct Version<'a> {
    pub(super) analysis: &'a Analysis,
    pub(super) names: Names<'a>,
    pub(super) parser: &'a Automaton,
    faults: OnceCell<Vec<(Code, Option<AlternativeId>)>>,
}

impl<'a> Version<'a> {
    /// `None` unless the file is whole and has tables.
    pub(super) fn of(analysis: &'a Analysis) -> Option<Self> {
        let parser = analysis.is_complete().then(|| analysis.automaton().ok())??;
        Some(Self { analysis, names: Names::of(analysis).ok()?, parser, faults: OnceCell::new() })
    }

    pub(super) fn source(&self) -> Source<'a> {
        Source::of(self.analysis)
    }

    /// Tries the edits on a copy, and lets `judge` look at the result.
    ///
    /// Gives the edits as they are to be offered: sorted, and with `%expect` lowered if need be.
    pub(super) fn attempt<T>(
        &self,
        mut edits: Vec<Edit>,
        judge: impl Fn(&Version) -> Result<T, Refusal>,
    ) -> Result<(Vec<Edit>, T), Refusal> {
        const BREAKS: Refusal = "it would bring a new error or warning";
        edits = joined(edits).ok_or("its parts overlap")?;

        let copy = self.analysis.with_text(Edit::apply(self.analysis.text(), &edits));
        let after = Version::of(&copy).ok_or(BREAKS)?;
        let lowered = after.lower_rule_expectations(self);
        if !lowered.is_empty() {
            let text = Edit::apply(copy.text(), &lowered);
            return self.attempt(difference(self.analysis.text(), &text), judge);
        }
        // Each of these mends one wrong count and changes nothing else, so no second copy is needed.
        let lowered = self.lower_expectations(after.parser.counts, &edits);
        let count =
            |version: &Version, code| version.faults().iter().filter(|it| it.0 == code).count();
        let mended = |code| if code == Code::WRONG_EXPECT { lowered.len() } else { 0 };
        if after.faults().iter().any(|it| count(&after, it.0) > count(self, it.0) + mended(it.0)) {
            return Err(BREAKS);
        }
        edits.extend(lowered);
        Ok((joined(edits).ok_or("its parts overlap")?, judge(&after)?))
    }

    /// Lowers each count of the file that the edits make too high, unless they do so themselves.
    fn lower_expectations(&self, counts: Counts, edits: &[Edit]) -> Vec<Edit> {
        let declared = self.names.syntax.options.expect;
        let kinds =
            ConflictKind::ALL.into_iter().zip([declared.shift_reduce, declared.reduce_reduce]);
        let lower = |(kind, expect): (ConflictKind, Option<Expect>)| {
            let (count, expect) = (kind.of(counts), expect?);
            let is_edited = edits.iter().any(|it| it.range.contains_range(expect.number));
            let is_high = count < expect.count as usize && count < kind.of(self.parser.counts);
            (is_high && !is_edited).then(|| replace(expect.number, count.to_string()))
        };
        kinds.filter_map(lower).collect()
    }

    /// The same for the counts of alternatives, as edits of this version's own text.
    fn lower_rule_expectations(&self, before: &Version) -> Vec<Edit> {
        let lower = |(rule, expect): (Rule, Expect)| {
            let count = self.parser.tables.counts_of(rule).shift_reduce;
            (count < expect.count as usize).then(|| self.recount(expect, count))
        };
        let was_right = |(rule, expect): (Rule, Expect)| {
            before.parser.tables.counts_of(rule).shift_reduce == expect.count as usize
        };
        let all = self.rule_expectations().filter_map(lower);
        if before.rule_expectations().all(was_right) { all.collect() } else { Vec::new() }
    }

    /// Removes the count of each alternative that has no other conflicts than those with these indices.
    pub(super) fn spent_expectations(&self, cured: &[usize]) -> Vec<Edit> {
        let conflicts = self.parser.tables.conflicts();
        let is_spent = |&(rule, expect): &(Rule, Expect)| {
            let own = cured
                .iter()
                .filter(|&&it| conflicts[it].shift && conflicts[it].rules.contains(&rule));
            expect.count > 0 && own.count() == expect.count as usize
        };
        let mut edits = Vec::from_iter(
            self.rule_expectations().filter(is_spent).map(|it| self.recount(it.1, 0)),
        );
        edits.sort_by_key(|it| it.range.start());
        edits
    }

    fn rule_expectations(&self) -> impl Iterator<Item = (Rule, Expect)> {
        let declared =
            |rule| Some((rule, self.names.production(rule).expect.as_ref()?.shift_reduce?));
        self.names.grammar.rules().filter_map(declared)
    }

    fn recount(&self, expect: Expect, count: usize) -> Edit {
        match count {
            0 => self.source().remove(expect.range, &[]),
            _ => replace(expect.number, count.to_string()),
        }
    }

    /// The errors and warnings other than conflicts, and the alternatives that they are on.
    pub(super) fn faults(&self) -> &[(Code, Option<AlternativeId>)] {
        self.faults.get_or_init(|| {
            let mut found = diagnostics(self.analysis, None);
            found.retain(|it| ![Code::SHIFT_REDUCE, Code::REDUCE_REDUCE].contains(&it.code));
            found.retain(|it| it.severity <= Severity::Warning);
            let syntax = self.names.syntax;
            found.iter().map(|it| (it.code, syntax.alternative_at(it.range.end()))).collect()
        })
    }

    pub(super) fn conflict_count(&self) -> usize {
        self.parser.counts.shift_reduce + self.parser.counts.reduce_reduce
    }
}
