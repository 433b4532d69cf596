//! Hovers that say which way each attribute flows.

use grammar_syntax::SymbolId;
use grammar_syntax::attributes::Flow;
use text_size::TextSize;

use super::Hover;
use crate::db::Analysis;
use crate::markup::{Line, Page, Prose, code};

const MOST_EQUATIONS: usize = 12;

pub(crate) fn attribute_hover(analysis: &Analysis, offset: TextSize) -> Option<Hover> {
    let syntax = analysis.syntax();
    let grammar = syntax.attributes.as_ref()?;
    let mention = grammar.mention_at(offset)?;
    let attribute = &grammar.of(mention.symbol)[mention.attribute];
    let symbol = code(&syntax[mention.symbol].name);
    let meaning = match attribute.flow {
        Some(Flow::Synthesized) => format!("is synthesized ↑: the rules for {symbol} define it."),
        Some(Flow::Inherited) => format!("is inherited ↓: the rules that use {symbol} define it."),
        Some(Flow::Lexical) => "is the text of the token in the input.".to_owned(),
        None => "has no equation.".to_owned(),
    };
    let mut page = Page::default();
    let name = format!("{}.{}", syntax[mention.symbol].name, attribute.name);
    page.paragraph(Prose::default().code(name).text(format!(" {meaning}")));
    let mut lines: Vec<Line> = (attribute.equations.iter().take(MOST_EQUATIONS))
        .map(|&range| Line { text: analysis.text()[range].to_owned(), link: Some(range) })
        .collect();
    lines.extend((attribute.equations.len() > MOST_EQUATIONS).then(|| "…".to_owned().into()));
    if !lines.is_empty() {
        page.listing(lines);
    }
    Some(Hover { range: mention.range, page })
}

/// Which attributes of the symbol are synthesized, and which inherited.
pub(crate) fn attribute_summary(analysis: &Analysis, symbol: SymbolId) -> Page {
    let attributes = analysis.syntax().attributes.as_ref().map_or(&[][..], |it| it.of(symbol));
    let flows = [
        (Flow::Synthesized, "↑ Synthesized attributes: "),
        (Flow::Inherited, "↓ Inherited attributes: "),
        (Flow::Lexical, "Attributes from the input: "),
    ];
    let line = |(flow, label)| {
        let own = attributes.iter().filter(|it| it.flow == Some(flow));
        let names: Vec<&str> = own.map(|it| it.name.as_str()).collect();
        (!names.is_empty()).then(|| Prose::from(label).code(names.join(", ")))
    };
    let mut page = Page::default();
    page.bullets(flows.into_iter().filter_map(line).collect());
    page
}
