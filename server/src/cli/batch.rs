//! Running a command over many files and folders, on all cores and in a stable order.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::{Mutex, mpsc};

use super::Failure;
use super::input::Input;
use super::output::{Answer, Status, complain, conclude, with_progress};
use crate::db::{self, lock};
use crate::workspace::folders::grammars_under;
use crate::workspace::settings::Settings;

/// How many files each core may be ahead of the output, since each holds its tables until then.
const AHEAD_PER_CORE: usize = 4;

/// The files that a call names, and those under the folders that it names.
pub(super) struct Batch {
    /// Each with whether it was named itself.
    pub(super) files: Vec<(PathBuf, bool)>,
    folders: Vec<PathBuf>,
    status: Status,
}

impl Batch {
    pub(super) fn of(paths: &[PathBuf]) -> Self {
        let mut batch = Self { files: Vec::new(), folders: Vec::new(), status: Status::Fine };
        for path in paths {
            if !path.is_dir() {
                batch.files.push((path.clone(), true));
                continue;
            }
            let found = grammars_under(path);
            for failure in &found.failures {
                batch.status = complain(path, failure);
            }
            let plain = |it: PathBuf| it.strip_prefix(".").map(PathBuf::from).unwrap_or(it);
            batch.files.extend(found.files.into_iter().map(|it| (plain(it), false)));
            batch.folders.push(path.clone());
        }
        batch
    }

    /// `prepare` runs on several files at once. `finish` gets them one by one, in order, and its
    /// answer is printed. Returns the worst status.
    pub(super) fn run<T: Send>(
        &self,
        settings: &Settings,
        prepare: impl Fn(&Input) -> Result<T, Failure> + Sync,
        mut finish: impl FnMut(&Input, T) -> Result<Answer, Failure>,
    ) -> Status {
        let work = |index: usize| {
            db::catch(|| {
                let opened = match &self.files[index] {
                    (path, true) => Some(Input::open(path, settings.clone())?),
                    (path, false) => Input::open_if_grammar(path, settings.clone())?,
                };
                opened.map(|input| Ok((prepare(&input)?, input))).transpose()
            })
        };
        let (mut status, mut grammars) = (self.status, 0);
        self.in_order(work, |index, prepared| {
            let outcome = match prepared {
                Ok(Ok(None)) => return,
                Ok(Ok(Some((prepared, input)))) => db::catch(|| finish(&input, prepared)),
                Ok(Err(failure)) => Ok(Err(failure)),
                Err(interrupted) => Err(interrupted),
            };
            grammars += 1;
            status = status.max(conclude(&self.files[index].0, outcome));
        });
        for folder in self.folders.iter().filter(|_| grammars == 0) {
            complain(folder, "no grammar was found in this folder");
        }
        status
    }

    /// On threads of its own and not on a pool: a pool's thread that waits inside one analysis may
    /// take up another, and salsa allows a thread only one database at a time.
    fn in_order<R: Send>(&self, work: impl Fn(usize) -> R + Sync, mut take: impl FnMut(usize, R)) {
        const STACK_BYTES: usize = 8 << 20;
        let count = self.files.len();
        if count == 1 {
            return take(0, with_progress(&self.files[0].0, || work(0)));
        }
        let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
        let ((orders, queue), (results, done)) = (mpsc::channel(), mpsc::channel());
        let (queue, work) = (&Mutex::new(queue), &work);
        std::thread::scope(|scope| {
            for results in std::iter::repeat_n(results, cores.min(count)) {
                let next = || lock(queue).recv().ok();
                let serve = move || {
                    std::iter::from_fn(next).try_for_each(|it| results.send((it, work(it))).ok())
                };
                let worker = std::thread::Builder::new().stack_size(STACK_BYTES);
                worker.spawn_scoped(scope, serve).expect("a thread can be started");
            }
            let (mut ready, mut ordered) = (BTreeMap::new(), 0);
            for index in 0..count {
                let horizon = count.min(index + AHEAD_PER_CORE * cores);
                (std::mem::replace(&mut ordered, horizon)..horizon)
                    .for_each(|it| _ = orders.send(it));
                let result = with_progress(&self.files[index].0, || {
                    loop {
                        match ready.remove(&index) {
                            Some(result) => break result,
                            None => ready.extend([done.recv().expect("every order is answered")]),
                        }
                    }
                });
                take(index, result);
            }
            drop(orders);
        });
    }
}
