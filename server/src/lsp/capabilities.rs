//! What the editor can do, and what the server offers it.

use serde_json::Value;
use tower_lsp::lsp_types::*;

use super::handlers::{actions, completion, semantic_tokens};
use super::positions::Encoding;

/// The editor's capabilities that change an answer.
#[derive(Debug, Default)]
pub(super) struct Abilities {
    pub(super) encoding: Encoding,
    pub(super) markdown_hover: bool,
    pub(super) markdown_completion: bool,
    pub(super) nested_outline: bool,
    pub(super) prepare_rename: bool,
    pub(super) most_folds: Option<usize>,
    pub(super) disabled_actions: bool,
    pub(super) action_literals: bool,
    pub(super) preferred_actions: bool,
    pub(super) versioned_edits: bool,
    pub(super) related_information: bool,
    pub(super) diagnostic_tags: bool,
    pub(super) code_links: bool,
    pub(super) show_document: bool,
    /// It runs commands, but shows no code lens.
    pub(super) views_as_actions: bool,
    pub(super) progress: bool,
    pub(super) configuration: bool,
    pub(super) refresh_code_lens: bool,
    pub(super) refresh_inlay_hints: bool,
    pub(super) refresh_semantic_tokens: bool,
    pub(super) status: bool,
}

impl Abilities {
    pub(super) fn of(json: &Value) -> Self {
        let has = |path: &str| json.pointer(path).is_some_and(|it| it != false && !it.is_null());
        let lists = |path: &str, value: &str| {
            json.pointer(path)
                .and_then(Value::as_array)
                .is_some_and(|all| all.iter().any(|it| it == value))
        };
        let utf8 = lists("/general/positionEncodings", "utf-8");
        Self {
            encoding: if utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            markdown_hover: lists("/textDocument/hover/contentFormat", "markdown"),
            nested_outline: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            markdown_completion: lists(
                "/textDocument/completion/completionItem/documentationFormat",
                "markdown",
            ),
            prepare_rename: has("/textDocument/rename/prepareSupport"),
            most_folds: json
                .pointer("/textDocument/foldingRange/rangeLimit")
                .and_then(Value::as_u64)
                .map(|it| it as usize),
            disabled_actions: has("/textDocument/codeAction/disabledSupport"),
            action_literals: has("/textDocument/codeAction/codeActionLiteralSupport"),
            preferred_actions: has("/textDocument/codeAction/isPreferredSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            diagnostic_tags: has("/textDocument/publishDiagnostics/tagSupport"),
            code_links: has("/textDocument/publishDiagnostics/codeDescriptionSupport"),
            show_document: has("/window/showDocument/support"),
            views_as_actions: has("/workspace/executeCommand")
                && !has("/textDocument/codeLens")
                && !has("/experimental/grammarStatus"),
            progress: has("/window/workDoneProgress"),
            configuration: has("/workspace/configuration"),
            refresh_code_lens: has("/workspace/codeLens/refreshSupport"),
            refresh_inlay_hints: has("/workspace/inlayHint/refreshSupport"),
            refresh_semantic_tokens: has("/workspace/semanticTokens/refreshSupport"),
            status: has("/experimental/grammarStatus"),
        }
    }
}

pub(super) fn offered(abilities: &Abilities) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    ServerCapabilities {
        position_encoding: Some(match abilities.encoding {
            Encoding::Utf8 => PositionEncodingKind::UTF8,
            Encoding::Utf16 => PositionEncodingKind::UTF16,
        }),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        code_action_provider: Some(actions::options(abilities)),
        execute_command_provider: super::commands::offered(abilities),
        completion_provider: Some(completion::options()),
        rename_provider: Some(match abilities.prepare_rename {
            true => OneOf::Right(RenameOptions {
                prepare_provider: Some(true),
                work_done_progress_options: Default::default(),
            }),
            false => OneOf::Left(true),
        }),
        document_highlight_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(OneOf::Left(true)),
            }),
            file_operations: None,
        }),
        call_hierarchy_provider: Some(true.into()),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(semantic_tokens::options().into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        ..Default::default()
    }
}
