//! Lemon's tokens.

use crate::TokenKind;
use crate::scan::{Language, Lexer, end_of, is_word, run_end, skip_c};

pub(super) const LANGUAGE: Language = Language { token, skip: skip_c, resumes };

fn token(lexer: &mut Lexer, first: char) {
    let rest = lexer.rest();
    match first {
        'a'..='z' | 'A'..='Z' => lexer.take_while(TokenKind::Name, 1, is_word),
        '0'..='9' => lexer.take_while(TokenKind::Number, 1, is_word),
        '{' => lexer.braces(),
        '"' => lexer.quoted(),
        '%' => lexer.take_while(TokenKind::Directive, run_end(rest, 1, |c| c == ' '), is_word),
        '/' if rest.starts_with("//") => lexer.line_comment(),
        // As Lemon does, this takes `/*/` for a whole comment.
        '/' if rest.starts_with("/*") => {
            lexer.delimited(TokenKind::Comment, "/*", |bytes| end_of(bytes, 1, "*/"));
        }
        ':' if rest.starts_with("::=") => lexer.take(TokenKind::Defines, 3),
        '.' => lexer.take(TokenKind::End, 1),
        '<' if let Some(length) = file_name_length(rest) => lexer.take(TokenKind::Literal, length),
        '(' | ')' | '[' | ']' | '|' | '/' | ':' | '=' | ';' => {
            lexer.take(TokenKind::Punctuation, 1)
        }
        _ => lexer.stray(first),
    }
}

/// The `<name.h>` of `%include`.
fn file_name_length(rest: &str) -> Option<usize> {
    let end = run_end(rest, 1, |c| !c.is_whitespace() && c != '<' && c != '>');
    rest[end..].starts_with('>').then_some(end + 1)
}

fn resumes(line: &str) -> bool {
    line.starts_with('%') || line.contains("::=")
}
