//! The edits of fixes in LALRPOP, where precedence is written on the alternatives.

use text_size::TextRange;

use crate::writer::{Page, insert};
use crate::{AlternativeId, Associativity, Change, Edit, Role, SymbolKind, Syntax};

pub(super) fn write(text: &str, syntax: &Syntax, change: Change) -> Option<Vec<Edit>> {
    let page = Page { text, syntax };
    match change {
        Change::Declare(_, SymbolKind::Nonterminal) => Some(Vec::new()),
        Change::AddEmptyRule(model, name) if !text.contains(&format!("{name}<")) => Some(vec![
            page.below(model.range, &[String::new(), format!("{name}: () = {{ => () }};")]),
        ]),
        Change::RankAlternatives(levels) => rank(page, levels),
        _ => None,
    }
}

/// The alternatives without a level get the tightest, 0. Inside a level, the rule's name means
/// that level alone, so a mention between two other symbols, as in `"(" Expr ")"`, goes through a
/// new rule to mean any level.
fn rank(page: Page, levels: &[(Associativity, Vec<AlternativeId>)]) -> Option<Vec<Edit>> {
    let Page { text, syntax } = page;
    let rule = &syntax[syntax[*levels.first()?.1.first()?].rule];
    let (lhs, mut edits, mut needs_alias) = (&syntax[rule.lhs], Vec::new(), false);
    let mut aliases = (1..)
        .map(|n| format!("Any{}{}", lhs.name, if n == 1 { String::new() } else { n.to_string() }));
    let alias = aliases.find(|name| syntax.symbols.iter().all(|it| it.name != *name))?;
    let mut previous = None;
    for id in rule.alternatives.clone().map(AlternativeId::new) {
        let alternative = Some(&syntax[id]).filter(|it| !it.annotated)?;
        let symbols: Vec<_> =
            alternative.elements.iter().filter(|it| it.action().is_none()).collect();
        let is_operand =
            |at: Option<&&crate::Element>| at.is_some_and(|it| it.symbol() == Some(rule.lhs));
        let place = levels.iter().position(|it| it.1.contains(&id));
        let side = match place.map(|it| levels[it].0) {
            _ if !is_operand(symbols.first()) || !is_operand(symbols.last()) => "",
            Some(Associativity::Left) => " #[assoc(side=\"left\")]",
            Some(Associativity::NonAssoc) => " #[assoc(side=\"none\")]",
            _ => " #[assoc(side=\"right\")]",
        };
        let attributes =
            format!("#[precedence(level=\"{}\")]{side}", place.map_or(0, |it| levels.len() - it));
        if previous.replace(attributes.clone()).as_ref() != Some(&attributes) {
            edits.push(page.above(alternative.range.start(), &[attributes]));
        }
        let ends = [symbols.first(), symbols.last()]
            .map(|it| it.filter(|it| it.symbol().is_some()).map(|it| it.range));
        let is_enclosed =
            |range: &TextRange| !ends.iter().flatten().any(|it| it.contains_range(*range));
        let mentions =
            syntax.occurrences_of(rule.lhs).filter(|it| it.role == Role::Use).map(|it| it.range);
        for range in mentions.filter(|it| alternative.range.contains_range(*it)).filter(is_enclosed)
        {
            needs_alias = true;
            edits.push(Edit { range, text: alias.clone() });
        }
    }
    if needs_alias {
        let value_type = lhs.value_type.map(|it| format!(": {}", &text[it])).unwrap_or_default();
        let start = rule.range.start();
        let new_line = page.new_line_like(start);
        edits.push(insert(
            rule.range.end(),
            format!("{}{new_line}{alias}{value_type} = {};", page.line_break(), lhs.name),
        ));
    }
    Some(edits)
}
