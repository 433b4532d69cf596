//! The queries from a grammar to its tables, and what is derived from those.

mod objections;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use lr_analysis::{
    Beneath, Conflict, Counts, Grammar, Method, PrecedenceNeed, Rule, Sets, StackPlaces, State,
    Symbol, Tables, Usefulness,
};
use rustc_hash::FxHashMap;

use super::configuration::configuration;
use super::lower::Rules;
use super::parse::{lower, parsed};
use super::{Db, NoTables, Unit};

/// Most edits leave them equal, and then nothing is built from them again.
#[salsa::tracked]
fn rules(db: &dyn Db, unit: Unit) -> Result<Arc<Rules>, NoTables> {
    Ok(lower(db, unit).as_ref().map_err(|&it| it)?.rules.clone())
}

/// A query that depends on this one, and on nothing with positions, survives most edits.
#[salsa::tracked(no_eq)]
pub(super) fn grammar(db: &dyn Db, unit: Unit) -> Result<Arc<Grammar>, NoTables> {
    Ok(Arc::new(rules(db, unit).clone()?.grammar()))
}

#[salsa::tracked(no_eq)]
pub(super) fn sets(db: &dyn Db, unit: Unit) -> Result<Arc<Sets>, NoTables> {
    let grammar = grammar(db, unit).clone()?;
    Ok(Arc::new(Sets::new(&grammar)?))
}

/// The method that the file's own generator would use.
#[salsa::tracked(returns(copy))]
pub(super) fn own_method(db: &dyn Db, unit: Unit) -> Method {
    let syntax = &parsed(db, unit).reading.syntax;
    let named = syntax.options.method.map(|(method, _)| method);
    let usual = super::lower::method(named.unwrap_or(syntax.dialect.generator().default_method));
    configuration(db, unit).build_method.unwrap_or(usual)
}

#[salsa::tracked(returns(copy))]
pub(super) fn method(db: &dyn Db, unit: Unit) -> Method {
    configuration(db, unit).settings.method.unwrap_or_else(|| own_method(db, unit))
}

#[salsa::tracked(no_eq)]
pub(super) fn automaton(db: &dyn Db, unit: Unit) -> Result<Automaton, NoTables> {
    let grammar = grammar(db, unit).clone()?;
    if grammar.usefulness(grammar.accept()) == Usefulness::Unproductive {
        return Err(NoTables::Unproductive);
    }
    let sets = sets(db, unit).clone()?;
    Ok(Automaton::new(Tables::new(grammar, sets, method(db, unit), &|| db.poll())?))
}

/// By token; empty without tables.
#[salsa::tracked(no_eq)]
pub(super) fn precedence_needs(db: &dyn Db, unit: Unit) -> Vec<PrecedenceNeed> {
    automaton(db, unit).as_ref().map(|it| it.tables.precedence_needs()).unwrap_or_default()
}

#[salsa::tracked(no_eq)]
fn stack_places(db: &dyn Db, unit: Unit) -> Option<StackPlaces> {
    Some(StackPlaces::new(&automaton(db, unit).as_ref().ok()?.tables))
}

#[salsa::tracked(no_eq)]
pub(super) fn beneath(db: &dyn Db, unit: Unit, nonterminal: Symbol, depth: u32) -> Option<Beneath> {
    stack_places(db, unit).as_ref()?.beneath(grammar(db, unit).as_ref().ok()?, nonterminal, depth)
}

pub(crate) struct Automaton {
    pub(crate) tables: Tables,
    pub(crate) counts: Counts,
    /// In the order of their rules.
    pub(crate) groups: Vec<ConflictGroup>,
    pub(crate) never_reduced: Vec<Rule>,
    /// The query for its explanations has ended, so asking costs nothing.
    pub(super) is_explained: AtomicBool,
    /// Likewise for the input that precedence loses.
    pub(super) knows_precedence_losses: AtomicBool,
}

/// The conflicts of one kind between the same reductions: one mistake, and one message.
pub(crate) struct ConflictGroup {
    pub(crate) kind: ConflictKind,
    /// The reductions, sorted. The message sits on the first.
    pub(crate) rules: Vec<Rule>,
    /// Indices into the tables' conflicts. One with a shift and two reductions is in two groups.
    pub(crate) conflicts: Vec<usize>,
    /// Sorted.
    pub(crate) tokens: Vec<Symbol>,
    /// Sorted.
    pub(crate) states: Vec<State>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum ConflictKind {
    ShiftReduce,
    ReduceReduce,
}

impl ConflictKind {
    pub(crate) const ALL: [Self; 2] = [Self::ShiftReduce, Self::ReduceReduce];

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::ShiftReduce => "shift/reduce",
            Self::ReduceReduce => "reduce/reduce",
        }
    }

    pub(crate) fn of(self, counts: Counts) -> usize {
        match self {
            Self::ShiftReduce => counts.shift_reduce,
            Self::ReduceReduce => counts.reduce_reduce,
        }
    }
}

impl Automaton {
    fn new(tables: Tables) -> Self {
        Self {
            counts: tables.counts(),
            groups: group(&tables),
            never_reduced: tables.never_reduced(),
            is_explained: AtomicBool::new(false),
            knows_precedence_losses: AtomicBool::new(
                tables.states().all(|it| tables.decisions(it).is_empty()),
            ),
            tables,
        }
    }

    pub(crate) fn conflicts_of<'a>(
        &'a self,
        group: &'a ConflictGroup,
    ) -> impl Iterator<Item = &'a Conflict> {
        group.conflicts.iter().map(|&index| &self.tables.conflicts()[index])
    }

    /// The rules whose items shift the conflict's token.
    pub(crate) fn shifting_rules(&self, conflict: &Conflict) -> impl Iterator<Item = Rule> {
        let kernel = self.tables.target(conflict.state, conflict.token).into_iter();
        kernel.flat_map(|it| self.tables.kernel(it)).map(|&it| self.tables.grammar().rule_of(it))
    }
}

fn group(tables: &Tables) -> Vec<ConflictGroup> {
    let mut members: FxHashMap<(&[Rule], ConflictKind), Vec<usize>> = FxHashMap::default();
    for (index, conflict) in tables.conflicts().iter().enumerate() {
        let counts = conflict.counts;
        for kind in ConflictKind::ALL.into_iter().filter(|kind| kind.of(counts) > 0) {
            members.entry((&conflict.rules, kind)).or_default().push(index);
        }
    }
    let mut members: Vec<_> = members.into_iter().collect();
    members.sort_unstable();
    let group = |((rules, kind), conflicts)| ConflictGroup::new(tables, kind, rules, conflicts);
    members.into_iter().map(group).collect()
}

impl ConflictGroup {
    fn new(tables: &Tables, kind: ConflictKind, rules: &[Rule], conflicts: Vec<usize>) -> Self {
        let all = || conflicts.iter().map(|&index| &tables.conflicts()[index]);
        let mut tokens: Vec<Symbol> = all().map(|it| it.token).collect();
        let mut states: Vec<State> = all().map(|it| it.state).collect();
        tokens.sort_unstable();
        tokens.dedup();
        states.dedup();
        Self { kind, rules: rules.to_vec(), conflicts, tokens, states }
    }

    /// With only some of its conflicts.
    pub(crate) fn narrowed(&self, tables: &Tables, conflicts: Vec<usize>) -> Self {
        Self::new(tables, self.kind, &self.rules, conflicts)
    }
}
