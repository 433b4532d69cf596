//! Moving some symbols of an alternative into a new nonterminal.

use std::ops::Range;

use grammar_syntax::{Alternative, Change, Edit, SymbolId, SymbolKind};

use super::values::{has_sigil, index_of, references};
use super::{Refusal, Source, body, ensure, replace, span, symbol};

impl Source<'_> {
    /// Extracts the elements at `indices`, which are not empty, and tells the new name.
    pub(crate) fn extract(
        self,
        alternative: &Alternative,
        indices: Range<usize>,
    ) -> Result<(String, Vec<Edit>), Refusal> {
        let (syntax, elements) = (self.syntax, &alternative.elements);
        let is_whole = indices.len() == body(alternative).len();
        if is_whole && references(alternative).next().is_some() {
            return self.extract_with_action(alternative);
        }
        let range = span(elements, indices.clone());
        ensure(
            elements[indices.clone()].iter().all(|it| it.action().is_none()),
            "it holds an action",
        )?;
        ensure(alternative.prec.is_none_or(|it| !range.contains_range(it)), "it holds a %prec")?;
        let is_parameter = |symbol: SymbolId| syntax[symbol].kind == SymbolKind::Parameter;
        let has_parameter = self.occurrences_in(range).iter().map(|it| it.symbol).any(is_parameter);
        ensure(!has_parameter, "it holds a parameter of its rule")?;
        self.can_shift_values(alternative, indices.start, &self.inheritors())?;

        let (rule, name) = (&syntax[alternative.rule], self.name_for_part(alternative)?);
        let read = self.value_read(alternative, &indices)?;
        // Where there is `$n` but no default `$$ = $1`, an action of unknown type would be needed.
        let needs_action = self.spelling().pass_value.is_none()
            && syntax.alternatives.iter().flat_map(references).any(has_sigil);
        ensure(!needs_action || self.declares_type(rule), "the new rule would need an action")?;

        let mut edits = self.extracted_references(alternative, &indices)?;
        edits.push(replace(range, self.new_use(alternative, read, &name)?));
        edits.push(self.add_rule(rule, &name, &self.new_alternative(alternative, &indices, read)?));
        edits.extend(self.declare_type(&name, read.and_then(|it| self.type_of(&elements[it]))));
        let leaves =
            |token: &_| elements[indices.clone()].iter().any(|it| symbol(it) == Some(*token));
        if let Some(token) = self.ranking_token(alternative).filter(leaves)
            && alternative.prec.is_none()
        {
            edits.extend(self.add_prec(alternative, self.written(token)));
        }
        Ok((name, edits))
    }

    /// Moves all of the alternative, and leaves one that hands the value on.
    fn extract_with_action(
        self,
        alternative: &Alternative,
    ) -> Result<(String, Vec<Edit>), Refusal> {
        self.values_are_plain(alternative)?;
        let (before, after) = self.spelling().pass_value.ok_or("its value cannot be handed on")?;
        let name = self.name_for_part(alternative)?;
        let host = match self.actions_are_expressions() {
            true => format!("{name} {before}1{after}"),
            false => name.clone(),
        };
        let rule =
            self.add_rule(&self.syntax[alternative.rule], &name, &self.text[alternative.range]);
        let mut edits = vec![replace(alternative.range, host), rule];
        edits.extend(self.declare_type(&name, self.type_of_symbol(self.lhs(alternative))));
        Ok((name, edits))
    }

    fn name_for_part(self, alternative: &Alternative) -> Result<String, Refusal> {
        let wishes = [&format!("{}_part", self.syntax[self.lhs(alternative)].name), "part", "Part"];
        let name = wishes.iter().find_map(|it| self.fresh_name(it, SymbolKind::Nonterminal));
        name.ok_or("no name for it was found")
    }

    pub(super) fn declare_type(self, name: &str, tag: Option<&str>) -> Option<Edit> {
        if self.has_writer() {
            return self.write(Change::Declare(name, SymbolKind::Nonterminal))?.pop();
        }
        let (before, after) = self.spelling().value_type?;
        Some(self.declare(&format!("{before}{}{after}{name}", tag?)))
    }

    /// The index of the one extracted element whose value the alternative needs.
    fn value_read(
        self,
        alternative: &Alternative,
        indices: &Range<usize>,
    ) -> Result<Option<usize>, Refusal> {
        let mut read = (indices.start == 0 && self.passes_first_value(alternative)).then_some(0);
        for reference in references(alternative) {
            let Some(index) = index_of(reference).filter(|it| indices.contains(it)) else {
                continue;
            };
            if reference.is_location {
                ensure(indices.len() == 1, "an action asks for the location of a part of it")?;
                continue;
            }
            ensure(
                *read.get_or_insert(index) == index,
                "the actions read more than one of its values",
            )?;
            let is_typed = self.type_of(&alternative.elements[index]).is_some();
            ensure(is_typed || reference.tag.is_none(), "its value has no declared type")?;
        }
        Ok(read)
    }

    fn extracted_references(
        self,
        alternative: &Alternative,
        indices: &Range<usize>,
    ) -> Result<Vec<Edit>, Refusal> {
        let mut edits = Vec::new();
        for reference in references(alternative) {
            let Some(index) = index_of(reference) else { continue };
            let moved = index.min(indices.start).max((index + 1).saturating_sub(indices.len()));
            // The name of an extracted symbol is gone; its label moves to the new symbol.
            let gone = [&self.text[reference.key]];
            let is_gone = indices.contains(&index)
                && (reference.is_location || alternative.elements[index].label.is_none());
            edits.extend(self.follow(reference, moved, if is_gone { &gone } else { &[] })?);
        }
        Ok(edits)
    }

    /// The new name, with the label of the element whose value it carries.
    fn new_use(
        self,
        alternative: &Alternative,
        read: Option<usize>,
        name: &str,
    ) -> Result<String, Refusal> {
        let labelled = read.map(|it| &alternative.elements[it]).filter(|it| it.label.is_some());
        let Some(element) = labelled else { return Ok(name.to_owned()) };
        let old = self.name_range(element).ok_or("its label cannot be moved")?;
        Ok(self.patched(element.range, &[replace(old, name)]))
    }

    fn new_alternative(
        self,
        alternative: &Alternative,
        indices: &Range<usize>,
        read: Option<usize>,
    ) -> Result<String, Refusal> {
        let (spelling, elements) = (self.spelling(), &alternative.elements);
        let unlabelled = elements[indices.clone()].iter().filter(|it| it.label.is_some());
        let edits: Vec<Edit> = unlabelled
            .filter_map(|it| Some(replace(it.range, &self.text[self.name_range(it)?])))
            .collect();
        let mut text = self.patched(span(elements, indices.clone()), &edits);
        // The new rule is reduced where the old one was, so it must meet the same tokens alike.
        if let Some(prec) = alternative.prec.filter(|_| indices.end == body(alternative).len()) {
            text = format!("{text} {}", &self.text[prec]);
        }
        let is_default = |index| index == indices.start && !self.actions_are_expressions();
        let action = match (read, spelling.pass_value) {
            (Some(_), None) => return Err("an action reads its value"),
            (Some(index), Some((before, after))) if !is_default(index) => {
                Some(format!("{before}{}{after}", index - indices.start + 1))
            }
            _ => spelling.required_action.map(str::to_owned),
        };
        Ok(action.map_or_else(|| text.clone(), |action| format!("{text} {action}")))
    }
}
