//! One host with one guest at each of its sites.
//!
//! A guest's final action is dropped if it only gives a value, and the host then reads that value
//! itself. Any other stays where it ran, as a mid-rule action, or is [merged](super::merged).

use grammar_syntax::{
    Action, Alternative, Edit, Element, Reference, ReferenceForm, SymbolId, SymbolKind, Target,
    TextRange, TokenKind,
};

use super::Timing;
use crate::rewrite::code::has_word;
use crate::rewrite::layout::LINE_ENDS;
use crate::rewrite::values::{Value, has_sigil, references, uses_result};
use crate::rewrite::{Refusal, Source, body, ensure, final_action, replace, symbol};

pub(super) const UNSET: Refusal = "an action reads its value, which one alternative does not set";

pub(super) struct Guest<'a> {
    pub(super) alternative: &'a Alternative,
    /// `None` if the final action must stay.
    pub(super) value: Option<Value>,
    ranking_token: Option<SymbolId>,
}

impl<'a> Guest<'a> {
    pub(super) fn new(source: Source, alternative: &'a Alternative) -> Self {
        let (value, ranking_token) =
            (source.simple_value(alternative), source.ranking_token(alternative));
        Self { alternative, value, ranking_token }
    }

    pub(super) fn bytes(&self) -> usize {
        self.alternative.extent.len().into()
    }
}

/// A comment that stands for `%empty`, and would be wrong among other symbols.
fn marks_empty(comment: &str) -> bool {
    let word = comment.trim_matches(|it: char| !it.is_alphabetic()).to_lowercase();
    ["empty", "epsilon", "lambda", "nothing", "none", "ε"].contains(&word.as_str())
}

/// The comments that go along with a guest: those that fit within a line.
pub(super) fn carried_comments(
    source: Source,
    guest: &Alternative,
) -> impl Iterator<Item = TextRange> {
    source
        .comments_in(guest.extent)
        .filter(move |&it| source.is_closed(it) && !source.text[it].contains(LINE_ENDS))
}

pub(super) struct Host<'a> {
    pub(super) source: Source<'a>,
    pub(super) alternative: &'a Alternative,
    pub(super) passes_first_value: bool,
    ranking_token: Option<SymbolId>,
}

/// A guest at a site.
pub(super) struct Placed<'a> {
    pub(super) guest: &'a Guest<'a>,
    /// The index of the site among the host's elements.
    pub(super) site: usize,
    /// The index that the guest's first element gets.
    pub(super) start: usize,
    /// Its final action joins one of the host.
    pub(super) is_merged: bool,
    /// No site of the host comes before it.
    pub(super) is_first: bool,
}

impl<'a> Placed<'a> {
    /// Whether the reference is to its location, and that is not the location of one symbol.
    pub(super) fn needs_location(&self, reference: &Reference) -> bool {
        reference.is_location
            && reference.target == Target::Element(self.site as u32)
            && body(self.guest.alternative).len() != 1
    }

    /// The elements that it brings.
    pub(super) fn elements(&self) -> &'a [Element] {
        let guest = self.guest.alternative;
        if self.is_merged || self.guest.value.is_some() { body(guest) } else { &guest.elements }
    }
}

impl<'a> Host<'a> {
    pub(super) fn new(source: Source<'a>, alternative: &'a Alternative) -> Self {
        let passes_first_value = source.passes_first_value(alternative);
        Self {
            source,
            alternative,
            passes_first_value,
            ranking_token: source.ranking_token(alternative),
        }
    }

    /// The host's text with these guests, each with the index of its site, and whether some code
    /// then runs later.
    pub(super) fn with(
        &self,
        chosen: &[(usize, &'a Guest<'a>)],
        timing: Timing,
    ) -> Result<(String, bool), Refusal> {
        let alternative = self.alternative;
        if let ([_], &[(site, guest)]) = (&*alternative.elements, chosen)
            && alternative.prec.is_none()
            && final_action(guest.alternative).is_some()
        {
            let only = Placed { guest, site, start: 0, is_merged: false, is_first: true };
            let whole = self.taken_over_by(&only);
            if whole.is_ok() || timing == Timing::Same {
                return Ok((whole?, false));
            }
        }
        if timing == Timing::Same {
            return self.written(chosen, timing, |_| false);
        }
        // A value that cannot stand where it is read still can in a variable.
        let has_action = |it: &Guest| final_action(it.alternative).is_some();
        self.written(chosen, timing, |it| it.value.is_none())
            .or_else(|refusal| self.written(chosen, timing, has_action).map_err(|_| refusal))
    }

