//! Small grammars for tests.

use std::collections::HashMap;
use std::sync::Arc;

use crate::simulate::Parser;
use crate::{
    Associativity, Conventions, GrammarBuilder, Method, Precedence, RulePrecedence, Sets, Symbol,
    Tables,
};

/// A grammar of lines like `s: a B | ` and `%left A B`, its augmenting rules first.
pub(crate) struct Fixture {
    pub(crate) names: Vec<String>,
    pub(crate) tables: Tables,
}

impl Fixture {
    pub(crate) fn new(text: &str, method: Method) -> Self {
        let lines = text.lines().map(str::trim);
        let rules: Vec<_> = lines.clone().filter_map(|it| it.split_once(':')).collect();
        let mut numbers = HashMap::new();
        let mut names = Vec::new();
        let mut declare = |name: &str| {
            numbers.entry(name.to_owned()).or_insert_with(|| {
                names.push(name.to_owned());
                Symbol::new(names.len() - 1)
            });
            names.len()
        };
        let defined: std::collections::HashSet<_> = rules.iter().map(|it| it.0).collect();
        let words = text.split_whitespace().filter(|it| !it.contains([':', '|', '%']));
        let tokens = ["$"].into_iter().chain(words.filter(|it| !defined.contains(it)));
        let tokens = tokens.fold(0, |_, it| declare(it));
        let symbols = rules.iter().fold(0, |_, it| declare(it.0));

        let mut builder = GrammarBuilder::new(tokens, symbols - tokens);
        for (level, line) in (1..).zip(lines.filter_map(|it| it.strip_prefix("%left"))) {
            for name in line.split_whitespace() {
                let associativity = Associativity::Left;
                builder.set_precedence(numbers[name], Precedence { level, associativity });
            }
        }
        for (lhs, alternatives) in rules {
            for alternative in alternatives.split('|') {
                let (rhs, marked) = alternative.split_once("%prec").unwrap_or((alternative, ""));
                let symbols =
                    |text: &str| text.split_whitespace().map(|it| numbers[it]).collect::<Vec<_>>();
                let last = [symbols(rhs), symbols(marked)]
                    .concat()
                    .into_iter()
                    .rfind(|it| it.index() < tokens);
                builder.add_rule(
                    numbers[lhs],
                    symbols(rhs),
                    last.map_or(RulePrecedence::None, RulePrecedence::Of),
                );
            }
        }
        let grammar = Arc::new(builder.finish(Conventions::default()));
        let sets = Arc::new(Sets::new(&grammar).unwrap());
        Self { names, tables: Tables::new(grammar, sets, method, &|| ()).unwrap() }
    }

    pub(crate) fn symbol(&self, name: &str) -> Option<Symbol> {
        self.names.iter().position(|it| it == name).map(Symbol::new)
    }

    pub(crate) fn input(&self, words: &str) -> Vec<Symbol> {
        words.split_whitespace().map(|it| self.symbol(it).unwrap()).collect()
    }

    pub(crate) fn words(&self, input: &[Symbol]) -> String {
        input.iter().map(|it| &*self.names[it.index()]).collect::<Vec<_>>().join(" ")
    }

    pub(crate) fn parser(&self) -> Parser<'_> {
        let mut parser = Parser::new(&self.tables);
        self.symbol("error").into_iter().for_each(|it| parser.set_error_token(it));
        parser
    }

    /// Every string of at most so many tokens, the shortest first.
    pub(crate) fn inputs_up_to(&self, length: usize) -> Vec<Vec<Symbol>> {
        let (mut all, mut next) = (vec![Vec::new()], 0);
        while let Some(start) = all.get(next).filter(|it| it.len() < length).cloned() {
            all.extend(
                self.tables.grammar().tokens().skip(1).map(|it| [&start[..], &[it]].concat()),
            );
            next += 1;
        }
        all
    }
}

pub(crate) fn random_grammar(random: &mut fastrand::Rng) -> String {
    const SYMBOLS: [&str; 9] = ["a", "b", "c", "s", "W", "X", "Y", "Z", "X"];
    let precedence = random.choice(["", "", "%left X\n", "%left Y\n%left X Z\n"]).unwrap();
    let top = random.choice(["s $", "s", "W s $ | Z a $"]).unwrap();
    let mut text = format!("{precedence}top: {top}\n");
    for lhs in &SYMBOLS[..4] {
        let mut alternative = |symbols: &[&'static str]| {
            let rhs: Vec<_> =
                (0..random.usize(..4)).map(|_| random.choice(symbols).copied().unwrap()).collect();
            rhs.join(" ")
        };
        // The first alternative keeps every nonterminal productive.
        let alternatives =
            [alternative(&SYMBOLS[4..]), alternative(&SYMBOLS), alternative(&SYMBOLS)];
        text += &format!("{lhs}: {}\n", alternatives[..random.usize(2..=3)].join(" | "));
    }
    text
}
