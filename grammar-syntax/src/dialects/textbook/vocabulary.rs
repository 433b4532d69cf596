//! Decides where one symbol ends and the next begins.

use rustc_hash::FxHashSet;

use super::characters::plain;
use super::letters::Letters;
use super::lex::{Kind, Piece, cover, hyphenated};
use super::outline::Outline;
use super::slips::Slips;
use super::subscripts::Subscripts;
use super::{brackets, suspects};
use crate::builder::Builder;

/// The most pieces or letters that are tried as one known token.
const LONGEST_MATCH: usize = 32;

#[derive(Default)]
pub(super) struct Vocabulary {
    /// Names that have a rule.
    pub(super) defined: FxHashSet<String>,
    /// Those of them whose rule is written without brackets.
    pub(super) defined_bare: FxHashSet<String>,
    /// Names in declarations.
    pub(super) declared: FxHashSet<String>,
    /// Spellings that stay whole: defined, declared or quoted.
    pub(super) known: FxHashSet<String>,
    /// The length of the longest of them, in characters.
    pub(super) longest: usize,
    joins_hyphens: bool,
    /// Whether letters are symbols, if `%symbols` says.
    pub(super) declared_letters: Option<bool>,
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
        for declaration in &outline.declarations {
            let names = declaration.arguments.iter().map(|piece| piece.name(text));
            match declaration.keyword.text(text) {
                "%symbols" => it.declared_letters = Some(names.eq(["letters"])),
                "%method" | "%notation" | "%expect" | "%expect-rr" => {}
                _ => it.declared.extend(names),
            }
        }
        it.declared.extend(outline.tokens.iter().cloned());
        it.known.extend(it.declared.iter().cloned());
        it.longest = it.known.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        it.longest = it.longest.min(LONGEST_MATCH);
        it
    }

    /// Whether the piece names something that has a rule. Where rules are written `<if>`, a bare
    /// `if` is a terminal.
    pub(super) fn is_nonterminal(&self, kind: Kind, name: &str) -> bool {
        match kind {
            Kind::Word | Kind::Subscripted => self.defined_bare.contains(name),
            Kind::Bracketed => self.defined.contains(name),
            _ => false,
        }
    }

    /// Whether a rule or a declaration gives the name its meaning.
    pub(super) fn is_introduced(&self, name: &str) -> bool {
        self.defined_bare.contains(name) || self.declared.contains(name)
    }

    /// Whether letters run together, or could: every nonterminal is one capital.
    pub(super) fn allows_letters(&self) -> bool {
        self.declared_letters.unwrap_or_else(|| {
            !self.defined_bare.is_empty() && self.defined.iter().all(|it| capital(it).is_some())
        })
    }

    /// Rewrites each body so that a piece is a symbol.
    pub(super) fn cut_into_symbols(&self, builder: &mut Builder<'_>, outline: &mut Outline) {
        let (text, rules) = (builder.text, &mut outline.rules[..]);
        if !outline.is_ebnf {
            brackets::open_glued(builder, self, rules);
        }
        for rule in rules.iter_mut() {
            rule.body = self.joined(text, &rule.body);
        }
        suspects::report(builder, self, rules, outline.is_ebnf);
        if !outline.is_ebnf {
            Slips { builder, vocabulary: self, rules }.in_punctuation();
        }
        Slips { builder, vocabulary: self, rules }.missing_bars();
        let subscripts = Subscripts::find(text, self, rules);
        Letters::new(text, self, &subscripts).cut(builder, rules);
        subscripts.split(builder, rules);
        Slips { builder, vocabulary: self, rules }.names();
    }

    /// With one piece for each known token and hyphenated name.
    fn joined(&self, text: &str, mut rest: &[Piece]) -> Vec<Piece> {
        let mut symbols = Vec::with_capacity(rest.len());
        while !rest.is_empty() {
            let count = self.pieces_in_symbol(text, rest);
            symbols.push(if count == 1 { rest[0] } else { Piece::joined(&rest[..count]) });
            rest = &rest[count..];
        }
        symbols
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
}

/// The letter of a name that is one capital, with any digits or primes.
pub(super) fn capital(name: &str) -> Option<char> {
    let mut chars = name.chars();
    chars.next().filter(|first| first.is_uppercase() && !chars.any(char::is_alphabetic))
}

/// As much of a spelling as a message quotes.
pub(super) fn excerpt(spelling: &str) -> String {
    let start: String = spelling.chars().take(LONGEST_MATCH).collect();
    let dots = if start.len() < spelling.len() { "…" } else { "" };
    start.split_whitespace().collect::<Vec<_>>().join(" ") + dots
}
