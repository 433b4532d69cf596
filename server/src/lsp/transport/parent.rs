//! Noticing that the editor has died while something else holds the server's input open.

use std::path::PathBuf;
use std::time::Duration;

const INTERVAL: Duration = Duration::from_secs(1);

/// Calls `gone` when the process ends. One that cannot be seen now is not watched: the system has
/// no `/proc`, or the editor runs outside the server's container.
pub(super) fn watch(process: u64, gone: impl FnOnce() + Send + 'static) {
    let entry = PathBuf::from(format!("/proc/{process}"));
    if entry.exists() {
        tokio::spawn(async move {
            while entry.exists() {
                tokio::time::sleep(INTERVAL).await;
            }
            gone();
        });
    }
}
