//! Error recovery that repeats for ever on one token.

use grammar_syntax::{Command, CommandKind};
use lr_analysis::sentences::{RecoveryLoop, recovery_loops};
use lr_analysis::simulate::Exit;

use super::{Code, Diagnostic, Severity};
use crate::db::Analysis;
use crate::db::names::Names;
use crate::markup::{code, ticked};

pub(super) fn check(analysis: &Analysis, found: &mut Vec<Diagnostic>) {
    let (syntax, text) = (analysis.syntax(), analysis.text());
    let disturbs =
        |it: &Command| it.is_certain && matches!(it.kind, CommandKind::Resume | CommandKind::Error);
    let Ok(names) = Names::of(analysis) else { return };
    // This runs on every edit, so the actions of all other rules are left unread.
    let mut near = analysis.rules_after_error().iter().map(|&it| names.production(it));
    if !near.any(|it| syntax.commands(text, it).iter().any(disturbs)) {
        return;
    }
    let (Ok(parser), Some(mut recovery)) = (analysis.runner(), analysis.recovery()) else { return };
    // Code that may drop the token or leave the parser may well end the loop.
    for rule in names.grammar.rules() {
        let may_end_it = |it: &Command| match it.kind {
            CommandKind::Resume | CommandKind::Error => false,
            CommandKind::Discard => !it.is_certain,
            _ => true,
        };
        if syntax.commands(text, names.production(rule)).iter().any(may_end_it) {
            recovery.commands.entry(rule).or_default().exit = Some(Exit::Abort);
        }
    }
    for found_loop in recovery_loops(&parser, &recovery, &|| analysis.poll()) {
        let commands = syntax.commands(text, names.production(found_loop.rule));
        found.extend(
            commands.into_iter().rfind(disturbs).map(|it| describe(names, text, &found_loop, it)),
        );
    }
}

fn describe(names: Names, text: &str, found: &RecoveryLoop, command: Command) -> Diagnostic {
    let (word, token) = (code(&text[command.range]), found.tokens.get(found.stuck_at));
    let effect = match command.kind {
        CommandKind::Error => "starts recovery anew",
        _ => "ends recovery",
    };
    let (place, advice) = match token {
        Some(&token) => {
            (code(names.symbol(token)), format!(", or drop the token with {}", code("yyclearin")))
        }
        None => ("the end of the input".to_owned(), String::new()),
    };
    let message = format!(
        "Error recovery can repeat for ever, as on {}: {word} {effect} before any token has been shifted, so \
         the parser fails at {place} again and again. Put a token such as a terminator between {} \
         and the action{advice}.",
        names.quoted(&found.tokens),
        code("error"),
    );
    Diagnostic {
        related: vec![(command.range.into(), format!("this {effect}"))],
        ..Diagnostic::new(
            Code::RECOVERY_LOOP,
            Severity::Warning,
            names.range(found.rule),
            ticked(&message),
        )
    }
}
