//! Sets of tokens. One that is shortened carries the whole along, for the editor to link to.

use lr_analysis::Symbol;

use crate::db::names::Names;
use crate::markup::Prose;
use crate::phrases;

/// Adds the set to `prose`.
pub(super) fn add(
    prose: Prose,
    names: Names,
    title: &str,
    tokens: impl Iterator<Item = Symbol>,
    most: usize,
) -> Prose {
    let tokens: Vec<Symbol> = tokens.collect();
    let short = names.set(tokens.iter().copied(), most);
    prose.code(short).attach(whole(names, title, tokens.into_iter(), most))
}

/// A token on each line, if they are more than `most`.
pub(super) fn whole(
    names: Names,
    title: &str,
    tokens: impl Iterator<Item = Symbol>,
    most: usize,
) -> Option<String> {
    let mut all: Vec<&str> = tokens.map(|it| names.symbol(it)).collect();
    (all.len() > most).then(|| {
        all.sort_unstable();
        format!("{title}: {}\n\n{}\n", phrases::count(all.len(), "token"), all.join("\n"))
    })
}
