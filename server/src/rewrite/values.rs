//! What actions do with values, as far as a rewrite must know.

use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use grammar_syntax::{
    Action, ActionLanguage, Alternative, Edit, Element, Reference, ReferenceForm, SymbolId, Target,
    TextRange, TextSize,
};
use rustc_hash::FxHashMap;

use super::{Refusal, Source, body, ensure, final_action, replace, symbol};

pub(super) type Inheritors = FxHashMap<SymbolId, usize>;

/// The value of an alternative, where it can do without its final action.
#[derive(Clone, Copy)]
pub(super) enum Value {
    /// That of the element at this index.
    Element(usize),
    /// Code without effects, which can stand wherever the value is read.
    Expression(TextRange),
    /// Nothing gives it one.
    Undefined,
}

impl<'a> Source<'a> {
    /// Refuses where an alternative's values are reached in ways that references do not show.
    pub(super) fn values_are_plain(self, alternative: &Alternative) -> Result<(), Refusal> {
        ensure(self.syntax.attributes.is_none(), "attribute equations name the symbols")?;
        ensure(self.spelling().movable_symbols, "its code may reach values without naming them")?;
        // In CUP, the next action starts from the `RESULT` of the one before.
        let hands_on = |it: &Reference| {
            it.form == ReferenceForm::Result && it.target != Target::Lhs && !has_sigil(it)
        };
        ensure(!references(alternative).any(hands_on), "an action hands its value to the next")?;
        ensure(!alternative.annotated, "an alternative has an annotation, or shares its action")?;

        let unresolved = references(alternative).any(|it| it.target == Target::Unresolved);
        ensure(!unresolved, "an action has a reference that stands for nothing")
    }

    /// The symbols whose actions, or those of their parts, read the stack below them, as by `$0`,
    /// each with how far down.
    pub(super) fn inheritors(self) -> Inheritors {
        let below = |it: &Reference| match it.target {
            Target::Below(depth) => Some(depth as usize + 1),
            _ => None,
        };
        // Taking the deepest first settles each symbol at its first visit.
        let mut todo: BinaryHeap<(usize, SymbolId)> = (self.syntax.alternatives.iter())
            .filter_map(|it| Some((references(it).filter_map(below).max()?, self.lhs(it))))
            .collect();
        if todo.is_empty() {
            return Inheritors::default();
        }
        let mut users = vec![Vec::new(); self.syntax.symbols.len()];
        for production in &self.syntax.productions {
            for (position, slot) in production.rhs.iter().enumerate() {
                users[slot.symbol.index()].push((production.lhs, position));
            }
        }
        let mut found = Inheritors::default();
        while let Some((depth, symbol)) = todo.pop() {
            if let Entry::Vacant(entry) = found.entry(symbol) {
                entry.insert(depth);
                let reached = users[symbol.index()].iter().filter(|it| it.1 < depth);
                todo.extend(reached.map(|&(user, position)| (depth - position, user)));
            }
        }
        found
    }

    /// Whether the alternative hands on its first element's value without saying so.
    pub(super) fn passes_first_value(self, alternative: &Alternative) -> bool {
        let (syntax, lhs) = (self.syntax, self.lhs(alternative));
        let has_default = self.spelling().pass_value.is_some() && !self.actions_are_expressions();
        if let Some(action) = final_action(alternative).filter(|it| has_default && uses_result(it))
        {
            return !self.assigns_result(action);
        }
        if !has_default {
            return false;
        }
        let is_read = |it: &Alternative| {
            let reads = |reference: &Reference| match reference.target {
                Target::Element(index) => symbol(&it.elements[index as usize]) == Some(lhs),
                Target::Below(_) => true,
                _ => false,
            };
            references(it).any(reads)
        };
        let may_be_handed_on = |it: &Alternative| it.elements.first().and_then(symbol) == Some(lhs);
        let has_values = || syntax.alternatives.iter().any(|it| references(it).next().is_some());
        syntax[lhs].value_type.is_some()
            || has_values()
                && syntax
                    .alternatives
                    .iter()
                    .any(|it| is_read(it) || !syntax.options.typed && may_be_handed_on(it))
    }

    /// Whether the action always assigns to `$$` before it reads it, and so needs no default.
    pub(super) fn assigns_result(self, action: &Action) -> bool {
        let mut uses =
            action.references.iter().filter(|it| it.target == Target::Lhs && !it.is_location);
        let Some(first) = uses.next() else { return false };
        let before = &self.text[TextRange::new(action.code.start(), first.range.start())];
        let until = uses.next().map_or(action.code.end(), |it| it.range.start());
        let after = self.text[TextRange::new(first.range.end(), until)].trim_start();
        let is_outermost = before.matches('{').count() == before.matches('}').count() + 1;
        let starts_statement = before.trim_end().ends_with(['{', ';', '}', '/']);
        let assigns = after.starts_with('=') && !after.starts_with("==");
        is_outermost
            && starts_statement
            && assigns
            && (until == action.code.end() || after.contains(';'))
    }

