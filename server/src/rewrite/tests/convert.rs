use std::path::Path;

use expect_test::expect;

use crate::db::Analysis;
use crate::fixture::analyse;
use crate::rewrite::{Target, convert};
use crate::workspace::settings::Settings;

fn converted(analysis: &Analysis, target: Target) -> Analysis {
    let name = if target == Target::Bison { "a.y" } else { "a.bnf" };
    Analysis::of(name, convert(analysis, target).unwrap(), Settings::default())
}

#[test]
fn a_specification_becomes_a_parser() {
    let analysis = analyse(
        "%notation ebnf\n%left '+'\n<a block> ::= 'begin' { <stmt> ';' } 'end'\n\
         <stmt> ::= [a-z] ':=' <e> | <a block>\n<e> ::= <e> '+' <e> | '\\' <e> %prec '+' | num",
    );
    expect![[r#"
        %token BEGIN_TOKEN "begin" END "end" A_Z "[a-z]" COLON_EQUALS ":=" NUM "num"
        %left '+'
        %start a_block

        %%

        a_block
          : "begin" a_block_tail
          ;

        a_block_tail
          : stmt ';' a_block_tail
          | "end"
          ;

        stmt
          : "[a-z]" ":=" e
          | a_block
          ;

        e
          : e '+' e
          | '\\' e %prec '+'
          | "num"
          ;
    "#]]
    .assert_eq(&convert(&analysis, Target::Bison).unwrap());
    expect![[r#"
        %token num
        %left "+"

        a_block -> "begin" a_block_tail
        a_block_tail -> stmt ";" a_block_tail | "end"
        stmt -> "[a-z]" ":=" e | a_block
        e -> e "+" e | "\" e %prec "+" | num
    "#]]
    .assert_eq(&convert(&analysis, Target::Bnf).unwrap());
}

#[test]
fn awkward_names_stay_apart() {
    let text = "S -> E E' E_prime error if IF 'S' '\"' \"'\" \"ε\" EOF 語 $ x\nE -> 式\nE' -> e\nE_prime -> '|'\n式 -> ∧ ∨";
    for target in [Target::Bison, Target::Bnf] {
        let (before, after) = (analyse(text), converted(&analyse(text), target));
        assert!(after.is_complete(), "{}", after.text());
        let used = |it: &Analysis| {
            let grammar = it.grammar().unwrap();
            let symbols = grammar.rules().skip(1).flat_map(|it| grammar.rhs(it));
            symbols.collect::<rustc_hash::FxHashSet<_>>().len()
        };
        assert_eq!(used(&before), used(&after), "{}", after.text());
    }
}

#[test]
fn every_sample_keeps_its_rules_and_conflicts() {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/grammars");
    let folders =
        ["accepted", "dialects", "textbook"].map(|it| samples.join(it).read_dir().unwrap());
    let mut compared = 0;
    for path in folders.into_iter().flatten().map(|it| it.unwrap().path()) {
        let name = path.file_name().unwrap().to_str().unwrap();
        let before =
            Analysis::of(name, std::fs::read_to_string(&path).unwrap(), Settings::default());
        let Some(old) = before.automaton().ok().filter(|_| before.is_complete()) else { continue };
        for target in [Target::Bison, Target::Bnf] {
            let after = converted(&before, target);
            assert!(after.is_complete(), "{name}\n{}", after.text());
            let (old, new) = (&old.tables, &after.automaton().unwrap().tables);
            let own = |it: &lr_analysis::Grammar| it.rules().len() - it.rules_of(it.accept()).len();
            assert!(own(new.grammar()) >= own(old.grammar()), "{name}");
            // Bison drops the states that precedence cuts off, and textbook notation keeps them.
            let is_cut = target == Target::Bnf && name == "precedence-cuts-states.y";
            if before.generator().referee == after.generator().referee && !is_cut {
                // Textbook notation accepts by a reduction where Yacc shifts its end marker.
                let all = |it: lr_analysis::Counts| it.shift_reduce + it.reduce_reduce;
                assert_eq!(all(old.counts()), all(new.counts()), "{name}\n{}", after.text());
                compared += 1;
            }
        }
    }
    assert!(compared > 80, "{compared}");
}
