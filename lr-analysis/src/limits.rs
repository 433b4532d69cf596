//! What keeps a construction from running away.

/// Called now and then by long loops. It cancels them by unwinding.
pub type Poll<'a> = &'a dyn Fn();

pub(crate) const MAX_STATES: usize = 250_000;
pub(crate) const MAX_ITEMS: usize = 10_000_000;
pub(crate) const MAX_SET_MEGABYTES: usize = 256;
pub(crate) const MAX_CLASHES: usize = 2_000_000;
pub(crate) const MAX_SPLITTING_STEPS: usize = 200_000_000;

/// A construction stopped at a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("it needs more than {} {what}", grouped(*.limit))]
pub struct TooLarge {
    pub(crate) limit: usize,
    pub(crate) what: &'static str,
}

/// With a comma between thousands.
fn grouped(limit: usize) -> String {
    match limit {
        ..1000 => limit.to_string(),
        _ => format!("{},{:03}", grouped(limit / 1000), limit % 1000),
    }
}

pub(crate) fn within(count: usize, limit: usize, what: &'static str) -> Result<(), TooLarge> {
    if count <= limit { Ok(()) } else { Err(TooLarge { limit, what }) }
}

/// Whether that many sets of tokens may be allocated.
pub(crate) fn room_for_sets(sets: usize, tokens: usize) -> Result<(), TooLarge> {
    within((sets * tokens.div_ceil(64) * 8) >> 20, MAX_SET_MEGABYTES, "MB for sets of tokens")
}

/// Polls on every 256th step of a loop.
#[inline]
pub(crate) fn poll_at(step: usize, poll: Poll) {
    if step.is_multiple_of(256) {
        poll();
    }
}
