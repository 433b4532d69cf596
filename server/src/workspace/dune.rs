//! What a `dune` file says about the Menhir files beside it.

use std::path::Path;

/// A larger file is not read.
const MAX_BYTES: u64 = 1 << 20;

/// Whether the build joins this file with others into one grammar.
pub(crate) fn merges(grammar: &Path) -> bool {
    let module = grammar.file_name().and_then(|it| it.to_str()?.strip_suffix(".mly"));
    module.is_some_and(|module| {
        let dune = grammar.with_file_name("dune");
        let is_readable = dune.metadata().is_ok_and(|it| it.is_file() && it.len() <= MAX_BYTES);
        is_readable && std::fs::read_to_string(dune).is_ok_and(|text| lists_as_part(&text, module))
    })
}

/// Looks for `(menhir (modules a b) (merge_into c))`.
fn lists_as_part(dune: &str, module: &str) -> bool {
    let code = dune.lines().map(|line| line.split(';').next().unwrap_or_default());
    let spaced = code.collect::<Vec<_>>().join(" ").replace('(', " ( ").replace(')', " ) ");
    let words: Vec<&str> = spaced.split_whitespace().collect();
    let mut depth = 0_usize;
    let mut stanzas = words.split_inclusive(|&word| {
        depth = (depth + usize::from(word == "(")).saturating_sub(usize::from(word == ")"));
        depth == 0
    });
    stanzas.any(|stanza| {
        let field = stanza.iter().skip_while(|&&it| it != "modules").skip(1);
        let modules: Vec<_> = field.take_while(|&&it| it != ")").collect();
        stanza.starts_with(&["(", "menhir"])
            && stanza.contains(&"merge_into")
            && modules.len() > 1
            && modules.iter().any(|it| it.eq_ignore_ascii_case(module))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_modules_of_a_merge_are_parts() {
        let dune = "(library (modules a b)) ; (menhir (modules a b) (merge_into c))\n\
                    (menhir (modules c d))\n\
                    (menhir\n (merge_into e) ; )\n (modules Tokens\n  e))\n\
                    (menhir (modules f) (merge_into g))))";
        let parts = ["a", "c", "e", "f", "tokens"].map(|it| lists_as_part(dune, it));
        assert_eq!(parts, [false, false, true, false, true]);
    }
}
