//! `%define`, and which of Bison's skeletons use each variable.

use rustc_hash::FxHashMap;

use super::deprecated;
use crate::DefaultReductions::{Accepting, Consistent, Most};
use crate::dialects::yacc::flavor::Trait;
use crate::dialects::yacc::flavor::variables::{QUALIFIERS, SKELETONS, VARIABLES};
use crate::dialects::yacc::{Reader, inside, similar};
use crate::scan::quoted;
use crate::{
    ActionLanguage, Directive, Method, Options, ProblemKind, Severity, TextRange, TokenKind,
};

#[derive(Clone)]
pub(super) struct Definition {
    /// The whole declaration.
    pub(super) range: TextRange,
    pub(super) name: TextRange,
    /// With its quotes or braces.
    pub(super) written: Option<TextRange>,
    /// Without them.
    pub(super) value: String,
}

/// The variables and `%code` qualifiers that only some skeletons use, by the start of their names.
const USERS: &[(&[&str], &[&str])] = &[
    (&["api.pure", "parse.lac.", "posix"], &["C"]),
    (&["api.filename.", "api.location.file", "api.location.include"], &["C++"]),
    (&["api.namespace", "api.value.automove"], &["C++"]),
    (&["api.header.", "parse.assert", "requires", "provides", "top"], &["C", "C++"]),
    (&["api.push-pull"], &["C", "Java", "D"]),
    (&["api.token.constructor"], &["C++", "D"]),
    (&["api.parser.class"], &["C++", "Java", "D"]),
    (&["api.package", "api.parser.strictfp", "init_throws", "lex_throws", "throws"], &["Java"]),
    (&["api.parser.", "api.position.", "imports", "lexer", "init"], &["Java", "D"]),
];

const BRACED: &[&str] = &["api.location.type", "api.namespace", "api.prefix", "api.token.prefix"];

