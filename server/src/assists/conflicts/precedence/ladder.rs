//! A file's precedence declarations, from the loosest level to the tightest.

use grammar_syntax::{Associativity, Change, Declaration, DeclarationKind, Edit, Role, SymbolId};

use super::table;
use crate::assists::conflicts::candidate::Plan;
use crate::rewrite::{Source, replace};

/// The details of a fix name at most this many tokens of a level.
const MOST_NAMED: usize = 4;

pub(super) struct Ladder<'a> {
    pub(super) source: Source<'a>,
    levels: Vec<&'a Declaration>,
}

#[derive(Clone)]
pub(super) struct Level {
    pub(super) associativity: Associativity,
    /// As they are written.
    pub(super) tokens: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Loosest,
    LooserThan(SymbolId),
    LevelWith(SymbolId),
    TighterThan(SymbolId),
    Tightest,
}

impl<'a> Ladder<'a> {
    pub(super) fn new(source: Source<'a>) -> Self {
        let is_level = |it: &&Declaration| matches!(it.kind, DeclarationKind::Level(_));
        Self { source, levels: source.syntax.declarations.iter().filter(is_level).collect() }
    }

    /// The places for a level that nothing ties to another.
    pub(super) fn ends(&self) -> impl Iterator<Item = Place> {
        [Place::Tightest].into_iter().chain(self.levels.first().map(|_| Place::Loosest))
    }

    /// Adds levels, the loosest first.
    pub(super) fn add(&self, levels: &[Level], place: Place) -> Option<Plan> {
        let source = self.source;
        let lines =
            levels.iter().map(|it| self.line(it, usize::MAX)).collect::<Option<Vec<_>>>()?;
        let lines = lines.iter().map(|it| it.clone() + source.spelling().declaration_end);
        let name = |token: SymbolId| &source.syntax[token].name;
        let (edits, relation) = match place {
            _ if self.levels.is_empty() => {
                (lines.map(|it| source.declare(&it)).collect(), String::new())
            }
            Place::LevelWith(peer) => {
                let edit = source.join(self.of(peer)?, &levels[0].tokens.join(" "));
                (vec![edit], format!(", level with {}", name(peer)))
            }
            Place::Loosest => (self.above(self.levels[0], lines), ", loosest of all".to_owned()),
            Place::Tightest => {
                (self.below(self.levels.last()?, lines), ", tightest of all".to_owned())
            }
            Place::LooserThan(it) => {
                (self.above(self.of(it)?, lines), format!(", just looser than {}", name(it)))
            }
            Place::TighterThan(it) => {
                (self.below(self.of(it)?, lines), format!(", just tighter than {}", name(it)))
            }
        };
        let rows = Vec::from_iter(levels.iter().filter_map(|it| self.line(it, usize::MAX)));
        let edits = match place {
            _ if source.has_writer() => self.by_writer(levels, place)?,
            Place::LevelWith(_) => edits,
            _ => table::add(source, &self.levels, rows, self.level_below(place) as usize)
                .map_or(edits, |it| vec![it]),
        };
        let shown: Vec<String> = levels.iter().filter_map(|it| self.line(it, MOST_NAMED)).collect();
        Some((format!("Declares `{}`{relation}.", shown.join("`, then `")), edits))
    }

    fn by_writer(&self, levels: &[Level], place: Place) -> Option<Vec<Edit>> {
        if let Place::LevelWith(peer) = place {
            return self.source.write(Change::JoinLevel(self.of(peer)?, &levels[0].tokens));
        }
        let levels = Vec::from_iter(levels.iter().map(|it| (it.associativity, it.tokens.clone())));
        self.source.write(Change::AddLevels(&levels, self.level_below(place)))
    }

    /// Whether levels for these two places must be added at once: a writer numbers them, or makes
    /// the table that holds them.
    pub(super) fn is_one_gap(&self, one: Place, other: Place) -> bool {
        one == other || self.source.has_writer() && self.level_below(one) == self.level_below(other)
    }

    /// The tightest level that a new one at `place` binds tighter than, or 0.
    fn level_below(&self, place: Place) -> u32 {
        let syntax = self.source.syntax;
        let level = |token: SymbolId| syntax[token].precedence.map_or(0, |it| it.level);
        match place {
            Place::Loosest => 0,
            Place::LooserThan(it) => level(it).saturating_sub(1),
            Place::LevelWith(it) | Place::TighterThan(it) => level(it),
            Place::Tightest => syntax.symbol_ids().map(level).max().unwrap_or(0),
        }
    }

    /// Changes the associativity of a token's level.
    pub(super) fn associate(&self, token: SymbolId, associativity: Associativity) -> Option<Plan> {
        let (level, directive) = (self.of(token)?, self.source.spelling().level(associativity)?);
        let words =
            format!("Declares `{directive}` instead of `{}`.", &self.source.text[level.keyword]);
        Some((words, vec![replace(level.keyword, directive)]))
    }

    fn above(&self, level: &Declaration, lines: impl Iterator<Item = String>) -> Vec<Edit> {
        lines.map(|it| self.source.declare_above(level, &it)).collect()
    }

    fn below(&self, level: &Declaration, lines: impl Iterator<Item = String>) -> Vec<Edit> {
        lines.map(|it| self.source.declare_below(level, &it)).collect()
    }

    fn of(&self, token: SymbolId) -> Option<&'a Declaration> {
        let syntax = self.source.syntax;
        syntax.declaration_at(
            syntax.occurrences_of(token).find(|it| it.role == Role::Level)?.range.start(),
        )
    }

    fn line(&self, level: &Level, most: usize) -> Option<String> {
        let (shown, hidden) = level.tokens.split_at(most.min(level.tokens.len()));
        let more = if hidden.is_empty() { "" } else { " …" };
        let spelling = self.source.spelling();
        let (directive, tokens) =
            (spelling.level(level.associativity)?, shown.join(spelling.list_separator));
        Some(format!("{directive} {tokens}{more}"))
    }
}
