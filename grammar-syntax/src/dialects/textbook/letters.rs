//! Words such as `aSc`, in which slides run symbols together.

use rustc_hash::FxHashSet;

use super::augmentation::END_MARKERS;
use super::characters::{is_empty_when_alone, is_prime, is_subscript, plain, run};
use super::latex;
use super::lex::{Kind, Piece};
use super::outline::WrittenRule;
use super::subscripts::{Subscripts, named_by_equations};
use super::vocabulary::{Vocabulary, capital, excerpt};
use crate::builder::{Builder, span};
use crate::{ProblemKind, Severity};

/// Slides that run letters together still mean these as words: `F → (E)|id`.
pub(super) const USUAL_WORDS: &[&str] = &[
    "id", "num", "int", "if", "then", "else", "while", "do", "begin", "end", "and", "or", "not",
    "true", "false", "digit", "number",
];

/// In characters, inside a word whose letters run together.
const LONGEST_SUBSCRIPT: usize = 3;

pub(super) struct Letters<'a> {
    text: &'a str,
    vocabulary: &'a Vocabulary,
    subscripts: &'a Subscripts<'a>,
}

/// How strongly a word suggests that it is a string of symbols.
#[derive(Clone, Copy, PartialEq)]
enum Evidence {
    None,
    Weak,
    Strong,
}

impl<'a> Letters<'a> {
    pub(super) fn new(
        text: &'a str,
        vocabulary: &'a Vocabulary,
        subscripts: &'a Subscripts<'a>,
    ) -> Self {
        Self { text, vocabulary, subscripts }
    }

    /// Cuts words into letters, if that is the file's style.
    pub(super) fn cut(&self, builder: &mut Builder<'_>, rules: &mut [WrittenRule]) {
        if self.vocabulary.declared_letters.unwrap_or_else(|| self.detect(builder, rules)) {
            for rule in rules.iter_mut() {
                let named = named_by_equations(self.text, self.vocabulary, rule);
                let mut symbols = Vec::with_capacity(rule.body.len());
                for &piece in &rule.body {
                    match self.may_be_cut(piece, &named) {
                        true => self.cut_word(piece, &named, &mut symbols),
                        false => symbols.push(piece),
                    }
                }
                rule.body = symbols;
            }
        }
        if self.vocabulary.allows_letters() {
            self.note_usual_word(builder, rules);
        }
    }

    fn may_be_cut(&self, piece: Piece, named: &FxHashSet<String>) -> bool {
        let word = piece.name(self.text);
        piece.kind == Kind::Word
            && !self.vocabulary.known.contains(&word)
            && !word.contains('-')
            && !is_empty_when_alone(&word)
            && !END_MARKERS.contains(&word.as_str())
            && !self.subscripts.has_one(&word, named)
    }

    /// Whether letters run together. One notice says so, or that a word that looks so stays whole.
    fn detect(&self, builder: &mut Builder<'_>, rules: &[WrittenRule]) -> bool {
        let mut words = Vec::new();
        for rule in rules {
            let named = named_by_equations(self.text, self.vocabulary, rule);
            words.extend(rule.body.iter().filter(|&&it| self.may_be_cut(it, &named)));
        }
        let style = Style::of(self.text, self.vocabulary, rules, &words);
        let allowed = self.vocabulary.allows_letters();
        let first =
            |least| words.iter().find(|it| style.evidence(&it.name(self.text), allowed) == least);
        let strong = first(Evidence::Strong);
        let Some(piece) = strong.or_else(|| first(Evidence::Weak)) else { return false };
        let word = excerpt(piece.text(self.text));
        let message = if strong.is_some() {
            format!(
                "letters run together here, so each letter of a word such as `{word}` is read as a \
                 symbol; to keep a word whole, quote it or declare it with `%token`"
            )
        } else {
            format!(
                "`{word}` is read as one terminal; if its letters are symbols, put spaces between \
                 them or write `%symbols letters`, and if not, declare it with `%token`"
            )
        };
        builder.report(Severity::Information, ProblemKind::LettersAsSymbols, piece.range, message);
        strong.is_some()
    }

    fn cut_word(&self, word: Piece, named: &FxHashSet<String>, symbols: &mut Vec<Piece>) {
        let (start, end) = (usize::from(word.range.start()), usize::from(word.range.end()));
        let longest =
            self.vocabulary.longest + if named.is_empty() { 0 } else { LONGEST_SUBSCRIPT };
        let is_known = |it: String| self.vocabulary.known.contains(&it) || named.contains(&it);
        let mut at = start;
        while let Some(letter) = self.text[at..end].chars().next() {
            let rest = &self.text[at..end];
            let ends = rest.char_indices().take(longest).map(|(at, c)| at + c.len_utf8());
            let known = ends.filter(|&end| is_known(plain(&rest[..end]))).last();
            let starts_run = !self.text[start..at].ends_with(char::is_lowercase);
            let usual = starts_run.then(|| &rest[..run(rest, char::is_lowercase)]);
            let usual = usual.filter(|it| USUAL_WORDS.contains(it)).map(str::len);
            let length = known.max(usual).unwrap_or(letter.len_utf8());
            let length = length + run(&rest[length..], |c| is_prime(c) || is_subscript(c));
            let length = length + latex::prime(&rest[length..]);
            symbols.push(Piece { kind: Kind::Word, range: span(at, at + length) });
            at += length;
        }
    }

