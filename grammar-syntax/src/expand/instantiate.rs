//! Makes one nonterminal of each application that the plain rules reach.

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use super::{Budget, Condition, Expansion, MAX_NESTING, Naming, Refusal, Template, Term};
use crate::builder::Builder;
use crate::{AlternativeId, Origin, ProblemKind, Production, Severity, Slot, SymbolId, SymbolKind};

/// Nested arguments can double a name's length at each level.
const MAX_NAME_LENGTH: usize = 200;

/// Productions without parameters, whose `precedence` is only what `%prec` gave.
#[derive(Default)]
pub(super) struct Bodies {
    pub(super) plain: Vec<Production>,
    pub(super) inlined: FxHashMap<SymbolId, Vec<Production>>,
}

pub(super) fn instantiate(
    Expansion { templates, naming }: &Expansion,
    builder: &mut Builder,
    budget: &mut Budget,
) -> Result<Bodies, Refusal> {
    let mut by_symbol: FxHashMap<SymbolId, Vec<&Template>> = FxHashMap::default();
    for template in templates.iter().filter(|it| it.inline || !it.parameters.is_empty()) {
        by_symbol.entry(template.symbol).or_default().push(template);
    }
    let mut this = Instantiator {
        was_damaged: builder.syntax.damaged,
        builder,
        budget,
        macros: &by_symbol,
        naming: naming.unwrap_or(|head, arguments| format!("{head}({})", arguments.join(","))),
        symbols: FxHashMap::default(),
        instances: FxHashMap::default(),
        names: FxHashSet::default(),
        pending: Vec::new(),
        reported: FxHashSet::default(),
        bodies: Bodies::default(),
    };
    for template in templates.iter().filter(|it| !it.inline && it.parameters.is_empty()) {
        this.apply(template, template.symbol, &[], None)?;
    }
    let written = this.bodies.plain.len();
    // Depth first, so that an endless expansion meets the nesting limit at once.
    while let Some((symbol, site)) = this.pending.pop() {
        this.expand(symbol, site)?;
    }
    this.bodies.plain[written..].sort_by_key(|production| production.lhs);
    Ok(this.bodies)
}

struct Instantiator<'a, 't> {
    builder: &'a mut Builder<'t>,
    budget: &'a mut Budget,
    macros: &'a FxHashMap<SymbolId, Vec<&'a Template>>,
    naming: Naming,
    symbols: FxHashMap<(SymbolId, Vec<SymbolId>), SymbolId>,
    instances: FxHashMap<SymbolId, Instance>,
    names: FxHashSet<String>,
    pending: Vec<(SymbolId, Site)>,
    reported: FxHashSet<TextRange>,
    /// A syntax error may have cost a rule its parameters.
    was_damaged: bool,
    bodies: Bodies,
}

struct Instance {
    head: SymbolId,
    arguments: Vec<SymbolId>,
    depth: usize,
    needed: bool,
}

/// A place in the user's text.
#[derive(Clone, Copy)]
struct Site {
    range: TextRange,
    alternative: Option<AlternativeId>,
}

/// What the terms of one template mean in one of its instances.
struct Scope<'a> {
    parameters: &'a [SymbolId],
    arguments: &'a [SymbolId],
    /// Replaces the ranges of a built-in template.
    site: Option<Site>,
}

impl Scope<'_> {
    fn resolve(&self, symbol: SymbolId) -> SymbolId {
        let position = self.parameters.iter().position(|&it| it == symbol);
        position.map_or(symbol, |index| self.arguments[index])
    }

    fn range_of(&self, term: &Term) -> TextRange {
        self.site.map_or(term.range, |site| site.range)
    }
}

impl Instantiator<'_, '_> {
    fn expand(&mut self, symbol: SymbolId, site: Site) -> Result<(), Refusal> {
        let Instance { head, ref arguments, .. } = self.instances[&symbol];
        let arguments = arguments.clone();
        for template in &self.macros[&head] {
            if template.parameters.len() == arguments.len() {
                self.apply(template, symbol, &arguments, template.built_in.then_some(site))?;
            }
        }
        Ok(())
    }

    fn apply(
        &mut self,
        template: &Template,
        lhs: SymbolId,
        arguments: &[SymbolId],
        site: Option<Site>,
    ) -> Result<(), Refusal> {
        let scope = Scope { parameters: &template.parameters, arguments, site };
        if template.inline {
            self.bodies.inlined.entry(lhs).or_default();
        } else if lhs != template.symbol {
            self.builder.syntax[lhs].kind = SymbolKind::Nonterminal;
        }
        for branch in &template.branches {
            let Site { range, alternative } =
                site.unwrap_or(Site { range: branch.range, alternative: branch.alternative });
            self.budget.spend(1, range)?;
            if branch.condition.as_ref().is_some_and(|it| !self.meets(it, &scope)) {
                continue;
            }
            let mut rhs = Vec::with_capacity(branch.terms.len());
            for term in &branch.terms {
                let slot = Slot { symbol: self.value(term, &scope)?, range: scope.range_of(term) };
                self.need(slot.symbol, Site { range: slot.range, alternative });
                rhs.push(slot);
            }
            let precedence = branch.prec.map(|it| scope.resolve(it));
            let base = Production::new(lhs, rhs, range);
            let production = Production { alternative, precedence, yields: branch.yields, ..base };
            match self.bodies.inlined.get_mut(&lhs) {
                Some(body) if template.inline => body.push(production),
                _ => self.bodies.plain.push(production),
            }
        }
        Ok(())
    }

