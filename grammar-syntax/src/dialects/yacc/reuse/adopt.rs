//! Taking the body of a rule from an earlier model. Its symbols are met in the order in which
//! reading would meet them, since that numbers them.

use std::ops::Range;
use std::vec::IntoIter;

use super::bodies::Body;
use super::shift::Shift;
use crate::dialects::yacc::Reader;
use crate::dialects::yacc::annotations::Annotations;
use crate::{
    Action, Alternative, ElementKind, Occurrence, Role, RuleId, Slot, SymbolId, SymbolKind, Syntax,
    TextRange, Token, TokenKind,
};

/// What is left to adopt. Its ranges are in the earlier text.
pub(in crate::dialects::yacc) struct Earlier {
    bodies: IntoIter<Body>,
    alternatives: Vec<Alternative>,
    /// By alternative: the right side of its production.
    slots: Vec<Vec<Slot>>,
    occurrences: Vec<Occurrence>,
    /// How many of them come before the body that was adopted last.
    passed: usize,
    mentions: Box<Mentions>,
    shift: Shift,
}

/// By earlier symbol, for its name and for its alias: a mention of it in the new model.
type Mentions = [[Option<Occurrence>; 2]];

impl Reader<'_> {
    /// If the colon that comes next opens a skipped body, takes both. Returns the alternatives, and
    /// the range of the whole rule.
    pub(in crate::dialects::yacc) fn adopt_body(
        &mut self,
        name: TextRange,
        label: Option<TextRange>,
    ) -> Option<(Range<usize>, TextRange)> {
        let colon = self.cursor.peek(0)?.range;
        let mut earlier = self.earlier.take_if(|it| it.is_next(name, label, colon))?;
        let adopted = earlier.bodies.next().map(|body| {
            self.cursor.bump();
            let first = self.cursor.builder.syntax.alternatives.len();
            self.adopt_alternatives(&body, &mut earlier);
            (
                first..self.cursor.builder.syntax.alternatives.len(),
                earlier.shift.moved(body.rule.range),
            )
        });
        self.earlier = Some(earlier);
        adopted
    }

    fn adopt_alternatives(&mut self, body: &Body, earlier: &mut Earlier) {
        let Earlier { alternatives, slots, occurrences, passed, mentions, shift, .. } = earlier;
        *passed += (occurrences[*passed..].iter())
            .take_while(|it| it.range.start() < body.range.start())
            .count();
        let moved = |it: &Occurrence| Occurrence { range: shift.moved(it.range), ..*it };
        let mut uses = Uses { rest: occurrences[*passed..].iter().map(moved).peekable(), mentions };
        let wanted = &body.rule.alternatives;
        self.spare_slots.resize_with(self.cursor.builder.syntax.alternatives.len(), Vec::new);
        self.spare_slots.extend(slots[wanted.clone()].iter_mut().map(std::mem::take));
        for old in &mut alternatives[wanted.clone()] {
            let mut alternative =
                Alternative { elements: std::mem::take(&mut old.elements), ..*old };
            if body.range.start() >= shift.old_end {
                shift.alternative(&mut alternative);
            }
            alternative.rule = RuleId::new(self.cursor.builder.syntax.rules.len());
            let prec = self.adopt_symbols(&mut alternative, &mut uses);
            self.annotations.push(Annotations { prec, ..Annotations::default() });
            self.cursor.builder.syntax.alternatives.push(alternative);
        }
    }

    /// Returns the symbol after `%prec`.
    fn adopt_symbols(
        &mut self,
        alternative: &mut Alternative,
        uses: &mut Uses<impl Iterator<Item = Occurrence>>,
    ) -> Option<SymbolId> {
        let mut prec = None;
        let mut adopt_precs_before = |reader: &mut Self, uses: &mut Uses<_>, offset| {
            while let Some(old) = uses.rest.next_if(|it: &Occurrence| it.range.start() < offset) {
                let symbol = reader.adopt_mention(old, uses.mentions);
                reader.classify(symbol, SymbolKind::Terminal, old.range, Role::Prec);
                prec = Some(symbol);
            }
        };
        let mut open: Option<&mut Action> = None;
        for element in &mut alternative.elements {
            if alternative.prec.is_some() {
                adopt_precs_before(self, uses, element.range.start());
            }
            if let Some(action) = open.take() {
                action.symbol = Some(self.mid_rule_symbol(action.code));
            }
            match &mut element.kind {
                ElementKind::Action(action) => open = Some(action),
                kind => {
                    let old = uses.rest.next().expect("each symbol of a rule is an occurrence");
                    *kind = ElementKind::Symbol(self.adopt_mention(old, uses.mentions));
                }
            }
        }
        adopt_precs_before(self, uses, alternative.range.end());
        prec
    }

    /// Only the first mention of a spelling has to be looked up.
    #[inline]
    fn adopt_mention(&mut self, old: Occurrence, mentions: &mut Mentions) -> SymbolId {
        let known = &mut mentions[old.symbol.index()][usize::from(old.by_alias)];
        if let Some(Occurrence { symbol, by_alias, .. }) = *known {
            self.cursor.builder.syntax.occurrences.push(Occurrence { symbol, by_alias, ..old });
            return symbol;
        }
        let is_literal = self.text(old.range).starts_with(['\'', '"']);
        let kind = if is_literal { TokenKind::Literal } else { TokenKind::Name };
        let (symbol, _) = self.symbol_at(Token { kind, range: old.range }, old.role);
        *known = self.cursor.builder.syntax.occurrences.last().copied();
        symbol
    }
}

/// The earlier occurrences from here on, with their new ranges.
struct Uses<'a, I: Iterator> {
    rest: std::iter::Peekable<I>,
    mentions: &'a mut Mentions,
}

impl Earlier {
    /// `symbols` is how many `syntax` had.
    pub(super) fn new(syntax: Syntax, symbols: usize, bodies: Vec<Body>, shift: Shift) -> Self {
        let Syntax { alternatives, productions, occurrences, .. } = syntax;
        let mut slots = vec![Vec::new(); alternatives.len()];
        for production in productions {
            if let Some(alternative) = production.alternative {
                slots[alternative.index()] = production.rhs;
            }
        }
        let mentions = vec![[None; 2]; symbols].into();
        let bodies = bodies.into_iter();
        Self { bodies, alternatives, slots, occurrences, passed: 0, mentions, shift }
    }

    /// Notes that the symbols of these occurrences have the same ids in both models.
    pub(super) fn keep_ids(&mut self, occurrences: &[Occurrence]) {
        for it in occurrences {
            self.mentions[it.symbol.index()][usize::from(it.by_alias)] = Some(*it);
        }
    }

    pub(super) fn is_used_up(&self) -> bool {
        self.bodies.as_slice().is_empty()
    }

    fn is_next(&self, name: TextRange, label: Option<TextRange>, colon: TextRange) -> bool {
        let moved = |range| self.shift.moved(range);
        self.bodies.as_slice().first().is_some_and(|Body { rule, range }| {
            (moved(rule.name), rule.label.map(moved), moved(*range).start())
                == (name, label, colon.end())
        })
    }
}
