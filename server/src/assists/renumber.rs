//! Renumbering the `$n` of an alternative after symbols were put into it or taken out.
//!
//! The text alone does not tell what a number was meant to stand for, so the alternative is looked
//! up in an earlier version: by its left side, and by its actions, which must not have changed.

use std::sync::Arc;

use grammar_syntax::{Alternative, Fix, Reference, ReferenceForm, Target, TextSize};
use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::db::Analysis;
use crate::phrases;
use crate::rewrite::{Source, body, references, replace};

/// A longer alternative is not compared.
const MOST_ELEMENTS: usize = 200;

/// For the alternative at `offset`, by the first of the `earlier` texts that has a version of it.
pub(crate) fn renumber(
    analysis: &Analysis,
    earlier: impl Iterator<Item = Arc<String>>,
    offset: TextSize,
) -> Option<Fix> {
    let now = Source::of(analysis);
    let alternative = &now.syntax[now.syntax.alternative_at(offset)?];
    let code = *actions(now, alternative).first()?;
    // Reading a whole text again is not worth it for an alternative that was there as it is.
    let written = &now.text[alternative.opener.cover(alternative.range)];
    let mut edited = earlier.filter(|it| it.contains(code) && !it.contains(written));
    edited.find_map(|text| compare(now, Source::of(&analysis.with_text(text)), offset))
}

fn compare(now: Source, earlier: Source, offset: TextSize) -> Option<Fix> {
    let new = &now.syntax[now.syntax.alternative_at(offset)?];
    let (name, code, symbols) =
        (&now.syntax[now.lhs(new)].name, actions(now, new), words(now, new));
    if symbols.len() > MOST_ELEMENTS {
        return None;
    }
    let is_version = |it: &&Alternative| {
        earlier.syntax[earlier.lhs(it)].name == *name
            && it.elements.len() <= MOST_ELEMENTS
            && actions(earlier, it) == code
    };
    // One that is still there as it was has been copied, if anything, and not edited.
    let present = Vec::from_iter(now.definition(now.lhs(new)).map(|it| words(now, it)));
    let versions =
        Vec::from_iter(earlier.syntax.alternatives.iter().filter(is_version).take(MOST_ELEMENTS));
    if versions.iter().any(|it| words(earlier, it) == symbols) {
        return None;
    }
    let likeness = |old: &&Alternative| {
        let was = words(earlier, old);
        (!present.contains(&was), places(&was, &symbols).iter().flatten().count())
    };
    let old = versions.into_iter().rev().max_by_key(likeness)?;
    let places = places(&words(earlier, old), &symbols);

    // PLY counts from 1 and SLY from 0, so a reference that held tells best.
    let first_by = |it: &Reference| match it.target {
        Target::Element(index) => {
            earlier.text[it.key].parse::<usize>().ok()?.checked_sub(index as usize)
        }
        _ => None,
    };
    let first = numbered(old).find_map(first_by).unwrap_or(now.spelling().first_value);
    let (mut edits, mut moves) = (Vec::new(), Vec::new());
    for reference in numbered(new) {
        let number = now.text[reference.key].parse::<usize>().ok();
        let Some(index) = number.and_then(|it| it.checked_sub(first)) else { continue };
        // A number whose symbol is gone cannot be mended, and would then stand for another.
        let place = (*places.get(index)?)?;
        if place != index {
            let edit = replace(reference.key, (place + first).to_string());
            let changed = now.patched(reference.range, std::slice::from_ref(&edit));
            moves.push((index, format!("{} to {changed}", &now.text[reference.range])));
            edits.push(edit);
        }
    }
    moves.sort_by_key(|it| it.0);
    moves.dedup_by_key(|it| it.0);
    let moves = phrases::list(moves.iter().map(|it| &it.1), 2);
    (!edits.is_empty())
        .then(|| Fix { title: format!("Renumber {moves}, to follow the symbols"), edits })
}

/// For each old element, its new index. One that was replaced by another keeps its place.
fn places(old: &[&str], new: &[&str]) -> Vec<Option<usize>> {
    let mut places = vec![None; old.len()];
    for change in capture_diff_slices(Algorithm::Myers, old, new) {
        if change.tag() == DiffTag::Equal || change.old_range().len() == change.new_range().len() {
            change
                .old_range()
                .zip(change.new_range())
                .for_each(|(old, new)| places[old] = Some(new));
        }
    }
    places
}

fn numbered(alternative: &Alternative) -> impl Iterator<Item = &Reference> {
    references(alternative).filter(|it| it.form == ReferenceForm::Number)
}

fn words<'a>(source: Source<'a>, alternative: &Alternative) -> Vec<&'a str> {
    body(alternative).iter().map(|it| &source.text[it.range]).collect()
}

/// Those that have numbers, since one without may be what was put in.
fn actions<'a>(source: Source<'a>, alternative: &Alternative) -> Vec<&'a str> {
    let actions = alternative.elements.iter().filter_map(|it| it.action());
    let numbered =
        actions.filter(|it| it.references.iter().any(|it| it.form == ReferenceForm::Number));
    numbered.map(|it| &source.text[it.code]).collect()
}
