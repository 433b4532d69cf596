//! Tokens on which a grammar and the lexer section inside it disagree. Neither declares them.

use grammar_syntax::lexers::Returned;
use grammar_syntax::{Origin, ProblemKind, Role};
use lr_analysis::Symbol;
use rustc_hash::FxHashSet;
use text_size::TextRange;

use super::MOST_OF_A_KIND;
use crate::db::Analysis;
use crate::db::lexer::{LexerFile, Link};
use crate::db::names::Names;
use crate::diagnostics::{Code, Diagnostic, Severity};

/// Code with one of these may hand the parser tokens that no rule returns.
const REPLACEMENTS: &[&str] = &[".lex =", ".lex=", ".lexer =", ".lexer=", ".next =", ".next="];

/// A string that an action returns and that is no token of the grammar.
struct Stray<'a> {
    name: &'a str,
    range: TextRange,
    rule: usize,
}

pub(super) fn check(
    analysis: &Analysis,
    file: &LexerFile,
    link: &Link,
    found: &mut Vec<Diagnostic>,
) {
    let Ok(names) = Names::of(analysis) else { return };
    if REPLACEMENTS.iter().any(|it| file.text().contains(it)) {
        return;
    }
    let lexer = file.lexer();
    let returns = (0..lexer.rules.len()).flat_map(|rule| {
        lexer.effects(rule).returns.iter().filter_map(move |it| match *it {
            Returned::Name(name, range) if link.named(name).is_none() => {
                Some(Stray { name: lexer.actions.name(name), range, rule })
            }
            _ => None,
        })
    });
    let strays: Vec<Stray> = returns.take(MOST_OF_A_KIND).collect();
    if link.is_complete {
        never_returned(names, file, link, &strays, found);
    }
    never_accepted(analysis, file, &strays, found);
}

fn never_returned(
    names: Names,
    file: &LexerFile,
    link: &Link,
    strays: &[Stray],
    found: &mut Vec<Diagnostic>,
) {
    let (syntax, grammar) = (names.syntax, names.grammar);
    let used: FxHashSet<Symbol> = grammar.rules().flat_map(|it| grammar.rhs(it)).copied().collect();
    let missing =
        grammar.tokens().filter(|it| used.contains(it) && link.rules_of[it.index()].is_empty());
    for token in missing.take(MOST_OF_A_KIND) {
        let (id, name) = (names.lowered.id(token), names.symbol(token));
        let first = syntax.occurrences_of(id).find(|it| it.role == Role::Use).map(|it| it.range);
        let Some(range) = first.filter(|_| syntax[id].origin == Origin::Written) else { continue };
        // It is more likely a misspelt nonterminal, and has been reported as that.
        if syntax
            .problems
            .iter()
            .any(|it| it.kind == ProblemKind::ImplicitToken && it.range == range)
        {
            continue;
        }
        let mut message =
            format!("The lexer never returns `{name}`, so no input can use this alternative.");
        let mut related = Vec::new();
        let is_like = |it: &&Stray| {
            strsim::osa_distance(&it.name.to_lowercase(), &name.to_lowercase()) <= name.len() / 4
        };
        if let Some(rule) = link.tokens_of.iter().position(|it| it.contains(&token)) {
            message += " Its rule for it can never match.";
            related.push((
                file.place_of(rule),
                "an earlier rule always wins over this one".to_owned(),
            ));
        } else if let Some(stray) = strays.iter().find(is_like) {
            message += &format!(" It returns `{}`, which no rule uses.", stray.name);
            related.push((file.place(stray.range), "returned here".to_owned()));
        }
        let plain = Diagnostic::new(Code::TOKEN_NEVER_RETURNED, Severity::Warning, range, message);
        found.push(Diagnostic { related, ..plain });
    }
}

fn never_accepted(
    analysis: &Analysis,
    file: &LexerFile,
    strays: &[Stray],
    found: &mut Vec<Diagnostic>,
) {
    let at_end = analysis.scan(b"").ok().and_then(|it| Some(it.words.first()?.lexeme));
    let last_rule = at_end.filter(|it| !it.guessed).and_then(|it| it.rule).map(|it| it as usize);
    for &Stray { name, range, rule } in strays {
        let is_last = last_rule == Some(rule) && file.lexer().effects(rule).returns.len() == 1;
        // A last rule that returns a token of no use is the usual way to refuse a character.
        if file.pattern(rule) == "." {
            continue;
        }
        let (severity, message) = match is_last {
            true => (
                Severity::Warning,
                format!(
                    "The lexer returns `{name}` at the end of the input, but no rule uses it, so the \
                     parser reports a syntax error there. End the start rule with `{name}`."
                ),
            ),
            false => (
                Severity::Hint,
                format!(
                    "No rule of the grammar uses `{name}`, so it is a syntax error wherever it is returned."
                ),
            ),
        };
        found.push(Diagnostic::new(Code::TOKEN_NEVER_ACCEPTED, severity, range, message));
    }
}
