//! Doing to the text what the search for cures did to the rules.
//!
//! Each step is written on the text that the one before it gave, so each needs to know of no other.

use grammar_syntax::{
    Alternative, AlternativeId, Edit, Origin, Production, Role, SymbolId, TextRange,
};
use lr_analysis::Symbol;
use lr_analysis::cures::{self, Part, Step};

use super::separate::without_optional;
use super::{Refusal, Source, Timing, body, final_action, insert, joined, replace};
use crate::db::Analysis;
use crate::db::names::Names;

const LOST: Refusal = "the rule is not written as the generator sees it";

/// A text on its way through the steps of a cure.
pub(crate) struct Rewriting {
    pub(crate) analysis: Analysis,
    /// By the symbols of the steps.
    names: Vec<String>,
    /// The gravest thing that has happened to the actions.
    pub(crate) caveat: Option<Caveat>,
}

/// The edits of a step, the name of the nonterminal that it makes, and what it does to actions.
type Written = (Vec<Edit>, Option<String>, Option<Caveat>);

/// A change in which code runs, or when. The gravest is last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Caveat {
    RunsLater,
    OtherActionsRun,
    ActionGoes,
    OrderReverses,
    /// An action goes that does more than give a value, and that the parser may run now.
    CodeGoes,
}

impl Rewriting {
    /// The `first` edits are made before the steps, and must leave the rules as they are.
    pub(crate) fn of(
        original: &Analysis,
        first: Vec<Edit>,
        steps: &[Step],
    ) -> Result<Self, Refusal> {
        let old = Names::of(original).map_err(|_| LOST)?;
        let symbols = (0..old.grammar.symbol_count()).map(Symbol::new);
        let names = symbols.map(|it| old.symbol(it).to_owned()).collect();
        let analysis = original.with_text(Edit::apply(original.text(), &first));
        let mut this = Self { analysis, names, caveat: None };
        for step in steps {
            let (edits, name, caveat) = this.write(step)?;
            this.names.extend(name);
            this.caveat = this.caveat.max(caveat);
            this.apply(edits)?;
        }
        for step in steps.iter().rev() {
            if let Step::Separate { kept, rest } = step {
                this.reuse_name(kept.lhs, *rest)?;
                if let Ok(symbol) = this.symbol(*rest) {
                    let source = Source::of(&this.analysis);
                    this.apply(source.realign(symbol, this.name(kept.lhs)))?;
                }
            }
        }
        Ok(this)
    }

    pub(crate) fn name(&self, symbol: Symbol) -> &str {
        &self.names[symbol.index()]
    }

    fn apply(&mut self, edits: Vec<Edit>) -> Result<(), Refusal> {
        if edits.is_empty() {
            return Ok(());
        }
        let edits = joined(edits).ok_or("its parts overlap")?;
        self.analysis = self.analysis.with_text(Edit::apply(self.analysis.text(), &edits));
        Ok(())
    }

    fn write(&self, step: &Step) -> Result<Written, Refusal> {
        let source = Source::of(&self.analysis);
        Ok(match step {
            Step::Inline { symbol, sites } => {
                let sites: Result<Vec<_>, _> = sites.iter().map(|it| self.site(it)).collect();
                let (symbol, mut sites) = (self.symbol(*symbol)?, sites?);
                sites.sort_unstable();
                sites.dedup();
                let (edits, runs_later) = match self.mark_inline(symbol, sites.len()) {
                    Some(marked) => marked,
                    None => source.inline(&sites, Timing::Later)?,
                };
                (edits, None, runs_later.then_some(Caveat::RunsLater))
            }
            Step::Separate { kept, .. } => {
                let kept = self.alternative(kept)?;
                let name = source.name_for_rest(kept)?;
                (source.separate(kept, &name)?, Some(name), None)
            }
            Step::Merge { kept, merged } => {
                (source.merge(self.symbol(*kept)?, self.symbol(*merged)?)?, None, None)
            }
            Step::Factor { actions, .. } => {
                let hosts: Result<Vec<_>, _> =
                    actions.iter().map(|it| self.alternative(&it.host)).collect();
                let (name, edits) = source.factor(&hosts?, self.site(&actions[0])?.1)?;
                (edits, Some(name), None)
            }
            Step::Turn { list } => {
                let list = self.symbol(*list)?;
                let edits = source.turn_list(list).ok_or("the list cannot be turned")?;
                (edits, None, source.has_actions(list).then_some(Caveat::OrderReverses))
            }
            Step::Drop { alternative } => {
                let dropped = self.alternative(alternative)?;
                let caveat = source.dropping(dropped, alternative.copy > 0)?;
                (vec![source.remove_alternative(dropped)], None, caveat)
            }
            Step::Postpone { action } => {
                let (host, index) = self.site(action)?;
                (source.postpone(&source.syntax[host], index)?, None, Some(Caveat::RunsLater))
            }
            _ => return Err(LOST),
        })
    }

