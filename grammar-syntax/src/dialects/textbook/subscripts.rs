//! Numbers that tell the occurrences of a nonterminal apart: `E → E₁ + T`, `E1`, `T1'`, `T'1`.

use rustc_hash::FxHashSet;
use text_size::{TextRange, TextSize};

use super::characters::{is_prime, is_subscript, is_word, plain, subscript, without_subscript};
use super::lex::{Kind, Piece};
use super::outline::WrittenRule;
use super::vocabulary::{Vocabulary, excerpt};
use crate::builder::Builder;
use crate::{ProblemKind, Severity};

pub(super) struct Subscripts<'a> {
    vocabulary: &'a Vocabulary,
    /// The `expr` of a rule for `expr2`. Its numbers are parts of names.
    numbered: FxHashSet<String>,
    /// Whether the `1` of `E1` is a subscript even where no equation shows it.
    plain_digits: bool,
}

impl<'a> Subscripts<'a> {
    /// Also makes one word of `T'1`, where its number is a subscript.
    pub(super) fn find(text: &str, vocabulary: &'a Vocabulary, rules: &mut [WrittenRule]) -> Self {
        let numbered = vocabulary.defined_bare.iter().filter(|it| !subscript(it).is_empty());
        let numbered = numbered.map(|it| without_subscript(it)).collect();
        let mut it = Self { vocabulary, numbered, plain_digits: true };
        it.plain_digits = match vocabulary.declared_letters {
            Some(letters) => !letters,
            None => !vocabulary.allows_letters() || it.look_like_subscripts(text, rules),
        };
        for rule in rules {
            let named = named_by_equations(text, vocabulary, rule);
            rule.body = join_after_primes(text, &rule.body, |word| it.has_one(word, &named));
        }
        it
    }

    /// Whether the word is a nonterminal and a subscript. `named` is from [`named_by_equations`].
    pub(super) fn has_one(&self, word: &str, named: &FxHashSet<String>) -> bool {
        let (number, name) = (&word[subscript(word)], without_subscript(word));
        let is_evident = number.contains(is_subscript)
            || (self.plain_digits && number.trim_start_matches('_').len() == 1);
        named.contains(word)
            || (is_evident
                && self.vocabulary.defined_bare.contains(&name)
                && !self.vocabulary.known.contains(word)
                && !self.numbered.contains(&name))
    }

    /// `E → E1 + T` has a subscript, but `S → S0 | S1` and `S → A1 | 0A` have digits as terminals.
    fn look_like_subscripts(&self, text: &str, rules: &[WrittenRule]) -> bool {
        let pieces = rules.iter().flat_map(|it| &it.body);
        let words = pieces.filter(|it| it.kind == Kind::Word).map(|it| it.text(text));
        let mut numbers = words.filter(|it| it.starts_with(|c: char| c.is_ascii_digit()));
        if numbers.clone().any(|it| it.contains(char::is_uppercase)) {
            return false;
        }
        let has_digits = numbers.next().is_some();
        let none = FxHashSet::default();
        rules.iter().any(|rule| {
            let body = join_after_primes(text, &rule.body, |word| self.has_one(word, &none));
            body.windows(2).any(|pair| {
                pair.iter().all(|it| it.is_symbol())
                    && (!has_digits || !pair[0].touches(pair[1]))
                    && pair.iter().any(|it| self.has_one(&it.name(text), &none))
            })
        })
    }

    /// Parts each subscript from its name. One notice points out those that are only a guess.
    pub(super) fn split(&self, builder: &mut Builder<'_>, rules: &mut [WrittenRule]) {
        let text = builder.text;
        let mut guess = None;
        for rule in rules {
            let named = named_by_equations(text, self.vocabulary, rule);
            for piece in std::mem::take(&mut rule.body) {
                let word = piece.name(text);
                if piece.kind != Kind::Word || !self.has_one(&word, &named) {
                    rule.body.push(piece);
                    continue;
                }
                if !named.contains(&word) && !word.contains(is_subscript) {
                    guess = guess.or(Some(piece));
                }
                push_parts(text, piece, &mut rule.body);
            }
        }
        let Some(piece) = guess else { return };
        let word = piece.name(text);
        let message = format!(
            "`{}` has no rule, so it is read as `{}` with a subscript; to make it a terminal, \
             quote it or declare it with `%token`",
            excerpt(&word),
            excerpt(&without_subscript(&word))
        );
        builder.report(Severity::Information, ProblemKind::LettersAsSymbols, piece.range, message);
    }
}

/// Words such as `E1` that the rule's equations use for one occurrence of `E`.
pub(super) fn named_by_equations(
    text: &str,
    vocabulary: &Vocabulary,
    rule: &WrittenRule,
) -> FxHashSet<String> {
    let blocks = rule.body.iter().filter(|it| it.kind == Kind::Block);
    let before_dots = blocks.flat_map(|it| it.text(text).rsplit('.').skip(1));
    before_dots
        .map(|part| plain(&part[part.trim_end_matches(|c| is_word(c) || is_prime(c)).len()..]))
        .filter(|word| !vocabulary.known.contains(word))
        .filter(|word| vocabulary.defined_bare.contains(&without_subscript(word)))
        .collect()
}

/// A word ends with its primes, so `T'1` starts out as two.
fn join_after_primes(text: &str, body: &[Piece], is_one: impl Fn(&str) -> bool) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::with_capacity(body.len());
    for &piece in body {
        match pieces.last_mut() {
            Some(last)
                if (last.kind, piece.kind) == (Kind::Word, Kind::Word)
                    && last.touches(piece)
                    && is_one(&Piece::joined(&[*last, piece]).name(text)) =>
            {
                last.range = last.range.cover(piece.range);
            }
            _ => pieces.push(piece),
        }
    }
    pieces
}

fn push_parts(text: &str, word: Piece, pieces: &mut Vec<Piece>) {
    let spelling = word.text(text);
    let number = subscript(spelling);
    if number.end < spelling.len() || number.is_empty() {
        return pieces.push(Piece { kind: Kind::Subscripted, ..word });
    }
    let at = word.range.start() + TextSize::of(&spelling[..number.start]);
    pieces.push(Piece { range: TextRange::new(word.range.start(), at), ..word });
    pieces.push(Piece { kind: Kind::Subscript, range: TextRange::new(at, word.range.end()) });
}
