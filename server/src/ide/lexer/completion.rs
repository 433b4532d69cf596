//! Completion in a lexer: tokens in actions, definitions after `{`, and start conditions.

use grammar_syntax::Origin;
use text_size::{TextRange, TextSize};

use crate::db::Analysis;
use crate::db::lexer::LexerFile;
use crate::db::names::Names;
use crate::ide::completion::{Candidate, Completions, Kind};

pub(crate) fn complete(
    analysis: &Analysis,
    file: &LexerFile,
    offset: TextSize,
    triggered: bool,
) -> Option<Completions> {
    let is_part = |it: char| it.is_ascii_alphanumeric() || it == '_';
    let (head, tail) = file.text().split_at(offset.into());
    let before = head.trim_end_matches(is_part);
    let end = offset + TextSize::of(tail) - TextSize::of(tail.trim_start_matches(is_part));
    let range = TextRange::new(TextSize::of(before), end);
    let line = before.rsplit('\n').next().unwrap_or_default();
    let in_rules = file.written.rules_start.is_some_and(|it| it <= offset);
    let in_action = file.written.layouts.iter().any(|it| {
        it.action.start() < offset
            && offset <= it.action.end().max(it.lines.end() - TextSize::new(1))
    });
    let candidate = |text: &str, kind, detail: &str| Candidate {
        text: text.to_owned(),
        kind,
        detail: Some(detail.to_owned()),
        doc: None,
    };

    let opener = line.trim_end_matches([' ', '\t', '(']);
    let in_list = line
        .trim_start()
        .strip_prefix('<')
        .is_some_and(|it| it.chars().all(|it| is_part(it) || it == ','));
    let candidates = if in_rules && in_list
        || opener.ends_with("BEGIN")
        || opener.ends_with("push_state")
    {
        file.lexer()
            .conditions
            .iter()
            .map(|it| candidate(&it.name, Kind::Type, "start condition"))
            .collect()
    } else if triggered {
        return None;
    } else if !in_action && line.ends_with('{') && !line.ends_with("%{") {
        let definitions = file.written.definitions.iter();
        definitions
            .map(|it| candidate(&file.text()[it.name], Kind::Word, &file.text()[it.pattern]))
            .collect()
    } else if in_action || opener.ends_with("return") {
        let (names, link) = (Names::of(analysis).ok()?, analysis.link()?);
        let prefix =
            if file.text()[range].starts_with("make_") { "make_" } else { analysis.token_prefix() };
        let is_named = |&it: &_| {
            names.syntax[names.lowered.id(it)].origin == Origin::Written
                && names.symbol(it).chars().all(is_part)
        };
        let mut tokens: Vec<_> = names.grammar.tokens().filter(is_named).collect();
        tokens.sort_by_key(|it| !link.rules_of[it.index()].is_empty());
        let detail = |is_new| if is_new { "token, not returned yet" } else { "token" };
        let entry = |it| {
            candidate(
                &format!("{prefix}{}", names.symbol(it)),
                Kind::Token,
                detail(link.rules_of[lr_analysis::Symbol::index(it)].is_empty()),
            )
        };
        tokens.into_iter().map(entry).collect()
    } else {
        return None;
    };
    Some(Completions { range, candidates })
}
