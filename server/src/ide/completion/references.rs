//! The values that an action can refer to.

use grammar_syntax::{ReferenceForm, Target};
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::{Candidate, Kind};
use crate::db::Analysis;
use crate::rewrite::value::Value;
use crate::rewrite::{Source, value};

/// `typed` follows the sigil. Without a sigil only labels that stand by themselves fit.
pub(super) fn candidates(
    analysis: &Analysis,
    typed: TextRange,
    sigil: Option<char>,
) -> Option<Vec<Candidate>> {
    if sigil.is_some() && value::handler_at(analysis, typed.start()).is_some() {
        return Some(vec![Candidate::new("$", Kind::Value)]);
    }
    let (values, result) = visible_values(analysis, typed)?;
    let (text, generator) = (analysis.text(), analysis.generator());
    let can_follow_sigil = |form| generator.spelling.references.contains(&form);
    if sigil == Some('@') && !generator.spelling.locations {
        return None;
    }
    let labels = values.iter().filter_map(|&it| Some((text[it.label()?].to_owned(), it)));
    let mut keys: Vec<(String, Value)> = Vec::new();
    if sigil.is_none() {
        // With no match the editor offers the words of the file, which serves code better.
        let stand_alone = !can_follow_sigil(ReferenceForm::Label);
        keys.extend(labels.filter(|(label, _)| stand_alone && label.starts_with(&text[typed])));
    } else {
        keys.extend(can_follow_sigil(ReferenceForm::Result).then(|| ("$".to_owned(), result)));
        if can_follow_sigil(ReferenceForm::Number) {
            let elements = values.iter().filter(|it| it.target != Target::Lhs).zip(1_u32..);
            keys.extend(elements.map(|(&value, number)| (number.to_string(), value)));
        }
        if can_follow_sigil(ReferenceForm::Label) {
            keys.extend(unambiguous(
                labels.chain(values.iter().filter_map(|&it| by_symbol_name(it))),
            ));
        }
    }
    Some(keys.into_iter().map(|(key, value)| candidate(key, value)).collect())
}

/// The values before the action, with the left side for a final action; and what `$$` is.
fn visible_values(analysis: &Analysis, typed: TextRange) -> Option<(Vec<Value<'_>>, Value<'_>)> {
    let source = Source::of(analysis);
    let alternative = &source.syntax[source.syntax.alternative_at(typed.start())?];
    let mut actions =
        alternative.elements.iter().zip(0..).filter_map(|(it, index)| Some((it.action()?, index)));
    let (action, index) = actions.find(|(it, _)| it.code.contains_range(typed))?;
    let value = |target| Value { source, alternative, target };
    let lhs = action.symbol.is_none().then_some(Target::Lhs);
    let visible = lhs.into_iter().chain((0..index).map(Target::Element));
    Some((visible.map(value).collect(), value(lhs.unwrap_or(Target::Element(index)))))
}

/// A label hides the name of its symbol.
fn by_symbol_name(value: Value) -> Option<(String, Value)> {
    let name = &value.source.text[value.place().filter(|_| value.label().is_none())?];
    let is_word = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
    (is_word && value.symbol().is_some()).then(|| (name.to_owned(), value))
}

fn unambiguous<'a>(names: impl Iterator<Item = (String, Value<'a>)>) -> Vec<(String, Value<'a>)> {
    let names: Vec<_> = names.collect();
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    names.iter().for_each(|(name, _)| *counts.entry(name).or_default() += 1);
    let bracketed =
        |name: &String| if name.contains(['.', '-']) { format!("[{name}]") } else { name.clone() };
    let unique = names.iter().filter(|(name, _)| counts[name.as_str()] == 1);
    unique.map(|(name, value)| (bracketed(name), *value)).collect()
}

fn candidate(key: String, value: Value) -> Candidate {
    let mut detail = value.name().unwrap_or_default();
    detail.extend(value.value_type().map(|it| format!(" <{it}>")));
    Candidate { detail: Some(detail), ..Candidate::new(key, Kind::Value) }
}
