//! Chooses between plain BNF, where every mark is a terminal, and EBNF.
//!
//! A `%notation` line decides, and then the file's extension. Otherwise both readings are made. EBNF
//! is taken only on firm evidence, since a textbook writes the same marks as terminals.

use text_size::TextRange;

use super::ebnf::{self, Evidence};
use super::lex::{self, Kind, Line};
use super::outline::{self, Outline};
use super::slips::declare;
use super::vocabulary::excerpt;
use super::{captions, foreign, latex, signs};
use crate::builder::Builder;
use crate::{Dialect, ProblemKind, Severity, Syntax};

/// A file laid out in one notation.
pub(super) struct Reading<'t> {
    pub(super) builder: Builder<'t>,
    pub(super) outline: Outline,
    /// Text that was read as terminals, but looks like operators of EBNF.
    pub(super) suspects: Vec<TextRange>,
}

/// The error is the whole model of a file in some other notation.
pub(super) fn choose(text: &str, dialect: Dialect) -> Result<Reading<'_>, Box<Syntax>> {
    let mut builder = Builder::new(text, dialect);
    let mut lines = lex::lines(text, &mut builder.syntax.tokens);
    let declared = declared(text, &lines);
    let foreign = declared.is_none().then(|| foreign::recognise(text, &lines)).flatten();
    let is_latex = latex::is_used(text, &lines);
    if is_latex {
        builder.syntax.tokens.clear();
        lines = latex::lines(text, &mut builder.syntax.tokens);
    }
    captions::open_set(&mut builder, &mut lines);
    let has_plain_signs = signs::make_arrows(text, &mut lines);
    let outline = outline::outline(&mut builder, &lines);
    let is_new = has_plain_signs || builder.syntax.damaged;
    if let Some((what, place)) = foreign.filter(|it| is_new || it.0 == foreign::GRAMMAR_KIT) {
        return Err(Box::new(foreign::notice(Builder::new(text, dialect), what, place)));
    }
    let mut plain = Reading { builder, outline, suspects: Vec::new() };
    if declared == Some(false) || (is_latex && declared.is_none()) {
        return Ok(plain);
    }

    let mut builder = Builder::new(text, dialect);
    let outline = ebnf::outline(&mut builder);
    if !declared.unwrap_or(dialect != Dialect::Textbook) {
        match ebnf::weigh(text, &outline, is_new && !builder.syntax.damaged) {
            Evidence::Firm(place) => say_so(&mut builder, place),
            Evidence::Doubtful(suspects) => {
                plain.suspects = suspects;
                return Ok(plain);
            }
        }
    }
    Ok(Reading { builder, outline, suspects: Vec::new() })
}

/// Whether a `%notation` line chooses EBNF.
fn declared(text: &str, lines: &[Line]) -> Option<bool> {
    lines.iter().find_map(|line| match line.pieces[..] {
        [keyword, value]
            if keyword.kind == Kind::Directive && keyword.text(text) == "%notation" =>
        {
            ["bnf", "ebnf"]
                .iter()
                .position(|it| value.text(text).eq_ignore_ascii_case(it))
                .map(|it| it == 1)
        }
        _ => None,
    })
}

fn say_so(builder: &mut Builder<'_>, place: TextRange) {
    let text = builder.text;
    let message = format!(
        "this file is read as EBNF, because of `{}`: brackets, `?`, `*` and `+` without quotes are \
         operators, not terminals. A `%notation` line settles it",
        excerpt(&text[place])
    );
    offer_both(builder, Severity::Information, place, message, true);
}

/// Warns of the first suspect that has no other finding.
pub(super) fn warn(builder: &mut Builder<'_>, suspects: &[TextRange]) {
    let is_new = |place: &&TextRange| {
        let mut found =
            builder.syntax.problems.iter().filter(|it| it.severity <= Severity::Warning);
        !found.any(|it| it.range.intersect(**place).is_some_and(|it| !it.is_empty()))
    };
    let Some(&place) = suspects.iter().take(20).find(is_new) else { return };
    let message = format!(
        "`{}` looks like EBNF, but its marks are read as terminals; write `%notation ebnf` to make \
         them operators, or `%notation bnf` to keep them",
        excerpt(&builder.text[place])
    );
    offer_both(builder, Severity::Warning, place, message, false);
}

/// The first fix keeps the reading.
fn offer_both(
    builder: &mut Builder<'_>,
    severity: Severity,
    place: TextRange,
    message: String,
    is_ebnf: bool,
) {
    let ebnf = declare(builder.text, "Read the file as EBNF", "%notation ebnf");
    let plain = declare(builder.text, "Read every mark as a terminal", "%notation bnf");
    let problem = builder.report(severity, ProblemKind::GuessedDialect, place, message);
    problem.choices = if is_ebnf { vec![ebnf, plain] } else { vec![plain, ebnf] };
}
