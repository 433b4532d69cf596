//! Small random grammars over the tokens A to D, whose actions print the number of their rule.

use fastrand::Rng;

const TOKENS: [&str; 4] = ["A", "B", "C", "D"];
const NONTERMINALS: [&str; 3] = ["x", "y", "z"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Generator {
    Bison,
    Byacc,
    Lemon,
}

impl Generator {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Bison => "bison",
            Self::Byacc => "byacc",
            Self::Lemon => "lemon",
        }
    }
}

/// For each rule: its left side, its right side, and what its action tells the parser.
pub(super) struct Grammar(Vec<(&'static str, String, String)>);

impl Grammar {
    /// Every nonterminal is useful. There are rules for error recovery if there are `commands`.
    pub(super) fn random(rng: &mut Rng, commands: &[&str]) -> Self {
        let mut rules = vec![("s", vec!["x"])];
        for (index, lhs) in NONTERMINALS.into_iter().enumerate() {
            let symbols = |rng: &mut Rng| -> Vec<_> {
                let length = rng.usize(1..=3);
                (0..length)
                    .map(|_| rng.choice([&TOKENS[..], &NONTERMINALS].concat()).unwrap())
                    .collect()
            };
            let first = rng.choice(TOKENS).into_iter().chain(NONTERMINALS.get(index + 1).copied());
            let mut alternatives = vec![first.collect(), symbols(rng), symbols(rng)];
            alternatives.extend((rng.u8(..3) == 0).then(Vec::new));
            if !commands.is_empty() && (index == 0 || rng.bool()) {
                let mut rhs = symbols(rng);
                let place = rng.usize(..rhs.len());
                rhs[place] = "error";
                alternatives.push(rhs);
            }
            rules.extend(alternatives.into_iter().map(|it| (lhs, it)));
        }
        let mut command = |rhs: &[&str]| {
            let is_due = rhs.contains(&"error") || rng.u8(..10) == 0;
            rng.choice(commands).filter(|_| is_due).map_or(String::new(), |&it| it.to_owned())
        };
        Self(rules.into_iter().map(|(lhs, rhs)| (lhs, rhs.join(" "), command(&rhs))).collect())
    }

    pub(super) fn text(&self, generator: Generator, declarations: &str) -> String {
        let rule = |(number, (lhs, rhs, command)): (usize, &(&str, String, String))| match generator
        {
            Generator::Lemon => format!("{lhs} ::= {rhs}. {{ reduced({number}); }}\n"),
            Generator::Bison | Generator::Byacc => {
                format!("{lhs}: {rhs} {{ reduced({number}); {command} }};\n")
            }
        };
        let rules: String = (1..).zip(&self.0).map(rule).collect();
        match generator {
            Generator::Lemon => format!("{LEMON}{declarations}\n{rules}"),
            Generator::Bison | Generator::Byacc => in_yacc(declarations, &rules),
        }
    }
}

const LEMON: &str = r#"%include {
#include "driver.h"
}
%token A B C D.
%syntax_error { failed(); }
%parse_accept { finish("accept"); }
%parse_failure { finish("abort"); }
%stack_overflow { finish("loop"); }
%stack_size 2000
"#;

pub(super) fn in_yacc(declarations: &str, rules: &str) -> String {
    let tokens = "%token A 65 B 66 C 67 D 68";
    format!("%{{\n#include \"driver.h\"\n%}}\n{tokens}\n{declarations}\n%%\n{rules}\n")
}

pub(super) fn random_input(rng: &mut Rng) -> String {
    (0..rng.usize(..9)).map(|_| rng.choice(TOKENS).unwrap()).collect()
}
