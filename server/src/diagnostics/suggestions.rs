//! What an undefined name may be a slip for.

use grammar_syntax::{Occurrence, Origin, Role, SymbolId, SymbolKind};

use crate::db::Analysis;

/// The symbols that can stand at `mention` and whose names are a slip away from its name, closest
/// first.
pub(crate) fn similar_symbols(analysis: &Analysis, mention: &Occurrence) -> Vec<SymbolId> {
    const LONGEST_NAME: usize = 80;
    let (syntax, place) = (analysis.syntax(), Place::of(analysis, mention));
    let name = &syntax[mention.symbol].name;
    let wanted = name.to_lowercase();
    let allowed = wanted.chars().count() / 3;
    let can_stand_here = |id: SymbolId| match (syntax[id].kind, syntax[id].origin) {
        (SymbolKind::Undefined, _) => false,
        (SymbolKind::Parameter, _) => place.parameters.binary_search(&id).is_ok(),
        (SymbolKind::Macro, Origin::BuiltIn) => place.has_arguments,
        (_, origin) => matches!(origin, Origin::Written | Origin::BuiltIn),
    };
    let distance = |id: SymbolId| {
        let other = &syntax[id].name;
        let eligible = can_stand_here(id)
            && other != name
            && !other.starts_with(['$', '#', '\'', '"'])
            && other.len() <= LONGEST_NAME
            && other.len().abs_diff(wanted.len()) <= allowed;
        let distance = eligible.then(|| strsim::osa_distance(&wanted, &other.to_lowercase()))?;
        (distance <= allowed).then_some((distance, id))
    };
    let mut close: Vec<_> = syntax.symbol_ids().filter_map(distance).collect();
    close.sort_unstable();
    // A file's own rule hides the library's of that name.
    let mut seen = rustc_hash::FxHashSet::default();
    close.into_iter().map(|(_, id)| id).filter(|&id| seen.insert(&syntax[id].name)).collect()
}

/// All that the suggestions take from where a name stands.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Place {
    /// Those of the rule around it, sorted.
    parameters: Vec<SymbolId>,
    has_arguments: bool,
}

impl Place {
    pub(super) fn of(analysis: &Analysis, mention: &Occurrence) -> Self {
        const MOST_PARAMETERS: usize = 100;
        let syntax = analysis.syntax();
        let after_name = syntax.rule_at(mention.range.start()).map_or(&[][..], |rule| {
            let all = &syntax.occurrences;
            &all[all.partition_point(|it| it.range.start() < syntax[rule].name.end())..]
        });
        let formal = after_name.iter().take_while(|it| {
            it.role == Role::Definition && syntax[it.symbol].kind == SymbolKind::Parameter
        });
        let mut parameters: Vec<_> = formal.take(MOST_PARAMETERS).map(|it| it.symbol).collect();
        parameters.sort_unstable();
        let after = &analysis.text()[mention.range.end().into()..];
        Self { parameters, has_arguments: after.trim_start().starts_with('(') }
    }
}
