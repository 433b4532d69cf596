//! Decides where one symbol ends and the next begins.

use rustc_hash::FxHashSet;
use text_size::TextRange;

use super::characters::{is_empty_when_alone, is_prime, plain, run};
use super::lex::{Kind, Piece, cover, hyphenated};
use super::outline::{Outline, WrittenRule};
use crate::builder::{Builder, span};
use crate::{ProblemKind, Severity};

/// The most pieces or letters that are tried as one known token.
const LONGEST_MATCH: usize = 32;

/// Slides that run letters together still mean these as words: `F → (E)|id`.
const USUAL_WORDS: &[&str] = &[
    "id", "num", "int", "if", "then", "else", "while", "do", "begin", "end", "and", "or", "not",
    "true", "false", "digit", "number",
];

const USUAL_OPERATORS: &[&str] =
    &[":=", "==", "!=", "<=", ">=", "<>", "&&", "++", "**", "::", ".."];

#[derive(Default)]
pub(super) struct Vocabulary {
    /// Names that have a rule.
    defined: FxHashSet<String>,
    /// Those of them whose rule is written without brackets.
    defined_bare: FxHashSet<String>,
    /// Spellings that stay whole: defined, declared or quoted.
    known: FxHashSet<String>,
    /// The length of the longest of them, in characters.
    longest: usize,
    joins_hyphens: bool,
    letters: Letters,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Letters {
    #[default]
    FormWords,
    DeclaredSymbols,
    /// With the word that shows it.
    DetectedSymbols(TextRange),
}

impl Vocabulary {
    pub(super) fn new(text: &str, outline: &Outline) -> Self {
        let mut it = Self::default();
        for rule in &outline.rules {
            let name = rule.name.name(text);
            if rule.name.kind == Kind::Word {
                it.joins_hyphens |= name.contains('-');
                it.defined_bare.insert(name.clone());
                it.known.insert(name.clone());
            }
            it.defined.insert(name);
            let quoted = rule.body.iter().filter(|piece| piece.kind == Kind::Quoted);
            it.known.extend(quoted.map(|piece| piece.name(text)));
        }
        let mut declared_style = None;
        for declaration in &outline.declarations {
            let names = declaration.arguments.iter().map(|piece| piece.name(text));
            match declaration.keyword.text(text) {
                "%symbols" if names.clone().eq(["letters"]) => {
                    declared_style = Some(Letters::DeclaredSymbols);
                }
                "%symbols" => declared_style = Some(Letters::FormWords),
                "%method" | "%expect" | "%expect-rr" => {}
                _ => it.known.extend(names),
            }
        }
        it.longest = it.known.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        it.longest = it.longest.min(LONGEST_MATCH);
        it.letters = declared_style.unwrap_or_else(|| it.detect_letters(text, &outline.rules));
        it
    }

    /// Whether the piece names something that has a rule. Where rules are written `<if>`, a bare
    /// `if` is a terminal.
    pub(super) fn is_nonterminal(&self, kind: Kind, name: &str) -> bool {
        match kind {
            Kind::Word => self.defined_bare.contains(name),
            Kind::Bracketed => self.defined.contains(name),
            _ => false,
        }
    }

    /// Letters run together if every nonterminal is one capital and some word is built of symbols.
    fn detect_letters(&self, text: &str, rules: &[WrittenRule]) -> Letters {
        let is_capital = |name: &String| {
            let mut chars = name.chars();
            chars.next().is_some_and(char::is_uppercase) && !chars.any(char::is_alphabetic)
        };
        if self.defined_bare.is_empty() || !self.defined.iter().all(is_capital) {
            return Letters::FormWords;
        }
        let style = Style::of(text, rules);
        for rule in rules {
            let subscripted = self.subscripted(text, rule);
            let found = rule.body.iter().filter(|it| it.kind == Kind::Word).find(|it| {
                let word = it.name(text);
                !self.known.contains(&word)
                    && !subscripted.contains(it.text(text))
                    && (style.has_nonterminal(&word) || style.is_made_of_terminals(&word))
            });
            if let Some(piece) = found {
                return Letters::DetectedSymbols(piece.range);
            }
        }
        Letters::FormWords
    }

