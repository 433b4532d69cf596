//! Tracing each clash of actions back to the kernel items whose lookaheads can decide it.
//!
//! The paper has an annotation for each token. Here one stands for a set of tokens, which is
//! divided only where they come to differ.

use std::collections::{BTreeMap, HashMap};

use rustc_hash::FxBuildHasher;

use super::Context;
use super::predecessors::Predecessors;
use super::winner::Judge;
use crate::limits::room_for_sets;
use crate::lookaheads::Lookaheads;
use crate::{Item, Rule, State, Symbol, Tokens, TooLarge, bits};

/// How a state's kernel feeds a clash, in that state or in one that it leads to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Annotation {
    pub(super) state: State,
    /// Whether a shift takes part.
    pub(super) shift: bool,
    /// Sorted. A rule takes part if one of its sources has the token. `Always` stands alone.
    pub(super) sources: Vec<(Rule, Source)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Source {
    Always,
    /// The lookaheads of the item at this position in the kernel.
    Kernel(u32),
}

impl Annotation {
    pub(super) fn by_rule(&self) -> impl Iterator<Item = &[(Rule, Source)]> {
        self.sources.chunk_by(|a, b| a.0 == b.0)
    }

    /// The rules that take part, given which sources have the token.
    pub(super) fn rules(&self, has: impl Fn(Rule, Source) -> bool) -> impl Iterator<Item = Rule> {
        self.by_rule()
            .filter(move |sources| sources.iter().any(|&(rule, source)| has(rule, source)))
            .map(|sources| sources[0].0)
    }
}

/// The annotations that a split could matter to, sorted by state, with the tokens they hold for.
pub(super) fn annotate(
    context: &mut Context,
    lalr: &Lookaheads,
    clashes: &[(State, Symbol)],
) -> Result<Vec<(Annotation, Vec<u64>)>, TooLarge> {
    let mut tracer = Tracer::new(context, lalr);
    for in_state in clashes.chunk_by(|a, b| a.0 == b.0) {
        tracer.start_from(in_state[0].0, in_state.iter().map(|it| it.1))?;
    }
    if !tracer.todo.is_empty() {
        let predecessors = Predecessors::new(tracer.context.lr0);
        while let Some((annotation, tokens)) = tracer.todo.pop() {
            let symbol = tracer.context.accessing_symbol(annotation.state);
            for predecessor in predecessors.of(annotation.state, symbol) {
                tracer.step_back(predecessor, &annotation, &tokens)?;
            }
        }
    }
    let mut found: Vec<_> = tracer.found.into_iter().collect();
    found.sort_unstable_by_key(|(annotation, _)| annotation.state);
    Ok(found)
}

struct Tracer<'a, 'b> {
    context: &'a mut Context<'b>,
    lalr: &'a Lookaheads,
    judge: Judge<'b>,
    found: HashMap<Annotation, Vec<u64>, FxBuildHasher>,
    /// What is yet to be passed to predecessors. Precedence treats the tokens of each alike.
    todo: Vec<(Annotation, Vec<u64>)>,
    /// The words that `found` and `todo` have taken.
    size: usize,
    /// The sources in the state in hand, whatever the token. Each rule has an `Always`.
    draft: Vec<(Rule, Source)>,
    /// For each rule of `draft`, the set of tokens for which its `Always` holds.
    always: Vec<u64>,
    /// The part of `draft` that holds for the tokens in `alike`.
    annotation: Annotation,
    alike: Vec<u64>,
    remaining: Vec<u64>,
}

impl<'a, 'b> Tracer<'a, 'b> {
    fn new(context: &'a mut Context<'b>, lalr: &'a Lookaheads) -> Self {
        Self {
            lalr,
            judge: Judge::new(context.grammar),
            found: HashMap::default(),
            todo: Vec::new(),
            size: 0,
            draft: Vec::new(),
            always: Vec::new(),
            annotation: Annotation { state: State::START, shift: false, sources: Vec::new() },
            alike: vec![0; context.width()],
            remaining: vec![0; context.width()],
            context,
        }
    }

    /// Annotates a state with its own clashes.
    fn start_from(
        &mut self,
        state: State,
        tokens: impl Iterator<Item = Symbol>,
    ) -> Result<(), TooLarge> {
        let Context { grammar, lr0, .. } = *self.context;
        let reductions: Vec<_> = (lr0.completed(grammar, state))
            .filter_map(|item| Some((item, self.lalr.of(grammar, lr0, state, item)?)))
            .collect();
        let mut kinds = BTreeMap::new();
        for token in tokens {
            self.context.spend(reductions.len())?;
            let shift = lr0.target(state, token).is_some();
            let rivals = reductions.iter().filter(|it| it.1.contains(token)).map(|&(item, _)| {
                (item, self.judge.winner(token, shift, [grammar.rule_of(item)].into_iter()))
            });
            let kind = kinds.entry((shift, rivals.collect::<Vec<_>>()));
            bits::insert(kind.or_insert_with(|| vec![0; self.context.width()]), token);
        }
        for ((shift, rivals), tokens) in kinds {
            for (item, _) in rivals {
                let rule = grammar.rule_of(item);
                self.open_rule(rule);
                self.add_sources(state, rule, item, lr0.kernel(state).binary_search(&item).ok())?;
            }
            self.record_draft(state, shift, &tokens)?;
        }
        Ok(())
    }