    /// Leaves the inlining to the generator, if it can do that and every use is meant.
    fn mark_inline(&self, symbol: SymbolId, sites: usize) -> Option<(Vec<Edit>, bool)> {
        let (source, syntax) = (Source::of(&self.analysis), self.analysis.syntax());
        let mark = source.spelling().inline_rule?;
        let rules: Vec<_> = syntax.rules.iter().filter(|it| it.lhs == symbol).collect();
        let [rule] = rules[..] else { return None };
        let uses = syntax.occurrences_of(symbol).filter(|it| it.role == Role::Use).count();
        let has_code = source.definition(symbol).any(|it| source.simple_value(it).is_none());
        (uses == sites && rule.range.start() == rule.name.start())
            .then(|| (vec![insert(rule.name.start(), format!("{mark} "))], has_code))
    }

    /// Once a nonterminal has gone, the rest of it takes its name, unless that would be a lie.
    fn reuse_name(&mut self, gone: Symbol, rest: Symbol) -> Result<(), Refusal> {
        let name = self.name(gone).to_owned();
        let is_free = self.symbol(gone).is_err() && without_optional(&name).is_none();
        let Some(symbol) = self.symbol(rest).ok().filter(|_| is_free) else { return Ok(()) };
        let mentions = self.analysis.syntax().occurrences_of(symbol);
        self.apply(mentions.map(|it| replace(it.range, &name)).collect())?;
        self.names[rest.index()] = name;
        Ok(())
    }

    fn symbol(&self, symbol: Symbol) -> Result<SymbolId, Refusal> {
        let syntax = self.analysis.syntax();
        syntax.symbol_ids().find(|&it| syntax[it].name == self.name(symbol)).ok_or(LOST)
    }

    /// Its index among the productions.
    pub(crate) fn production(&self, wanted: &cures::Alternative) -> Result<usize, Refusal> {
        let syntax = self.analysis.syntax();
        let is_it = |production: &Production| {
            let same = |(slot, part): (&grammar_syntax::Slot, &Part)| match *part {
                Part::Symbol(symbol) => syntax[slot.symbol].name == self.name(symbol),
                Part::Action => syntax[slot.symbol].origin == Origin::MidRuleAction,
            };
            syntax[production.lhs].name == self.name(wanted.lhs)
                && production.rhs.len() == wanted.rhs.len()
                && production.rhs.iter().zip(&wanted.rhs).all(same)
        };
        let mut all = (0..syntax.productions.len()).filter(|&it| is_it(&syntax.productions[it]));
        all.nth(wanted.copy).ok_or(LOST)
    }

    fn alternative(&self, wanted: &cures::Alternative) -> Result<&Alternative, Refusal> {
        let syntax = self.analysis.syntax();
        let id = syntax.productions[self.production(wanted)?].alternative.ok_or(LOST)?;
        // An alternative that stands for several productions cannot lose one of them.
        let stands_for = syntax.productions.iter().filter(|it| {
            it.alternative == Some(id) && syntax[it.lhs].origin != Origin::MidRuleAction
        });
        if stands_for.count() == 1 { Ok(&syntax[id]) } else { Err(LOST) }
    }

    fn site(&self, wanted: &cures::Site) -> Result<(AlternativeId, usize), Refusal> {
        let syntax = self.analysis.syntax();
        let production = &syntax.productions[self.production(&wanted.host)?];
        let (host, slot) = (production.alternative.ok_or(LOST)?, production.rhs[wanted.position]);
        let holds = |range: TextRange| range.contains_range(slot.range);
        let mut elements = syntax[host].elements.iter();
        let index = elements.position(|it| it.symbol() == Some(slot.symbol) && holds(it.range));
        Ok((host, index.ok_or(LOST)?))
    }
}

impl Source<'_> {
    pub(crate) fn has_actions(self, symbol: SymbolId) -> bool {
        let is_code = |it: &grammar_syntax::Action| self.words(it.code).concat() != "{}";
        let elements = self.definition(symbol).flat_map(|it| &it.elements);
        elements.filter_map(|it| it.action()).any(is_code)
    }

    /// What becomes of the actions if the alternative goes. A `copy` of an earlier one never ran.
    fn dropping(self, dropped: &Alternative, is_copy: bool) -> Result<Option<Caveat>, Refusal> {
        let code = |it: &Alternative| final_action(it).map(|it| self.words(it.code));
        let symbols = |it| Vec::from_iter(body(it).iter().map(|it| it.symbol()));
        let mut siblings =
            self.definition(self.lhs(dropped)).filter(|it| !std::ptr::eq(*it, dropped));
        let has_twin =
            siblings.any(|it| symbols(it) == symbols(dropped) && code(it) == code(dropped));
        let has_code = dropped.elements.iter().any(|it| it.action().is_some());
        let has_comment = code(dropped)
            .iter()
            .flatten()
            .any(|word| ["/*", "//", "(*"].iter().any(|it| word.contains(it)) || word == "--");
        super::ensure(!dropped.annotated && (has_twin || !has_comment), "a comment would be lost")?;
        let only_gives_value = self.simple_value(dropped).is_some()
            || dropped
                .elements
                .iter()
                .filter_map(|it| it.action())
                .all(|it| self.only_sets_result(it));
        Ok(match (has_twin, has_code) {
            (true, _) => None,
            (false, true) if is_copy || only_gives_value => Some(Caveat::ActionGoes),
            (false, true) => Some(Caveat::CodeGoes),
            (false, false) if is_copy => None,
            (false, false) => {
                self.has_actions(self.lhs(dropped)).then_some(Caveat::OtherActionsRun)
            }
        })
    }
}
