//! Formatting, and edits in the protocol's terms.

use grammar_syntax::Edit;
use tower_lsp::lsp_types::*;

use crate::lsp::context::Context;

/// A file that cannot be formatted gets no answer rather than an error, since many editors format
/// on every save.
pub(in crate::lsp) fn format(context: &Context, range: Option<Range>) -> Option<Vec<TextEdit>> {
    let analysis = Some(&context.analysis).filter(|it| it.settings().formatting)?;
    let within = range.map(|it| context.positions.text_range(it));
    let edits = grammar_syntax::format(analysis.text(), analysis.syntax(), within).ok()?;
    Some(text_edits(context, edits))
}

pub(super) fn workspace_edit(context: &Context, edits: Vec<Edit>) -> WorkspaceEdit {
    let (uri, edits) = (context.document.uri.clone(), text_edits(context, edits));
    if !context.document.abilities.versioned_edits {
        return WorkspaceEdit::new([(uri, edits)].into());
    }
    let edit = TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier::new(uri, context.version),
        edits: edits.into_iter().map(OneOf::Left).collect(),
    };
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(vec![edit])),
        ..Default::default()
    }
}

fn text_edits(context: &Context, mut edits: Vec<Edit>) -> Vec<TextEdit> {
    // An insertion must come before a replacement that starts at the same place.
    edits.sort_by_key(|it| (it.range.start(), it.range.end()));
    edits.into_iter().map(|it| TextEdit::new(context.positions.range(it.range), it.text)).collect()
}
