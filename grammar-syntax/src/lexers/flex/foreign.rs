//! Files that look like flex's and are for another tool.

const JAVA_DIRECTIVES: &[&str] = &[
    "%class",
    "%cup",
    "%public",
    "%final",
    "%type",
    "%line",
    "%column",
    "%char",
    "%unicode",
    "%standalone",
    "%function",
    "%implements",
    "%eofval",
    "%byaccj",
    "%integer",
    "%int",
];

/// The tool that the text is for, if that is plainly not flex.
pub(super) fn other_tool(text: &str) -> Option<&'static str> {
    let first_word = |line: &str| line.split([' ', '\t', '{', '\r']).next().map(str::to_owned);
    let directives: Vec<String> =
        text.lines().filter(|it| it.starts_with('%')).filter_map(first_word).collect();
    let has = |wanted: &[&str]| directives.iter().any(|it| wanted.contains(&it.as_str()));
    let starts = |wanted: &str| text.lines().any(|line| line.starts_with(wanted));
    let has_option = |wanted: &str| {
        let mut options = text.lines().filter(|it| it.starts_with("%o"));
        options.any(|line| line.split_whitespace().any(|it| it == wanted))
    };
    if has(&["%namespace", "%using", "%scannertype"]) {
        Some("GPLEX")
    } else if has(&["%header", "%structure", "%arg", "%let", "%defs"]) || starts("type lexresult") {
        Some("ML-Lex")
    } else if has(&["%yyc", "%yyn", "%yyt"]) {
        Some("golex")
    } else if has_option("unicode") || has_option("freespace") || has(&["%o"]) && has(&["%class"]) {
        Some("RE/flex")
    } else if has(JAVA_DIRECTIVES) || starts("import java") || starts("<YYINITIAL>") {
        Some("JFlex or JLex")
    } else if has(&["%grmtools"]) || is_lrlex(text) {
        Some("grmtools")
    } else if !starts("%%") && ["(def", "(de ", "define ", "declare ", "; "].into_iter().any(starts)
    {
        // Lisp has `.l` too, and LLVM `.ll`.
        Some("another language")
    } else {
        None
    }
}

/// Its rules end in a quoted name where flex's have code.
fn is_lrlex(text: &str) -> bool {
    let names_token = |line: &str| {
        line.trim_end().rsplit_once([' ', '\t']).is_some_and(|(pattern, last)| {
            !pattern.trim().is_empty() && last.len() > 2 && last.ends_with(['"', '\''])
        })
    };
    !text.contains("return")
        && text.lines().filter(|it| names_token(it)).count() >= 2
        && text.lines().all(|it| !it.starts_with("%{") && !it.starts_with("%option"))
        && !text.contains(");")
}
