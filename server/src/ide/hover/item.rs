//! The item whose dot is at the cursor, and what the parser does in the states that hold it.

use grammar_syntax::Origin;
use lr_analysis::{Item, Outcome, Reason, Rule, State, Symbol, Tables, Tokens};
use rustc_hash::FxHashMap;
use text_size::TextSize;

use super::sets;
use crate::db::Analysis;
use crate::db::names::Names;
use crate::markup::{Page, Prose};
use crate::phrases;

const MOST_BEHAVIOURS: usize = 4;
const MOST_STATES: usize = 8;
const MOST_TOKENS: usize = 12;

pub(super) fn section(analysis: &Analysis, offset: TextSize) -> Option<Page> {
    let syntax = analysis.syntax();
    let opened = syntax.alternative_at(offset + TextSize::new(1));
    let alternative =
        opened.filter(|&it| syntax[it].opener.contains(offset)).or(syntax.alternative_at(offset))?;
    let names = Names::of(analysis).ok()?;
    let mut rules = names.grammar.rules().filter(|&rule| {
        let production = names.production(rule);
        production.alternative == Some(alternative)
            && syntax[production.lhs].origin != Origin::MidRuleAction
    });
    let rule = rules.next()?;
    // Within a symbol, the dot goes to the nearer edge.
    let slots = names.production(rule).rhs.iter();
    let middle =
        |range: text_size::TextRange| u32::from(range.start()) + u32::from(range.len()).div_ceil(2);
    let dot = slots.take_while(|it| middle(it.range) <= offset.into()).count();
    let item = names.grammar.item(rule, dot);
    let tables = &analysis.automaton().ok()?.tables;

    let behaviours = behaviours(tables, item);
    let holders = phrases::count(behaviours.iter().map(|(_, states)| states.len()).sum(), "state");
    let mut title = Prose::default().code(names.item(item));
    title = title.text(format!(" — rule {}, in {holders}", names.number(rule)));
    if let others @ 1.. = rules.count() {
        title = title.text(format!("; one of {} expansions", others + 1));
    }
    let mut bullets: Vec<Prose> = (behaviours.iter().take(MOST_BEHAVIOURS))
        .map(|(behaviour, states)| describe(names, item, behaviour, states))
        .collect();
    if let Some(rest @ [_, ..]) = behaviours.get(MOST_BEHAVIOURS..) {
        let hidden = rest.iter().map(|(_, states)| states.len()).sum();
        bullets.push(format!("… and {}", phrases::count(hidden, "more state")).into());
    }
    let mut page = Page::default();
    page.paragraph(title);
    page.bullets(bullets);
    Some(page)
}

/// All that a state does with one item. States that agree on it are shown together.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Behaviour<'a> {
    lookaheads: Option<Tokens<'a>>,
    target: Option<State>,
    decisions: Vec<(Outcome, Reason, Rule, Symbol)>,
    in_conflict: Vec<Symbol>,
}

/// Those with a conflict first, then those with a decision.
fn behaviours(tables: &Tables, item: Item) -> Vec<(Behaviour<'_>, Vec<State>)> {
    let grammar = tables.grammar();
    let (rule, next) = (grammar.rule_of(item), grammar.after_dot(item));
    let concerns =
        |token: Symbol, rules: &[Rule]| next.map_or(rules.contains(&rule), |it| it == token);
    let mut states: FxHashMap<Behaviour, Vec<State>> = FxHashMap::default();
    for state in tables.states().filter(|&it| tables.holds(it, item)) {
        let decisions = tables.decisions(state).iter().filter(|it| concerns(it.token, &[it.rule]));
        let conflicts =
            &tables.conflicts()[tables.conflicts().partition_point(|it| it.state < state)..];
        let conflicts = conflicts.iter().take_while(|it| it.state == state);
        let behaviour = Behaviour {
            lookaheads: tables.lookaheads(state, item),
            target: next.and_then(|it| tables.target(state, it)),
            decisions: decisions.map(|it| (it.outcome, it.reason, it.rule, it.token)).collect(),
            in_conflict: conflicts
                .filter(|it| concerns(it.token, &it.rules))
                .map(|it| it.token)
                .collect(),
        };
        states.entry(behaviour).or_default().push(state);
    }
    let mut all: Vec<_> = states.into_iter().collect();
    all.sort_by_key(|(it, states)| (it.in_conflict.is_empty(), it.decisions.is_empty(), states[0]));
    all
}

fn describe(names: Names, item: Item, behaviour: &Behaviour, states: &[State]) -> Prose {
    let set = |prose, what: &str, tokens: &mut dyn Iterator<Item = Symbol>| {
        let title =
            format!("{}, in {}, {what}", names.item(item), phrases::states(states, MOST_STATES));
        sets::add(prose, names, &title, tokens, MOST_TOKENS)
    };
    let heading = phrases::capitalized(&phrases::states(states, MOST_STATES));
    let mut prose = Prose::default().strong(heading).text(": ");
    let next = names.grammar.after_dot(item);
    prose = match (next, behaviour.target) {
        (Some(symbol), Some(target)) => {
            let verb = if names.grammar.is_token(symbol) { "shift " } else { "after " };
            prose
                .text(verb)
                .code(names.symbol(symbol))
                .text(format!(", go to state {}", target.index()))
        }
        (Some(token), None) => prose.code(names.symbol(token)).text(" is not shifted"),
        (None, _) => prose.text("reduce"),
    };
    if let Some(tokens) = behaviour.lookaheads {
        prose = set(prose.text("; lookaheads "), "lookaheads", &mut tokens.iter());
    }
    let mut decided: Vec<((Outcome, Reason, Rule), Vec<Symbol>)> = Vec::new();
    for &(outcome, reason, rule, token) in &behaviour.decisions {
        match decided.iter_mut().find(|(key, _)| *key == (outcome, reason, rule)) {
            Some((_, tokens)) => tokens.push(token),
            None => decided.push(((outcome, reason, rule), vec![token])),
        }
    }
    for ((outcome, reason, rule), tokens) in decided {
        let decision = decision(outcome, reason);
        prose = set(prose.text(". On "), decision, &mut tokens.into_iter())
            .text(format!(" {decision}"));
        if next.is_some() {
            prose = prose.text(" against ").link(names.rule(rule), names.range(rule));
        }
    }
    if !behaviour.in_conflict.is_empty() {
        let mut tokens = behaviour.in_conflict.iter().copied();
        prose = set(prose.text(". In conflict on "), "in conflict", &mut tokens);
    }
    prose
}

fn decision(outcome: Outcome, reason: Reason) -> &'static str {
    match (outcome, reason) {
        (Outcome::Shift, Reason::Level) => "it shifts (the token binds tighter)",
        (Outcome::Shift, Reason::Associativity) => "it shifts (right-associative)",
        (Outcome::Shift, _) => "it shifts (the rule gives way)",
        (Outcome::Reduce, Reason::Associativity) => "it reduces (left-associative)",
        (Outcome::Reduce, _) => "it reduces (the rule binds tighter)",
        (Outcome::Error, _) => "it reports an error (non-associative)",
        (Outcome::OtherRule(_), _) => "it reduces another rule (by precedence)",
    }
}
