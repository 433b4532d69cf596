//! Records rules, in the written layer and for the expansion.

use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::Cursor;
use crate::expand::{Branch, MAX_NESTING, Term};
use crate::{
    Action, Alternative, AlternativeId, Element, ElementKind, Origin, ProblemKind, Reference,
    ReferenceForm, Role, Rule, RuleId, SymbolId, SymbolKind, Target, TokenKind,
};

/// An alternative that is being read.
pub(crate) struct Draft {
    opener: TextRange,
    /// Its first token, or the one after it if it has none.
    first: TextRange,
    pub(crate) terms: Vec<Term>,
    pub(crate) elements: Vec<Element>,
    /// The operand and the whole annotation.
    pub(crate) prec: Option<(SymbolId, TextRange)>,
    pub(crate) annotated: bool,
    pub(crate) yields: bool,
}

impl Draft {
    pub(crate) fn new(cursor: &Cursor, opener: TextRange) -> Self {
        let (terms, elements) = Default::default();
        let first = cursor.range(0);
        Self { opener, first, terms, elements, prec: None, annotated: false, yields: false }
    }

    pub(crate) fn push(&mut self, term: Term, range: TextRange, label: Option<TextRange>) {
        let kind = match term.arguments[..] {
            [] => ElementKind::Symbol(term.head),
            _ => ElementKind::Compound,
        };
        self.elements.push(Element { kind, range, label });
        self.terms.push(term);
    }

    pub(crate) fn push_action(&mut self, code: TextRange, references: Vec<Reference>) {
        let kind = ElementKind::Action(Action { code, symbol: None, references });
        self.elements.push(Element { kind, range: code, label: None });
    }

    /// An action before the end, for which `symbol` stands.
    pub(crate) fn push_mid_rule_action(
        &mut self,
        code: TextRange,
        references: Vec<Reference>,
        symbol: SymbolId,
    ) {
        let kind = ElementKind::Action(Action { code, symbol: Some(symbol), references });
        self.elements.push(Element { kind, range: code, label: None });
        self.terms.push(Term::symbol(symbol, code));
    }

    /// For an alternative that shares its action and labels with others, and so cannot be edited
    /// alone.
    pub(crate) fn shared(mut self) -> Self {
        self.elements.iter_mut().for_each(|element| element.label = None);
        Self { annotated: true, ..self }
    }

    /// For an alternative of an anonymous rule, which the written layer leaves out.
    pub(crate) fn into_branch(mut self) -> Branch {
        self.take_branch()
    }

    fn take_branch(&mut self) -> Branch {
        let symbols = self.elements[..self.terms.len()].iter().map(|it| it.range);
        let range = symbols.reduce(TextRange::cover).unwrap_or(self.opener);
        let branch = Branch::new(std::mem::take(&mut self.terms), range);
        Branch { prec: self.prec.map(|it| it.0), yields: self.yields, ..branch }
    }
}

/// The formal parameters of the rule that is being read.
#[derive(Default)]
pub(crate) struct Scope<'t> {
    pub(crate) parameters: Vec<SymbolId>,
    by_name: FxHashMap<&'t str, SymbolId>,
}

impl<'t> Scope<'t> {
    /// Reads `(a, b)`, if that comes next.
    pub(crate) fn read(cursor: &mut Cursor<'t>) -> Self {
        let mut this = Self::default();
        if cursor.past_parameters(0) == 0 {
            return this;
        }
        while cursor.text(0) != ")" {
            cursor.bump();
            this.add_parameter(cursor);
        }
        cursor.bump();
        this
    }

    /// Takes the next token as one more parameter.
    pub(crate) fn add_parameter(&mut self, cursor: &mut Cursor<'t>) {
        let name = cursor.text(0);
        let symbol = cursor.builder.add_symbol(name, SymbolKind::Parameter, Origin::Written);
        let range = cursor.bump();
        cursor.builder.occurs(symbol, range, Role::Definition);
        self.parameters.push(symbol);
        self.by_name.insert(name, symbol);
    }

    /// Takes the next token as a parameter or else a symbol.
    pub(crate) fn symbol(&self, cursor: &mut Cursor<'t>, role: Role) -> SymbolId {
        let Some(&parameter) = self.by_name.get(cursor.text(0)) else { return cursor.symbol(role) };
        let range = cursor.bump();
        cursor.builder.occurs(parameter, range, role);
        parameter
    }
}

impl<'t> Cursor<'t> {
    /// For a reader that finds its rules inside other text, and only records them here.
    pub(crate) fn without_tokens(builder: crate::builder::Builder<'t>) -> Self {
        Self::new(builder, 0)
    }

    /// Whether the next token is the first on its line.
    pub(crate) fn starts_line(&self) -> bool {
        let gap = TextRange::new(self.previous().end(), self.range(0).start());
        self.previous().is_empty() || self.builder.text[gap].contains(['\n', '\r'])
    }

    pub(crate) fn is_symbol(&self, ahead: usize) -> bool {
        matches!(self.kind(ahead), Some(TokenKind::Name | TokenKind::Literal))
    }

