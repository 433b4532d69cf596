//! Nullable, FIRST and FOLLOW.

use lr_analysis::Symbol;
use serde_json::{Map, json};

use super::subject::Subject;
use super::{Content, Format, Refusal};
use crate::markup::{Page, Row, Table};

pub(super) fn view(subject: Subject) -> Result<Content, Refusal> {
    let (grammar, sets) = (subject.names.grammar, subject.analysis.sets()?);
    let symbols = subject.chosen_nonterminals()?.into_iter();
    if subject.format() == Format::Json {
        let entry = |symbol: Symbol| {
            let first = subject.names_json(sets.first(symbol).iter());
            let follow = subject.names_json(sets.follow(grammar, symbol).iter());
            let value =
                json!({"nullable": sets.nullable(symbol), "first": first, "follow": follow});
            (subject.names.symbol(symbol).to_owned(), value)
        };
        return Ok(Content::Json(
            json!({"sets": symbols.map(entry).collect::<Map<_, _>>()}).to_string(),
        ));
    }
    let row = |symbol: Symbol| {
        Row::new([
            subject.symbol(symbol),
            if sets.nullable(symbol) { "yes" } else { "no" }.to_owned(),
            subject.set(sets.first(symbol).iter()),
            subject.set(sets.follow(grammar, symbol).iter()),
        ])
        .to(grammar.rules_of(symbol).first().map(|&it| subject.names.range(it)))
    };
    let mut page = Page::default();
    page.table(Table::new(&["Nonterminal", "Nullable", "FIRST", "FOLLOW"], symbols.map(row)));
    Ok(Content::Page(page))
}
