//! Explanations as JSON. It is written piece by piece, since a grammar decides how deep it nests.

use std::fmt::{self, Display, Formatter};

use lr_analysis::explain::{Cause, Derivation, Explanation, Kind, Node};
use lr_analysis::simulate::Ambiguity;
use lr_analysis::{Conflict, Symbol};
use serde_json::Value;

use super::consequence::{Consequence, Consequences};
use super::{Case, Unexplained, all};
use crate::db::names::Names;
use crate::db::{Analysis, Automaton};
use crate::lines::Lines;
use crate::workspace::settings::method_name;

/// One object on one line. `chosen` are indices into the tables' conflicts.
pub(crate) fn json(
    analysis: &Analysis,
    parser: &Automaton,
    chosen: &[usize],
    path: Option<&str>,
) -> Result<String, Unexplained> {
    let explanations = all(analysis)?;
    let writer = Names::of(analysis).ok().zip(Consequences::new(analysis).ok()).map(
        |(names, consequences)| {
            let symbols = (0..names.grammar.symbol_count()).map(|it| names.symbol(Symbol::new(it)));
            let quoted = symbols.map(|it| Value::from(it).to_string()).collect();
            Writer { names, parser, consequences, lines: Lines::new(analysis.text()), quoted }
        },
    );
    let conflicts = array(writer.iter().flat_map(|writer| {
        chosen.iter().map(move |&index| {
            fmt::from_fn(move |f| {
                let consequence = writer.consequences.at(index, explanations);
                writer.conflict(
                    f,
                    &parser.tables.conflicts()[index],
                    &explanations[index],
                    consequence,
                )
            })
        })
    }));
    let path = path.map(|it| format!(r#""path":{},"#, Value::from(it))).unwrap_or_default();
    let method = method_name(parser.tables.method());
    Ok(format!(r#"{{{path}"method":"{method}","conflicts":{conflicts}}}"#) + "\n")
}

struct Writer<'a> {
    names: Names<'a>,
    parser: &'a Automaton,
    consequences: Consequences<'a>,
    lines: Lines<'a>,
    /// By symbol.
    quoted: Vec<String>,
}

impl Writer<'_> {
    fn conflict(
        &self,
        f: &mut Formatter,
        conflict: &Conflict,
        explanation: &Explanation,
        consequence: Consequence,
    ) -> fmt::Result {
        let Conflict { state, token, shift, rules, .. } = conflict;
        let (state, token) = (state.index(), &self.quoted[token.index()]);
        let (line, rules) = (
            self.lines.line(self.names.range(rules[0]).start()),
            array(rules.iter().map(|it| it.index())),
        );
        write!(
            f,
            r#"{{"state":{state},"token":{token},"shift":{shift},"rules":{rules},"line":{line}"#
        )?;

        let case = Case::new(self.names, self.parser, conflict, explanation);
        write!(f, r#","cause":"{}""#, case.cause_name())?;
        match explanation.cause {
            Cause::Method(method) => write!(f, r#","method":"{}""#, method_name(method))?,
            Cause::Lookahead(tokens) => write!(f, r#","further_tokens":{tokens}"#)?,
            _ => {}
        }
        write!(f, r#","kind":{}"#, Value::from(case.kind_name()))?;
        match &explanation.input {
            Some(input) => {
                let tokens = self.tokens(&input.tokens);
                write!(f, r#","input":{{"tokens":{tokens},"dot":{}}}"#, input.dot)?;
            }
            None => f.write_str(r#","input":null"#)?,
        }
        self.consequence(f, consequence)?;
        if let Some(Kind::WideLookahead { elsewhere: Some(derivation), .. }) = &explanation.kind {
            write!(f, r#","elsewhere":{}"#, self.tree(derivation))?;
        }
        let derivations = array(explanation.derivations.iter().flatten().map(|it| self.tree(it)));
        write!(f, r#","derivations":{derivations}}}"#)
    }

    fn consequence(&self, f: &mut Formatter, consequence: Consequence) -> fmt::Result {
        match consequence {
            Consequence::Loses(lost) => {
                let (tokens, dot, rule) = (self.tokens(&lost.tokens), lost.dot, lost.rule.index());
                write!(f, r#","lost":{{"tokens":{tokens},"dot":{dot},"rule":{rule}}}"#)
            }
            Consequence::Fails(input, Ambiguity { rules, start, end, .. }) => {
                let (tokens, rules) =
                    (self.tokens(&input.tokens), array(rules.iter().map(|it| it.index())));
                let part = format!(r#""rules":{rules},"start":{start},"end":{end}"#);
                write!(f, r#","lost":null,"unresolved":{{"tokens":{tokens},{part}}}"#)
            }
            _ => f.write_str(r#","lost":null"#),
        }
    }

    fn tokens(&self, tokens: &[Symbol]) -> impl Display {
        array(tokens.iter().map(|it| &self.quoted[it.index()]))
    }

    fn tree(&self, derivation: &Derivation) -> impl Display {
        fmt::from_fn(move |f| {
            let mut first = true;
            for &node in derivation.nodes() {
                if !first && node != Node::Close {
                    f.write_str(",")?;
                }
                first = matches!(node, Node::Open(_));
                match node {
                    Node::Open(rule) => write!(f, r#"{{"rule":{},"children":["#, rule.index())?,
                    Node::Close => f.write_str("]}")?,
                    Node::Leaf(symbol) => f.write_str(&self.quoted[symbol.index()])?,
                    Node::Dot => f.write_str("null")?,
                }
            }
            Ok(())
        })
    }
}

fn array(items: impl Iterator<Item = impl Display> + Clone) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_str("[")?;
        for (index, item) in items.clone().enumerate() {
            write!(f, "{}{item}", if index == 0 { "" } else { "," })?;
        }
        f.write_str("]")
    })
}
