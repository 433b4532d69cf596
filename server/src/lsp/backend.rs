//! Routes each standard message to the session or to its handler.

use std::sync::Arc;

use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::capabilities::{self, Abilities};
use super::context::Context;
use super::handlers::{actions, edits, reading};
use super::session::Session;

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
        let abilities = Abilities::of(&params.capabilities);
        let capabilities = capabilities::offered(&abilities);
        self.session.initialize(abilities, params.initialization_options.as_ref());
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        let server_info = Some(ServerInfo { name: "grammar-lsp".to_owned(), version });
        Ok(InitializeResult { capabilities, server_info })
    }

    async fn shutdown(&self) -> Result<()> {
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
        self.session.answer(&params.text_document.uri, |it| Some(reading::code_lenses(it))).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let CodeActionParams { text_document, range, context, .. } = params;
        self.session
            .answer(&text_document.uri, move |it| Some(actions::code_actions(it, range, &context)))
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
}
