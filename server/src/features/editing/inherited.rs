//! `$0` and `$-n`, which reach below their rule. The automaton tells what can lie there.

use std::sync::{Arc, Mutex, PoisonError};

use grammar_syntax::{Origin, Reference, SymbolId, Target};
use lr_analysis::{State, Symbol, Tables};
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::values::Value;
use crate::db::{Analysis, Parser};
use crate::features::diagnostics::{Code, Diagnostic, MAX_DIAGNOSTICS, Severity};
use crate::features::fixes::rewrite::{self, Source};
use crate::features::names::Names;
use crate::features::{navigation, phrases};
use crate::markup::{Page, Prose};

/// How many look-ups in the tables all the questions about one grammar may take together.
const MOST_STEPS: usize = 20_000_000;
const MOST_DEPTH: u32 = 100;
const MOST_SHOWN: usize = 12;

#[derive(Default)]
pub(super) struct Cache(Mutex<Answers>);

#[derive(Default)]
struct Answers {
    /// By left side and depth.
    known: FxHashMap<(Symbol, u32), Option<Arc<Below>>>,
    steps: usize,
}

/// What can lie at one depth below a nonterminal.
#[derive(Default)]
pub(super) struct Below {
    /// Sorted.
    pub(super) symbols: Vec<Symbol>,
    /// The stack can be too short.
    can_be_missing: bool,
}

pub(super) struct Stack<'a> {
    analysis: &'a Analysis,
    names: Names<'a>,
    parser: &'a Parser,
    homes: Vec<Option<TextRange>>,
    mid_rule_actions: FxHashMap<SymbolId, Value<'a>>,
}

impl<'a> Stack<'a> {
    pub(super) fn of(analysis: &'a Analysis) -> Option<Self> {
        let (names, parser) = (Names::of(analysis).ok()?, analysis.parser().ok()?);
        let source = Source::of(analysis);
        let mid_rule_actions = names.syntax.alternatives.iter().flat_map(|alternative| {
            alternative.elements.iter().zip(0..).filter_map(move |(element, index)| {
                let value = Value { source, alternative, target: Target::Element(index) };
                Some((element.action()?.symbol?, value))
            })
        });
        let (homes, mid_rule_actions) =
            (navigation::homes(names.syntax), mid_rule_actions.collect());
        Some(Self { analysis, names, parser, homes, mid_rule_actions })
    }

    /// `None` for a value in the rule itself, and past the budget.
    pub(super) fn below(&self, value: Value) -> Option<Arc<Below>> {
        let Target::Below(depth @ ..=MOST_DEPTH) = value.target else { return None };
        let lhs = self.names.lowered.symbol(value.rule().lhs)?;
        let mut answers =
            self.parser.editing.below.0.lock().unwrap_or_else(PoisonError::into_inner);
        let Answers { known, steps } = &mut *answers;
        if let Some(answer) = known.get(&(lhs, depth)) {
            return answer.clone();
        }
        let mut spent = *steps;
        let answer = walk_back(&self.parser.tables, lhs, depth, |cost| {
            self.analysis.poll();
            spent += cost;
            spent <= MOST_STEPS
        });
        *steps = spent;
        known.entry((lhs, depth)).or_insert(answer.map(Arc::new)).clone()
    }

