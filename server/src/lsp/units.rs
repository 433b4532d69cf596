//! The units that the open documents belong to, each with a database of its own.
//!
//! Every open document has a unit. Where several files form one grammar, the units of all but one
//! only find out which that one is, and *follow* it: it is analysed once and answers for them all,
//! whether its own file is open or not.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::buffers::{Buffers, Documents};
use super::context::Context;
use super::document::{Document, Snapshot};
use crate::db::{Analysis, File, Project, lock};
use crate::diagnostics::Baseline;
use crate::workspace::files::Fixed;
use crate::workspace::settings::Settings;

#[derive(Default)]
pub(super) struct Units {
    pub(super) documents: Arc<Documents>,
    /// Those of the editor.
    pub(super) settings: Mutex<Arc<Settings>>,
    all: Mutex<FxHashMap<PathBuf, Arc<Unit>>>,
}

pub(super) struct Unit {
    pub(super) path: PathBuf,
    name: String,
    pub(super) buffers: Arc<Buffers>,
    /// Never held for long, since the async thread takes it.
    stamp: Mutex<Stamp>,
    /// With the stamp that it has caught up with.
    project: Mutex<Option<(Project, Stamp)>>,
    leader: Mutex<Option<Leader>>,
    baseline: Mutex<Option<(u64, Arc<Baseline>)>>,
    /// Diagnostics have been asked for, and that work has not yet looked at the files.
    pub(super) awaits_diagnostics: AtomicBool,
}

#[derive(Clone)]
struct Leader {
    unit: Arc<Unit>,
    /// Its own settings agree that the follower belongs to it.
    accepts: bool,
}

/// Counts the changes to what a unit depends on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Stamp {
    edits: u64,
    /// Saves, settings, and changes on disk. After these, the conflicts count as old.
    others: u64,
    is_retired: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Change {
    Edit,
    Other,
}

/// A unit as it was at one moment.
pub(super) struct State {
    pub(super) analysis: Analysis,
    pub(super) unit: Arc<Unit>,
    pub(super) stamp: Stamp,
}

impl Units {
    pub(super) fn all(&self) -> Vec<Arc<Unit>> {
        lock(&self.all).values().cloned().collect()
    }

    /// Those whose answers may depend on the file.
    pub(super) fn reading(&self, path: &Path) -> Vec<Arc<Unit>> {
        let all = lock(&self.all);
        all.values().filter(|it| it.path == path || it.buffers.has_seen(path)).cloned().collect()
    }

    /// The document must be among [`Self::documents`] already.
    pub(super) fn open(&self, document: &Document) {
        self.find_or_add(&mut lock(&self.all), &document.path, document.file_name());
    }

    fn find_or_add(
        &self,
        all: &mut FxHashMap<PathBuf, Arc<Unit>>,
        path: &Path,
        name: &str,
    ) -> Arc<Unit> {
        let new = || Unit {
            path: path.to_owned(),
            name: name.to_owned(),
            buffers: Buffers::new(self.documents.clone()),
            stamp: Mutex::default(),
            project: Mutex::default(),
            leader: Mutex::default(),
            baseline: Mutex::default(),
            awaits_diagnostics: AtomicBool::new(false),
        };
        all.entry(path.to_owned()).or_insert_with(|| Arc::new(new())).clone()
    }

    /// Takes out the units that no open document needs. Nothing is published for them afterwards.
    pub(super) fn retire_unneeded(&self) -> Vec<Arc<Unit>> {
        let mut all = lock(&self.all);
        let open = all.values().filter(|it| self.documents.at(&it.path).is_some());
        let needed: Vec<Arc<Unit>> = open
            .flat_map(|it| it.leader().map(|it| it.unit).into_iter().chain([it.clone()]))
            .collect();
        let unneeded = all.extract_if(|_, unit| !needed.iter().any(|it| Arc::ptr_eq(it, unit)));
        unneeded.map(|(_, unit)| unit).inspect(|it| it.retire()).collect()
    }

    /// The open documents that a unit answers for.
    pub(super) fn served_by(&self, unit: &Unit) -> Vec<Arc<Document>> {
        let is_served = |it: &Arc<Unit>| match it.leader().filter(|it| it.accepts) {
            Some(leader) => leader.unit.path == unit.path,
            None => it.path == unit.path,
        };
        self.all()
            .into_iter()
            .filter(is_served)
            .filter_map(|it| self.documents.at(&it.path))
            .collect()
    }

    /// The latest state of a unit; `None` once it is retired. This cancels the work on earlier
    /// states and waits for it to stop, so the caller must hold no other.
    pub(super) fn catch_up(&self, unit: &Arc<Unit>, abandoned: &Arc<AtomicBool>) -> Option<State> {
        self.state(unit, &mut lock(&unit.project), abandoned)
    }

    /// As [`Self::catch_up`]. Every change made while it waits its turn is served by this call.
    pub(super) fn catch_up_for_diagnostics(&self, unit: &Arc<Unit>) -> Option<State> {
        let mut slot = lock(&unit.project);
        unit.awaits_diagnostics.store(false, Ordering::SeqCst);
        self.state(unit, &mut slot, &Arc::default())
    }

