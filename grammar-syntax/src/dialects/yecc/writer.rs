//! The edits of fixes in yecc, which has one list of each kind of symbol, and numbered levels.

use crate::writer::{Page, insert};
use crate::{
    Associativity, Change, Declaration, DeclarationKind, Edit, SymbolKind, Syntax, TextRange,
    TokenKind,
};

/// Between the numbers of new levels, as is the custom.
const STEP: u32 = 100;

pub(super) fn write(text: &str, syntax: &Syntax, change: Change) -> Option<Vec<Edit>> {
    let page = Page { text, syntax };
    let append = |list: &Declaration, words: &str| {
        Some(insert(page.listed(list).last()?.range.end(), format!(" {words}")))
    };
    Some(match change {
        Change::Declare(name, SymbolKind::Terminal) => {
            vec![append(page.last(DeclarationKind::Token)?, name)?]
        }
        Change::Declare(name, _) => {
            let list = page.last(DeclarationKind::Type)?;
            let is_listed =
                page.listed(list).iter().any(|it| syntax[it.symbol].name == super::name_of(name));
            if is_listed { Vec::new() } else { vec![append(list, name)?] }
        }
        Change::Unlist(declaration, symbol) => match page.listed(declaration) {
            [only] if only.symbol == symbol => vec![page.remove(declaration.range)],
            all => all
                .iter()
                .filter(|it| it.symbol == symbol)
                .map(|it| unlist(page, it.range))
                .collect(),
        },
        Change::AddLevels(levels, above) => add_levels(page, levels, above)?,
        Change::JoinLevel(level, tokens) => vec![append(level, &tokens.join(" "))?],
        Change::AddEmptyRule(model, name) => {
            let mut edits = write(text, syntax, Change::Declare(name, SymbolKind::Nonterminal))?;
            edits.push(page.below(model.range, &[String::new(), format!("{name} -> '$empty'.")]));
            edits
        }
        Change::TakePrecedence(..) | Change::RankAlternatives(_) => return None,
    })
}

/// The last symbol takes the blanks before it along, so that none is left before the period.
fn unlist(page: Page, symbol: TextRange) -> Edit {
    let before = page.text[..symbol.start().into()].trim_end_matches([' ', '\t']);
    match page.text[symbol.end().into()..].starts_with('.') {
        true => Edit {
            range: TextRange::new(crate::TextSize::of(before), symbol.end()),
            text: String::new(),
        },
        false => page.remove(symbol),
    }
}

/// Where the numbers of two levels leave no room between them, those above are raised.
fn add_levels(
    page: Page,
    levels: &[(Associativity, Vec<String>)],
    above: u32,
) -> Option<Vec<Edit>> {
    let numbered = |(level, declaration)| Some((level, declaration, number_of(page, declaration)?));
    let all = page.levels().map(numbered).collect::<Option<Vec<_>>>()?;
    let (looser, tighter): (Vec<_>, Vec<_>) = all.into_iter().partition(|it| it.0 <= above);
    let (below, next) = (looser.iter().max_by_key(|it| it.0), tighter.iter().min_by_key(|it| it.0));
    let (floor, count) = (below.map_or(0, |it| it.2.0), levels.len() as u32);
    let room = next.map_or(STEP, |it| (it.2.0.saturating_sub(floor) / (count + 1)).min(STEP));
    let step = if room == 0 { STEP } else { room };
    let mut edits = Vec::new();
    for &(.., (number, range)) in tighter.iter().filter(|_| room == 0) {
        edits.push(Edit { range, text: number.checked_add((count + 1) * STEP)?.to_string() });
    }
    let spelling = &page.syntax.dialect.generator().spelling;
    let line = |((side, tokens), place): (&(Associativity, Vec<String>), u32)| {
        Some(format!(
            "{} {} {}.",
            spelling.level(*side)?,
            floor.checked_add(place * step)?,
            tokens.join(" ")
        ))
    };
    let lines = levels.iter().zip(1..).map(line).collect::<Option<Vec<_>>>()?;
    edits.push(match (below, next) {
        (Some(it), _) => page.below(it.1.range, &lines),
        (None, Some(it)) => page.above(it.1.range.start(), &lines),
        (None, None) => page.below(page.last(DeclarationKind::Start)?.range, &lines),
    });
    Some(edits)
}

fn number_of(page: Page, level: &Declaration) -> Option<(u32, TextRange)> {
    let after = &page.syntax.tokens[page.syntax.token_index_at(level.keyword.end())?..];
    let range = after.iter().find(|it| it.kind == TokenKind::Number)?.range;
    Some((page.text[range].replace('_', "").parse().ok()?, range))
}
