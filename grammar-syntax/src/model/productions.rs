//! The plain layer.

use text_size::TextRange;

use super::{AlternativeId, Expectations, SymbolId};

/// One BNF production, as the generator sees it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Production {
    /// The nonterminal that it defines.
    pub lhs: SymbolId,
    /// The symbols that it derives.
    pub rhs: Vec<Slot>,
    /// Where findings about it are shown: its symbols without the final action, the opener or
    /// marker of an empty alternative, a mid-rule action, or the use of a library rule.
    pub range: TextRange,
    /// The alternative that it comes from. For a mid-rule action, the one around it.
    pub alternative: Option<AlternativeId>,
    /// The token whose precedence it takes, by its generator's convention or by `%prec`.
    pub precedence: Option<SymbolId>,
    /// It loses every conflict without a report, as by Happy's `%shift`.
    pub yields: bool,
    /// The numbers of conflicts that its alternative declares for itself.
    pub expect: Option<Box<Expectations>>,
    /// Its number in a notation where the file, and no generator, numbers the rules.
    pub number: Option<u32>,
}

/// A symbol on the right side of a production.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    /// A terminal, a nonterminal or an undefined symbol.
    pub symbol: SymbolId,
    /// The text that put it there.
    pub range: TextRange,
}

impl Production {
    pub(crate) fn new(lhs: SymbolId, rhs: Vec<Slot>, range: TextRange) -> Self {
        Self {
            lhs,
            rhs,
            range,
            alternative: None,
            precedence: None,
            yields: false,
            expect: None,
            number: None,
        }
    }
}
