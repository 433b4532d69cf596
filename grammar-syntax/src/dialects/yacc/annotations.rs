//! `%prec`, `%empty` and the other directives inside an alternative.

use super::Reader;
use super::flavor::{Form, Trait};
use crate::expand::Term;
use crate::{Expectations, ProblemKind, Role, SymbolId, SymbolKind, TextRange, TokenKind};

/// What an alternative says that only its productions need.
#[derive(Default)]
pub(super) struct Annotations {
    pub(super) prec: Option<SymbolId>,
    /// What each [`ElementKind::Compound`](crate::ElementKind::Compound) stands for.
    pub(super) compounds: Vec<Term>,
    /// The final action has a type of its own.
    pub(super) is_tagged: bool,
    /// Each with the number of the element that it belongs to, if that is a mid-rule action.
    pub(super) expectations: Vec<(Option<usize>, Expectations)>,
}

/// The state of reading one alternative.
#[derive(Default)]
pub(super) struct Draft {
    pub(super) annotations: Annotations,
    /// The type of the last action.
    pub(super) tag: Option<TextRange>,
    pub(super) empty: Option<TextRange>,
    pub(super) prec: Option<TextRange>,
    pub(super) dprec: Option<TextRange>,
    pub(super) merge: Option<TextRange>,
    pub(super) expect: Option<Expectations>,
}

impl Reader<'_> {
    /// Reads the directive that comes next, unless it starts a declaration.
    pub(super) fn annotation(&mut self, draft: &mut Draft, keyword: TextRange) -> bool {
        let form = self.flavor.form(self.text(keyword));
        let is_expect = matches!(form, Some(Form::Expect | Form::ExpectRr))
            && self.flavor.has(Trait::RuleExpect);
        if form.is_some_and(|it| !it.is_annotation()) && !is_expect {
            return false;
        }
        self.cursor.bump();
        match form {
            Some(Form::Empty) => self.only_one(&mut draft.empty, keyword),
            Some(Form::Prec) if self.at_symbol() => {
                if self.flavor.has(Trait::RigidRules)
                    && self.elements.last().is_some_and(|it| it.action().is_some())
                {
                    self.cursor.error(keyword, "`%prec` must come before the action");
                }
                let (symbol, range) = self.terminal(Role::Prec);
                self.classify(symbol, SymbolKind::Terminal, range, Role::Prec);
                draft.annotations.prec = Some(symbol);
                self.only_one(&mut draft.prec, keyword);
            }
            Some(Form::Prec) => self.missing("a token"),
            Some(Form::Dprec) => {
                if let Some(number) = self.require(TokenKind::Number, "a number")
                    && self.number(number) == Some(0)
                {
                    self.cursor.refuse(
                        ProblemKind::InvalidAnnotation,
                        number,
                        "`%dprec` starts at 1",
                    );
                }
                self.glr_only(keyword);
                self.only_one(&mut draft.dprec, keyword);
            }
            Some(Form::Merge) => {
                self.require(TokenKind::Tag, "the name of a function in `<` and `>`");

                if self.glr_only(keyword) {
                    self.only_one(&mut draft.merge, keyword);
                }
                draft.merge.get_or_insert(keyword);
            }
            Some(Form::Expect) => {
                draft.expect.get_or_insert_default().shift_reduce = self.expect(keyword)
            }
            Some(_) => {
                let expect = self.expect(keyword).filter(|_| self.glr_only(keyword));
                draft.expect.get_or_insert_default().reduce_reduce = expect;
            }
            None => self.unknown_directive(keyword),
        }
        true
    }

    /// Whether the annotation just read has an effect. Warns if not.
    fn glr_only(&mut self, keyword: TextRange) -> bool {
        let glr = self.cursor.builder.syntax.options.glr;
        if !glr {
            let message = format!("`{}` has no effect without `%glr-parser`", self.text(keyword));
            self.warn(ProblemKind::InvalidAnnotation, self.cursor.since(keyword), message);
        }
        glr
    }

    fn only_one(&mut self, slot: &mut Option<TextRange>, keyword: TextRange) {
        let range = self.cursor.since(keyword);
        if let Some(earlier) = slot.replace(range).filter(|_| !self.flavor.has(Trait::Forgiving)) {
            let message = format!("an alternative can have only one `{}`", self.text(keyword));
            self.cursor
                .refuse(ProblemKind::InvalidAnnotation, range, message)
                .also(earlier, "the first one");
        }
    }

    pub(super) fn check_alternative(&mut self, draft: &Draft) {
        if let Some((symbol, range)) = draft.annotations.prec.zip(draft.prec)
            && self.flavor.has(Trait::RigidRules)
            && self.cursor.builder.syntax[symbol].precedence.is_none()
        {
            let message = format!("{} has no precedence to give", self.quote(symbol));
            self.cursor.refuse(ProblemKind::InvalidAnnotation, range, message);
        }
        if let Some(tag) = draft.tag.filter(|_| self.flavor.has(Trait::TagBeforeAction)) {
            let message = "only a mid-rule action can have a type; this one sets the rule's value";
            self.warn(ProblemKind::InvalidAnnotation, tag, message);
        }
        if let Some(empty) = draft.empty
            && self.elements.iter().any(|it| it.action().is_none_or(|it| it.symbol.is_some()))
            && !self.flavor.has(Trait::Forgiving)
            && !self.cursor.failed()
        {
            self.cursor
                .refuse(ProblemKind::MisplacedEmpty, empty, "this alternative is not empty")
                .fix_by("Remove `%empty`", empty, "");
        }
    }
}
