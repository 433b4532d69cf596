//! Chains of rules that put a token in FIRST, in FOLLOW or among an item's lookaheads.

use lr_analysis::course::{Link, Reasons};
use lr_analysis::{Conflict, Item, Method, Symbol};

use crate::db::names::Names;
use crate::db::{Analysis, Automaton};
use crate::markup::{Page, Row, code};
use crate::phrases;

const MOST_RULES: usize = 2;
const MOST_LINKS: usize = 8;

/// Why the conflict's token is a lookahead of its reductions.
pub(crate) fn why_in_conflict(
    analysis: &Analysis,
    automaton: &Automaton,
    conflict: &Conflict,
) -> Page {
    let mut page = Page::default();
    let Ok(names) = Names::of(analysis) else { return page };
    let (tables, token) = (&automaton.tables, conflict.token);
    if tables.method() == Method::Lr0 {
        page.paragraph("LR(0) reduces whatever token comes next.");
        return page;
    }
    let poll = || analysis.poll();
    let reasons = Reasons::new(names.grammar, tables.sets(), &poll);
    for &rule in conflict.rules.iter().take(MOST_RULES) {
        let item = names.grammar.item(rule, names.grammar.rhs(rule).len());
        if let Some(chain) = reasons.lookahead(tables, conflict.state, item, token) {
            page.paragraph(format!(
                "Why {} can follow {}:",
                code(names.symbol(token)),
                code(names.rule(rule))
            ));
            page.columns(chain_rows(names, &chain, MOST_LINKS));
        }
    }
    page
}

/// A row for each link. A chain longer than `most` loses its middle.
pub(crate) fn chain_rows(names: Names, chain: &[Link], most: usize) -> Vec<Row> {
    let row = |link: &Link| link_row(names, *link);
    if chain.len() <= most + 1 {
        return chain.iter().map(row).collect();
    }
    let gap = Row::new([format!("… {}", phrases::count(chain.len() - most, "more rule"))]);
    let (start, end) = (&chain[..most / 2], &chain[chain.len() - most / 2..]);
    start.iter().map(row).chain([gap]).chain(end.iter().map(row)).collect()
}

fn link_row(names: Names, link: Link) -> Row {
    let grammar = names.grammar;
    let name = |symbol: Symbol| code(names.symbol(symbol));
    let own = |item: Item| grammar.after_dot(item).map(name).unwrap_or_default();
    let lhs = |item: Item| name(grammar.lhs(grammar.rule_of(item)));
    let (item, state, claim) = match link {
        Link::Ends { item, state } => {
            (item, state, format!("what follows {} follows {}", lhs(item), own(item)))
        }
        Link::Precedes { item, next, state } => {
            (item, state, format!("{} can follow {}", name(next), own(item)))
        }
        Link::Begins { item } => {
            (item, None, format!("{} can begin with {}", lhs(item), own(item)))
        }
        Link::EndOfInput => {
            return Row::new([
                String::new(),
                format!("{} follows {}", name(Symbol::END), name(grammar.accept())),
            ]);
        }
    };
    let rule = grammar.rule_of(item);
    let (rhs, dot) = (grammar.rhs(rule), grammar.dot(item));
    let skipped = match link {
        Link::Begins { .. } => &rhs[..dot],
        Link::Precedes { next, .. } => {
            rhs[dot + 1..].split(|&it| it == next).next().unwrap_or_default()
        }
        _ => &rhs[dot + 1..],
    };
    let claim = match skipped {
        [] => claim,
        [only] => format!("{claim}, as {} can be empty", name(*only)),
        [first, .., last] => {
            format!("{claim}, as {} to {} can be empty", name(*first), name(*last))
        }
    };
    let cells = match state {
        Some(state) => [code(names.item(item)), format!("in state {}, {claim}", state.index())],
        None => [code(names.rule(rule)), claim],
    };
    Row::new(cells).to(names.range(rule))
}
