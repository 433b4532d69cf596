//! Turning a right-recursive list into a left-recursive one.

use grammar_syntax::{Alternative, Edit, Element, SymbolId};

use super::values::{index_of, references};
use super::{Source, body, replace, symbol};

impl Source<'_> {
    /// Rewrites `list: item | item sep list` as `list: item | list sep item`, where the item or the
    /// separator may be empty. `None` for any other shape.
    pub(crate) fn turn_list(self, list: SymbolId) -> Option<Vec<Edit>> {
        let symbols = |it: &Alternative| body(it).iter().map(symbol).collect::<Option<Vec<_>>>();
        let (recursive, ends): (Vec<_>, Vec<_>) =
            self.definition(list).partition(|it| body(it).last().and_then(symbol) == Some(list));
        let item = symbols(ends.first().filter(|_| ends.len() == 1 && !recursive.is_empty())?)?;
        let inheritors = self.inheritors();
        let mut edits = Vec::new();
        for alternative in recursive {
            let written = symbols(alternative)?;
            let (last, before) = (written.len() - 1, &written[..written.len() - 1]);
            let is_list =
                !before.is_empty() && before.starts_with(&item) && !before.contains(&list);
            if !is_list || self.passes_first_value(alternative) {
                return None;
            }
            self.can_shift_values(alternative, 0, &inheritors).ok()?;
            let order: Vec<usize> =
                [last].into_iter().chain(item.len()..last).chain(0..item.len()).collect();
            edits.extend(self.reorder(alternative, &order)?);
        }
        Some(edits)
    }

    /// `order` lists the old index of the element for each place. What is between them stays.
    pub(super) fn reorder(self, alternative: &Alternative, order: &[usize]) -> Option<Vec<Edit>> {
        let elements: &[Element] = &alternative.elements;
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &index)| places[index] = place);
        let moved = order.iter().enumerate().filter(|(place, index)| place != *index);
        let mut edits: Vec<Edit> = moved
            .map(|(place, &index)| {
                replace(elements[place].range, &self.text[elements[index].range])
            })
            .collect();
        for reference in references(alternative) {
            if let Some(&place) = index_of(reference).and_then(|it| places.get(it)) {
                edits.extend(self.follow(reference, place, &[]).ok()?);
            }
        }
        Some(edits)
    }
}
