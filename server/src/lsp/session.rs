//! The open documents and the settings, and running a request against them.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;
use serde_json::Value;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::notification::ShowMessage;
use tower_lsp::lsp_types::{
    ConfigurationItem, DidChangeTextDocumentParams, MessageType, ShowMessageParams,
    TextDocumentItem, Url,
};

use super::capabilities::Abilities;
use super::context::Context;
use super::document::{Document, lock};
use super::publish::Publisher;
use super::transport::Outbox;
use crate::db::{self, Interrupted};
use crate::workspace::settings::Settings;

/// The key under which editors keep the settings.
const SECTION: &str = "grammarLsp";

/// The protocol's code for a valid request that cannot be met.
const REQUEST_FAILED: i64 = -32803;

pub(super) struct Session {
    publisher: Publisher,
    abilities: OnceLock<Arc<Abilities>>,
    /// Those given at initialization, on top of which later ones are laid.
    initial_settings: OnceLock<Settings>,
    settings: Mutex<Arc<Settings>>,
    documents: Mutex<FxHashMap<Url, Arc<Document>>>,
}

impl Session {
    pub(super) fn new(client: Client, outbox: Outbox) -> Arc<Self> {
        Arc::new(Self {
            publisher: Publisher { client, outbox },
            abilities: OnceLock::new(),
            initial_settings: OnceLock::new(),
            settings: Mutex::default(),
            documents: Mutex::default(),
        })
    }

    pub(super) fn initialize(&self, abilities: Abilities, options: Option<&Value>) {
        self.abilities.get_or_init(|| Arc::new(abilities));
        let settings = self.read_settings(options.unwrap_or(&Value::Null));
        *lock(&self.settings) = Arc::new(self.initial_settings.get_or_init(|| settings).clone());
    }

    /// Await its requests only in a detached task; see [`Self::settings_changed`].
    pub(super) fn client(&self) -> &Client {
        &self.publisher.client
    }

    pub(super) fn abilities(&self) -> &Arc<Abilities> {
        self.abilities.get_or_init(Arc::default)
    }

    /// An editor either sends the settings along, or sends nothing and expects to be asked.
    pub(super) fn settings_changed(self: &Arc<Self>, json: &Value) {
        if json.as_object().is_some_and(|it| !it.is_empty()) {
            self.configure(json);
        } else if self.abilities().configuration {
            let session = self.clone();
            // Detached, since tower-lsp cannot take a reply for a handler that was cancelled.
            tokio::spawn(async move {
                let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
                if let Ok([json]) = session.client().configuration(vec![item]).await.as_deref() {
                    session.configure(json);
                }
            });
        }
    }

    fn configure(&self, json: &Value) {
        let settings = Arc::new(self.read_settings(json));
        if std::mem::replace(&mut *lock(&self.settings), settings.clone()) == settings {
            return;
        }
        for document in self.documents() {
            document.configure(settings.clone());
            self.publisher.schedule(document);
        }
        self.publisher.refresh(self.abilities());
    }

    fn read_settings(&self, json: &Value) -> Settings {
        let mut settings = self.initial_settings.get().cloned().unwrap_or_default();
        for message in settings.update(json.get(SECTION).unwrap_or(json)) {
            let params = ShowMessageParams { typ: MessageType::WARNING, message };
            self.publisher.outbox.notify::<ShowMessage>(params);
        }
        settings
    }

    pub(super) fn open(&self, item: TextDocumentItem) {
        let settings = lock(&self.settings).clone();
        let document = Arc::new(Document::new(item, settings, self.abilities().clone()));
        if let Some(replaced) = lock(&self.documents).insert(document.uri.clone(), document.clone())
        {
            replaced.close();
            self.publisher.schedule(replaced);
        }
        self.publisher.schedule(document);
    }

    pub(super) fn change(&self, params: &DidChangeTextDocumentParams) {
        if let Some(document) = self.document(&params.text_document.uri) {
            document.edit(params.text_document.version, &params.content_changes);
            self.publisher.schedule(document);
        }
    }

    pub(super) fn save(&self, uri: &Url) {
        if let Some(document) = self.document(uri) {
            document.save();
            self.publisher.schedule(document);
        }
    }

    pub(super) fn close(&self, uri: &Url) {
        if let Some(document) = lock(&self.documents).remove(uri) {
            self.publisher.close(document);
        }
    }

    pub(super) fn documents(&self) -> Vec<Arc<Document>> {
        let mut all: Vec<_> = lock(&self.documents).values().cloned().collect();
        all.sort_by(|a, b| a.uri.cmp(&b.uri));
        all
    }

    fn document(&self, uri: &Url) -> Option<Arc<Document>> {
        lock(&self.documents).get(uri).cloned()
    }

    /// Runs `handler` off the async thread, on the text as it is now. A document that is not open
    /// has no answer, and an edit or a cancellation stops the work.
    pub(super) async fn answer<T: Send + 'static>(
        &self,
        uri: &Url,
        handler: impl Fn(&Context) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(document) = self.document(uri) else { return Ok(None) };
        let edits = document.stamp().edits;
        let abandon = AbandonOnDrop::default();
        let abandoned = abandon.0.clone();
        let work = move || loop {
            let attempt = || {
                let context = document.context(abandoned.clone());
                context.filter(|it| it.stamp.edits == edits).map(|it| handler(&it))
            };
            match db::catch(attempt) {
                Ok(answer) => return answer.ok_or_else(Error::content_modified),
                Err(Interrupted::Panicked(cause)) => {
                    return Err(Error { message: cause.into(), ..Error::internal_error() });
                }
                Err(Interrupted::Cancelled) if abandoned.load(Ordering::Relaxed) => {
                    return Err(Error::request_cancelled());
                }
                // It may have been only a save, new settings, or the request whose work it shared.
                Err(Interrupted::Cancelled) => {}
            }
        };
        tokio::task::spawn_blocking(work).await.unwrap_or_else(|_| Err(Error::internal_error()))
    }

    /// As [`Self::answer`], for a request that can be refused with a message for the user.
    pub(super) async fn answer_or_refuse<T: Send + 'static>(
        &self,
        uri: &Url,
        handler: impl Fn(&Context) -> std::result::Result<T, String> + Send + 'static,
    ) -> Result<T> {
        let answer = self.answer(uri, move |context| Some(handler(context))).await?;
        answer.unwrap_or_else(|| Err(format!("{uri} is not open"))).map_err(|message| Error {
            code: ErrorCode::ServerError(REQUEST_FAILED),
            message: message.into(),
            data: None,
        })
    }
}

/// tower-lsp cancels a request by dropping its future.
#[derive(Default)]
struct AbandonOnDrop(Arc<AtomicBool>);

impl Drop for AbandonOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}
