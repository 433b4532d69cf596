//! Guests whose final action joins a later action of the host.
//!
//! The code goes to the start of the next action, so that the two keep their order, and `$$` in it
//! becomes a variable. Code that only sets `$$` goes to the action that reads the value instead.

use std::collections::BTreeMap;

use grammar_syntax::{Action, ActionLanguage, Edit, Element, Reference, Target};

use super::temporary::Temporary;
use super::variant::{Host, Placed, UNSET};
use crate::rewrite::code::{Code, has_word, is_word};
use crate::rewrite::values::{Value, has_sigil, is_result, references, uses_result};
use crate::rewrite::{Refusal, body, ensure, final_action, replace};

impl<'a> Host<'a> {
    /// The edits that bring the guests' code, and make the host read their variables.
    pub(super) fn merging_edits(&self, placed: &[Placed<'a>]) -> Result<Vec<Edit>, Refusal> {
        let (source, host) = (self.source, self.alternative);
        // By the index of the action that takes the code, which for a new one is past the body.
        let (mut prologues, mut edits) = (BTreeMap::<usize, Code>::new(), Vec::new());
        let mut taken = source.text[host.range].to_owned();
        placed.iter().for_each(|it| taken += &source.text[it.guest.alternative.extent]);
        for it in placed {
            let needs_default = it.site == 0 && self.needs_default(it);
            let member = self.other_member(it)?;
            self.locate(it, &mut taken, &mut prologues, &mut edits)?;
            let mut value = None;
            if let Some(action) = final_action(it.guest.alternative).filter(|_| it.is_merged)
                && let Some(target) = self.target(it, action, placed, needs_default)?
            {
                let results = action.references.iter().filter(|it| is_result(it));
                let uses = results.chain(self.readers(it));
                let mut variable =
                    Temporary::new(source, source.lhs(it.guest.alternative), &taken, uses)?;
                let label = host.elements[it.site].label.map(|it| &source.text[it]);
                if let Some(label) = label.filter(|_| source.actions_are_expressions()) {
                    variable.name = label.to_owned();
                }
                taken = format!("{taken} {}", variable.name);
                for reference in self.readers(it) {
                    edits.push(replace(reference.range, variable.access(Some(reference))?));
                }
                let is_read = needs_default || self.readers(it).next().is_some();
                let code = self.guest_code(it, action, &variable, is_read)?;
                prologues.entry(target).or_default().extend(code);
                value = Some(variable.access(None)?);
            }
            if needs_default {
                let mut statement =
                    source.assignment(&value.map_or_else(|| self.value_of(it), Ok)?)?;
                if let Some(member) = member {
                    statement = statement.replacen("$$", &format!("$<{member}>$"), 1);
                }
                prologues.entry(body(host).len()).or_default().push(statement);
            }
        }
        // An action that is new switches the default off.
        let is_new = final_action(host).is_none() && prologues.contains_key(&body(host).len());
        if is_new
            && self.passes_first_value
            && !(placed[0].site == 0 && self.needs_default(&placed[0]))
        {
            let first = placed[0].site > 0 || !placed[0].elements().is_empty();
            let statement = first.then(|| source.assignment("$1")).transpose()?;
            prologues.entry(body(host).len()).or_default().extend(statement);
        }
        for (target, code) in prologues.into_iter().filter(|it| !it.1.is_empty()) {
            edits.push(match body(host).get(target).and_then(Element::action) {
                Some(action) => source.prepend(action, &code)?,
                None => source.prepend_to_final(host, &code)?,
            });
        }
        Ok(edits)
    }

    /// Gives each action that asks for the guest's location a variable for it. The parser's own
    /// macro fills that in, from the stack entry before the guest on.
    fn locate(
        &self,
        placed: &Placed,
        taken: &mut String,
        prologues: &mut BTreeMap<usize, Code>,
        edits: &mut Vec<Edit>,
    ) -> Result<(), Refusal> {
        let (source, guest) = (self.source, placed.guest.alternative);
        let stem = source.syntax[source.lhs(guest)].name.replace(|it| !is_word(it), "_");
        let mut names = (1..).map(|it| {
            if it == 1 { format!("{stem}_location") } else { format!("{stem}_location{it}") }
        });
        let name = names.find(|it| !has_word(taken, it)).unwrap_or_default();
        for (index, element) in self.alternative.elements.iter().enumerate() {
            let all = element.action().into_iter().flat_map(|it| &it.references);
            let readers = Vec::from_iter(all.filter(|it| placed.needs_location(it)));
            if readers.is_empty() {
                continue;
            }
            let is_array = source.language() == Ok(ActionLanguage::C)
                && source.spelling().locations
                && !source.syntax.options.glr;
            ensure(is_array, "an action asks for its location")?;
            edits.extend(readers.iter().map(|it| replace(it.range, &name)));
            let fill =
                format!("YYLLOC_DEFAULT({name}, (&@{}), {});", placed.start, body(guest).len());
            prologues.entry(index).or_default().extend([format!("YYLTYPE {name};"), fill]);
            *taken += &format!(" {name}");
        }
        Ok(())
    }

    /// The member of the union in which the host hands on the guest's value by default, if that is
    /// not the host's own.
    fn other_member(&self, placed: &Placed) -> Result<Option<&'a str>, Refusal> {
        let Self { source, alternative, .. } = *self;
        let [own, brought] =
            [alternative, placed.guest.alternative].map(|it| source.type_of_symbol(source.lhs(it)));
        let member =
            brought.filter(|_| placed.site == 0 && self.needs_default(placed) && own != brought);
        ensure(
            member.is_none() || source.has_union(),
            "a rule that uses it would get another value",
        )?;
        Ok(member)
    }

