//! Small random grammars, with empty rules, cycles, useless symbols and precedence.

use std::fmt;
use std::sync::Arc;

use fastrand::Rng;
use lr_analysis::{
    Associativity, Conventions, Grammar, GrammarBuilder, Precedence, RulePrecedence, Symbol,
};

/// Symbols are numbered as in a [`Grammar`]: the end, the tokens, the accept symbol, the others.
pub(crate) struct Sample {
    pub(crate) tokens: usize,
    pub(crate) symbols: usize,
    /// By token.
    pub(crate) precedence: Vec<Option<Precedence>>,
    pub(crate) rules: Vec<SampleRule>,
}

#[derive(Clone)]
pub(crate) struct SampleRule {
    pub(crate) lhs: usize,
    pub(crate) rhs: Vec<usize>,
    /// The token whose precedence it takes.
    pub(crate) prec: Option<usize>,
}

impl Sample {
    pub(crate) fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        // Unused tokens in front push the others across a word of the bit sets.
        let first_used = if rng.u8(..8) == 0 { 62 } else { 1 };
        let tokens = first_used + rng.usize(2..=5);
        let symbols = tokens + 1 + rng.usize(1..=5);
        let (used, nonterminals) = (first_used..tokens, tokens + 1..symbols);

        let mut rules = Vec::new();
        let end = rng.bool().then_some(0);
        for start in nonterminals.clone().take(if rng.u8(..8) == 0 { 2 } else { 1 }) {
            let rhs = [start].into_iter().chain(end).collect();
            rules.push(SampleRule { lhs: tokens, rhs, prec: None });
        }
        let augmenting = rules.len();
        for lhs in nonterminals.clone() {
            for _ in 0..rng.usize(1..=4) {
                let length = [0, 1, 1, 2, 2, 3, 3, 4][rng.usize(..8)];
                let symbol = |_| match rng.bool() {
                    true => rng.usize(used.clone()),
                    false => rng.usize(nonterminals.clone()),
                };
                let rhs: Vec<usize> = (0..length).map(symbol).collect();
                let last_token = rhs.iter().copied().rfind(|&it| it < tokens);
                let prec =
                    if rng.u8(..6) == 0 { Some(rng.usize(used.clone())) } else { last_token };
                rules.push(SampleRule { lhs, rhs, prec });
            }
        }
        // Lists of keywords are stored in a way of their own.
        for _ in 0..rng.usize(..6).saturating_sub(3) {
            let lhs = rng.usize(nonterminals.clone());
            for token in [(); 3].map(|()| rng.usize(used.clone())) {
                rules.push(SampleRule { lhs, rhs: vec![token], prec: Some(token) });
            }
        }
        rng.shuffle(&mut rules[augmenting..]);
        Self { tokens, symbols, precedence: random_precedence(rng, tokens), rules }
    }

    pub(crate) fn grammar(&self) -> Arc<Grammar> {
        let mut builder = GrammarBuilder::new(self.tokens, self.symbols - self.tokens);
        for (token, precedence) in self.precedence.iter().enumerate() {
            if let Some(precedence) = *precedence {
                builder.set_precedence(Symbol::new(token), precedence);
            }
        }
        for rule in &self.rules {
            let prec = rule.prec.map(Symbol::new).map_or(RulePrecedence::None, RulePrecedence::Of);
            builder.add_rule(
                Symbol::new(rule.lhs),
                rule.rhs.iter().copied().map(Symbol::new),
                prec,
            );
        }
        Arc::new(builder.finish(Conventions::default()))
    }
}

fn random_precedence(rng: &mut Rng, tokens: usize) -> Vec<Option<Precedence>> {
    use Associativity::{Left, NonAssoc, Right, Unspecified};
    let levels = [1, 2, 3].map(|level| Precedence {
        level,
        associativity: [Left, Right, NonAssoc, Unspecified][rng.usize(..4)],
    });
    let any = rng.bool();
    let of = |token| levels.get(rng.usize(..4)).copied().filter(|_| any && token != 0);
    (0..tokens).map(of).collect()
}

impl fmt::Display for Sample {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (token, precedence) in self.precedence.iter().enumerate() {
            if let Some(Precedence { level, associativity }) = precedence {
                writeln!(f, "{token}: {associativity:?} at {level}")?;
            }
        }
        self.rules.iter().try_for_each(|it| writeln!(f, "{} -> {:?} {:?}", it.lhs, it.rhs, it.prec))
    }
}
