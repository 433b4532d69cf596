//! Bison's old spellings, and what replaces them.

use super::define::Definition;
use crate::dialects::yacc::{Reader, literal};
use crate::scan::quoted;
use crate::{ProblemKind, Severity, TextRange};

/// The current name of a variable that has been renamed.
pub(super) fn variable(old: &str) -> Option<&'static str> {
    Some(match old {
        "abstract" => "api.parser.abstract",
        "annotations" => "api.parser.annotations",
        "api.push_pull" => "api.push-pull",
        "api.tokens.prefix" => "api.token.prefix",
        "extends" => "api.parser.extends",
        "filename_type" => "api.filename.type",
        "final" => "api.parser.final",
        "implements" => "api.parser.implements",
        "lex_symbol" => "api.token.constructor",
        "location_type" => "api.location.type",
        "lr.default-reductions" => "lr.default-reduction",
        "lr.keep-unreachable-states" | "lr.keep_unreachable_states" => "lr.keep-unreachable-state",
        "namespace" => "api.namespace",
        "package" => "api.package",
        "parser_class_name" => "api.parser.class",
        "public" => "api.parser.public",
        "strictfp" => "api.parser.strictfp",
        "stype" | "variant" => "api.value.type",
        _ => return None,
    })
}

impl Reader<'_> {
    /// Warns of the old name, and returns whether the definition has an effect.
    pub(super) fn renamed_variable(&mut self, definition: &mut Definition, renamed: &str) -> bool {
        if self.text(definition.name) != "variant" {
            self.deprecated(definition.name, renamed);
        } else if definition.value == "false" {
            return false;
        } else {
            (definition.value, definition.written) = ("variant".to_owned(), None);
            self.deprecated(definition.range, "%define api.value.type variant");
        }
        true
    }

    /// Warns if the declaration just read, which starts with `keyword`, has a newer spelling.
    pub(in crate::dialects::yacc) fn check_spelling(&mut self, keyword: TextRange) {
        let (written, range) = (self.text(keyword), self.cursor.since(keyword));
        let name = self.flavor.synonym(written).unwrap_or(written);
        let argument = self.text(self.cursor.previous());
        match name {
            "%pure-parser" => self.old_variable(range, "api.pure", ""),
            "%error-verbose" => self.old_variable(range, "parse.error", "verbose"),
            "%fixed-output-files" => self.deprecated(range, "%output \"y.tab.c\""),
            "%name-prefix" => self.name_prefix(range, literal::body(argument).unwrap_or_default()),
            "%output" | "%file-prefix"
                if self.text(range)[name.len()..].trim_start().starts_with('=') =>
            {
                self.deprecated(range, &format!("{name} {argument}"));
            }
            _ if written.contains('_') => self.deprecated(keyword, name),
            // Bison takes these without a word.
            _ if written != name => self.old_spelling(Severity::Hint, keyword, name, ""),
            _ => {}
        }
    }

    fn old_variable(&mut self, range: TextRange, variable: &'static str, value: &'static str) {
        self.deprecated(range, format!("%define {variable} {value}").trim_end());
        if self.settings.variables.get(variable).is_none_or(|it| it.value != value) {
            let value = value.to_owned();
            self.set_variable(variable, Definition { range, name: range, written: None, value });
        }
    }

    fn name_prefix(&mut self, range: TextRange, prefix: &str) {
        self.settings.name_prefix = Some(range);
        let replacement = format!("%define api.prefix {{{prefix}}}");
        let caveat = ", which also renames `YYSTYPE` and `YYLTYPE`";
        self.old_spelling(Severity::Warning, range, &replacement, caveat);
    }

    pub(super) fn deprecated(&mut self, range: TextRange, replacement: &str) {
        self.old_spelling(Severity::Warning, range, replacement, "");
    }

    fn old_spelling(
        &mut self,
        severity: Severity,
        range: TextRange,
        replacement: &str,
        caveat: &str,
    ) {
        let (old, new) = (quoted(self.text(range)), quoted(replacement));
        let message = format!("{old} is an old spelling; write {new}{caveat}");
        self.cursor
            .builder
            .report(severity, ProblemKind::DeprecatedDirective, range, message)
            .fix_by(format!("Replace it with {new}"), range, replacement);
    }
}