    fn state(
        &self,
        unit: &Arc<Unit>,
        slot: &mut Option<(Project, Stamp)>,
        abandoned: &Arc<AtomicBool>,
    ) -> Option<State> {
        let stamp = unit.stamp();
        if stamp.is_retired {
            slot.take().iter_mut().for_each(|(project, _)| project.cancel());
            return None;
        }
        let settings = lock(&self.settings).clone();
        let (project, held) = slot.get_or_insert_with(|| {
            (Project::new(&unit.path, &unit.name, settings.clone(), unit.buffers.clone()), stamp)
        });
        if *held != stamp {
            project.update(settings);
            *held = stamp;
        }
        Some(State { analysis: project.analysis(abandoned.clone()), unit: unit.clone(), stamp })
    }

    /// The state of the unit that answers for this one's file, which is mostly itself.
    pub(super) fn leading(&self, own: State, abandoned: &Arc<AtomicBool>) -> Option<State> {
        let unit = own.unit.clone();
        let wanted = own.analysis.leader().filter(|_| self.documents.at(&unit.path).is_some());
        let Some(path) = wanted.map(Path::to_owned) else {
            *lock(&unit.leader) = None;
            return Some(own);
        };
        drop(own);
        let leader = {
            // Under one lock, so that the leader is not retired before it has its follower.
            let mut all = lock(&self.all);
            let leader = self.find_or_add(&mut all, &path, &path.file_name()?.to_string_lossy());
            let accepts = unit.leader().is_some_and(|it| it.accepts && it.unit.path == path);
            *lock(&unit.leader) = Some(Leader { unit: leader.clone(), accepts });
            leader
        };
        let state = self.catch_up(&leader, abandoned);
        let state =
            state.filter(|it| it.analysis.includes(&unit.path) && it.analysis.leader().is_none());
        lock(&unit.leader).iter_mut().for_each(|it| it.accepts = state.is_some());
        state.or_else(|| self.catch_up(&unit, abandoned))
    }

    /// For a question about a document, if the latest text is still the one it was asked on.
    pub(super) fn context<'a>(
        &self,
        document: &'a Document,
        asked: &Arc<Snapshot>,
        abandoned: &Arc<AtomicBool>,
    ) -> Option<Context<'a>> {
        let unit = lock(&self.all).get(&document.path)?.clone();
        let State { analysis, unit, .. } =
            self.leading(self.catch_up(&unit, abandoned)?, abandoned)?;
        let is_current = || document.current().serial == asked.serial;
        // The text is read on first use, so look again once it has been.
        let context = is_current()
            .then(|| Context::new(document, asked.clone(), analysis, unit.buffers.clone()));
        context.filter(|_| is_current())
    }

    /// For a question about a text that edits have overtaken. It is analysed apart, so further
    /// edits do not cancel it.
    pub(super) fn earlier_context<'a>(
        &self,
        document: &'a Document,
        asked: &Arc<Snapshot>,
        abandoned: &Arc<AtomicBool>,
    ) -> Context<'a> {
        let buffers = Buffers::new(self.documents.clone());
        let texts = vec![(document.path.clone(), asked.text().clone())];
        let files = Arc::new(Fixed { texts, behind: Some(buffers.clone()) });
        let settings = lock(&self.settings).clone();
        let project = Project::new(&document.path, document.file_name(), settings, files);
        Context::new(document, asked.clone(), project.analysis(abandoned.clone()), buffers)
    }
}

impl Unit {
    pub(super) fn note(&self, change: Change) {
        let mut stamp = lock(&self.stamp);
        match change {
            Change::Edit => stamp.edits += 1,
            Change::Other => stamp.others += 1,
        }
    }

    fn retire(&self) {
        lock(&self.stamp).is_retired = true;
        *lock(&self.leader) = None;
    }

    pub(super) fn stamp(&self) -> Stamp {
        *lock(&self.stamp)
    }

    fn leader(&self) -> Option<Leader> {
        lock(&self.leader).clone()
    }

    /// Runs `action` unless the unit has changed, and lets no change come between.
    pub(super) fn if_current(&self, stamp: Stamp, action: impl FnOnce()) {
        let current = lock(&self.stamp);
        if *current == stamp && !stamp.is_retired {
            action();
        }
    }

    /// Whether a file has changed behind the editor's back.
    pub(super) fn is_stale(&self) -> bool {
        let slot = lock(&self.project);
        slot.as_ref().is_some_and(|(project, held)| project.is_stale() && *held == self.stamp())
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }
}

impl State {
    /// The grammar as its files were last opened or saved.
    pub(super) fn baseline(&self) -> Arc<Baseline> {
        let known = lock(&self.unit.baseline).clone().filter(|it| it.0 == self.stamp.others);
        known.map(|it| it.1).unwrap_or_else(|| {
            let saved = |file: &File| match self.unit.buffers.documents.at(&file.path) {
                Some(document) => document.saved().text().clone(),
                None => file.text.clone(),
            };
            let baseline = Arc::new(Baseline::saved(self.analysis.joined(saved)));
            *lock(&self.unit.baseline) = Some((self.stamp.others, baseline.clone()));
            baseline
        })
    }
}