    pub(super) fn name(&self, symbol: Symbol) -> &'a str {
        let symbol = &self.names.syntax[self.names.lowered.id(symbol)];
        if symbol.origin == Origin::MidRuleAction { "{…}" } else { &symbol.name }
    }

    fn value_type(&self, symbol: Symbol) -> Option<&'a str> {
        let id = self.names.lowered.id(symbol);
        match self.mid_rule_actions.get(&id) {
            Some(action) => action.value_type(),
            None => Source::of(self.analysis).type_of_symbol(id),
        }
    }

    fn place(&self, symbol: Symbol) -> Option<TextRange> {
        let id = self.names.lowered.id(symbol);
        self.mid_rule_actions.get(&id).map_or(self.homes[id.index()], |it| it.place())
    }

    pub(super) fn describe(&self, value: Value) -> Option<Page> {
        let below = self.below(value)?;
        let entry = |&symbol: &Symbol| {
            let name = match self.place(symbol) {
                Some(place) => Prose::default().link(self.name(symbol), place),
                None => Prose::default().code(self.name(symbol)),
            };
            match self.value_type(symbol) {
                Some(value_type) => name.text(" of type ").code(value_type),
                None => name,
            }
        };
        let mut entries: Vec<Prose> = below.symbols.iter().take(MOST_SHOWN).map(entry).collect();
        if let hidden @ 1.. = below.symbols.len() - entries.len() {
            entries.push(phrases::count(hidden, "more symbol").into());
        }
        if below.can_be_missing {
            entries.push("nothing, at the start of the input".into());
        }
        let mut page = Page::default();
        page.paragraph(if entries.is_empty() {
            "The parser never reaches this rule."
        } else {
            "It can be:"
        });
        page.bullets(entries);
        Some(page)
    }

    fn doubt(&self, value: Value, reference: &Reference) -> Option<Diagnostic> {
        let (below, text) = (self.below(value)?, self.analysis.text());
        let written = &text[reference.range];
        let warning = |message| {
            Diagnostic::new(Code::INHERITED_VALUE, Severity::Warning, reference.range, message)
        };
        if below.can_be_missing {
            let message = format!(
                "`{written}` can refer to nothing: this rule can come too early in the input."
            );
            return Some(warning(message));
        }
        let mut typed = below.symbols.iter().filter_map(|&it| Some((it, self.value_type(it)?)));
        let having =
            |(symbol, value_type)| format!("`{}`, of type `{value_type}`", self.name(symbol));
        let (message, culprits) = match reference.tag.map(|it| text[it].trim()) {
            Some(tag) => {
                let other = typed.find(|&(_, value_type)| value_type != tag)?;
                (
                    format!("`{written}` is taken as `{tag}`, but it can be {}.", having(other)),
                    vec![other],
                )
            }
            None => {
                let first = typed.next()?;
                let other = typed.find(|it| it.1 != first.1)?;
                (
                    format!("`{written}` can be {}, or {}.", having(first), having(other)),
                    vec![first, other],
                )
            }
        };
        let related = culprits.into_iter().filter_map(|it| Some((self.place(it.0)?, having(it))));
        Some(Diagnostic { related: related.collect(), ..warning(message) })
    }
}

pub(super) fn check(analysis: &Analysis, found: &mut Vec<Diagnostic>) {
    let source = Source::of(analysis);
    let inherited = source.syntax.alternatives.iter().flat_map(|alternative| {
        rewrite::references(alternative)
            .filter(|it| matches!(it.target, Target::Below(_)) && !it.is_location)
            .map(move |it| (Value { source, alternative, target: it.target }, it))
    });
    let mut inherited = inherited.take(MAX_DIAGNOSTICS).peekable();
    if let Some(stack) = inherited.peek().and_then(|_| Stack::of(analysis)) {
        found.extend(inherited.filter_map(|(value, reference)| stack.doubt(value, reference)));
    }
}

/// Goes `depth` transitions back from the states in which `lhs` can start, while `afford` agrees.
fn walk_back(
    tables: &Tables,
    lhs: Symbol,
    depth: u32,
    mut afford: impl FnMut(usize) -> bool,
) -> Option<Below> {
    afford(tables.state_count()).then_some(())?;
    let mut states: Vec<State> =
        tables.states().filter(|&it| tables.target(it, lhs).is_some()).collect();
    let mut below = Below::default();
    for step in 0..=depth {
        below.can_be_missing |= states.first() == Some(&State::START);
        below.symbols = states.iter().filter_map(|&it| entered_by(tables, it)).collect();
        below.symbols.sort_unstable();
        below.symbols.dedup();
        if step == depth || states.is_empty() {
            break;
        }
        afford(tables.state_count() * below.symbols.len()).then_some(())?;
        let leads_there = |&from: &State| {
            let mut targets = below.symbols.iter().filter_map(|&it| tables.target(from, it));
            targets.any(|it| states.binary_search(&it).is_ok())
        };
        states = tables.states().filter(leads_there).collect();
    }
    Some(below)
}

/// The symbol on top of the stack in that state.
fn entered_by(tables: &Tables, state: State) -> Option<Symbol> {
    let (grammar, item) = (tables.grammar(), *tables.kernel(state).first()?);
    Some(grammar.rhs(grammar.rule_of(item))[grammar.dot(item).checked_sub(1)?])
}
