//! Checks on the types of values, and on values that are dropped.

use super::{Site, may_hide_values, names_values, needs_no_value, position};
use crate::dialects::yacc::Reader;
use crate::dialects::yacc::flavor::{Form, Trait};
use crate::scan::quoted;
use crate::{
    Action, AlternativeId, Origin, ProblemKind, Reference, Severity, Symbol, SymbolId, SymbolKind,
    Target, TextRange, TokenKind,
};

/// What is known about all the actions so far.
struct Survey {
    /// Every value needs a type.
    typed: bool,
    /// A value without a type has been used, so no later one may have a tag.
    saw_untyped: bool,
    /// By symbol: some action reads its value.
    is_read: Vec<bool>,
    /// By alternative: some action mentions the value of the left side.
    sets_result: Vec<bool>,
}

impl<'t> Reader<'t> {
    pub(super) fn needs_types(&self) -> bool {
        self.flavor.has(Trait::UnionNeedsTypes) && self.settings.union.is_some()
            || self.flavor.has(Trait::TagsNeedTypes) && self.settings.has_tags
    }

    pub(super) fn check_types(&mut self) {
        let mut survey = Survey {
            typed: self.needs_types(),
            saw_untyped: false,
            is_read: vec![false; self.cursor.builder.syntax.symbols.len()],
            sets_result: vec![false; self.cursor.builder.syntax.alternatives.len()],
        };
        for (site, reference) in self.survey_values(&mut survey) {
            self.check_reference(site, &reference, &mut survey);
        }
        if self.flavor.has(Trait::RuleTypes) {
            return;
        }
        let prologue = self
            .cursor
            .builder
            .syntax
            .tokens
            .iter()
            .take_while(|it| it.range.start() < self.cursor.builder.syntax.declarations_end);
        let has_macros = prologue
            .filter(|it| it.kind == TokenKind::Code)
            .any(|it| names_values(self.text(it.range)));
        for id in (0..self.cursor.builder.syntax.alternatives.len()).map(AlternativeId::new) {
            // Only a final action can set the result, so the elements need no second look.
            if survey.sets_result[id.index()] && !self.settings.has_destructors {
                continue;
            }
            match self.cursor.builder.syntax[id].elements.last().and_then(|it| it.action()) {
                None => self.check_default_action(id),
                Some(_) if has_macros || survey.sets_result[id.index()] => {}
                Some(action) => self.check_result(id, action.code, &survey),
            }
            if self.settings.has_destructors && !has_macros {
                self.check_dropped_values(id);
            }
        }
    }

    /// Notes what the actions read and set. Most references are to a symbol with a type and need no
    /// check; the others are returned.
    fn survey_values(&self, survey: &mut Survey) -> Vec<(Site, Reference)> {
        let syntax = &self.cursor.builder.syntax;
        let is_plain = |it: &Symbol| it.value_type.is_some() && it.origin != Origin::MidRuleAction;
        let (is_plain, mut others) =
            (Vec::from_iter(syntax.symbols.iter().map(is_plain)), Vec::new());
        for id in (0..syntax.alternatives.len()).map(AlternativeId::new) {
            self.values_in(id).for_each(|(site, reference)| {
                let symbol = self.symbol_of(id, reference.target);
                survey.sets_result[id.index()] |= reference.target == Target::Lhs;
                if let Some(symbol) = symbol {
                    survey.is_read[symbol.index()] |= reference.target != site.result();
                }
                if reference.tag.is_some() || !symbol.is_some_and(|it| is_plain[it.index()]) {
                    others.push((site, reference));
                }
            });
        }
        others
    }

    fn values_in(&self, alternative: AlternativeId) -> impl Iterator<Item = (Site, Reference)> {
        let elements = self.cursor.builder.syntax[alternative].elements.iter().enumerate();
        let actions = elements.filter_map(|(index, it)| Some((index, it.action()?)));
        actions.flat_map(move |(index, action)| {
            let site = Site::new(alternative, index, action);
            action.references.iter().filter(|it| !it.is_location).map(move |&it| (site, it))
        })
    }

