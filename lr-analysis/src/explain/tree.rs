//! Growing a derivation outwards from its dot, and from left to right behind it.
//!
//! A tree starts as the one rule that holds the dot. It rises by becoming a child of another rule,
//! which adds symbols on both sides. Those behind the dot are *open*, and are dealt with from the
//! left: each is erased, left as it is, or built up from the token that it must begin with.

use super::cheapest::{Edge, cheapest};
use super::facts::Facts;
use super::meter::Meter;
use super::{Derivation, Node};
use crate::limits::within;
use crate::{Item, Rule, Symbol, TooLarge};

/// A shortest derivation of the empty string can be exponentially large.
const MAX_NODES: usize = 2_000_000;

pub(super) struct Tree<'a> {
    facts: &'a Facts<'a>,
    /// The first holds the dot.
    branches: Vec<(Rule, Vec<Child>)>,
    item: Item,
    root: usize,
    /// The children behind the dot that are yet to be dealt with, the leftmost last.
    open: Vec<(usize, usize)>,
}

#[derive(Clone, Copy)]
enum Child {
    Leaf(Symbol),
    Empty(Symbol),
    Branch(usize),
}

impl<'a> Tree<'a> {
    pub(super) fn new(facts: &'a Facts, item: Item) -> Self {
        let mut tree = Self { facts, branches: Vec::new(), item, root: 0, open: Vec::new() };
        tree.add(item);
        tree
    }

    /// Makes the tree the child before the dot of `parent`.
    pub(super) fn rise(&mut self, parent: Item) {
        let child = Child::Branch(self.root);
        self.root = self.add(parent);
        self.branches[self.root].1[self.facts.grammar.dot(parent) - 1] = child;
    }

    /// Derives nothing from the first open child.
    pub(super) fn erase(&mut self) {
        if let Some(&Child::Leaf(symbol)) = self.first_open().as_deref() {
            self.replace(Child::Empty(symbol));
        }
        self.close();
    }

    /// Starts the first open child over, from its leftmost leaf.
    pub(super) fn begin(&mut self, corner: Symbol) {
        self.replace(Child::Leaf(corner));
    }

    /// Makes what the first open child has become so far the left corner of `parent`.
    pub(super) fn climb(&mut self, parent: Item) {
        let Some(corner) = self.replace(Child::Branch(self.branches.len())) else { return };
        let (branch, head) = (self.add(parent), self.facts.head(parent));
        let children = &mut self.branches[branch].1;
        for (child, &symbol) in children.iter_mut().zip(head) {
            *child = Child::Empty(symbol);
        }
        children[head.len() - 1] = corner;
    }

    /// Leaves the first open child as it is.
    pub(super) fn close(&mut self) {
        self.open.pop();
    }

    /// Erases open children up to one that can start with `token`, and makes it do so.
    /// Tells whether there was one.
    pub(super) fn expose(&mut self, token: Symbol, meter: &Meter) -> bool {
        let facts = self.facts;
        while let Some(&mut Child::Leaf(goal)) = self.first_open() {
            if !facts.sets.first(goal).contains(token) {
                self.erase();
                continue;
            }
            let chain = cheapest(token, meter, usize::MAX, |symbol, edges| {
                edges.extend(facts.corner_uses(symbol).iter().map(|&label| Edge {
                    to: facts.lhs(label),
                    label,
                    cost: 1 + facts.required(label),
                }));
                symbol == goal
            });
            self.begin(token);
            for item in chain.into_iter().flatten() {
                let open = self.open.len();
                self.climb(item);
                self.open.truncate(open);
            }
            return true;
        }
        false
    }

    pub(super) fn finish(self, meter: &Meter) -> Result<Derivation, TooLarge> {
        let (grammar, mut nodes) = (self.facts.grammar, Vec::new());
        let mut todo = vec![Ok(Child::Branch(self.root))];
        while let Some(next) = todo.pop() {
            meter.spend(1);
            within(nodes.len(), MAX_NODES, "nodes in one derivation")?;
            match next {
                Err(node) => nodes.push(node),
                Ok(Child::Leaf(symbol)) => nodes.push(Node::Leaf(symbol)),
                Ok(Child::Empty(symbol)) => {
                    let rule = self.facts.shortest_rule(symbol).expect("tokens are not erased");
                    nodes.push(Node::Open(rule));
                    todo.push(Err(Node::Close));
                    todo.extend(grammar.rhs(rule).iter().rev().map(|&it| Ok(Child::Empty(it))));
                }
                Ok(Child::Branch(branch)) => {
                    let (rule, children) = &self.branches[branch];
                    nodes.push(Node::Open(*rule));
                    todo.push(Err(Node::Close));
                    todo.extend(children.iter().rev().copied().map(Ok));
                    if branch == 0 {
                        todo.insert(todo.len() - grammar.dot(self.item), Err(Node::Dot));
                    }
                }
            }
        }
        Ok(Derivation { nodes: nodes.into(), item: self.item })
    }

    /// Adds a branch of leaves, and opens those after the item's dot.
    fn add(&mut self, item: Item) -> usize {
        let (grammar, branch) = (self.facts.grammar, self.branches.len());
        let rule = grammar.rule_of(item);
        let children: Vec<_> = grammar.rhs(rule).iter().copied().map(Child::Leaf).collect();
        self.open.extend((grammar.dot(item)..children.len()).rev().map(|it| (branch, it)));
        self.branches.push((rule, children));
        branch
    }

    fn first_open(&mut self) -> Option<&mut Child> {
        let &(branch, position) = self.open.last()?;
        Some(&mut self.branches[branch].1[position])
    }

    fn replace(&mut self, child: Child) -> Option<Child> {
        Some(std::mem::replace(self.first_open()?, child))
    }
}