impl Reader<'_> {
    pub(super) fn define(&mut self, keyword: TextRange) {
        let Some(name) = self.require(TokenKind::Name, "the name of a variable") else { return };
        let word = if self.at_rule_head() { None } else { self.cursor.eat_kind(TokenKind::Name) };
        let enclosed = |reader: &mut Self| {
            reader
                .eat_text(TokenKind::Literal, "\"")
                .or_else(|| reader.eat_text(TokenKind::Code, "{"))
        };
        let written = word.or_else(|| enclosed(self));
        if self.cursor.failed() {
            return;
        }
        let value = word.or(written.map(inside)).map_or("", |it| self.text(it)).to_owned();
        let mut definition = Definition { range: self.cursor.since(keyword), name, written, value };
        let mut variable = self.text(name);
        if let Some(renamed) = deprecated::variable(variable) {
            if !self.renamed_variable(&mut definition, renamed) {
                return;
            }
            variable = renamed;
        }
        self.set_variable(variable, definition);
    }

    pub(super) fn set_variable(&mut self, variable: &str, definition: Definition) {
        let Definition { range, value, written, .. } = definition.clone();
        let earlier = self.settings.variables.insert(variable.to_owned(), definition);
        if let Some(earlier) = earlier.filter(|_| self.flavor.has(Trait::KnownVariables)) {
            let severity = if earlier.value == value { Severity::Warning } else { Severity::Error };
            let message = format!("{} is already defined", quoted(variable));
            self.cursor
                .builder
                .report(severity, ProblemKind::Redeclaration, range, message)
                .also(earlier.range, "first defined here");
        }
        let is_quoted = written.is_some_and(|it| self.text(it).starts_with('"'));
        if variable == "lr.type"
            && self.flavor.has(Trait::OnlyIelr)
            && (value != "ielr" || is_quoted)
        {
            if value != "lalr" {
                let title = self.flavor.generator.title;
                let message =
                    format!("{title} knows only `lr.type ielr`, and builds LALR(1) tables here");
                self.warn(ProblemKind::InvalidDeclaration, range, message);
            }
            return self.cursor.builder.syntax.options.method = None;
        }
        let braced = written.filter(|&it| self.text(it).starts_with('{'));
        let options = &mut self.cursor.builder.syntax.options;
        match variable {
            "api.value.type" => options.default_type = braced.map(inside),
            _ => set_option(options, variable, &value, range),
        }
    }

    pub(super) fn check_variables(&mut self) {
        let variables = std::mem::take(&mut self.settings.variables);
        for (name, definition) in &variables {
            if let Some(variable) = self.known_word(VARIABLES, name, definition.name, "variable") {
                self.check_value(variable, definition);
            }
        }
        for qualifier in std::mem::take(&mut self.settings.qualifiers) {
            self.known_word(QUALIFIERS, self.text(qualifier), qualifier, "qualifier");
        }
        self.check_glr(&variables);
        let value_type = variables.get("api.value.type");
        self.note_language(value_type.map(|it| it.value.as_str()));
        self.exclude(self.settings.union, value_type, "`%union` and `api.value.type`");
        let is_variant = value_type.is_some_and(|it| it.value == "variant");
        if let Some(constructor) =
            variables.get("api.token.constructor").filter(|it| it.value != "false")
            && !is_variant
            && self.target_language() == Some("C++")
            && !self.has_own_skeleton()
        {
            let message = "`api.token.constructor` needs `%define api.value.type variant`";
            self.cursor.refuse(ProblemKind::InvalidDeclaration, constructor.range, message);
        }
        let prefix = variables.get("api.prefix");
        self.exclude(self.settings.name_prefix, prefix, "`%name-prefix` and `api.prefix`");
        if let Some(raw) = variables.get("api.token.raw").filter(|it| it.value != "false") {
            let mut symbols = self.cursor.builder.syntax.symbols.iter();
            let is_used = symbols.any(|it| it.name.starts_with('\''));
            let mut mentions = self.cursor.builder.syntax.occurrences.iter().map(|it| it.range);
            let first = mentions.find(|&it| is_used && self.text(it).starts_with('\''));
            self.exclude(first, Some(raw), "character tokens and `api.token.raw`");
        }
    }

    /// Refuses what only the skeletons of deterministic parsers offer.
    fn check_glr(&mut self, variables: &FxHashMap<String, Definition>) {
        let skeleton = self.settings.skeleton.map(|it| self.text(it));
        let is_glr =
            skeleton.map_or(self.cursor.builder.syntax.options.glr, |it| it.starts_with("\"glr"));
        if !is_glr || self.has_own_skeleton() {
            return;
        }
        let language = self.target_language();
        if let Some((name @ ("Java" | "D"), range)) = language.zip(self.settings.language) {
            let message = format!("Bison has no GLR parser in {name}");
            self.cursor.refuse(ProblemKind::InvalidDeclaration, range, message);
            return;
        }
        for (name, Definition { range, value, .. }) in variables {
            let message = match (name.as_str(), value.as_str()) {
                // The language's own error says it.
                ("api.pure" | "api.push-pull" | "posix", _) if language == Some("C++") => continue,
                ("api.pure", "full") => {
                    "a GLR parser has no `api.pure full`; write `%define api.pure`".to_owned()
                }
                ("api.value.type", "variant")
                    if language == Some("C++") && skeleton != Some("\"glr2.cc\"") =>
                {
                    "a GLR parser has variants only with `%skeleton \"glr2.cc\"`".to_owned()
                }
                ("api.push-pull" | "posix", _) => {
                    format!("`{name}` does not apply to a GLR parser")
                }
                _ if name.starts_with("parse.lac") => {
                    format!("`{name}` does not apply to a GLR parser")
                }
                _ => continue,
            };
            self.cursor.refuse(ProblemKind::InvalidDeclaration, *range, message);
        }
    }

    fn exclude(&mut self, one: Option<TextRange>, other: Option<&Definition>, both: &str) {
        if let Some((one, other)) = one.zip(other).filter(|_| !self.has_own_skeleton()) {
            let message = format!("{both} cannot be used together");
            self.cursor
                .refuse(ProblemKind::InvalidDeclaration, other.range, message)
                .also(one, "the other one");
        }
    }

    /// Looks up a variable or qualifier. Bison refuses one that its skeleton does not use, but the
    /// command line may choose the skeleton, so only a misspelling or a contradiction is an error.
    fn known_word(
        &mut self,
        words: &'static [Directive],
        name: &str,
        range: TextRange,
        what: &str,
    ) -> Option<&'static Directive> {
        if self.has_own_skeleton() {
            return None;
        }
        let Some(word) = words.iter().find(|it| it.name == name) else {
            let message = format!("Bison's own skeletons have no {what} {}", quoted(name));
            match similar(name, words) {
                Some(meant) => self
                    .cursor
                    .refuse(
                        ProblemKind::InvalidDeclaration,
                        range,
                        format!("{message}; did you mean `{meant}`?"),
                    )
                    .fix_by(format!("Replace it with `{meant}`"), range, meant),
                None => {
                    _ = self.warn(
                        ProblemKind::InvalidDeclaration,
                        range,
                        message + ", and refuse it",
                    )
                }
            }
            return None;
        };
        let users = USERS.iter().find(|it| it.0.iter().any(|start| name.starts_with(start)));
        if let Some((users, language)) = users.zip(self.target_language())
            && !users.1.contains(&language)
        {
            let message = format!("the {what} `{name}` does not apply to a parser in {language}");
            self.cursor.refuse(ProblemKind::InvalidDeclaration, range, message);
        }
        Some(word)
    }

    fn check_value(&mut self, variable: &Directive, definition: &Definition) {
        let (name, value) = (variable.name, definition.value.as_str());
        let opener = definition.written.and_then(|it| self.text(it).chars().next());
        let is_keyword = !matches!(opener, Some('{' | '"'));
        let is_type = name == "api.value.type";
        let takes_keywords = !variable.arguments.is_empty()
            && !(is_type && (opener == Some('{') || self.target_language() == Some("Java")));
        let allows = |value: &str| variable.arguments.iter().any(|it| it.name == value);
        let at = definition.written.unwrap_or(definition.name);
        if takes_keywords && !allows(if value.is_empty() { "true" } else { value }) {
            let all: Vec<_> =
                variable.arguments.iter().map(|it| format!("`{}`", it.name)).collect();
            let message = format!("`{name}` must be one of {}", all.join(", "));
            let problem = self.cursor.refuse(ProblemKind::InvalidDeclaration, at, message);
            if let Some(meant) = similar(value, variable.arguments).filter(|_| opener.is_some()) {
                problem.fix_by(format!("Replace it with `{meant}`"), at, meant);
            }
        } else if takes_keywords
            && !is_keyword
            && value != "lr(0)"
            && (name == "api.pure" || !allows("false"))
        {
            self.deprecated(at, value);
        } else if BRACED.contains(&name) && opener.is_some_and(|it| it != '{') {
            self.deprecated(at, &format!("{{{value}}}"));
        } else if is_type
            && is_keyword
            && value == "variant"
            && self.target_language().is_some_and(|it| it != "C++")
        {
            self.cursor.refuse(
                ProblemKind::InvalidDeclaration,
                at,
                "`variant` needs a parser in C++",
            );
        }
    }

    fn has_own_skeleton(&self) -> bool {
        self.settings.skeleton.is_some_and(|at| SKELETONS.iter().all(|it| it.name != self.text(at)))
    }

    /// The language of the parser, if the file states it.
    fn target_language(&self) -> Option<&'static str> {
        let stated = self.text(self.settings.skeleton.or(self.settings.language)?);
        let name = stated.trim_matches('"').rsplit('.').next()?.to_ascii_lowercase();
        match name.as_str() {
            "c" => Some("C"),
            "cc" | "c++" => Some("C++"),
            "java" => Some("Java"),
            "d" => Some("D"),
            _ => None,
        }
    }

    /// Only the stack of a parser in C has a limit.
    fn note_language(&mut self, value_type: Option<&str>) {
        let language = match self.target_language() {
            Some("C++") => Some(ActionLanguage::Cxx),
            Some("Java") => Some(ActionLanguage::Java),
            Some("D") => Some(ActionLanguage::D),
            _ => None,
        };
        let options = &mut self.cursor.builder.syntax.options;
        options.tags_are_types = language == Some(ActionLanguage::Java)
            || matches!(value_type, Some("union" | "variant"));
        (options.language, options.stack_limit) = (language, language.map(|_| 0));
    }
}

/// Notes what a variable says about the tables and their use. `range` is where it is defined.
pub(in crate::dialects::yacc) fn set_option(
    options: &mut Options,
    variable: &str,
    value: &str,
    range: TextRange,
) {
    match (variable, value) {
        ("lr.type", "lr(0)") => options.method = Some((Method::Lr0, range)),
        ("lr.type", "lalr") => options.method = Some((Method::Lalr, range)),
        ("lr.type", "ielr") => options.method = Some((Method::Ielr, range)),
        ("lr.type", "canonical-lr") => options.method = Some((Method::Lr1, range)),
        ("lr.keep-unreachable-state", _) => {
            options.keep_unreachable_states = matches!(value, "" | "true")
        }
        ("lr.default-reduction", "most") => options.default_reductions = Some(Most),
        ("lr.default-reduction", "consistent") => options.default_reductions = Some(Consistent),
        ("lr.default-reduction", "accepting") => options.default_reductions = Some(Accepting),
        ("parse.lac", _) => options.checks_lookahead = value == "full",
        _ => {}
    }
}
