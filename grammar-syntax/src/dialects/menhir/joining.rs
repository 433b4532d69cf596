//! Reading the files of one grammar as Menhir joins them.
//!
//! Tokens, aliases and precedence belong to the whole grammar, so the declarations of all files are
//! read before any rule. A nonterminal that is neither `%public` nor a start symbol belongs to its
//! own file: where another file's rules have the same name, that is another symbol.

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::{TextRange, TextSize};

use super::{Reader, at_rule};
use crate::{DeclarationKind, TokenKind};

/// The names in the rules of one file.
#[derive(Default)]
struct Names<'t> {
    mentioned: FxHashSet<&'t str>,
    /// Defined without `%public`.
    private: Vec<&'t str>,
}

impl<'t> Reader<'t> {
    pub(super) fn read_parts(&mut self, parts: &[TextRange]) {
        let text = self.cursor.builder.text;
        for &part in parts {
            self.cursor.enter_part(text, part, part.start());
            self.collect_aliases();
        }
        let bodies = self.read_declarations(text, parts);
        let mut names = Vec::new();
        for &(part, start) in bodies.iter().filter(|_| bodies.len() > 1) {
            self.cursor.enter_part(text, part, start);
            names.push(self.scan_names());
        }
        let mut files_by_name: FxHashMap<&str, usize> = FxHashMap::default();
        for name in names.iter().flat_map(|it| &it.mentioned) {
            *files_by_name.entry(name).or_default() += 1;
        }
        for (index, &(part, start)) in bodies.iter().enumerate() {
            let private = names.get(index).into_iter().flat_map(|it| &it.private);
            self.cursor.enter_part(text, part, start);
            self.rules_with_own(private.copied().filter(|it| files_by_name[it] > 1).collect());
        }
        self.cursor.builder.text = text;
        self.cursor.builder.syntax.declarations.sort_by_key(|it| it.range.start());
    }

    /// Returns the parts that are not empty, each with where its rules start.
    fn read_declarations(
        &mut self,
        text: &'t str,
        parts: &[TextRange],
    ) -> Vec<(TextRange, TextSize)> {
        let (mut bodies, mut ends) = (Vec::new(), Vec::new());
        for &part in parts {
            self.cursor.enter_part(text, part, part.start());
            if self.cursor.at_end() {
                continue;
            }
            let first = self.cursor.builder.syntax.declarations.len();
            self.declarations();
            bodies.push((part, self.cursor.range(0).start()));
            let syntax = &self.cursor.builder.syntax;
            let kinds = || syntax.declarations[first..].iter().map(|it| it.kind);
            let has_levels = kinds().any(|it| matches!(it, DeclarationKind::Level(_)));
            ends.push((
                has_levels,
                kinds().any(|it| it == DeclarationKind::Token),
                syntax.declarations_end,
            ));
        }
        // A new level can be compared only with those of its own file.
        self.cursor.builder.syntax.declarations_end = ends.into_iter().max().unwrap_or_default().2;
        bodies
    }

    fn scan_names(&mut self) -> Names<'t> {
        let (cursor, mut names, mut is_public) = (&mut self.cursor, Names::default(), false);
        let mut follows_keyword = false;
        while !cursor.at_end() {
            let (word, is_head) = (cursor.text(0), at_rule(cursor));
            if cursor.at(TokenKind::Name) && cursor.text(1) != "=" {
                names.mentioned.insert(word);
                if (is_head || follows_keyword) && !std::mem::take(&mut is_public) {
                    names.private.push(word);
                }
            }
            is_public |= word == "%public";
            follows_keyword = is_head && cursor.at(TokenKind::Directive);
            cursor.bump();
        }
        names
    }

    /// Reads the rules of a file in which these names, start symbols aside, are its own.
    fn rules_with_own(&mut self, mut own: FxHashSet<&'t str>) {
        let known = &mut self.cursor.builder.names;
        own.retain(|it| known.get(it).is_none_or(|it| !self.start_symbols.contains(it)));
        let hidden: Vec<_> = own.iter().filter_map(|it| known.remove_entry(it)).collect();
        self.rules();
        let builder = &mut self.cursor.builder;
        own.iter().for_each(|it| _ = builder.names.remove(it));
        builder.names.extend(hidden);
    }
}