    /// Words such as `E1` that the rule's equations use for one occurrence of `E`.
    fn subscripted<'t>(&self, text: &'t str, rule: &WrittenRule) -> FxHashSet<&'t str> {
        let blocks = rule.body.iter().filter(|it| it.kind == Kind::Block);
        let before_dots = blocks.flat_map(|it| it.text(text).rsplit('.').skip(1));
        let is_name = |c: char| super::characters::is_word(c) || is_prime(c);
        before_dots
            .map(|part| &part[part.trim_end_matches(is_name).len()..])
            .filter(|word| !self.known.contains(&plain(word)))
            .filter(|word| self.defined_bare.contains(&plain(without_subscript(word))))
            .collect()
    }

    /// Rewrites each body so that a piece is a symbol.
    pub(super) fn cut_into_symbols(&self, builder: &mut Builder<'_>, rules: &mut [WrittenRule]) {
        let text = builder.text;
        for rule in rules {
            let subscripted = self.subscripted(text, rule);
            let mut symbols = Vec::with_capacity(rule.body.len());
            let mut rest = &rule.body[..];
            while !rest.is_empty() {
                let count = self.pieces_in_symbol(text, rest);
                let piece = if count == 1 { rest[0] } else { Piece::joined(&rest[..count]) };
                if subscripted.contains(piece.text(text)) {
                    let at = piece.range.start()
                        + text_size::TextSize::of(without_subscript(piece.text(text)));
                    symbols.push(Piece { range: TextRange::new(piece.range.start(), at), ..piece });
                    let range = TextRange::new(at, piece.range.end());
                    symbols.push(Piece { kind: Kind::Subscript, range });
                } else if piece.kind == Kind::Word
                    && count == 1
                    && self.letters != Letters::FormWords
                {
                    self.cut_word(text, piece, &mut symbols);
                } else {
                    symbols.push(piece);
                }
                rest = &rest[count..];
            }
            note_split_operators(builder, &symbols);
            rule.body = symbols;
        }
        if let Letters::DetectedSymbols(range) = self.letters {
            let message = format!(
                "letters run together here, so each letter of a word such as `{}` is read as a \
                 symbol; to keep a word whole, quote it or declare it with `%token`",
                text[range].chars().take(LONGEST_MATCH).collect::<String>()
            );
            builder.report(Severity::Information, ProblemKind::LettersAsSymbols, range, message);
        }
    }

    fn pieces_in_symbol(&self, text: &str, pieces: &[Piece]) -> usize {
        let hyphenated = if self.joins_hyphens {
            hyphenated(text, &pieces[..pieces.len().min(LONGEST_MATCH)])
        } else {
            1
        };
        let is_difference = |words: &[Piece]| {
            words.iter().step_by(2).all(|word| self.known.contains(&word.name(text)))
        };
        let adjacent = pieces.windows(2).take(self.longest.saturating_sub(1));
        let adjacent =
            adjacent.take_while(|it| it[0].touches(it[1]) && it[0].is_bare() && it[1].is_bare());
        let known = (2..=adjacent.count() + 1)
            .rfind(|&count| self.known.contains(&plain(&text[cover(&pieces[..count])])))
            .unwrap_or(1);
        if hyphenated > known && !is_difference(&pieces[..hyphenated]) { hyphenated } else { known }
    }

    fn cut_word(&self, text: &str, word: Piece, symbols: &mut Vec<Piece>) {
        if self.known.contains(&word.name(text)) || is_empty_when_alone(word.text(text)) {
            return symbols.push(word);
        }
        let (start, end) = (usize::from(word.range.start()), usize::from(word.range.end()));
        let mut at = start;
        while let Some(letter) = text[at..end].chars().next() {
            let rest = &text[at..end];
            let ends = rest.char_indices().take(self.longest).map(|(at, c)| at + c.len_utf8());
            let known = ends.filter(|&end| self.known.contains(&plain(&rest[..end]))).last();
            let starts_run = !text[start..at].ends_with(char::is_lowercase);
            let usual = starts_run.then(|| &rest[..run(rest, char::is_lowercase)]);
            let usual = usual.filter(|it| USUAL_WORDS.contains(it)).map(str::len);
            let length = known.max(usual).unwrap_or(letter.len_utf8());
            let length = length + run(&rest[length..], is_prime);
            symbols.push(Piece { kind: Kind::Word, range: span(at, at + length) });
            at += length;
        }
    }
}

