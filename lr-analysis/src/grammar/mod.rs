//! An augmented grammar as flat arrays.

mod builder;
mod usefulness;

pub use builder::GrammarBuilder;
pub(crate) use usefulness::derivers;

use crate::groups::Groups;

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// The one with this number.
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// Its number, from 0.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use index_type;

index_type! {
    /// A token or a nonterminal. The first token is the end of input, and the first nonterminal is
    /// the left side of the augmenting rules.
    Symbol
}
index_type! {
    /// Useful rules are numbered first, in the order given, as in Bison's report.
    Rule
}
index_type! {
    /// A rule with a dot. The items of a rule are consecutive, and ordered as the rules are.
    Item
}

impl Symbol {
    /// The end of input.
    pub const END: Self = Self(0);
    /// Stands after the last symbol of each rule.
    const NONE: Self = Self(u32::MAX);
}

impl Item {
    /// With the dot moved over the next symbol, which must exist.
    #[inline]
    pub(crate) fn advanced(self) -> Self {
        Self(self.0 + 1)
    }
}

/// Two grammars are equal exactly when they are built alike, whatever their text looked like.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grammar {
    /// By token.
    precedence: Vec<Option<Precedence>>,
    /// By nonterminal, or empty if none has a precedence.
    nonterminal_precedence: Vec<Option<Precedence>>,
    /// By symbol.
    usefulness: Vec<Usefulness>,
    /// By item.
    after_dot: Vec<Symbol>,
    /// By item.
    rule_of: Vec<Rule>,
    rules: Vec<RuleData>,
    useful_rules: usize,
    /// By symbol.
    productive_rules: Groups<Rule>,
    conventions: Conventions,
    /// By rule, or empty if each is its own original.
    originals: Vec<Rule>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct RuleData {
    lhs: Symbol,
    first_item: u32,
    length: u32,
    precedence: RulePrecedence,
    /// Its position among the rules given to the builder.
    given: u32,
}

/// A token's place among the levels of precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// A higher level binds tighter.
    pub level: u32,
    /// What settles a tie within the level.
    pub associativity: Associativity,
}

/// What happens when a rule and a token of the same level compete.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    /// The rule is reduced.
    Left,
    /// The token is shifted.
    Right,
    /// The token is an error.
    NonAssoc,
    /// A tie stays a conflict.
    Unspecified,
}

/// Where a rule takes its precedence from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RulePrecedence {
    /// It has none.
    None,
    /// That of this symbol, if it has one. Only for yecc can it be a nonterminal.
    Of(Symbol),
    /// The rule gives way to every other action.
    Yields,
}

/// Whether a symbol takes part in deriving any sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usefulness {
    /// It is in the derivation of some sentence.
    Useful,
    /// It derives no string of tokens.
    Unproductive,
    /// It is in no derivation of a sentence. A token is so if no useful rule holds it.
    Unreachable,
}

/// Where generators differ. The default is Bison.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conventions {
    /// Number states breadth first, taking symbols in the order in which they stand after the dot.
    pub lecture_numbering: bool,
    /// Keep the states that precedence cuts off.
    pub keep_unreachable_states: bool,
    /// How conflicts are settled and counted.
    pub referee: ConflictPolicy,
    /// A token that the generator takes for no lookahead, so that nothing conflicts on it.
    pub never_ahead: Option<Symbol>,
    /// Count as if a parse could also start at the first rule, as Happy does.
    pub stray_start: bool,
    /// Keep the rules that derive no sentence, as of a grammar whose base cases are still missing.
    /// Such tables can be shown and run, but no search for sentences can be made on them.
    pub is_fragment: bool,
}

/// Whose way is followed to settle and count the actions that compete for one state and token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConflictPolicy {
    /// GNU Bison, whose rules meet the shift in order until one beats it.
    #[default]
    Bison,
    /// The original Yacc, and so byacc and ocamlyacc.
    Yacc,
    /// As Yacc, but empty rules come last.
    Goyacc,
    /// The first rule beats the others, and it alone meets the shift.
    Grmtools,
    /// Each rule meets the shift as if it were the only one.
    Lrama,
    /// Precedence also settles a conflict between two rules.
    Lemon,
    /// Precedence counts against several rules only if it removes them all.
    Menhir,
    /// Actions meet in the order of their items, and only the last meeting is reported.
    Happy,
    /// Racc's: the first of several rules alone meets the shift, and they count as one conflict.
    Racc,
    /// Jison's: each rule meets the action that leads so far, from the longest rule.
    Jison,
    /// CUP's: a precedence on one side is enough, and two rules conflict once in a state.
    Cup,
    /// That of PLY and SLY: a rule with a precedence beats a token without one.
    Ply,
    /// yecc's: a precedence on one side is enough, and nonterminals can have one.
    Yecc,
}

