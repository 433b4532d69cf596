//! Routes each standard message to the session or to its handler.

use std::sync::Arc;

use serde_json::Value;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::capabilities::{self, Abilities};
use super::context::Context;
use super::document::path_of;
use super::handlers::{
    actions, completion, display, edits, hierarchy, reading, rename, semantic_tokens, views,
};
use super::session::Session;
use crate::db::lock;

pub(super) struct Backend {
    pub(super) session: Arc<Session>,
}

impl Backend {
    async fn at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        handler: impl Fn(&Context, Position) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.session.answer(&place.text_document.uri, move |it| handler(it, place.position)).await
    }
}

// Notifications never await, which is what keeps them in order.
#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        // The transport has put them there, as they came.
        let abilities = Abilities::of(&params.capabilities.experimental.unwrap_or_default());
        let capabilities = capabilities::offered(&abilities);
        self.session.initialize(abilities, params.initialization_options.as_ref());
        let listed = params.workspace_folders.iter().flatten().map(|it| &it.uri);
        *lock(&self.session.folders) = listed.chain(&params.root_uri).filter_map(path_of).collect();
        self.session.watch_disk();
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        let server_info = Some(ServerInfo { name: "grammar-lsp".to_owned(), version });
        Ok(InitializeResult { capabilities, server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.session.pull_first_settings();
    }

    async fn shutdown(&self) -> Result<()> {
        // Some editors kill the server as soon as it has answered.
        super::scratch::remove();
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.session.open(params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.session.change(&params);
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.session.save(&params.text_document.uri);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.session.close(&params.text_document.uri);
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.session.settings_changed(&params.settings);
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.session.look_at_disk();
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let paths = |all: Vec<WorkspaceFolder>| all.into_iter().filter_map(|it| path_of(&it.uri));
        let mut folders = lock(&self.session.folders);
        paths(params.event.removed).for_each(|removed| folders.retain(|it| *it != removed));
        folders.extend(paths(params.event.added));
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.at(params.text_document_position_params, reading::hover).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(params.text_document_position_params, reading::definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let all = params.context.include_declaration;
        self.at(params.text_document_position, move |it, at| Some(reading::references(it, at, all)))
            .await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.session.answer(&params.text_document.uri, |it| Some(reading::outline(it))).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.session
            .answer_until_edit(&params.text_document.uri, |it| {
                it.grammar().map(|_| views::code_lenses(it))
            })
            .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let CodeActionParams { text_document, range, context, .. } = params;
        self.session
            .answer_until_edit(&text_document.uri, move |it| {
                Some(actions::code_actions(it, range, &context))
            })
            .await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.session.answer(&params.text_document.uri, |it| edits::format(it, None)).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        let range = Some(params.range);
        self.session.answer(&params.text_document.uri, move |it| edits::format(it, range)).await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.execute(params).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let triggered = params
            .context
            .is_some_and(|it| it.trigger_kind == CompletionTriggerKind::TRIGGER_CHARACTER);
        self.at(params.text_document_position, move |it, at| {
            completion::complete(it, at, triggered)
        })
        .await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.at(params, rename::prepare).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        let handler = move |it: &Context| rename::rename(it, position, &params.new_name);
        let (edit, reminder) = self.session.answer_or_refuse(&text_document.uri, handler).await?;
        if let Some(reminder) = reminder {
            self.session.client().show_message(MessageType::INFO, reminder).await;
        }
        Ok(Some(edit))
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let (mut symbols, documents) = (Vec::new(), self.session.documents());
        for document in &documents {
            let query = params.query.clone();
            let found = self
                .session
                .answer(&document.uri, move |it| Some(reading::flat_outline(it, &query)));
            symbols.extend(found.await?.unwrap_or_default());
        }
        let session = self.session.clone();
        let on_disk = tokio::task::spawn_blocking(move || {
            let open: Vec<_> = documents.iter().map(|it| it.path.clone()).collect();
            let (folders, settings) = (lock(&session.folders).clone(), session.settings());
            session.symbols.search(
                &params.query,
                &folders,
                &open,
                (&settings, session.abilities().encoding),
            )
        });
        symbols.extend(on_disk.await.map_err(|_| Error::internal_error())?);
        Ok(Some(symbols))
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.at(params.text_document_position_params, hierarchy::prepare).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        let (uri, name) = hierarchy::subject(params.item);
        self.session.answer(&uri, move |it| Some(hierarchy::incoming(it, &name))).await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        let (uri, name) = hierarchy::subject(params.item);
        self.session.answer(&uri, move |it| Some(hierarchy::outgoing(it, &name))).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(params.text_document_position_params, display::highlights).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let range = params.range;
        self.session
            .answer_until_edit(&params.text_document.uri, move |it| {
                Some(display::inlay_hints(it, range))
            })
            .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.session.answer(&params.text_document.uri, display::folds).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        let positions = params.positions;
        self.session
            .answer(&params.text_document.uri, move |it| Some(display::selections(it, &positions)))
            .await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.session
            .answer_until_edit(&params.text_document.uri, |it| {
                Some(semantic_tokens::tokens(it, None).into())
            })
            .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let range = Some(params.range);
        self.session
            .answer_until_edit(&params.text_document.uri, move |it| {
                Some(semantic_tokens::tokens(it, range).into())
            })
            .await
    }
}