    fn check_reference(&mut self, site: Site, reference: &Reference, survey: &mut Survey) {
        let symbol = self.symbol_of(site.alternative, reference.target);
        if let Some(symbol) = symbol {
            // Bison's reports drop the `$` from the name of an action whose value is used.
            let symbol = &mut self.cursor.builder.syntax[symbol];
            if symbol.origin == Origin::MidRuleAction && symbol.name.starts_with('$') {
                symbol.name.remove(0);
            }
        }
        self.cursor.builder.syntax.options.reaches_below |=
            matches!(reference.target, Target::Below(_));
        if reference.tag.is_some() {
            if survey.saw_untyped && !survey.typed && self.flavor.has(Trait::StrictDeclarations) {
                let message = "a tag cannot be used here, since earlier values have no type";
                self.cursor.refuse(ProblemKind::UntypedValue, reference.range, message);
            } else {
                survey.typed |= self.flavor.has(Trait::TagsNeedTypes);
            }
        } else if self.lacks_type(site, reference.target, symbol) {
            survey.saw_untyped = true;
            if survey.typed {
                self.untyped(reference, symbol);
            }
        }
    }

    fn lacks_type(&self, site: Site, target: Target, symbol: Option<SymbolId>) -> bool {
        let syntax = &self.cursor.builder.syntax;
        let Some(mut symbol) = symbol else { return matches!(target, Target::Below(_)) };
        let lhs = syntax[syntax[site.alternative].rule].lhs;
        if syntax[symbol].origin == Origin::MidRuleAction
            && self.flavor.has(Trait::MidRuleTakesRuleType)
            && (target == site.result() || self.flavor.has(Trait::Forgiving))
        {
            symbol = lhs;
        }
        // The types in an expanded rule depend on its uses.
        syntax[symbol].value_type.is_none()
            && matches!(syntax[symbol].kind, SymbolKind::Terminal | SymbolKind::Nonterminal)
            && syntax[lhs].kind != SymbolKind::Macro
            && !(target == Target::Lhs && self.annotations[site.alternative.index()].is_tagged)
    }

    fn untyped(&mut self, reference: &Reference, symbol: Option<SymbolId>) {
        let written = self.text(reference.range);
        let tagged = quoted(&format!("$<type>{}", &written[1..]));
        let advice = match symbol.map(|it| (self.quote(it), &self.cursor.builder.syntax[it])) {
            None => format!("it lies before this rule, so write {tagged}"),
            Some((_, it)) if it.origin == Origin::MidRuleAction => {
                format!("it is the value of a mid-rule action, so write {tagged}")
            }
            Some((name, it)) if it.kind == SymbolKind::Terminal => {
                format!("give {name} one with `%token <type>`")
            }
            Some((name, _)) => format!("give {name} one with `%type <type>`"),
        };
        let message = format!("{} has no type: {advice}", quoted(written));
        self.cursor.refuse(ProblemKind::UntypedValue, reference.range, message);
    }

