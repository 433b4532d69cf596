//! What keeps a grammar out of a class. Precedence is not applied.

use super::Predictive;
use crate::bits::{self, common, members};
use crate::limits::poll_at;
use crate::{Grammar, Item, Method, Poll, Rule, Sets, State, Symbol, Tables, Tokens};

/// Two rules of one nonterminal that a predictive parser cannot choose between on `token`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Overlap {
    /// The two rules.
    pub rules: [Rule; 2],
    /// A token that predicts both.
    pub token: Symbol,
}

/// Two items of a state that ask for different actions on `token`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clash {
    /// The state that holds both items.
    pub state: State,
    /// The lookahead.
    pub token: Symbol,
    /// A completed item.
    pub reduce: Item,
    /// It shifts the token, or is completed too.
    pub rival: Item,
}

/// `None` if the grammar is LL(1).
pub fn first_overlap(grammar: &Grammar, sets: &Sets) -> Option<Overlap> {
    let predicts = |rule| Predictive::new(grammar, sets).predict_bits(rule);
    // The caller picks among several start symbols, so their rules do not compete.
    grammar.nonterminals().skip(1).find_map(|lhs| {
        let rules = grammar.rules_of(lhs);
        let (first, rest) =
            rules.split_first().filter(|it| it.0.index() < grammar.rules().len())?;
        let mut taken = predicts(*first);
        rest.iter().find_map(|&later| {
            let own = predicts(later);
            let token = members(common(&taken, &own)).next();
            bits::union(&mut taken, &own);
            let token = token?;
            let earlier = rules.iter().find(|&&rule| Tokens(&predicts(rule)).contains(token))?;
            Some(Overlap { rules: [*earlier, later], token })
        })
    })
}

/// The first clash that `method` has in the states of `tables`, or `None` if the grammar is in its
/// class. LALR(1) tables also answer for LR(0) and SLR(1), which have the same states.
///
/// Precedence only cuts states off behind a clash, so those that remain decide the question.
pub fn first_clash(tables: &Tables, method: Method, poll: Poll) -> Option<Clash> {
    let grammar = &**tables.grammar();
    let every_token = vec![u64::MAX; grammar.token_count().div_ceil(64)];
    let lookaheads = |state: State, item: Item| {
        let lhs = grammar.lhs(grammar.rule_of(item));
        match method {
            Method::Lr0 if lhs != grammar.accept() => Some(Tokens(&every_token)),
            Method::Lr0 | Method::Slr => Some(tables.sets().follow(grammar, lhs)),
            _ => tables.lookaheads(state, item),
        }
    };
    let clash_in = |state: State| {
        poll_at(state.index(), poll);
        let items = tables.items(state);
        let completed = items.iter().filter(|&&item| grammar.after_dot(item).is_none());
        completed.copied().find_map(|reduce| {
            let own = lookaheads(state, reduce)?;
            let contested = |&rival: &Item| {
                let token = match grammar.after_dot(rival) {
                    Some(next) => Some(next).filter(|&it| grammar.is_token(it) && own.contains(it)),
                    None => members(common(own.0, lookaheads(state, rival)?.0)).next(),
                };
                Some(Clash { state, token: token?, reduce, rival })
            };
            let rivals = items.iter().filter(|&&rival| rival != reduce).filter_map(contested);
            rivals.min_by_key(|it| grammar.after_dot(it.rival).is_none())
        })
    };
    let has_clash = |state: &State| {
        method != tables.method()
            || !tables.decisions(*state).is_empty()
            || tables.conflicts().binary_search_by_key(state, |it| it.state).is_ok()
    };
    tables.states().filter(has_clash).find_map(clash_in)
}
