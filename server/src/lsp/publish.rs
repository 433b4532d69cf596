//! Pushing diagnostics: the conflicts at once, and again when the searches have found examples
//! and lost input.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use futures::FutureExt;
use futures::future::BoxFuture;
use serde::{Deserialize, Serialize};
use text_size::TextRange;
use tower_lsp::Client;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{Range, Url};

use super::capabilities::Abilities;
use super::document::Document;
use super::locations::Locations;
use super::progress::Progress;
use super::published::{Entry, Published, Report};
use super::transport::Outbox;
use super::units::{Change, Stamp, State, Unit, Units};
use crate::db::{self, Analysis, Automaton, Interrupted};
use crate::diagnostics::{Code, Diagnostic, Severity, diagnostics};
use crate::ide::status;
use crate::workspace::settings::method_name;

/// The search for examples waits this long, so that it never competes with the next keystroke.
const PAUSE_BEFORE_EXAMPLES: Duration = Duration::from_millis(40);

#[derive(Clone)]
pub(super) struct Publisher {
    pub(super) client: Client,
    pub(super) outbox: Outbox,
    pub(super) units: Arc<Units>,
    published: Arc<Published>,
}

impl Publisher {
    pub(super) fn new(client: Client, outbox: Outbox) -> Self {
        Self { client, outbox, units: Arc::default(), published: Arc::default() }
    }

    pub(super) fn changed(&self, units: Vec<Arc<Unit>>, change: Change) {
        for unit in units {
            unit.note(change);
            self.schedule(unit);
        }
    }

    /// Starts at once. Work that has been asked for but has not begun will see this change too.
    fn schedule(&self, unit: Arc<Unit>) {
        if !unit.awaits_diagnostics.swap(true, Ordering::SeqCst) {
            let publisher = self.clone();
            tokio::task::spawn_blocking(move || publisher.analyse(unit));
        }
    }

    /// The document is no longer among the open ones.
    pub(super) fn closed(&self, document: &Document) {
        let readers = self.units.reading(&document.path);
        readers.iter().for_each(|it| it.note(Change::Other));
        let (uri, version) = (document.uri.clone(), Some(document.current().version));
        let cleared = Report { uri, version, entries: Vec::new(), is_awaited: true };
        self.published.replace(&self.outbox, &document.path, vec![cleared]);
        self.retire_unneeded();
        self.changed(readers, Change::Other);
    }

    fn retire_unneeded(&self) {
        for unit in self.units.retire_unneeded() {
            self.published.replace(&self.outbox, &unit.path, Vec::new());
            // Cancels what still runs, and frees the database off the async thread.
            self.schedule(unit);
        }
    }

