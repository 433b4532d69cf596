//! Characters that slides and word processors put in place of plain ones.

use crate::TokenKind;

/// The token that a character is meant as, its name in messages, and what to write instead.
pub(crate) fn lookalike(character: char) -> Option<(TokenKind, &'static str, &'static str)> {
    Some(match character {
        '\u{a0}' | '\u{202f}' => (TokenKind::Whitespace, "a no-break space", " "),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' => {
            (TokenKind::Whitespace, "an invisible character", "")
        }
        _ if character.is_ascii() => return None,
        _ if character.is_whitespace() => (TokenKind::Whitespace, "a typographic space", " "),
        '：' => (TokenKind::Defines, "a full-width colon", ":"),
        '；' | '\u{37e}' => (TokenKind::End, "a look-alike of the semicolon", ";"),
        '｜' | '∣' | '│' | '¦' => (TokenKind::Or, "a look-alike of the bar", "|"),
        '‘' | '’' => (TokenKind::Unknown, "a curly quote", "'"),
        '“' | '”' => (TokenKind::Unknown, "a curly quote", "\""),
        _ => return None,
    })
}

pub(crate) fn replacement_title(plain: &str) -> String {
    match plain {
        "" => "Remove it".to_owned(),
        " " => "Replace it with a plain space".to_owned(),
        _ => format!("Replace it with `{plain}`"),
    }
}

/// A quoted name at the start of a text, which opens with a curly quote and closes on its line.
pub(crate) struct CurlyQuoted {
    pub(crate) length: usize,
    pub(crate) message: String,
    /// The whole name, in straight quotes.
    pub(crate) straight: String,
}

impl CurlyQuoted {
    pub(crate) fn starting(text: &str) -> Option<Self> {
        let open = text.chars().next()?;
        let (quote, closers) = match open {
            '“' | '”' | '„' => ('"', ['”', '“', '"']),
            '‘' | '’' | '´' => ('\'', ['’', '´', '\'']),
            _ => return None,
        };
        let nearby = text.char_indices().take(80);
        let mut on_line = nearby.take_while(|(_, it)| !matches!(it, '\n' | '\r')).skip(2);
        let (end, close) = on_line.find(|(_, it)| closers.contains(it))?;
        let code = u32::from(open);
        Some(Self {
            length: end + close.len_utf8(),
            message: format!(
                "the curly quote `{open}` (U+{code:04X}) must be a straight `{quote}`"
            ),
            straight: format!("{quote}{}{quote}", &text[open.len_utf8()..end]),
        })
    }
}
