use text_size::TextRange;

use super::Associativity;

/// A directive with its arguments, or a block of code outside the rules.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Declaration {
    /// What it declares.
    pub kind: DeclarationKind,
    /// From the keyword to the end of the last argument or terminator.
    pub range: TextRange,
    /// The directive, or the opener of a block of code.
    pub keyword: TextRange,
}

/// What a [`Declaration`] declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DeclarationKind {
    /// `%token` or its like.
    Token,
    /// One level of precedence, such as `%left`.
    Level(Associativity),
    /// `%type` or `%nterm`.
    Type,
    /// The start symbols.
    Start,
    /// Any other that lists symbols, such as `%destructor`.
    SymbolList,
    /// `%union`, whose members are the tags.
    Union,
    /// Code that is copied into the parser.
    Code,
    /// A setting of the generator.
    Other,
}

/// What the file asks of its generator.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// With the range of the whole declaration.
    pub method: Option<(Method, TextRange)>,
    /// The numbers of conflicts that the file declares.
    pub expect: Expectations,
    /// The generator goes on when it finds other numbers than those.
    pub expect_only_warns: bool,
    /// The parser follows every side of a conflict at once.
    pub glr: bool,
    /// The code with which it merges two parses, unless their rule has its own.
    pub merger: Option<TextRange>,
    /// The states that reduce without a matching lookahead, if the file says.
    pub default_reductions: Option<super::DefaultReductions>,
    /// The parser makes sure that it can shift a token before it reduces, as by `parse.lac`.
    pub checks_lookahead: bool,
    /// States that precedence cuts off stay in the tables.
    pub keep_unreachable_states: bool,
    /// The token that matches any token without an action, as by Lemon's `%wildcard`.
    pub wildcard: Option<super::SymbolId>,
    /// Values are told apart by tags, as with `%union`.
    pub typed: bool,
    /// A tag is a type, and not a member of the type that holds every value.
    pub tags_are_types: bool,
    /// The language of the actions, if the file names one.
    pub language: Option<crate::ActionLanguage>,
    /// How deep the parser's stack can get, if the file says. 0 means that it grows.
    pub stack_limit: Option<u32>,
    /// Some action uses a value below its rule on the stack, as `$0` does.
    pub reaches_below: bool,
    /// The type of every symbol that has none of its own.
    pub default_type: Option<TextRange>,
    /// The members of `%union`.
    pub tags: Vec<TextRange>,
}

/// A way to build LR tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// LR(0): a completed rule is reduced whatever comes next.
    Lr0,
    /// SLR(1): it is reduced on the FOLLOW set of its left side.
    Slr,
    /// LALR(1): the LR(0) states, with exact lookaheads.
    Lalr,
    /// IELR(1): LALR(1), with the states split whose merging does harm.
    Ielr,
    /// Canonical LR(1).
    Lr1,
}

/// `%expect` and `%expect-rr`, of the file or of one alternative. The reader leaves out one that
/// the generator ignores.
#[derive(Clone, Copy, Debug, Default)]
pub struct Expectations {
    /// `%expect`.
    pub shift_reduce: Option<Expect>,
    /// `%expect-rr`.
    pub reduce_reduce: Option<Expect>,
}

/// One declared number of conflicts.
#[derive(Clone, Copy, Debug)]
pub struct Expect {
    /// How many are expected.
    pub count: u32,
    /// The directive and its number.
    pub range: TextRange,
    /// The number alone.
    pub number: TextRange,
}
