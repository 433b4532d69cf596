//! Independent jobs on all cores.
//!
//! The caller's poll belongs to its thread, so that thread takes jobs too and alone is cancelled.
//! When it unwinds it raises a flag, at which the polls of the others unwind as well. They are plain
//! threads: one that waited in a pool would run other work inside the caller's query.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use crate::Poll;

/// How often the caller polls while it waits for the last jobs.
const PATIENCE: Duration = Duration::from_millis(1);

struct RaiseOnDrop<'a>(&'a AtomicBool);

impl Drop for RaiseOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

/// The result of each job, in order. `RAYON_NUM_THREADS` limits the threads.
pub(crate) fn map<J: Sync, R: Send>(
    jobs: &[J],
    poll: Poll,
    work: impl Fn(&J, Poll) -> R + Sync,
) -> Vec<R> {
    let (next, is_stopped) = (AtomicUsize::new(0), AtomicBool::new(false));
    let take_jobs = |poll: Poll| {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        let taken = numbers.map_while(|number| Some((number, jobs.get(number)?)));
        taken.inspect(|_| poll()).map(|(number, job)| (number, work(job, poll))).collect::<Vec<_>>()
    };
    let stop_with_caller = || {
        if is_stopped.load(Relaxed) {
            resume_unwind(Box::new(()));
        }
    };
    let threads = if jobs.len() > 1 { rayon::current_num_threads().min(jobs.len()) } else { 1 };
    let mut results = std::thread::scope(|scope| {
        let _guard = RaiseOnDrop(&is_stopped);
        let (at_work, all_done) = mpsc::channel::<()>();
        let start = |_| {
            let (at_work, take_jobs, poll) = (at_work.clone(), &take_jobs, &stop_with_caller);
            let helper = move || {
                let _at_work = at_work;
                take_jobs(poll)
            };
            // Without another thread the work only takes longer.
            std::thread::Builder::new().spawn_scoped(scope, helper).ok()
        };
        let others: Vec<_> = (1..threads).filter_map(start).collect();
        drop(at_work);
        let mut results = take_jobs(poll);
        while all_done.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
            poll();
        }
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        results
    });
    results.sort_unstable_by_key(|it| it.0);
    results.into_iter().map(|it| it.1).collect()
}
