//! Each property is checked on seeded random grammars, against the tables or a plain search.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::*;
use crate::{
    Conventions, Grammar, GrammarBuilder, Method, Rule, RulePrecedence, Sets, State, Symbol, Tables,
};

/// `"S:Aa A:"`: `a` to `d` are tokens, and `S`, `A`, `B` and `C` nonterminals.
fn grammar(rules: &str) -> Arc<Grammar> {
    let mut builder = GrammarBuilder::new(5, 5);
    for rule in std::iter::once("Z:S").chain(rules.split(' ')) {
        builder.add_rule(symbols(&rule[..1])[0], symbols(&rule[2..]), RulePrecedence::None);
    }
    Arc::new(builder.finish(Conventions { lecture_numbering: true, ..Conventions::default() }))
}

fn symbols(letters: &str) -> Vec<Symbol> {
    letters.chars().map(|c| Symbol::new("$abcdZSABC".find(c).unwrap())).collect()
}

fn tables(grammar: &Arc<Grammar>, method: Method) -> Tables {
    Tables::new(grammar.clone(), Arc::new(Sets::new(grammar).unwrap()), method, &|| ()).unwrap()
}

fn random_grammars() -> impl Iterator<Item = (String, Arc<Grammar>)> {
    let mut random = fastrand::Rng::with_seed(4);
    let texts = (0..1500).map(move |_| {
        let rule = |_| {
            let mut pick = |from: &str| random.choice(from.chars().collect::<Vec<_>>()).unwrap();
            let (lhs, length) = (pick("SSABC"), pick("011223").to_digit(10).unwrap());
            format!("{lhs}:{}", (0..length).map(|_| pick("aabbcSABC")).collect::<String>())
        };
        (0..7).map(rule).collect::<Vec<_>>().join(" ")
    });
    texts.map(|text| (text.clone(), grammar(&text))).filter(|it| it.1.rules().len() > 1)
}

fn inputs() -> Vec<Vec<Symbol>> {
    let mut all = vec![Vec::new()];
    for shorter in 0..13 {
        all.extend(
            symbols("abc")
                .into_iter()
                .map(|it| [&all[shorter][..], &[it]].concat())
                .collect::<Vec<_>>(),
        );
    }
    all
}

/// The sentences of at most three tokens, by a fixed point over the rules.
fn short_sentences(grammar: &Grammar) -> BTreeSet<Vec<Symbol>> {
    let mut derived = vec![BTreeSet::new(); grammar.symbol_count()];
    grammar.tokens().for_each(|token| _ = derived[token.index()].insert(vec![token]));
    loop {
        let before = derived.clone();
        for rule in grammar.rules() {
            let strings =
                grammar.rhs(rule).iter().fold(BTreeSet::from([vec![]]), |starts, symbol| {
                    let extend = |start: &Vec<Symbol>| {
                        before[symbol.index()]
                            .iter()
                            .map(|end| [&start[..], end].concat())
                            .collect::<Vec<_>>()
                    };
                    starts.iter().flat_map(extend).filter(|it| it.len() <= 3).collect()
                });
            derived[grammar.lhs(rule).index()].extend(strings);
        }
        if derived == before {
            return derived.swap_remove(grammar.accept().index());
        }
    }
}

#[test]
fn the_parser_accepts_the_language() {
    let (mut loops, mut decided) = (0, 0);
    for (text, grammar) in random_grammars().take(300) {
        let (tables, sentences) = (tables(&grammar, Method::Lalr), short_sentences(&grammar));
        let parser = Parser::new(&tables);
        for input in inputs() {
            let run = parser.run(&input, &|| ()).unwrap();
            let (accepted, right) = (run.ending == Ending::Accepted, sentences.contains(&input));
            loops += usize::from(run.ending == Ending::Looped);
            assert!(
                accepted == right || (right && !tables.conflicts().is_empty()),
                "{text} {input:?}"
            );
            if right {
                decided += 1;
                assert_eq!(parser.could_accept(&input, &|| ()), Some(true), "{text} {input:?}");
            }
        }
    }
    assert!(loops > 0 && decided > 0);
}

#[test]
fn expected_tokens_are_those_of_canonical_lr() {
    for (text, grammar) in random_grammars() {
        let (slr, canonical) = (tables(&grammar, Method::Slr), tables(&grammar, Method::Lr1));
        for input in inputs().iter().filter(|_| slr.conflicts().is_empty()) {
            let exact = Parser::new(&canonical).run(input, &|| ()).unwrap();
            let Ending::Rejected(expected) = Parser::new(&slr).run(input, &|| ()).unwrap().ending
            else {
                continue;
            };
            let state = exact.steps.last().unwrap().state;
            let row = grammar.tokens().filter(|&it| !canonical.actions(state, it).is_empty());
            assert_eq!(expected, row.collect::<Vec<_>>(), "{text} {input:?}");
        }
    }
}

