use text_size::TextRange;

use super::Associativity;

/// A directive with its arguments, or a block of code outside the rules.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Declaration {
    pub kind: DeclarationKind,
    /// From the keyword to the end of the last argument or terminator.
    pub range: TextRange,
    pub keyword: TextRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DeclarationKind {
    Token,
    Level(Associativity),
    /// `%type` or `%nterm`.
    Type,
    Start,
    /// Any other that lists symbols, such as `%destructor`.
    SymbolList,
    /// `%union`, whose members are the tags.
    Union,
    Code,
    Other,
}

/// What the file asks of its generator.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// With the range of the whole declaration.
    pub method: Option<(Method, TextRange)>,
    pub expect: Expectations,
    pub glr: bool,
    pub keep_unreachable_states: bool,
    /// The token that matches any token without an action, as by Lemon's `%wildcard`.
    pub wildcard: Option<super::SymbolId>,
    /// Values are told apart by tags, as with `%union`.
    pub typed: bool,
    /// Some action uses a value below its rule on the stack, as `$0` does.
    pub reaches_below: bool,
    /// The type of every symbol that has none of its own.
    pub default_type: Option<TextRange>,
    /// The members of `%union`.
    pub tags: Vec<TextRange>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    Lr0,
    Slr,
    Lalr,
    Ielr,
    Lr1,
}

/// `%expect` and `%expect-rr`, of the file or of one alternative. The reader leaves out one that
/// the generator ignores.
#[derive(Clone, Copy, Debug, Default)]
pub struct Expectations {
    pub shift_reduce: Option<Expect>,
    pub reduce_reduce: Option<Expect>,
}

#[derive(Clone, Copy, Debug)]
pub struct Expect {
    pub count: u32,
    /// The directive and its number.
    pub range: TextRange,
    pub number: TextRange,
}
