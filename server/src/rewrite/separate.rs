//! Setting one alternative of a nonterminal apart: `x: a | b | c` becomes `x: a | rest` and
//! `rest: b | c`. The old rules become those of `rest`, so they keep their place and layout.

use grammar_syntax::{
    Alternative, DeclarationKind, Edit, ReferenceForm, Role, Rule, SymbolId, SymbolKind, Target,
    TextRange, TextSize,
};

use super::layout::LINE_ENDS;
use super::{Refusal, Source, body, ensure, insert, references, replace};

/// How people mark an optional part in its name.
const OPTIONAL_STARTS: [&str; 4] = ["optional_", "opt_", "maybe_", "Opt"];
const OPTIONAL_ENDS: [&str; 6] = ["_or_empty", "_optional", "_opt", "Opt", "opt", "_maybe"];

impl Source<'_> {
    /// A name for all alternatives but this one.
    pub(super) fn name_for_rest(self, kept: &Alternative) -> Result<String, Refusal> {
        let name = &self.syntax[self.lhs(kept)].name;
        let mut others = self.definition(self.lhs(kept)).filter(|it| !std::ptr::eq(*it, kept));
        let is_only_short = body(kept).len() == 1 && others.all(|it| body(it).len() > 1);
        let (stem, word) = match body(kept).is_empty() {
            true => (without_optional(name), "nonempty"),
            false if is_only_short => (None, "compound"),
            false => (None, "other"),
        };
        let base = stem.unwrap_or(name);
        let described = match base.starts_with(char::is_uppercase) && !base.contains('_') {
            true => crate::phrases::capitalized(word) + base,
            false => format!("{word}_{base}"),
        };
        let primed = (name.chars().count() == 1).then(|| format!("{name}'"));
        let is_free =
            |it: &&str| self.fresh_name(it, SymbolKind::Nonterminal).as_deref() == Some(it);
        let mut wishes =
            stem.filter(is_free).map(str::to_owned).into_iter().chain(primed).chain([described]);
        wishes
            .find_map(|it| self.fresh_name(&it, SymbolKind::Nonterminal))
            .ok_or("no name was found")
    }

    pub(super) fn separate(self, kept: &Alternative, rest: &str) -> Result<Vec<Edit>, Refusal> {
        let (syntax, symbol, own) = (self.syntax, self.lhs(kept), &self.syntax[kept.rule]);
        self.definition(symbol).try_for_each(|it| self.values_are_plain(it))?;
        ensure(!self.declares_type(own), "the new rule would need an action")?;
        let mut edits = self.declare_alike(symbol, rest);
        let is_alone = own.alternatives.len() == 1;
        for rule in syntax.rules.iter().filter(|it| it.lhs == symbol) {
            if !(is_alone && std::ptr::eq(rule, own)) {
                edits.extend(self.hand_over(rule, kept, rest)?);
            }
        }
        let unit = self.unit_alternative(own, rest);
        if is_alone {
            let label = own.label.map_or("", |_| self.after_name(own).trim_end());
            let name = format!("{}{label}", &self.text[own.name]);
            edits.push(match own.label {
                Some(_) => insert(
                    self.end_of_line(own.range.end()),
                    self.line_break() + &self.labelled_unit(own, &name, rest),
                ),
                None => self.add_rule(own, &name, &unit),
            });
            return Ok(edits);
        }
        let all = syntax.alternatives_of(kept.rule);
        let (first, last) = (self.content(&all[0]), self.content(&all[all.len() - 1]));
        let or = self.spelling().or.unwrap_or("|");
        let mut separator = self.separator(kept, or, 0);
        let text = &self.text[self.content(kept)];
        if self.comments_in(kept.extent).any(|it| !self.is_closed(it))
            && !separator.contains(LINE_ENDS)
        {
            separator.insert_str(0, &self.line_break());
        }
        let (head, tail) = (
            &self.text[TextRange::new(own.range.start(), first.start())],
            &self.text[TextRange::new(last.end().min(own.range.end()), own.range.end())],
        );
        let gap = if first.is_empty() && !head.ends_with(char::is_whitespace) { " " } else { "" };
        let below =
            self.line_break().repeat(1 + usize::from(self.text[own.range].contains(LINE_ENDS)));
        let indentation = self.indentation(own.range.start()).unwrap_or_default();
        edits.push(insert(
            own.range.start(),
            format!("{head}{gap}{text}{separator}{unit}{tail}{below}{indentation}"),
        ));
        edits.push(match std::ptr::eq(kept, &all[0]) {
            true => replace(TextRange::new(first.start(), self.content(&all[1]).start()), gap),
            false => self.remove(kept.opener.cover(self.content(kept)), &[]),
        });
        Ok(edits)
    }

    /// The alternative with the comments around it.
    fn content(self, alternative: &Alternative) -> TextRange {
        let trimmed = self.trimmed(alternative.extent);
        if trimmed.is_empty() { TextRange::empty(alternative.extent.start()) } else { trimmed }
    }

    /// Makes a rule one of `rest`.
    fn hand_over(self, rule: &Rule, kept: &Alternative, rest: &str) -> Result<Vec<Edit>, Refusal> {
        let heads = self.occurrences_in(rule.range).iter();
        let heads = heads.filter(|it| it.symbol == rule.lhs && it.role != Role::Use);
        let mut edits: Vec<Edit> = heads.map(|it| replace(it.range, rest)).collect();
        let moved = self.syntax.alternatives[rule.alternatives.clone()].iter();
        for reference in moved.filter(|it| !std::ptr::eq(*it, kept)).flat_map(references) {
            if reference.target == Target::Lhs && reference.form == ReferenceForm::SymbolName {
                edits.push(self.as_result(reference)?);
            }
        }
        Ok(edits)
    }

    /// Gives the new nonterminal the type and the destructor of the old.
    fn declare_alike(self, symbol: SymbolId, rest: &str) -> Vec<Edit> {
        let mentions = self.syntax.occurrences_of(symbol).filter(|it| it.role != Role::Use);
        let outside = mentions.filter(|it| self.syntax.rule_at(it.range.start()).is_none());
        let copy = |mention: &grammar_syntax::Occurrence| {
            let declaration = self.syntax.declaration_at(mention.range.start())?;
            let is_alone = self.occurrences_in(declaration.range).len() == 1;
            match declaration.kind {
                DeclarationKind::Type | DeclarationKind::SymbolList
                    if is_alone && self.spelling().value_type.is_none() =>
                {
                    let line = self.patched(declaration.range, &[replace(mention.range, rest)]);
                    Some(self.declare_below(declaration, &line))
                }
                DeclarationKind::Type | DeclarationKind::SymbolList => Some(insert(
                    mention.range.end(),
                    [self.spelling().list_separator, rest].concat(),
                )),
                _ => None,
            }
        };
        outside.filter_map(copy).collect()
    }

    /// An alternative that only hands on the value of `rest`.
    fn unit_alternative(self, rule: &Rule, rest: &str) -> String {
        if let Some(passing) = self.spelling().pass_by_label
            && self.definition(rule.lhs).flat_map(references).any(|it| it.target == Target::Lhs)
        {
            return [rest, passing].concat();
        }
        let is_explicit = self.actions_are_expressions()
            || self.syntax.options.tags_are_types && self.syntax[rule.lhs].value_type.is_some();
        match self.spelling().pass_value.filter(|_| is_explicit) {
            Some((before, after)) => format!("{rest} {before}1{after}"),
            None => rest.to_owned(),
        }
    }

    /// The same as a whole rule, where values go by labels that are written as that of `rule`.
    fn labelled_unit(self, rule: &Rule, head: &str, rest: &str) -> String {
        let (spelling, result) = (self.spelling(), rule.label.map_or("", |it| &self.text[it]));
        let value = if result == "B" { "A" } else { "B" };
        let label = self.after_name(rule).trim_end().replace(result, value);
        format!(
            "{head} {} {rest}{label}{} {{ {result} = {value}; }}",
            spelling.defines, spelling.rule_end
        )
    }

    /// What stands between a rule's name and its first alternative's opener.
    fn after_name(&self, rule: &Rule) -> &str {
        let opener: TextSize = self.syntax.alternatives[rule.alternatives.start].opener.start();
        &self.text[TextRange::new(rule.name.end(), opener.max(rule.name.end()))]
    }
}

/// `column` for `opt_column`.
pub(super) fn without_optional(name: &str) -> Option<&str> {
    let starts = OPTIONAL_STARTS.iter().filter_map(|it| name.strip_prefix(it));
    let mut stems = starts.filter(|it| name.contains('_') || it.starts_with(char::is_uppercase));
    stems
        .next()
        .or_else(|| OPTIONAL_ENDS.iter().find_map(|it| name.strip_suffix(it)))
        .filter(|it| !it.is_empty())
}