#[test]
fn other_choices_do_not_accept_everything() {
    let tables = tables(&grammar("S:Abc S:Bbd A:a B:a"), Method::Lalr);
    let parser = Parser::new(&tables);
    assert_eq!(parser.run(&symbols("abd"), &|| ()).unwrap().ending, Ending::Rejected(symbols("c")));
    assert_eq!(parser.could_accept(&symbols("abd"), &|| ()), Some(true));
    assert_eq!(parser.could_accept(&symbols("abb"), &|| ()), Some(false));
}

#[test]
fn fallbacks_and_wildcards_stand_in() {
    let tables = tables(&grammar("S:ad S:bb"), Method::Lalr);
    let mut parser = Parser::new(&tables);
    let [a, c, d] = symbols("acd")[..] else { unreachable!() };
    parser.set_fallback(c, a);
    parser.set_wildcard(d);
    let accepts = |input| parser.run(&symbols(input), &|| ()).unwrap().ending == Ending::Accepted;
    assert_eq!(["cb", "bb", "bc", "c"].map(accepts), [true, true, false, false]);
}

#[test]
fn long_input_is_refused() {
    let tables = tables(&grammar("S:Sa S:"), Method::Lalr);
    let refusal = Parser::new(&tables).run(&symbols(&"a".repeat(10_001)), &|| ()).unwrap_err();
    assert_eq!(refusal.to_string(), "it needs more than 10,000 tokens of input");
}

#[test]
fn classes_agree_with_the_tables() {
    for (text, grammar) in random_grammars() {
        let lalr = tables(&grammar, Method::Lalr);
        for method in [Method::Lr0, Method::Slr, Method::Lalr] {
            let own = tables(&grammar, method).conflicts().first().map(|it| it.state);
            assert_eq!(
                first_clash(&lalr, method, &|| ()).map(|it| it.state),
                own,
                "{text} {method:?}"
            );
        }
        if first_overlap(&grammar, lalr.sets()).is_none() {
            assert_eq!(tables(&grammar, Method::Lr1).conflicts(), [], "{text} is LL(1)");
        }
    }
}

#[test]
fn merging_makes_a_conflict() {
    let grammar = grammar("S:aAa S:bBa S:aBb S:bAb A:c B:c");
    let merges = merges(&tables(&grammar, Method::Lalr), &tables(&grammar, Method::Lr1));
    let merged: Vec<_> = merges.iter().filter(|it| it.members.len() > 1).collect();
    let [six, nine] = [6, 9].map(State::new);
    assert_eq!(merged.len(), 1);
    assert_eq!(merged[0].members, [six, nine]);
    assert_eq!(merged[0].conflicts[0].sources, [(Rule::new(5), six), (Rule::new(6), nine)]);
}

#[test]
fn propagation_ends_at_the_lalr_lookaheads() {
    for (text, grammar) in random_grammars() {
        let lalr = tables(&grammar, Method::Lalr);
        let propagation = Propagation::new(&lalr, &|| ()).unwrap();
        for (&(state, item), arrivals) in propagation.items.iter().zip(&propagation.arrivals) {
            let mut tokens: Vec<_> = arrivals.iter().flat_map(|it| it.tokens.clone()).collect();
            tokens.sort();
            assert_eq!(
                tokens,
                lalr.lookaheads(state, item).unwrap().iter().collect::<Vec<_>>(),
                "{text}"
            );
        }
    }
}

/// Follows a chain from the symbol that it is about to the token that it proves.
fn proved(grammar: &Grammar, sets: &Sets, mut symbol: Symbol, chain: &[Link]) -> Symbol {
    let nullable = |symbols: &[Symbol]| symbols.iter().all(|&it| sets.nullable(it));
    let parts = |item| {
        let (rule, dot) = (grammar.rule_of(item), grammar.dot(item));
        let rhs = grammar.rhs(rule);
        (grammar.lhs(rule), &rhs[..dot], rhs[dot], &rhs[dot + 1..])
    };
    for link in chain {
        let (holds, next) = match *link {
            Link::Ends { item, .. } => {
                (parts(item).2 == symbol && nullable(parts(item).3), parts(item).0)
            }
            Link::Begins { item } => {
                (parts(item).0 == symbol && nullable(parts(item).1), parts(item).2)
            }
            Link::Precedes { item, next, .. } => {
                let (_, _, own, after) = parts(item);
                let between = after.iter().position(|&it| it == next).map(|at| &after[..at]);
                (own == symbol && between.is_some_and(nullable), next)
            }
            Link::EndOfInput => (symbol == grammar.accept(), Symbol::END),
        };
        assert!(holds, "{link:?} in {chain:?}");
        symbol = next;
    }
    symbol
}

