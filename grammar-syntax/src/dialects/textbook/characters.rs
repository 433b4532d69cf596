//! The many ways in which slides and word processors spell the same thing.

/// Longest first. The last two are what PowerPoint's Symbol and Wingdings arrows paste as.
pub(super) const ARROWS: &[&str] = &[
    "::=", "-->", "->", "−>", "–>", "—>", "‐>", "‑>", "=>", "→", "⟶", "⇒", "➔", "➝", "➞", "⩴",
    "\u{f0ae}", "\u{f0e0}",
];

/// A name without the differences that only typesetting makes.
pub(crate) fn plain(spelling: &str) -> String {
    let mut name = String::with_capacity(spelling.len());
    for c in spelling.chars() {
        match c {
            '’' | '′' | 'ʹ' | '´' => name.push('\''),
            '″' => name.push_str("''"),
            '−' | '–' | '—' | '‐' | '‑' => name.push('-'),
            '∗' => name.push('*'),
            _ if is_space(c) && name.ends_with(' ') => {}
            _ if is_space(c) => name.push(' '),
            _ => name.push(c),
        }
    }
    name
}

pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}')
}

/// A vertical tab is the soft line break of slides.
pub(crate) fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{b}' | '\u{2028}' | '\u{2029}')
}

pub(crate) fn is_word(c: char) -> bool {
    (c.is_alphanumeric() && !is_prime(c)) || matches!(c, '_' | '\u{300}'..='\u{36f}')
}

pub(crate) fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '′' | 'ʹ' | '´' | '″')
}

pub(super) fn is_subscript(c: char) -> bool {
    matches!(c, '₀'..='₉')
}

/// Where the number is in `E1`, `E_1`, `E₁`, `T1'` and `T'1`. Empty if there is none.
pub(crate) fn subscript(word: &str) -> std::ops::Range<usize> {
    let unprimed = word.trim_end_matches(is_prime);
    let name = unprimed.trim_end_matches(char::is_numeric);
    let name = name.strip_suffix('_').filter(|_| name != unprimed).unwrap_or(name);
    name.len()..unprimed.len()
}

pub(crate) fn without_subscript(word: &str) -> String {
    let number = subscript(word);
    [&word[..number.start], &word[number.end..]].concat()
}

pub(super) fn is_bar(c: char) -> bool {
    matches!(c, '|' | '∣' | '│' | '｜')
}

pub(super) fn is_epsilon(word: &str) -> bool {
    matches!(word, "%empty" | "''" | "\"\"")
        || word.parse().is_ok_and(|c: char| "εϵɛƐℇєЄ𝜀𝜖𝛆𝛜𝜺𝝐\u{f065}".contains(c))
}

/// Spellings of the empty string that can also be terminals, as in `E → λ x . E`.
pub(super) fn is_empty_when_alone(word: &str) -> bool {
    matches!(word, "λ" | "𝜆" | "Λ" | "∈" | "∊" | "\u{f06c}")
        || ["epsilon", "eps"].iter().any(|it| word.eq_ignore_ascii_case(it))
}

/// `<empty>` and its like, where the name has no rule.
pub(super) fn names_empty_string(name: &str) -> bool {
    let names = ["empty", "empty string", "lambda", "null", "nil", "nothing"];
    is_epsilon(name) || is_empty_when_alone(name) || names.contains(&&*name.to_lowercase())
}

/// The characters that close a quotation opened by `c`.
pub(super) fn closing_quotes(c: char) -> Option<&'static [char]> {
    match c {
        '"' => Some(&['"', '”']),
        '\'' => Some(&['\'', '’']),
        '“' | '”' | '„' => Some(&['”', '“', '"']),
        '‘' | '’' => Some(&['’', '‘', '\'']),
        _ => None,
    }
}

pub(super) fn closing_bracket(c: char) -> Option<char> {
    match c {
        '<' => Some('>'),
        '⟨' => Some('⟩'),
        '‹' => Some('›'),
        '\u{2329}' => Some('\u{232a}'),
        '\u{3008}' => Some('\u{3009}'),
        _ => None,
    }
}

/// The length in bytes of the start of `text` whose characters all pass `test`.
pub(crate) fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

/// `text` without its first and last character.
pub(crate) fn inside(text: &str) -> &str {
    let mut chars = text.chars();
    chars.next();
    chars.next_back();
    chars.as_str()
}
