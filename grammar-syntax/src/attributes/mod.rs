//! Attribute grammars: equations and conditions between `{:` and `:}`.
//!
//! An attribute is *synthesized* if the rules of its symbol define it, and *inherited* if the rules
//! that use its symbol do. Any attribute of a terminal is the text of the token.

mod circularity;
mod completeness;
mod evaluate;
mod expression;
mod parse;
mod resolve;
mod scan;
#[cfg(test)]
mod tests;

use text_size::{TextRange, TextSize};

pub use evaluate::{Evaluation, Failure, Instance, Node};
pub use expression::Value;

use crate::builder::Builder;
use crate::{SymbolId, SymbolKind, Syntax, TokenKind};
use expression::Expression;

/// The most attributes that one symbol can have, so that a set of them is one word.
const MAX_ATTRIBUTES: usize = 64;

/// The attributes of a file's symbols, and the equations that define them.
#[derive(Debug, Default)]
pub struct AttributeGrammar {
    /// By symbol.
    attributes: Vec<Vec<Attribute>>,
    /// By production.
    semantics: Vec<Semantics>,
    mentions: Vec<Mention>,
    /// A syntax error has hidden some equations.
    incomplete: bool,
}

/// A named value that every node of one symbol has.
#[derive(Debug)]
#[non_exhaustive]
pub struct Attribute {
    /// The `v` of `N.v`.
    pub name: String,
    /// Unknown if no equation defines it.
    pub flow: Option<Flow>,
    /// The equations that define it.
    pub equations: Vec<TextRange>,
}

/// Where the value of an attribute comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    /// The rules of its own symbol define it, so it flows up the tree.
    Synthesized,
    /// The rules that use its symbol define it, so it flows down or sideways.
    Inherited,
    /// It belongs to a terminal, and comes with the input.
    Lexical,
}

/// A place in an equation such as `N[2].v`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Mention {
    /// The whole place, from the symbol to the attribute's name.
    pub range: TextRange,
    /// The symbol before the dot.
    pub symbol: SymbolId,
    /// An index into [`AttributeGrammar::of`].
    pub attribute: usize,
}

/// An attribute of one symbol of a production. Position 0 is the left side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Place {
    position: usize,
    attribute: usize,
}

#[derive(Debug, Default)]
struct Semantics {
    equations: Vec<(Place, Formula)>,
    conditions: Vec<Formula>,
}

#[derive(Debug)]
struct Formula {
    /// The whole equation or condition.
    range: TextRange,
    expression: Expression,
    /// What the expression's operands refer to.
    operands: Vec<Place>,
}

impl AttributeGrammar {
    /// `None` for a file without equations.
    pub(crate) fn read(builder: &mut Builder<'_>) -> Option<Self> {
        if !builder.syntax.tokens.iter().any(|it| it.kind == TokenKind::Code) {
            return None;
        }
        let grammar = resolve::equations(builder);
        if !grammar.incomplete && !builder.syntax.damaged {
            completeness::check(&grammar, builder);
            circularity::check(&grammar, builder);
        }
        Some(grammar)
    }

    /// The attributes of one symbol.
    pub fn of(&self, symbol: SymbolId) -> &[Attribute] {
        &self.attributes[symbol.index()]
    }

    /// The place in an equation that holds `offset` or ends at it.
    pub fn mention_at(&self, offset: TextSize) -> Option<Mention> {
        self.mentions.iter().find(|it| it.range.contains_inclusive(offset)).copied()
    }

    /// The terminal whose text the equations read, if there is just one.
    pub(crate) fn only_valued_terminal(&self, syntax: &Syntax) -> Option<SymbolId> {
        let mut valued = (syntax.symbol_ids())
            .filter(|&it| syntax[it].kind == SymbolKind::Terminal && !self.of(it).is_empty());
        valued.next().filter(|_| valued.next().is_none())
    }

    /// A place as an equation spells it.
    fn spell(&self, syntax: &Syntax, production: usize, place: Place) -> String {
        let symbol = symbol_at(syntax, production, place.position);
        let production = &syntax.productions[production];
        let count = |slots: &[crate::Slot]| slots.iter().filter(|it| it.symbol == symbol).count();
        let (name, attribute) = (&syntax[symbol].name, &self.of(symbol)[place.attribute].name);
        if place.position == 0 || (symbol != production.lhs && count(&production.rhs) == 1) {
            format!("{name}.{attribute}")
        } else {
            format!("{name}[{}].{attribute}", count(&production.rhs[..place.position]))
        }
    }
}

fn symbol_at(syntax: &Syntax, production: usize, position: usize) -> SymbolId {
    let production = &syntax.productions[production];
    position.checked_sub(1).map_or(production.lhs, |at| production.rhs[at].symbol)
}
