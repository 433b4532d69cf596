//! Putting a nonterminal's alternatives where it is used.
//!
//! The alternative with the use is the *host*, and each one that is put into it a *guest*. A host
//! is written once for each choice of guests; see [`variant`].

mod merged;
mod temporary;
mod variant;

use grammar_syntax::{
    Alternative, AlternativeId, DeclarationKind, Edit, Element, Origin, Role, SymbolId, SymbolKind,
    Target, TextRange,
};
use rustc_hash::FxHashSet;

use self::variant::{Guest, Host};
use super::values::Inheritors;
use super::{Refusal, Source, body, ensure, references, symbol};

/// Inlining writes at most this many alternatives.
const MAX_ALTERNATIVES: usize = 1000;
const MAX_BYTES: usize = 1 << 20;
const TOO_MANY: Refusal = "it would write more than 1,000 alternatives";
const READS_BELOW: Refusal = "an action reads below its rule, as by $0";

/// A use of a nonterminal: an alternative, and an index into its elements.
pub(crate) type Site = (AlternativeId, usize);

/// When the final action of a guest may run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Timing {
    /// At the same point of the input, which leaves the parser the same choice to make there.
    Same,
    /// With the next action of the host.
    Later,
}

impl Source<'_> {
    /// Sorted. The uses of these symbols, but for those as arguments of parameterised rules.
    pub(crate) fn sites(self, symbols: &[SymbolId]) -> Vec<Site> {
        let uses = self.alternatives().flat_map(|(id, alternative)| {
            let is_use = |it: &(usize, _)| symbol(it.1).is_some_and(|it| symbols.contains(&it));
            alternative.elements.iter().enumerate().filter(is_use).map(move |it| (id, it.0))
        });
        uses.collect()
    }

    /// Inlines at `sites`, which are sorted, and removes each nonterminal that is then unused.
    /// Tells whether some code runs later than before.
    pub(crate) fn inline(
        self,
        sites: &[Site],
        timing: Timing,
    ) -> Result<(Vec<Edit>, bool), Refusal> {
        let used = |&(host, index): &Site| symbol(&self.syntax[host].elements[index]);
        let mut inlined: Vec<SymbolId> = sites.iter().filter_map(used).collect();
        inlined.sort_unstable();
        inlined.dedup();
        ensure(!inlined.is_empty(), "no rule uses it")?;
        ensure(sites.len() <= MAX_ALTERNATIVES, TOO_MANY)?;
        let inheritors = self.inheritors();
        let guests = (inlined.iter().map(|&it| self.guests(it))).collect::<Result<Vec<_>, _>>()?;

        let (mut edits, mut written, mut bytes) = (Vec::new(), 0usize, 0);
        let mut runs_later = false;
        for sites in sites.chunk_by(|a, b| a.0 == b.0) {
            let host = &self.syntax[sites[0].0];
            ensure(!inlined.contains(&self.lhs(host)), "it is recursive")?;
            self.can_splice(host, sites, &inheritors)?;
            let choices: Vec<(usize, &[Guest])> = (sites.iter())
                .filter_map(|it| Some((it.1, &*guests[inlined.binary_search(&used(it)?).ok()?])))
                .collect();
            let count = choices.iter().fold(1usize, |count, it| count.saturating_mul(it.1.len()));
            written = written.saturating_add(count);
            ensure(written <= MAX_ALTERNATIVES, TOO_MANY)?;
            let longest = |it: &(usize, &[Guest])| it.1.iter().map(Guest::bytes).max().unwrap_or(0);
            bytes += count
                * (usize::from(host.range.len()) + choices.iter().map(longest).sum::<usize>());
            ensure(bytes <= MAX_BYTES, "it would write more than 1 MB")?;
            let mut actions =
                host.elements.iter().filter_map(|it| it.action()).filter(|_| count > 1);
            actions.try_for_each(|it| self.can_be_copied(it))?;
            let (texts, later): (Vec<_>, Vec<_>) =
                self.variants(host, &choices, count, timing)?.into_iter().unzip();
            runs_later |= later.contains(&true);
            edits.push(self.replace_alternative(host, &texts));
        }
        inlined.retain(|&it| {
            let uses = self.syntax.productions.iter().filter(|it| it.lhs == SymbolId::ACCEPT);
            let is_start = uses.flat_map(|it| &it.rhs).any(|slot| slot.symbol == it);
            let uses = self.syntax.occurrences_of(it).filter(|it| it.role == Role::Use).count();
            !is_start && uses == sites.iter().filter(|&site| used(site) == Some(it)).count()
        });
        edits.extend(self.remove_symbols(&inlined, true));
        Ok((edits, runs_later))
    }

    /// The host once for each of the `count` ways to choose a guest for every site.
    fn variants(
        self,
        host: &Alternative,
        choices: &[(usize, &[Guest])],
        count: usize,
        timing: Timing,
    ) -> Result<Vec<(String, bool)>, Refusal> {
        let host = Host::new(self, host);
        let variant = |number: usize| {
            let mut stride = count;
            let chosen = choices.iter().map(|&(index, guests)| {
                stride /= guests.len();
                (index, &guests[number / stride % guests.len()])
            });
            host.with(&chosen.collect::<Vec<_>>(), timing)
        };
        (0..count).map(variant).collect()
    }

    /// Refuses if the elements from `first` on cannot change their places on the stack.
    pub(super) fn can_shift_values(
        self,
        alternative: &Alternative,
        first: usize,
        inheritors: &Inheritors,
    ) -> Result<(), Refusal> {
        self.values_are_plain(alternative)?;
        let mut moved = body(alternative)[first..].iter().filter_map(symbol);
        ensure(!moved.any(|it| inheritors.contains_key(&it)), READS_BELOW)
    }

    /// Refuses if an element of the host reads down the stack as far as one of its sites.
    fn can_splice(
        self,
        host: &Alternative,
        sites: &[Site],
        inheritors: &Inheritors,
    ) -> Result<(), Refusal> {
        self.values_are_plain(host)?;
        let reaches_site = |(index, element): (usize, &Element)| {
            let depth = symbol(element).and_then(|it| inheritors.get(&it));
            depth.is_some_and(|&depth| sites.iter().any(|it| it.1 < index && index - it.1 <= depth))
        };
        ensure(!body(host).iter().enumerate().any(reaches_site), READS_BELOW)
    }

    fn guests(&self, nonterminal: SymbolId) -> Result<Vec<Guest<'_>>, Refusal> {
        let data = &self.syntax[nonterminal];
        let is_rule = matches!(data.kind, SymbolKind::Nonterminal | SymbolKind::Macro);
        let count = self.definition(nonterminal).count();
        ensure(is_rule && data.origin == Origin::Written && count > 0, "it has no rules here")?;
        ensure(count <= MAX_ALTERNATIVES, TOO_MANY)?;
        ensure(!self.has_handler(nonterminal), "a declaration such as %destructor names it")?;
        let guest = |alternative| {
            self.values_are_plain(alternative)?;
            ensure(
                !references(alternative).any(|it| matches!(it.target, Target::Below(_))),
                READS_BELOW,
            )?;
            Ok(Guest::new(*self, alternative))
        };
        self.definition(nonterminal).map(guest).collect()
    }

    /// Whether a declaration such as `%destructor` has code for the symbol.
    pub(super) fn has_handler(self, symbol: SymbolId) -> bool {
        let listed = |range: TextRange| self.syntax.declaration_at(range.start()).map(|it| it.kind);
        (self.syntax.occurrences_of(symbol)).any(|it| {
            it.role == Role::Mention && listed(it.range) == Some(DeclarationKind::SymbolList)
        })
    }

    /// Removes rules and declarations. Comments stay behind, but for those that guests carry.
    pub(super) fn remove_symbols(self, symbols: &[SymbolId], are_guests: bool) -> Vec<Edit> {
        let mut edits = Vec::new();
        for rule in self.syntax.rules.iter().filter(|it| symbols.contains(&it.lhs)) {
            let alternatives = &self.syntax.alternatives[rule.alternatives.clone()];
            let carried: FxHashSet<TextRange> =
                alternatives.iter().flat_map(|it| variant::carried_comments(self, it)).collect();
            let left: Vec<_> = self
                .comments_in(rule.range)
                .filter(|it| !are_guests || !carried.contains(it))
                .collect();
            edits.push(self.remove(rule.range, &left));
        }
        for declaration in &self.syntax.declarations {
            edits.extend(self.undeclare(declaration, |it| symbols.contains(&it.symbol)));
        }
        edits
    }
}
