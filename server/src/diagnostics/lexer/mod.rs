//! What is wrong with a lexer, or between it and its grammar. Nothing here rests on a guess.

mod patterns;
mod section;
mod tokens;
mod values;

use grammar_syntax::ProblemKind;

use super::{Code, Diagnostic, Severity, from_problem};
use crate::db::Analysis;
pub(crate) use tokens::similar_token;

/// For a file that may be large.
const MOST_OF_A_KIND: usize = 200;

/// Those of this family alone.
pub(crate) fn diagnostics(analysis: &Analysis) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    check(analysis, &mut found);
    super::allow::drop_allowed(analysis, &mut found);
    found
}

pub(super) fn check(analysis: &Analysis, found: &mut Vec<Diagnostic>) {
    let Some(file) = analysis.lexer() else {
        found.extend(
            analysis
                .lexer_notice()
                .map(|it| Diagnostic::new(it.code, Severity::Warning, it.place, it.message)),
        );
        return;
    };
    let mut own: Vec<Diagnostic> = Vec::new();
    for problem in &file.written.problems {
        let related =
            problem.related.iter().map(|(range, label)| (file.place(*range), label.clone()));
        own.push(Diagnostic {
            file: file.place(problem.range).file,
            related: related.collect(),
            ..from_problem(problem)
        });
    }
    if !file.written.damaged {
        patterns::check(analysis, file, &mut own);
    }
    if let Some(link) = analysis.link().filter(|_| !file.written.damaged && analysis.is_complete())
    {
        let start = text_size::TextRange::default();
        own.extend(
            link.mistakes
                .iter()
                .map(|it| Diagnostic::new(Code::INVALID_SETTING, Severity::Warning, start, it)),
        );
        if file.section.is_some() {
            section::check(analysis, file, link, &mut own);
        } else if analysis.pairing().is_none_or(|it| !it.is_doubtful) {
            tokens::check(analysis, file, link, &mut own);
            values::check(analysis, file, link, &mut own);
        }
    }
    // That notice is about a whole file. `parse` says why it cannot use a section.
    own.retain(|it| file.section.is_none() || it.code != ProblemKind::NotAnalysed.into());
    found.append(&mut own);
}

/// Between backticks, with escapes for what would not show.
pub(crate) fn quoted(text: &[u8]) -> String {
    const LONGEST: usize = 40;
    let mut shown = String::new();
    for chunk in text[..text.len().min(LONGEST)].utf8_chunks() {
        for character in chunk.valid().chars() {
            match character.is_control() {
                true => shown.extend(character.escape_default()),
                false => shown.push(character),
            }
        }
        shown += &chunk.invalid().escape_ascii().to_string();
    }
    match &*shown {
        " " => "a blank".to_owned(),
        "\\n" => "a line break".to_owned(),
        "\\t" => "a tab".to_owned(),
        "\\r" => "a carriage return".to_owned(),
        "`" => "a backtick".to_owned(),
        _ => format!("`{shown}{}`", if text.len() > LONGEST { "…" } else { "" }),
    }
}
