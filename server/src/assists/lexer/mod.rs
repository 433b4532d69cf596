//! Fixes and renaming that edit a lexer, or both it and its grammar.

pub(crate) mod rename;
mod tokens;

use grammar_syntax::Edit;
use grammar_syntax::lexers::Automaton;
use text_size::TextRange;

use self::tokens::{declare, return_token};
use crate::db::lexer::LexerFile;
use crate::db::{Analysis, Place};
use crate::diagnostics::lexer::{self, quoted};
use crate::diagnostics::{Code, Diagnostic};

/// Each fix builds the automaton again to check itself.
const MOST_DIAGNOSTICS: usize = 4;

pub(crate) type Edits = Vec<(Place, String)>;

/// A fix whose edits may lie in either file.
pub(crate) struct Repair {
    pub(crate) title: String,
    pub(crate) edits: Edits,
}

/// The fixes for the diagnostics within `range` or at one of the `listed` ranges, which lie in the
/// lexer or else in the grammar.
pub(crate) fn offers(
    analysis: &Analysis,
    in_lexer: bool,
    range: TextRange,
    listed: &[TextRange],
) -> Vec<(Repair, Diagnostic)> {
    let mut found = lexer::diagnostics(analysis);
    found.retain(|it| {
        it.file.is_some() == in_lexer
            && (it.range.intersect(range).is_some() || listed.contains(&it.range))
    });
    found.truncate(MOST_DIAGNOSTICS);
    found
        .iter()
        .flat_map(|it| repairs(analysis, it).into_iter().map(|repair| (repair, it.clone())))
        .collect()
}

/// Best first.
fn repairs(analysis: &Analysis, diagnostic: &Diagnostic) -> Vec<Repair> {
    let Some(file) = analysis.lexer() else { return Vec::new() };
    let rule = || file.lexer().rules.iter().position(|it| it.range == diagnostic.range);
    match diagnostic.code {
        Code::HIDDEN_LEXER_RULE => {
            rule().and_then(|it| move_up(analysis, file, it)).into_iter().collect()
        }
        Code::TOKEN_NEVER_RETURNED => return_token(analysis, file, diagnostic.range),
        Code::UNDECLARED_TOKEN if file.section.is_none() => {
            declare(analysis, file, diagnostic.range)
        }
        _ => {
            let same = file
                .written
                .problems
                .iter()
                .filter(|it| file.place(it.range) == diagnostic.place());
            let repair = |fix: &grammar_syntax::Fix| Repair {
                title: fix.title.clone(),
                edits: in_lexer(file, fix.edits.clone()),
            };
            same.filter_map(|it| it.fix.as_ref()).map(repair).collect()
        }
    }
}

fn in_lexer(file: &LexerFile, edits: Vec<Edit>) -> Edits {
    edits.into_iter().map(|it| (file.place(it.range), it.text)).collect()
}

fn in_grammar(edits: impl IntoIterator<Item = Edit>) -> Edits {
    edits.into_iter().map(|it| (it.range.into(), it.text)).collect()
}

fn line_break(file: &LexerFile) -> &'static str {
    if file.text().contains("\r\n") { "\r\n" } else { "\n" }
}

/// The first of the rules that share an action by `|`.
fn first_of_group(file: &LexerFile, rule: usize) -> usize {
    let rules = &file.lexer().rules;
    rules.partition_point(|it| it.action < rules[rule].action)
}

/// How many rules can never match after the edits; `None` if the edits break the lexer.
fn hidden_after(analysis: &Analysis, file: &LexerFile, edits: &[Edit]) -> Option<usize> {
    let edited = Some(file.edited(edits)).filter(|it| !it.damaged)?;
    let (patterns, poll) = (edited.lexer.patterns(), || analysis.poll());
    let reach = Automaton::new(&patterns, &poll).ok()?.reach(&patterns, &poll);
    let rules = edited.lexer.rules.iter().zip(reach);
    Some(
        rules
            .filter(|(rule, reach)| rule.trigger.pattern.is_some() && reach.examples.is_empty())
            .count(),
    )
}

/// Offered only if fewer rules are hidden afterwards, so never for two rules with one pattern.
fn move_up(analysis: &Analysis, file: &LexerFile, rule: usize) -> Option<Repair> {
    let (rules, layouts) = (&file.lexer().rules, &file.written.layouts);
    let hider =
        analysis.matching()?.as_ref().ok()?.reach[rule].hidden_by.iter().map(|it| it.0).min()?;
    let (first, target) = (first_of_group(file, rule), layouts[first_of_group(file, hider)]);
    let last = rules.partition_point(|it| it.action <= rules[rule].action) - 1;
    let lines = layouts[first].lines.cover(layouts[last].lines);
    (target.scope == layouts[first].scope && target.lines.start() < lines.start()).then_some(())?;
    let mut moved = file.text()[lines].to_owned();
    if !moved.ends_with('\n') {
        moved += line_break(file);
    }
    // Before the first rule, flex takes an indented line for code.
    if Some(target.lines.start()) == file.written.rules_start {
        moved = moved.trim_start().to_owned();
    }
    let edits = vec![
        Edit { range: TextRange::empty(target.lines.start()), text: moved },
        Edit { range: lines, text: String::new() },
    ];
    (hidden_after(analysis, file, &edits)? < hidden_after(analysis, file, &[])?).then_some(())?;
    let title = format!("Move this rule above {}", quoted(file.pattern(hider).as_bytes()));
    Some(Repair { title, edits: in_lexer(file, edits) })
}