    /// Whether the guest's code runs after more input has been read than before.
    pub(super) fn runs_later(&self, placed: &Placed) -> bool {
        let next = body(self.alternative).get(placed.site + 1);
        let is_constant =
            |action| self.source.only_sets_result(action) && self.source.reads_no_variable(action);
        placed.is_merged
            && placed.guest.value.is_none()
            && next.is_some_and(|it| it.action().is_none())
            && !final_action(placed.guest.alternative).is_some_and(is_constant)
    }

    /// Whether the host handed on this guest's value by default, which it must now say.
    fn needs_default(&self, placed: &Placed) -> bool {
        let [own, brought] = [self.alternative, placed.guest.alternative]
            .map(|it| self.source.type_of_symbol(self.source.lhs(it)));
        let has_value = match placed.guest.value {
            Some(Value::Undefined) => false,
            Some(Value::Element(0)) => placed.is_merged,
            Some(_) => true,
            None => final_action(placed.guest.alternative).is_some_and(uses_result),
        };
        self.passes_first_value && has_value && own.is_some() == brought.is_some()
    }

    /// Whether the guest's code only gives a value, and nothing reads that.
    pub(super) fn is_dropped(&self, placed: &Placed) -> bool {
        let is_read =
            self.readers(placed).next().is_some() || placed.site == 0 && self.needs_default(placed);
        !is_read
            && final_action(placed.guest.alternative)
                .is_none_or(|it| self.source.only_sets_result(it))
    }

    fn readers(&self, placed: &Placed) -> impl Iterator<Item = &'a Reference> + use<'a> {
        let site = Target::Element(placed.site as u32);
        references(self.alternative).filter(move |it| it.target == site && !it.is_location)
    }

