use text_size::TextRange;

use super::SymbolId;

impl SymbolId {
    /// The end of the input: `$end`, or `$` in textbook notation.
    pub const END: Self = Self::new(0);
    /// The left side of the augmenting productions: `$accept`, or `S'`.
    pub const ACCEPT: Self = Self::new(1);
}

/// A token, a nonterminal, or another name that a grammar uses.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Symbol {
    /// Its one name in all output. No two terminals or nonterminals share one.
    pub name: String,
    /// What it is.
    pub kind: SymbolKind,
    /// Where it comes from.
    pub origin: Origin,
    /// A second spelling of a token, with its quotes.
    pub alias: Option<String>,
    /// The characters that a literal or an alias stands for: `+` for `'+'`.
    pub literal: Option<String>,
    /// The token's number, where the file fixes it.
    pub number: Option<u32>,
    /// The type of its value, without brackets.
    pub value_type: Option<TextRange>,
    /// The level that a declaration gives it.
    pub precedence: Option<Precedence>,
    /// The token that the parser tries when this one has no action, as by Lemon's `%fallback`.
    pub fallback: Option<SymbolId>,
    /// The file says that it is unused on purpose, as by `%expect-unused`.
    pub may_be_unused: bool,
}

/// What a [`Symbol`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SymbolKind {
    /// A token.
    Terminal,
    /// The left side of some productions.
    Nonterminal,
    /// Expanded away, and so in no production: a parameterised or inlined rule, a token class.
    Macro,
    /// A formal parameter of a macro.
    Parameter,
    /// Mentioned, but neither declared nor given a rule. The reader leaves reporting to the caller.
    Undefined,
}

/// Where a [`Symbol`] comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// The file spells it.
    Written,
    /// The generator provides it: `$end`, `error`, a rule of a standard library.
    BuiltIn,
    /// Stands for an action in the middle of an alternative.
    MidRuleAction,
    /// The expansion of this macro for one list of arguments.
    InstanceOf(SymbolId),
    /// Stands for an operator of EBNF, and for the rest of the alternative after it.
    Helper,
}

/// A symbol's place among the levels of precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// From 1; a higher level binds tighter.
    pub level: u32,
    /// What settles a tie within the level.
    pub associativity: Associativity,
}

/// How operators of one level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a = b = c` is `a = (b = c)`.
    Right,
    /// `a < b < c` is an error.
    NonAssoc,
    /// A level without associativity, as by `%precedence`.
    Unspecified,
}

/// A mention of a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence {
    /// With quotes or brackets, if it is written with them.
    pub range: TextRange,
    /// The symbol that is mentioned.
    pub symbol: SymbolId,
    /// What the mention does.
    pub role: Role,
    /// Written as the symbol's alias, which a rename leaves alone.
    pub by_alias: bool,
}

/// What an [`Occurrence`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// The left side of a rule, or a formal parameter.
    Definition,
    /// In `%token` or its like.
    Declaration,
    /// In a precedence declaration.
    Level,
    /// In any other declaration: `%type`, `%start`, `%destructor`.
    Mention,
    /// On the right side of a rule.
    Use,
    /// After `%prec`.
    Prec,
}
