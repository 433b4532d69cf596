//! The directives that configure the generator.

use rustc_hash::FxHashMap;

use super::flavor::Form;
use super::{Reader, literal};
use crate::{Expect, Method, ProblemKind, TextRange, TokenKind};

#[derive(Default)]
pub(super) struct Settings<'t> {
    pub(super) no_default_prec: bool,
    /// The tags that have a `%destructor` or a `%printer`.
    pub(super) tag_handlers: FxHashMap<(Form, &'t str), TextRange>,
}

impl Reader<'_> {
    pub(super) fn setting(&mut self, form: Form, keyword: TextRange) {
        match form {
            Form::Union | Form::Code => {
                self.cursor.eat(TokenKind::Name);
                self.require_code();
                self.out.syntax.options.typed |= form == Form::Union;
            }
            Form::Block => _ = self.require_code(),
            Form::Blocks => {
                self.require_code();
                while self.eat_text(TokenKind::Code, "{").is_some() {}
            }
            Form::Define => self.define(keyword),
            Form::Expect => self.out.syntax.options.expect.shift_reduce = self.expect(keyword),
            Form::ExpectRr => self.out.syntax.options.expect.reduce_reduce = self.expect(keyword),
            Form::Glr => self.out.syntax.options.glr = true,
            Form::DefaultPrec(on) => self.settings.no_default_prec = !on,
            Form::OptionalString => _ = self.eat_text(TokenKind::Literal, "\""),
            Form::String => {
                self.eat_text(TokenKind::Punctuation, "=");
                self.require(TokenKind::Literal, "a string");
            }
            _ => {}
        }
    }

    pub(super) fn expect(&mut self, keyword: TextRange) -> Option<Expect> {
        let number = self.require(TokenKind::Number, "the number of conflicts")?;
        Some(Expect { count: self.number(number)?, range: keyword.cover(number), number })
    }

    fn define(&mut self, keyword: TextRange) {
        let Some(name) = self.require(TokenKind::Name, "the name of a variable") else { return };
        let value = self.cursor.eat(TokenKind::Name);
        let value = value.or_else(|| self.eat_text(TokenKind::Literal, "\""));
        let value = value.or_else(|| self.eat_text(TokenKind::Code, "{"));
        let value = value.map_or("", |it| self.text(it));
        let value = literal::body(value).filter(|_| value.starts_with('"')).unwrap_or(value);
        let range = self.cursor.since(keyword);
        let name = self.text(name);
        let options = &mut self.out.syntax.options;
        match (name, value) {
            ("lr.type", "lalr") => options.method = Some((Method::Lalr, range)),
            ("lr.type", "ielr") => options.method = Some((Method::Ielr, range)),
            ("lr.type", "canonical-lr") => options.method = Some((Method::Lr1, range)),
            ("lr.keep-unreachable-state", "" | "true") => options.keep_unreachable_states = true,
            _ => {}
        }
    }

    pub(super) fn check_settings(&mut self) {
        let options = &mut self.out.syntax.options;
        if let Some(ignored) = options.expect.reduce_reduce.take_if(|_| !options.glr) {
            let message = "`%expect-rr` has no effect without `%glr-parser`";
            self.warn(ProblemKind::InvalidDeclaration, ignored.range, message);
        }
    }
}
