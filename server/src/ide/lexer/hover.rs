//! Hovers in a lexer, and the patterns in the hover of a token.

use grammar_syntax::SymbolId;
use grammar_syntax::lexers::flex::Named;
use text_size::TextSize;

use super::{Subject, subject_at};
use crate::db::Analysis;
use crate::db::lexer::LexerFile;
use crate::db::names::Names;
use crate::diagnostics::lexer::quoted;
use crate::ide::hover::{Hover, fact, symbol_section};
use crate::lines::Lines;
use crate::markup::{Page, Prose};
use crate::phrases;

const MOST_RULES: usize = 8;

pub(crate) fn hover(analysis: &Analysis, file: &LexerFile, offset: TextSize) -> Option<Hover> {
    let rule = file.lexer().rules.iter().position(|it| it.range.contains_inclusive(offset));
    let (mut page, subject) = (Page::default(), subject_at(analysis, file, offset));
    match subject.map(|it| it.0) {
        Some(Subject::Token(id)) => page = symbol_section(analysis, id),
        Some(Subject::Own(Named::Definition(index))) => {
            let definition = file.written.definitions[index];
            page.paragraph(
                Prose::default().code(&file.text()[definition.name]).text(" — definition"),
            );
            page.listing([file.text()[definition.pattern].to_owned()]);
        }
        Some(Subject::Own(Named::Condition(index))) => page = condition(file, index),
        None => {}
    }
    page.section(rule.map(|it| self::rule(analysis, file, it)).unwrap_or_default());
    let range = subject.map(|it| it.1).or(rule.map(|it| file.lexer().rules[it].range))?;
    Some(Hover { range, page })
}

fn condition(file: &LexerFile, index: usize) -> Page {
    let (lexer, mut page) = (file.lexer(), Page::default());
    let condition = &lexer.conditions[index];
    let kind = match condition.exclusive {
        _ if index == 0 => "the start condition in which scanning begins",
        true => "exclusive start condition: only the rules that name it apply",
        false => "inclusive start condition: the rules that name no condition apply too",
    };
    page.paragraph(Prose::default().code(&condition.name).text(format!(" — {kind}")));
    let count = lexer.rules.iter().filter(|it| it.trigger.conditions.contains(&index)).count();
    let entering: Vec<usize> =
        (0..lexer.rules.len()).filter(|&it| lexer.effects(it).enters.contains(&index)).collect();
    page.paragraph(format!(
        "It has {}.{}",
        phrases::count(count, "rule"),
        if entering.is_empty() { "" } else { " These enter it:" }
    ));
    list_rules(file, &entering, &mut page);
    page
}

fn rule(analysis: &Analysis, file: &LexerFile, rule: usize) -> Page {
    let (lexer, mut facts, mut page) = (file.lexer(), Vec::new(), Page::default());
    let effects = lexer.effects(rule);
    if let Some(Ok(matching)) =
        analysis.matching().filter(|_| lexer.rules[rule].trigger.pattern.is_some())
    {
        let examples = &matching.reach[rule].examples;
        let shown = examples.iter().take(3).map(|it| quoted(it));
        let add = |prose: Prose, (index, text): (usize, String)| {
            let prose = prose.text(if index > 0 { ", " } else { "" });
            match text.strip_prefix('`').and_then(|it| it.strip_suffix('`')) {
                Some(inside) => prose.code(inside),
                None => prose.text(text),
            }
        };
        facts.push(match examples.is_empty() {
            true => fact("Matches").text("nothing that an earlier rule does not take"),
            false => shown.enumerate().fold(fact("Matches, for example"), add),
        });
    }
    if let Some((link, names)) = analysis.link().zip(Names::of(analysis).ok()) {
        let tokens = &link.tokens_of[rule];
        if !tokens.is_empty() {
            let grammar = analysis.path().file_name().unwrap_or_default().display();
            facts.push(
                fact("Returns")
                    .code(names.set(tokens.iter().copied(), 24))
                    .text(format!(" to {grammar}")),
            );
        }
        if link.is_open[rule] {
            facts.push("Its action cannot be followed to the end, so its token is guessed.".into());
        }
    }
    if effects.returns.is_empty() {
        facts.push("It returns no token.".into());
    }
    let mut entered: Vec<&str> =
        effects.enters.iter().map(|&it| &*lexer.conditions[it].name).collect();
    entered.sort_unstable();
    entered.dedup();
    if !entered.is_empty() {
        facts.push(fact("Enters").code(entered.join(" ")));
    }
    page.bullets(facts);
    page
}

/// For the hover of a token.
pub(crate) fn patterns(analysis: &Analysis, id: SymbolId) -> Option<Page> {
    let (file, link, mut page) = (analysis.lexer()?, analysis.link()?, Page::default());
    let rules = link
        .rules_of
        .get(analysis.lowered().ok()?.symbol(id)?.index())
        .filter(|it| !it.is_empty())?;
    page.paragraph(format!("{} returns it for:", file.name()));
    list_rules(file, rules, &mut page);
    Some(page)
}

fn list_rules(file: &LexerFile, rules: &[usize], page: &mut Page) {
    let lines = Lines::new(file.text());
    let line = |&rule: &usize| {
        let (mut pattern, range) = (file.pattern(rule).to_owned(), file.lexer().rules[rule].range);
        // A pattern that is one name says little.
        let name = pattern.strip_prefix('{').and_then(|it| it.strip_suffix('}'));
        if let Some(definition) =
            file.written.definitions.iter().find(|it| Some(&file.text()[it.name]) == name)
        {
            pattern = format!("{pattern} = {}", &file.text()[definition.pattern]);
        }
        let shown = &pattern[..pattern.floor_char_boundary(100)];
        format!(
            "{}{}   (line {})",
            shown.replace(char::is_control, " "),
            if shown.len() < pattern.len() { "…" } else { "" },
            lines.line(range.start())
        )
    };
    let more = (rules.len() > MOST_RULES)
        .then(|| format!("… {}", phrases::count(rules.len() - MOST_RULES, "more rule")));
    if !rules.is_empty() {
        page.listing(rules.iter().take(MOST_RULES).map(line).chain(more));
    }
}
