//! Replacing a rule of the generator's library by one that derives the same, and decides later.

use std::collections::BTreeSet;

use grammar_syntax::{StandIn, TextRange};

use super::candidate::{Candidate, Promise};
use super::titles::Title;
use crate::assists::trial::Version;
use crate::db::ConflictGroup;
use crate::rewrite::{Source, insert, replace};

const LOOKED_AT: usize = 4;

/// One for each stand-in, at all the uses of the library rules that the group reduces.
pub(super) fn candidates(version: &Version, group: &ConflictGroup) -> Vec<Candidate> {
    let (source, names) = (version.source(), version.names);
    let reduced =
        BTreeSet::from_iter(group.rules.iter().take(LOOKED_AT).map(|&it| names.production(it).lhs));
    let slots = source.syntax.productions.iter().flat_map(|it| &it.rhs);
    let mut uses: Vec<TextRange> =
        slots.filter(|it| reduced.contains(&it.symbol)).map(|it| it.range).collect();
    uses.sort_by_key(|it| (it.start(), it.end()));
    uses.dedup();
    source.spelling().stand_ins.iter().filter_map(|it| candidate(source, it, &uses)).collect()
}

fn candidate(source: Source, stand_in: &StandIn, uses: &[TextRange]) -> Option<Candidate> {
    let StandIn { name, suffix, replacement, rules, .. } = *stand_in;
    let rewritten = |range: TextRange| {
        let start = source.occurrences_in(range).first()?.range.start();
        let written = &source.text[TextRange::new(start, range.end())];
        let text = match written.strip_prefix(name).filter(|it| it.trim_start().starts_with('(')) {
            Some(arguments) => format!("{replacement}{arguments}"),
            None => format!("{replacement}({})", written.strip_suffix(suffix?)?),
        };
        Some((written, replace(TextRange::new(start, range.end()), text)))
    };
    let (written, mut edits): (Vec<_>, Vec<_>) = uses.iter().copied().filter_map(rewritten).unzip();
    let written = *written.first()?;
    let is_defined =
        |name: &str| source.syntax.rules.iter().any(|it| source.syntax[it.lhs].name == name);
    let end = source.syntax.rules.last()?.range.end();
    for (_, rule) in rules.iter().filter(|it| !is_defined(it.0)) {
        edits.push(insert(
            source.end_of_line(end),
            format!("\n\n{rule}").replace('\n', &source.line_break()),
        ));
    }
    let deed = match rules {
        [] => format!("Use `{replacement}` for `{written}`"),
        _ => format!("Use a left-recursive `{name}`"),
    };
    let writes = format!("Writes `{replacement}` for `{name}`, which gives the same value.");
    Some(Candidate::new(Title::Deed(deed), vec![(writes, edits)], Promise::Replaces))
}
