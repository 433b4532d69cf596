//! The open documents and the settings, and running a request against them.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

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
use super::document::Document;
use super::publish::Publisher;
use super::symbols::SymbolIndex;
use super::transport::Outbox;
use super::units::{Change, Units};
use crate::db::{self, Interrupted, lock};
use crate::workspace::project_file;
use crate::workspace::settings::Settings;

/// The key under which editors keep the settings.
const SECTION: &str = "grammarLsp";

/// The protocol's code for a valid request that cannot be met.
const REQUEST_FAILED: i64 = -32803;

/// How often the files on disk are looked at. Not every editor can watch them for a server.
const BETWEEN_LOOKS: Duration = Duration::from_secs(1);

/// What becomes of a request that an edit overtakes.
#[derive(Clone, Copy, PartialEq)]
enum Overtaken {
    /// It is answered from the text that it was asked on.
    Answer,
    /// It is cancelled, since it is slow or the editor will ask again.
    Cancel,
}

pub(super) struct Session {
    publisher: Publisher,
    abilities: OnceLock<Arc<Abilities>>,
    /// Those given at initialization, on top of which later ones are laid.
    initial_settings: OnceLock<Settings>,
    /// About the latest settings, which an editor may give in several ways at once.
    complaints: Mutex<Vec<String>>,
    /// The folders of the workspace.
    pub(super) folders: Mutex<Vec<PathBuf>>,
    pub(super) symbols: SymbolIndex,
}

impl Session {
    pub(super) fn new(client: Client, outbox: Outbox) -> Arc<Self> {
        Arc::new(Self {
            publisher: Publisher::new(client, outbox),
            abilities: OnceLock::new(),
            initial_settings: OnceLock::new(),
            complaints: Mutex::default(),
            folders: Mutex::default(),
            symbols: SymbolIndex::default(),
        })
    }

    pub(super) fn initialize(&self, abilities: Abilities, options: Option<&Value>) {
        self.abilities.get_or_init(|| Arc::new(abilities));
        let settings = self.read_settings(options.unwrap_or(&Value::Null));
        *lock(&self.units().settings) =
            Arc::new(self.initial_settings.get_or_init(|| settings).clone());
    }

    fn units(&self) -> &Arc<Units> {
        &self.publisher.units
    }

    pub(super) fn watch_disk(self: &Arc<Self>) {
        let session = self.clone();
        tokio::spawn(async move {
            loop {
                tokio::time::sleep(BETWEEN_LOOKS).await;
                // Awaited, so that looks at a disk that hangs do not pile up.
                let _ = session.look_at_disk().await;
            }
        });
    }

    pub(super) fn look_at_disk(&self) -> tokio::task::JoinHandle<()> {
        let publisher = self.publisher.clone();
        tokio::task::spawn_blocking(move || {
            let stale = publisher.units.all().into_iter().filter(|it| it.is_stale());
            publisher.changed(stale.collect(), Change::Other);
        })
    }

    /// Await its requests only in a detached task; see [`Self::pull_settings`].
    pub(super) fn client(&self) -> &Client {
        &self.publisher.client
    }

    pub(super) fn abilities(&self) -> &Arc<Abilities> {
        self.abilities.get_or_init(Arc::default)
    }

    /// An editor either sends the settings along, or sends nothing and expects to be asked.
    pub(super) fn settings_changed(self: &Arc<Self>, json: &Value) {
        if has_keys(json) {
            self.configure(json);
        } else {
            self.pull_settings(|_| true);
        }
    }

    /// An editor that has none to give may have sent some meanwhile, which must stay.
    pub(super) fn pull_first_settings(self: &Arc<Self>) {
        self.pull_settings(has_keys);
    }

    fn pull_settings(self: &Arc<Self>, counts: fn(&Value) -> bool) {
        if !self.abilities().configuration {
            return;
        }
        let session = self.clone();
        // Detached, since tower-lsp cannot take a reply for a handler that was cancelled.
        tokio::spawn(async move {
            let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
            if let Ok([json]) = session.client().configuration(vec![item]).await.as_deref()
                && counts(json)
            {
                session.configure(json);
            }
        });
    }

    fn configure(&self, json: &Value) {
        let settings = Arc::new(self.read_settings(json));
        if std::mem::replace(&mut *lock(&self.units().settings), settings.clone()) == settings {
            return;
        }
        self.publisher.changed(self.units().all(), Change::Other);
        self.publisher.refresh(self.abilities());
    }

