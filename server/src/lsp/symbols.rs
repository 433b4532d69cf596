//! Workspace symbols in the grammars that are not open.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::{Location, SymbolInformation, Url};

use super::handlers::reading::flat_symbol;
use super::positions::{Encoding, Positions};
use crate::db::{self, Analysis, lock};
use crate::ide::{outline, symbol_search};
use crate::workspace::files::{Disk, FileSystem, Version};
use crate::workspace::folders::grammars_under;
use crate::workspace::settings::Settings;

/// No more files than this are indexed, and no more symbols returned.
const MOST_FILES: usize = 2000;
const MOST_SYMBOLS: usize = 10_000;

/// The symbols of each file, kept until it changes on disk.
#[derive(Default)]
pub(super) struct SymbolIndex(Mutex<FxHashMap<PathBuf, (Version, Vec<SymbolInformation>)>>);

impl SymbolIndex {
    /// Leaves out the files in `open`.
    pub(super) fn search(
        &self,
        query: &str,
        folders: &[PathBuf],
        open: &[PathBuf],
        (settings, encoding): (&Settings, Encoding),
    ) -> Vec<SymbolInformation> {
        let mut paths: Vec<PathBuf> =
            folders.iter().flat_map(|it| grammars_under(it).files).collect();
        paths.sort();
        paths.dedup();
        let (mut index, mut found, mut grammars) = (lock(&self.0), Vec::new(), 0);
        index.retain(|path, _| paths.binary_search(path).is_ok());
        for path in paths.into_iter().filter(|it| !open.contains(it)) {
            let version = Disk.version(&path);
            if index.get(&path).is_none_or(|it| it.0 != version) {
                let symbols = db::catch(|| symbols(&path, settings, encoding));
                index.insert(path.clone(), (version, symbols.ok().flatten().unwrap_or_default()));
            }
            let all = &index[&path].1;
            let matching = all.iter().filter(|it| symbol_search::matches(&it.name, query));
            found.extend(matching.take(MOST_SYMBOLS - found.len()).cloned());
            grammars += usize::from(!all.is_empty());
            if grammars == MOST_FILES || found.len() == MOST_SYMBOLS {
                break;
            }
        }
        found
    }
}

fn symbols(path: &Path, settings: &Settings, encoding: Encoding) -> Option<Vec<SymbolInformation>> {
    let (text, uri) = (Disk.read(path).ok()?, Url::from_file_path(path).ok()?);
    if !grammar_syntax::is_grammar(&path.file_name()?.to_string_lossy(), &text) {
        return None;
    }
    let positions = Positions::new(&text, encoding);
    let analysis = Analysis::of_file(path, text, settings.clone(), Some(Arc::new(Disk)));
    let entries = (!analysis.is_excluded()).then(|| outline::outline(&analysis))?;
    let own = entries.into_iter().filter_map(|entry| {
        let (file, range) = analysis.locate(entry.range);
        let location = || Location::new(uri.clone(), positions.range(range));
        (file.path == path).then(|| flat_symbol(entry, location()))
    });
    Some(own.collect())
}
