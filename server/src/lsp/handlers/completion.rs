//! Completion. Candidates are plain text, never snippets.

use tower_lsp::lsp_types::*;

use crate::ide::completion::{self, Candidate, Kind};
use crate::ide::{directives, lexer};
use crate::lsp::context::Context;
use crate::markup::{Page, Prose};

pub(in crate::lsp) fn options() -> CompletionOptions {
    let trigger_characters = Some(["%", "$", "@", "<"].map(str::to_owned).into());
    CompletionOptions { trigger_characters, ..Default::default() }
}

pub(in crate::lsp) fn complete(
    context: &Context,
    position: Position,
    triggered: bool,
) -> Option<CompletionResponse> {
    let (analysis, offset) = (&context.analysis, context.offset(position));
    let found = match context.lexer() {
        Some(file) => lexer::completion::complete(analysis, file, offset, triggered)?,
        None => completion::complete(analysis, offset, triggered)?,
    };
    let range = context.range(found.range);
    let items =
        found.candidates.into_iter().enumerate().map(|(rank, it)| item(context, it, range, rank));
    Some(CompletionResponse::Array(items.collect()))
}

fn item(context: &Context, candidate: Candidate, range: Range, rank: usize) -> CompletionItem {
    let documentation = candidate.doc.map(|doc| {
        let mut page = Page::default();
        page.paragraph(directives::prose(Prose::default(), doc));
        match context.document.abilities.markdown_completion {
            true => Documentation::MarkupContent(context.markup(&page, true)),
            false => Documentation::String(context.markup(&page, false).value),
        }
    });
    CompletionItem {
        kind: Some(match candidate.kind {
            Kind::Token => CompletionItemKind::CONSTANT,
            Kind::Nonterminal => CompletionItemKind::FUNCTION,
            Kind::Value => CompletionItemKind::VARIABLE,
            Kind::Type => CompletionItemKind::FIELD,
            Kind::Directive => CompletionItemKind::KEYWORD,
            Kind::Word => CompletionItemKind::VALUE,
        }),
        detail: candidate.detail,
        documentation,
        sort_text: Some(format!("{rank:07}")),
        text_edit: Some(TextEdit::new(range, candidate.text.clone()).into()),
        label: candidate.text,
        ..Default::default()
    }
}