    /// The index of the action that takes the code. `None` if the code is of no use to anybody.
    fn target(
        &self,
        placed: &Placed,
        code: &Action,
        all: &[Placed],
        needs_default: bool,
    ) -> Result<Option<usize>, Refusal> {
        let (elements, last) = (&self.alternative.elements, body(self.alternative).len());
        let holder =
            |it: &Reference| elements.iter().position(|at| at.range.contains_range(it.range));
        let mut readers: Vec<usize> = self.readers(placed).filter_map(holder).collect();
        readers.extend(needs_default.then_some(last));
        readers.dedup();
        if self.source.only_sets_result(code) && readers.len() <= 1 {
            return Ok(readers.pop());
        }
        let next = (placed.site..last).find(|&it| elements[it].action().is_some()).unwrap_or(last);
        ensure(readers.iter().all(|&it| it == next), "its value is read past the next action")?;
        let between = all.iter().filter(|it| (placed.site + 1..next).contains(&it.site));
        let is_passed = between.flat_map(|it| it.elements()).any(|it| it.action().is_some());
        ensure(!is_passed, "two actions would change their order")?;
        Ok(Some(next))
    }

    fn guest_code(
        &self,
        placed: &Placed,
        action: &Action,
        variable: &Temporary,
        is_read: bool,
    ) -> Result<Code, Refusal> {
        let (source, guest) = (self.source, placed.guest.alternative);
        let mut edits = Vec::new();
        for reference in &action.references {
            edits.push(match reference.target {
                Target::Element(index) => self.guest_reference(reference, index, placed)?,
                _ if is_result(reference) => {
                    replace(reference.range, variable.access(Some(reference))?)
                }
                _ if body(guest).len() == 1 => source.renumber(reference, placed.start)?,
                _ => return Err("its action asks for its own location"),
            });
        }
        let code = source.code_of(action, &edits)?;
        if source.language()? == ActionLanguage::Ocaml {
            let positions = ["$start", "$end", "$loc", "$sloc", "$symbol", "Parsing."];
            let is_placed = positions.iter().any(|it| source.text[action.code].contains(it));
            ensure(!is_placed, "its action asks for its own location")?;
            return variable.declared(code, None, is_read);
        }
        let rule = &source.syntax[guest.rule];
        let is_label = |it: &str| rule.label.is_some_and(|label| &source.text[label] == it);
        let mut labels = guest.elements.iter().filter_map(|it| it.label);
        ensure(!labels.any(|it| is_label(&source.text[it])), "two values would have one name")?;
        if !is_read && !uses_result(action) {
            return Ok(source.enclosed(code));
        }
        let has_default = source.spelling().pass_value.is_some()
            && !source.assigns_result(action)
            && (body(guest).first())
                .is_some_and(|it| source.type_of(it) == source.type_of_symbol(rule.lhs));
        let first = has_default.then(|| format!("${}", placed.start + 1));
        ensure(first.is_some() || uses_result(action), UNSET)?;
        variable.declared(code, first, is_read)
    }

    /// A reference of the guest to one of its own symbols, which keeps its label or gets a number.
    fn guest_reference(
        &self,
        reference: &Reference,
        index: u32,
        placed: &Placed,
    ) -> Result<Edit, Refusal> {
        match has_sigil(reference) {
            true => self.source.renumber(reference, placed.start + index as usize),
            false => Ok(replace(
                reference.key,
                self.free_label(&self.source.text[reference.key], placed),
            )),
        }
    }

    /// A label of the guest, with a number if the host has that word or an earlier guest may.
    pub(super) fn free_label(&self, label: &str, placed: &Placed) -> String {
        let [host, guest] = [self.alternative, placed.guest.alternative]
            .map(|it| &self.source.text[self.source.whole(it)]);
        if placed.is_first && !has_word(host, label) {
            return label.to_owned();
        }
        let mut names = (placed.site + 1..)
            .step_by(self.alternative.elements.len())
            .map(|it| format!("{label}{it}"));
        names.find(|it| !has_word(host, it) && !has_word(guest, it)).unwrap_or_default()
    }

    /// The code for the value of a guest whose action is dropped.
    fn value_of(&self, placed: &Placed) -> Result<String, Refusal> {
        match placed.guest.value {
            Some(Value::Element(index)) => Ok(format!("${}", placed.start + index + 1)),
            Some(Value::Expression(range)) => self.expression(range, placed),
            _ => Err("a rule that uses it would get another value"),
        }
    }
}