#[test]
fn exactly_the_members_of_a_set_have_a_chain() {
    for (text, grammar) in random_grammars().take(400) {
        let lalr = tables(&grammar, Method::Lalr);
        let sets = lalr.sets();
        let reasons = Reasons::new(&grammar, sets, &|| ());
        for token in grammar.tokens() {
            let check = |symbol, chain: Option<Vec<Link>>, set: crate::Tokens| {
                let proved = chain.map(|it| proved(&grammar, sets, symbol, &it));
                assert_eq!(proved, set.contains(token).then_some(token), "{text}");
            };
            for symbol in grammar.nonterminals() {
                check(symbol, reasons.first(symbol, token), sets.first(symbol));
                check(symbol, reasons.follow(symbol, token), sets.follow(&grammar, symbol));
            }
            for (state, item) in
                lalr.states().flat_map(|at| lalr.items(at).into_iter().map(move |it| (at, it)))
            {
                let chain = reasons.lookahead(&lalr, state, item, token);
                check(
                    grammar.lhs(grammar.rule_of(item)),
                    chain,
                    lalr.lookaheads(state, item).unwrap(),
                );
            }
        }
    }
}

#[test]
fn the_predictive_parser_builds_the_tree_of_the_lr_parser() {
    fn shape(nodes: &[Node], at: usize) -> String {
        match &nodes[at] {
            Node::Token { symbol, position } => format!("{symbol:?}@{position}"),
            Node::Branch { rule, children } => {
                format!(
                    "{rule:?}{:?}",
                    children.iter().map(|&it| shape(nodes, it)).collect::<Vec<_>>()
                )
            }
        }
    }
    let (mut trees, mut loops) = (0, 0);
    for (text, grammar) in random_grammars() {
        let tables = tables(&grammar, Method::Lr1);
        let table = Predictive::new(&grammar, tables.sets());
        let is_ll1 = first_overlap(&grammar, tables.sets()).is_none();
        for input in inputs() {
            let down = table.run(grammar.accept(), &input, true, &|| ()).unwrap();
            loops += usize::from(down.ending == Ending::Looped);
            if !is_ll1 {
                continue;
            }
            let up = Parser::new(&tables).run(&input, &|| ()).unwrap();
            assert_eq!(down.ending == Ending::Accepted, up.ending == Ending::Accepted, "{text}");
            assert_eq!(
                down.steps.last().unwrap().position,
                up.steps.last().unwrap().position,
                "{text}"
            );
            if up.ending == Ending::Accepted {
                let nodes = table.tree(&down);
                assert_eq!(shape(&nodes, nodes.len() - 1), shape(&up.nodes, up.nodes.len() - 1));
                trees += 1;
            }
        }
    }
    assert!(trees > 100 && loops > 100, "{trees} trees, {loops} loops");
}

#[test]
fn the_steps_of_a_closure_end_at_its_items_and_lookaheads() {
    for (text, grammar) in random_grammars().take(300) {
        for method in [Method::Lalr, Method::Lr1] {
            let tables = tables(&grammar, method);
            for state in tables.states() {
                let steps = closure_steps(&tables, state, &|| ());
                let closure = &tables.items(state)[tables.kernel(state).len()..];
                let added = steps
                    .iter()
                    .filter(|it| it.is_new)
                    .map(|it| grammar.rules_of(it.nonterminal).len());
                assert_eq!(added.sum::<usize>(), closure.len(), "{text}");
                for &item in closure {
                    let own = steps
                        .iter()
                        .filter(|it| it.nonterminal == grammar.lhs(grammar.rule_of(item)));
                    let gained: BTreeSet<Symbol> =
                        own.flat_map(|it| it.lookaheads.clone()).collect();
                    assert_eq!(
                        gained,
                        tables.lookaheads(state, item).unwrap().iter().collect(),
                        "{text}"
                    );
                }
            }
        }
    }
}

#[test]
fn every_sentential_form_of_an_lr_grammar_is_accepted() {
    let mut random = fastrand::Rng::with_seed(17);
    for (text, grammar) in random_grammars() {
        let tables = tables(&grammar, Method::Lalr);
        let mut form = symbols("S");
        while tables.conflicts().is_empty() && form.len() < 8 {
            let run = Parser::new(&tables).run(&form, &|| ()).unwrap();
            assert_eq!(run.ending, Ending::Accepted, "{text} {form:?}");
            if first_overlap(&grammar, tables.sets()).is_none() {
                let table = Predictive::new(&grammar, tables.sets());
                let down = table.run(grammar.accept(), &form, true, &|| ()).unwrap();
                assert_eq!(down.ending, Ending::Accepted, "{text} {form:?} from the top");
            }
            let places: Vec<usize> =
                (0..form.len()).filter(|&it| !grammar.is_token(form[it])).collect();
            let Some(at) = random.choice(places) else { break };
            let rule = *random.choice(grammar.rules_of(form[at])).unwrap();
            form.splice(at..=at, grammar.rhs(rule).iter().copied());
        }
    }
    let tables = tables(&grammar("S:SaA S:A A:AbB A:B B:c"), Method::Lalr);
    assert_ne!(Parser::new(&tables).run(&symbols("AbS"), &|| ()).unwrap().ending, Ending::Accepted);
}
