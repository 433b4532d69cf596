//! The rewrites, told so that they can be done again on the text of a grammar.

use crate::Symbol;

/// A rewrite that keeps the language. A new nonterminal is numbered after all that exist.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Writes out the alternatives of a nonterminal where it is used. It goes if no use is left.
    Inline {
        /// The nonterminal.
        symbol: Symbol,
        /// Some of its uses, none of them in its own rules.
        sites: Vec<Site>,
    },
    /// Turns `x: a | b | c` into `x: a | rest` and `rest: b | c`.
    Separate {
        /// The alternative that stays: `a`.
        kept: Alternative,
        /// The new nonterminal.
        rest: Symbol,
    },
    /// Uses one of two nonterminals with the same rules in the place of the other.
    Merge {
        /// The one that stays.
        kept: Symbol,
        /// The one that goes.
        merged: Symbol,
    },
    /// Moves the start that some alternatives share, which ends in an action, to a rule of its own.
    Factor {
        /// The action in each of them.
        actions: Vec<Site>,
        /// The new nonterminal.
        prefix: Symbol,
    },
    /// Turns `list: item | item separator list` into `list: item | list separator item`.
    Turn {
        /// The right-recursive nonterminal.
        list: Symbol,
    },
    /// Removes an alternative whose sentences the other rules derive too.
    Drop {
        /// The one that goes.
        alternative: Alternative,
    },
    /// Moves a mid-rule action past the next symbol. It joins an action that it then meets, and is
    /// the final action if nothing follows.
    Postpone {
        /// Where the action is.
        action: Site,
    },
}

/// A rule, named by what it says, since its number changes with every step.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Alternative {
    /// Its left side.
    pub lhs: Symbol,
    /// Its right side.
    pub rhs: Vec<Part>,
    /// How many earlier rules say the same.
    pub copy: usize,
}

/// What stands at one place of a right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// A token or a nonterminal.
    Symbol(Symbol),
    /// A mid-rule action. Each copy of it is a nonterminal of its own.
    Action,
}

/// A place in a right side.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Site {
    /// The rule.
    pub host: Alternative,
    /// An index into its right side.
    pub position: usize,
}

/// A conflict that some steps bring, between reducing an alternative and shifting a token.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Leftover {
    /// What can be reduced.
    pub alternative: Alternative,
    /// What can be shifted.
    pub token: Symbol,
    /// The original parser went on to reduce that alternative, so it is the shift that must give way.
    pub is_reduced: bool,
}
