//! Applying edits to a copy of the file, and comparing what comes out with what was there.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use grammar_syntax::{AlternativeId, Edit, Origin, TextRange, TextSize};
use lr_analysis::{Conflict, Counts, Rule};
use rustc_hash::FxHashSet;

use crate::db::names::Names;
use crate::db::{Analysis, ConflictKind, Parser};
use crate::diagnostics::{Code, Severity, diagnostics};
use crate::rewrite::{Refusal, Source, replace};

/// A file with its tables, and the edits that made it from the original.
pub(super) struct Version<'a> {
    pub(super) analysis: &'a Analysis,
    pub(super) names: Names<'a>,
    pub(super) parser: &'a Parser,
    original: &'a Analysis,
    /// Sorted: the range of each edit in this text, and the one that it replaced.
    shifts: Vec<(TextRange, TextRange)>,
    faults: OnceCell<FxHashSet<(Code, Option<AlternativeId>)>>,
}

/// A rule as all versions know it: its alternative in the original, and whether it is a mid-rule
/// action there.
pub(super) type RuleKey = (Option<AlternativeId>, bool);

/// A conflict as all versions know it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ConflictKey<'a> {
    token: &'a str,
    shift: bool,
    rules: BTreeSet<RuleKey>,
}

impl<'a> Version<'a> {
    /// `None` unless the file is whole and has tables.
    pub(super) fn original(analysis: &'a Analysis) -> Option<Self> {
        Self::new(analysis, analysis, &[])
    }

    fn new(analysis: &'a Analysis, original: &'a Analysis, edits: &[Edit]) -> Option<Self> {
        let parser = analysis.is_complete().then(|| analysis.parser().ok())??;
        let (mut old_end, mut new_end) = (TextSize::default(), TextSize::default());
        let shifts = edits.iter().map(|edit| {
            let range =
                TextRange::at(new_end + (edit.range.start() - old_end), TextSize::of(&edit.text));
            (old_end, new_end) = (edit.range.end(), range.end());
            (range, edit.range)
        });
        let (names, shifts) = (Names::of(analysis).ok()?, shifts.collect());
        Some(Self { analysis, names, parser, original, shifts, faults: OnceCell::new() })
    }

    pub(super) fn source(&self) -> Source<'a> {
        Source::of(self.analysis)
    }

    /// Tries the edits on a copy of this, the original, and lets `judge` look at the result.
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
        let after = Version::new(&copy, self.analysis, &edits).ok_or(BREAKS)?;
        let lowered = self.lower_expectations(after.parser.counts, &edits);
        if !lowered.is_empty() {
            edits.extend(lowered);
            return self.attempt(edits, judge);
        }
        let verdict = judge(&after)?;
        if after.faults().is_subset(self.faults()) { Ok((edits, verdict)) } else { Err(BREAKS) }
    }

    /// Lowers each count of the file that the edits make too high, unless they do so themselves.
    fn lower_expectations(&self, counts: Counts, edits: &[Edit]) -> Vec<Edit> {
        let declared = self.names.syntax.options.expect;
        let kinds =
            ConflictKind::ALL.into_iter().zip([declared.shift_reduce, declared.reduce_reduce]);
        let lower = |(kind, expect): (ConflictKind, Option<grammar_syntax::Expect>)| {
            let (count, expect) = (kind.of(counts), expect?);
            let is_edited = edits.iter().any(|it| it.range.contains_range(expect.number));
            let is_high = count < expect.count as usize && count < kind.of(self.parser.counts);
            (is_high && !is_edited).then(|| replace(expect.number, count.to_string()))
        };
        kinds.filter_map(lower).collect()
    }

    /// The errors and warnings other than conflicts, and the alternatives that they are on.
    pub(super) fn faults(&self) -> &FxHashSet<(Code, Option<AlternativeId>)> {
        self.faults.get_or_init(|| {
            let mut found = diagnostics(self.analysis, None);
            found.retain(|it| ![Code::SHIFT_REDUCE, Code::REDUCE_REDUCE].contains(&it.code));
            found.retain(|it| it.severity <= Severity::Warning);
            found.iter().map(|it| (it.code, self.origin(it.range.end()))).collect()
        })
    }

    /// The alternative of the original that the text at `offset` comes from.
    fn origin(&self, offset: TextSize) -> Option<AlternativeId> {
        let passed = self.shifts.partition_point(|(new, _)| new.start() < offset);
        let offset = match self.shifts[..passed].last() {
            Some((new, old)) if offset <= new.end() => old.start(),
            Some((new, old)) => old.end() + (offset - new.end()),
            None => offset,
        };
        self.original.syntax().alternative_at(offset)
    }

    pub(super) fn rule_key(&self, rule: Rule) -> RuleKey {
        let (syntax, production) = (self.names.syntax, self.names.production(rule));
        let origin = production.alternative.and_then(|it| self.origin(syntax[it].extent.start()));
        (origin, syntax[production.lhs].origin == Origin::MidRuleAction)
    }

    pub(super) fn key(&self, conflict: &Conflict) -> ConflictKey<'a> {
        let rules = conflict.rules.iter().map(|&it| self.rule_key(it)).collect();
        ConflictKey { token: self.names.symbol(conflict.token), shift: conflict.shift, rules }
    }

    pub(super) fn conflicts(&self) -> BTreeSet<ConflictKey<'a>> {
        self.parser.tables.conflicts().iter().map(|it| self.key(it)).collect()
    }

    pub(super) fn conflict_count(&self) -> usize {
        self.parser.counts.shift_reduce + self.parser.counts.reduce_reduce
    }
}

impl ConflictKey<'_> {
    /// Whether one of `all` is on the same token and has every action of this one.
    pub(super) fn is_within(&self, all: &BTreeSet<ConflictKey>) -> bool {
        let first = ConflictKey { token: self.token, shift: self.shift, rules: BTreeSet::new() };
        let mut of_token = all.range(first..).take_while(|it| it.token == self.token);
        all.contains(self) || of_token.any(|it| self.rules.is_subset(&it.rules))
    }
}

/// Sorted, with those that touch made one, since editors differ on their order. `None` if any overlap.
fn joined(mut edits: Vec<Edit>) -> Option<Vec<Edit>> {
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    let mut all: Vec<Edit> = Vec::new();
    for edit in edits {
        match all.last_mut() {
            Some(last) if last.range.end() < edit.range.start() => all.push(edit),
            Some(last)
                if last.range.end() == edit.range.start()
                    || last.text.is_empty() && edit.text.is_empty() =>
            {
                last.range = last.range.cover(edit.range);
                last.text += &edit.text;
            }
            Some(_) => return None,
            None => all.push(edit),
        }
    }
    Some(all)
}
