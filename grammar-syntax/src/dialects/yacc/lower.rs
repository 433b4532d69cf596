//! From the written layer to productions, in the generator's order.

use super::Reader;
use super::flavor::Trait;
use crate::{
    Alternative, AlternativeId, Origin, ProblemKind, Production, Slot, SymbolId, SymbolKind,
    TextRange,
};

impl Reader<'_> {
    pub(super) fn lower(&mut self) {
        let syntax = &mut self.cursor.builder.syntax;
        syntax
            .productions
            .reserve(syntax.alternatives.len() + self.table.mid_rule_actions as usize + 1);
        let has_start = self.augment();
        if self.flavor.has(Trait::Parameters) {
            self.expand();
            if !has_start {
                self.cursor.builder.syntax.productions.clear();
            }
        } else if has_start {
            (0..self.annotations.len())
                .for_each(|it| self.lower_alternative(AlternativeId::new(it)));
        }
        self.number_symbols();
    }

    /// Adds the productions of `$accept`, if there is a start symbol.
    fn augment(&mut self) -> bool {
        let mut starts = std::mem::take(&mut self.starts);
        if starts.is_empty() {
            let syntax = &self.cursor.builder.syntax;
            let first =
                syntax.rules.iter().find(|it| syntax[it.lhs].kind == SymbolKind::Nonterminal);
            starts.extend(first.map(|rule| (rule.lhs, rule.name)));
        }
        starts.retain(|&(start, range)| {
            let is_token = self.cursor.builder.syntax[start].kind == SymbolKind::Terminal;
            if is_token {
                let message = format!("the start symbol {} is a token", self.quote(start));
                self.cursor.refuse(ProblemKind::InvalidDeclaration, range, message);
                self.cursor.builder.syntax.damaged = true;
            }
            !is_token
        });
        for &(start, range) in &starts {
            let switch = (starts.len() > 1).then(|| self.switching_token(start));
            let symbols = switch.into_iter().chain([start, SymbolId::END]);
            let rhs = symbols.map(|symbol| Slot { symbol, range }).collect();
            self.cursor.builder.syntax.productions.push(Production::new(
                SymbolId::ACCEPT,
                rhs,
                range,
            ));
        }
        !starts.is_empty()
    }

    /// The token by which a parser with several start symbols is told to parse `start`.
    fn switching_token(&mut self, start: SymbolId) -> SymbolId {
        let name = format!("YY_PARSE_{}", self.cursor.builder.syntax[start].name);
        if let Some(&declared) = self.cursor.builder.names.get(name.as_str()) {
            return declared;
        }
        let token = self.cursor.builder.add_symbol(name, SymbolKind::Terminal, Origin::BuiltIn);
        self.table.facts(token).place = self.table.get(start).place;
        token
    }

    fn lower_alternative(&mut self, id: AlternativeId) {
        let syntax = &mut self.cursor.builder.syntax;
        let alternative = &syntax.alternatives[id.index()];
        let annotations = &self.annotations[id.index()];
        let lhs = syntax.rules[alternative.rule.index()].lhs;
        if syntax.symbols[lhs.index()].kind != SymbolKind::Nonterminal {
            return;
        }
        let mut expectations = annotations.expectations.iter().peekable();
        let mut production = |lhs, rhs, range, element| Production {
            alternative: Some(id),
            expect: expectations.next_if(|it| it.0 == element).map(|it| Box::new(it.1)),
            ..Production::new(lhs, rhs, range)
        };
        let mut rhs = self.spare_slots.get_mut(id.index()).map(std::mem::take).unwrap_or_default();
        rhs.clear();
        rhs.reserve_exact(alternative.elements.len());
        for (index, element) in alternative.elements.iter().enumerate() {
            let Some(symbol) = element.symbol() else { continue };
            if element.action().is_some() {
                syntax.productions.push(production(symbol, Vec::new(), element.range, Some(index)));
            }
            rhs.push(Slot { symbol, range: element.range });
        }
        let is_token = |it: &SymbolId| syntax.symbols[it.index()].kind == SymbolKind::Terminal;
        let last_token = rhs.iter().map(|it| it.symbol).rfind(is_token);
        let precedence = annotations.prec.or(last_token.filter(|_| !self.settings.no_default_prec));
        let range = shown_range(alternative, rhs.iter().map(|it| it.range));
        syntax.productions.push(Production { precedence, ..production(lhs, rhs, range, None) });
    }

    /// Tokens come before nonterminals, and the built-in ones first. The rest are in text order.
    fn number_symbols(&mut self) {
        let syntax = &mut self.cursor.builder.syntax;
        let key = |id: SymbolId| {
            let (symbol, facts) = (&syntax[id], self.table.get(id));
            let is_fixed =
                id <= SymbolId::ACCEPT || Some(id) == self.table.error || symbol.name == "YYUNDEF";
            let place =
                facts.place.map(TextRange::start).into_iter().chain(facts.alias_place).min();
            let rank = if is_fixed { 0 } else { 1 + u64::from(place.map_or(u32::MAX, u32::from)) };
            (u64::from(symbol.kind != SymbolKind::Terminal) << 33 | rank, id)
        };
        let mut order: Vec<_> = syntax.symbol_ids().map(key).collect();
        // A stable sort gains from the long runs that are in order already.
        order.sort_by_key(|it| it.0);
        syntax.numbering = order.into_iter().map(|it| it.1).collect();
    }
}

/// Where findings about a production are shown: on its symbols, or else on what marks it.
pub(super) fn shown_range(
    alternative: &Alternative,
    symbols: impl Iterator<Item = TextRange>,
) -> TextRange {
    symbols.reduce(TextRange::cover).or(alternative.empty_marker).unwrap_or(alternative.opener)
}
