//! Named references: `$expr`, `$[left.most]`.

use super::{Site, position};
use crate::dialects::yacc::Reader;
use crate::dialects::yacc::flavor::NamedReferences;
use crate::dialects::yacc::lexer::is_name_byte;
use crate::scan::quoted;
use crate::{
    AlternativeId, ElementKind, ProblemKind, Reference, ReferenceForm, Severity, Target, TextRange,
    TextSize,
};

/// How many candidates are weighed for one reference. Two are enough to refuse it.
const MOST_CANDIDATES: usize = 8;

/// The names in one alternative, sorted, the usable ones first among equals.
pub(super) struct Names<'t>(Vec<Name<'t>>);

#[derive(Clone, Copy)]
struct Name<'t> {
    text: &'t str,
    range: TextRange,
    target: Target,
    form: ReferenceForm,
    /// The label that replaces this name.
    hidden_by: Option<TextRange>,
}

impl<'t> Names<'t> {
    pub(super) fn new(reader: &Reader<'t>, alternative: AlternativeId) -> Self {
        let alternative = &reader.cursor.builder.syntax[alternative];
        let rule = &reader.cursor.builder.syntax[alternative.rule];
        let mut names = Vec::new();
        let mut add = |symbol: Option<TextRange>, label: Option<TextRange>, target| {
            let name = |range, form, hidden_by| Name {
                text: reader.text(range),
                range,
                target,
                form,
                hidden_by,
            };
            names.extend(symbol.map(|range| name(range, ReferenceForm::SymbolName, label)));
            names.extend(label.map(|range| name(range, ReferenceForm::Label, None)));
        };
        if reader.flavor.names != NamedReferences::First {
            add(Some(rule.name), rule.label, Target::Lhs);
        }
        for (index, element) in alternative.elements.iter().enumerate() {
            let symbol = match &element.kind {
                ElementKind::Action(action) if action.symbol.is_none() => continue,
                ElementKind::Action(_) => None,
                _ => {
                    let word =
                        reader.text(element.range).bytes().take_while(|&it| is_name_byte(it));
                    Some(TextRange::at(element.range.start(), TextSize::new(word.count() as u32)))
                }
            };
            add(symbol, element.label, Target::Element(index as u32));
        }
        names.sort_by_key(|it| (it.text, it.hidden_by.is_some()));
        Self(names)
    }

    /// The names that `key` spells, or that it starts with before a dot or a dash.
    fn candidates(&self, key: &str, is_bracketed: bool) -> Vec<Name<'t>> {
        let cuts =
            key.match_indices(['.', '-']).map(|it| it.0).filter(|&it| it > 0 && !is_bracketed);
        let prefixes = cuts.take(MOST_CANDIDATES).chain([key.len()]).map(|end| &key[..end]);
        prefixes
            .flat_map(|prefix| {
                let equal = &self.0[self.0.partition_point(|it| it.text < prefix)..];
                equal.iter().take_while(move |it| it.text == prefix).take(MOST_CANDIDATES)
            })
            .copied()
            .collect()
    }
}

impl Reader<'_> {
    pub(super) fn resolve_name(
        &mut self,
        names: &Names<'_>,
        site: Site,
        mut reference: Reference,
        is_bracketed: bool,
    ) -> Reference {
        let key = self.text(reference.key);
        let (mut usable, mut unusable) = (Vec::new(), Vec::new());
        for name in names.candidates(key, is_bracketed) {
            match self.obstacle(&name, site, is_bracketed) {
                None => usable.push(name),
                Some(why) => unusable.push((name.range, why)),
            }
        }
        if self.flavor.names != NamedReferences::Hiding {
            unusable.clear();
            let has_plain = usable.iter().any(|it| it.hidden_by.is_none());
            usable.retain(|it| it.hidden_by.is_none() || !has_plain);
        }
        if self.flavor.names == NamedReferences::First {
            usable.truncate(1);
        }
        let range = reference.range;
        let shown = quoted(self.text(range));
        if !is_bracketed {
            let length = key.bytes().skip(1).take_while(|it| !b".-".contains(it)).count() + 1;
            reference.key = TextRange::at(reference.key.start(), TextSize::new(length as u32));
            reference.range = TextRange::new(range.start(), reference.key.end());
        }
        match usable.as_slice() {
            [name] => {
                (reference.form, reference.target) = (name.form, name.target);
                if !unusable.is_empty() {
                    let message = format!(
                        "{shown} means {}, but looks like another name",
                        position(name.target)
                    );
                    self.warn(ProblemKind::AmbiguousReference, range, message).related = unusable;
                }
            }
            [] => {
                let why = unusable
                    .first()
                    .map_or("nothing in this alternative has that name", |it| &it.1);
                let message = format!("{shown} is not valid here: {why}");
                self.cursor
                    .refuse(ProblemKind::InvalidReference, reference.range, message)
                    .related = unusable;
            }
            _ => {
                let all: Vec<_> = usable.iter().map(|it| position(it.target)).collect();
                let message = format!("{shown} is ambiguous: it could be {}", all.join(" or "));
                let related =
                    usable.iter().zip(all).map(|(it, at)| (it.range, format!("this is {at}")));
                // Older versions of Lrama pick one.
                let is_refused = self.flavor.names == NamedReferences::Hiding;
                let severity = if is_refused { Severity::Error } else { Severity::Warning };
                self.cursor
                    .builder
                    .report(severity, ProblemKind::AmbiguousReference, reference.range, message)
                    .related = related.collect();
            }
        }
        reference
    }

    /// Why the action at `site` cannot use `name`.
    fn obstacle(&self, name: &Name<'_>, site: Site, is_bracketed: bool) -> Option<String> {
        let text = name.text;
        let is_visible = matches!(name.target, Target::Element(index) if index <= site.index);
        if site.is_mid_rule && !is_visible {
            Some(format!("`{text}` has no value yet in a mid-rule action"))
        } else if let Some(label) =
            name.hidden_by.filter(|_| self.flavor.names == NamedReferences::Hiding)
        {
            Some(format!("`{text}` is called `{}` in this alternative", self.text(label)))
        } else {
            (!is_bracketed && text.contains(['.', '-']))
                .then(|| format!("a name with a dot or a dash needs brackets, as in `$[{text}]`"))
        }
    }
}