impl Grammar {
    /// Notes the rules that are variants of one written rule, and differ only in tokens that the
    /// generator shifts to one state. `written` tells that rule from a rule's given position.
    pub fn with_variants<T: PartialEq>(mut self, written: impl Fn(usize) -> Option<T>) -> Self {
        let source = |rule| written(self.given_position(rule));
        let mut originals: Vec<Rule> = Vec::with_capacity(self.rules.len());
        for rule in self.all_rules() {
            let last = originals.last().copied();
            let same = last.filter(|&it| source(it).is_some() && source(it) == source(rule));
            originals.push(same.unwrap_or(rule));
        }
        self.originals = originals;
        self
    }

    /// The first of the rule's variants, which follow it.
    pub fn original(&self, rule: Rule) -> Rule {
        self.originals.get(rule.index()).copied().unwrap_or(rule)
    }

    /// With the end of input.
    #[inline]
    pub fn token_count(&self) -> usize {
        self.precedence.len()
    }

    /// Tokens and nonterminals together.
    pub fn symbol_count(&self) -> usize {
        self.usefulness.len()
    }

    /// Starts with [`Symbol::END`].
    pub fn tokens(&self) -> impl Iterator<Item = Symbol> + use<> {
        (0..self.token_count()).map(Symbol::new)
    }

    /// Starts with [`Self::accept`].
    pub fn nonterminals(&self) -> impl Iterator<Item = Symbol> + use<> {
        (self.token_count()..self.symbol_count()).map(Symbol::new)
    }

    /// Whether the symbol is a token rather than a nonterminal.
    #[inline]
    pub fn is_token(&self, symbol: Symbol) -> bool {
        symbol.index() < self.token_count()
    }

    /// The left side of the augmenting rules. To reduce one of them is to accept.
    pub fn accept(&self) -> Symbol {
        Symbol::new(self.token_count())
    }

    /// Whether the symbol takes part in deriving any sentence.
    pub fn usefulness(&self, symbol: Symbol) -> Usefulness {
        self.usefulness[symbol.index()]
    }

    /// The precedence declared for a token, or for a nonterminal as yecc allows.
    pub fn precedence(&self, symbol: Symbol) -> Option<Precedence> {
        match symbol.index().checked_sub(self.token_count()) {
            None => self.precedence[symbol.index()],
            Some(nonterminal) => *self.nonterminal_precedence.get(nonterminal)?,
        }
    }

    /// The useful rules: those from which automata are built.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = Rule> + use<> {
        (0..self.useful_rules).map(Rule::new)
    }

    /// The useful rules, then the others.
    pub fn all_rules(&self) -> impl ExactSizeIterator<Item = Rule> + use<> {
        (0..self.rules.len()).map(Rule::new)
    }

    /// The productive rules of a symbol, in order. Those of a useful symbol are all useful.
    #[inline]
    pub fn rules_of(&self, symbol: Symbol) -> &[Rule] {
        &self.productive_rules[symbol.index()]
    }

    /// The nonterminal that the rule defines.
    #[inline]
    pub fn lhs(&self, rule: Rule) -> Symbol {
        self.rules[rule.index()].lhs
    }

    /// The symbols that the rule derives.
    #[inline]
    pub fn rhs(&self, rule: Rule) -> &[Symbol] {
        let data = &self.rules[rule.index()];
        &self.after_dot[data.first_item as usize..][..data.length as usize]
    }

    /// As it was given to the builder.
    pub fn rule_precedence(&self, rule: Rule) -> RulePrecedence {
        self.rules[rule.index()].precedence
    }

    /// The rule's position among those given to the builder.
    pub fn given_position(&self, rule: Rule) -> usize {
        self.rules[rule.index()].given as usize
    }

    /// `dot` is at most the rule's length.
    #[inline]
    pub fn item(&self, rule: Rule, dot: usize) -> Item {
        Item(self.rules[rule.index()].first_item + dot as u32)
    }

    /// The rule in which the item's dot stands.
    #[inline]
    pub fn rule_of(&self, item: Item) -> Rule {
        self.rule_of[item.index()]
    }

    /// How many symbols stand before the dot.
    #[inline]
    pub fn dot(&self, item: Item) -> usize {
        (item.0 - self.rules[self.rule_of(item).index()].first_item) as usize
    }

    /// `None` if the item is completed.
    #[inline]
    pub fn after_dot(&self, item: Item) -> Option<Symbol> {
        Some(self.after_dot[item.index()]).filter(|&symbol| symbol != Symbol::NONE)
    }

    /// All rules, in the order in which they were given to the builder.
    pub(crate) fn given_rules(&self) -> Vec<Rule> {
        let mut rules: Vec<Rule> = self.all_rules().collect();
        rules.sort_by_key(|&it| self.given_position(it));
        rules
    }

    /// Each symbol that has a precedence, with that precedence.
    pub(crate) fn precedences(&self) -> impl Iterator<Item = (Symbol, Precedence)> {
        self.tokens().chain(self.nonterminals()).filter_map(|it| Some((it, self.precedence(it)?)))
    }

    pub(crate) fn item_count(&self) -> usize {
        self.after_dot.len()
    }

    pub(crate) fn conventions(&self) -> Conventions {
        self.conventions
    }
}
