//! `-D` and `-F`, which stand for a `%define`.
//!
//! For Bison, `-F` overrides the file, and a `-D` that contradicts the file is an error. For Lrama,
//! the file overrides `-D`.

use super::flavor::variables::VARIABLES;
use super::settings::set_option;
use super::similar;
use crate::dialects::definitions::Definition;
use crate::{Definitions, Problem, Severity, Syntax, TextRange};

pub(crate) fn define(text: &str, syntax: &mut Syntax, definition: Definition) {
    let is_strict = syntax.dialect.generator().definitions == Definitions::Variables;
    let (name, value) = (definition.name, bare(definition.value));
    if let Some(problem) = objection(definition, is_strict) {
        return syntax.problems.push(problem);
    }
    match in_file(text, syntax, name) {
        Some((range, _)) if definition.is_forced => forget_problems(syntax, range),
        Some((_, written)) if written == value => return,
        Some((range, _)) => {
            let problem = match is_strict {
                true => definition.problem(
                    Severity::Error,
                    "contradicts this `%define`, which Bison refuses; only `-F` overrides the file",
                ),
                false => definition.ignored("this `%define` overrides it"),
            };
            return syntax.problems.push(Problem { range, ..problem });
        }
        None => {}
    }
    set_option(&mut syntax.options, name, value, TextRange::default());
    // The one declaration that is wrong without it.
    if (name, value) == ("api.value.type", "variant")
        && let Some((range, "" | "true")) = in_file(text, syntax, "api.token.constructor")
    {
        forget_problems(syntax, range);
    }
}

fn objection(definition: Definition, is_strict: bool) -> Option<Problem> {
    let (name, value) = (definition.name, bare(definition.value));
    if !is_strict {
        let has_effect = match name {
            "lr.type" => matches!(value, "ielr" | "lalr"),
            _ => ["parse.trace", "api.pure"].contains(&name),
        };
        let why = "the only variable that changes Lrama's tables is `lr.type=ielr`";
        return (!has_effect).then(|| definition.ignored(why));
    }
    let Some(variable) = VARIABLES.iter().find(|it| it.name == name) else {
        let advice = similar(name, VARIABLES).map(|it| format!("; did you mean `{it}`?"));
        let why =
            format!("Bison's own skeletons have no such variable{}", advice.unwrap_or_default());
        return Some(definition.ignored(&why));
    };
    let allowed = || variable.arguments.iter().map(|it| it.name);
    let is_free = variable.arguments.is_empty() || name == "api.value.type";
    let is_allowed = allowed().any(|it| it == value || value.is_empty() && it == "true");
    let all = allowed().map(|it| format!("`{it}`")).collect::<Vec<_>>().join(", ");
    let complaint = format!("is refused by Bison: `{name}` must be one of {all}");
    (!is_free && !is_allowed).then(|| definition.problem(Severity::Error, &complaint))
}

/// The `%define` of a variable, and its value.
fn in_file<'t>(text: &'t str, syntax: &Syntax, name: &str) -> Option<(TextRange, &'t str)> {
    let mut defines = syntax.declarations.iter().filter(|it| &text[it.keyword] == "%define");
    defines.find_map(|declaration| {
        let tokens = &syntax.tokens[syntax.token_index_at(declaration.keyword.end())?..];
        let inside = tokens.iter().take_while(|it| it.range.end() <= declaration.range.end());
        let mut words = inside.filter(|it| !it.kind.is_trivia()).map(|it| &text[it.range]);
        (words.next()? == name).then(|| (declaration.range, bare(words.next().unwrap_or_default())))
    })
}

fn forget_problems(syntax: &mut Syntax, declaration: TextRange) {
    syntax.problems.retain(|it| it.range.is_empty() || !declaration.contains_range(it.range));
}

/// Without quotes or braces.
fn bare(value: &str) -> &str {
    value.trim_start_matches(['"', '{']).trim_end_matches(['"', '}'])
}
