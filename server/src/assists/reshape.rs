//! Candidates that change the rules or the method, and keep the language.

use grammar_syntax::{Alternative, Edit, SymbolId};
use lr_analysis::{Method, Rule};
use rustc_hash::{FxHashMap, FxHashSet};

use super::conflicts::Candidate;
use super::trial::Version;
use crate::db::ConflictGroup;
use crate::lines::Lines;
use crate::phrases;
use crate::rewrite::{Site, body, final_action, replace};

/// Of a larger group, only this many rules and conflicts are looked at.
const LOOKED_AT: usize = 4;

type Proposal = (String, Vec<Vec<Edit>>);

pub(super) fn candidates<'a>(
    version: &Version<'a>,
    group: &'a ConflictGroup,
) -> Vec<Candidate<'a>> {
    let mut reduced: Vec<SymbolId> =
        group.rules.iter().take(LOOKED_AT).map(|&it| version.names.production(it).lhs).collect();
    reduced.dedup();
    let proposals = (remove_duplicate(version, group).into_iter())
        .chain(use_ielr(version))
        .chain(turn_lists(version, group))
        .chain(reduced.iter().filter_map(|&it| inline(version, group, &[it])))
        .chain((reduced.len() > 1).then(|| inline(version, group, &reduced)).flatten());
    let aim = || version.parser.conflicts_of(group).collect();
    proposals.map(|(title, ways)| Candidate { title, ways, aim: aim() }).collect()
}

fn alternative<'a>(version: &Version<'a>, rule: Rule) -> Option<&'a Alternative> {
    version.names.production(rule).alternative.map(|it| &version.names.syntax[it])
}

fn remove_duplicate(version: &Version, group: &ConflictGroup) -> Option<Proposal> {
    let (grammar, source) = (version.names.grammar, version.source());
    let mut seen = FxHashMap::default();
    let (first, second) = (group.rules.iter())
        .find_map(|&it| Some((seen.insert((grammar.lhs(it), grammar.rhs(it)), it)?, it)))?;
    let (kept, copy) = (alternative(version, first)?, alternative(version, second)?);
    let [kept_code, code] = [kept, copy].map(|it| final_action(it).map(|it| &source.text[it.code]));
    let has_comment = |code: &str| ["/*", "//", "(*", "--"].iter().any(|it| code.contains(it));
    let loses_code = code.is_some() && code != kept_code;
    let is_whole = body(copy).len() == grammar.rhs(second).len() && !std::ptr::eq(kept, copy);
    if !is_whole || copy.annotated || loses_code && code.is_some_and(has_comment) {
        return None;
    }
    let line = Lines::new(source.text).line(copy.range.start());
    let action = if loses_code { " and its action" } else { "" };
    let title = format!("Remove the duplicate alternative on line {line}{action}");
    Some((title, vec![vec![source.remove_alternative(copy)]]))
}

fn use_ielr(version: &Version) -> Option<Proposal> {
    let (source, analysis) = (version.source(), version.analysis);
    let is_weaker = analysis.method() < Method::Ielr && analysis.settings().method.is_none();
    let line = source.spelling().use_ielr.filter(|_| is_weaker)?;
    let edit = match source.syntax.options.method {
        Some((_, range)) => replace(range, line),
        None => source.declare(line),
    };
    Some(("Switch to IELR(1)".to_owned(), vec![vec![edit]]))
}

/// The lists that are reduced or continued in the conflict.
fn turn_lists(version: &Version, group: &ConflictGroup) -> Vec<Proposal> {
    let (parser, source) = (version.parser, version.source());
    let shifting =
        parser.conflicts_of(group).take(LOOKED_AT).flat_map(|it| parser.shifting_rules(it));
    let rules = group.rules.iter().copied().take(LOOKED_AT).chain(shifting.take(LOOKED_AT));
    let mut lists: Vec<SymbolId> = rules.map(|it| version.names.production(it).lhs).collect();
    lists.sort_unstable();
    lists.dedup();
    let turn = |list: SymbolId| {
        let edits = source.turn_list(list)?;
        let acts = source.definition(list).any(|it| final_action(it).is_some());
        let order = if acts { ", which reverses any list that its actions build" } else { "" };
        Some((format!("Make `{}` left-recursive{order}", source.syntax[list].name), vec![edits]))
    };
    lists.into_iter().filter_map(turn).collect()
}

/// First only where the conflict's states expect the symbols, then everywhere.
fn inline(version: &Version, group: &ConflictGroup, symbols: &[SymbolId]) -> Option<Proposal> {
    let (names, tables, source) = (version.names, &version.parser.tables, version.source());
    let items = group.states.iter().take(LOOKED_AT).flat_map(|&it| tables.items(it));
    let expected: FxHashSet<Site> = items
        .filter_map(|item| {
            let host = names.production(names.grammar.rule_of(item)).alternative?;
            Some((host, names.grammar.dot(item)))
        })
        .collect();
    let everywhere = source.sites(symbols);
    let near: Vec<Site> = everywhere.iter().copied().filter(|it| expected.contains(it)).collect();
    let ways: Vec<_> = [near, everywhere].iter().filter_map(|it| source.inline(it).ok()).collect();

    let is_empty = |&rule: &Rule| {
        names.grammar.rhs(rule).is_empty() && [names.production(rule).lhs] == symbols
    };
    let optional = if group.rules.iter().any(is_empty) { "the optional " } else { "" };
    let quoted = symbols.iter().map(|&it| format!("`{}`", names.syntax[it].name));
    (!ways.is_empty())
        .then(|| (format!("Inline {optional}{}", phrases::list(quoted, LOOKED_AT)), ways))
}
