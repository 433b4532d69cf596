//! Reading a text again after an edit.

use crate::dialects::yacc::{self, Checkpoint};
use crate::dialects::{Reader, definitions};
use crate::{Dialect, ReadOptions, Syntax, TokenKind, read};

/// A model, with what its reader needs to follow an edit quickly.
#[non_exhaustive]
pub struct Reading {
    /// The model of the latest text.
    pub syntax: Syntax,
    pub(crate) checkpoint: Option<Box<Checkpoint>>,
}

impl Reading {
    /// Reads `text` as [`read`] does.
    pub fn new(text: &str, dialect: Dialect, options: &ReadOptions) -> Self {
        Self { syntax: read(text, dialect, options), checkpoint: None }
    }

    /// What [`Self::new`] gives for `new`, where `self` is what it gave for `old` with the same
    /// options. This is quicker for a Yacc-like file, whose untouched parts are not read again.
    pub fn revised(self, old: &str, new: &str, options: &ReadOptions) -> Self {
        let dialect = self.syntax.dialect;
        let Some(mut reused) = yacc::read_reusing(self, old, new) else {
            return Self::new(new, dialect, options);
        };
        definitions::apply(new, &mut reused.syntax, options);
        reused
    }
}

impl Syntax {
    /// As [`Reading::revised`], which is quicker over many edits.
    pub fn revised(self, old: &str, new: &str, options: &ReadOptions) -> Self {
        Reading { syntax: self, checkpoint: None }.revised(old, new, options).syntax
    }

    /// Turns the model of `old` into that of `new`, if both are Yacc-like files without faults
    /// that differ only in comments, code and layout. Otherwise returns false and changes nothing.
    /// It reads all of `new`, so prefer [`Reading::revised`].
    pub fn reread(&mut self, old: &str, new: &str) -> bool {
        fn words<'a>(text: &'a str, syntax: &'a Syntax) -> impl Iterator<Item = &'a str> {
            let tokens = syntax.tokens.iter().filter(|it| !it.kind.is_trivia());
            let tokens =
                tokens.map(|it| if it.kind == TokenKind::Code { "" } else { &text[it.range] });
            let actions =
                syntax.alternatives.iter().flat_map(|it| &it.elements).filter_map(|it| it.action());
            let references = actions.flat_map(|it| &it.references).map(|it| it.range);
            let types = syntax.options.tags.iter().chain(&syntax.options.default_type).copied();
            let symbols = syntax.symbols.iter().map(|it| it.name.as_str());
            tokens.chain(references.chain(types).map(|it| &text[it])).chain(symbols)
        }
        if !matches!(self.dialect.description().reader, Reader::Yacc(_)) {
            return false;
        }
        let fresh = read(new, self.dialect, &ReadOptions::default());
        let is_sound = |it: &Syntax| !it.damaged && it.faults() == 0;
        let messages =
            |it: &Syntax| it.problems.iter().map(|it| it.message.clone()).collect::<Vec<_>>();
        let is_alike = is_sound(self)
            && is_sound(&fresh)
            && messages(self) == messages(&fresh)
            && words(old, self).eq(words(new, &fresh));
        if is_alike {
            *self = fresh;
        }
        is_alike || old == new
    }
}
