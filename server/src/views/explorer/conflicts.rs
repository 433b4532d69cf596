//! The conflicts, with their explanations.

use lr_analysis::explain::{Derivation, Explanation, Node};
use lr_analysis::{Conflict, Grammar};
use rustc_hash::FxHashSet;
use serde::Serialize;

use super::Refusal;
use crate::db::names::Names;
use crate::db::{Analysis, Automaton};
use crate::explanation::consequence::{Consequence, Consequences};
use crate::explanation::{self, Case};
use crate::markup::Prose;

const MAX_CONFLICTS: usize = 200_000;
const MAX_EXPLAINED: usize = 3_000;
/// In all the derivations together.
const MAX_NODES: usize = 500_000;

#[derive(Serialize)]
pub(super) struct ConflictData {
    state: usize,
    token: usize,
    shift: bool,
    rules: Vec<usize>,
    explanation: Option<ExplanationData>,
}

#[derive(Serialize)]
struct ExplanationData {
    cause: &'static str,
    harm: Option<Harm>,
    /// The consequence comes first.
    paragraphs: Vec<String>,
    derivations: Vec<Tree>,
    input: Option<Input>,
}

#[derive(Serialize)]
struct Harm {
    kind: &'static str,
    /// An input that shows it.
    tokens: Vec<usize>,
}

#[derive(Serialize)]
struct Tree {
    /// With `dot`, the item that holds the dot.
    rule: usize,
    dot: usize,
    /// In postorder: the symbol (none for the dot), the rule (none for a leaf), and the number of
    /// children.
    nodes: Vec<(Option<usize>, Option<usize>, usize)>,
}

#[derive(Serialize)]
struct Input {
    tokens: Vec<usize>,
    dot: usize,
    /// For each token, its text with the blank before it, if the grammar has a lexer that can spell them.
    #[serde(skip_serializing_if = "Option::is_none")]
    words: Option<Vec<String>>,
}

/// Those that do harm come first.
pub(super) fn conflicts(
    analysis: &Analysis,
    names: Names,
    automaton: &Automaton,
    can_be_searched: bool,
) -> Result<Vec<ConflictData>, Refusal> {
    let all = automaton.tables.conflicts();
    if all.len() > MAX_CONFLICTS {
        return Err(Refusal::Limit(MAX_CONFLICTS, "conflicts"));
    }
    if !can_be_searched {
        return Ok(all.iter().map(ConflictData::new).collect());
    }
    // Past a limit of the search, the page still shows the actions that compete.
    let found = explanation::all(analysis).unwrap_or_default();
    let consequences = Consequences::new(analysis)?;
    let is_harmless =
        |index: usize| found.is_empty() || consequences.rank(index, found) == usize::MAX;
    let mut order: Vec<(bool, usize)> = (0..all.len()).map(|it| (is_harmless(it), it)).collect();
    order.sort_unstable();
    let mut data: Vec<_> = order.iter().map(|it| ConflictData::new(&all[it.1])).collect();
    // The page lists conflicts that differ only in their token together. The first come first.
    let actions = |(is_harmless, index): (bool, usize)| {
        (all[index].state, all[index].shift, &all[index].rules, is_harmless)
    };
    let mut seen = FxHashSet::default();
    let (firsts, others): (Vec<_>, Vec<_>) =
        (0..found.len()).partition(|&it| seen.insert(actions(order[it])));
    let mut size = 0;
    for place in firsts.into_iter().chain(others).take(MAX_EXPLAINED) {
        let index = order[place].1;
        size += found[index].derivations.iter().flatten().map(|it| it.nodes().len()).sum::<usize>();
        if size > MAX_NODES {
            break;
        }
        let case = Case::new(names, automaton, &all[index], &found[index]);
        let consequence = consequences.at(index, found);
        let mut explanation = ExplanationData::new(names, case, &found[index]);
        explanation.paragraphs.insert(0, consequences.prose(consequence).marked());
        explanation.harm = Harm::new(consequence);
        data[place].explanation = Some(explanation);
    }
    Ok(data)
}

impl ConflictData {
    fn new(conflict: &Conflict) -> Self {
        Self {
            state: conflict.state.index(),
            token: conflict.token.index(),
            shift: conflict.shift,
            rules: conflict.rules.iter().map(|it| it.index()).collect(),
            explanation: None,
        }
    }
}

impl Harm {
    fn new(consequence: Consequence) -> Option<Self> {
        let (kind, tokens) = match consequence {
            Consequence::Loses(lost) => ("loses", &lost.tokens[..]),
            Consequence::Fails(input, _) => ("fails", &input.tokens[..]),
            Consequence::NoneFound(_) | Consequence::TriesEachWay { .. } => return None,
        };
        Some(Self { kind, tokens: tokens.iter().map(|it| it.index()).collect() })
    }
}

impl ExplanationData {
    fn new(names: Names, case: Case, found: &Explanation) -> Self {
        let grammar = names.grammar;
        Self {
            cause: case.cause_name(),
            harm: None,
            paragraphs: case.paragraphs().iter().map(Prose::marked).collect(),
            derivations: found.derivations.iter().flatten().map(|it| tree(grammar, it)).collect(),
            input: found.input.as_ref().map(|input| Input {
                tokens: input.tokens.iter().map(|it| it.index()).collect(),
                dot: input.dot,
                words: names.source_text(&input.tokens).map(|_| names.words(&input.tokens)),
            }),
        }
    }
}

fn tree(grammar: &Grammar, derivation: &Derivation) -> Tree {
    let (mut nodes, mut open) = (Vec::new(), Vec::new());
    for &node in derivation.nodes() {
        nodes.push(match node {
            Node::Open(rule) => {
                open.push((rule, 0));
                continue;
            }
            Node::Close => {
                let (rule, children) = open.pop().expect("a subtree is opened before it is closed");
                (Some(grammar.lhs(rule).index()), Some(rule.index()), children)
            }
            Node::Leaf(symbol) => (Some(symbol.index()), None, 0),
            Node::Dot => (None, None, 0),
        });
        if let Some((_, children)) = open.last_mut() {
            *children += 1;
        }
    }
    let item = derivation.item();
    Tree { rule: grammar.rule_of(item).index(), dot: grammar.dot(item), nodes }
}