    /// How far ahead the token after a list of formal parameters is, given where that may start.
    pub(crate) fn past_parameters(&self, start: usize) -> usize {
        let mut ahead = start;
        while self.text(ahead) == if ahead == start { "(" } else { "," }
            && self.is_symbol(ahead + 1)
        {
            ahead += 2;
        }
        if ahead > start && self.text(ahead) == ")" { ahead + 1 } else { start }
    }

    /// Whether arguments may nest once more. Says so if not.
    pub(crate) fn may_nest(&mut self, depth: usize) -> Option<()> {
        if depth < MAX_NESTING {
            return Some(());
        }
        let message = format!("arguments nest more than {MAX_NESTING} deep, the limit");
        self.error(self.previous(), message)?.kind = ProblemKind::LimitExceeded;
        None
    }

    /// Reports what stands where a rule should start, and takes one token of it.
    pub(crate) fn not_a_rule(&mut self, defines: &str) {
        if self.eat_kind(TokenKind::Name).is_some() {
            self.expected(defines);
        } else {
            self.unexpected("a rule");
            self.bump();
        }
    }

    /// The action that every alternative needs, after skipping what cannot stand before it.
    pub(crate) fn action(&mut self, at_rule: fn(&Cursor) -> bool) -> Option<TextRange> {
        let ends = |it: &Self| {
            matches!(it.kind(0), None | Some(TokenKind::Or | TokenKind::SectionMark)) || at_rule(it)
        };
        if ends(self) {
            let placeholder = self.builder.syntax.dialect.generator().spelling.required_action;
            self.missing("an action in braces", &format!(" {}", placeholder.unwrap_or_default()));
        } else if !self.at(TokenKind::Code) {
            self.unexpected("a symbol or an action in braces");
            self.skip_until(|it| it.at(TokenKind::Code) || ends(it));
        }
        self.eat_kind(TokenKind::Code)
    }

    /// Ends an alternative of the current rule at the last token taken.
    pub(crate) fn end_alternative(&mut self, mut draft: Draft) -> Branch {
        let branch = draft.take_branch();
        let Draft { opener, first, elements, prec, annotated, .. } = draft;
        let is_blank = first == self.range(0);
        let range = if is_blank { TextRange::empty(opener.end()) } else { self.since(first) };
        let is_closed = matches!(self.kind(0), Some(TokenKind::Or | TokenKind::End));
        let end = if is_closed { self.range(0).start() } else { range.end() };
        let syntax = &mut self.builder.syntax;
        let id = AlternativeId::new(syntax.alternatives.len());
        syntax.alternatives.push(Alternative {
            rule: RuleId::new(syntax.rules.len()),
            opener,
            range,
            extent: TextRange::new(opener.end(), end),
            elements,
            empty_marker: None,
            prec: prec.map(|it| it.1),
            annotated,
        });
        Branch { alternative: Some(id), ..branch }
    }

    /// Ends the rule that starts at `first` at the last token taken.
    pub(crate) fn end_rule(&mut self, lhs: &Term, first: TextRange) -> &mut Rule {
        let range = self.since(first);
        let syntax = &mut self.builder.syntax;
        let start = syntax.rules.last().map_or(0, |rule| rule.alternatives.end);
        let alternatives = start..syntax.alternatives.len();
        syntax.rules.push_mut(Rule {
            lhs: lhs.head,
            name: lhs.range,
            label: None,
            range,
            alternatives,
        })
    }

    /// Gives the left side of a rule its kind, unless it is a token.
    pub(crate) fn define(&mut self, lhs: &Term, is_macro: bool) -> bool {
        let symbol = &mut self.builder.syntax[lhs.head];
        if symbol.kind == SymbolKind::Terminal {
            let message = format!("`{}` is a token, so it cannot have a rule", symbol.name);
            self.refuse(ProblemKind::RuleForToken, lhs.range, message);
            self.builder.syntax.damaged = true;
            return false;
        }
        if symbol.kind == SymbolKind::Undefined {
            symbol.kind = if is_macro { SymbolKind::Macro } else { SymbolKind::Nonterminal };
        }
        true
    }

    /// The `$n` at `range` in an action that follows `count` symbols.
    pub(crate) fn numbered_reference(&mut self, range: TextRange, count: usize) -> Reference {
        let key = TextRange::new(range.start() + TextSize::of('$'), range.end());
        let number = self.builder.text[key].parse::<u32>().ok();
        let index = number.and_then(|it| it.checked_sub(1)).filter(|&it| (it as usize) < count);
        // After an error, symbols may be missing from the count.
        if index.is_none() && !self.failed() {
            let symbols = if count == 1 { "symbol" } else { "symbols" };
            let text = &self.builder.text[range];
            let message =
                format!("`{text}` is out of range: the alternative has {count} {symbols}");
            self.refuse(ProblemKind::ValueOutOfRange, range, message);
        }
        let target = index.map_or(Target::Unresolved, Target::Element);
        Reference { key, form: ReferenceForm::Number, ..Reference::by_label(range, target) }
    }
}

impl Reference {
    pub(crate) fn by_label(range: TextRange, target: Target) -> Self {
        let form = ReferenceForm::Label;
        Self { range, key: range, form, target, tag: None, is_location: false }
    }
}
