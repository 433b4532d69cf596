//! The grammar's class and transformations, and what the stepper needs to read an input as `trace` does.

use clap::ValueEnum;
use grammar_syntax::sentence;
use serde::Serialize;

use crate::db::names::Names;
use crate::db::{Analysis, NoTables};
use crate::explanation::classes;
use crate::explanation::classes::Effort;
use crate::explanation::trace::arrow;
use crate::explanation::transformation::{Step, Transformation};
use crate::phrases;
use crate::views::merges::MergedNames;

/// A larger grammar's transformations are left to the command line.
const MOST_RULES: usize = 80;
const MOST_STEPS: usize = 200;
/// With more LALR(1) states, the canonical ones are not built for their names.
const MOST_MERGED: usize = 300;

#[derive(Serialize)]
pub(super) struct Class {
    name: &'static str,
    holds: Option<bool>,
    states: Option<usize>,
    reason: Option<String>,
}

pub(super) fn classes(analysis: &Analysis) -> Result<Vec<Class>, NoTables> {
    let class = |it: classes::Class| Class {
        name: it.title,
        holds: it.holds,
        states: it.states,
        reason: it.obstacle.map(|obstacle| obstacle.reason),
    };
    // A panel asks again on every edit.
    Ok(classes::classes(analysis, Effort::Keystroke)?.into_iter().map(class).collect())
}

#[derive(Default, Serialize)]
pub(super) struct Rewriting {
    title: &'static str,
    steps: Vec<Step>,
    result: Vec<String>,
    /// What the check has found, or why there is no result.
    remark: Option<String>,
    differs: bool,
}

/// `None` for a large grammar.
pub(super) fn transformations(analysis: &Analysis, names: Names) -> Option<Vec<Rewriting>> {
    let rewriting = |transformation: Transformation| -> Result<Rewriting, String> {
        let outcome = transformation.apply(analysis)?;
        if let Some(sentence) = outcome.nothing_to_do() {
            return Err(sentence.to_owned());
        }
        let (steps, result) = (outcome.steps(), outcome.result());
        if steps.len() > MOST_STEPS
            || result.iter().map(String::len).sum::<usize>() > 100 * MOST_STEPS
        {
            return Err(
                "the result is too long for this page; `grammar-lsp transform` shows it".to_owned()
            );
        }
        let check = outcome.check()?;
        let differs = check.as_ref().is_some_and(|it| it.comparison.difference.is_some());
        Ok(Rewriting {
            title: transformation.title(),
            steps,
            result,
            remark: check.map(|it| it.verdict),
            differs,
        })
    };
    let all = Transformation::value_variants().iter().map(|&it| {
        rewriting(it).unwrap_or_else(|reason| {
            let remark = Some(phrases::sentence(&reason).replace('`', "\u{2}"));
            Rewriting { title: it.title(), remark, ..Rewriting::default() }
        })
    });
    (names.grammar.all_rules().len() <= MOST_RULES).then(|| all.collect())
}

/// By state. `None` unless they are those of a small LALR(1) automaton in which some merge.
pub(super) fn merged_names(analysis: &Analysis) -> Option<Vec<String>> {
    analysis.automaton().ok().filter(|it| it.tables.state_count() <= MOST_MERGED)?;
    let names = MergedNames::of(analysis).ok()?.names;
    names.iter().enumerate().any(|(state, name)| *name != state.to_string()).then_some(names)
}

/// Such as `↓f ↑v`, for each symbol that has some.
pub(super) fn attributes(Names { syntax, lowered, grammar, .. }: Names) -> Vec<(usize, String)> {
    let marked = |symbol: lr_analysis::Symbol| {
        let own = syntax.attributes.as_ref()?.of(lowered.id(symbol)).iter();
        let own: Vec<String> = own.map(|it| format!("{}{}", arrow(it), it.name)).collect();
        (!own.is_empty()).then(|| (symbol.index(), own.join(" ")))
    };
    grammar.nonterminals().filter_map(marked).collect()
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Lexicon {
    spellings: Vec<(String, usize)>,
    overlaps: Vec<(String, Vec<usize>)>,
    joins_letters: bool,
    number: Option<usize>,
    fallbacks: Vec<(usize, usize)>,
    wildcard: Option<usize>,
    example: Option<String>,
}

impl Lexicon {
    pub(super) fn new(Names { syntax, lowered, grammar, .. }: Names, text: &str) -> Self {
        let lexicon = sentence::Lexicon::new(syntax);
        let token = |id| lowered.symbol(id).filter(|&it| grammar.is_token(it)).map(|it| it.index());
        let mut spellings: Vec<_> = (lexicon.spellings())
            .filter_map(|(spelling, id)| Some((spelling.to_owned(), token(id)?)))
            .collect();
        // The page knows nothing of character classes, so it is told of their common members.
        let members = ('!'..='ÿ')
            .map(String::from)
            .filter_map(|it| Some((it.clone(), token(lexicon.find(&it)?)?)));
        spellings.extend(members);
        spellings.sort_unstable();
        spellings.dedup();
        let others = |it: &String| lexicon.others(it).into_iter().filter_map(token).collect();
        let mut overlaps: Vec<(String, Vec<usize>)> =
            spellings.iter().map(|it| (it.0.clone(), others(&it.0))).collect();
        overlaps.retain(|it| !it.1.is_empty());
        let fallbacks = (grammar.tokens())
            .filter_map(|it| Some((it.index(), token(syntax[lowered.id(it)].fallback?)?)));
        let examples = sentence::examples(text, syntax).into_iter().filter(|it| it.accepts);
        Self {
            spellings,
            overlaps,
            joins_letters: lexicon.joins_letters(),
            number: lexicon.number().and_then(token),
            fallbacks: fallbacks.collect(),
            wildcard: syntax.options.wildcard.and_then(token),
            example: examples
                .map(|it| &text[it.input])
                .find(|it| lexicon.read(it).is_ok())
                .map(str::to_owned),
        }
    }
}
