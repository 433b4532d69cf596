//! Recognising the shapes of conflict in which the language itself leaves a choice open, so that
//! only the grammar's author can say what is meant.

use rustc_hash::FxHashSet;

use super::kinds::Pair;
use super::{Cause, Kind};
use crate::{Item, Rule, Symbol};

/// How far above the dot or the token the rules of a shape are looked for.
const MAX_LEVELS: usize = 4;
/// How many nonterminals are looked through for one that repeats.
const MAX_SYMBOLS: usize = 200;

impl Pair<'_> {
    pub(super) fn open_choice(&self, cause: Cause) -> Option<Kind> {
        let ambiguous = || {
            (self.operator_and_keyword())
                .or_else(|| self.prefix_or_postfix())
                .or_else(|| self.list_of_lists())
                .or_else(|| self.keyword_as_name())
                .or_else(|| self.no_separator())
        };
        match cause {
            Cause::Ambiguous => ambiguous(),
            Cause::Unknown => (self.keyword_as_name()).or_else(|| self.shared_prefix()),
            _ => self.keyword_as_name(),
        }
    }

    fn rhs(&self, item: Item) -> &[Symbol] {
        self.facts.grammar.rhs(self.rule(item))
    }

    /// In one derivation, the innermost rule that has something before the token.
    fn continued(&self, derivation: usize) -> Option<Item> {
        let spine = self.token_spines[derivation].iter();
        spine.copied().find(|&it| !self.facts.head(it).is_empty())
    }

    /// The rule adds an element to one end of a list.
    fn repeats(&self, item: Item) -> bool {
        let (list, rhs) = (self.facts.lhs(item), self.rhs(item));
        rhs.len() > 1 && (rhs[0] == list) != (rhs[rhs.len() - 1] == list)
    }

    /// One rule is `e T e`, and a longer one has `T` between its last two operands.
    fn operator_and_keyword(&self) -> Option<Kind> {
        let grammar = self.facts.grammar;
        let spines = self.spines.iter().chain(&self.token_spines);
        let near = Vec::from_iter(spines.flat_map(|it| it.iter().take(MAX_LEVELS)).copied());
        near.iter().find_map(|&short| {
            let &[left, token, right] = self.rhs(short) else { return None };
            let is_binary =
                grammar.is_token(token) && !grammar.is_token(left) && !grammar.is_token(right);
            let holds =
                |long: &&Item| matches!(*self.rhs(**long), [_, .., _, inner, _] if inner == token);
            let long = *near.iter().find(holds).filter(|_| is_binary)?;
            Some(Kind::OperatorAndKeyword {
                operator: self.rule(short),
                construct: self.rule(long),
                token,
            })
        })
    }

    /// The token ends an operand's rule in one derivation, and starts one in the other.
    fn prefix_or_postfix(&self) -> Option<Kind> {
        let [postfix, prefix] = [*self.token_spines[0].first()?, *self.token_spines[1].first()?];
        let (&[operand, after], &[before, other]) = (self.rhs(postfix), self.rhs(prefix)) else {
            return None;
        };
        let is_token = |it| self.facts.grammar.is_token(it);
        (after == before && is_token(after) && !is_token(operand) && !is_token(other)).then(|| {
            Kind::PrefixOrPostfix { prefix: self.rule(prefix), postfix: self.rule(postfix) }
        })
    }

    /// The token continues one list in one derivation, and a list around that in the other.
    fn list_of_lists(&self) -> Option<Kind> {
        let (inner, outer) = (self.continued(0)?, self.continued(1)?);
        let [short, long] = [inner, outer].map(|it| self.rhs(it));
        let separator = |rhs: &'_ [Symbol]| rhs[1..rhs.len() - 1].to_vec();
        let nests = self.repeats(inner)
            && self.repeats(outer)
            && self.facts.lhs(inner) != self.facts.lhs(outer);
        (nests && separator(short) == separator(long))
            .then(|| Kind::ListOfLists { outer: self.rule(outer), inner: self.rule(inner) })
    }

    /// In the derivation that reduces, the token starts the next element of a list.
    fn no_separator(&self) -> Option<Kind> {
        let list = self.continued(1).filter(|&it| self.repeats(it) && self.rhs(it).len() == 2)?;
        Some(Kind::NoSeparator { list: self.rule(list) })
    }

    /// In just one derivation, a token at the dot is all of a rule that is one of several such.
    fn keyword_as_name(&self) -> Option<Kind> {
        let grammar = self.facts.grammar;
        let is_word = |rule: Rule| matches!(*grammar.rhs(rule), [only] if grammar.is_token(only));
        let is_name = |rule: Rule| {
            let words = grammar.rules_of(grammar.lhs(rule)).iter().take(MAX_SYMBOLS);
            is_word(rule)
                && words.clone().all(|&it| grammar.rhs(it).len() == 1)
                && words.count() > 1
        };
        let before =
            self.spines.each_ref().map(|it| it.iter().find(|&&it| !self.facts.head(it).is_empty()));
        let after = self.token_spines.each_ref().map(|it| it.first());
        [before, after].into_iter().find_map(|[one, other]| {
            let [one, other] = [self.rule(*one?), self.rule(*other?)];
            let (name, keyword) = if is_name(other) { (other, one) } else { (one, other) };
            let is_keyword =
                || !is_word(keyword) && grammar.rhs(keyword).contains(&grammar.rhs(name)[0]);
            (is_name(name) && is_keyword()).then_some(Kind::KeywordAsName { name, keyword })
        })
    }

    /// Both derivations go on with something that repeats.
    fn shared_prefix(&self) -> Option<Kind> {
        let repeated = |spine: &Vec<Item>| {
            let items = spine.iter().take(MAX_LEVELS);
            self.repeating(items.flat_map(|&it| self.facts.tail(it)).copied().collect())
        };
        let [one, other] = self.token_spines.each_ref().map(repeated);
        other.and(one).map(|repeated| Kind::SharedPrefix { repeated })
    }

    /// The nearest nonterminal that the symbols derive and that is in one of its own rules.
    fn repeating(&self, mut symbols: Vec<Symbol>) -> Option<Symbol> {
        let (grammar, mut seen) = (self.facts.grammar, FxHashSet::default());
        for index in 0..MAX_SYMBOLS {
            let symbol = *symbols.get(index)?;
            for rhs in grammar.rules_of(symbol).iter().take(MAX_SYMBOLS).map(|&it| grammar.rhs(it))
            {
                if rhs.contains(&symbol) {
                    return Some(symbol);
                }
                symbols.extend(rhs.iter().filter(|&&it| !grammar.is_token(it) && seen.insert(it)));
            }
        }
        None
    }
}
