//! Which lexer belongs to which grammar.
//!
//! A setting decides, if there is one. Otherwise the lexer nearby that names most of the grammar's
//! tokens is taken, provided that most of what it returns is theirs.

use std::path::{Path, PathBuf};

use grammar_syntax::ActionLanguage;
use grammar_syntax::lexers::{Returned, flex};
use rustc_hash::FxHashSet;

use super::globs::Search;
use super::nearby::{
    GRAMMAR_FOLDERS, LEXER_FOLDERS, MOST_CANDIDATES, candidates, likeness, name, stem, words,
};
use super::vocabulary::{Vocabulary, vocabulary};
use super::{LexerFile, is_lexer, reading};
use crate::db::configuration::{configuration, nearest_project_file};
use crate::db::files::{FileInput, file_input, folder};
use crate::db::parse::parsed;
use crate::db::{Db, Unit};
use crate::workspace::files::normalized;
use crate::workspace::settings::LexerChoice;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Pairing {
    /// It is the grammar's own if the lexer is a section of that.
    pub(crate) path: PathBuf,
    /// A setting names it.
    pub(crate) is_chosen: bool,
    /// It fits another grammar better, so what it lacks for this one may be no mistake.
    pub(crate) is_doubtful: bool,
}

/// What pairing needs of a lexer. Most edits leave it equal.
#[derive(Default, PartialEq, Eq)]
struct Names {
    returned: FxHashSet<String>,
    mentioned: FxHashSet<String>,
    /// The stems of the headers that it includes.
    headers: Vec<String>,
    is_flex: bool,
}

#[salsa::tracked]
fn names(db: &dyn Db, input: FileInput) -> Names {
    let Some(file) = reading(db, input) else { return Names::default() };
    let (actions, LexerFile { written, .. }) = (&file.lexer().actions, file);
    let returned = actions.all_effects().flat_map(|it| &it.returns).filter_map(|it| match it {
        Returned::Name(name, _) => Some(actions.name(*name).to_owned()),
        _ => None,
    });
    let returned: FxHashSet<String> = returned.collect();
    let written_words = actions.words().iter().map(|&it| file.text()[it].to_owned());
    let header = |it: &String| stem(Path::new(it.trim_matches(['"', '<', '>']))).to_owned();
    Names {
        mentioned: written_words.chain(returned.iter().cloned()).collect(),
        returned,
        headers: actions.includes().iter().map(header).collect(),
        is_flex: written.rules_start.is_some(),
    }
}

/// Flex writes C, so a parser in another language gets its tokens elsewhere.
#[salsa::tracked(returns(copy))]
fn takes_flex(db: &dyn Db, unit: Unit) -> bool {
    let syntax = &parsed(db, unit).reading.syntax;
    let language = syntax.options.language.or(syntax.dialect.generator().language);
    matches!(language, Some(ActionLanguage::C | ActionLanguage::Cxx))
}

#[salsa::tracked]
pub(super) fn pairing(db: &dyn Db, unit: Unit) -> Option<Pairing> {
    let own = unit.path(db);
    if is_lexer(db, unit) {
        return None;
    }
    match &configuration(db, unit).settings.lexer {
        Some(LexerChoice::None) => return None,
        Some(LexerChoice::File(path)) => {
            let path = normalized(&own.parent()?.join(path));
            return Some(Pairing { path, is_chosen: true, is_doubtful: false });
        }
        None if !takes_flex(db, unit) => {
            let own = || Pairing { path: own.clone(), is_chosen: false, is_doubtful: false };
            return super::section(db, unit).is_some().then(own);
        }
        None => {}
    }
    let lexers = candidates(db, own, (GRAMMAR_FOLDERS, LEXER_FOLDERS), flex::is_lexer_name);
    let fitting = lexers.into_iter().filter_map(|path| {
        let (rank, is_doubtful) = fit(db, own, vocabulary(db, unit), &path)?;
        Some((
            (!is_doubtful, rank, likeness(&path, own)),
            Pairing { path, is_chosen: false, is_doubtful },
        ))
    });
    fitting.rev().max_by_key(|it| it.0).map(|it| it.1)
}

