//! What there is to know about a token or a nonterminal. It needs no tables.

use grammar_syntax::{
    Alternative, Associativity, ElementKind, Origin, Precedence, SymbolId, SymbolKind,
};
use lr_analysis::{Symbol, Tokens};

use super::{MOST_TOKENS, attributes, comment, fact};
use crate::db::names::Names;
use crate::db::{Analysis, definitions};
use crate::markup::{Page, Prose, code};
use crate::phrases;

const MOST_ALTERNATIVES: usize = 10;
const MOST_ELEMENTS: usize = 30;

pub(super) fn section(analysis: &Analysis, id: SymbolId) -> Page {
    let syntax = analysis.syntax();
    let symbol = &syntax[id];
    let mut page = Page::default();
    let kind = match symbol.kind {
        SymbolKind::Terminal => "token",
        SymbolKind::Nonterminal => "nonterminal",
        SymbolKind::Parameter => "parameter",
        SymbolKind::Undefined => "undefined symbol",
        _ => "expanded where it is used",
    };
    let built_in = if symbol.origin == Origin::BuiltIn { ", built in" } else { "" };
    let mut title = Prose::default().code(&symbol.name).text(format!(" — {kind}{built_in}"));
    if let Some(range) = symbol.value_type.or(syntax.options.default_type) {
        title = title.text(" of type ").code(analysis.text()[range].trim());
    }
    page.paragraph(title);

    let home = definitions::defining_places(syntax, id).first().map(|it| it.start());
    if symbol.kind == SymbolKind::Terminal {
        let comments = home.map(|it| comment::beside(analysis, it));
        comments.into_iter().flatten().for_each(|it| page.paragraph(it));
        page.bullets(token_facts(analysis, id));
    } else {
        // Editors show about a dozen lines, so what the file does not say itself comes first.
        page.bullets(sets(analysis, id).unwrap_or_default());
        rules(analysis, id, &mut page);
        let comments = home.map(|it| comment::above(analysis, it));
        comments.into_iter().flatten().for_each(|it| page.paragraph(it));
    }
    page.append(attributes::attribute_summary(analysis, id));
    page
}

fn token_facts(analysis: &Analysis, id: SymbolId) -> Vec<Prose> {
    let syntax = analysis.syntax();
    let symbol = &syntax[id];
    let facts = [
        symbol.alias.as_ref().map(|alias| fact("Alias").code(alias)),
        symbol.number.map(|number| fact("Number").text(number.to_string())),
        symbol.precedence.map(|it| precedence(analysis, id, it)),
        symbol.fallback.map(|other| fact("Falls back to").code(&syntax[other].name)),
    ];
    facts.into_iter().flatten().collect()
}

fn precedence(analysis: &Analysis, id: SymbolId, own: Precedence) -> Prose {
    let syntax = analysis.syntax();
    let ranked = || syntax.symbol_ids().filter_map(|it| Some((it, syntax[it].precedence?.level)));
    let levels = ranked().map(|(_, level)| level).max().unwrap_or(own.level);
    let associativity = match own.associativity {
        Associativity::Left => "groups to the left",
        Associativity::Right => "groups to the right",
        Associativity::NonAssoc => "non-associative",
        Associativity::Unspecified => "no associativity",
    };
    let mut prose =
        fact("Precedence").text(format!("level {} of {levels}, {associativity}", own.level));
    let neighbours =
        [("above", own.level.wrapping_sub(1)), ("with", own.level), ("below", own.level + 1)];
    for (relation, level) in neighbours {
        let others = ranked().filter(|&(other, at)| at == level && other != id);
        let mut names: Vec<&str> = others.map(|(it, _)| &*syntax[it].name).take(7).collect();
        if let Some(last) = names.get_mut(6) {
            *last = "…";
        }
        if !names.is_empty() {
            prose = prose.text(format!("; {relation} ")).code(names.join(" "));
        }
    }
    prose
}

/// The alternatives as written, without their actions.
fn rules(analysis: &Analysis, id: SymbolId, page: &mut Page) {
    let syntax = analysis.syntax();
    let own = syntax.rules.iter().filter(|rule| rule.lhs == id);
    let all: Vec<_> = own.flat_map(|it| &syntax.alternatives[it.alternatives.clone()]).collect();
    let name = &syntax[id].name;
    let indent = " ".repeat(unicode_width::UnicodeWidthStr::width(name.as_str()));
    let mut lines: Vec<String> = (all.iter().take(MOST_ALTERNATIVES).enumerate())
        .map(|(index, it)| match index {
            0 => format!("{name} → {}", without_actions(analysis.text(), it)),
            _ => format!("{indent} | {}", without_actions(analysis.text(), it)),
        })
        .collect();
    if all.len() > lines.len() {
        lines.push(format!(
            "{indent} | … {}",
            phrases::count(all.len() - lines.len(), "more alternative")
        ));
    }
    if !lines.is_empty() {
        page.listing(lines);
    }
}

fn without_actions(text: &str, alternative: &Alternative) -> String {
    let shown = alternative.elements.iter().filter_map(|element| match &element.kind {
        ElementKind::Action(action) => action.symbol.map(|_| "{…}"),
        _ => Some(&text[element.range]),
    });
    let mut words: Vec<&str> =
        shown.flat_map(str::split_whitespace).take(MOST_ELEMENTS + 1).collect();
    if let Some(last) = words.get_mut(MOST_ELEMENTS) {
        *last = "…";
    }
    if words.is_empty() {
        words.push("ε");
    }
    words.extend(alternative.prec.iter().flat_map(|&range| text[range].split_whitespace()));
    words.join(" ")
}

fn sets(analysis: &Analysis, id: SymbolId) -> Option<Vec<Prose>> {
    let (names, sets) = (Names::of(analysis).ok()?, analysis.sets().ok()?);
    let symbol = names.lowered.symbol(id).filter(|&it| !names.grammar.is_token(it))?;
    let set = |name: &str, tokens: Tokens| {
        let title = format!("{name}({})", names.symbol(symbol));
        super::sets::add(fact(name), names, &title, tokens.iter(), MOST_TOKENS)
    };
    let mut facts = vec![
        fact("Nullable").text(if sets.nullable(symbol) { "yes" } else { "no" }),
        set("FIRST", sets.first(symbol)),
        set("FOLLOW", sets.follow(names.grammar, symbol)),
    ];
    facts.extend(shortest(names, analysis.shortest_sentences(symbol)));
    Some(facts)
}

fn shortest(names: Names, sentences: &[Vec<Symbol>]) -> Option<Prose> {
    let written = |tokens: &Vec<Symbol>| match tokens.split_at_checked(MOST_ELEMENTS) {
        _ if tokens.is_empty() => code("ε"),
        Some((head, [_, ..])) => code(names.input(head) + " …"),
        _ => code(names.input(tokens)),
    };
    let label = if sentences.len() == 1 { "Shortest sentence" } else { "Shortest sentences" };
    let list = sentences.iter().map(written).collect::<Vec<_>>().join(", ");
    (!sentences.is_empty()).then(|| fact(label).text(list))
}
