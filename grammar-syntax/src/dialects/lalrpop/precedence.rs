//! `#[precedence]` and `#[assoc]`, which LALRPOP turns into a nonterminal for each level.
//!
//! The highest level keeps the rule's name, and binds the loosest. Each level also derives the one
//! below it. Where an alternative names its own rule, `assoc` tells which of those mentions stay
//! on its level; the others go one level down. No conflict is ever settled by precedence.

use std::collections::BTreeMap;

use text_size::TextRange;

use super::Reader;
use super::attributes::Attribute;
use crate::expand::{Branch, Term};
use crate::{Origin, ProblemKind, SymbolId};

pub(super) struct Ranked {
    pub(super) branch: Branch,
    pub(super) rank: Ranking,
}

/// What the attributes have said so far. It holds for the alternatives that follow, too.
#[derive(Clone, Copy, Default)]
pub(super) struct Ranking {
    level: Option<u32>,
    side: Option<(Side, TextRange)>,
}

/// Which mentions of the rule stay on the level.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
    None,
    All,
}

impl Reader<'_> {
    pub(super) fn rank(
        &mut self,
        so_far: &mut Ranking,
        attributes: &[Attribute],
        is_first: bool,
    ) -> Ranking {
        let find = |name| attributes.iter().find(|it| it.name == name);
        let (precedence, assoc) = (find("precedence"), find("assoc"));
        if let Some(attribute) = precedence.or(assoc)
            && so_far.level.is_none()
            && !(is_first && precedence.is_some())
        {
            self.misused(
                attribute,
                "the first alternative needs a `#[precedence(level=\"0\")]` too",
            );
        }
        if let Some(attribute) = precedence {
            let level = attribute.value_of("level").and_then(|it| it.parse().ok());
            if level.is_none() {
                self.misused(attribute, "expected a number, as in `precedence(level=\"1\")`");
            }
            *so_far = Ranking { level: level.or(Some(0)), side: None };
        }
        if let Some(attribute) = assoc {
            let side = match attribute.value_of("side") {
                Some("left") => Side::Left,
                Some("right") => Side::Right,
                Some("none") => Side::None,
                Some("all") => Side::All,
                _ => {
                    let message = "expected `assoc(side=\"left\")`, or `right`, `none` or `all`";
                    self.misused(attribute, message);
                    return *so_far;
                }
            };
            so_far.side = Some((side, attribute.range));
        }
        *so_far
    }

    fn misused(&mut self, attribute: &Attribute, message: &str) {
        self.cursor.refuse(ProblemKind::InvalidAnnotation, attribute.range, message);
    }

    pub(super) fn define_levels(
        &mut self,
        lhs: &Term,
        parameters: Vec<SymbolId>,
        is_inlined: bool,
        alternatives: Vec<Ranked>,
    ) {
        let mut levels: BTreeMap<u32, Vec<Ranked>> = BTreeMap::new();
        for alternative in alternatives {
            let level = alternative.rank.level.filter(|_| parameters.is_empty());
            levels.entry(level.unwrap_or(0)).or_default().push(alternative);
        }
        let highest = levels.keys().next_back().copied().unwrap_or(0);
        levels.entry(highest).or_default();
        let mut below = None;
        for (number, alternatives) in levels {
            let own = if number == highest { lhs.head } else { self.level_symbol(lhs, number) };
            let mut sides = alternatives.iter().filter_map(|it| it.rank.side);
            if let Some((_, range)) =
                sides.next().filter(|_| below.is_none() && parameters.is_empty())
            {
                let message =
                    "the lowest level cannot have an associativity, as no level is below it";
                self.cursor.refuse(ProblemKind::InvalidAnnotation, range, message);
            }
            let descend = |Ranked { mut branch, rank }: Ranked| {
                let side = rank.side.map_or(Side::All, |it| it.0);
                redirect(&mut branch.terms, lhs.head, side, own, below.unwrap_or(own));
                branch
            };
            let down = below.map(|it| Branch::new(vec![Term::symbol(it, lhs.range)], lhs.range));
            let branches = alternatives.into_iter().map(descend).chain(down).collect();
            self.expansion.define(own, parameters.clone(), is_inlined, branches);
            below = Some(own);
        }
    }

    fn level_symbol(&mut self, lhs: &Term, number: u32) -> SymbolId {
        let builder = &mut self.cursor.builder;
        let (name, kind) = (&builder.syntax[lhs.head].name, builder.syntax[lhs.head].kind);
        let symbol =
            builder.add_symbol(format!("{name}{number}"), kind, Origin::InstanceOf(lhs.head));
        self.level_names.push((symbol, lhs.range));
        symbol
    }

    pub(super) fn check_level_names(&mut self) {
        for (level, rule) in std::mem::take(&mut self.level_names) {
            let builder = &mut self.cursor.builder;
            let Some(other) = builder.names.get(builder.syntax[level].name.as_str()) else {
                continue;
            };
            let place = self.defined.get(other).copied();
            builder.syntax[level].name.push('\'');
            if let Some(place) = place {
                self.cursor.redeclared(place, rule, "is also the name of a precedence level");
            }
        }
    }
}

/// Points the mentions of `rule` at the alternative's `own` level or at the one `below`.
fn redirect(terms: &mut [Term], rule: SymbolId, side: Side, own: SymbolId, below: SymbolId) {
    let mut mentions = Vec::new();
    collect_mentions(terms, rule, &mut mentions);
    let count = mentions.len();
    for (index, head) in mentions.into_iter().enumerate() {
        let stays = match side {
            Side::Left => index == 0,
            Side::Right => index + 1 == count,
            Side::None => false,
            Side::All => true,
        };
        *head = if stays { own } else { below };
    }
}

fn collect_mentions<'a>(terms: &'a mut [Term], rule: SymbolId, found: &mut Vec<&'a mut SymbolId>) {
    for Term { head, arguments, .. } in terms {
        match arguments.is_empty() {
            true => found.extend((*head == rule).then_some(head)),
            false => collect_mentions(arguments, rule, found),
        }
    }
}