    fn written(
        &self,
        chosen: &[(usize, &'a Guest<'a>)],
        timing: Timing,
        merges: impl Fn(&Guest) -> bool,
    ) -> Result<(String, bool), Refusal> {
        let Self { source, alternative, .. } = *self;
        let mut placed: Vec<Placed> = Vec::new();
        for &(site, guest) in chosen {
            let (start, is_first) = (moved(&placed, site), placed.is_empty());
            placed.push(Placed { guest, site, start, is_merged: merges(guest), is_first });
            let element = &alternative.elements[site];
            let is_bare =
                element.label.is_some() || source.name_range(element) == Some(element.range);
            ensure(is_bare, "an action takes its value in a way that cannot be followed")?;
        }
        let mut edits = self.reference_edits(&placed, timing)?;
        let is_empty = moved(&placed, body(alternative).len()) == 0;
        for (number, it) in placed.iter().enumerate() {
            let text = self.guest_text(it, is_empty && number == 0, false)?;
            edits.push(self.replace_site(it.site, text));
        }
        edits.extend(self.prec_edit(&placed));
        match timing {
            Timing::Same => self.keeps_its_value(&placed)?,
            Timing::Later => edits.extend(self.merging_edits(&placed)?),
        }
        let runs_later = placed.iter().any(|it| self.runs_later(it));
        Ok((source.patched(alternative.range, &edits).trim().to_owned(), runs_later))
    }

    /// A host that is just the site becomes the guest, whose action stays the final one.
    fn taken_over_by(&self, only: &Placed) -> Result<String, Refusal> {
        let Self { source, alternative, .. } = *self;
        let guest = Guest { value: None, ..*only.guest };
        let types =
            [alternative, guest.alternative].map(|it| source.type_of_symbol(source.lhs(it)));
        let same_result =
            types[0] == types[1] || !final_action(guest.alternative).is_some_and(uses_result);
        ensure(
            same_result && source.spelling().mid_rule_actions,
            "its action gives another type of value",
        )?;
        let is_empty = body(guest.alternative).is_empty();
        self.guest_text(&Placed { guest: &guest, ..*only }, is_empty, true)
    }

    /// Refuses if the host would get another value than before, where no action says which.
    fn keeps_its_value(&self, placed: &[Placed]) -> Result<(), Refusal> {
        const CHANGES: Refusal = "a rule that uses it would get another value";
        if self.passes_first_value && placed[0].site == 0 {
            ensure(
                matches!(placed[0].guest.value, Some(Value::Element(0) | Value::Undefined)),
                CHANGES,
            )?;
        }
        // Without a final action, a mid-rule action that comes last would turn into one.
        let brought = |index| placed.iter().find(|it| it.site == index).map(|it| it.elements());
        let elements = &self.alternative.elements;
        let last = (0..elements.len())
            .rev()
            .find_map(|it| brought(it).unwrap_or(&elements[it..=it]).last());
        let last =
            last.and_then(Element::action).filter(|_| final_action(self.alternative).is_none());
        ensure(!last.is_some_and(mentions_result), CHANGES)
    }

    fn reference_edits(&self, placed: &[Placed], timing: Timing) -> Result<Vec<Edit>, Refusal> {
        let source = self.source;
        let brought = placed.iter().flat_map(|it| it.elements());
        let new_names: Vec<&str> =
            brought.filter_map(|it| Some(&source.text[source.name_range(it)?])).collect();
        let mut edits = Vec::new();
        for reference in references(self.alternative) {
            match reference.target {
                Target::Element(index) => {
                    match placed.iter().find(|it| it.site == index as usize) {
                        Some(placed) if placed.is_merged && !reference.is_location => {}
                        Some(placed)
                            if timing == Timing::Later && placed.needs_location(reference) => {}
                        Some(placed) => edits.push(self.read_guest(reference, placed)?),
                        None => edits.extend(source.follow(
                            reference,
                            moved(placed, index as usize),
                            &new_names,
                        )?),
                    }
                }
                Target::Lhs if new_names.contains(&&source.text[reference.key]) => {
                    edits.push(source.as_result(reference)?);
                }
                _ => {}
            }
        }
        Ok(edits)
    }

