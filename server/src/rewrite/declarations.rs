//! Adding declarations, and taking a symbol out of them.

use grammar_syntax::{Change, Declaration, Edit, Occurrence, TextRange};

use super::{Source, insert};

impl Source<'_> {
    /// Whether the dialect makes the edits of declarations itself, by [`Self::write`].
    pub(crate) fn has_writer(self) -> bool {
        self.spelling().writer.is_some()
    }

    /// `None` if the dialect has no writer, or cannot say it.
    pub(crate) fn write(self, change: Change) -> Option<Vec<Edit>> {
        self.spelling().writer?(self.text, self.syntax, change)
    }

    /// Adds a line below all declarations.
    pub(crate) fn declare(self, line: &str) -> Edit {
        let (line_end, prefix) = (self.line_end(), self.syntax.line_prefix);
        let offset = self.syntax.declarations_end;
        let starts_line = self.text[..offset.into()]
            .chars()
            .next_back()
            .is_none_or(|it| matches!(it, '\n' | '\r' | '\u{feff}'));
        let above = if starts_line { "" } else { line_end };
        insert(offset, format!("{above}{prefix}{line}{line_end}"))
    }

    pub(crate) fn declare_above(self, declaration: &Declaration, line: &str) -> Edit {
        insert(declaration.range.start(), format!("{line}{}", self.next_line(declaration)))
    }

    pub(crate) fn declare_below(self, declaration: &Declaration, line: &str) -> Edit {
        let end = self.end_of_line(declaration.range.end());
        insert(end, format!("{}{line}", self.next_line(declaration)))
    }

    fn next_line(self, declaration: &Declaration) -> String {
        self.line_break() + self.indentation(declaration.range.start()).unwrap_or_default()
    }

    /// Adds a token, as written, to those that a declaration lists.
    pub(crate) fn join(self, declaration: &Declaration, token: &str) -> Edit {
        let last = self.occurrences_in(declaration.range).last();
        insert(last.map_or(declaration.keyword, |it| it.range).end(), format!(" {token}"))
    }

    /// Takes the symbols for which `goes` holds out of a declaration, and drops it if none is left.
    pub(crate) fn undeclare(
        self,
        declaration: &Declaration,
        goes: impl Fn(&Occurrence) -> bool,
    ) -> Vec<Edit> {
        let listed = self.occurrences_in(declaration.range);
        if self.has_writer() {
            let unlist = |it: &Occurrence| self.write(Change::Unlist(declaration, it.symbol));
            return listed.iter().filter(|it| goes(it)).filter_map(unlist).flatten().collect();
        }
        if !listed.is_empty() && listed.iter().all(&goes) {
            let comments: Vec<_> = self.comments_in(declaration.range).collect();
            return vec![self.remove(declaration.range, &comments)];
        }
        listed.iter().filter(|it| goes(it)).map(|it| self.remove(it.range, &[])).collect()
    }

    pub(crate) fn occurrences_in(&self, range: TextRange) -> &[Occurrence] {
        let all = &self.syntax.occurrences;
        let before = |offset| all.partition_point(|it| it.range.start() < offset);
        &all[before(range.start())..before(range.end())]
    }
}
