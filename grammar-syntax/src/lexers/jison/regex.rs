//! The regular expressions of JavaScript, without flags but `i`, as patterns over UTF-8.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use regex_syntax::utf8::Utf8Sequences;

use crate::lexers::{Bytes, Pattern};

const MAX_DEPTH: usize = 100;
/// Larger ranges of characters are not searched for letters that have another case.
const MAX_FOLDED: usize = 600;

const DIGITS: &[(char, char)] = &[('0', '9')];
const WORD: &[(char, char)] = &[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')];
const LINE_ENDS: &[(char, char)] = &[('\n', '\n'), ('\r', '\r'), ('\u{2028}', '\u{2029}')];
const SPACES: &[(char, char)] = &[
    ('\t', '\r'),
    (' ', ' '),
    ('\u{a0}', '\u{a0}'),
    ('\u{1680}', '\u{1680}'),
    ('\u{2000}', '\u{200a}'),
    ('\u{2028}', '\u{2029}'),
    ('\u{202f}', '\u{202f}'),
    ('\u{205f}', '\u{205f}'),
    ('\u{3000}', '\u{3000}'),
    ('\u{feff}', '\u{feff}'),
];

pub(super) enum Trouble {
    /// JavaScript refuses it, for this reason.
    Invalid(&'static str),
    /// It has this feature, which no [`Pattern`] can stand for.
    Unsupported(&'static str),
}

pub(super) fn parse(source: &str, any_case: bool) -> Result<Pattern, Trouble> {
    let mut parser = Parser { rest: source, any_case, has_groups: source.contains('(') };
    let pattern = parser.choice(0)?;
    if parser.rest.is_empty() { Ok(pattern) } else { Err(Trouble::Invalid("a `)` closes nothing")) }
}

struct Parser<'a> {
    rest: &'a str,
    any_case: bool,
    has_groups: bool,
}

/// What a character or an escape stands for.
enum Member {
    /// It may be half of a surrogate pair.
    Code(u32),
    Set(ClassUnicode),
}

impl Parser<'_> {
    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self) -> Option<char> {
        self.rest.chars().next().inspect(|it| self.rest = &self.rest[it.len_utf8()..])
    }

    fn choice(&mut self, depth: usize) -> Result<Pattern, Trouble> {
        if depth > MAX_DEPTH {
            return Err(Trouble::Unsupported("groups that nest so deep"));
        }
        let mut all = Vec::new();
        loop {
            let mut parts = Vec::new();
            while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
                parts.push(self.repetition(depth)?);
            }
            all.push(if parts.len() == 1 { parts.remove(0) } else { Pattern::Sequence(parts) });
            if !self.eat("|") {
                return Ok(if all.len() == 1 { all.remove(0) } else { Pattern::Choice(all) });
            }
        }
    }

    fn repetition(&mut self, depth: usize) -> Result<Pattern, Trouble> {
        const NOTHING: Trouble = Trouble::Invalid("a repetition has nothing to repeat");
        if self.bounds().is_some() {
            return Err(NOTHING);
        }
        let is_place = ["^", "$", "\\b", "\\B"].iter().any(|it| self.rest.starts_with(it));
        let atom = self.atom(depth)?;
        match self.bounds() {
            None => Ok(atom),
            Some(_) if is_place => Err(NOTHING),
            Some((least, Some(most))) if most < least => {
                Err(Trouble::Invalid("the numbers of a repetition are out of order"))
            }
            Some((least, most)) if self.eat("?") => Ok(Pattern::Lazy(Box::new(atom), least, most)),
            Some((least, most)) => Ok(Pattern::Repeat(Box::new(atom), least, most)),
        }
    }

    /// Takes `*`, `+`, `?` or counts in braces. Any other brace stands for itself.
    fn bounds(&mut self) -> Option<(u32, Option<u32>)> {
        let signs = [("*", 0, None), ("+", 1, None), ("?", 0, Some(1))];
        if let Some(&(_, least, most)) = signs.iter().find(|it| self.eat(it.0)) {
            return Some((least, most));
        }
        let inside = self.rest.strip_prefix('{')?;
        let after = inside.trim_start_matches(|it: char| it.is_ascii_digit() || it == ',');
        let (counts, rest) = (&inside[..inside.len() - after.len()], after.strip_prefix('}')?);
        let (least, most) = counts.split_once(',').unwrap_or((counts, counts));
        let most = if most.is_empty() { None } else { Some(most.parse().ok()?) };
        let least = least.parse().ok()?;
        self.rest = rest;
        Some((least, most))
    }

    fn atom(&mut self, depth: usize) -> Result<Pattern, Trouble> {
        let member = match self.take().unwrap_or_default() {
            '(' => return self.group(depth),
            '[' => return self.class(),
            '^' => return Ok(Pattern::Start),
            '$' => {
                let anything = Pattern::Byte(Bytes::default().complement());
                return Ok(Pattern::Ahead(Box::new(anything), false));
            }
            '.' => Member::Set(set(LINE_ENDS, false)),
            '\\' if self.eat("b") => return Ok(Pattern::WordEdge(true)),
            '\\' if self.eat("B") => return Ok(Pattern::WordEdge(false)),
            '\\' if self.has_groups && self.rest.starts_with(|it| matches!(it, '1'..='9')) => {
                return Err(Trouble::Unsupported("a reference back to a group"));
            }
            '\\' => self.escape()?,
            other => Member::Code(other.into()),
        };
        match member {
            Member::Code(0xd800..=0xdfff) => Err(Trouble::Unsupported("half of a surrogate pair")),
            Member::Code(code) => Ok(encoded(&self.folded(between(code, code)))),
            Member::Set(set) => Ok(encoded(&set)),
        }
    }

    fn group(&mut self, depth: usize) -> Result<Pattern, Trouble> {
        let ahead = [("?=", true), ("?!", false)].into_iter().find(|it| self.eat(it.0));
        if ahead.is_none() && !self.eat("?:") && self.rest.starts_with("?<") {
            return Err(Trouble::Unsupported("a named group or a look behind"));
        }
        let inner = self.choice(depth + 1)?;
        match ahead {
            _ if !self.eat(")") => Err(Trouble::Invalid("a `(` is not closed")),
            Some((_, wanted)) => Ok(Pattern::Ahead(Box::new(inner), wanted)),
            None => Ok(inner),
        }
    }

    fn class(&mut self) -> Result<Pattern, Trouble> {
        let (is_negated, mut ranges) = (self.eat("^"), Vec::new());
        while !self.eat("]") {
            let mut members = vec![self.member()?];
            if !self.rest.starts_with("-]") && self.eat("-") {
                members.extend([Member::Code('-'.into()), self.member()?]);
            }
            if let [Member::Code(first), _, Member::Code(last)] = members[..] {
                if last < first {
                    return Err(Trouble::Invalid("a range in brackets is out of order"));
                }
                members = vec![Member::Set(between(first, last))];
            }
            for member in members {
                match member {
                    Member::Code(code) => ranges.extend(between(code, code).ranges()),
                    Member::Set(set) => ranges.extend(set.ranges()),
                }
            }
        }
        let mut all = self.folded(ClassUnicode::new(ranges));
        if is_negated {
            all.negate();
        }
        Ok(encoded(&all))
    }

    fn member(&mut self) -> Result<Member, Trouble> {
        match self.take().ok_or(Trouble::Invalid("a `[` is not closed"))? {
            '\\' => self.escape(),
            other => Ok(Member::Code(other.into())),
        }
    }

    /// What follows a backslash. An unknown escape stands for its character.
    fn escape(&mut self) -> Result<Member, Trouble> {
        let digits = self.rest.bytes().take(3).take_while(|it| matches!(it, b'0'..=b'7')).count();
        let octal =
            if self.rest.starts_with(['0', '1', '2', '3']) { digits } else { digits.min(2) };
        if let Some(code) = self.number(octal, 8) {
            return Ok(Member::Code(code));
        }
        let letter = self.take().ok_or(Trouble::Invalid("it ends in a backslash"))?;
        let known = [('d', DIGITS), ('w', WORD), ('s', SPACES)];
        if let Some((_, ranges)) = known.iter().find(|it| it.0 == letter.to_ascii_lowercase()) {
            return Ok(Member::Set(set(ranges, letter.is_ascii_lowercase())));
        }
        let code = match letter {
            'x' => self.number(2, 16),
            'u' => self.number(4, 16),
            'c' if self.rest.starts_with(|it: char| it.is_ascii_alphabetic()) => {
                self.take().map(|it| u32::from(it) % 32)
            }
            _ => "btnvfr".find(letter).map(|at| 8 + at as u32),
        };
        Ok(Member::Code(code.unwrap_or(letter.into())))
    }

    fn number(&mut self, length: usize, base: u32) -> Option<u32> {
        let digits = self.rest.get(..length).filter(|it| it.chars().all(|it| it.is_digit(base)))?;
        self.rest = &self.rest[length..];
        u32::from_str_radix(digits, base).ok()
    }

    /// With the other case of each letter, if case does not matter.
    fn folded(&self, mut class: ClassUnicode) -> ClassUnicode {
        if self.any_case {
            let letters = class.iter().flat_map(|it| (it.start()..=it.end()).take(MAX_FOLDED));
            let others = letters.take(4 * MAX_FOLDED).filter_map(other_case);
            class.union(&ClassUnicode::new(others.map(|it| ClassUnicodeRange::new(it, it))));
        }
        class
    }
}