    /// Rewrites a reference of the host to the inlined symbol.
    fn read_guest(&self, reference: &Reference, placed: &Placed) -> Result<Edit, Refusal> {
        let (source, guest) = (self.source, placed.guest.alternative);
        if reference.is_location {
            ensure(body(guest).len() == 1, "an action asks for its location")?;
            return source.renumber(reference, placed.start);
        }
        match placed.guest.value {
            Some(Value::Element(index)) => source.renumber(reference, placed.start + index),
            // By default it has the value of its first symbol, but as another member of the union.
            Some(Value::Undefined) if source.has_union() && !body(guest).is_empty() => {
                let stated = reference.tag.map(|it| &source.text[it]);
                let tag = stated.or(source.type_of_symbol(source.lhs(guest))).ok_or(UNSET)?;
                Ok(replace(reference.range, format!("$<{tag}>{}", placed.start + 1)))
            }
            Some(Value::Undefined) => Err(UNSET),
            Some(Value::Expression(range)) => {
                ensure(source.only_reads(reference), "an action does more than read its value")?;
                let text = self.expression(range, placed)?;
                Ok(replace(
                    reference.range,
                    if text.contains([' ', '+', '-', '*']) { format!("({text})") } else { text },
                ))
            }
            None if final_action(guest).is_some_and(|it| source.assigns_result(it)) => {
                source.renumber(reference, placed.start + body(guest).len())
            }
            None => Err("an action reads its value, which one alternative leaves to the default"),
        }
    }

    /// Some code of the guest, as the host must write it.
    pub(super) fn expression(&self, range: TextRange, placed: &Placed) -> Result<String, Refusal> {
        let within =
            references(placed.guest.alternative).filter(|it| range.contains_range(it.range));
        let edits = self.guest_references(within.filter(|it| has_sigil(it)), placed)?;
        Ok(self.source.patched(range, &edits))
    }

