//! Telling the conflicts that an edit brought from those that were there before.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use grammar_syntax::Origin;
use lr_analysis::{Conflict, Grammar, Symbol};
use rustc_hash::FxHashMap;

use super::lost_input::Former;
use crate::db::names::Names;
use crate::db::{Analysis, Automaton};

/// An earlier text of a file. It holds for one choice of settings.
pub(crate) struct Baseline {
    text: Arc<String>,
    /// Only new conflicts count, whatever `%expect` says.
    pub(super) strict: bool,
    /// `None` if that text has no automaton.
    census: OnceLock<Option<(Arc<Grammar>, Census)>>,
    former: OnceLock<Option<Former>>,
}

/// In how many states each conflict occurs, by its fingerprint.
type Census = FxHashMap<u64, usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Age {
    Old,
    /// The same rules and token, in more states than before.
    Spread,
    New,
}

impl Baseline {
    /// The text as last opened or saved.
    pub(crate) fn saved(text: Arc<String>) -> Self {
        Self { text, strict: false, census: OnceLock::new(), former: OnceLock::new() }
    }

    /// A text whose conflicts are all accepted, and no others.
    pub(crate) fn accepted(text: Arc<String>) -> Self {
        Self { strict: true, ..Self::saved(text) }
    }

    /// `None` if the earlier text has errors.
    pub(super) fn former(&self, analysis: &Analysis) -> Option<&Former> {
        let read = || match self.text == *analysis.shared_text() {
            true => Former::new(analysis),
            false => Former::new(&analysis.with_text(self.text.clone())),
        };
        self.former.get_or_init(read).as_ref()
    }

    /// By conflict. `None` if there is nothing to compare with.
    pub(super) fn ages(&self, analysis: &Analysis, automaton: &Automaton) -> Option<Vec<Age>> {
        let (names, conflicts) = (Names::of(analysis).ok()?, automaton.tables.conflicts().len());
        if conflicts == 0 {
            return None;
        }
        let before = self.census.get_or_init(|| {
            if self.text == *analysis.shared_text() {
                return Some(survey(names, automaton));
            }
            let old = analysis.with_text(self.text.clone());
            let automaton = old.automaton().ok().filter(|_| !old.syntax().damaged)?;
            Some(survey(Names::of(&old).ok()?, automaton))
        });
        let (grammar, before) = before.as_ref()?;
        // A rename changes every fingerprint and nothing else.
        if grammar == automaton.tables.grammar() {
            return Some(vec![Age::Old; conflicts]);
        }
        let now = fingerprints(names, automaton);
        let current = census(&now);
        let age = |print: &u64| match before.get(print) {
            None => Age::New,
            Some(&states) if states < current[print] => Age::Spread,
            Some(_) => Age::Old,
        };
        Some(now.iter().map(age).collect())
    }
}

fn survey(names: Names, automaton: &Automaton) -> (Arc<Grammar>, Census) {
    (automaton.tables.grammar().clone(), census(&fingerprints(names, automaton)))
}

fn census(fingerprints: &[u64]) -> Census {
    let mut census = Census::default();
    for &print in fingerprints {
        *census.entry(print).or_default() += 1;
    }
    census
}

/// Each conflict's token and rules, by name, since every number shifts with an edit.
fn fingerprints(names: Names, automaton: &Automaton) -> Vec<u64> {
    let name = |symbol: Symbol| {
        let symbol = &names.syntax[names.lowered.id(symbol)];
        if symbol.origin == Origin::MidRuleAction { "" } else { &symbol.name }
    };
    let mut of_rules = FxHashMap::default();
    let mut fingerprint = |conflict: &Conflict| {
        let rules = conflict.rules.iter().map(|&rule| {
            *of_rules.entry(rule).or_insert_with(|| {
                let written = names.production(rule).alternative.map(|it| names.syntax[it].rule);
                let owner = written.map(|it| &names.syntax[names.syntax[it].lhs].name);
                let rhs: Vec<&str> = names.grammar.rhs(rule).iter().map(|&it| name(it)).collect();
                hash((owner, name(names.grammar.lhs(rule)), rhs))
            })
        });
        hash((name(conflict.token), conflict.shift, rules.fold(0, u64::wrapping_add)))
    };
    automaton.tables.conflicts().iter().map(&mut fingerprint).collect()
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = std::hash::DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
