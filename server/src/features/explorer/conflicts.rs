//! The conflicts, with their explanations.

use lr_analysis::explain::{Cause, Derivation, Explanation, Node};
use lr_analysis::{Conflict, Grammar};
use serde::Serialize;

use super::Refusal;
use crate::db::{Analysis, Parser};
use crate::features::names::Names;

const MAX_CONFLICTS: usize = 200_000;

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
    text: Vec<String>,
    derivations: Vec<Tree>,
    input: Option<Input>,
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
}

pub(super) fn conflicts(
    analysis: &Analysis,
    names: Names,
    parser: &Parser,
) -> Result<Vec<ConflictData>, Refusal> {
    let all = parser.tables.conflicts();
    if all.len() > MAX_CONFLICTS {
        return Err(Refusal::Limit(MAX_CONFLICTS, "conflicts"));
    }
    let found =
        lr_analysis::explain::explain(&parser.tables, None, &|| analysis.poll(), &mut |_| ())
            .unwrap_or_default();
    let data = |(index, conflict): (usize, &Conflict)| ConflictData {
        state: conflict.state.index(),
        token: conflict.token.index(),
        shift: conflict.shift,
        rules: conflict.rules.iter().map(|it| it.index()).collect(),
        explanation: found.get(index).map(|it| explanation(names, it)),
    };
    Ok(all.iter().enumerate().map(data).collect())
}

fn explanation(names: Names, found: &Explanation) -> ExplanationData {
    let input = |it: &lr_analysis::explain::Input| Input {
        tokens: it.tokens.iter().map(|it| it.index()).collect(),
        dot: it.dot,
    };
    ExplanationData {
        cause: match found.cause {
            Cause::Ambiguous => "ambiguous",
            Cause::Method(_) => "method",
            Cause::Lookahead(_) => "lookahead",
            Cause::Unreachable => "unreachable",
            Cause::Unknown => "unknown",
        },
        text: Vec::new(),
        derivations: found.derivations.iter().flatten().map(|it| tree(names.grammar, it)).collect(),
        input: found.input.as_ref().map(input),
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
