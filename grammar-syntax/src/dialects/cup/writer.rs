//! The edits of fixes in CUP, where lists have commas and every symbol must be declared.

use crate::writer::{Page, insert};
use crate::{
    Associativity, Change, Declaration, DeclarationKind, Edit, SymbolId, SymbolKind, Syntax,
    TextRange,
};

pub(super) fn write(text: &str, syntax: &Syntax, change: Change) -> Option<Vec<Edit>> {
    let page = Page { text, syntax };
    Some(match change {
        Change::Declare(name, kind) => vec![declare(page, name, kind)?],
        Change::Unlist(declaration, symbol) => vec![unlist(page, declaration, symbol)?],
        Change::AddLevels(levels, above) => {
            let tokens = levels.iter().flat_map(|it| &it.1);
            declare_new(page, tokens).chain([add_levels(page, levels, above)?]).collect()
        }
        Change::JoinLevel(level, tokens) => {
            let more =
                insert(page.listed(level).last()?.range.end(), format!(", {}", tokens.join(", ")));
            declare_new(page, tokens.iter()).chain([more]).collect()
        }
        Change::TakePrecedence(alternative, token) => {
            vec![insert(alternative.range.end(), format!(" %prec {token}"))]
        }
        Change::AddEmptyRule(model, name) => {
            let rule = page.below(model.range, &[String::new(), format!("{name} ::= ;")]);
            vec![declare(page, name, SymbolKind::Nonterminal)?, rule]
        }
        Change::RankAlternatives(_) => return None,
    })
}

fn last_list_of_symbols<'a>(page: Page<'a>) -> Option<&'a Declaration> {
    let lists_symbols =
        |it: &&Declaration| matches!(it.kind, DeclarationKind::Token | DeclarationKind::Type);
    page.syntax.declarations.iter().rfind(lists_symbols)
}

fn declare(page: Page, name: &str, kind: SymbolKind) -> Option<Edit> {
    let (keyword, like) = match kind {
        SymbolKind::Terminal => ("terminal", DeclarationKind::Token),
        _ => ("non terminal", DeclarationKind::Type),
    };
    let model = page.last(like).or_else(|| last_list_of_symbols(page))?;
    Some(page.below(model.range, &[format!("{keyword} {name};")]))
}

/// Even a name that only lends its precedence must be a terminal.
fn declare_new<'a>(
    page: Page<'a>,
    tokens: impl Iterator<Item = &'a String>,
) -> impl Iterator<Item = Edit> {
    let new = tokens.filter(move |name| page.syntax.symbols.iter().all(|it| it.name != **name));
    new.filter_map(move |name| declare(page, name, SymbolKind::Terminal))
}

fn unlist(page: Page, declaration: &Declaration, symbol: SymbolId) -> Option<Edit> {
    let listed = page.listed(declaration);
    let at = listed.iter().position(|it| it.symbol == symbol)?;
    let own = listed[at].range;
    Some(match (page.with_comma(own), at.checked_sub(1)) {
        (Some(range), _) => page.remove(range),
        (None, Some(before)) => Edit {
            range: TextRange::new(listed[before].range.end(), own.end()),
            text: String::new(),
        },
        (None, None) => page.remove(declaration.range),
    })
}

fn add_levels(page: Page, levels: &[(Associativity, Vec<String>)], above: u32) -> Option<Edit> {
    let spelling = &page.syntax.dialect.generator().spelling;
    let line = |(side, tokens): &(Associativity, Vec<String>)| {
        Some(format!("{} {};", spelling.level(*side)?, tokens.join(", ")))
    };
    let mut lines = levels.iter().map(line).collect::<Option<Vec<_>>>()?;
    Some(match (page.levels().rfind(|it| it.0 <= above), page.levels().next()) {
        (Some((_, looser)), _) => page.below(looser.range, &lines),
        (None, Some((_, first))) => page.above(first.range.start(), &lines),
        (None, None) => {
            lines.insert(0, String::new());
            page.below(last_list_of_symbols(page)?.range, &lines)
        }
    })
}