    /// Annotates a predecessor of the annotated state.
    fn step_back(
        &mut self,
        state: State,
        annotation: &Annotation,
        tokens: &[u64],
    ) -> Result<(), TooLarge> {
        let lr0 = self.context.lr0;
        for sources in annotation.by_rule() {
            self.open_rule(sources[0].0);
            for &(rule, source) in sources {
                let Source::Kernel(position) = source else {
                    let row = self.always.len() - tokens.len();
                    self.always[row..].copy_from_slice(tokens);
                    continue;
                };
                let item = lr0.kernel(annotation.state)[position as usize];
                self.add_sources(state, rule, item, lr0.source(state, item))?;
            }
        }
        self.record_draft(state, annotation.shift, tokens)
    }

    fn open_rule(&mut self, rule: Rule) {
        self.draft.push((rule, Source::Always));
        self.always.resize(self.always.len() + self.alike.len(), 0);
    }

    /// Lets the rule last opened be fed by an item of the state's kernel, or else of its closure.
    fn add_sources(
        &mut self,
        state: State,
        rule: Rule,
        item: Item,
        in_kernel: Option<usize>,
    ) -> Result<(), TooLarge> {
        let mut add = |position: usize| self.draft.push((rule, Source::Kernel(position as u32)));
        let row = self.always.len() - self.alike.len();
        match in_kernel {
            Some(position) => add(position),
            None => self.context.closure_sources(state, item, &mut self.always[row..], add)?,
        }
        Ok(())
    }

    fn record_draft(&mut self, state: State, shift: bool, tokens: &[u64]) -> Result<(), TooLarge> {
        self.draft.sort_unstable();
        self.draft.dedup();
        (self.annotation.state, self.annotation.shift) = (state, shift);
        self.remaining.copy_from_slice(tokens);
        while let Some(token) = { Tokens(&self.remaining).iter().next() } {
            self.context.spend(self.draft.len() * self.alike.len())?;
            self.narrow_to(token);
            keep(&mut self.remaining, &self.alike, false);
            if self.depends_on_context(token)? {
                self.record()?;
            }
        }
        self.draft.clear();
        self.always.clear();
        Ok(())
    }

    /// Keeps of the draft what holds for `token`, and of the remaining tokens those like it.
    fn narrow_to(&mut self, token: Symbol) {
        let (Context { grammar, lr0, .. }, state) = (&*self.context, self.annotation.state);
        self.annotation.sources.clear();
        self.alike.copy_from_slice(&self.remaining);
        let rules = self.draft.chunk_by(|a, b| a.0 == b.0);
        for (sources, always) in rules.zip(self.always.chunks(self.alike.len())) {
            for &(rule, source) in sources {
                let tokens = match source {
                    Source::Always => Tokens(always),
                    Source::Kernel(position) => {
                        let item = lr0.kernel(state)[position as usize];
                        self.lalr.of(grammar, lr0, state, item).expect("an item of the kernel")
                    }
                };
                keep(&mut self.alike, tokens.0, tokens.contains(token));
                if tokens.contains(token) {
                    self.annotation.sources.push((rule, source));
                    if source == Source::Always {
                        break;
                    }
                }
            }
        }
    }

    /// Whether some lookahead changes the winner. If none does, the paper calls it *split-stable*.
    fn depends_on_context(&mut self, token: Symbol) -> Result<bool, TooLarge> {
        let annotation = &self.annotation;
        let mut winner_with = |extra: Option<Rule>| {
            let rules = annotation.rules(|rule, it| it == Source::Always || Some(rule) == extra);
            self.judge.winner(token, annotation.shift, rules)
        };
        let mut least = None;
        for rule in annotation.rules(|_, source| source != Source::Always) {
            self.context.spend(annotation.sources.len())?;
            if *least.get_or_insert_with(|| winner_with(None)) != winner_with(Some(rule)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn record(&mut self) -> Result<(), TooLarge> {
        if let Some(known) = self.found.get_mut(&self.annotation) {
            keep(&mut self.alike, known, false);
            bits::union(known, &self.alike);
        } else {
            self.found.insert(self.annotation.clone(), self.alike.clone());
        }
        if Tokens(&self.alike).is_empty() {
            return Ok(());
        }
        if self.annotation.state != State::START {
            self.todo.push((self.annotation.clone(), self.alike.clone()));
        }
        const OVERHEAD: usize = 12;
        self.size += 2 * (OVERHEAD + self.annotation.sources.len() + self.alike.len());
        room_for_sets(self.size, 64)
    }
}

/// Keeps the tokens of `set` that are `inside` the other set, or else those outside it.
#[inline]
fn keep(set: &mut [u64], other: &[u64], inside: bool) {
    for (word, &other) in set.iter_mut().zip(other) {
        *word &= if inside { other } else { !other };
    }
}
