//! Nullable, FIRST and FOLLOW.

use lr_analysis::Symbol;
use serde_json::{Map, json};

use super::subject::Subject;
use super::{Content, Format, Refusal};
use crate::markup::{Page, Row, Table, code, plain};

struct Entry {
    symbol: Symbol,
    nullable: bool,
    first: Vec<Symbol>,
    follow: Vec<Symbol>,
}

pub(super) fn view(subject: Subject) -> Result<Content, Refusal> {
    let entries = entries(subject)?;
    if subject.format() == Format::Json {
        let pair = |Entry { symbol, nullable, first, follow }| {
            let [mut first, follow] = [first, follow].map(|it| subject.names_json(it));
            first.extend((nullable && subject.request.epsilon).then_some("ε"));
            let value = json!({"nullable": nullable, "first": first, "follow": follow});
            (subject.names.symbol(symbol).to_owned(), value)
        };
        return Ok(Content::Json(
            json!({"sets": entries.map(pair).collect::<Map<_, _>>()}).to_string(),
        ));
    }
    let row = |it: Entry| {
        Row::new([
            subject.symbol(it.symbol),
            if it.nullable { "yes" } else { "no" }.to_owned(),
            match (it.nullable && subject.request.epsilon, it.first.is_empty()) {
                (true, true) => code("ε"),
                (true, false) => code(plain(&subject.set(it.first)) + " ε"),
                (false, _) => subject.set(it.first),
            },
            subject.set(it.follow),
        ])
        .to(subject
            .names
            .grammar
            .rules_of(it.symbol)
            .first()
            .map(|&it| subject.names.range(it)))
    };
    let mut page = Page::default();
    page.table(Table::new(&["Nonterminal", "Nullable", "FIRST", "FOLLOW"], entries.map(row)));
    Ok(Content::Page(page))
}

fn entries(subject: Subject) -> Result<impl Iterator<Item = Entry>, Refusal> {
    let (grammar, sets) = (subject.names.grammar, subject.analysis.sets()?);
    let own_start = subject.own_start().map(|it| grammar.lhs(it));
    let listed = own_start.filter(|_| subject.request.symbol.is_none());
    Ok(listed.into_iter().chain(subject.chosen_nonterminals()?).map(move |symbol| {
        let (nullable, mut first) =
            (sets.nullable(symbol), Vec::from_iter(sets.first(symbol).iter()));
        if own_start != Some(symbol) {
            let follow = sets.follow(grammar, symbol).iter().collect();
            return Entry { symbol, nullable, first, follow };
        }
        // As the file writes the rule, it includes the end marker, and nothing follows that.
        first.splice(..0, nullable.then_some(Symbol::END));
        Entry { symbol, nullable: false, first, follow: Vec::new() }
    }))
}
