//! Which groups of conflicts get a message, and how loud it is.

use lr_analysis::Rule;
use rustc_hash::FxHashMap;

use super::Severity;
use super::baseline::{Age, Baseline};
use super::expectations::Declared;
use crate::db::{Analysis, Automaton, ConflictKind};

/// So many groups that would all shift the same one rule are a mistake in that rule.
const MANY_ECHOES: usize = 8;

/// How loudly one group is reported.
pub(super) struct Verdict {
    pub(super) group: usize,
    pub(super) severity: Severity,
    pub(super) expected: bool,
    /// Its new conflicts, as indices into those of the tables.
    pub(super) new: Vec<usize>,
    /// The shifting rule that the groups folded into this one have in common, and how many they are.
    pub(super) echoes: Option<(Rule, usize)>,
}

/// The gravest first.
pub(super) fn verdicts(
    analysis: &Analysis,
    parser: &Automaton,
    declared: &Declared,
    baseline: Option<&Baseline>,
) -> Vec<Verdict> {
    let ages = baseline.and_then(|it| it.ages(analysis, parser));
    let strict = baseline.is_some_and(|it| it.strict);
    let lacks_precedence = analysis.lowered().is_ok_and(|it| it.has_foreign_tokens);
    let judge = Judge { ages, strict, lacks_precedence, declared, parser };
    let all = ConflictKind::ALL.into_iter().flat_map(|kind| judge.of_kind(kind)).collect();
    let mut verdicts = fold_echoes(parser, all);
    verdicts.sort_by_key(|it| (it.severity, it.new.is_empty()));
    verdicts
}

struct Judge<'a> {
    ages: Option<Vec<Age>>,
    strict: bool,
    lacks_precedence: bool,
    declared: &'a Declared<'a>,
    parser: &'a Automaton,
}

impl Judge<'_> {
    fn of_kind(&self, kind: ConflictKind) -> impl Iterator<Item = Verdict> {
        let (tables, total) = (&self.parser.tables, kind.of(self.parser.counts));
        let age = |index: usize| self.ages.as_ref().map_or(Age::Old, |ages| ages[index]);
        let count_from = move |youngest: Age| -> usize {
            let young = (0..tables.conflicts().len()).filter(|&index| age(index) >= youngest);
            young.map(|index| kind.of(tables.conflicts()[index].counts)).sum()
        };
        // An old conflict in more states is news only if nothing else explains a broken %expect.
        let explained = self.declared.allows(kind, total - count_from(Age::New));
        let news = if explained || !self.declared.allows(kind, 0) { Age::New } else { Age::Spread };
        let old_are_expected = self.declared.allows(kind, total - count_from(news));

        let groups = self.parser.groups.iter().enumerate().filter(move |(_, it)| it.kind == kind);
        groups.map(move |(index, group)| {
            let new: Vec<usize> =
                group.conflicts.iter().copied().filter(|&it| age(it) >= news).collect();
            let expected = self.declared.covers(group) || old_are_expected && new.is_empty();
            let quiet = if self.strict && self.ages.is_some() { new.is_empty() } else { expected };
            let is_doubtful = self.lacks_precedence && kind == ConflictKind::ShiftReduce;
            let severity = if quiet || is_doubtful { Severity::Hint } else { Severity::Warning };
            Verdict { group: index, severity, expected, new, echoes: None }
        })
    }
}

/// One operator without precedence conflicts with every other. Its own message speaks for them
/// all, or if it has none, the first of theirs.
fn fold_echoes(parser: &Automaton, verdicts: Vec<Verdict>) -> Vec<Verdict> {
    let tone = |it: &Verdict| (it.severity == Severity::Hint, it.new.is_empty());
    let mut echoes: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    let mut own = FxHashMap::default();
    for (index, verdict) in verdicts.iter().enumerate() {
        let group = &parser.groups[verdict.group];
        if group.kind == ConflictKind::ShiftReduce {
            own.insert((group.rules[0], tone(verdict)), index);
            if let Some(rule) = only_shifter(parser, verdict).filter(|&it| it != group.rules[0]) {
                echoes.entry((rule, tone(verdict))).or_default().push(index);
            }
        }
    }
    let mut crowds: Vec<_> =
        echoes.into_iter().filter(|(_, all)| all.len() >= MANY_ECHOES).collect();
    crowds.sort_unstable();

    let mut kept: Vec<Option<Verdict>> = verdicts.into_iter().map(Some).collect();
    let is_free = |it: &Option<Verdict>| it.as_ref().is_some_and(|it| it.echoes.is_none());
    for (key, mut members) in crowds {
        members.retain(|&it| is_free(&kept[it]));
        let speaker = own.get(&key).copied().filter(|&it| is_free(&kept[it]));
        let Some(speaker) = speaker.or(members.first().copied()) else { continue };
        members.retain(|&it| it != speaker);
        members.iter().for_each(|&it| kept[it] = None);
        if let Some(verdict) = &mut kept[speaker] {
            verdict.echoes = Some((key.0, members.len()));
        }
    }
    kept.into_iter().flatten().collect()
}

fn only_shifter(parser: &Automaton, verdict: &Verdict) -> Option<Rule> {
    let all = &parser.groups[verdict.group].conflicts;
    let reported = if verdict.new.is_empty() { all } else { &verdict.new };
    let mut rules =
        reported.iter().flat_map(|&it| parser.shifting_rules(&parser.tables.conflicts()[it]));
    let first = rules.next()?;
    rules.all(|it| it == first).then_some(first)
}
