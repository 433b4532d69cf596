//! Highlights, inlay hints, folds and selections.

use text_size::TextRange;
use tower_lsp::lsp_types::*;

use crate::ide::{folding, highlights, inlay_hints, lexer, selection};
use crate::lsp::context::Context;

pub(in crate::lsp) fn highlights(
    context: &Context,
    position: Position,
) -> Option<Vec<DocumentHighlight>> {
    let analysis = Some(&context.analysis).filter(|it| it.settings().highlights)?;
    let found = match context.lexer() {
        Some(file) => lexer::highlights(analysis, file, context.offset(position)),
        None => highlights::highlights(analysis, context.offset(position)),
    };
    let converted =
        found.into_iter().filter(|it| context.owns(it.range)).map(|it| DocumentHighlight {
            range: context.range(it.range),
            kind: Some(if it.defines {
                DocumentHighlightKind::WRITE
            } else {
                DocumentHighlightKind::READ
            }),
        });
    Some(converted.collect())
}

pub(in crate::lsp) fn inlay_hints(context: &Context, range: Range) -> Vec<InlayHint> {
    if !context.grammar().is_some_and(|it| it.settings().inlay_hints) {
        return Vec::new();
    }
    let found = inlay_hints::hints(&context.analysis, context.text_range(range));
    let converted = found.into_iter().map(|it| InlayHint {
        position: context.range(TextRange::empty(it.offset)).start,
        label: it.label.into(),
        kind: Some(InlayHintKind::TYPE),
        text_edits: None,
        tooltip: None,
        padding_left: None,
        padding_right: None,
        data: None,
    });
    converted.collect()
}

pub(in crate::lsp) fn folds(context: &Context) -> Option<Vec<FoldingRange>> {
    let analysis = context.grammar().filter(|it| it.settings().folding)?;
    let folds = folding::folds(
        analysis,
        context.span,
        context.document.abilities.most_folds.unwrap_or(usize::MAX),
    );
    let converted = folds.into_iter().map(|it| FoldingRange {
        start_line: it.first_line as u32 - 1,
        end_line: it.last_line as u32 - 1,
        kind: it.is_comment.then_some(FoldingRangeKind::Comment),
        ..Default::default()
    });
    Some(converted.collect())
}

pub(in crate::lsp) fn selections(context: &Context, positions: &[Position]) -> Vec<SelectionRange> {
    let chain = |&position: &Position| {
        let offset = context.offset(position);
        let steps = match context.lexer() {
            Some(file) => lexer::display::selections(file, offset),
            None => selection::selections(&context.analysis, offset),
        };
        let innermost = steps.into_iter().rev().fold(None, |parent, range| {
            Some(Box::new(SelectionRange { range: context.range(range), parent }))
        });
        innermost.map(|it| *it).unwrap_or_default()
    };
    positions.iter().map(chain).collect()
}