    /// `None` if the final action does more than give a value.
    pub(super) fn simple_value(self, alternative: &Alternative) -> Option<Value> {
        let of_element = |index: usize| {
            let same_type = self.type_of(&alternative.elements[index])
                == self.type_of_symbol(self.lhs(alternative));
            same_type.then_some(Value::Element(index))
        };
        let code = final_action(alternative).map(|it| (it, self.trimmed(self.inside(it.code))));
        let Some((action, code)) = code.filter(|it| !it.1.is_empty()) else {
            let has_default =
                self.spelling().pass_value.is_some() && !self.actions_are_expressions();
            let has_first = has_default && !body(alternative).is_empty();
            return Some(has_first.then(|| of_element(0)).flatten().unwrap_or(Value::Undefined));
        };
        if self.actions_are_expressions() {
            return self.is_constructed(code, action).then_some(Value::Expression(code));
        }
        let (result, read) = action.references.split_first()?;
        let is_plain = action.references.iter().all(|it| !it.is_location && it.tag.is_none());
        if !is_plain || result.target != Target::Lhs || result.range.start() != code.start() {
            return None;
        }
        let rest = &self.text[TextRange::new(result.range.end(), code.end())];
        let right = rest.trim_start().strip_prefix('=')?;
        let length = TextSize::of(right.strip_suffix(';').unwrap_or(right));
        let value = self.trimmed(TextRange::at(code.end() - TextSize::of(right), length));
        match *read {
            [] if is_constant(&self.text[value]) => Some(Value::Expression(value)),
            [only @ Reference { target: Target::Element(index), .. }] if only.range == value => {
                let element = of_element(index as usize)?;
                Some(if has_sigil(&only) { element } else { Value::Expression(value) })
            }
            _ => {
                let keeps_type = |it: &Reference| index_of(it).and_then(of_element).is_some();
                let is_pure = read.iter().all(keeps_type) && self.is_arithmetic(value, read);
                is_pure.then_some(Value::Expression(value))
            }
        }
    }

    /// Whether the code only adds, subtracts and multiplies numbers and the values `read`.
    fn is_arithmetic(self, code: TextRange, read: &[Reference]) -> bool {
        let blanked: Vec<Edit> = read.iter().map(|it| replace(it.range, "0")).collect();
        read.iter().all(|it| code.contains_range(it.range)) && {
            let text = self.patched(code, &blanked);
            let is_plain = text.chars().all(|it| it.is_ascii_digit() || "+-* ".contains(it));
            is_plain
                && !text.is_empty()
                && !text.starts_with('*')
                && !text.contains("++")
                && !text.contains("--")
        }
    }

    /// Whether the code is a constant, a value, or a constructor applied to such.
    fn is_constructed(self, code: TextRange, action: &Action) -> bool {
        let is_value = |word| {
            action.references.iter().any(|it| !it.is_location && &self.text[it.range] == word)
        };
        let mut words = self.text[code].split_whitespace();
        let applies = words.clone().count() == 1 || self.text[code].starts_with(char::is_uppercase);
        applies && words.all(|word| is_constant(word) || is_value(word))
    }

    /// As in ML and Haskell, rather than statements that assign to `$$`.
    pub(super) fn actions_are_expressions(self) -> bool {
        self.spelling().required_action.is_some()
    }

    /// Whether an expression can stand for the reference, though C may give it a narrower type: it
    /// is a whole argument or right side, or an operand in a statement that does not divide.
    pub(super) fn only_reads(self, reference: &Reference) -> bool {
        let before = self.text[..reference.range.start().into()].trim_end();
        let after = self.text[reference.range.end().into()..].trim_start();
        let opens = before.ends_with(['(', ',', '=', '!']);
        let closes = after.starts_with([';', ',', ')', '?', '}']);
        let divides = || {
            let mut statement =
                before.rsplit([';', '{']).take(1).chain(after.split([';', '}']).take(1));
            statement.any(|it| it.contains(['/', '%']))
        };
        let is_operand = (opens || [" +", " -", " *"].iter().any(|it| before.ends_with(it)))
            && !before.ends_with("= *")
            && (closes || ["+ ", "- ", "* "].iter().any(|it| after.starts_with(it)));
        let is_read = opens && closes || is_operand && !divides();
        reference.tag.is_none() && (is_read || self.actions_are_expressions())
    }

