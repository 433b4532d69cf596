//! Telling the editor of background work, once it has turned out to be slow.

use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use tokio::sync::watch;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{
    NumberOrString, ProgressParams, ProgressParamsValue, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport, notification,
};

use super::capabilities::Abilities;
use super::publish::Publisher;

const PATIENCE: Duration = Duration::from_millis(300);
const BETWEEN_REPORTS: Duration = Duration::from_millis(100);

/// Counts finished steps. Dropping it ends the report, also when the work is cancelled.
pub(super) struct Progress(watch::Sender<usize>);

impl Progress {
    pub(super) fn new(
        publisher: &Publisher,
        abilities: &Abilities,
        title: String,
        steps: usize,
    ) -> Self {
        let (sender, finished) = watch::channel(0);
        if abilities.progress {
            tokio::spawn(report(publisher.clone(), title, steps, finished));
        }
        Self(sender)
    }

    pub(super) fn set(&self, finished: usize) {
        self.0.send_replace(finished);
    }
}

async fn report(
    publisher: Publisher,
    title: String,
    steps: usize,
    mut finished: watch::Receiver<usize>,
) {
    static TOKENS: AtomicU32 = AtomicU32::new(0);
    tokio::time::sleep(PATIENCE).await;
    if finished.has_changed().is_err() {
        return;
    }
    let token =
        NumberOrString::String(format!("grammar-lsp/{}", TOKENS.fetch_add(1, Ordering::Relaxed)));
    let create = WorkDoneProgressCreateParams { token: token.clone() };
    if publisher.client.send_request::<WorkDoneProgressCreate>(create).await.is_err() {
        return;
    }
    let send = |progress| {
        let (token, value) = (token.clone(), ProgressParamsValue::WorkDone(progress));
        publisher.outbox.notify::<notification::Progress>(ProgressParams { token, value });
    };
    let begin = WorkDoneProgressBegin { title, percentage: Some(0), ..Default::default() };
    send(WorkDoneProgress::Begin(begin));
    while finished.changed().await.is_ok() {
        let percentage = Some((*finished.borrow() * 100 / steps) as u32);
        send(WorkDoneProgress::Report(WorkDoneProgressReport { percentage, ..Default::default() }));
        tokio::time::sleep(BETWEEN_REPORTS).await;
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
}
