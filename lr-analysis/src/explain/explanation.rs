//! What is known about one conflict.

use crate::{Grammar, Item, Method, Rule, Symbol};

/// Why one conflict is there, with evidence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// What has been proved about it.
    pub cause: Cause,
    /// Its shape, if that is a usual one.
    pub kind: Option<Kind>,
    /// One for each of two competing actions: a shift comes first, and reductions in the
    /// conflict's order. `None` exactly if the cause is [`Cause::Unreachable`].
    pub derivations: Option<[Derivation; 2]>,
    /// `None` if no short one was found.
    pub input: Option<Input>,
}

/// What has been proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    /// The two derivations have the same root and the same yield.
    Ambiguous,
    /// This stronger method has no conflict on the token in any state with the same items.
    Method(Method),
    /// This many tokens behind the conflict's own always leave at most one action possible.
    Lookahead(usize),
    /// Precedence has removed every way into the conflict.
    Unreachable,
    /// The searches ended without a proof of any of these.
    Unknown,
}

/// A usual shape of conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// The last operand of `left` can also be the first of `right`.
    Operators {
        /// The rule that comes first in the input.
        left: Rule,
        /// The rule that comes second.
        right: Rule,
    },
    /// The optional ending of `long` can belong to an inner construct or, if the inner one ends by
    /// reducing `short`, to an outer one.
    DanglingElse {
        /// The rule without the ending.
        short: Rule,
        /// The rule with it.
        long: Rule,
    },
    /// Both reductions have the same left and right side.
    Duplicate {
        /// One of the rules.
        first: Rule,
        /// Its twin.
        second: Rule,
    },
    /// The left side of `rule` derives itself alone, by this rule and maybe others.
    Cycle {
        /// A rule on the cycle.
        rule: Rule,
    },
    /// Two rules of one nonterminal derive the empty string.
    TwoEmpties {
        /// One of the rules.
        first: Rule,
        /// The other.
        second: Rule,
    },
    /// The recursive rule `list` adds an `element` that can derive nothing.
    EmptyElement {
        /// The rule that makes the list longer.
        list: Rule,
        /// The symbol that it adds.
        element: Symbol,
    },
    /// An empty rule, that of an optional part or a mid-rule action, must be reduced too early.
    EarlyChoice {
        /// The empty rule.
        empty: Rule,
    },
    /// The token separates the elements of `list`, and can also come after the last.
    TrailingSeparator {
        /// The rule that makes the list longer.
        list: Rule,
    },
    /// The token can go on with one element of a list, or start the next, as nothing separates them.
    NoSeparator {
        /// The recursive rule of the list.
        list: Rule,
    },
    /// The elements of a list are lists with the same separator, or with none.
    ListOfLists {
        /// The recursive rule of the list around.
        outer: Rule,
        /// That of the list within.
        inner: Rule,
    },
    /// A token is a binary operator, and also a keyword between two operands of a longer rule.
    OperatorAndKeyword {
        /// The rule of the operator.
        operator: Rule,
        /// The longer rule.
        construct: Rule,
        /// The token in both.
        token: Symbol,
    },
    /// The token can be an operator after one operand, or before the next.
    PrefixOrPostfix {
        /// The rule that starts with the token.
        prefix: Rule,
        /// The rule that ends with it.
        postfix: Rule,
    },
    /// A token is a keyword of one rule, and can also stand alone, as a name does.
    KeywordAsName {
        /// The rule whose right side is that token alone.
        name: Rule,
        /// The rule of which it is a keyword.
        keyword: Rule,
    },
    /// After either action comes something of unbounded length, and no ambiguity was found.
    SharedPrefix {
        /// A recursive nonterminal in what comes.
        repeated: Symbol,
    },
    /// Each derivation shows a context in which only its action is right.
    MergedStates,
    /// LR(0) or SLR(1) reduces `rule` before a token that never follows it in this state, so its
    /// derivation goes on with another. `elsewhere` shows where the token does follow, if anywhere.
    WideLookahead {
        /// The rule that is reduced in vain.
        rule: Rule,
        /// A derivation in which the token follows it.
        elsewhere: Option<Derivation>,
    },
}

/// A derivation tree with a dot. The symbols before the dot are the top of the parser's stack.
///
/// The conflict's token comes right after the dot, except under [`Kind::WideLookahead`], and
/// except for an end of input that the augmenting rule at the root does not spell out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    pub(super) nodes: Box<[Node]>,
    pub(super) item: Item,
}

/// A tree is a flat list, since a grammar decides how deep it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    /// Starts a subtree, whose children come before the matching `Close`.
    Open(Rule),
    /// Ends a subtree.
    Close,
    /// A token, or a nonterminal that is not expanded.
    Leaf(Symbol),
    /// Where the parser stands at the conflict.
    Dot,
}

/// A sentence that takes the parser from its start into the conflict. Earlier conflicts on the way
/// go as they do by default, unless no such sentence was found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Input {
    /// Without the end of input.
    pub tokens: Box<[Symbol]>,
    /// How many of them are shifted before the conflict.
    pub dot: usize,
}

impl Derivation {
    /// In preorder.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The item that holds the dot. The action is to reduce if it is completed, else to shift.
    pub fn item(&self) -> Item {
        self.item
    }

    /// The rule at the top of the tree.
    pub fn root(&self) -> Rule {
        match self.nodes[0] {
            Node::Open(rule) => rule,
            _ => unreachable!("a derivation starts with its root"),
        }
    }

    /// The leaves before the dot.
    pub fn before(&self) -> impl Iterator<Item = Symbol> {
        self.nodes.iter().take_while(|&&it| it != Node::Dot).filter_map(leaf)
    }

    /// The leaves after the dot.
    pub fn after(&self) -> impl Iterator<Item = Symbol> {
        self.nodes.iter().skip_while(|&&it| it != Node::Dot).filter_map(leaf)
    }

    pub(super) fn dot_position(&self) -> usize {
        self.nodes.iter().take_while(|&&it| it != Node::Dot).count()
    }

    /// Of the first leaf after the dot.
    pub(super) fn token_position(&self) -> Option<usize> {
        (self.dot_position()..self.nodes.len()).find(|&it| leaf(&self.nodes[it]).is_some())
    }

    /// The subtrees around a node, from the root down: where each opens, and how far it has got.
    pub(super) fn open_at(&self, grammar: &Grammar, position: usize) -> Vec<(usize, Item)> {
        let mut open: Vec<(usize, Item)> = Vec::new();
        for (index, &node) in self.nodes[..position].iter().enumerate() {
            match node {
                Node::Open(rule) => open.push((index, grammar.item(rule, 0))),
                Node::Dot => {}
                Node::Leaf(_) | Node::Close => {
                    open.pop_if(|_| node == Node::Close);
                    if let Some((_, item)) = open.last_mut() {
                        *item = item.advanced();
                    }
                }
            }
        }
        open
    }
}

fn leaf(node: &Node) -> Option<Symbol> {
    match *node {
        Node::Leaf(symbol) => Some(symbol),
        _ => None,
    }
}
