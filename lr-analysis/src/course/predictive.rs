//! The LL(1) table, and the top-down parser that runs it.
//!
//! A rule is predicted by the tokens that can begin its right side and, if that can be empty, by
//! those that can follow its left side. The parser keeps a stack of what it still expects. It matches
//! a token on top against the input, and replaces a nonterminal by the rule that the next token
//! predicts.

use crate::limits::{poll_at, within};
use crate::simulate::{Ending, Node};
use crate::{Grammar, Poll, Rule, Sets, Symbol, Tokens, TooLarge, bits};

const MAX_STEPS: usize = 200_000;

/// The predictive table of a grammar. Precedence plays no part in it.
#[derive(Clone, Copy)]
pub struct Predictive<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
}

/// A run of the top-down parser.
#[derive(Debug)]
#[non_exhaustive]
pub struct Descent {
    /// The last one accepts or fails.
    pub steps: Vec<Prediction>,
    /// A rejection lists the tokens that the top of the stack allows.
    pub ending: Ending,
    /// Each symbol that was ever on the stack, with the one below it.
    frames: Vec<(Symbol, Option<usize>)>,
}

/// One step of a [`Descent`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Prediction {
    /// How many tokens of the input have been matched.
    pub position: usize,
    /// The rules in the cell, if a nonterminal is on top. The first is taken.
    pub rules: Vec<Rule>,
    top: Option<usize>,
}

impl<'a> Predictive<'a> {
    /// `sets` are those of `grammar`.
    pub fn new(grammar: &'a Grammar, sets: &'a Sets) -> Self {
        Self { grammar, sets }
    }

    /// The predict set of a rule.
    pub fn predicts(self, rule: Rule) -> Vec<Symbol> {
        Tokens(&self.predict_bits(rule)).iter().collect()
    }

    pub(super) fn predict_bits(self, rule: Rule) -> Vec<u64> {
        let start = self.grammar.item(rule, 0);
        let mut tokens = self.sets.tail_first(start).0.to_vec();
        if self.sets.tail_nullable(start) {
            bits::union(&mut tokens, self.sets.follow(self.grammar, self.grammar.lhs(rule)).0);
        }
        tokens
    }

    /// Whether the token is in FIRST of the rule's right side.
    pub fn can_begin_with(self, rule: Rule, token: Symbol) -> bool {
        self.sets.tail_first(self.grammar.item(rule, 0)).contains(token)
    }

    /// Whether the rule's right side derives the empty string, so that FOLLOW predicts it too.
    pub fn can_be_empty(self, rule: Rule) -> bool {
        self.sets.tail_nullable(self.grammar.item(rule, 0))
    }

    /// The entries of a nonterminal's row, by token. In one cell, the rules that can begin with the
    /// token come first, so that an `else` goes to the nearest `if`.
    pub fn row(self, nonterminal: Symbol) -> Vec<(Symbol, Rule)> {
        let rules = self.grammar.rules_of(nonterminal).iter();
        let entries =
            rules.flat_map(|&rule| self.predicts(rule).into_iter().map(move |it| (it, rule)));
        let mut entries: Vec<_> = entries.collect();
        entries.sort_by_key(|&(token, rule)| (token, !self.can_begin_with(rule, token)));
        entries
    }

    /// Parses `input`, which has no end marker, as a `start`. If it is not `whole`, something that is
    /// no token follows it, so the run fails there at the latest. A nonterminal in the input is matched
    /// whole, and until then stands for a token that it can begin with.
    pub fn run(
        self,
        start: Symbol,
        input: &[Symbol],
        whole: bool,
        poll: Poll,
    ) -> Result<Descent, TooLarge> {
        let mut run =
            Descent { steps: Vec::new(), ending: Ending::Looped, frames: vec![(start, None)] };
        let mut rows = vec![None; self.grammar.symbol_count()];
        // The frames of the nonterminals that are being expanded and have matched nothing yet.
        let mut open: Vec<usize> = Vec::new();
        let (mut top, mut position) = (Some(0), 0);
        loop {
            within(run.steps.len() + run.frames.len() / 8, MAX_STEPS, "steps of the parser")?;
            poll_at(run.steps.len(), poll);
            let next = input.get(position).copied().or(whole.then_some(Symbol::END));
            let mut step = Prediction { position, rules: Vec::new(), top };
            let (symbol, below) = top.map_or((Symbol::END, None), |it| run.frames[it]);
            open.retain(|&it| run.frames[it].1 < top);
            let ending = if self.grammar.is_token(symbol) || next == Some(symbol) {
                match next {
                    Some(token) if token == symbol && top.is_none() => Some(Ending::Accepted),
                    Some(token) if token == symbol => None,
                    _ => Some(Ending::Rejected(vec![symbol])),
                }
            } else if open.iter().any(|&it| run.frames[it].0 == symbol) {
                Some(Ending::Looped)
            } else {
                let row = rows[symbol.index()].get_or_insert_with(|| self.row(symbol));
                let firsts = input[position..].iter().find_map(|&it| self.first_token(it));
                let next = firsts.or(whole.then_some(Symbol::END));
                step.rules = row.iter().filter(|it| Some(it.0) == next).map(|it| it.1).collect();
                let expected = || row.chunk_by(|a, b| a.0 == b.0).map(|it| it[0].0).collect();
                step.rules.is_empty().then(|| Ending::Rejected(expected()))
            };
            let rule = step.rules.first().copied();
            run.steps.push(step);
            if let Some(ending) = ending {
                return Ok(Descent { ending, ..run });
            }
            match rule {
                Some(_) => open.extend(top),
                None if position < input.len() => (position, open) = (position + 1, Vec::new()),
                None => {}
            }
            top = below;
            for &symbol in rule.iter().flat_map(|&it| self.grammar.rhs(it)).rev() {
                run.frames.push((symbol, top));
                top = Some(run.frames.len() - 1);
            }
        }
    }

    fn first_token(self, symbol: Symbol) -> Option<Symbol> {
        match self.grammar.is_token(symbol) {
            true => Some(symbol),
            false => self.sets.first(symbol).iter().next(),
        }
    }

    /// The tree of an accepted input. Children come before their parents, and the root is last.
    pub fn tree(self, run: &Descent) -> Vec<Node> {
        // Read backwards, the steps finish every child before its parent, the leftmost last.
        let (mut nodes, mut finished) = (Vec::new(), Vec::new());
        for step in run.steps.iter().rev() {
            let Some(symbol) = run.stack(step).next() else { continue };
            nodes.push(match step.rules.first() {
                Some(&rule) => {
                    let count = self.grammar.rhs(rule).len();
                    Node::Branch {
                        rule,
                        children: (0..count).filter_map(|_| finished.pop()).collect(),
                    }
                }
                None => Node::Token { symbol, position: step.position },
            });
            finished.push(nodes.len() - 1);
        }
        nodes
    }
}

impl Descent {
    /// The symbols on the stack before a step, from the top down, without the end marker.
    pub fn stack(&self, step: &Prediction) -> impl Iterator<Item = Symbol> {
        std::iter::successors(step.top, |&it| self.frames[it].1).map(|it| self.frames[it].0)
    }
}