    /// Asks the editor to fetch again what the settings affect.
    pub(super) fn refresh(&self, abilities: &Abilities) {
        let ask = |wanted: bool, request: fn(Client) -> BoxFuture<'static, Result<()>>| {
            wanted.then(|| tokio::spawn(request(self.client.clone())));
        };
        ask(abilities.refresh_code_lens, |it| async move { it.code_lens_refresh().await }.boxed());
        ask(abilities.refresh_inlay_hints, |it| {
            async move { it.inlay_hint_refresh().await }.boxed()
        });
        ask(abilities.refresh_semantic_tokens, |it| {
            async move { it.semantic_tokens_refresh().await }.boxed()
        });
    }

    fn analyse(self, unit: Arc<Unit>) {
        let stale = self.with_state(&unit, None, |own| {
            let stamp = own.stamp;
            let state = self.units.leading(own, &Arc::default())?;
            self.retire_unneeded();
            let documents = self.units.served_by(&unit);
            if documents.is_empty() {
                unit.if_current(stamp, || {
                    self.published.replace(&self.outbox, &unit.path, Vec::new())
                });
                if state.unit.path != unit.path {
                    self.schedule(state.unit.clone());
                }
                return None;
            }
            self.publish(&state, &documents);
            self.publish_status(&state, &documents);
            let analysis = &state.analysis;
            let searches = unexplained(analysis).is_some() || awaits_losses(analysis);
            (searches || !analysis.are_samples_ready()).then_some((state.stamp, searches))
        });
        let Some((stamp, searches)) = stale.flatten() else { return };
        tokio::spawn(async move {
            tokio::time::sleep(PAUSE_BEFORE_EXAMPLES).await;
            if unit.stamp() == stamp {
                let search = move || {
                    self.with_state(&unit, Some(stamp), |state| {
                        self.parse_samples(&state);
                        searches.then(|| self.find_examples(&state));
                    })
                };
                tokio::task::spawn_blocking(search);
            }
        });
    }

    /// Runs `work` on the state with that stamp, or on the latest, unless a change comes between.
    fn with_state<T>(
        &self,
        unit: &Arc<Unit>,
        mut stamp: Option<Stamp>,
        work: impl Fn(State) -> T,
    ) -> Option<T> {
        loop {
            let attempt = || {
                let state = match stamp {
                    // After a change, later work has taken over.
                    Some(stamp) => {
                        self.units.catch_up(unit, &Arc::default()).filter(|it| it.stamp == stamp)?
                    }
                    None => self.units.catch_up_for_diagnostics(unit)?,
                };
                stamp = Some(state.stamp);
                Some(work(state))
            };
            match db::catch(attempt) {
                Ok(result) => return result,
                // Unless the unit has changed, it shared the work of a cancelled request.
                Err(Interrupted::Cancelled) => {}
                Err(Interrupted::Panicked(cause)) => {
                    self.publish_bug(unit, &cause);
                    return None;
                }
            }
        }
    }

    fn parse_samples(&self, state: &State) {
        if !state.analysis.are_samples_ready() {
            state.analysis.parse_samples();
            self.publish(state, &self.units.served_by(&state.unit));
        }
    }

    fn find_examples(&self, state: &State) {
        let documents = self.units.served_by(&state.unit);
        if let Some((automaton, document)) = unexplained(&state.analysis).zip(documents.first()) {
            let title = format!("Explaining conflicts in {}", state.unit.name());
            let steps = automaton.tables.conflicts().len();
            let progress = Progress::new(self, &document.abilities, title, steps);
            // Past its limits the search finds nothing, and the hover says so.
            let _ = state.analysis.reporting_to(move |done| progress.set(done)).explanations();
        }
        // A request may have ended either search meanwhile, and has published nothing.
        let analysis = &state.analysis;
        if analysis.automaton().is_ok_and(|it| !it.groups.is_empty()) {
            self.publish(state, &documents);
        }
        if analysis.is_complete() && !analysis.precedence_losses().is_empty() {
            self.publish(state, &documents);
        }
    }

    fn publish(&self, state: &State, documents: &[Arc<Document>]) {
        let Some(abilities) = documents.first().map(|it| &it.abilities) else { return };
        let (analysis, buffers) = (&state.analysis, &state.unit.buffers);
        let found = diagnostics(analysis, Some(&state.baseline()));
        let locations = Locations::new(buffers.clone(), abilities.encoding, None);
        let awaited =
            documents.iter().filter_map(|it| buffers.last_read(&it.path)).map(|it| Report {
                uri: it.uri.clone(),
                version: Some(it.version),
                entries: Vec::new(),
                is_awaited: true,
            });
        let mut reports: Vec<Report> = awaited.collect();
        for diagnostic in found {
            let (file, range) = analysis.locate(diagnostic.place());
            let target = locations.target(&file);
            let index = reports.iter().position(|it| it.uri == target.uri).unwrap_or_else(|| {
                let (uri, version) = (target.uri.clone(), target.version);
                reports.push(Report { uri, version, entries: Vec::new(), is_awaited: false });
                reports.len() - 1
            });
            let locate = |place| locations.location(analysis, place);
            reports[index].entries.push(Entry::new(
                diagnostic,
                target.positions.range(range),
                abilities,
                locate,
            ));
        }
        let send = || self.published.replace(&self.outbox, &state.unit.path, reports);
        state.unit.if_current(state.stamp, send);
    }

    /// Replaces the diagnostics of an earlier text, which would otherwise stay.
    fn publish_bug(&self, unit: &Unit, cause: &str) {
        let message = format!("A bug in grammar-lsp keeps this text from being checked: {cause}");
        let bug = Diagnostic::new(
            Code::INTERNAL_ERROR,
            Severity::Information,
            TextRange::default(),
            message,
        );
        let (stamp, documents) = (unit.stamp(), self.units.served_by(unit));
        let reports = documents.iter().map(|document| {
            let own =
                |_| tower_lsp::lsp_types::Location::new(document.uri.clone(), Range::default());
            let entries = vec![Entry::new(bug.clone(), Range::default(), &document.abilities, own)];
            Report {
                uri: document.uri.clone(),
                version: Some(document.current().version),
                entries,
                is_awaited: true,
            }
        });
        unit.if_current(stamp, || {
            self.published.replace(&self.outbox, &unit.path, reports.collect())
        });
    }

    fn publish_status(&self, state: &State, documents: &[Arc<Document>]) {
        let wanted = documents.iter().filter(|it| it.abilities.status);
        for snapshot in wanted.filter_map(|it| state.unit.buffers.last_read(&it.path)) {
            let (analysis, figures) = (&state.analysis, status::figures(&state.analysis));
            let status = Status {
                uri: snapshot.uri.clone(),
                version: snapshot.version,
                dialect: status::dialect(analysis).to_owned(),
                lexer: analysis.pairing().and(analysis.lexer()).map(|it| it.name()),
                method: method_name(analysis.method()).to_owned(),
                states: figures.map(|it| it.states),
                shift_reduce: figures.map(|it| it.counts.shift_reduce),
                reduce_reduce: figures.map(|it| it.counts.reduce_reduce),
            };
            state.unit.if_current(state.stamp, || self.outbox.notify::<Status>(status));
        }
    }
}

/// The parser, if its conflicts are waiting for their examples.
fn unexplained(analysis: &Analysis) -> Option<&Automaton> {
    let wanted = analysis.settings().examples && !analysis.syntax().damaged;
    let automaton = wanted.then(|| analysis.automaton().ok())??;
    (!automaton.groups.is_empty() && !automaton.is_explained()).then_some(automaton)
}

/// Whether the search for input that precedence loses is still to be made.
fn awaits_losses(analysis: &Analysis) -> bool {
    let wanted = analysis.settings().examples && analysis.is_complete();
    wanted && analysis.automaton().is_ok_and(|it| !it.knows_precedence_losses())
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Status {
    uri: Url,
    version: i32,
    dialect: String,
    method: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    lexer: Option<String>,
    states: Option<usize>,
    shift_reduce: Option<usize>,
    reduce_reduce: Option<usize>,
}

impl Notification for Status {
    type Params = Self;
    const METHOD: &'static str = "grammar/status";
}
