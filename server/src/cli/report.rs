use super::output::Status;

#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(_: &Arguments) -> Status {
    Status::Failed
}
