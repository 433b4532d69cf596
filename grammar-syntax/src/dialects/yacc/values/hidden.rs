//! Signs that code handles values where no `$` shows it.

/// Whether a prologue names the parser's own variables for values, as a macro may.
pub(super) fn names_values(code: &str) -> bool {
    let mut rests = memchr::memmem::find_iter(code.as_bytes(), "yyv").map(|at| &code[at..]);
    rests.any(|rest| rest.starts_with("yyval") || rest.starts_with("yyvsp"))
}

/// Whether code may reach values without a `$`, through the parser's variables or a macro, or may
/// leave without needing them.
pub(super) fn may_hide_values(code: &str) -> bool {
    let is_word = |it: char| it.is_ascii_alphanumeric() || it == '_';
    code.split_inclusive(|it| !is_word(it)).any(|piece| {
        let word = piece.trim_end_matches(|it| !is_word(it));
        let is_macro = word.len() > 1 && !word.contains(|it: char| it.is_ascii_lowercase());
        matches!(word, "yyval" | "yyvsp" | "yylhs" | "yyVAL" | "yyDollar" | "throw" | "return")
            || is_macro && (word.contains("YY") || piece.ends_with('('))
    })
}

/// Whether an action seems to report a failure, or is empty, which says "no value" on purpose.
pub(super) fn needs_no_value(action: &str) -> bool {
    let lower = action.to_ascii_lowercase();
    ["error", "abort", "exit", "fatal", "panic"].iter().any(|it| lower.contains(it))
        || action
            .trim_matches(|it: char| it.is_whitespace() || matches!(it, '{' | '}' | ';'))
            .is_empty()
}
