//! Values that the grammar reads and the lexer does not set.

use std::cell::LazyCell;

use grammar_syntax::{DeclarationKind, SymbolKind, Target};
use lr_analysis::Symbol;
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::MOST_OF_A_KIND;
use crate::db::Analysis;
use crate::db::lexer::{LexerFile, Link, split_words};
use crate::db::names::Names;
use crate::diagnostics::{Code, Diagnostic, Severity};

pub(super) fn check(
    analysis: &Analysis,
    file: &LexerFile,
    link: &Link,
    found: &mut Vec<Diagnostic>,
) {
    let (lexer, syntax) = (file.lexer(), analysis.syntax());
    let Ok(names) = Names::of(analysis) else { return };
    // Only with `%union` is a tag the name of a member.
    let Some(union) = syntax.declarations.iter().find(|it| it.kind == DeclarationKind::Union)
    else {
        return;
    };
    let entry = lexer.actions.on_entry();
    // A rule that returns nothing may begin a value that a later one finishes.
    let mut skipping = (0..lexer.rules.len()).map(|it| lexer.effects(it)).filter(|it| it.may_skip);
    if analysis.has_own_lexer()
        || entry.may_set_any_member
        || !entry.members.is_empty()
        || skipping.clone().any(|it| !it.members.is_empty())
    {
        return;
    }
    let skipping_may_set = skipping.any(|it| it.may_set_any_member);
    // This walks all actions, and a sound lexer has no rule that needs it.
    let reads = LazyCell::new(|| first_reads(analysis, names));
    let mut count = 0;
    for (rule, tokens) in link.tokens_of.iter().enumerate() {
        let effects = lexer.effects(rule);
        let ends_a_run = lexer.rules[rule].trigger.conditions.first() != Some(&0);
        let [token] = tokens[..] else { continue };
        let declared = syntax[names.lowered.id(token)].value_type;
        let declared = declared.and_then(|it| split_words(&analysis.text()[it]).next());
        if link.is_open[rule]
            || effects.may_set_any_member
            || ends_a_run && skipping_may_set
            || declared.is_none_or(|member| effects.members.iter().any(|it| it == member))
        {
            continue;
        }
        let Some(&(read, tag)) =
            reads.get(&token).filter(|_| link.rules_of[token.index()].contains(&rule))
        else {
            continue;
        };
        let member = split_words(tag).next().unwrap_or_default();
        let wanted = declaration(&analysis.text()[union.range], member);
        let is_alike = |other: &String| {
            other == member
                || declaration(&analysis.text()[union.range], other)
                    .is_none_or(|it| Some(it) == wanted)
        };
        if wanted.is_none() || effects.members.iter().any(is_alike) {
            continue;
        }
        let name = names.symbol(token);
        let message = match effects.members.first() {
            Some(other) => format!(
                "This rule sets `yylval.{other}`, but the grammar reads `{name}` as `yylval.{member}`, which has another type."
            ),
            None => format!(
                "This rule returns `{name}` without setting `yylval.{member}`, which the grammar reads: it gets a value left from an earlier token."
            ),
        };
        let plain = Diagnostic::new(
            Code::UNSET_TOKEN_VALUE,
            Severity::Warning,
            file.place_of(rule),
            message,
        );
        found.push(Diagnostic {
            related: vec![(read.into(), format!("the value of {name} is read here"))],
            ..plain
        });
        count += 1;
        if count == MOST_OF_A_KIND {
            return;
        }
    }
}

/// For each token whose value an action reads: the first place, and the member.
fn first_reads<'a>(
    analysis: &'a Analysis,
    names: Names,
) -> FxHashMap<Symbol, (TextRange, &'a str)> {
    let (text, mut reads) = (analysis.text(), FxHashMap::default());
    for alternative in &names.syntax.alternatives {
        let actions = alternative.elements.iter().filter_map(|it| it.action());
        for reference in actions.flat_map(|it| &it.references).filter(|it| !it.is_location) {
            let Target::Element(index) = reference.target else { continue };
            let element = alternative.elements.get(index as usize).and_then(|it| it.symbol());
            let Some(id) = element.filter(|&it| names.syntax[it].kind == SymbolKind::Terminal)
            else {
                continue;
            };
            let after = text[reference.range.end().into()..].trim_start();
            let is_written = after.starts_with('=') && !after.starts_with("==");
            if let Some((token, tag)) =
                names.lowered.symbol(id).zip(reference.tag.or(names.syntax[id].value_type))
                && !is_written
            {
                reads.entry(token).or_insert((reference.range, &text[tag]));
            }
        }
    }
    reads
}

/// The type of a member of the union, without blanks and `const`.
fn declaration(union: &str, member: &str) -> Option<String> {
    let statement = union.split([';', '{']).find(|it| split_words(it).last() == Some(member))?;
    let line = statement.rsplit("*/").next()?.trim_end().lines().last()?;
    let kind = &line[..line.rfind(member)?];
    (!kind.contains([',', '}'])).then(|| kind.replace("const", "").split_whitespace().collect())
}