    /// In `S → iSd | id`, the `id` may well be two symbols.
    fn note_usual_word(&self, builder: &mut Builder<'_>, rules: &[WrittenRule]) {
        let letters = lone_characters(self.text, rules);
        let found = rules.iter().flat_map(|it| &it.body).find(|it| {
            let word = it.text(self.text);
            USUAL_WORDS.contains(&word)
                && !self.vocabulary.known.contains(word)
                && word.chars().all(|c| letters.contains(&c))
        });
        let Some(piece) = found else { return };
        let word = piece.text(self.text);
        let spaced = word.chars().map(String::from).collect::<Vec<_>>().join(" ");
        let message = format!(
            "`{word}` is read as one terminal, although each of its letters is a symbol too; write \
             `{spaced}` for the letters, or declare it with `%token`"
        );
        builder
            .report(Severity::Information, ProblemKind::LettersAsSymbols, piece.range, message)
            .fix_by(format!("Write `{spaced}`"), piece.range, &spaced);
    }
}

/// What a file's rules say about whether a word is a string of symbols.
struct Style {
    /// The nonterminals that are one capital.
    nonterminals: FxHashSet<char>,
    /// Those of them, apart from the first, that only a longer word could mention.
    unused: FxHashSet<char>,
    /// The small letters and digits that stand alone somewhere.
    terminals: FxHashSet<char>,
    /// Some symbols have spaces between them.
    spaced: bool,
    /// Some word such as `THEN` shows that terminals are written in capitals.
    has_capital_terminals: bool,
}

impl Style {
    fn of(text: &str, vocabulary: &Vocabulary, rules: &[WrittenRule], words: &[Piece]) -> Self {
        let nonterminals: FxHashSet<char> =
            vocabulary.defined_bare.iter().filter_map(|it| capital(it)).collect();
        let mut unused = nonterminals.clone();
        let first = rules.first().and_then(|it| capital(it.name.text(text)));
        let used = rules.iter().flat_map(|rule| {
            let own = capital(rule.name.text(text));
            rule.body
                .iter()
                .filter_map(|it| capital(it.text(text)))
                .filter(move |&c| Some(c) != own)
        });
        for letter in used.chain(first) {
            unused.remove(&letter);
        }
        let is_terminal = |word: &str| {
            let mut strangers = word.chars().filter(|c| !nonterminals.contains(c));
            word.len() > 1 && word.chars().all(char::is_uppercase) && strangers.next().is_some()
        };
        let declared = vocabulary.declared.iter().map(String::as_str);
        let mut terminals = lone_characters(text, rules);
        terminals.retain(|c| c.is_lowercase() || c.is_ascii_digit());
        let mut pairs = rules.iter().flat_map(|rule| rule.body.windows(2));
        Self {
            has_capital_terminals: words
                .iter()
                .map(|it| it.text(text))
                .chain(declared)
                .any(is_terminal),
            spaced: pairs.any(|it| it[0].is_symbol() && it[1].is_symbol() && !it[0].touches(it[1])),
            nonterminals,
            unused,
            terminals,
        }
    }

    /// `allowed` says whether every nonterminal is one capital.
    fn evidence(&self, word: &str, allowed: bool) -> Evidence {
        let if_allowed = if allowed { Evidence::Strong } else { Evidence::Weak };
        if !self.has_nonterminal(word, self.spaced || !allowed) {
            let is_built = allowed && self.is_made_of_terminals(word);
            return if is_built { Evidence::Strong } else { Evidence::None };
        }
        if !self.spaced || !word.chars().all(char::is_uppercase) {
            return if_allowed;
        }
        // `ELSE` can be spelled with the nonterminals `E`, `L` and `S` by chance.
        let is_needed = word.chars().any(|c| self.unused.contains(&c));
        let is_pronounceable = word.chars().count() > 2 && !is_repetition(word);
        match (self.has_capital_terminals, is_needed) {
            (true, false) => Evidence::None,
            (true, true) if is_pronounceable => Evidence::Weak,
            (false, false) if is_pronounceable => Evidence::Weak,
            _ => if_allowed,
        }
    }

    /// `aSc` and `CC`, but neither `TRUE` nor, among words, `Str`.
    fn has_nonterminal(&self, word: &str, among_words: bool) -> bool {
        let capitals = || word.chars().filter(|c| c.is_uppercase());
        let is_capitalised = word.starts_with(char::is_uppercase);
        let is_english = word.split(|c: char| !c.is_lowercase()).any(|run| run.len() >= 3)
            || (is_capitalised && capitals().count() == 1 && word.len() > 2);
        word.chars().filter(|&c| !is_prime(c) && !is_subscript(c)).count() > 1
            && !word.contains('_')
            && !(among_words && is_english)
            && capitals().any(|c| self.nonterminals.contains(&c))
            && (!is_capitalised || capitals().all(|c| self.nonterminals.contains(&c)))
    }

    /// `aa`, or `ab` where `a` and `b` are terminals.
    fn is_made_of_terminals(&self, word: &str) -> bool {
        word.chars().nth(1).is_some()
            && !USUAL_WORDS.contains(&word)
            && ((is_repetition(word) && word.starts_with(char::is_lowercase))
                || word.chars().all(|c| self.terminals.contains(&c)))
    }
}

fn is_repetition(word: &str) -> bool {
    word.chars().all(|c| word.starts_with(c))
}

/// The characters that are a whole piece somewhere.
fn lone_characters(text: &str, rules: &[WrittenRule]) -> FxHashSet<char> {
    rules.iter().flat_map(|it| &it.body).filter_map(|it| it.text(text).parse().ok()).collect()
}
