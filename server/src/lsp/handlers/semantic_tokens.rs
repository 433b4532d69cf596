//! Semantic tokens, in the protocol's packed form.

use tower_lsp::lsp_types::*;

use crate::ide::lexer;
use crate::ide::semantic_tokens::{Class, Span, spans};
use crate::lsp::context::Context;

const TYPES: [(Class, SemanticTokenType); 10] = [
    (Class::Token, SemanticTokenType::ENUM_MEMBER),
    (Class::Nonterminal, SemanticTokenType::FUNCTION),
    (Class::Macro, SemanticTokenType::MACRO),
    (Class::Parameter, SemanticTokenType::PARAMETER),
    (Class::Value, SemanticTokenType::VARIABLE),
    (Class::Type, SemanticTokenType::TYPE),
    (Class::Keyword, SemanticTokenType::KEYWORD),
    (Class::Literal, SemanticTokenType::STRING),
    (Class::Number, SemanticTokenType::NUMBER),
    (Class::Comment, SemanticTokenType::COMMENT),
];

pub(in crate::lsp) fn options() -> SemanticTokensOptions {
    let legend = SemanticTokensLegend {
        token_types: TYPES.map(|(_, name)| name).into(),
        token_modifiers: vec![
            SemanticTokenModifier::DECLARATION,
            SemanticTokenModifier::DEFAULT_LIBRARY,
            SemanticTokenModifier::READONLY,
        ],
    };
    SemanticTokensOptions {
        legend,
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    }
}

/// Switched off, there are none, which clears those that the editor shows.
pub(in crate::lsp) fn tokens(context: &Context, range: Option<Range>) -> SemanticTokens {
    let analysis = &context.analysis;
    if !analysis.settings().semantic_tokens {
        return SemanticTokens::default();
    }
    let types = TYPES.map(|(class, _)| class);
    let mut previous = Position::default();
    let within = range.map_or(context.span, |it| context.text_range(it));
    let spans = match context.lexer() {
        Some(file) => lexer::display::spans(analysis, file, within),
        None => spans(analysis, within),
    };
    let packed = spans.into_iter().filter(|it| context.span.contains_range(it.range)).map(|span| {
        // There are tens of thousands, and the next edit waits for this.
        analysis.poll();
        let Range { start, end } = context.range(span.range);
        let last = std::mem::replace(&mut previous, start);
        SemanticToken {
            delta_line: start.line - last.line,
            delta_start: start.character - if start.line == last.line { last.character } else { 0 },
            length: end.character - start.character,
            token_type: types.iter().take_while(|&&it| it != span.class).count() as u32,
            token_modifiers_bitset: modifiers(span),
        }
    });
    SemanticTokens { result_id: None, data: packed.collect() }
}

/// In the legend's order. Default themes give a variable no colour unless it is read-only.
fn modifiers(span: Span) -> u32 {
    u32::from(span.declares)
        | u32::from(span.is_built_in) << 1
        | u32::from(span.class == Class::Value) << 2
}
