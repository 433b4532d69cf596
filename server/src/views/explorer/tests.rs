use expect_test::{Expect, expect};
use serde_json::Value;

use super::*;
use crate::fixture::analyse;

fn json(text: &str) -> Value {
    serde_json::to_value(data(&analyse(text), "a").unwrap()).unwrap()
}

/// Shows the parts of the data that the JSON pointers name.
fn check(text: &str, pointers: &[&str], expect: Expect) {
    let data = json(text);
    let part = |pointer: &&str| format!("{pointer}: {}\n", data.pointer(pointer).unwrap());
    expect.assert_eq(&pointers.iter().map(part).collect::<String>());
}

#[test]
fn states_share_their_sets_and_transitions() {
    check(
        "S -> ( S ) | x",
        &["/symbols", "/nonterminals", "/states", "/sets", "/blocks"],
        expect![[r#"
            /symbols: ["$","(",")","x","S'","S"]
            /nonterminals: [[false,0,1],[false,0,2]]
            /states: [[[[0,0,1]],[0],[1],[],[]],[[[0,1,1]],[],[],[[0,1]],[]],[[[1,1,2]],[1],[3],[],[]],[[[2,1,2]],[],[],[[2,2]],[]],[[[1,2,2]],[2],[],[],[]],[[[1,3,2]],[],[],[[1,2]],[]]]
            /sets: [[1,2,3,4],[0,1],[0,1,2,3],[2,3]]
            /blocks: [[1,2,3,3,5,1],[1,2,3,3,5,4],[2,5]]
        "#]],
    );
}

#[test]
fn columns_count_characters() {
    check(
        "S → é 𝔸 | T\r\nT → ε",
        &["/rules/1", "/rules/2", "/rules/3"],
        expect![[r#"
        /rules/1: {"extent":[1,1,1,9],"lhs":4,"rhs":[1,2],"span":[1,5,1,8]}
        /rules/2: {"extent":[1,9,1,12],"lhs":4,"rhs":[5],"span":[1,11,1,12]}
        /rules/3: {"extent":[2,1,2,6],"lhs":5,"rhs":[],"span":[2,5,2,6]}
    "#]],
    );
}

#[test]
fn derivations_are_in_postorder() {
    check(
        "E -> E + E | id",
        &["/symbols", "/conflicts/0/explanation/derivations"],
        expect![[r#"
        /symbols: ["$","+","id","E'","E"]
        /conflicts/0/explanation/derivations: [{"dot":1,"nodes":[[4,null,0],[1,null,0],[4,null,0],[null,null,0],[1,null,0],[4,null,0],[4,1,4],[4,1,3]],"rule":1},{"dot":3,"nodes":[[4,null,0],[1,null,0],[4,null,0],[null,null,0],[4,1,4],[1,null,0],[4,null,0],[4,1,3]],"rule":1}]
    "#]],
    );
}

#[test]
fn an_undefined_symbol_makes_the_data_incomplete() {
    assert_eq!(json("%%\ns: 'a';")["complete"], true);
    assert_eq!(json("%%\ns: t;")["complete"], false);
}

#[test]
fn names_cannot_end_the_element_that_holds_them() {
    let page = report(&analyse("S -> '</script><b>' '<!--'"), "</script>", None).unwrap();
    assert_eq!(page.matches("</script").count(), 2);
    assert!(!page.contains("<!--"));
}

#[test]
fn too_many_states_are_refused() {
    let analysis = analyse(&format!("S -> {}", "word ".repeat(50_000)));
    expect!["the automaton is too large for the explorer: it has more than 50,000 states"]
        .assert_eq(&report(&analysis, "a", None).unwrap_err().to_string());
}
