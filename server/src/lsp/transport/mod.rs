//! Carries messages between the editor and tower-lsp's service.
//!
//! tower-lsp's own loop ends on one malformed frame, lets a panic take the process down, and
//! outlives `exit`. This one answers such a frame or request with an error and goes on. It also
//! runs each handler up to its first await before it takes the next message, which keeps edits in
//! order at any number of requests in flight.

mod frames;
mod initialize;
mod outbox;
mod parent;
mod uris;

use std::io::{BufReader, Read};
use std::panic::AssertUnwindSafe;
use std::process::ExitCode;
use std::task::Poll;

use futures::{FutureExt, SinkExt, StreamExt};
use tokio::sync::mpsc;
use tower::Service;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::{ClientSocket, LanguageServer, LspService};

use self::frames::Message;
pub(super) use self::outbox::Outbox;

enum Event {
    Received(Message),
    /// The input has ended, or the editor's process has.
    EditorGone,
}

pub(super) async fn run(
    input: impl Read + Send + 'static,
    mut service: LspService<impl LanguageServer>,
    socket: ClientSocket,
    outbox: &Outbox,
) -> ExitCode {
    let (events, mut inbox) = mpsc::unbounded_channel();
    let (from_reader, spellings) = (events.clone(), outbox.spellings.clone());
    std::thread::spawn(move || {
        let mut input = BufReader::with_capacity(1 << 16, input);
        while let Some(message) = frames::read(&mut input, &spellings) {
            let _ = from_reader.send(Event::Received(message));
        }
        let _ = from_reader.send(Event::EditorGone);
    });
    let (to_editor, mut from_editor) = socket.split();
    let forwarded = outbox.clone();
    tokio::spawn(to_editor.for_each(move |request| {
        forwarded.send(&request);
        std::future::ready(())
    }));

    let mut shut_down = false;
    while let Some(Event::Received(message)) = inbox.recv().await {
        match message {
            Message::Request(request) if request.method() == "exit" => break,
            Message::Request(request) => {
                shut_down |= request.method() == "shutdown";
                if let Some(process) = editor_process(&request) {
                    let events = events.clone();
                    parent::watch(process, move || drop(events.send(Event::EditorGone)));
                }
                dispatch(&mut service, request, outbox).await;
            }
            Message::Response(response) => drop(from_editor.send(response).await),
            Message::Malformed(id, error) => {
                tracing::warn!("a malformed message: {}", error.message);
                outbox.send(&Response::from_error(id, error));
            }
        }
    }
    if shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

async fn dispatch(
    service: &mut LspService<impl LanguageServer>,
    request: Request,
    outbox: &Outbox,
) {
    if std::future::poll_fn(|context| service.poll_ready(context)).await.is_err() {
        return;
    }
    let (id, outbox) = (request.id().cloned(), outbox.clone());
    let answered = AssertUnwindSafe(service.call(request)).catch_unwind().map(move |outcome| {
        let failure = |id: Id| Response::from_error(id, Error::internal_error());
        if let Some(response) = outcome.map_or_else(|_| id.map(failure), |it| it.ok().flatten()) {
            outbox.send(&response);
        }
    });
    let mut answered = Box::pin(answered);
    if futures::poll!(&mut answered) == Poll::Pending {
        tokio::spawn(answered);
    }
}

fn editor_process(request: &Request) -> Option<u64> {
    request.params().filter(|_| request.method() == "initialize")?.get("processId")?.as_u64()
}
