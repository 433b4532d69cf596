//! The `$` and `@` references in actions: what each one means, and what is wrong with it.

mod hidden;
mod names;
mod scan;
mod types;

use super::Reader;
use super::flavor::Trait;
use crate::scan::quoted;
use crate::{
    Action, AlternativeId, ElementKind, ProblemKind, Reference, ReferenceForm, Severity, SymbolId,
    Target, TextRange,
};
use hidden::{may_hide_values, names_values, needs_no_value};
use names::Names;
use scan::{Key, Written};

/// The place of an action.
#[derive(Clone, Copy)]
struct Site {
    alternative: AlternativeId,
    /// Its index among the elements, which is how many values stand before it.
    index: u32,
    is_mid_rule: bool,
}

impl Site {
    fn new(alternative: AlternativeId, index: usize, action: &Action) -> Self {
        Self { alternative, index: index as u32, is_mid_rule: action.symbol.is_some() }
    }

    /// What `$$` is.
    fn result(self) -> Target {
        if self.is_mid_rule { Target::Element(self.index) } else { Target::Lhs }
    }
}

impl Reader<'_> {
    pub(super) fn resolve_values(&mut self, reports: bool) {
        let problems = self.cursor.builder.syntax.problems.len();
        let sigils = std::mem::take(&mut self.sigils);
        let mut rest = sigils.as_slice();
        for alternative in
            (0..self.cursor.builder.syntax.alternatives.len()).map(AlternativeId::new)
        {
            // An adopted alternative has no sigils here, and keeps its references.
            let mut sigils = take_within(&mut rest, self.cursor.builder.syntax[alternative].range);
            if sigils.is_empty() {
                continue;
            }
            let mut names = None;
            for index in 0..self.cursor.builder.syntax[alternative].elements.len() {
                let Some(action) = self.cursor.builder.syntax[alternative].elements[index].action()
                else {
                    continue;
                };
                let site = Site::new(alternative, index, action);
                let code = action.code;
                let references =
                    self.references(site, code, take_within(&mut sigils, code), &mut names);
                if let ElementKind::Action(action) =
                    &mut self.cursor.builder.syntax[alternative].elements[index].kind
                {
                    action.references = references;
                }
            }
        }
        self.check_types();
        // Positions and types are guesses after a syntax error.
        if self.cursor.builder.syntax.damaged || !reports {
            self.cursor.builder.syntax.problems.truncate(problems);
        }
    }

    /// The symbol whose value `target` is.
    #[inline]
    fn symbol_of(&self, alternative: AlternativeId, target: Target) -> Option<SymbolId> {
        let alternative = &self.cursor.builder.syntax[alternative];
        match target {
            Target::Lhs => Some(self.cursor.builder.syntax[alternative.rule].lhs),
            Target::Element(index) => alternative.elements[index as usize].symbol(),
            Target::Below(_) | Target::Unresolved => None,
        }
    }
}

impl<'t> Reader<'t> {
    fn references(
        &mut self,
        site: Site,
        code: TextRange,
        sigils: &[u32],
        names: &mut Option<Names<'t>>,
    ) -> Vec<Reference> {
        let text = &self.cursor.builder.text[..code.end().into()];
        let mut references = Vec::with_capacity(sigils.len());
        for found in scan::references(text, sigils, self.flavor) {
            match found {
                Ok(written) => references.push(self.resolve(site, &written, names)),
                Err(stray) => self.stray_sigil(stray),
            }
        }
        references
    }

    fn resolve(
        &mut self,
        site: Site,
        written: &Written,
        names: &mut Option<Names<'t>>,
    ) -> Reference {
        let &Written { range, key, tag, is_location, .. } = written;
        let reference = |form, target| Reference { range, key, form, target, tag, is_location };
        match written.kind {
            Key::Result => reference(ReferenceForm::Result, site.result()),
            Key::Number(number) => {
                reference(ReferenceForm::Number, self.numbered(site, number, written))
            }
            Key::Name { is_bracketed } => {
                let names = names.get_or_insert_with(|| Names::new(self, site.alternative));
                let unresolved = reference(ReferenceForm::SymbolName, Target::Unresolved);
                self.resolve_name(names, site, unresolved, is_bracketed)
            }
        }
    }

    fn numbered(&mut self, site: Site, number: Option<i32>, written: &Written) -> Target {
        match number {
            Some(number @ ..=0) => return Target::Below(number.unsigned_abs()),
            Some(number) if number as u32 <= site.index => {
                return Target::Element(number as u32 - 1);
            }
            _ => {}
        }
        let before = match site.index {
            0 => "no symbol comes".to_owned(),
            1 => "only one symbol comes".to_owned(),
            count => format!("only {count} symbols come"),
        };
        let range = written.range;
        let name = quoted(self.text(range));
        let message = format!("{name} is out of range: {before} before this action");
        let is_let_through = self.flavor.has(Trait::UncheckedPositions) && !self.needs_types()
            || written.is_location && !self.flavor.has(Trait::Fussy);
        let severity = if is_let_through { Severity::Warning } else { Severity::Error };
        self.cursor.builder.report(severity, ProblemKind::ValueOutOfRange, range, message);
        Target::Unresolved
    }

    fn stray_sigil(&mut self, at: usize) {
        let range = crate::builder::span(at, at + 1);
        let message =
            format!("this `{}` refers to nothing, and is copied as it is", self.text(range));
        self.warn(ProblemKind::InvalidReference, range, message);
    }
}

/// Drops the sigils before `range`, and takes those in it.
fn take_within<'a>(sigils: &mut &'a [u32], range: TextRange) -> &'a [u32] {
    let mut take_before = |end: u32| {
        let count = sigils.iter().take_while(|&&at| at < end).count();
        sigils.split_off(..count).unwrap_or_default()
    };
    take_before(range.start().into());
    take_before(range.end().into())
}

/// How a target is written by number.
fn position(target: Target) -> String {
    match target {
        Target::Element(index) => format!("`${}`", index + 1),
        _ => "`$$`".to_owned(),
    }
}