    /// Says so if the argument is no literal.
    fn meets(&mut self, condition: &Condition, scope: &Scope) -> bool {
        let argument = &self.builder.syntax[scope.resolve(condition.parameter)];
        if let Some(literal) = &argument.literal {
            return (condition.holds)(literal);
        }
        if !self.was_damaged && self.reported.insert(condition.range) {
            let message = format!("a condition needs a string, but is given `{}`", argument.name);
            self.builder.report(
                Severity::Error,
                ProblemKind::InvalidExpansion,
                condition.range,
                message,
            );
            self.builder.syntax.damaged = true;
        }
        false
    }

    /// The symbol that a term stands for, which may be a macro that awaits arguments.
    fn value(&mut self, term: &Term, scope: &Scope) -> Result<SymbolId, Refusal> {
        let (head, range) = (scope.resolve(term.head), scope.range_of(term));
        self.budget.spend(1 + scope.parameters.len() / 8, range)?;
        if term.arguments.is_empty() || !self.takes(head, term.arguments.len(), range) {
            return Ok(head);
        }
        let arguments = term.arguments.iter().map(|it| self.value(it, scope));
        let key = (head, arguments.collect::<Result<Vec<_>, _>>()?);
        match self.symbols.get(&key) {
            Some(&known) => Ok(known),
            None => self.add_instance(key.0, key.1, range),
        }
    }

    fn add_instance(
        &mut self,
        head: SymbolId,
        arguments: Vec<SymbolId>,
        range: TextRange,
    ) -> Result<SymbolId, Refusal> {
        let depths = arguments.iter().filter_map(|it| Some(self.instances.get(it)?.depth));
        let depth = 1 + depths.max().unwrap_or(0);
        if depth > MAX_NESTING {
            let message = format!(
                "the expansion of `{}` does not end: its arguments nest more than {MAX_NESTING} \
                 deep, the limit",
                self.builder.syntax[head].name
            );
            return Err(Refusal { kind: ProblemKind::InvalidExpansion, range, message });
        }
        let name = self.fresh_name(head, &arguments);
        self.budget.spend(name.len() / 8, range)?;
        let symbol = self.builder.add_symbol(name, SymbolKind::Macro, Origin::InstanceOf(head));
        self.symbols.insert((head, arguments.clone()), symbol);
        self.instances.insert(symbol, Instance { head, arguments, depth, needed: false });
        Ok(symbol)
    }

    fn fresh_name(&mut self, head: SymbolId, arguments: &[SymbolId]) -> String {
        let syntax = &self.builder.syntax;
        let names: Vec<&str> = arguments.iter().map(|&it| syntax[it].name.as_str()).collect();
        let is_long = names.iter().map(|it| it.len()).sum::<usize>() > MAX_NAME_LENGTH;
        let mut name = (self.naming)(&syntax[head].name, if is_long { &["…"] } else { &names });
        if !self.names.insert(name.clone()) {
            name = format!("{name}#{}", self.instances.len());
        }
        name
    }

    /// Notes that a production holds `symbol`.
    fn need(&mut self, symbol: SymbolId, site: Site) {
        if self.builder.syntax[symbol].kind != SymbolKind::Macro {
            return;
        }
        if !self.instances.contains_key(&symbol) && !self.takes(symbol, 0, site.range) {
            return;
        }
        let bare = Instance { head: symbol, arguments: Vec::new(), depth: 0, needed: false };
        let instance = self.instances.entry(symbol).or_insert(bare);
        if !std::mem::replace(&mut instance.needed, true) {
            self.pending.push((symbol, site));
        }
    }

    /// Whether `head` has a rule with `count` parameters. Says so if not.
    fn takes(&mut self, head: SymbolId, count: usize, range: TextRange) -> bool {
        let templates = self.macros.get(&head).map_or(&[][..], Vec::as_slice);
        if templates.iter().any(|it| it.parameters.len() == count) {
            return true;
        }
        let symbol = &self.builder.syntax[head];
        if symbol.kind != SymbolKind::Undefined && !self.was_damaged && self.reported.insert(range)
        {
            let expected = match templates.first().map_or(0, |it| it.parameters.len()) {
                0 => "no arguments".to_owned(),
                1 => "1 argument".to_owned(),
                many => format!("{many} arguments"),
            };
            let message = format!("`{}` takes {expected}, but is given {count}", symbol.name);
            self.builder.report(Severity::Error, ProblemKind::InvalidExpansion, range, message);
            self.builder.syntax.damaged = true;
        }
        false
    }
}
