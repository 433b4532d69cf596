//! Finds the start symbol, and the augmenting rule and end marker if the file writes its own.

use super::lex::{Kind, Piece};
use super::outline::{Outline, WrittenRule};
use super::vocabulary::Vocabulary;

pub(super) const END_MARKERS: &[&str] = &["$", "#", "⊣", "EOF", "eof"];

pub(super) struct Augmentation {
    /// The left side of the file's own augmenting rule.
    pub(super) accept: Option<String>,
    pub(super) start: Option<String>,
    pub(super) end_marker: String,
}

impl Augmentation {
    /// Turns the pieces that mark the end into [`Kind::EndMarker`].
    pub(super) fn find(text: &str, outline: &mut Outline, vocabulary: &Vocabulary) -> Self {
        let declared = outline.declarations.iter().find(|it| it.keyword.text(text) == "%start");
        let declared = declared.and_then(|it| it.arguments.first()).map(|it| it.name(text));
        let declared = declared.filter(|name| vocabulary.is_nonterminal(Kind::Bracketed, name));
        let start = declared.or_else(|| outline.rules.first().map(|it| it.name.name(text)));
        let mut found = Self { accept: None, start: start.clone(), end_marker: "$".to_owned() };
        let Some(start) = start else { return found };

        let rules = Rules { text, vocabulary, all: &outline.rules };
        let primed = format!("{start}'");
        let top =
            if rules.only_symbol_of(&primed).as_ref() == Some(&start) { primed } else { start };
        let marker = END_MARKERS.iter().find(|marker| rules.ends_only_with(&top, marker));
        if rules.only_symbol_of(&top).is_some() && (marker.is_some() || top.ends_with('\'')) {
            found.accept = Some(top.clone());
        }
        // `#` is an ordinary operator too often to be trusted anywhere else.
        if let Some(&marker) = marker.filter(|&&it| it != "#" || found.accept.is_some()) {
            found.end_marker = marker.to_owned();
            let pieces = outline.rules.iter_mut().flat_map(|rule| &mut rule.body);
            pieces.filter(|it| it.text(text) == marker).for_each(|it| it.kind = Kind::EndMarker);
        } else if found.accept.is_some() && rules.has_marker(&top) {
            found.accept = None;
        }
        found
    }
}

struct Rules<'a> {
    text: &'a str,
    vocabulary: &'a Vocabulary,
    all: &'a [WrittenRule],
}

impl Rules<'_> {
    /// Whether `top → S $` is left with a `$` that is an ordinary terminal.
    fn has_marker(&self, top: &str) -> bool {
        let own = self.all.iter().filter(|it| it.name.name(self.text) == top);
        own.flat_map(|it| &it.body).any(|it| self.is_marker(*it))
    }

    /// An `EOF` that is declared or has a rule is an ordinary symbol.
    fn is_marker(&self, piece: Piece) -> bool {
        let spelling = piece.text(self.text);
        END_MARKERS.contains(&spelling)
            && (piece.kind == Kind::Mark || !self.vocabulary.is_introduced(spelling))
    }

    fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.all.iter().flat_map(|rule| &rule.body)
    }

    fn nonterminal(&self, piece: Piece) -> Option<String> {
        Some(piece.name(self.text)).filter(|name| self.vocabulary.is_nonterminal(piece.kind, name))
    }

    /// The symbols of each alternative of `name`, provided that no rule uses it.
    fn top_alternatives(&self, name: &str) -> Vec<Vec<Piece>> {
        let alternatives: Vec<_> = (self.all.iter())
            .filter(|rule| rule.name.name(self.text) == name)
            .flat_map(|rule| rule.body.split(|it| it.kind == Kind::Or))
            .map(|pieces| {
                pieces
                    .iter()
                    .copied()
                    .filter(|it| it.is_symbol() || matches!(it.kind, Kind::Operator(_)))
                    .collect()
            })
            .collect();
        let is_used = || self.pieces().any(|it| self.nonterminal(*it).as_deref() == Some(name));
        if alternatives.is_empty() || is_used() { Vec::new() } else { alternatives }
    }

    /// The `S` of `name → S` or `name → S $`.
    fn only_symbol_of(&self, name: &str) -> Option<String> {
        let [alternative] = &self.top_alternatives(name)[..] else { return None };
        match alternative[..] {
            [only] => self.nonterminal(only),
            [only, marker] if self.is_marker(marker) => self.nonterminal(only),
            _ => None,
        }
    }

    /// Whether `marker` ends every alternative of `name` and stands nowhere else.
    fn ends_only_with(&self, name: &str, marker: &str) -> bool {
        let is_marker = |it: &Piece| it.text(self.text) == marker && self.is_marker(*it);
        let count = self.pieces().filter(|it| is_marker(it)).count();
        count > 0 && {
            let alternatives = self.top_alternatives(name);
            alternatives.len() == count
                && alternatives.iter().all(|it| it.last().is_some_and(is_marker))
        }
    }
}
