//! Formatting, and edits in the protocol's terms.

use std::collections::BTreeMap;

use grammar_syntax::Edit;
use tower_lsp::lsp_types::*;

use crate::db::Place;
use crate::lsp::context::Context;

/// A file that cannot be formatted gets no answer rather than an error, since many editors format
/// on every save.
pub(in crate::lsp) fn format(context: &Context, range: Option<Range>) -> Option<Vec<TextEdit>> {
    let analysis = context.grammar().filter(|it| it.settings().formatting)?;
    let within = range.map(|it| context.text_range(it));
    let edits = grammar_syntax::format(analysis.text(), analysis.syntax(), within).ok()?;
    Some(in_order(
        edits.into_iter().map(|it| TextEdit::new(context.range(it.range), it.text)).collect(),
    ))
}

/// For edits to the text of the grammar.
pub(super) fn workspace_edit(context: &Context, edits: Vec<Edit>) -> WorkspaceEdit {
    edit_across_files(context, edits.into_iter().map(|it| (it.range.into(), it.text)))
}

/// Each place gets the text that goes with it.
pub(super) fn edit_across_files(
    context: &Context,
    edits: impl IntoIterator<Item = (Place, String)>,
) -> WorkspaceEdit {
    let mut by_file: BTreeMap<(Url, Option<i32>), Vec<TextEdit>> = BTreeMap::new();
    for (place, text) in edits {
        let (file, range) = context.analysis.locate(place);
        let target = context.locations.target(&file);
        let edit = TextEdit::new(target.positions.range(range), text);
        by_file.entry((target.uri.clone(), target.version)).or_default().push(edit);
    }
    let by_file = by_file.into_iter().map(|(file, edits)| (file, in_order(edits)));
    if !context.document.abilities.versioned_edits {
        return WorkspaceEdit::new(by_file.map(|((uri, _), edits)| (uri, edits)).collect());
    }
    let versioned = by_file.map(|((uri, version), edits)| TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
        edits: edits.into_iter().map(OneOf::Left).collect(),
    });
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(versioned.collect())),
        ..Default::default()
    }
}

/// An insertion must come before a replacement that starts at the same place.
fn in_order(mut edits: Vec<TextEdit>) -> Vec<TextEdit> {
    edits.sort_by_key(|it| (it.range.start, it.range.end));
    edits
}