    fn read_settings(&self, json: &Value) -> Settings {
        let mut settings = self.initial_settings.get().cloned().unwrap_or_default();
        let complaints = settings.update(json.get(SECTION).unwrap_or(json));
        let earlier = std::mem::replace(&mut *lock(&self.complaints), complaints.clone());
        for message in complaints.into_iter().filter(|it| !earlier.contains(it)) {
            let params = ShowMessageParams { typ: MessageType::WARNING, message };
            self.publisher.outbox.notify::<ShowMessage>(params);
        }
        settings
    }

    pub(super) fn open(&self, item: TextDocumentItem) {
        let documents = &self.units().documents;
        if let Some(replaced) = documents.get(&item.uri) {
            documents.remove(&replaced);
        }
        let is_taken = |path: &_| documents.at(path).is_some();
        let document = Arc::new(Document::new(item, self.abilities().clone(), is_taken));
        documents.insert(document.clone());
        if ![project_file::FILE_NAME, "dune"].contains(&document.file_name()) {
            self.units().open(&document);
        }
        self.publisher.changed(self.units().reading(&document.path), Change::Other);
    }

    pub(super) fn change(&self, params: &DidChangeTextDocumentParams) {
        if let Some(document) = self.document(&params.text_document.uri) {
            document.edit(params.text_document.version, &params.content_changes);
            self.publisher.changed(self.units().reading(&document.path), Change::Edit);
        }
    }

    pub(super) fn save(&self, uri: &Url) {
        if let Some(document) = self.document(uri) {
            document.save();
            self.publisher.changed(self.units().reading(&document.path), Change::Other);
        }
    }

    pub(super) fn close(&self, uri: &Url) {
        if let Some(document) = self.document(uri) {
            self.units().documents.remove(&document);
            self.publisher.closed(&document);
        }
    }

    pub(super) fn documents(&self) -> Vec<Arc<Document>> {
        self.units().documents.all()
    }

    pub(super) fn settings(&self) -> Arc<Settings> {
        lock(&self.units().settings).clone()
    }

    fn document(&self, uri: &Url) -> Option<Arc<Document>> {
        self.units().documents.get(uri)
    }

    /// Runs `handler` off the async thread, on the text as it is now, whatever edits follow. A
    /// document that is not open has no answer.
    pub(super) async fn answer<T: Send + 'static>(
        &self,
        uri: &Url,
        handler: impl Fn(&Context) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.run(uri, Overtaken::Answer, handler).await
    }

    /// As [`Self::answer`], but an edit stops the work. This is for what is slow, and for what the
    /// editor asks again after each edit.
    pub(super) async fn answer_until_edit<T: Send + 'static>(
        &self,
        uri: &Url,
        handler: impl Fn(&Context) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.run(uri, Overtaken::Cancel, handler).await
    }

    async fn run<T: Send + 'static>(
        &self,
        uri: &Url,
        overtaken: Overtaken,
        handler: impl Fn(&Context) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(document) = self.document(uri) else { return Ok(None) };
        let (units, asked) = (self.units().clone(), document.current());
        let abandon = AbandonOnDrop::default();
        let abandoned = abandon.0.clone();
        let work = move || loop {
            let attempt = || {
                let earlier = || {
                    (overtaken == Overtaken::Answer)
                        .then(|| units.earlier_context(&document, &asked, &abandoned))
                };
                units.context(&document, &asked, &abandoned).or_else(earlier).map(|it| handler(&it))
            };
            match db::catch(attempt) {
                Ok(answer) => return answer.ok_or_else(Error::content_modified),
                Err(Interrupted::Panicked(cause)) => {
                    return Err(Error { message: cause.into(), ..Error::internal_error() });
                }
                Err(Interrupted::Cancelled) if abandoned.load(Ordering::Relaxed) => {
                    return Err(Error::request_cancelled());
                }
                // It may have been another file, new settings, or the request whose work it shared.
                Err(Interrupted::Cancelled) => {}
            }
        };
        tokio::task::spawn_blocking(work).await.unwrap_or_else(|_| Err(Error::internal_error()))
    }

    /// As [`Self::answer_until_edit`], for a request that can be refused with a message.
    pub(super) async fn answer_or_refuse<T: Send + 'static>(
        &self,
        uri: &Url,
        handler: impl Fn(&Context) -> std::result::Result<T, String> + Send + 'static,
    ) -> Result<T> {
        let answer = self.answer_until_edit(uri, move |context| Some(handler(context))).await?;
        answer.unwrap_or_else(|| Err(format!("{uri} is not open"))).map_err(|message| Error {
            code: ErrorCode::ServerError(REQUEST_FAILED),
            message: message.into(),
            data: None,
        })
    }
}

fn has_keys(json: &Value) -> bool {
    json.as_object().is_some_and(|it| !it.is_empty())
}

/// tower-lsp cancels a request by dropping its future.
#[derive(Default)]
struct AbandonOnDrop(Arc<AtomicBool>);

impl Drop for AbandonOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}
