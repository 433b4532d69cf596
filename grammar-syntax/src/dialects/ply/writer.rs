//! The edits of fixes in Python: tuples in `precedence`, strings in `tokens`, and new functions.

use text_size::{TextRange, TextSize};

use super::python::{Outline, ScopeKind, Source};
use crate::writer::{Page, insert};
use crate::{
    Associativity, Change, Declaration, DeclarationKind, Edit, Rule, SymbolId, SymbolKind, Syntax,
};

const QUOTES: [char; 2] = ['\'', '"'];

pub(super) fn write(text: &str, syntax: &Syntax, change: Change) -> Option<Vec<Edit>> {
    let page = Page { text, syntax };
    Some(vec![match change {
        Change::Declare(name, SymbolKind::Terminal) => {
            append(page, page.last(DeclarationKind::Token)?, &[name.to_owned()])?
        }
        Change::Declare(..) => return Some(Vec::new()),
        Change::Unlist(declaration, symbol) => unlist(page, declaration, symbol)?,
        Change::AddLevels(levels, above) => add_levels(page, levels, above)?,
        Change::JoinLevel(level, tokens) => append(page, level, tokens)?,
        Change::TakePrecedence(alternative, token) => {
            let last = alternative.elements.iter().rfind(|it| it.action().is_none());
            insert(last.map_or(alternative.opener, |it| it.range).end(), format!(" %prec {token}"))
        }
        Change::AddEmptyRule(model, name) => add_function(page, model, name)?,
        Change::RankAlternatives(_) => return None,
    }])
}

/// The item of a list that holds a symbol, and the quote around it, which SLY can do without.
/// `None` for a word in a string that is split.
fn item(page: Page<'_>, symbol: TextRange) -> Option<(TextRange, &str)> {
    let (before, after) = (&page.text[..symbol.start().into()], &page.text[symbol.end().into()..]);
    if page.text[symbol].starts_with(QUOTES) {
        Some((symbol, &page.text[symbol][..1]))
    } else if before.ends_with(QUOTES) && after.starts_with(QUOTES) {
        Some((
            TextRange::new(symbol.start() - TextSize::new(1), symbol.end() + TextSize::new(1)),
            &after[..1],
        ))
    } else {
        before.trim_end().ends_with([',', '{', '(', '[']).then_some((symbol, ""))
    }
}

fn as_items(tokens: &[String], quote: &str) -> String {
    let as_item = |token: &String| match quote {
        _ if token.starts_with(QUOTES) => token.clone(),
        "" if token.contains(char::is_lowercase) => format!("'{token}'"),
        _ => format!("{quote}{token}{quote}"),
    };
    tokens.iter().map(as_item).collect::<Vec<_>>().join(", ")
}

fn append(page: Page, list: &Declaration, tokens: &[String]) -> Option<Edit> {
    let (last, quote) = item(page, page.listed(list).last()?.range)?;
    Some(insert(last.end(), format!(", {}", as_items(tokens, quote))))
}

/// Only from a level, since the lexer needs all of `tokens`. The comma before an item stays, which
/// keeps a tuple of one a tuple.
fn unlist(page: Page, declaration: &Declaration, symbol: SymbolId) -> Option<Edit> {
    let DeclarationKind::Level(_) = declaration.kind else { return None };
    let range = match page.listed(declaration) {
        [_] => declaration.range,
        all => item(page, all.iter().find(|it| it.symbol == symbol)?.range)?.0,
    };
    Some(page.remove(page.with_comma(range).unwrap_or(range)))
}

fn add_levels(page: Page, levels: &[(Associativity, Vec<String>)], above: u32) -> Option<Edit> {
    let last = page.levels().next_back().map(|it| it.1);
    let quote = last.and_then(|it| item(page, it.keyword)).map_or("'", |it| it.1);
    let of_tokens =
        last.and_then(|it| item(page, page.listed(it).first()?.range)).map_or(quote, |it| it.1);
    let spelling = &page.syntax.dialect.generator().spelling;
    let row = |(side, tokens): &(Associativity, Vec<String>)| {
        Some(format!("({quote}{}{quote}, {})", spelling.level(*side)?, as_items(tokens, of_tokens)))
    };
    let rows = levels.iter().map(row).collect::<Option<Vec<_>>>()?;
    let between = |model: &Declaration| format!(",{}", page.new_line_like(model.range.start()));
    Some(match (page.levels().find(|it| it.0 > above), last) {
        (Some((_, next)), _) => {
            insert(next.range.start(), rows.join(&between(next)) + &between(next))
        }
        (None, Some(last)) => insert(last.range.end(), between(last) + &rows.join(&between(last))),
        (None, None) => {
            let place = page.syntax.declarations_end;
            let new_line = page.new_line_like(place);
            let rows: String = rows.iter().map(|it| format!("{new_line}    {it},")).collect();
            insert(place, format!("precedence = ({rows}{new_line}){}{new_line}", page.line_break()))
        }
    })
}

/// A function like that of `model`, below it.
fn add_function(page: Page, model: &Rule, name: &str) -> Option<Edit> {
    let source = Source::scan(page.text);
    let outline = Outline::of(&source);
    let function = outline.functions.iter().find(|it| {
        source.cover(&it.tokens).contains_range(model.range)
            && outline.scopes[it.scope].functions.is_empty()
    })?;
    let is_method = outline.scopes[outline.scopes[function.scope].parent].kind == ScopeKind::Class;
    let parameters = if is_method { "self, p" } else { "p" };
    let lines = match super::host::is_rule_name(source.text(function.name)) {
        true => vec![
            String::new(),
            format!("def p_{name}({parameters}):"),
            format!("    '''{name} :'''"),
        ],
        false => vec![
            String::new(),
            "@_('')".to_owned(),
            format!("def {name}({parameters}):"),
            "    pass".to_owned(),
        ],
    };
    Some(page.below(source.cover(&function.tokens), &lines))
}
