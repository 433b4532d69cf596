//! The written layer.

use std::ops::Range;

use text_size::TextRange;

use super::{RuleId, SymbolId};

/// A left side and the alternatives that follow it. A symbol may have several.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rule {
    /// The symbol that it defines.
    pub lhs: SymbolId,
    /// Where that symbol is written.
    pub name: TextRange,
    /// The name given to its value, without brackets.
    pub label: Option<TextRange>,
    /// From its first token to its terminator, or to the end of its last alternative.
    pub range: TextRange,
    /// Indices into [`Syntax::alternatives`](super::Syntax::alternatives).
    pub alternatives: Range<usize>,
}

/// One right side of a rule, as it is written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Alternative {
    /// The rule that it belongs to.
    pub rule: RuleId,
    /// The `:` or `|` before it; an empty range where none is written.
    pub opener: TextRange,
    /// From its first token to its last, annotations and final action included. An empty range
    /// after the opener if nothing is written.
    pub range: TextRange,
    /// From the opener's end to the next opener, the terminator, or else the end of `range`.
    pub extent: TextRange,
    /// Its symbols and actions, in order.
    pub elements: Vec<Element>,
    /// `%empty` or `ε`.
    pub empty_marker: Option<TextRange>,
    /// The whole `%prec` annotation.
    pub prec: Option<TextRange>,
    /// It carries another annotation, such as `%dprec`, `%merge` or `%expect`.
    pub annotated: bool,
}

/// A symbol or an action in an alternative.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Element {
    /// What it is.
    pub kind: ElementKind,
    /// With its label, tag, arguments or suffix.
    pub range: TextRange,
    /// The name given to its value, without brackets.
    pub label: Option<TextRange>,
}

impl Element {
    /// The one symbol that it puts in a production: itself, or that of a mid-rule action.
    pub fn symbol(&self) -> Option<SymbolId> {
        match &self.kind {
            ElementKind::Symbol(symbol) => Some(*symbol),
            ElementKind::Action(action) => action.symbol,
            ElementKind::Compound => None,
        }
    }

    /// The action, if it is one.
    pub fn action(&self) -> Option<&Action> {
        match &self.kind {
            ElementKind::Action(action) => Some(action),
            _ => None,
        }
    }
}

/// What an [`Element`] is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ElementKind {
    /// A plain use of a symbol.
    Symbol(SymbolId),
    /// Expands to a symbol or to several: `list(x)`, `x?`, `A|B`.
    Compound,
    /// A block of code, at the end of the alternative or before it.
    Action(Action),
}

/// A block of code. Unless it ends its alternative, it is a symbol of its own.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Action {
    /// With its braces.
    pub code: TextRange,
    /// The nonterminal that stands for a mid-rule action.
    pub symbol: Option<SymbolId>,
    /// In text order.
    pub references: Vec<Reference>,
}

/// A use of a value or a location in an action: `$$`, `$2`, `$<tag>name`, `@1`, a Lemon label.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Reference {
    /// All of it, from the `$` on.
    pub range: TextRange,
    /// The number or name alone, which renumbering or renaming replaces.
    pub key: TextRange,
    /// How it is written.
    pub form: ReferenceForm,
    /// Whose value or location it means.
    pub target: Target,
    /// The explicit type, without brackets.
    pub tag: Option<TextRange>,
    /// `@` rather than `$`.
    pub is_location: bool,
}

/// How a [`Reference`] names its target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReferenceForm {
    /// `$$`.
    Result,
    /// By position, as `$2` does.
    Number,
    /// By the name of the symbol itself.
    SymbolName,
    /// By a name that the rule gives to the value.
    Label,
}

/// Whose value or location a [`Reference`] means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// The rule's left side.
    Lhs,
    /// An index into the alternative's elements. `$$` in a mid-rule action is that action.
    Element(u32),
    /// On the stack below the rule: 0 for `$0`, 1 for `$-1`.
    Below(u32),
    /// Nothing, or several things. A problem says which.
    Unresolved,
}
