//! Moving a mid-rule action past the symbol that follows it.

use grammar_syntax::{Alternative, Edit, Element, Target};

use super::values::index_of;
use super::{Refusal, Source, body, ensure, final_action, references, replace};

impl Source<'_> {
    /// The action joins one that it then meets, and is the final action if nothing follows.
    pub(super) fn postpone(self, host: &Alternative, index: usize) -> Result<Vec<Edit>, Refusal> {
        let elements = body(host);
        let moved = elements.get(index).and_then(Element::action).ok_or("it is no action")?;
        self.can_shift_values(host, index, &self.inheritors())?;
        let is_symbol = |at: usize| elements.get(at).is_some_and(|it| it.action().is_none());
        let own = Target::Element(index as u32);
        let is_located = references(host).any(|it| it.target == own && it.is_location);
        ensure(!is_located, "an action asks for its location")?;
        if is_symbol(index + 1) && is_symbol(index + 2) {
            let mut order = Vec::from_iter(0..elements.len());
            order.swap(index, index + 1);
            ensure(
                index > 0
                    || !self.passes_first_value(host)
                    || references(host).all(|it| it.target != own),
                "the rule would get another value",
            )?;
            return self.reorder(host, &order).ok_or("two values would have one name");
        }
        ensure(references(host).all(|it| it.target != own), "the action has a value of its own")?;
        let mut edits = vec![self.remove(elements[index].range, &[])];
        for reference in references(host) {
            if let Some(old) = index_of(reference).filter(|&it| it > index) {
                edits.extend(self.follow(reference, old - 1, &[])?);
            }
        }
        let next = index + 1 + usize::from(is_symbol(index + 1));
        let is_new = next == elements.len() && final_action(host).is_none();
        let keeps_default = is_new && index > 0 && self.passes_first_value(host);
        if is_new && !keeps_default {
            let gap = self
                .indentation(moved.code.start())
                .map_or(" ".to_owned(), |it| self.line_break() + it);
            let end = grammar_syntax::TextRange::empty(host.range.end());
            edits.push(replace(end, gap + &self.text[moved.code]));
            return Ok(edits);
        }
        let mut code = self.enclosed(self.code_of(moved, &[])?);
        code.extend(keeps_default.then(|| self.assignment("$1")).transpose()?);
        if !code.is_empty() {
            edits.push(match elements.get(next).and_then(Element::action) {
                Some(target) => self.prepend(target, &code)?,
                None => self.prepend_to_final(host, &code)?,
            });
        }
        Ok(edits)
    }
}
