//! The language server. Only this module knows LSP types and position encodings.

mod backend;
mod buffers;
mod capabilities;
mod commands;
mod context;
mod custom;
mod document;
mod handlers;
mod locations;
mod positions;
mod progress;
mod publish;
mod published;
mod scratch;
mod session;
mod symbols;
mod transport;
mod units;

use std::process::ExitCode;

use tower_lsp::LspService;

use self::backend::Backend;
use self::session::Session;
use self::transport::Outbox;

/// Serves one editor on standard input and output.
pub(crate) fn serve() -> ExitCode {
    tracing_subscriber::fmt()
        .with_writer(std::io::stderr)
        .with_max_level(tracing::Level::WARN)
        .init();
    let runtime = match tokio::runtime::Builder::new_current_thread().enable_time().build() {
        Ok(runtime) => runtime,
        Err(error) => {
            tracing::error!("cannot start: {error}");
            return ExitCode::FAILURE;
        }
    };
    let outbox = Outbox::to_standard_output();
    let service =
        LspService::build(|client| Backend { session: Session::new(client, outbox.clone()) });
    #[cfg(debug_assertions)]
    let service = service.custom_method("grammar/panic", panic_on_request);
    let (service, socket) = custom::register(service).finish();
    let code = runtime.block_on(transport::run(std::io::stdin(), service, socket, &outbox));
    outbox.flush();
    scratch::remove();
    runtime.shutdown_background();
    code
}

/// Lets the tests see that a panic fails one request only, in a document's work or outside it.
#[cfg(debug_assertions)]
async fn panic_on_request(
    backend: &Backend,
    document: tower_lsp::lsp_types::TextDocumentIdentifier,
) -> tower_lsp::jsonrpc::Result<()> {
    backend.session.answer(&document.uri, |_| -> Option<()> { panic!("on request") }).await?;
    panic!("on request")
}
