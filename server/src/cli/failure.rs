//! Why a command has no answer for a file.

use serde_json::Value;

use super::output::Status;
use crate::db::NoTables;

pub(super) struct Failure {
    pub(super) message: String,
    pub(super) status: Status,
    /// Printed in the answer's place.
    pub(super) stand_in: String,
}

impl Failure {
    /// Unless the call itself has failed, a program that asked for JSON gets `empty`, with the
    /// reason under `error`.
    pub(super) fn with_json(self, mut empty: Value) -> Self {
        if self.status == Status::Failed {
            return self;
        }
        empty["error"] = self.message.as_str().into();
        Self { stand_in: format!("{empty}\n"), ..self }
    }
}

/// A wrong call, an unreadable file or a limit.
impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self { message, status: Status::Failed, stand_in: String::new() }
    }
}

impl From<NoTables> for Failure {
    fn from(reason: NoTables) -> Self {
        let status = match reason {
            NoTables::TooLarge(_) | NoTables::FileTooLarge => Status::Failed,
            NoTables::NoRules | NoTables::NotAnalysed | NoTables::Unproductive => Status::Findings,
        };
        Self { status, ..reason.to_string().into() }
    }
}