fn other_case(letter: char) -> Option<char> {
    let mut other = match letter.is_lowercase() {
        true => letter.to_uppercase().collect::<Vec<_>>(),
        false => letter.to_lowercase().collect(),
    };
    other.pop().filter(|it| other.is_empty() && it.is_ascii() == letter.is_ascii())
}

/// The characters in the ranges, or else all others.
fn set(ranges: &[(char, char)], is_inside: bool) -> ClassUnicode {
    let mut set = ClassUnicode::new(ranges.iter().map(|it| ClassUnicodeRange::new(it.0, it.1)));
    if !is_inside {
        set.negate();
    }
    set
}

/// A range that holds all surrogates matches every character that takes two of them.
fn between(first: u32, last: u32) -> ClassUnicode {
    let beyond = (first <= 0xd800 && last >= 0xdfff).then_some((0x1_0000, char::MAX.into()));
    let parts = [(first, last.min(0xd7ff)), (first.max(0xe000), last)].into_iter().chain(beyond);
    ClassUnicode::new(parts.filter(|it| it.0 <= it.1).filter_map(|(first, last)| {
        Some(ClassUnicodeRange::new(char::from_u32(first)?, char::from_u32(last)?))
    }))
}

/// Any one character of the class.
fn encoded(class: &ClassUnicode) -> Pattern {
    let (mut ascii, mut longer) = (Bytes::default(), Vec::new());
    for sequence in class.iter().flat_map(|it| Utf8Sequences::new(it.start(), it.end())) {
        let bytes = sequence.as_slice().iter().map(|it| (it.start..=it.end).collect::<Bytes>());
        match sequence.len() {
            1 => ascii = bytes.fold(ascii, Bytes::union),
            _ => longer.push(Pattern::Sequence(bytes.map(Pattern::Byte).collect())),
        }
    }
    if longer.is_empty() {
        return Pattern::Byte(ascii);
    }
    longer.insert(0, Pattern::Byte(ascii));
    Pattern::Choice(longer)
}
