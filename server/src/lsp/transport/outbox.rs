//! The one way to standard output.

use std::io::Write;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use serde::Serialize;
use tower_lsp::lsp_types::notification::Notification;

use super::uris::Spellings;

/// Messages leave in the order in which they are sent. Sending never waits for the editor.
#[derive(Clone)]
pub(in crate::lsp) struct Outbox {
    jobs: mpsc::Sender<Job>,
    pub(super) spellings: Arc<Spellings>,
}

enum Job {
    Write(Vec<u8>),
    Confirm(mpsc::Sender<()>),
}

impl Outbox {
    pub(in crate::lsp) fn to_standard_output() -> Self {
        // `Stdout` buffers by lines, so the editor would wake for a header and again for its body.
        #[cfg(unix)]
        if let Ok(handle) = std::os::fd::AsFd::as_fd(&std::io::stdout()).try_clone_to_owned() {
            return Self::new(std::fs::File::from(handle));
        }
        Self::new(std::io::stdout())
    }

    fn new(mut output: impl Write + Send + 'static) -> Self {
        let (sender, jobs) = mpsc::channel();
        std::thread::spawn(move || {
            for job in jobs {
                match job {
                    // If the editor has gone, the end of the input stops the server.
                    Job::Write(frame) => {
                        drop(output.write_all(&frame).and_then(|()| output.flush()))
                    }
                    Job::Confirm(done) => drop(done),
                }
            }
        });
        Self { jobs: sender, spellings: Arc::default() }
    }

    pub(in crate::lsp) fn send(&self, message: &impl Serialize) {
        let body = serde_json::to_vec(message).expect("protocol types serialize");
        let body = self.spellings.send(body);
        let header = format!("Content-Length: {}\r\n\r\n", body.len());
        let _ = self.jobs.send(Job::Write([header.as_bytes(), &body].concat()));
    }

    pub(in crate::lsp) fn notify<N: Notification>(&self, params: N::Params) {
        self.notify_with::<N>(params);
    }

    /// `params` is written as those of `N` are.
    pub(in crate::lsp) fn notify_with<N: Notification>(&self, params: impl Serialize) {
        #[derive(Serialize)]
        struct Envelope<P> {
            jsonrpc: &'static str,
            method: &'static str,
            params: P,
        }
        self.send(&Envelope { jsonrpc: "2.0", method: N::METHOD, params });
    }

    /// Waits, briefly, until all that was sent has been written.
    pub(in crate::lsp) fn flush(&self) {
        let (done, confirmation) = mpsc::channel();
        let _ = self.jobs.send(Job::Confirm(done));
        let _ = confirmation.recv_timeout(Duration::from_secs(1));
    }
}
