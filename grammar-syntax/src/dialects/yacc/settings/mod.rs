//! The directives that configure the generator.

mod define;
mod deprecated;
mod union;

use rustc_hash::FxHashMap;

use super::flavor::{Form, Trait, variables};
use super::{Reader, inside, literal};
use crate::scan::quoted;
use crate::{Expect, ProblemKind, TextRange, TokenKind};
pub(super) use define::set_option;

/// The newest Bison whose input is known.
const NEWEST_BISON: [u32; 3] = [3, 8, 2];

#[derive(Clone, Default)]
pub(super) struct Settings {
    pub(super) no_default_prec: bool,
    pub(super) no_library: bool,
    pub(super) union: Option<TextRange>,
    pub(super) has_tags: bool,
    pub(super) has_destructors: bool,
    /// For `%destructor` and each of its like: the tags that have one.
    pub(super) tag_handlers: FxHashMap<Form, FxHashMap<String, TextRange>>,
    variables: FxHashMap<String, define::Definition>,
    qualifiers: Vec<TextRange>,
    name_prefix: Option<TextRange>,
    /// With their quotes.
    language: Option<TextRange>,
    skeleton: Option<TextRange>,
}

impl Reader<'_> {
    pub(super) fn setting(&mut self, form: Form, keyword: TextRange) {
        match form {
            Form::Union => self.union(keyword),
            Form::Code => {
                self.settings.qualifiers.extend(self.cursor.eat_kind(TokenKind::Name));
                self.require_code();
            }
            Form::Block => _ = self.require_code(),
            Form::Header => self.header(),
            Form::Blocks => {
                let mut block = self.require_code();
                while let Some(code) = block {
                    if !self.text(code).contains(|it: char| it.is_alphabetic() || it == '_') {
                        self.cursor
                            .error(code, "expected the declaration of a parameter in the braces");
                    }
                    block = self.eat_text(TokenKind::Code, "{");
                }
            }
            Form::Line => _ = self.require(TokenKind::Code, "code on the same line"),
            Form::Name => _ = self.require(TokenKind::Name, "the name of a function"),
            Form::Define => self.define(keyword),
            Form::Expect => {
                self.cursor.builder.syntax.options.expect.shift_reduce = self.expect(keyword)
            }
            Form::ExpectRr => {
                self.cursor.builder.syntax.options.expect.reduce_reduce = self.expect(keyword)
            }
            Form::Glr => self.cursor.builder.syntax.options.glr = true,
            Form::DefaultPrec(on) => self.settings.no_default_prec = !on,
            Form::NoLibrary => self.settings.no_library = true,
            Form::OptionalString => _ = self.eat_text(TokenKind::Literal, "\""),
            Form::Assigned => {
                self.eat_text(TokenKind::Punctuation, "=");
                self.require_string();
            }
            Form::Language => self.language(keyword),
            Form::Skeleton => self.skeleton(keyword),
            Form::Require => self.required_version(),
            _ => {}
        }
    }

    pub(super) fn expect(&mut self, keyword: TextRange) -> Option<Expect> {
        let number = self.require(TokenKind::Number, "the number of conflicts")?;
        Some(Expect { count: self.number(number)?, range: keyword.cover(number), number })
    }

    fn header(&mut self) {
        let Some(code) = self.require_code() else { return };
        let kind = self.text(code).to_ascii_lowercase();
        let kind = kind.split_once("yacckind").and_then(|it| it.1.split(',').next());
        self.rule_types = kind.map(|it| it.contains("grmtools"));
    }

    fn language(&mut self, keyword: TextRange) {
        let Some(range) = self.require_string() else { return };
        let name = self.text(range);
        if !variables::LANGUAGES.iter().any(|it| it.name.eq_ignore_ascii_case(name)) {
            let message = r#"the language must be "c", "c++", "d" or "java""#;
            self.cursor.refuse(ProblemKind::InvalidDeclaration, range, message);
        } else if self.settings.language.replace(range).is_some() {
            self.cursor.refuse(
                ProblemKind::Redeclaration,
                keyword,
                "the language is already chosen",
            );
        }
    }

    fn skeleton(&mut self, keyword: TextRange) {
        let Some(range) = self.require_string() else { return };
        if self.settings.skeleton.replace(range).is_some() {
            self.cursor.refuse(
                ProblemKind::Redeclaration,
                keyword,
                "the skeleton is already chosen",
            );
        }
    }

    fn required_version(&mut self) {
        let Some(range) = self.require_string() else { return };
        if !self.flavor.has(Trait::KnownVariables) || self.cursor.failed() {
            return;
        }
        let text = literal::body(self.text(range)).unwrap_or_default();

        let version: Vec<u32> =
            text.split(['.', '-']).map_while(|it| it.parse().ok()).take(3).collect();
        let message = match version.len() {
            0 | 1 => "expected a version such as \"3.8\"".to_owned(),
            _ if version.as_slice() > NEWEST_BISON.as_slice() => {
                format!(
                    "Bison 3.8.2, which this file is checked against, is older than {}",
                    quoted(text)
                )
            }
            _ => return,
        };
        self.cursor.refuse(ProblemKind::InvalidDeclaration, inside(range), message);
    }

    pub(super) fn check_settings(&mut self) {
        let options = &mut self.cursor.builder.syntax.options;
        options.typed |= self.settings.has_tags || self.settings.union.is_some();
        options.default_type.take_if(|_| options.typed);
        if !self.flavor.has(Trait::KnownVariables) {
            return;
        }
        if let Some(ignored) = options.expect.reduce_reduce.take_if(|_| !options.glr) {
            let message = "`%expect-rr` has no effect without `%glr-parser`";
            self.warn(ProblemKind::InvalidDeclaration, ignored.range, message);
        }
        self.check_variables();
    }
}
