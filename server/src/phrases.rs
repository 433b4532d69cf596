//! Small pieces of English.

use std::fmt::{Display, Write};

/// "1 state", "6,451 states".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", thousands(number), if number == 1 { "" } else { "s" })
}

pub(crate) fn thousands(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        high => format!("{},{:03}", thousands(high), number % 1000),
    }
}

/// "a, b and c", or past `most` items "a, b and 5 more".
pub(crate) fn list(items: impl ExactSizeIterator<Item = impl Display>, most: usize) -> String {
    let hidden = if items.len() > most + 1 { items.len() - most } else { 0 };
    let shown = items.len() - hidden;
    let (last, mut text) = ((shown + usize::from(hidden > 0)).saturating_sub(1), String::new());
    let mut add = |index, item: &dyn Display| {
        text += match index {
            0 => "",
            _ if index == last => " and ",
            _ => ", ",
        };
        _ = write!(text, "{item}");
    };
    items.take(shown).enumerate().for_each(|(index, it)| add(index, &it));
    if hidden > 0 {
        add(shown, &format_args!("{} more", thousands(hidden)));
    }
    text
}

/// "a, b or c".
pub(crate) fn alternatives(items: &[String]) -> String {
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// "state 4", "states 4, 7 and 9".
pub(crate) fn states(states: &[lr_analysis::State], most: usize) -> String {
    let noun = if states.len() == 1 { "state" } else { "states" };
    format!("{noun} {}", list(states.iter().map(|it| it.index()), most))
}

/// With a capital and a full stop, unless it starts with a name that has no capital.
pub(crate) fn sentence(text: &str) -> String {
    let mut titles = grammar_syntax::Dialect::ALL.iter().map(|it| it.generator().title);
    let lower_case_name = titles.any(|it| !it.contains(' ') && text.starts_with(it));
    let stop = if text.ends_with(['.', '?', '!']) { "" } else { "." };
    if lower_case_name { format!("{text}{stop}") } else { capitalized(text) + stop }
}

pub(crate) fn capitalized(text: &str) -> String {
    let mut chars = text.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}
