//! Using one of two nonterminals that say the same in the place of the other.

use grammar_syntax::{Alternative, Edit, Role, SymbolId};

use super::values::index_of;
use super::{Refusal, Source, ensure, references, replace, symbol};

impl Source<'_> {
    /// Refuses unless their types, their precedence and their actions are the same too.
    pub(super) fn merge(self, kept: SymbolId, merged: SymbolId) -> Result<Vec<Edit>, Refusal> {
        let said = |alternative: &Alternative| {
            let parts = alternative.elements.iter().map(|element| match element.action() {
                Some(action) => (None, self.words(action.code)),
                None => {
                    let used = symbol(element).map(|it| if it == merged { kept } else { it });
                    let spelled = if used.is_some() { element.label } else { Some(element.range) };
                    (used, spelled.map_or_else(Vec::new, |it| self.words(it)))
                }
            });
            (parts.collect::<Vec<_>>(), self.ranking_token(alternative))
        };
        let [ones, others] = [kept, merged].map(|it| Vec::from_iter(self.definition(it).map(said)));
        let is_same =
            ones.iter().all(|it| others.contains(it)) && others.iter().all(|it| ones.contains(it));
        ensure(is_same, "their actions differ")?;
        ensure(self.type_of_symbol(kept) == self.type_of_symbol(merged), "their types differ")?;
        ensure(
            !self.has_handler(kept) && !self.has_handler(merged),
            "a declaration such as %destructor names it",
        )?;

        let names = [kept, merged].map(|it| self.syntax[it].name.as_str());
        let mut edits = self.remove_symbols(&[merged], false);
        for alternative in self.syntax.alternatives.iter().filter(|it| self.lhs(it) != merged) {
            let uses = self.occurrences_in(alternative.range).iter();
            let uses =
                Vec::from_iter(uses.filter(|it| it.symbol == merged && it.role == Role::Use));
            if uses.is_empty() {
                continue;
            }
            self.values_are_plain(alternative)?;
            edits.extend(uses.iter().map(|it| replace(it.range, names[0])));
            for reference in references(alternative) {
                if let Some(index) =
                    index_of(reference).filter(|_| super::values::has_sigil(reference))
                {
                    edits.extend(self.follow(reference, index, &names)?);
                }
            }
        }
        Ok(edits)
    }
}
