//! `%expect` and `%expect-rr`, for the file and for single alternatives, and CUP's `-expect`.

use grammar_syntax::{Expect, Expectations};
use lr_analysis::{Counts, Rule};
use rustc_hash::FxHashMap;

use super::{Code, Diagnostic, Severity};
use crate::db::names::Names;
use crate::db::{Analysis, Automaton, ConflictGroup, ConflictKind};
use crate::phrases;

/// The conflicts that a file declares, beside those that it has.
pub(super) struct Declared<'a> {
    names: Names<'a>,
    counts: Counts,
    /// The conflicts of each rule that declares any.
    of_rules: FxHashMap<Rule, Counts>,
    /// How many conflicts of both kinds together the build tells the generator to let pass.
    tolerated: Option<usize>,
}

impl<'a> Declared<'a> {
    pub(super) fn new(analysis: &Analysis, names: Names<'a>, automaton: &'a Automaton) -> Self {
        let declaring = names.grammar.rules().filter(|&it| names.production(it).expect.is_some());
        let mut of_rules: FxHashMap<_, _> = declaring.map(|it| (it, Counts::default())).collect();
        for conflict in if of_rules.is_empty() { &[] } else { automaton.tables.conflicts() } {
            for rule in &conflict.rules {
                if let Some(counts) = of_rules.get_mut(rule) {
                    counts.shift_reduce += usize::from(conflict.shift);
                    counts.reduce_reduce += conflict.rules.len() - 1;
                }
            }
        }
        // Versions of Happy differ in whether they count conflicts that no input reaches.
        let listed: Counts = automaton.tables.conflicts().iter().map(|it| it.counts).sum();
        let expected = names.syntax.options.expect.shift_reduce.map(|it| it.count as usize);
        let counts = if expected == Some(listed.shift_reduce) { listed } else { automaton.counts };
        let tolerated = analysis.generator().expect_flag.and(analysis.settings().expect);
        Self { names, counts, of_rules, tolerated: tolerated.map(|it| it as usize) }
    }

    /// Whether the file declares at least `count` conflicts of that kind.
    pub(super) fn allows(&self, kind: ConflictKind, count: usize) -> bool {
        let others = total(self.counts) - kind.of(self.counts);
        self.tolerated.is_some_and(|it| count + others <= it)
            || of_kind(&self.names.syntax.options.expect, kind)
                .is_some_and(|it| count <= it.count as usize)
    }

    pub(super) fn covers(&self, group: &ConflictGroup) -> bool {
        let by_rule = |rule: &Rule| {
            let expect = of_kind(self.names.production(*rule).expect.as_ref()?, group.kind)?;
            Some(group.kind.of(*self.of_rules.get(rule)?) <= expect.count as usize)
        };
        self.allows(group.kind, group.kind.of(self.counts))
            || group.rules.iter().any(|rule| by_rule(rule) == Some(true))
    }

    pub(super) fn check(&self, analysis: &Analysis, found: &mut Vec<Diagnostic>) {
        // Under another method than its own, the generator is not the one who disagrees.
        let own_method = analysis.method() == analysis.own_method();
        let file = (&self.names.syntax.options.expect, self.counts, "the grammar");
        let rules = self.of_rules.iter().filter_map(|(&rule, &counts)| {
            Some((self.names.production(rule).expect.as_deref()?, counts, "this alternative"))
        });
        for (expectations, counts, subject) in std::iter::once(file).chain(rules) {
            for kind in ConflictKind::ALL {
                let is_overlooked = analysis.syntax().options.expect_only_warns
                    || analysis.generator().lenient_expect
                        && (counts == Counts::default() || of_kind(expectations, kind).is_none());
                let severity =
                    if own_method && !is_overlooked { Severity::Error } else { Severity::Warning };
                let mismatch = mismatch(expectations, kind, kind.of(counts), subject);
                found.extend(mismatch.map(|(expect, message)| {
                    Diagnostic::new(Code::WRONG_EXPECT, severity, expect.range, message)
                }));
            }
        }
    }
}

/// A sentence, if the generator makes no parser as long as it meets a conflict of this kind.
pub(super) fn refusal(analysis: &Analysis, counts: Counts, kind: ConflictKind) -> Option<String> {
    let (generator, count) = (analysis.generator(), total(counts));
    let title = generator.title;
    let Some(flag) = generator.expect_flag else {
        let refuses = generator.refuses_conflicts
            || generator.refuses_reduce_reduce && kind == ConflictKind::ReduceReduce;
        return refuses.then(|| format!("{title} fails on such a conflict."));
    };
    match analysis.settings().expect {
        Some(given) if count <= given as usize => None,
        Some(given) => {
            Some(format!("{title} fails, since `{flag} {given}` is too low for {count} conflicts."))
        }
        None => Some(format!(
            "{title} fails unless it is run with `{flag} {count}`. If your build does that, set `expect` to {count}."
        )),
    }
}

fn total(counts: Counts) -> usize {
    counts.shift_reduce + counts.reduce_reduce
}

fn of_kind(expectations: &Expectations, kind: ConflictKind) -> Option<Expect> {
    match kind {
        ConflictKind::ShiftReduce => expectations.shift_reduce,
        ConflictKind::ReduceReduce => expectations.reduce_reduce,
    }
}

/// To declare one kind of conflict is to declare that there is none of the other.
fn mismatch(
    expectations: &Expectations,
    kind: ConflictKind,
    actual: usize,
    subject: &str,
) -> Option<(Expect, String)> {
    let own = of_kind(expectations, kind);
    let directive = own.or(expectations.shift_reduce).or(expectations.reduce_reduce)?;
    let expected = own.map_or(0, |it| it.count as usize);
    (expected != actual).then(|| {
        let conflicts = |number| phrases::count(number, &format!("{} conflict", kind.title()));
        let message = match own {
            Some(_) => format!("Expected {}, but {subject} has {actual}.", conflicts(expected)),
            None => {
                format!("This allows no {} conflict, but {subject} has {actual}.", kind.title())
            }
        };
        (directive, message)
    })
}
