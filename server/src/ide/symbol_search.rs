//! Finding a symbol by a part of its name.

/// Whether the name has the query's characters in order, in any case. Editors do the ranking.
pub(crate) fn matches(name: &str, query: &str) -> bool {
    let mut rest = name.chars().flat_map(char::to_lowercase);
    let mut wanted = query.chars().filter(|it| !it.is_whitespace()).flat_map(char::to_lowercase);
    wanted.all(|letter| rest.any(|it| it == letter))
}
