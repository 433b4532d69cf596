//! `x*`, `x+`, `x?` and `(a | b)`, as Jison turns them into rules.
//!
//! Each use gets a left-recursive nonterminal of its own, so two that look alike can conflict. A
//! group without a bar gets none: its symbols stand in the alternative around it.

use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::Reader;
use super::rules::at_element;
use crate::expand::{Branch, Term};
use crate::{AlternativeId, Origin, SymbolId, SymbolKind};

const LONGEST_NAME: usize = 40;

#[derive(Default)]
pub(super) struct Helpers {
    pub(super) branches: Vec<(SymbolId, Branch)>,
    /// How often each name has been given.
    names: FxHashMap<String, usize>,
    /// Jison names a helper after its label, so those with one label are one nonterminal.
    labelled: FxHashMap<String, SymbolId>,
}

impl Reader<'_> {
    /// A symbol or a group, with its suffix. Returns the symbols that it puts in, and its label.
    pub(super) fn expression(&mut self, depth: usize) -> (Vec<Term>, Option<TextRange>) {
        let first = self.cursor.range(0);
        let mut choices = match self.cursor.eat("(") {
            Some(opener) => self.group(opener, depth),
            None => vec![vec![self.used_symbol()]],
        };
        let operand = self.cursor.since(first);
        let suffix = ["*", "+", "?"].into_iter().find(|it| self.cursor.eat(it).is_some());
        let (whole, label) = (self.cursor.since(first), self.label());
        let body = match choices.len() {
            1 => choices.remove(0),
            _ => vec![self.helper(operand, label.filter(|_| suffix.is_none()), |_| choices)],
        };
        let Some(suffix) = suffix else { return (body, label) };
        let helper = self.helper(whole, label, |own| {
            let longer = [&[own], &body[..]].concat();
            match suffix {
                "*" => vec![Vec::new(), longer],
                "+" => vec![body, longer],
                _ => vec![Vec::new(), body],
            }
        });
        (vec![helper], label)
    }

    fn group(&mut self, opener: TextRange, depth: usize) -> Vec<Vec<Term>> {
        let mut choices = vec![Vec::new()];
        if self.cursor.may_nest(depth).is_none() {
            return choices;
        }
        loop {
            if self.cursor.eat("|").is_some() {
                choices.push(Vec::new());
            } else if at_element(&self.cursor) {
                let terms = self.expression(depth + 1).0;
                choices
                    .last_mut()
                    .into_iter()
                    .for_each(|choice| choice.extend(terms.iter().cloned()));
            } else {
                self.cursor.close(opener);
                return choices;
            }
        }
    }

    /// The nonterminal for the text at `range`. `sides` gives its right sides, given itself.
    fn helper(
        &mut self,
        range: TextRange,
        label: Option<TextRange>,
        sides: impl FnOnce(Term) -> Vec<Vec<Term>>,
    ) -> Term {
        let builder = &mut self.cursor.builder;
        let (text, written) = (builder.text, &builder.text[range]);
        let key = label.map(|it| format!("{} {written}", &text[it]));
        if let Some(&known) = key.as_ref().and_then(|it| self.helpers.labelled.get(it)) {
            return Term::symbol(known, range);
        }
        let start = &written[..written.floor_char_boundary(LONGEST_NAME)];
        let mut name = start.split_whitespace().collect::<Vec<_>>().join("·").replace("·|·", "|");
        name += if start.len() < written.len() { "…" } else { "" };
        let uses = self.helpers.names.entry(name.clone()).or_default();
        *uses += 1;
        if *uses > 1 {
            name += &format!("#{uses}");
        }
        let symbol = builder.add_symbol(name, SymbolKind::Nonterminal, Origin::BuiltIn);
        self.helpers.labelled.extend(key.map(|it| (it, symbol)));
        let alternative = Some(AlternativeId::new(builder.syntax.alternatives.len()));
        let own = Term::symbol(symbol, range);
        for terms in sides(own.clone()) {
            self.helpers
                .branches
                .push((symbol, Branch { alternative, ..Branch::new(terms, range) }));
        }
        own
    }
}
