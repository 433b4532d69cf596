//! The dialect-neutral model. All ranges are byte ranges in the text that was read.

mod declarations;
mod productions;
mod rules;
mod runtime;
mod symbols;
mod tokens;

use std::ops::{Index, IndexMut};

use text_size::{TextRange, TextSize};

pub use declarations::*;
pub use productions::*;
pub use rules::*;
pub use runtime::*;
pub use symbols::*;
pub use tokens::*;

use crate::attributes::AttributeGrammar;
use crate::{Dialect, Problem, ProblemKind, Severity};

/// One grammar file, read.
#[derive(Debug)]
#[non_exhaustive]
pub struct Syntax {
    /// The dialect in which the text was read.
    pub dialect: Dialect,
    /// In order, covering every byte of the text exactly once.
    pub tokens: Vec<Token>,
    /// Starts with [`SymbolId::END`] and [`SymbolId::ACCEPT`].
    pub symbols: Vec<Symbol>,
    /// Every mention of a symbol outside actions, in text order.
    pub occurrences: Vec<Occurrence>,
    /// In text order.
    pub declarations: Vec<Declaration>,
    /// In text order.
    pub rules: Vec<Rule>,
    /// Those of all rules, in text order.
    pub alternatives: Vec<Alternative>,
    /// In the generator's order, those of [`SymbolId::ACCEPT`] first. Empty if there is no start
    /// symbol, or if the dialect is not analysed.
    pub productions: Vec<Production>,
    /// The order in which the generator numbers symbols. Those left out follow by id.
    pub numbering: Vec<SymbolId>,
    /// What the file asks of its generator.
    pub options: Options,
    /// Where a new declaration can start: the beginning of the line after the last one.
    pub declarations_end: TextSize,
    /// What a new line must start with, such as `"> "` in a literate file.
    pub line_prefix: &'static str,
    /// The equations of an attribute grammar, if the file has any.
    pub attributes: Option<AttributeGrammar>,
    /// In text order.
    pub problems: Vec<Problem>,
    /// An error made the reader guess or drop part of the grammar, so conflicts and useless
    /// symbols found in the rest may be false.
    pub damaged: bool,
}

impl Syntax {
    /// Whether the reader has reported a problem of this kind.
    pub fn has_problem(&self, kind: ProblemKind) -> bool {
        self.problems.iter().any(|it| it.kind == kind)
    }

    /// The mention of a symbol that holds `offset` or ends at it.
    pub fn occurrence_at(&self, offset: TextSize) -> Option<&Occurrence> {
        touching(&self.occurrences, offset, |it| it.range).map(|index| &self.occurrences[index])
    }

    /// The mentions of one symbol, in text order.
    pub fn occurrences_of(&self, symbol: SymbolId) -> impl Iterator<Item = &Occurrence> {
        self.occurrences.iter().filter(move |it| it.symbol == symbol)
    }

    /// The index in `tokens` of the token that holds `offset`, or of the last at the text's end.
    pub fn token_index_at(&self, offset: TextSize) -> Option<usize> {
        touching(&self.tokens, offset, |it| it.range)
    }

    /// The declaration that holds `offset` or ends at it.
    pub fn declaration_at(&self, offset: TextSize) -> Option<&Declaration> {
        touching(&self.declarations, offset, |it| it.range).map(|index| &self.declarations[index])
    }

    /// The rule that holds `offset` or ends at it.
    pub fn rule_at(&self, offset: TextSize) -> Option<RuleId> {
        touching(&self.rules, offset, |it| it.range).map(RuleId::new)
    }

    /// The alternative whose extent holds `offset`.
    pub fn alternative_at(&self, offset: TextSize) -> Option<AlternativeId> {
        touching(&self.alternatives, offset, |it| it.extent).map(AlternativeId::new)
    }

    /// The alternatives of one rule, in text order.
    pub fn alternatives_of(&self, rule: RuleId) -> &[Alternative] {
        &self.alternatives[self[rule].alternatives.clone()]
    }

    /// The errors, and the uses of undefined symbols: by these two readings of a text are compared.
    pub(crate) fn faults(&self) -> usize {
        let errors = self.problems.iter().filter(|it| it.severity == Severity::Error).count();
        if self.symbols.iter().all(|it| it.kind != SymbolKind::Undefined) {
            return errors;
        }
        let uses = self.occurrences.iter().filter(|it| it.role == Role::Use);
        errors + uses.filter(|it| self[it.symbol].kind == SymbolKind::Undefined).count()
    }

    /// The token with which rules recover from a syntax error, if the generator has one.
    pub fn error_token(&self) -> Option<SymbolId> {
        let name = self.dialect.generator().error_token?;
        self.symbol_ids().find(|&id| self[id].origin == Origin::BuiltIn && self[id].name == name)
    }

    /// The id of every symbol, in ascending order.
    pub fn symbol_ids(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..self.symbols.len()).map(SymbolId::new)
    }
}

/// Searches sorted, disjoint ranges. One that starts at `offset` beats one that ends there.
fn touching<T>(all: &[T], offset: TextSize, range: impl Fn(&T) -> TextRange) -> Option<usize> {
    let index = all.partition_point(|it| range(it).start() <= offset).checked_sub(1)?;
    range(&all[index]).contains_inclusive(offset).then_some(index)
}

macro_rules! ids {
    ($($id:ident indexes $field:ident: $target:ty;)*) => {$(
        #[doc = concat!("An index into [`Syntax::", stringify!($field), "`].")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(u32);

        impl $id {
            /// The id of the entry at `index`.
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position of its entry.
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Index<$id> for Syntax {
            type Output = $target;

            fn index(&self, id: $id) -> &$target {
                &self.$field[id.index()]
            }
        }

        impl IndexMut<$id> for Syntax {
            fn index_mut(&mut self, id: $id) -> &mut $target {
                &mut self.$field[id.index()]
            }
        }
    )*};
}

ids! {
    SymbolId indexes symbols: Symbol;
    RuleId indexes rules: Rule;
    AlternativeId indexes alternatives: Alternative;
    ProductionId indexes productions: Production;
}