/// What a file's rules say about whether a word is a string of symbols.
struct Style {
    nonterminals: FxHashSet<char>,
    /// The small letters that stand alone somewhere.
    terminals: FxHashSet<char>,
    /// Some symbols have spaces between them.
    spaced: bool,
}

impl Style {
    fn of(text: &str, rules: &[WrittenRule]) -> Self {
        let letters = rules
            .iter()
            .flat_map(|it| &it.body)
            .filter_map(|it| it.text(text).parse::<char>().ok());
        let mut pairs = rules.iter().flat_map(|rule| rule.body.windows(2));
        Self {
            nonterminals: rules.iter().filter_map(|it| it.name.text(text).chars().next()).collect(),
            terminals: letters.filter(|c| c.is_lowercase()).collect(),
            spaced: pairs.any(|it| it[0].is_symbol() && it[1].is_symbol() && !it[0].touches(it[1])),
        }
    }

    /// `aSc` and `CC`, but neither `TRUE` nor, among spaced symbols, `Str`.
    fn has_nonterminal(&self, word: &str) -> bool {
        let capitals = || word.chars().filter(|c| c.is_uppercase());
        let is_capitalised = word.starts_with(char::is_uppercase);
        let is_english = word.split(|c: char| !c.is_lowercase()).any(|run| run.len() >= 3)
            || (is_capitalised && capitals().count() == 1 && word.len() > 2);
        word.chars().filter(|&c| !is_prime(c)).count() > 1
            && !word.contains('_')
            && !(self.spaced && is_english)
            && capitals().any(|c| self.nonterminals.contains(&c))
            && (!is_capitalised || capitals().all(|c| self.nonterminals.contains(&c)))
    }

    /// `aa`, or `ab` where `a` and `b` are terminals.
    fn is_made_of_terminals(&self, word: &str) -> bool {
        let is_repetition = word.chars().all(|c| c.is_lowercase() && word.starts_with(c));
        word.chars().nth(1).is_some()
            && !USUAL_WORDS.contains(&word)
            && (is_repetition || word.chars().all(|c| self.terminals.contains(&c)))
    }
}

pub(super) fn without_subscript(word: &str) -> &str {
    word.trim_end_matches(char::is_numeric)
}

/// An undeclared `:=` is two tokens, which its author may not expect.
fn note_split_operators(builder: &mut Builder<'_>, symbols: &[Piece]) {
    for chunk in
        symbols.chunk_by(|a, b| a.touches(*b) && a.kind == Kind::Mark && b.kind == Kind::Mark)
    {
        let range = cover(chunk);
        let operator = &builder.text[range];
        if chunk.len() == 2 && USUAL_OPERATORS.contains(&operator) {
            let message = format!(
                "`{operator}` is read as two symbols; to keep it whole, quote it or declare it \
                 with `%token`"
            );
            builder
                .report(Severity::Information, ProblemKind::LettersAsSymbols, range, message)
                .fix_by(format!("Quote `{operator}`"), range, &format!("\"{operator}\""));
        }
    }
}
