//! Shows what a reader made of a text.

use std::fmt::Write;

use crate::{Dialect, ElementKind, ReadOptions, SymbolKind, Syntax, read};

/// The productions with the text that each points at, undefined symbols, and problems.
pub(crate) fn summary(text: &str, dialect: Dialect) -> String {
    summary_of(&checked_read(text, dialect, &ReadOptions::default()), text)
}

pub(crate) fn summary_of(syntax: &Syntax, text: &str) -> String {
    let mut out = String::new();
    for production in &syntax.productions {
        let rhs: String =
            production.rhs.iter().map(|it| format!(" {}", syntax[it.symbol].name)).collect();
        let prec = production.precedence.filter(|&it| syntax[it].precedence.is_some());
        let prec = prec.map(|it| format!(" [{}]", syntax[it].name)).unwrap_or_default();
        let yields = if production.yields { " yields" } else { "" };
        let (lhs, source) = (&syntax[production.lhs].name, &text[production.range]);
        writeln!(out, "{lhs} ->{rhs}{prec}{yields}  «{source}»").unwrap();
    }
    for symbol in syntax.symbols.iter().filter(|it| it.kind == SymbolKind::Undefined) {
        writeln!(out, "undefined {}", symbol.name).unwrap();
    }
    out + &problems_of(syntax, text)
}

/// The problems, and the rules that survive them.
pub(crate) fn problems(text: &str, dialect: Dialect) -> String {
    let syntax = checked_read(text, dialect, &ReadOptions::default());
    let rule = |it: &crate::Rule| format!(" {}/{}", &text[it.name], it.alternatives.len());
    format!(
        "{}rules:{}\n",
        problems_of(&syntax, text),
        syntax.rules.iter().map(rule).collect::<String>()
    )
}

/// Each reference in an action, with its target.
pub(crate) fn references(text: &str, dialect: Dialect) -> String {
    let syntax = checked_read(text, dialect, &ReadOptions::default());
    let mut out = String::new();
    for element in syntax.alternatives.iter().flat_map(|it| &it.elements) {
        let ElementKind::Action(action) = &element.kind else { continue };
        for reference in &action.references {
            writeln!(out, "{} {:?}", &text[reference.range], reference.target).unwrap();
        }
    }
    out + &problems_of(&syntax, text)
}

fn problems_of(syntax: &Syntax, text: &str) -> String {
    let line = |it: &crate::Problem| {
        format!("{:?} {} «{}»: {}\n", it.severity, it.kind.code(), &text[it.range], it.message)
    };
    syntax.problems.iter().map(line).collect()
}

/// Reads `text` and asserts what the model promises of its ranges.
pub(crate) fn checked_read(text: &str, dialect: Dialect, options: &ReadOptions) -> Syntax {
    let syntax = read(text, dialect, options);
    assert_eq!(syntax.tokens.iter().map(|it| &text[it.range]).collect::<String>(), text);
    let in_order = |ranges: Vec<crate::TextRange>| {
        assert!(
            ranges.iter().all(|&it| text.get(std::ops::Range::<usize>::from(it)).is_some()),
            "{text}"
        );
        assert!(ranges.is_sorted_by(|a, b| a.end() <= b.start()), "{text}");
    };
    in_order(syntax.occurrences.iter().map(|it| it.range).collect());
    in_order(syntax.declarations.iter().map(|it| it.range).collect());
    in_order(syntax.rules.iter().map(|it| it.range).collect());
    in_order(syntax.alternatives.iter().map(|it| it.extent).collect());
    assert!(syntax.alternatives.iter().all(|it| it.rule.index() < syntax.rules.len()), "{text}");
    for slot in syntax.productions.iter().flat_map(|it| &it.rhs) {
        let is_expanded =
            !matches!(syntax[slot.symbol].kind, SymbolKind::Macro | SymbolKind::Parameter);
        assert!(is_expanded || syntax.damaged, "{text}");
    }
    summary_of(&syntax, text);
    syntax
}

/// Reads every prefix of `text`, and `text` with random spans cut out or swapped.
pub(crate) fn survives_editing(text: &str, dialect: Dialect) {
    let cuts: Vec<usize> = text.char_indices().map(|(at, _)| at).collect();
    let mut random = fastrand::Rng::with_seed(8);
    for (index, &cut) in cuts.iter().enumerate() {
        let resume = cuts[random.usize(index..cuts.len().min(index + 12))];
        let (from, to) = (cuts[random.usize(..=index)], cuts[random.usize(index..cuts.len())]);
        let (before, after) = text.split_at(cut);
        let moved = [before, &text[to..], &text[from..]].concat();
        for edited in
            [before, &[before, &text[resume..]].concat(), &[before, "é", after].concat(), &moved]
        {
            checked_read(edited, dialect, &ReadOptions::default());
        }
    }
}
