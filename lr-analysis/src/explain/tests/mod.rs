mod kinds;
mod large;
mod random;
mod verify;

use std::collections::HashMap;
use std::fmt::Write;
use std::sync::Arc;

use super::{Derivation, Explanation, Node, explain};
use crate::{
    Associativity, Conventions, GrammarBuilder, Method, Precedence, RulePrecedence, Sets, Symbol,
    Tables,
};

/// A grammar of lines like `s: a B | ` and `%left A B`, its augmenting rules first.
struct Fixture {
    names: Vec<String>,
    tables: Tables,
}

impl Fixture {
    fn new(text: &str, method: Method) -> Self {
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

    fn explain(&self) -> Vec<Explanation> {
        let error = self.names.iter().position(|it| it == "error").map(Symbol::new);
        explain(&self.tables, error, &|| (), &mut |_| ()).unwrap()
    }

    fn verified(&self) -> Vec<Explanation> {
        let explanations = self.explain();
        assert_eq!(explanations.len(), self.tables.conflicts().len());
        for (conflict, explanation) in self.tables.conflicts().iter().zip(&explanations) {
            verify::verify(&self.tables, conflict, explanation);
        }
        explanations
    }

    fn describe(&self) -> String {
        let mut text = String::new();
        for (conflict, explanation) in self.tables.conflicts().iter().zip(self.verified()) {
            let kind = format!("{:?}", explanation.kind);
            let kind = kind.split(", elsewhere").next().unwrap();
            writeln!(
                text,
                "on {}: {:?}, {kind}",
                self.names[conflict.token.index()],
                explanation.cause
            )
            .unwrap();
            let elsewhere = match &explanation.kind {
                Some(super::Kind::WideLookahead { elsewhere, .. }) => elsewhere.as_ref(),
                _ => None,
            };
            for derivation in explanation.derivations.iter().flatten().chain(elsewhere) {
                writeln!(text, "  {}", self.brackets(derivation)).unwrap();
            }
            if let Some(input) = explanation.input {
                let mut words: Vec<_> =
                    input.tokens.iter().map(|it| &*self.names[it.index()]).collect();
                words.insert(input.dot, "•");
                writeln!(text, "  input: {}", words.join(" ")).unwrap();
            }
        }
        text
    }

    fn brackets(&self, derivation: &Derivation) -> String {
        let word = |node: &Node| match *node {
            Node::Open(rule) => {
                format!("[{}:", self.names[self.tables.grammar().lhs(rule).index()])
            }
            Node::Close => "]".into(),
            Node::Leaf(symbol) => self.names[symbol.index()].clone(),
            Node::Dot => "•".into(),
        };
        derivation.nodes().iter().map(word).collect::<Vec<_>>().join(" ").replace(" ]", "]")
    }
}
