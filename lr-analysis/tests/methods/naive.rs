//! The textbook constructions, written for plainness and sharing nothing with the crate.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use lr_analysis::Associativity;

use crate::random::{Sample, SampleRule};

pub(crate) type Set = BTreeSet<usize>;
/// The lookaheads of each rule and dot.
pub(crate) type Items = BTreeMap<(usize, usize), Set>;

pub(crate) struct Naive<'a> {
    sample: &'a Sample,
    pub(crate) productive: Set,
    pub(crate) useful: Set,
    /// The useful ones.
    pub(crate) rules: Vec<SampleRule>,
    pub(crate) nullable: Set,
    /// By symbol.
    pub(crate) first: Vec<Set>,
    pub(crate) follow: Vec<Set>,
}

#[derive(Clone, Default)]
pub(crate) struct NaiveState {
    pub(crate) items: Items,
    /// By symbol.
    pub(crate) targets: BTreeMap<usize, usize>,
}

/// What precedence leaves of the actions for one state and token.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Cell {
    pub(crate) shift: bool,
    pub(crate) rules: Vec<usize>,
    pub(crate) forbidden: bool,
}

impl<'a> Naive<'a> {
    pub(crate) fn new(sample: &'a Sample) -> Self {
        let derivers = |start: Set| {
            fixed_point(start, |set| {
                for rule in &sample.rules {
                    if rule.rhs.iter().all(|it| set.contains(it)) {
                        set.insert(rule.lhs);
                    }
                }
            })
        };
        let productive = derivers((0..sample.tokens).collect());
        let mut rules = sample.rules.clone();
        rules.retain(|rule| rule.rhs.iter().all(|it| productive.contains(it)));
        let useful = fixed_point(Set::from([0, sample.tokens]), |set| {
            for rule in &rules {
                if set.contains(&rule.lhs) {
                    set.extend(&rule.rhs);
                }
            }
        });
        rules.retain(|rule| useful.contains(&rule.lhs));
        let nullable = derivers(Set::new());
        let mut naive =
            Self { sample, productive, useful, rules, nullable, first: vec![], follow: vec![] };
        naive.first = naive.first_sets();
        naive.follow = naive.follow_sets();
        naive
    }

    fn first_sets(&self) -> Vec<Set> {
        let own = |symbol| (symbol < self.sample.tokens).then_some(symbol).into_iter().collect();
        fixed_point((0..self.sample.symbols).map(own).collect(), |first: &mut Vec<Set>| {
            for rule in &self.rules {
                let tokens = self.first_of(first, &rule.rhs, &Set::new());
                first[rule.lhs].extend(tokens);
            }
        })
    }

    fn follow_sets(&self) -> Vec<Set> {
        let mut follow = vec![Set::new(); self.sample.symbols];
        follow[self.sample.tokens].insert(0);
        fixed_point(follow, |follow| {
            for rule in &self.rules {
                for (dot, &symbol) in rule.rhs.iter().enumerate() {
                    let tokens =
                        self.first_of(&self.first, &rule.rhs[dot + 1..], &follow[rule.lhs]);
                    follow[symbol].extend(tokens);
                }
            }
        })
    }

    /// FIRST of `symbols` followed by one of `then`.
    fn first_of(&self, first: &[Set], symbols: &[usize], then: &Set) -> Set {
        let mut tokens = Set::new();
        for symbol in symbols {
            tokens.extend(&first[*symbol]);
            if !self.nullable.contains(symbol) {
                return tokens;
            }
        }
        &tokens | then
    }

