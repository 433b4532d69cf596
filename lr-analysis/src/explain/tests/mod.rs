mod kinds;
mod large;
mod random;
mod verify;

use std::fmt::Write;

use super::{Derivation, Explanation, Node, explain};
use crate::Symbol;
use crate::fixture::Fixture;

impl Fixture {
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
