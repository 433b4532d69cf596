//! Tying a difference to the line whose change made it.

use grammar_syntax::{DeclarationKind, Role, SymbolId};
use lr_analysis::sentences::{Change, Version};
use lr_analysis::{Rule, Symbol};
use similar::{Algorithm, DiffTag};
use text_size::{TextRange, TextSize};

use super::{Comparison, Side};

/// More levels than this are not compared in order, since that can take quadratic time.
const MOST_LEVELS: usize = 2_000;

/// What differs between the two texts, apart from rules.
pub(super) struct Edits<'a> {
    comparison: &'a Comparison<'a>,
    /// The precedence declarations that were changed or moved: the new ones, then the old.
    levels: Vec<(Version, TextRange)>,
    /// Where the texts differ, if that is within one line.
    only_line: Option<(Version, TextRange)>,
}

impl<'a> Edits<'a> {
    pub(super) fn new(comparison: &'a Comparison) -> Self {
        let [(old, old_words), (new, new_words)] = [&comparison.old, &comparison.new].map(levels);
        let mut changed = Vec::new();
        for operation in similar::capture_diff_slices(Algorithm::Myers, &old_words, &new_words) {
            if let (DiffTag::Delete | DiffTag::Insert | DiffTag::Replace, removed, added) =
                operation.as_tag_tuple()
            {
                changed.extend(old[removed].iter().map(|&it| (Version::Old, it)));
                changed.extend(new[added].iter().map(|&it| (Version::New, it)));
            }
        }
        changed.sort_by_key(|it| it.0 == Version::Old);
        Self { comparison, levels: changed, only_line: only_line(comparison) }
    }

    pub(super) fn place_of(&self, change: Change) -> (Version, TextRange) {
        let side = |version| self.comparison.side(version);
        match change {
            Change::Rule { version, rule } => (version, side(version).names.range(rule)),
            Change::Choice { version, rule, token } => {
                let (own, twin) = (side(version).names.production(rule), self.twin(version, rule));
                let ranking = |version, rule| {
                    let (names, production) =
                        (side(version).names, side(version).names.production(rule));
                    let token = production.precedence.and_then(|it| names.lowered.symbol(it));
                    (
                        token.and_then(|it| self.symbol_in(Version::New, version, it)),
                        production.yields,
                    )
                };
                let in_new = if version == Version::New { Some(rule) } else { twin };
                let place = in_new.map_or((version, own.range), |it| {
                    (Version::New, side(Version::New).names.range(it))
                });
                if twin.is_some_and(|it| ranking(other(version), it) != ranking(version, rule)) {
                    return place;
                }
                let ranked = own.precedence.and_then(|it| side(version).names.lowered.symbol(it));
                self.level_of(version, [Some(token), ranked])
                    .or_else(|| self.method())
                    .or(self.only_line)
                    .unwrap_or(place)
            }
            Change::Token { version, token } => (self.level_of(version, [Some(token), None]))
                .or(self.only_line)
                .or_else(|| self.first_change(version, token))
                .unwrap_or((version, TextRange::default())),
            _ => (Version::New, TextRange::default()),
        }
    }

    fn symbol_in(&self, wanted: Version, version: Version, symbol: Symbol) -> Option<Symbol> {
        if wanted == version {
            Some(symbol)
        } else {
            self.comparison.side(version).counterparts[symbol.index()]
        }
    }

    /// The rule in the other version. A symbol without a counterpart stands for any.
    fn twin(&self, version: Version, rule: Rule) -> Option<Rule> {
        let (own, theirs) =
            (self.comparison.side(version), self.comparison.side(other(version)).names.grammar);
        let fits =
            |(a, b): (&Symbol, &Symbol)| own.counterparts[a.index()].is_none_or(|it| it == *b);
        let (lhs, rhs) = (own.names.grammar.lhs(rule), own.names.grammar.rhs(rule));
        let mut rules = theirs.rules_of(own.counterparts[lhs.index()]?).iter().copied();
        rules.find(|&it| {
            theirs.rhs(it).len() == rhs.len() && rhs.iter().zip(theirs.rhs(it)).all(fits)
        })
    }

    /// A changed precedence declaration that names one of the tokens.
    fn level_of(
        &self,
        version: Version,
        tokens: [Option<Symbol>; 2],
    ) -> Option<(Version, TextRange)> {
        let names_one = |&(there, range): &(Version, TextRange)| {
            let names = self.comparison.side(there).names;
            let same = tokens.into_iter().filter_map(|it| self.symbol_in(there, version, it?));
            let ids: Vec<SymbolId> = same.map(|it| names.lowered.id(it)).collect();
            let all = &names.syntax.occurrences;
            let inside = &all[all.partition_point(|it| it.range.start() < range.start())..];
            let mut inside = inside.iter().take_while(|it| range.contains_range(it.range));
            inside.any(|it| it.role == Role::Level && ids.contains(&it.symbol))
        };
        self.levels.iter().copied().find(names_one)
    }

    /// The declaration of the method, if that has changed.
    fn method(&self) -> Option<(Version, TextRange)> {
        let Comparison { old, new, .. } = self.comparison;
        let named =
            |version| Some((version, self.comparison.side(version).names.syntax.options.method?.1));
        named(Version::New)
            .or_else(|| named(Version::Old))
            .filter(|_| old.analysis.method() != new.analysis.method())
    }

    /// The token's first mention on a line that the other version does not have, or else its first.
    fn first_change(&self, version: Version, token: Symbol) -> Option<(Version, TextRange)> {
        let (own, theirs) = (self.comparison.side(version), self.comparison.side(other(version)));
        let mut mentions = own
            .names
            .syntax
            .occurrences_of(own.names.lowered.id(token))
            .map(|it| it.range)
            .peekable();
        let first = *mentions.peek()?;
        let is_new = |it: &TextRange| {
            !theirs.analysis.text().contains(&own.analysis.text()[own.lines.around(it.start())])
        };
        Some((version, mentions.take(10).find(is_new).unwrap_or(first)))
    }
}

fn other(version: Version) -> Version {
    if version == Version::Old { Version::New } else { Version::Old }
}

/// The precedence declarations, and the words of each.
fn levels<'a>(side: &Side<'a>) -> (Vec<TextRange>, Vec<Vec<&'a str>>) {
    let all = side
        .names
        .syntax
        .declarations
        .iter()
        .filter(|it| matches!(it.kind, DeclarationKind::Level(_)));
    all.take(MOST_LEVELS)
        .map(|it| (it.range, side.analysis.text()[it.range].split_whitespace().collect()))
        .unzip()
}

fn only_line(comparison: &Comparison) -> Option<(Version, TextRange)> {
    let [old, new] = [&comparison.old, &comparison.new]
        .map(|it| it.analysis.text().split_inclusive('\n').collect::<Vec<_>>());
    let before = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let after = old[before..]
        .iter()
        .rev()
        .zip(new[before..].iter().rev())
        .take_while(|(a, b)| a == b)
        .count();
    let version = match (old.len() - before - after, new.len() - before - after) {
        (0 | 1, 1) => Version::New,
        (1, 0) => Version::Old,
        _ => return None,
    };
    Some((version, TextRange::empty(old[..before].iter().map(|&it| TextSize::of(it)).sum())))
}