    /// The canonical LR(1) collection, unless it has more than `limit` states.
    pub(crate) fn canonical(&self, limit: usize) -> Option<Vec<NaiveState>> {
        let start: Items =
            self.rules_of(self.sample.tokens).map(|rule| ((rule, 0), Set::from([0]))).collect();
        let (mut kernels, mut numbers) = (vec![start], BTreeMap::new());
        let mut states = Vec::new();
        while let Some(kernel) = kernels.get(states.len()) {
            let items = self.closure(kernel.clone());
            let mut moved: BTreeMap<usize, Items> = BTreeMap::new();
            for (&(rule, dot), tokens) in &items {
                if let Some(&symbol) = self.rules[rule].rhs.get(dot) {
                    moved.entry(symbol).or_default().insert((rule, dot + 1), tokens.clone());
                }
            }
            let targets = moved.into_iter().map(|(symbol, kernel)| {
                let number = numbers.entry(kernel).or_insert_with_key(|kernel: &Items| {
                    kernels.push(kernel.clone());
                    kernels.len() - 1
                });
                (symbol, *number)
            });
            states.push(NaiveState { items, targets: targets.collect() });
            if kernels.len() > limit {
                return None;
            }
        }
        Some(states)
    }

    fn closure(&self, mut items: Items) -> Items {
        let mut todo: Vec<(usize, usize)> = items.keys().copied().collect();
        while let Some((rule, dot)) = todo.pop() {
            let Some((&next, rest)) = self.rules[rule].rhs[dot..].split_first() else { continue };
            let tokens = self.first_of(&self.first, rest, &items[&(rule, dot)]);
            for added in self.rules_of(next) {
                let known = items.entry((added, 0)).or_default();
                if !tokens.is_subset(known) {
                    known.extend(&tokens);
                    todo.push((added, 0));
                }
            }
        }
        items
    }

    fn rules_of(&self, symbol: usize) -> impl Iterator<Item = usize> {
        (0..self.rules.len()).filter(move |&rule| self.rules[rule].lhs == symbol)
    }

    /// Rules meet the shift one by one, for as long as it stands.
    pub(crate) fn cell(&self, state: &NaiveState, token: usize) -> Cell {
        let mut cell = Cell { shift: state.targets.contains_key(&token), ..Cell::default() };
        for (&(rule, dot), tokens) in &state.items {
            if dot < self.rules[rule].rhs.len() || !tokens.contains(&token) {
                continue;
            }
            let of_rule = self.rules[rule].prec.and_then(|it| self.sample.precedence[it]);
            let (true, Some(of_rule), Some(of_token)) =
                (cell.shift, of_rule, self.sample.precedence[token])
            else {
                cell.rules.push(rule);
                continue;
            };
            let (shift, reduce) = match (of_rule.level.cmp(&of_token.level), of_token.associativity)
            {
                (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => (true, false),
                (Ordering::Greater, _) | (_, Associativity::Left) => (false, true),
                (_, Associativity::NonAssoc) => (false, false),
                (_, Associativity::Unspecified) => (true, true),
            };
            (cell.shift, cell.forbidden) = (shift, !shift && !reduce);
            cell.rules.extend(reduce.then_some(rule));
        }
        cell
    }
}

/// LALR(1): the states that differ only in their lookaheads, made one.
pub(crate) fn merged(canonical: &[NaiveState]) -> Vec<NaiveState> {
    let mut numbers = BTreeMap::new();
    let mut number_of = |state: &NaiveState| {
        let next = numbers.len();
        *numbers.entry(state.items.keys().copied().collect::<Vec<_>>()).or_insert(next)
    };
    let number: Vec<usize> = canonical.iter().map(&mut number_of).collect();
    let mut states = vec![NaiveState::default(); numbers.len()];
    for (state, &into) in canonical.iter().zip(&number) {
        add_items(&mut states[into].items, &state.items);
        states[into].targets = state.targets.iter().map(|(&on, &to)| (on, number[to])).collect();
    }
    states
}

pub(crate) fn add_items(into: &mut Items, items: &Items) {
    for (&item, tokens) in items {
        into.entry(item).or_default().extend(tokens);
    }
}

fn fixed_point<T: Clone + PartialEq>(mut value: T, grow: impl Fn(&mut T)) -> T {
    loop {
        let before = value.clone();
        grow(&mut value);
        if value == before {
            return value;
        }
    }
}