    /// A guest's references all become numbers, since its labels are dropped.
    fn guest_references<'r>(
        &self,
        references: impl Iterator<Item = &'r Reference>,
        placed: &Placed,
    ) -> Result<Vec<Edit>, Refusal> {
        let edit = |reference: &Reference| match reference.target {
            Target::Element(_) if reference.form == ReferenceForm::Result => {
                self.source.as_result(reference)
            }
            Target::Element(index) => {
                self.source.renumber(reference, placed.start + index as usize)
            }
            _ => self.source.as_result(reference),
        };
        references.map(edit).collect()
    }

    /// What stands in the place of a site. `is_whole` if that is all of the new alternative, and
    /// `is_empty` if it must say that the alternative is empty.
    fn guest_text(
        &self,
        placed: &Placed,
        is_empty: bool,
        is_whole: bool,
    ) -> Result<String, Refusal> {
        let (source, guest) = (self.source, placed.guest.alternative);
        let mut parts: Vec<_> =
            carried_comments(source, guest).map(|it| (it, source.text[it].to_owned())).collect();
        parts.retain(|it| is_empty || !body(guest).is_empty() || !marks_empty(&it.1));
        let is_marked = parts.iter().any(|it| marks_empty(&it.1));
        let marker = source.spelling().empty.filter(|_| is_empty && !is_marked);
        parts.extend(guest.prec.filter(|_| is_whole).map(|it| (it, source.text[it].to_owned())));
        for element in placed.elements() {
            let text = match element.action() {
                Some(action) if action.symbol.is_none() && !is_whole => {
                    self.mid_rule_action(action, placed)?
                }
                Some(action) => {
                    let range = TextRange::new(element.range.start(), action.code.end());
                    source.patched(range, &self.guest_references(action.references.iter(), placed)?)
                }
                None => self.symbol_text(element, placed)?,
            };
            parts.push((element.range, text));
        }
        parts.sort_by_key(|it| it.0.start());
        let texts: Vec<&str> =
            marker.into_iter().chain(parts.iter().map(|it| it.1.as_str())).collect();
        Ok(texts.join(" "))
    }

    /// With its label only if the host will read the value by it.
    fn symbol_text(&self, element: &Element, placed: &Placed) -> Result<String, Refusal> {
        let (source, text) = (self.source, self.source.text);
        let Some(place) = element.label else { return Ok(text[element.range].to_owned()) };
        let (label, site) = (&text[place], Target::Element(placed.site as u32));
        let guest = placed.guest.alternative;
        let is_used = match placed.is_merged {
            true => !self.is_dropped(placed),
            false => references(self.alternative).any(|it| it.target == site),
        };
        let is_read =
            is_used && references(guest).any(|it| !has_sigil(it) && &text[it.key] == label);
        if !is_read && let Some(name) = source.name_range(element) {
            return Ok(text[name].to_owned());
        } else if placed.is_merged {
            return Ok(
                source.patched(element.range, &[replace(place, self.free_label(label, placed))])
            );
        }
        let replaced = self.alternative.elements[placed.site].label.map(|it| &text[it]);
        let is_taken = has_word(&text[source.whole(self.alternative)], label);
        ensure(replaced == Some(label) || !is_taken, "two values would have one name")?;
        Ok(text[element.range].to_owned())
    }

    fn mid_rule_action(&self, action: &Action, placed: &Placed) -> Result<String, Refusal> {
        let (source, spelling) = (self.source, self.source.spelling());
        let locates_itself =
            action.references.iter().any(|it| it.is_location && it.target == Target::Lhs);
        ensure(
            spelling.mid_rule_actions && !locates_itself,
            "its action cannot run in the middle of a rule",
        )?;
        let needs_default = uses_result(action) && !source.assigns_result(action);
        ensure(!needs_default, "its action relies on the default `$$ = $1`")?;
        let code =
            source.patched(action.code, &self.guest_references(action.references.iter(), placed)?);
        let lhs = source.lhs(placed.guest.alternative);
        let Some(tag) = source.type_of_symbol(lhs).filter(|_| uses_result(action)) else {
            return Ok(code);
        };
        ensure(spelling.typed_mid_rule_actions, "its action's value would have no type")?;
        Ok(format!("<{tag}>{code}"))
    }

    /// An empty text also takes the separator and the blank that follow the site.
    fn replace_site(&self, site: usize, text: String) -> Edit {
        let range = self.alternative.elements[site].range;
        let after =
            self.source.tokens_in(TextRange::new(range.end(), self.alternative.range.end()));
        let is_gap = |it: &&grammar_syntax::Token| match it.kind {
            TokenKind::Whitespace => !self.source.text[it.range].contains(LINE_ENDS),
            kind => kind == TokenKind::Punctuation && &self.source.text[it.range] == ";",
        };
        let gap = after.iter().take_while(is_gap).last().filter(|_| text.is_empty());
        replace(gap.map_or(range, |it| range.cover(it.range)), text)
    }

    /// Keeps the host's precedence where a guest's tokens could change it. A host without one
    /// takes that of a guest that ends it.
    fn prec_edit(&self, placed: &[Placed]) -> Option<Edit> {
        let Self { source, alternative, .. } = *self;
        let is_token = |it: &Element| {
            symbol(it).is_some_and(|it| source.syntax[it].kind == SymbolKind::Terminal)
        };
        let last = placed.last().filter(|it| it.site + 1 == body(alternative).len());
        let token = match self.ranking_token {
            Some(own) => placed.iter().flat_map(|it| it.elements()).any(is_token).then_some(own),
            None => last.filter(|it| it.guest.alternative.prec.is_some())?.guest.ranking_token,
        };
        source.add_prec(alternative, source.written(token.filter(|_| alternative.prec.is_none())?))
    }
}

/// The index that the host's element at `index` gets.
fn moved(placed: &[Placed], index: usize) -> usize {
    let before = placed.iter().rfind(|it| it.site < index);
    before.map_or(index, |it| it.start + it.elements().len() + (index - it.site - 1))
}

fn mentions_result(action: &Action) -> bool {
    uses_result(action) || action.references.iter().any(|it| it.form == ReferenceForm::Result)
}