/// How many tokens the lexer names, and whether it fits another grammar better.
fn fit(
    db: &dyn Db,
    grammar: &Path,
    vocabulary: &Vocabulary,
    lexer: &Path,
) -> Option<(usize, bool)> {
    let names = Some(names(db, file_input(db, lexer))).filter(|it| it.is_flex)?;
    let named: FxHashSet<_> =
        names.mentioned.iter().filter_map(|it| vocabulary.mentioned(it)).collect();
    let known = names.returned.iter().filter(|it| vocabulary.named(it).is_some()).count();
    let is_akin = |it: &Path| {
        stem(it) == stem(lexer) || names.headers.iter().any(|header| header == stem(it))
    };

    let mut others = rivals(db, grammar);
    others.extend(rivals(db, lexer).into_iter().filter(|it| it.parent() != grammar.parent()));
    let is_better = |rival: &PathBuf| {
        let words = words(db, file_input(db, rival));
        let theirs = names.returned.iter().filter(|it| words.contains(*it)).count();
        let by_name = is_akin(rival).cmp(&is_akin(grammar));
        by_name.then(theirs.cmp(&known)).is_gt() && (theirs > 0 || known == 0)
    };
    let is_doubtful = others.iter().any(is_better);
    let has_names = vocabulary.written().filter(|it| it.1.number.is_none()).count();
    let fits = match () {
        () if is_doubtful => known > 0 && known * 5 >= names.returned.len() * 4,
        () if vocabulary.has_own_lexer => named.len() * 2 >= has_names.max(1),
        () if is_akin(grammar) => true,
        () if names.returned.is_empty() => others.is_empty() || named.len() * 2 >= has_names.max(1),
        () => known * 2 >= names.returned.len() || others.is_empty() && known > 0,
    };
    fits.then_some((named.len(), is_doubtful))
}

fn is_grammar_name(name: &str) -> bool {
    let extension = name.strip_suffix(".in").unwrap_or(name).rsplit_once('.');
    extension.is_some_and(|it| {
        it.1.starts_with('y') && grammar_syntax::may_be_grammar(&format!("a.{}", it.1))
            || it.1 == "bison"
            || it.1 == "lemon"
    })
}

/// The other grammars in the folder of a file.
pub(super) fn rivals(db: &dyn Db, path: &Path) -> Vec<PathBuf> {
    let beside = path.parent().map_or(&[][..], |it| folder(db, it));
    let mut others: Vec<_> =
        beside.iter().filter(|it| *it != path && is_grammar_name(name(it))).cloned().collect();
    others.sort_by_key(|it| std::cmp::Reverse(likeness(it, path)));
    others.truncate(MOST_CANDIDATES);
    others
}

/// The grammar's own unit has the last word: see [`pairing`].
#[salsa::tracked]
pub(super) fn grammar_of_lexer(db: &dyn Db, unit: Unit) -> Option<PathBuf> {
    let own = unit.path(db);
    let names = Some(names(db, file_input(db, own))).filter(|it| it.is_flex)?;
    let rank = |grammar: &PathBuf| {
        let words = words(db, file_input(db, grammar));
        let is_known = |it: &&String| {
            words.contains(*it) || it.split_once('_').is_some_and(|it| words.contains(it.1))
        };
        let known = names.returned.iter().filter(is_known).count();
        let is_akin =
            stem(grammar) == stem(own) || names.headers.iter().any(|it| it == stem(grammar));
        (is_akin && known > 0, known, likeness(grammar, own))
    };
    let mut grammars = grammars_naming(db, own);
    if grammars.is_empty() {
        grammars = candidates(db, own, (LEXER_FOLDERS, GRAMMAR_FOLDERS), is_grammar_name);
    }
    grammars.into_iter().rev().max_by_key(rank)
}

/// Those to which the project file gives this lexer.
fn grammars_naming(db: &dyn Db, lexer: &Path) -> Vec<PathBuf> {
    let Some((project, root)) = nearest_project_file(db, lexer, &mut Vec::new()) else {
        return Vec::new();
    };
    let (choice, mut search) = (Some(LexerChoice::File(lexer.to_owned())), Search::new(db));
    let patterns = project.patterns_where(|it| it.lexer == choice);
    let found = patterns.into_iter().flat_map(|it| search.files(&root.join(it)));
    let is_given =
        |it: &PathBuf| is_grammar_name(name(it)) && project.settings_for(it, root).lexer == choice;
    found.filter(is_given).take(MOST_CANDIDATES).collect()
}
