//! The sample programs that the project file names, and what the parser makes of each.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use grammar_syntax::DeclarationKind;
use rustc_hash::FxHashSet;

use super::globs::Search;
use super::parse::{Failure, Outcome, TextParser};
use super::scan::{NoParser, with_scanning};
use super::{lexer_of, split_words};
use crate::db::configuration::configuration;
use crate::db::files::{FileInput, file_input};
use crate::db::parse::{lower, parsed};
use crate::db::{Analysis, Db, File, Unit, inputs, tables};
use crate::workspace::files::{Unreadable, normalized};

/// Each is looked at on every edit, to see whether it has changed.
const MOST_SAMPLES: usize = 500;
/// So few bytes of samples are parsed with each keystroke, and their findings never flicker.
const QUICK_BYTES: usize = 16 << 10;
/// What it costs to start on a sample, counted as bytes.
const BYTES_TO_START: usize = 1 << 10;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Sample {
    pub(crate) path: PathBuf,
    pub(crate) is_valid: bool,
}

#[derive(Default, PartialEq, Eq)]
pub(crate) struct Samples {
    pub(crate) all: Vec<Sample>,
    /// The patterns that name no file.
    pub(crate) unmatched: Vec<PathBuf>,
    /// Some were left out, past this many.
    pub(crate) limit: Option<usize>,
}

#[salsa::tracked]
fn samples(db: &dyn Db, unit: Unit) -> Samples {
    let (settings, mut samples) = (&configuration(db, unit).settings, Samples::default());
    let home = unit.path(db).parent().unwrap_or(Path::new(""));
    let (mut seen, mut search) = (FxHashSet::default(), Search::new(db));
    // A file that both name is to be rejected, so that `accept` can name the folder above.
    for (patterns, is_valid) in [(&settings.reject, false), (&settings.accept, true)] {
        for pattern in patterns {
            let found = search.files(&normalized(&home.join(pattern)));
            samples.unmatched.extend(found.is_empty().then(|| pattern.clone()));
            let new = found.into_iter().filter(|it| seen.insert(it.clone()));
            samples.all.extend(new.map(|path| Sample { path, is_valid }));
        }
    }
    samples.limit =
        (search.is_exhausted() || samples.all.len() > MOST_SAMPLES).then_some(MOST_SAMPLES);
    samples.all.truncate(MOST_SAMPLES);
    samples
}

/// Whether the lexer's state is set by code that we do not follow, such as the grammar's actions.
#[salsa::tracked(returns(copy))]
fn is_steered(db: &dyn Db, unit: Unit) -> bool {
    let Some(file) = lexer_of(db, unit) else {
        return false;
    };
    let (switches, parsed): (FxHashSet<&str>, _) =
        (file.lexer().actions.switches().collect(), parsed(db, unit));
    let syntax = &parsed.reading.syntax;
    let blocks =
        syntax.declarations.iter().filter(|it| it.kind == DeclarationKind::Code).map(|it| it.range);
    let actions = syntax
        .alternatives
        .iter()
        .flat_map(|it| &it.elements)
        .filter_map(|it| Some(it.action()?.code));
    let mut words = blocks.chain(actions).flat_map(|it| split_words(&parsed.text[it]));
    file.lexer().is_steered() || !switches.is_empty() && words.any(|it| switches.contains(it))
}

#[salsa::tracked(returns(copy))]
fn is_whole(db: &dyn Db, unit: Unit) -> bool {
    !parsed(db, unit).reading.syntax.damaged
        && lower(db, unit).as_ref().is_ok_and(|it| !it.has_undefined)
}

pub(super) fn with_text_parser<T>(
    db: &dyn Db,
    unit: Unit,
    work: impl FnOnce(&TextParser) -> T,
) -> Result<T, NoParser> {
    let tables = &tables::automaton(db, unit).as_ref().map_err(|&it| it)?.tables;
    is_whole(db, unit).then_some(()).ok_or(NoParser::BrokenGrammar)?;
    let (parser, is_general) = inputs::runner(db, unit, tables);
    let is_general = is_general && !tables.conflicts().is_empty();
    let is_steered = is_steered(db, unit);
    with_scanning(db, unit, |scanning| {
        work(&TextParser { scanning, tables, parser, is_general, is_steered })
    })
}

/// `None` for one that is accepted without a guess.
#[salsa::tracked(no_eq)]
fn outcome(db: &dyn Db, unit: Unit, sample: FileInput) -> Result<Option<Outcome>, NoParser> {
    let Ok(file) = sample.content(db) else { return Ok(None) };
    with_text_parser(db, unit, |parser| {
        let input = file.text.as_bytes();
        let mut outcome = parser.accepts_plainly(input).is_none().then(|| parser.parse(input))?;
        if outcome.failure.as_ref().is_none_or(|it| matches!(it, Failure::TooLarge(_))) {
            outcome.scan.words = Vec::new();
        }
        Some(outcome)
    })
}

/// Whether the outcomes can be had without a wait. It depends on all that they do, so it is made
/// anew whenever one of them is.
#[salsa::tracked(no_eq)]
fn readiness(db: &dyn Db, unit: Unit) -> AtomicBool {
    let size =
        |it: &Sample| file_input(db, &it.path).content(db).as_ref().map_or(0, |it| it.text.len());
    let bytes: usize = samples(db, unit).all.iter().map(|it| size(it) + BYTES_TO_START).sum();
    AtomicBool::new(bytes <= QUICK_BYTES || with_text_parser(db, unit, |_| ()).is_err())
}

impl Analysis {
    /// Whether [`Self::parse_samples`] has little or nothing left to do.
    pub(crate) fn are_samples_ready(&self) -> bool {
        readiness(&self.db, self.unit).load(Ordering::Relaxed)
    }

    pub(crate) fn parse_samples(&self) {
        self.samples().all.iter().for_each(|it| _ = self.outcome_of(it));
        readiness(&self.db, self.unit).store(true, Ordering::Relaxed);
    }

    pub(crate) fn samples(&self) -> &Samples {
        samples(&self.db, self.unit)
    }

    pub(crate) fn text_of(&self, sample: &Sample) -> Result<&Arc<File>, &Unreadable> {
        file_input(&self.db, &sample.path).content(&self.db).as_ref()
    }

    /// `None` for one that is accepted without a guess.
    pub(crate) fn outcome_of(&self, sample: &Sample) -> Result<Option<&Outcome>, &NoParser> {
        outcome(&self.db, self.unit, file_input(&self.db, &sample.path))
            .as_ref()
            .map(Option::as_ref)
    }
}
