//! Expansion of parameterised, inlined and anonymous rules into productions.
//!
//! A reader hands over every rule with [`Expansion::define`]. Each application that a plain rule reaches,
//! such as `list(item)`, becomes one nonterminal; then inlined symbols are replaced by their
//! alternatives. The productions of plain rules come first, in the order given.

mod inline;
mod instantiate;
mod library;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashSet;
use text_size::TextRange;

use crate::builder::Builder;
use crate::{AlternativeId, Origin, ProblemKind, Production, Severity, SymbolId, SymbolKind};

/// How deep arguments may nest, as written or once expanded. Readers refuse deeper terms, so
/// recursion over a [`Term`] is bounded.
pub(crate) const MAX_NESTING: usize = 64;

/// How many symbols and productions an expansion may add to those written.
pub(crate) const MAX_GROWTH: usize = 1_000_000;

#[derive(Default)]
pub(crate) struct Expansion {
    templates: Vec<Template>,
    /// If instances are not named as `list(item)`.
    naming: Option<Naming>,
}

/// Names an instance, given the names of its macro and its arguments.
type Naming = fn(&str, &[&str]) -> String;

/// One rule. Several for one symbol and number of parameters add up.
struct Template {
    symbol: SymbolId,
    /// Symbols of kind `Parameter`.
    parameters: Vec<SymbolId>,
    inline: bool,
    /// It has no text in this file, so its productions point at the place that uses it.
    built_in: bool,
    branches: Vec<Branch>,
}

/// One alternative of a template.
pub(crate) struct Branch {
    pub(crate) terms: Vec<Term>,
    /// As [`Production::range`].
    pub(crate) range: TextRange,
    pub(crate) alternative: Option<AlternativeId>,
    /// The operand of `%prec`. Without one, a production takes its last terminal's precedence.
    pub(crate) prec: Option<SymbolId>,
    pub(crate) yields: bool,
    pub(crate) condition: Option<Condition>,
}

/// Keeps a branch only in the instances where one argument is a literal that passes a test.
pub(crate) struct Condition {
    pub(crate) parameter: SymbolId,
    pub(crate) range: TextRange,
    pub(crate) holds: Box<dyn Fn(&str) -> bool>,
}

/// A symbol or a parameter, perhaps applied to arguments.
#[derive(Clone)]
pub(crate) struct Term {
    pub(crate) head: SymbolId,
    pub(crate) arguments: Vec<Term>,
    pub(crate) range: TextRange,
}

impl Expansion {
    pub(crate) fn naming_instances(naming: Naming) -> Self {
        Self { naming: Some(naming), ..Self::default() }
    }

    /// Adds an inlined rule of one alternative that has no text in the file.
    pub(crate) fn provide_inlined(
        &mut self,
        symbol: SymbolId,
        parameters: Vec<SymbolId>,
        branch: Branch,
    ) {
        let branches = vec![branch];
        self.templates.push(Template {
            symbol,
            parameters,
            inline: true,
            built_in: true,
            branches,
        });
    }

    /// Adds a rule. The caller sets the symbol's kind: `Macro` if it has parameters or is inlined.
    pub(crate) fn define(
        &mut self,
        symbol: SymbolId,
        parameters: Vec<SymbolId>,
        inline: bool,
        branches: Vec<Branch>,
    ) {
        self.templates.push(Template { symbol, parameters, inline, built_in: false, branches });
    }

    /// The term for an inlined rule without a name, written at `range` inside a rule that has
    /// `parameters`.
    pub(crate) fn anonymous(
        &mut self,
        builder: &mut Builder,
        parameters: &[SymbolId],
        branches: Vec<Branch>,
        range: TextRange,
    ) -> Term {
        let name = format!("<{}>", sketch(builder, &branches));
        let head = builder.add_symbol(name, SymbolKind::Macro, Origin::BuiltIn);
        // A parameter that it does not use would tell apart instances that are the same.
        let mut used = FxHashSet::default();
        for branch in &branches {
            used.extend(branch.prec);
            branch.terms.iter().for_each(|term| term.collect_heads(&mut used));
        }
        let parameters: Vec<_> =
            parameters.iter().copied().filter(|it| used.contains(it)).collect();
        let arguments = parameters.iter().map(|&it| Term::symbol(it, range)).collect();
        self.define(head, parameters, true, branches);
        Term { head, arguments, range }
    }

    /// Appends the productions to those that the builder has. Every symbol's kind must be final.
    pub(crate) fn finish(self, builder: &mut Builder) {
        let mut budget = Budget(MAX_GROWTH + builder.text.len());
        let expanded = instantiate::instantiate(&self, builder, &mut budget)
            .and_then(|bodies| inline::inline(bodies, builder, &mut budget));
        match expanded {
            Ok(mut productions) => {
                for production in &mut productions {
                    take_last_terminal(production, builder);
                }
                builder.syntax.productions.append(&mut productions);
            }
            Err(Refusal { kind, range, message }) => {
                builder.syntax.productions.clear();
                builder.syntax.damaged = true;
                builder.report(Severity::Error, kind, range, message);
            }
        }
    }
}

impl Branch {
    pub(crate) fn new(terms: Vec<Term>, range: TextRange) -> Self {
        Self { terms, range, alternative: None, prec: None, yields: false, condition: None }
    }
}

impl Term {
    pub(crate) fn symbol(head: SymbolId, range: TextRange) -> Self {
        Self { head, arguments: Vec::new(), range }
    }

    /// How deep its arguments nest.
    pub(crate) fn depth(&self) -> usize {
        self.arguments.iter().map(|it| 1 + it.depth()).max().unwrap_or(0)
    }

    fn collect_heads(&self, heads: &mut FxHashSet<SymbolId>) {
        heads.insert(self.head);
        self.arguments.iter().for_each(|argument| argument.collect_heads(heads));
    }
}

/// Why there are no productions at all.
struct Refusal {
    kind: ProblemKind,
    range: TextRange,
    message: String,
}

struct Budget(usize);

impl Budget {
    fn spend(&mut self, amount: usize, range: TextRange) -> Result<(), Refusal> {
        self.0 = self.0.checked_sub(amount).ok_or_else(|| Refusal {
            kind: ProblemKind::LimitExceeded,
            range,
            message: format!("expanding the rules adds more than {MAX_GROWTH} symbols, the limit"),
        })?;
        Ok(())
    }
}

fn take_last_terminal(production: &mut Production, builder: &Builder) {
    let mut symbols = production.rhs.iter().map(|slot| slot.symbol);
    let last = || symbols.rfind(|&it| builder.syntax[it].kind == SymbolKind::Terminal);
    production.precedence = production.precedence.or_else(last);
}

/// The first few symbols of an anonymous rule, to tell it by in messages.
fn sketch(builder: &Builder, branches: &[Branch]) -> String {
    const SHOWN: usize = 4;
    let terms = branches.first().map_or(&[][..], |branch| &branch.terms);
    let name = |term: &Term| match builder.syntax[term.head].name.as_str() {
        nested if nested.starts_with('<') => "…",
        name => name,
    };
    let mut words: Vec<&str> = terms.iter().take(SHOWN).map(name).collect();
    if terms.len() > SHOWN || branches.len() > 1 {
        words.push("…");
    }
    words.join("·")
}