    /// Makes a reference stand for the element at `index` by number.
    pub(super) fn renumber(self, reference: &Reference, index: usize) -> Result<Edit, Refusal> {
        ensure(has_sigil(reference), "two values would have one name")?;
        // The brackets of `$[name]` go with the name; those of `val[0]` stay.
        let bracketed =
            reference.form != ReferenceForm::Number && self.text[reference.range].ends_with(']');
        let start = reference.key.start() - TextSize::from(u32::from(bracketed));
        let end = reference.key.end() + TextSize::from(u32::from(bracketed));
        Ok(replace(TextRange::new(start, end), (index + self.spelling().first_value).to_string()))
    }

    /// Turns `$name` for the left side into `$$`.
    pub(super) fn as_result(self, reference: &Reference) -> Result<Edit, Refusal> {
        Ok(Edit { text: "$".into(), ..self.renumber(reference, 0)? })
    }

    /// Whether all values share their memory, so that one member can be set and another read.
    pub(super) fn has_union(self) -> bool {
        let is_c = matches!(self.language(), Ok(ActionLanguage::C | ActionLanguage::Cxx));
        is_c && !self.syntax.options.tags.is_empty() && !self.syntax.options.tags_are_types
    }

    /// The statement that gives a rule this value.
    pub(super) fn assignment(self, value: &str) -> Result<String, Refusal> {
        let (before, after) = self.spelling().pass_value.ok_or("its value cannot be handed on")?;
        let (before, after) = (before.trim_matches(['{', ' ']), after.trim_matches(['}', ' ']));
        Ok(format!("{}{value}{after}", before.strip_suffix('$').unwrap_or(before)))
    }

    /// Whether each word of the action is a constant, a field or a value of the rule.
    pub(super) fn reads_no_variable(self, action: &Action) -> bool {
        let blanked: Vec<Edit> =
            action.references.iter().map(|it| replace(it.range, "0")).collect();
        let text = self.patched(self.inside(action.code), &blanked);
        let paths = text.split(|it: char| !it.is_alphanumeric() && !"_.".contains(it));
        paths.filter_map(|it| it.split('.').next()).all(|it| it.is_empty() || is_constant(it))
    }

    /// Keeps a reference right when its element moves to `index`, beside the `new_names`.
    pub(super) fn follow(
        self,
        reference: &Reference,
        index: usize,
        new_names: &[&str],
    ) -> Result<Option<Edit>, Refusal> {
        let must_change = match reference.form {
            ReferenceForm::Result => false,
            ReferenceForm::Number => reference.target != Target::Element(index as u32),
            _ => new_names.contains(&&self.text[reference.key]),
        };
        must_change.then(|| self.renumber(reference, index)).transpose()
    }

    /// Where an element names its symbol, without its label.
    pub(super) fn name_range(self, element: &Element) -> Option<TextRange> {
        symbol(element).and(self.occurrences_in(element.range).first()).map(|it| it.range)
    }

    pub(crate) fn type_of_symbol(self, symbol: SymbolId) -> Option<&'a str> {
        self.syntax[symbol].value_type.map(|it| self.text[it].trim())
    }

    pub(super) fn type_of(self, element: &Element) -> Option<&'a str> {
        self.type_of_symbol(element.symbol()?)
    }

    /// An action's code without the braces, or what else the dialect puts around it.
    pub(super) fn inside(self, code: TextRange) -> TextRange {
        let (open, close) = self.spelling().code_marks;
        let start = (code.start() + TextSize::of(open)).min(code.end());
        TextRange::new(start, (code.end() - TextSize::of(close)).max(start))
    }

    pub(super) fn trimmed(self, range: TextRange) -> TextRange {
        let rest = self.text[range].trim_start();
        TextRange::at(range.end() - TextSize::of(rest), TextSize::of(rest.trim_end()))
    }
}

/// Those of all the alternative's actions.
pub(crate) fn references(alternative: &Alternative) -> impl Iterator<Item = &Reference> {
    alternative.elements.iter().filter_map(Element::action).flat_map(|it| &it.references)
}

pub(super) fn uses_result(action: &Action) -> bool {
    action.references.iter().any(is_result)
}

pub(super) fn is_result(reference: &Reference) -> bool {
    reference.target == Target::Lhs && !reference.is_location
}

/// `$2` and `$name` have one; the labels of Lemon and Menhir have none.
pub(super) fn has_sigil(reference: &Reference) -> bool {
    reference.range.start() != reference.key.start()
}

/// By the conventions of C, Go, ML and Haskell.
fn is_constant(word: &str) -> bool {
    let is_word = word.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    is_word && word.starts_with(|it: char| it.is_ascii_uppercase() || it.is_ascii_digit())
        || ["true", "false", "null", "nullptr", "nil", "[]", "()", "\"\""].contains(&word)
}

/// The element that a reference stands for.
pub(super) fn index_of(reference: &Reference) -> Option<usize> {
    match reference.target {
        Target::Element(index) => Some(index as usize),
        _ => None,
    }
}
