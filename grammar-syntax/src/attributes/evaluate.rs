//! Computes the attributes of a parse tree, each after those that it needs.
//!
//! No order is fixed beforehand. An attribute is computed when it is asked for: its equation first
//! asks for its operands, and each value is kept. So any grammar without a cycle can be evaluated.

use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::{AttributeGrammar, Flow, Formula, Place, Value};
use crate::{ProductionId, SymbolId, Syntax};

/// A node of a parse tree that is stored as a list.
#[derive(Clone, Debug)]
pub enum Node {
    /// A leaf.
    Token {
        /// Its terminal.
        symbol: SymbolId,
        /// Its text, if the input gave one.
        lexeme: Option<String>,
    },
    /// The use of one production.
    Branch {
        /// The production that was reduced.
        production: ProductionId,
        /// Indices into the same list, from left to right.
        children: Vec<usize>,
    },
}

/// The attributes of one tree, as far as they could be computed.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Evaluation {
    /// In the order in which they were computed.
    pub instances: Vec<Instance>,
    /// The first condition that does not hold, or the equation that could not be computed.
    pub failure: Option<Failure>,
}

/// An attribute of one node.
#[derive(Debug)]
#[non_exhaustive]
pub struct Instance {
    /// An index into the tree.
    pub node: usize,
    /// The node's symbol.
    pub symbol: SymbolId,
    /// An index into [`AttributeGrammar::of`].
    pub attribute: usize,
    /// What its equation gave.
    pub value: Value,
    /// `None` for the text of a token.
    pub equation: Option<TextRange>,
}

/// Why an evaluation stopped.
#[derive(Debug)]
#[non_exhaustive]
pub struct Failure {
    /// The index of the node whose production has the condition or equation.
    pub node: usize,
    /// The condition or equation.
    pub range: TextRange,
    /// Such as `is false, with E[2].type = "bool"`.
    pub reason: String,
}

impl AttributeGrammar {
    /// The root of `tree` is a node of the augmenting production.
    pub fn evaluate(&self, syntax: &Syntax, tree: &[Node]) -> Evaluation {
        let mut evaluator = Evaluator {
            grammar: self,
            syntax,
            tree,
            equations: FxHashMap::default(),
            progress: FxHashMap::default(),
            instances: Vec::new(),
        };
        let failure = evaluator.run().err();
        Evaluation { instances: evaluator.instances, failure }
    }
}

/// A node and one of its attributes.
type Key = (usize, usize);

struct Evaluator<'a> {
    grammar: &'a AttributeGrammar,
    syntax: &'a Syntax,
    tree: &'a [Node],
    /// With the node in whose production the equation stands.
    equations: FxHashMap<Key, (usize, &'a Formula)>,
    /// An index into `instances`, or `None` while it waits for its operands.
    progress: FxHashMap<Key, Option<usize>>,
    instances: Vec<Instance>,
}

impl<'a> Evaluator<'a> {
    fn run(&mut self) -> Result<(), Failure> {
        let grammar = self.grammar;
        let branches = self.tree.iter().enumerate().filter_map(|(node, it)| match it {
            Node::Branch { production, .. } => Some((node, production.index())),
            Node::Token { .. } => None,
        });
        for (node, production) in branches.clone() {
            for (place, formula) in &grammar.semantics[production].equations {
                self.equations.insert(self.key(node, *place), (node, formula));
            }
        }
        for (node, production) in branches.clone() {
            for (place, formula) in &grammar.semantics[production].equations {
                self.demand(self.key(node, *place), (node, formula))?;
            }
        }
        for (node, production) in branches {
            for condition in &grammar.semantics[production].conditions {
                self.require(node, production, condition)?;
            }
        }
        Ok(())
    }

    fn require(
        &mut self,
        node: usize,
        production: usize,
        condition: &'a Formula,
    ) -> Result<(), Failure> {
        for place in &condition.operands {
            self.demand(self.key(node, *place), (node, condition))?;
        }
        let mut reason = match self.compute(node, condition)? {
            Value::Boolean(true) => return Ok(()),
            Value::Boolean(false) => "is false".to_owned(),
            other => format!("gives {other}, not true or false"),
        };
        let values = self.operands(node, condition);
        for (index, (place, value)) in condition.operands.iter().zip(values).take(4).enumerate() {
            let name = self.grammar.spell(self.syntax, production, *place);
            reason += &format!("{} {name} = {value}", if index == 0 { ", with" } else { " and" });
        }
        Err(failure((node, condition), reason))
    }

    /// Computes `wanted` for `user`, and before it all that it needs.
    fn demand(&mut self, wanted: Key, user: (usize, &'a Formula)) -> Result<(), Failure> {
        let mut stack = vec![(wanted, user, false)];
        while let Some((key, user, has_operands)) = stack.pop() {
            match (self.progress.get(&key), self.equations.get(&key).copied()) {
                (Some(Some(_)), _) => {}
                (_, None) => {
                    let value = self.lexeme(key).map_err(|reason| failure(user, reason))?;
                    self.record(key, value, None);
                }
                (_, Some((node, formula))) if has_operands => {
                    let value = self.compute(node, formula)?;
                    self.record(key, value, Some(formula.range));
                }
                (Some(None), _) => return Err(failure(user, "depends on itself".to_owned())),
                (None, Some(own @ (node, formula))) => {
                    self.progress.insert(key, None);
                    stack.push((key, user, true));
                    let operands = formula.operands.iter().rev();
                    stack.extend(operands.map(|place| (self.key(node, *place), own, false)));
                }
            }
        }
        Ok(())
    }

    fn lexeme(&self, (node, attribute): Key) -> Result<Value, String> {
        let symbol = self.symbol(node);
        let (name, attribute) = (&self.syntax[symbol].name, &self.grammar.of(symbol)[attribute]);
        match &self.tree[node] {
            Node::Token { lexeme, .. } if attribute.flow == Some(Flow::Lexical) => {
                Ok(Value::of_lexeme(lexeme.as_ref().unwrap_or(name)))
            }
            _ => Err(format!("needs {name}.{}, which has no equation here", attribute.name)),
        }
    }

    fn compute(&self, node: usize, formula: &'a Formula) -> Result<Value, Failure> {
        let value = formula.expression.evaluate(&self.operands(node, formula));
        value.map_err(|cause| failure((node, formula), format!("cannot be computed: {cause}")))
    }

    /// All of them have been computed.
    fn operands(&self, node: usize, formula: &Formula) -> Vec<Value> {
        let instances =
            formula.operands.iter().filter_map(|it| self.progress[&self.key(node, *it)]);
        instances.map(|index| self.instances[index].value.clone()).collect()
    }

    fn record(&mut self, key @ (node, attribute): Key, value: Value, equation: Option<TextRange>) {
        self.progress.insert(key, Some(self.instances.len()));
        self.instances.push(Instance {
            node,
            symbol: self.symbol(node),
            attribute,
            value,
            equation,
        });
    }

    fn key(&self, node: usize, place: Place) -> Key {
        match (&self.tree[node], place.position.checked_sub(1)) {
            (Node::Branch { children, .. }, Some(child)) => (children[child], place.attribute),
            _ => (node, place.attribute),
        }
    }

    fn symbol(&self, node: usize) -> SymbolId {
        match self.tree[node] {
            Node::Token { symbol, .. } => symbol,
            Node::Branch { production, .. } => self.syntax[production].lhs,
        }
    }
}

fn failure((node, formula): (usize, &Formula), reason: String) -> Failure {
    Failure { node, range: formula.range, reason }
}
