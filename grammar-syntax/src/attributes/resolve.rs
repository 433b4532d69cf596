//! Binds the names in equations to the symbols of their production.

use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::parse::{self, Error, Operand, Statement};
use super::scan::Class;
use super::{
    Attribute, AttributeGrammar, Flow, Formula, MAX_ATTRIBUTES, Mention, Place, Semantics,
    symbol_at,
};
use crate::builder::Builder;
use crate::dialects::textbook::characters::{inside, plain, subscript, without_subscript};
use crate::{
    ElementKind, ProblemKind, Reference, ReferenceForm, Severity, SymbolId, SymbolKind, Syntax,
    Target,
};

pub(super) fn equations(builder: &mut Builder<'_>) -> AttributeGrammar {
    let mut grammar = AttributeGrammar::default();
    grammar.attributes.resize_with(builder.syntax.symbols.len(), Vec::new);
    grammar.semantics.resize_with(builder.syntax.productions.len(), Semantics::default);
    for production in 0..builder.syntax.productions.len() {
        let Some(alternative) = builder.syntax.productions[production].alternative else {
            continue;
        };
        let mut scope = Scope::new(builder.text, &builder.syntax, production);
        for element in 0..builder.syntax[alternative].elements.len() {
            let ElementKind::Action(block) = &builder.syntax[alternative].elements[element].kind
            else {
                continue;
            };
            for statement in parse::statements(builder.text, block.code) {
                let added = statement.and_then(|it| scope.add(&mut grammar, &builder.syntax, it));
                if let Err((range, message)) = added {
                    grammar.incomplete = true;
                    builder.report(Severity::Error, ProblemKind::InvalidEquation, range, message);
                }
            }
            if let ElementKind::Action(block) =
                &mut builder.syntax[alternative].elements[element].kind
            {
                block.references = std::mem::take(&mut scope.references);
            }
        }
    }
    grammar
}

/// The symbols that the equations of one production can name.
struct Scope {
    production: usize,
    /// The positions on the right side, by name and by subscripted name.
    positions: FxHashMap<String, Vec<usize>>,
    /// By position.
    targets: Vec<Target>,
    references: Vec<Reference>,
}

impl Scope {
    fn new(text: &str, syntax: &Syntax, production: usize) -> Self {
        let mut positions: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        let mut targets = vec![Target::Lhs];
        let alternative = syntax.productions[production].alternative;
        for (index, element) in alternative.iter().flat_map(|&it| &syntax[it].elements).enumerate()
        {
            let ElementKind::Symbol(symbol) = element.kind else { continue };
            let (name, written) = (&syntax[symbol].name, plain(&text[element.range]));
            if written != *name && without_subscript(&written) == *name {
                positions.entry(written).or_default().push(targets.len());
            }
            positions.entry(name.clone()).or_default().push(targets.len());
            targets.push(Target::Element(index as u32));
        }
        Self { production, positions, targets, references: Vec::new() }
    }

    fn add(
        &mut self,
        grammar: &mut AttributeGrammar,
        syntax: &Syntax,
        statement: Statement<'_>,
    ) -> Result<(), Error> {
        let Statement { range, target, expression, operands } = statement;
        let target =
            target.map(|it| Ok((self.place(grammar, syntax, &it)?, it.range))).transpose()?;
        let operands = operands.iter().map(|it| self.place(grammar, syntax, it));
        let formula = Formula { range, expression, operands: operands.collect::<Result<_, _>>()? };
        let Some((place, target_range)) = target else {
            grammar.semantics[self.production].conditions.push(formula);
            return Ok(());
        };
        let symbol = symbol_at(syntax, self.production, place.position);
        let attribute = &mut grammar.attributes[symbol.index()][place.attribute];
        let flow = if place.position == 0 { Flow::Synthesized } else { Flow::Inherited };
        let name = &syntax[symbol].name;
        let clash = match *attribute.flow.get_or_insert(flow) {
            known if known == flow => {
                attribute.equations.push(range);
                grammar.semantics[self.production].equations.push((place, formula));
                return Ok(());
            }
            Flow::Lexical => "belongs to a terminal, so it comes from the input".to_owned(),
            Flow::Synthesized => {
                format!("is synthesized elsewhere, so only rules for `{name}` define it")
            }
            Flow::Inherited => {
                format!("is inherited elsewhere, so only rules that use `{name}` define it")
            }
        };
        Err((target_range, format!("`{name}.{}` {clash}", attribute.name)))
    }

    fn place(
        &mut self,
        grammar: &mut AttributeGrammar,
        syntax: &Syntax,
        operand: &Operand<'_>,
    ) -> Result<Place, Error> {
        let written = operand.symbol;
        let name = if written.class == Class::Word { written.text } else { inside(written.text) };
        let position = self.position(syntax, &plain(name), operand.index);
        let position = position.map_err(|message| (operand.range, message))?;
        let symbol = symbol_at(syntax, self.production, position);
        let attribute = intern(grammar, syntax, symbol, operand)?;
        grammar.mentions.push(Mention { range: operand.range, symbol, attribute });

        // The key leaves out brackets and a subscript, which a rename keeps.
        let bracket = written.text.find(name).unwrap_or(0);
        let number = subscript(name);
        let is_whole = plain(name) == syntax[symbol].name || number.end < name.len();
        let key = if is_whole { name } else { &name[..number.start] };
        self.references.push(Reference {
            range: written.range,
            key: TextRange::at(
                written.range.start() + TextSize::new(bracket as u32),
                TextSize::of(key),
            ),
            form: ReferenceForm::SymbolName,
            target: self.targets[position],
            tag: None,
            is_location: false,
        });
        Ok(Place { position, attribute })
    }

    fn position(&self, syntax: &Syntax, name: &str, index: Option<usize>) -> Result<usize, String> {
        let is_lhs = syntax[syntax.productions[self.production].lhs].name == name;
        let positions = self.positions.get(name).map_or(&[][..], Vec::as_slice);
        match (index, positions) {
            (None | Some(0), _) if is_lhs => Ok(0),
            (_, []) if !is_lhs => Err(format!("there is no `{name}` in this alternative")),
            (None, [only]) => Ok(*only),
            (None, _) => Err(format!(
                "the right side has several `{name}`: write `{name}[1]` to `{name}[{}]`",
                positions.len()
            )),
            (Some(index), _) => positions.get(index.wrapping_sub(1)).copied().ok_or_else(|| {
                format!(
                    "there is no `{name}[{index}]`: the right side has {} `{name}`",
                    positions.len()
                )
            }),
        }
    }
}

fn intern(
    grammar: &mut AttributeGrammar,
    syntax: &Syntax,
    symbol: SymbolId,
    operand: &Operand<'_>,
) -> Result<usize, Error> {
    let attributes = &mut grammar.attributes[symbol.index()];
    if let Some(known) = attributes.iter().position(|it| it.name == operand.attribute) {
        return Ok(known);
    }
    if attributes.len() == MAX_ATTRIBUTES {
        return Err((
            operand.range,
            format!("a symbol can have at most {MAX_ATTRIBUTES} attributes"),
        ));
    }
    let flow = (syntax[symbol].kind == SymbolKind::Terminal).then_some(Flow::Lexical);
    attributes.push(Attribute { name: operand.attribute.to_owned(), flow, equations: Vec::new() });
    Ok(attributes.len() - 1)
}
