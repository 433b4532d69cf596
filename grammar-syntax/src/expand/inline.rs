//! Replaces each inlined symbol by its alternatives.
//!
//! The inlined symbols within an inlined rule are replaced first, depth first, which also finds one
//! that holds itself. A production then becomes one for each choice among the alternatives of its
//! inlined symbols. That can multiply, so every symbol written is paid for from a budget.

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use super::instantiate::Bodies;
use super::{Budget, Refusal};
use crate::builder::Builder;
use crate::{ProblemKind, Production, Severity, Slot, SymbolId};

pub(super) fn inline(
    bodies: Bodies,
    builder: &mut Builder,
    budget: &mut Budget,
) -> Result<Vec<Production>, Refusal> {
    let Bodies { plain, inlined } = bodies;
    if inlined.is_empty() {
        return Ok(plain);
    }
    let (done, reported) = Default::default();
    let mut this = Inliner { builder, budget, waiting: inlined, done, reported };
    let mut productions = Vec::with_capacity(plain.len());
    for production in plain {
        for &slot in &production.rhs {
            this.flatten(slot)?;
        }
        productions.append(&mut this.substitute(production)?);
    }
    Ok(productions)
}

struct Inliner<'a, 't> {
    builder: &'a mut Builder<'t>,
    budget: &'a mut Budget,
    waiting: FxHashMap<SymbolId, Vec<Production>>,
    /// Bodies that hold no inlined symbol.
    done: FxHashMap<SymbolId, Vec<Production>>,
    reported: FxHashSet<TextRange>,
}

enum Visit {
    Enter(Slot),
    Leave(SymbolId),
}

impl Inliner<'_, '_> {
    /// Moves the symbol in `root` to `done`, after all that it holds.
    fn flatten(&mut self, root: Slot) -> Result<(), Refusal> {
        if !self.waiting.contains_key(&root.symbol) {
            return Ok(());
        }
        let mut stack = vec![Visit::Enter(root)];
        let mut open = FxHashSet::default();
        while let Some(visit) = stack.pop() {
            match visit {
                Visit::Enter(slot) => {
                    let Some(body) = self.waiting.get(&slot.symbol) else { continue };
                    if !open.insert(slot.symbol) {
                        return Err(self.cycle(slot));
                    }
                    stack.push(Visit::Leave(slot.symbol));
                    stack.extend(body.iter().flat_map(|it| &it.rhs).copied().map(Visit::Enter));
                }
                Visit::Leave(symbol) => {
                    let mut flat = Vec::new();
                    for production in self.waiting.remove(&symbol).unwrap_or_default() {
                        flat.append(&mut self.substitute(production)?);
                    }
                    self.done.insert(symbol, flat);
                }
            }
        }
        Ok(())
    }

    /// One production for each choice among the alternatives of the inlined symbols in `host`.
    fn substitute(&mut self, mut host: Production) -> Result<Vec<Production>, Refusal> {
        if !host.rhs.iter().any(|slot| self.done.contains_key(&slot.symbol)) {
            return Ok(vec![host]);
        }
        let (slots, range) = (std::mem::take(&mut host.rhs), host.range);
        let has_own_prec = host.precedence.is_some();
        let mut misplaced_prec = None;
        // Each with its length when an inlined `%prec` was taken over, and the place of that.
        let mut partial = vec![(host, None)];
        for slot in slots {
            self.budget.spend(partial.len() - usize::from(!partial.is_empty()), range)?;
            let Some(choices) = self.done.get(&slot.symbol) else {
                partial.iter_mut().for_each(|(production, _)| production.rhs.push(slot));
                continue;
            };
            let mut longer = Vec::new();
            for prefix in partial {
                self.budget.spend(choices.len().saturating_sub(1) * prefix.0.rhs.len(), range)?;
                let copies = std::iter::repeat_n(prefix, choices.len());
                for ((mut production, mut prec_at), choice) in copies.zip(choices) {
                    self.budget.spend(1 + choice.rhs.len(), range)?;
                    let symbols = choice.rhs.iter().map(|it| Slot { symbol: it.symbol, ..slot });
                    production.rhs.extend(symbols);
                    if choice.precedence.is_some() {
                        if has_own_prec || prec_at.is_some() {
                            misplaced_prec = Some(slot);
                        }
                        production.precedence = choice.precedence;
                        prec_at = Some((production.rhs.len(), slot));
                    }
                    longer.push((production, prec_at));
                }
            }
            partial = longer;
        }
        let followed = partial.iter().find_map(|(production, prec_at)| {
            prec_at.and_then(|(length, slot)| (length < production.rhs.len()).then_some(slot))
        });
        if let Some(slot) = misplaced_prec.or(followed) {
            self.report_misplaced_prec(slot);
        }
        Ok(partial.into_iter().map(|(production, _)| production).collect())
    }

    fn report_misplaced_prec(&mut self, slot: Slot) {
        if self.builder.syntax.dialect.generator().inlines_prec_anywhere
            || !self.reported.insert(slot.range)
        {
            return;
        }
        let message = format!(
            "`{}` carries a `%prec`, so it can only be inlined at the end of an alternative that \
             has no `%prec` of its own",
            self.builder.syntax[slot.symbol].name
        );
        self.builder.report(Severity::Error, ProblemKind::InvalidExpansion, slot.range, message);
    }

    fn cycle(&self, slot: Slot) -> Refusal {
        let name = &self.builder.syntax[slot.symbol].name;
        let message = format!("`{name}` contains itself, so it cannot be inlined");
        Refusal { kind: ProblemKind::InvalidExpansion, range: slot.range, message }
    }
}
