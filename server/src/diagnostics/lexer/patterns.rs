//! Rules that never match, and input that no rule matches.

use grammar_syntax::ProblemKind;
use grammar_syntax::lexers::Automaton;

use super::{MOST_OF_A_KIND, quoted};
use crate::db::Analysis;
use crate::db::lexer::{LexerFile, Matching};
use crate::diagnostics::{Code, Diagnostic, Severity};
use crate::lines::Lines;
use crate::phrases;

const MOST_EXAMPLES: usize = 3;

pub(super) fn check(analysis: &Analysis, file: &LexerFile, found: &mut Vec<Diagnostic>) {
    match analysis.matching() {
        Some(Ok(matching)) => {
            hidden_rules(file, matching, found);
            // A section's lexer reports such input by itself.
            if file.section.is_none() {
                unmatched_input(file, matching, found);
            }
        }
        Some(Err(explosion)) => {
            let place =
                explosion.rule.map_or(file.place(Default::default()), |it| file.place_of(it));
            let advice = if explosion.rule.is_some() {
                " Its counted repetition is the likely cause."
            } else {
                ""
            };
            let message = format!(
                "The lexer's patterns are not analysed: they need too large an automaton.{advice}"
            );
            found.push(Diagnostic::new(
                ProblemKind::NotAnalysed.into(),
                Severity::Information,
                place,
                message,
            ));
        }
        None => {}
    }
}

fn hidden_rules(file: &LexerFile, matching: &Matching, found: &mut Vec<Diagnostic>) {
    let lexer = file.lexer();
    if lexer.actions.all_effects().any(|it| it.rejects) {
        return;
    }
    let is_hidden = |&rule: &usize| {
        lexer.rules[rule].trigger.pattern.is_some() && matching.reach[rule].examples.is_empty()
    };
    let mut lines = None;
    for rule in (0..lexer.rules.len()).filter(is_hidden).take(MOST_OF_A_KIND) {
        let hiders = &matching.reach[rule].hidden_by;
        let lines = lines.get_or_insert_with(|| Lines::new(file.text()));
        let line = |rule: usize| lines.line(lexer.rules[rule].range.start());
        let reason = match &hiders[..] {
            [] => "its pattern matches no text of one character or more".to_owned(),
            [(hider, text)] if lexer.first_match_wins => format!(
                "{} on line {} matches at the start of {}, and the first rule that matches wins, \
                 however short its match",
                quoted(file.pattern(*hider).as_bytes()),
                line(*hider),
                quoted(text)
            ),
            [_, _, ..] if lexer.first_match_wins => format!(
                "earlier rules, such as the one on line {}, match at the start of all its texts",
                line(hiders[0].0)
            ),
            [(hider, text)] => format!(
                "{} on line {} matches {} too, and the first rule wins",
                quoted(file.pattern(*hider).as_bytes()),
                line(*hider),
                quoted(text)
            ),
            _ => {
                let mut all: Vec<usize> = hiders.iter().map(|it| line(it.0)).collect();
                all.sort_unstable();
                format!(
                    "earlier rules, such as those on lines {}, match all that it does",
                    phrases::list(all.iter(), 6)
                )
            }
        };
        let message = format!("This rule can never match: {reason}.");
        let related = hiders
            .iter()
            .map(|(hider, text)| (file.place_of(*hider), format!("takes {}", quoted(text))));
        let plain = Diagnostic::new(
            Code::HIDDEN_LEXER_RULE,
            Severity::Warning,
            file.place_of(rule),
            message,
        );
        found.push(Diagnostic { related: related.collect(), ..plain });
    }
}

fn unmatched_input(file: &LexerFile, matching: &Matching, found: &mut Vec<Diagnostic>) {
    let lexer = file.lexer();
    let effects = || (0..lexer.rules.len()).map(|rule| (rule, lexer.effects(rule)));
    // A lexer that returns nothing is a filter, whose purpose is to copy what it does not match.
    if effects().all(|it| it.1.returns.is_empty()) || !lexer.actions.on_entry().enters.is_empty() {
        return;
    }
    let unmatched = matching.unmatched(lexer);
    for (condition, declared) in lexer.conditions.iter().enumerate() {
        // An action that has looked ahead may know what comes next.
        let enters_blindly = |(rule, effects): (usize, &grammar_syntax::lexers::Effects)| {
            effects.enters.contains(&condition)
                && !effects.gives_back
                && lexer.rules[rule].trigger.followed_by.is_none()
        };
        let is_entered =
            if condition == 0 { !lexer.is_steered() } else { effects().any(enters_blindly) };
        let mut bytes = unmatched[condition].clone();
        bytes.retain(|&it| {
            it != 0 && (condition == 0 || declared.exclusive || !unmatched[0].contains(&it))
        });
        let last = lexer.rules.iter().rposition(|it| {
            it.trigger.pattern.is_some() && it.trigger.conditions.contains(&condition)
        });
        let (true, Some(last)) = (is_entered, last) else { continue };

        // Blanks and line breaks are in every input, so they come first.
        bytes.sort_by_key(|it| !b" \n".contains(it));
        let examples = bytes.iter().filter_map(|&it| example(&matching.automaton, condition, it));
        let mut shown: Vec<String> = examples.take(MOST_EXAMPLES + 1).collect();
        if shown.is_empty() {
            continue;
        }
        let more = if shown.len() > MOST_EXAMPLES { ", among others" } else { "" };
        shown.truncate(MOST_EXAMPLES);
        let within = if condition == 0 {
            String::new()
        } else {
            format!(" in the start condition {}", declared.name)
        };
        let fate = match lexer.echoes {
            true => {
                "Flex copies such input to the output and goes on, so the parser never hears of it."
            }
            false => "The scanner stops there with \"flex scanner jammed\".",
        };
        let message =
            format!("No rule{within} matches {}{more}. {fate}", phrases::alternatives(&shown));
        found.push(Diagnostic::new(
            Code::UNMATCHED_INPUT,
            Severity::Warning,
            file.place_of(last),
            message,
        ));
    }
}

/// For a byte that no rule matches alone. If longer matches start with it, the example needs the
/// byte after it too. What fails only at the end of the input, or on a lone CR, is left out.
fn example(automaton: &Automaton, condition: usize, byte: u8) -> Option<String> {
    let Some(dead_ends) = automaton.dead_ends(condition, byte) else {
        return Some(quoted(&[byte]));
    };
    let next = dead_ends.into_iter().find(|&it| it != 0 && byte != b'\r')?;
    Some(format!("{} before {}", quoted(&[byte]), quoted(&[next])))
}
