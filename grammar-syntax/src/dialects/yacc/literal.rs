//! The values of numbers and of quoted literals.

use std::iter::Peekable;
use std::str::Chars;

const ESCAPES: [(char, char); 7] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('f', '\x0c'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
    ('v', '\x0b'),
];

/// The value of a decimal or hexadecimal number that fits a C `int`.
pub(super) fn number(text: &str) -> Option<u32> {
    let value = match text.get(..2) {
        Some("0x" | "0X") => i32::from_str_radix(&text[2..], 16),
        _ => text.parse(),
    };
    value.ok()?.try_into().ok()
}

/// The string of `_("text")`; any other literal as it is.
pub(super) fn untranslated(text: &str) -> &str {
    text.strip_prefix("_(").and_then(|it| it.strip_suffix(')')).unwrap_or(text)
}

/// What stands between the quotes, if both are there.
pub(super) fn body(text: &str) -> Option<&str> {
    let quote = text.chars().next()?;
    text[quote.len_utf8()..].strip_suffix(quote)
}

/// The characters that `body` stands for, none of them escaped above `max`; or what is wrong.
pub(super) fn unescape(body: &str, max: u32) -> Result<String, String> {
    let mut value = String::with_capacity(body.len());
    let mut chars = body.chars().peekable();
    while let Some(next) = chars.next() {
        value.push(if next == '\\' { escape(&mut chars, max)? } else { next });
    }
    Ok(value)
}

fn escape(chars: &mut Peekable<Chars<'_>>, max: u32) -> Result<char, String> {
    let letter = chars.peek().copied().unwrap_or(' ');
    let unknown = || format!("`\\{letter}` is not a valid escape");
    let (radix, least, most) = match letter {
        '0'..='7' => (8, 1, 3),
        'x' => (16, 1, usize::MAX),
        'u' => (16, 4, 4),
        'U' => (16, 8, 8),
        _ => {
            chars.next();
            let named = ESCAPES.iter().find(|it| it.0 == letter).map(|it| it.1);
            return named.or("\\'\"?".contains(letter).then_some(letter)).ok_or_else(unknown);
        }
    };
    chars.next_if(|_| radix == 16);
    let digits = std::iter::from_fn(|| chars.next_if(|it| it.is_digit(radix)));
    let digits: String = digits.take(most).collect();
    if digits.len() < least {
        return Err(unknown());
    }
    let code = u32::from_str_radix(&digits, radix).ok().filter(|code| (1..=max).contains(code));
    code.and_then(char::from_u32).ok_or_else(|| format!("an escaped code must be from 1 to {max}"))
}

/// The one spelling of a character token, which is that of Bison's reports.
pub(super) fn character_name(character: char) -> String {
    match ESCAPES.iter().find(|it| it.1 == character) {
        Some((letter, _)) => format!("'\\{letter}'"),
        None if matches!(character, '\\' | '\'') => format!("'\\{character}'"),
        None if matches!(character, ' '..='~' | '\u{100}'..) => format!("'{character}'"),
        None => format!("'\\{:03o}'", u32::from(character)),
    }
}
