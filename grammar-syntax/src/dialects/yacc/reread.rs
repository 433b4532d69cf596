//! Bringing a model up to date without reading the file again, after an edit to a comment, to
//! code or to layout.

use super::difference::{difference, may_close_a_quote};
use super::flavor::Flavor;
use super::lexer::{self, Piece};
use super::values;
use crate::model::Shift;
use crate::{Action, DeclarationKind, ElementKind, ProblemKind, Syntax, TextRange, TokenKind};

/// An edit inside one token.
struct Change<'a> {
    flavor: &'static Flavor,
    old: &'a str,
    new: &'a str,
    /// The index of the token.
    token: usize,
    before: TextRange,
    after: TextRange,
}

impl Syntax {
    /// Turns the model of `old` into that of `new`, if they provably differ only in positions.
    /// Otherwise returns false and changes nothing.
    pub fn reread(&mut self, old: &str, new: &str) -> bool {
        let Some(flavor) = Flavor::find(self.dialect) else { return false };
        if old == new {
            return true;
        }
        let (removed, added) = difference(old.as_bytes(), new.as_bytes());
        // With faults, the reading of one comment can depend on all the rest.
        let is_sound =
            !self.damaged && self.faults() == 0 && !self.has_problem(ProblemKind::NotAnalysed);
        if !is_sound
            || may_close_a_quote(flavor, old, removed)
            || may_close_a_quote(flavor, new, added)
        {
            return false;
        }
        // An insertion between two tokens may extend either.
        let first = self.tokens.partition_point(|it| it.range.end() < removed.end());
        (first..self.tokens.len().min(first + 2)).any(|token| {
            let before = self.tokens[token].range;
            before.contains_range(removed) && {
                let after =
                    TextRange::new(before.start(), before.end() + added.len() - removed.len());
                !after.is_empty() && Change { flavor, old, new, token, before, after }.apply(self)
            }
        })
    }
}

impl Change<'_> {
    fn apply(&self, syntax: &mut Syntax) -> bool {
        let Some(piece) = self.piece(syntax).filter(|_| self.is_unnoticed(syntax)) else {
            return false;
        };
        let Some(sigils) = lexer::relex(self.new, syntax.dialect, self.after, piece) else {
            return false;
        };
        let moves = match action_at(syntax, self.before) {
            Some(action) => self
                .reference_moves(syntax.dialect, &sigils)
                .filter(|it| it.len() == action.references.len()),
            None => Some(Vec::new()),
        };
        let Some(moves) = moves else { return false };
        // The references are set aside, as they move each by its own distance.
        let references =
            action_at_mut(syntax, self.before).map(|it| std::mem::take(&mut it.references));
        Shift { old_end: self.before.end(), new_end: self.after.end() }.apply(syntax);
        if let Some((action, mut references)) = action_at_mut(syntax, self.after).zip(references) {
            references
                .iter_mut()
                .zip(moves)
                .for_each(|(reference, shift)| shift.reference(reference));
            action.references = references;
        }
        true
    }

    /// What the token is, if the reader takes nothing from it but references.
    fn piece(&self, syntax: &Syntax) -> Option<Piece> {
        let kind_at = |index: usize| syntax.tokens.get(index).map(|it| it.kind);
        let (previous, kind, next) =
            (kind_at(self.token.wrapping_sub(1)), kind_at(self.token)?, kind_at(self.token + 1));
        let opener = |text: &str| {
            text.as_bytes()[self.before.start().into()..].first_chunk::<2>().map(|it| match it {
                [b'{', _] => *b"{{",
                other => *other,
            })
        };
        let is_same_kind = opener(self.old) == opener(self.new);
        let is_plain = match kind {
            TokenKind::Code if previous == Some(TokenKind::SectionMark) && next.is_none() => {
                return Some(Piece::Epilogue);
            }
            TokenKind::Code => {
                let declaration = syntax.declaration_at(self.before.start());
                let is_copied = declaration.is_some_and(|it| {
                    it.kind == DeclarationKind::Code && it.range.contains_range(self.before)
                });
                is_same_kind && (is_copied || action_at(syntax, self.before).is_some())
            }
            TokenKind::Comment => is_same_kind,
            // Line ends matter among the declarations, after a comment and before `#line`.
            TokenKind::Whitespace => {
                let first = |text: &str| text.as_bytes()[usize::from(self.before.start())];
                self.before.start() > syntax.declarations_end
                    && (first(self.old) == first(self.new)
                        || !previous.is_some_and(TokenKind::is_trivia))
                    && next != Some(TokenKind::Inactive)
            }
            _ => false,
        };
        is_plain.then_some(Piece::Token(kind))
    }

    /// Whether no problem rests on the token's text, and none would.
    fn is_unnoticed(&self, syntax: &Syntax) -> bool {
        let overlaps =
            |it: TextRange| it.start() < self.before.end() && self.before.start() < it.end();
        let (Some(old), Some(new)) =
            (text_at(self.old, self.before), text_at(self.new, self.after))
        else {
            return false;
        };
        let is_prologue = self.before.start() < syntax.declarations_end;
        !syntax.problems.iter().any(|it| overlaps(it.range))
            && (!is_prologue || values::names_values(old) == values::names_values(new))
            && (action_at(syntax, self.before).is_none()
                || [values::may_hide_values, values::needs_no_value]
                    .iter()
                    .all(|test| test(old) == test(new)))
    }

    /// How each reference of the action moves, if they are spelled as before.
    fn reference_moves(&self, dialect: crate::Dialect, sigils: &[u32]) -> Option<Vec<Shift>> {
        let old_sigils =
            lexer::relex(self.old, dialect, self.before, Piece::Token(TokenKind::Code))?;
        let old =
            values::spellings(&self.old[..self.before.end().into()], &old_sigils, self.flavor)?;
        let new = values::spellings(&self.new[..self.after.end().into()], sigils, self.flavor)?;
        let is_same = old.iter().map(|&it| &self.old[it]).eq(new.iter().map(|&it| &self.new[it]));
        let moves = old
            .iter()
            .zip(&new)
            .map(|(old, new)| Shift { old_end: old.start(), new_end: new.start() });
        is_same.then(|| moves.collect())
    }
}

fn text_at(text: &str, range: TextRange) -> Option<&str> {
    text.get(std::ops::Range::<usize>::from(range))
}

/// The alternative and element whose code is at `code`.
fn find_action(syntax: &Syntax, code: TextRange) -> Option<(crate::AlternativeId, usize)> {
    let id = syntax.alternative_at(code.start())?;
    let is_it = |it: &crate::Element| it.action().is_some_and(|it| it.code == code);
    Some((id, syntax[id].elements.iter().position(is_it)?))
}

fn action_at(syntax: &Syntax, code: TextRange) -> Option<&Action> {
    find_action(syntax, code).and_then(|(id, index)| syntax[id].elements[index].action())
}

fn action_at_mut(syntax: &mut Syntax, code: TextRange) -> Option<&mut Action> {
    let (id, index) = find_action(syntax, code)?;
    match &mut syntax[id].elements[index].kind {
        ElementKind::Action(action) => Some(action),
        _ => None,
    }
}
