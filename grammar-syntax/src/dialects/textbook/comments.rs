//! Comments that were meant as terminals, as where a grammar describes its language's comments.

use super::characters::ARROWS;
use crate::{Problem, ProblemKind, Severity, Syntax, TokenKind};

/// In `open ::= /*` and then `close ::= */`, the second rule lies inside a comment.
pub(super) fn report_swallowed_rules(text: &str, syntax: &mut Syntax) {
    let ends_in_arrow = |part: &str| ARROWS.iter().any(|it| part.trim_end().ends_with(it));
    for comment in syntax.tokens.iter().filter(|it| it.kind == TokenKind::Comment) {
        let marks = [("/*", "*/"), ("(*", "*)")].into_iter().find(|(open, close)| {
            let inside =
                text[comment.range].strip_prefix(open).and_then(|it| it.strip_suffix(close));
            inside.is_some_and(ends_in_arrow)
                && ends_in_arrow(&text[..comment.range.start().into()])
        });
        if let Some((open, close)) = marks {
            let message = format!(
                "this is read as a comment, so the rule inside it is ignored; quote `{open}` and \
                 `{close}` if they are terminals"
            );
            let kind = ProblemKind::IgnoredText;
            syntax.problems.push(Problem::new(Severity::Warning, kind, comment.range, message));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::Dialect;

    fn is_reported(text: &str, dialect: Dialect) -> bool {
        let syntax = super::super::read(text, dialect);
        syntax.problems.iter().any(|it| it.message.contains("read as a comment"))
    }

    #[test]
    fn delimiters_of_comments_as_right_sides() {
        for dialect in [Dialect::Textbook, Dialect::Ebnf] {
            assert!(is_reported("c ::= open\nopen ::=\n  /*\n\nclose ::=\n  */\n", dialect));
            assert!(!is_reported("c ::= open\nopen ::= /* empty */\n/* old ::= */\n", dialect));
        }
    }
}
