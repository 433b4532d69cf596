use super::{Ending, Node, Parser};
use crate::fixture::{Fixture, random_grammar};
use crate::{Action, Method, Rule, State, Symbol, Tables};

/// How many sequences of actions accept the input. `None` if some go on for too long.
fn count_parses(
    tables: &Tables,
    stack: &[State],
    input: &[Symbol],
    fuel: &mut usize,
) -> Option<usize> {
    *fuel = fuel.checked_sub(1)?;
    let (grammar, mut count) = (tables.grammar(), 0);
    for action in tables.actions(stack[stack.len() - 1], *input.first().unwrap_or(&Symbol::END)) {
        count += match action {
            Action::Shift(state) => count_parses(
                tables,
                &[stack, &[state]].concat(),
                input.get(1..).unwrap_or(&[]),
                fuel,
            )?,
            Action::Reduce(rule) => {
                let below = &stack[..stack.len() - grammar.rhs(rule).len()];
                match tables.target(below[below.len() - 1], grammar.lhs(rule)) {
                    Some(state) => count_parses(tables, &[below, &[state]].concat(), input, fuel)?,
                    None => 1,
                }
            }
        };
    }
    Some(count)
}

#[test]
fn all_ways_of_running_agree_on_random_grammars() {
    let mut ambiguous = 0;
    for seed in 0..200 {
        let text = random_grammar(&mut fastrand::Rng::with_seed(seed));
        let fixture = Fixture::new(&text, Method::Lalr);
        let parser = fixture.parser();
        for input in fixture.inputs_up_to(4) {
            let about = format!("{text}{}", fixture.words(&input));
            let is_accepted = parser.run(&input, &|| ()).unwrap().ending == Ending::Accepted;
            assert_eq!(parser.accepts(&input, &|| ()), Some(is_accepted), "{about}");
            let parses = parser.parses(&input, 300, &|| ()).unwrap();
            assert!(!is_accepted || parses.stops_at.is_none(), "{about}");
            if let Some(count) = count_parses(&fixture.tables, &[State::START], &input, &mut 300) {
                assert_eq!((parses.trees.len(), parses.has_more), (count, false), "{about}");
                assert_eq!(parses.unresolved.is_some(), count > 1, "{about}");
                ambiguous += usize::from(count > 1);
            }
        }
    }
    assert!(ambiguous > 50, "{ambiguous}");
}

fn general(fixture: &Fixture) -> Parser<'_> {
    let mut parser = fixture.parser();
    parser.set_general();
    parser
}

#[test]
fn trees_are_listed_up_to_a_limit() {
    let fixture = Fixture::new("top: e $\ne: e P e | N", Method::Lalr);
    let count = |operands: usize, most| {
        let input = fixture.input(&vec!["N"; operands].join(" P "));
        let parses = general(&fixture).parses(&input, most, &|| ()).unwrap();
        (parses.trees.len(), parses.has_more)
    };
    assert_eq!([count(5, 14), count(5, 13), count(40, 3)], [(14, false), (13, true), (3, true)]);
}

#[test]
fn a_cycle_has_more_trees_than_are_listed() {
    let fixture = Fixture::new("top: a $\na: a | X", Method::Lalr);
    let parses = general(&fixture).parses(&fixture.input("X"), 5, &|| ()).unwrap();
    assert_eq!((parses.trees.len(), parses.has_more), (1, true));
}

#[test]
fn long_input_is_parsed_in_every_way() {
    let fixture = Fixture::new("top: list $\nlist: X list | X", Method::Lalr);
    let parses = general(&fixture).parses(&fixture.input(&"X ".repeat(30_000)), 2, &|| ()).unwrap();
    let branches = parses.trees[0].iter().filter(|it| matches!(it, Node::Branch { .. }));
    assert_eq!((parses.trees.len(), branches.count()), (1, 30_001));
}

#[test]
fn all_stacks_tell_what_was_expected() {
    let fixture = Fixture::new("top: s $\ns: a X Y | b X Z\na: W\nb: W", Method::Lalr);
    let parses = general(&fixture).parses(&fixture.input("W X W"), 1, &|| ()).unwrap();
    assert_eq!((parses.stops_at, fixture.words(&parses.expected)), (Some(2), "Y Z".into()));
}

#[test]
fn ranks_and_mergers_settle_an_ambiguity() {
    let fixture = Fixture::new("top: s $\ns: a | b\na: X\nb: X", Method::Lalr);
    let is_settled = |ranks: [Option<u32>; 2], mergers: [Option<u32>; 2]| {
        let mut parser = general(&fixture);
        (0..2).for_each(|it| parser.set_tiebreak(Rule::new(it + 1), ranks[it], mergers[it]));
        parser.parses(&fixture.input("X"), 0, &|| ()).unwrap().unresolved.is_none()
    };
    assert!(is_settled([Some(1), Some(2)], [None; 2]) && is_settled([None; 2], [Some(0); 2]));
    assert!(!is_settled([Some(1), None], [None; 2]) && !is_settled([None; 2], [Some(0), Some(1)]));
}