    fn type_of(&self, symbol: SymbolId) -> Option<&'t str> {
        self.cursor.builder.syntax[symbol].value_type.map(|it| self.text(it))
    }

    /// The left side, if it is a plain nonterminal with a type.
    fn typed_lhs(&self, id: AlternativeId) -> Option<(SymbolId, &'t str)> {
        let lhs = self.symbol_of(id, Target::Lhs)?;
        Some((
            lhs,
            self.type_of(lhs)
                .filter(|_| self.cursor.builder.syntax[lhs].kind == SymbolKind::Nonterminal)?,
        ))
    }

    fn check_default_action(&mut self, id: AlternativeId) {
        let Some((lhs, wanted)) = self.typed_lhs(id) else { return };
        let alternative = &self.cursor.builder.syntax[id];
        let subject =
            |reader: &Self| format!("{} has the type {}", reader.quote(lhs), quoted(wanted));
        let (kind, range, message) = match alternative.elements.first() {
            None => {
                let message =
                    format!("{}, but this empty alternative gives it no value", subject(self));
                let range = alternative.empty_marker.unwrap_or(alternative.opener);
                (ProblemKind::UnsetValue, range, message)
            }
            Some(element) => {
                let is_plain = |&it: &SymbolId| {
                    matches!(
                        self.cursor.builder.syntax[it].kind,
                        SymbolKind::Terminal | SymbolKind::Nonterminal
                    )
                };
                let Some(first) = element.symbol().filter(is_plain) else { return };
                let found = match self.type_of(first) {
                    Some(found) if found == wanted => return,
                    Some(found) => format!("has the type {}", quoted(found)),
                    None => "has no type".to_owned(),
                };
                let (subject, first) = (subject(self), self.quote(first));
                let message = format!(
                    "{subject}, but without an action it takes the value of {first}, which {found}"
                );
                (ProblemKind::TypeClash, alternative.range, message)
            }
        };
        let severity = match self.flavor.has(Trait::RefusesTypeClash) {
            true => Severity::Error,
            false if self.flavor.has(Trait::IgnoresTypeClash) => Severity::Hint,
            false => Severity::Warning,
        };
        self.cursor.builder.report(severity, kind, range, message);
    }

    /// Bison minds a missing `$$` only where a destructor would run on it. Elsewhere it is a hint,
    /// if the value is read and `$1` cannot stand in for it.
    fn check_result(&mut self, id: AlternativeId, code: TextRange, survey: &Survey) {
        let Some(lhs) = self.symbol_of(id, Target::Lhs) else { return };
        let first =
            self.cursor.builder.syntax[id].elements[0].symbol().and_then(|it| self.type_of(it));
        let is_lost = self.typed_lhs(id).is_some_and(|(_, wanted)| first != Some(wanted));
        let (severity, why) = match self.has_destructor(lhs) {
            true => (Severity::Warning, "has a `%destructor`"),
            false if is_lost && survey.is_read[lhs.index()] && !needs_no_value(self.text(code)) => {
                (Severity::Hint, "is read elsewhere")
            }
            false => return,
        };
        if !may_hide_values(self.text(code)) {
            let message = format!(
                "this action never mentions `$$`, but the value of {} {why}",
                self.quote(lhs)
            );
            let brace = TextRange::at(code.start(), 1.into());
            self.cursor.builder.report(severity, ProblemKind::UnsetValue, brace, message);
        }
    }

    /// The parser runs no destructor on the symbols of a rule that it reduces.
    fn check_dropped_values(&mut self, id: AlternativeId) {
        let elements = &self.cursor.builder.syntax[id].elements;
        let mut is_used = vec![false; elements.len()];
        for (site, reference) in self.values_in(id) {
            if let Target::Element(index) = reference.target {
                is_used[index as usize] |= reference.target != site.result();
            }
        }
        let has_default_action = elements.last().is_some_and(|it| it.action().is_none());
        let hides = |action: &Action| may_hide_values(self.text(action.code));
        let dropped: Vec<_> = (elements.iter().enumerate().skip(usize::from(has_default_action)))
            .filter(|&(index, _)| !is_used[index])
            .filter_map(|(index, it)| Some((index, it.symbol()?, it.range)))
            .filter(|&(_, symbol, _)| self.has_destructor(symbol))
            .collect();
        if dropped.is_empty() || elements.iter().filter_map(|it| it.action()).any(hides) {
            return;
        }
        for (index, symbol, range) in dropped {
            let (position, name) = (position(Target::Element(index as u32)), self.quote(symbol));
            let message = format!(
                "no action uses {position}, and the `%destructor` of {name} is not run on a reduction"
            );
            self.warn(ProblemKind::UnusedValue, range, message);
        }
    }

    fn has_destructor(&self, symbol: SymbolId) -> bool {
        if !self.settings.has_destructors || !self.flavor.has(Trait::Fussy) {
            return false;
        }
        let tags = self.settings.tag_handlers.get(&Form::Destructor);
        let covers = |tag: &str| tags.is_some_and(|it| it.contains_key(tag));
        let it = &self.cursor.builder.syntax[symbol];
        let takes_defaults = it.origin != Origin::BuiltIn && !it.name.starts_with('$');
        self.table.handlers.contains_key(&(Form::Destructor, symbol))
            || self.type_of(symbol).is_some_and(covers)
            || takes_defaults && covers(if it.value_type.is_some() { "*" } else { "" })
    }
}
