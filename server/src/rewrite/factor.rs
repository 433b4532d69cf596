//! Giving a mid-rule action that several alternatives have after the same symbols a rule of its own.

use grammar_syntax::{Action, Alternative, Edit, SymbolKind, Target};

use super::values::index_of;
use super::{Refusal, Source, ensure, references, replace, span};

impl Source<'_> {
    /// The action is the element at `index` of each host. Tells the new name.
    ///
    /// The symbols before the action go along, unless the hosts read their values.
    pub(super) fn factor(
        self,
        hosts: &[&Alternative],
        index: usize,
    ) -> Result<(String, Vec<Edit>), Refusal> {
        let actions: Option<Vec<&Action>> =
            hosts.iter().map(|it| it.elements.get(index)?.action()).collect();
        let (actions, first) = (actions.ok_or("it is no action")?, hosts[0]);
        let is_same = actions.iter().all(|it| self.words(it.code) == self.words(actions[0].code));
        ensure(is_same, "their actions differ")?;
        let inheritors = self.inheritors();
        hosts.iter().try_for_each(|it| self.can_shift_values(it, 0, &inheritors))?;

        let later = |host: &&Alternative| {
            let end = host.elements[index].range.end();
            Vec::from_iter(references(host).filter(|it| it.range.start() >= end).copied())
        };
        let reads_start =
            |it: &grammar_syntax::Reference| index_of(it).is_some_and(|it| it < index);
        let start = if hosts.iter().flat_map(later).any(|it| reads_start(&it)) { index } else { 0 };
        let needs_start = actions[0].references.iter().any(reads_start);
        ensure(start == 0 || !needs_start, "the actions read more than one of its values")?;
        let keeps_value =
            start > 0 || index == 0 || !hosts.iter().any(|it| self.passes_first_value(it));
        let start = if keeps_value || needs_start { start } else { index };
        ensure(keeps_value || !needs_start, "a rule that uses it would get another value")?;

        let rule = &self.syntax[first.rule];
        let wish = format!("{}_start", self.syntax[rule.lhs].name);
        let name = self.fresh_name(&wish, SymbolKind::Nonterminal).ok_or("no name was found")?;
        let mut edits = Vec::new();
        for host in hosts {
            let range = span(&host.elements, start..index + 1);
            ensure(host.prec.is_none_or(|it| !range.contains_range(it)), "it holds a %prec")?;
            ensure(host.elements[index].label.is_none(), "its label cannot be moved")?;
            let comments = self.comments_in(range).filter(|_| !std::ptr::eq(*host, first));
            ensure(comments.count() == 0, "a comment would be lost")?;
            edits.push(replace(range, &name));
            for reference in later(host) {
                if let Some(old) = index_of(&reference).filter(|&it| it >= index) {
                    edits.extend(self.follow(&reference, old - (index - start), &[])?);
                }
            }
        }
        let marker = self.spelling().empty.filter(|_| start == index).map(|it| format!("{it} "));
        let symbols = grammar_syntax::TextRange::new(
            first.elements[start].range.start(),
            first.elements[index].range.start(),
        );
        let text = format!(
            "{}{}{}",
            marker.unwrap_or_default(),
            &self.text[symbols],
            &self.text[actions[0].code]
        );
        edits.push(self.add_rule(rule, &name, &text));
        let own = Target::Element(index as u32);
        let stated =
            || actions[0].references.iter().filter(|it| it.target == own).find_map(|it| it.tag);
        let tag = self.type_of(&first.elements[index]).or_else(|| Some(&self.text[stated()?]));
        edits.extend(self.declare_type(&name, tag));
        Ok((name, edits))
    }
}
