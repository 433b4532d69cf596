//! Text that became terminals, but looks like a comment, an action, the dot of an item, a misspelt
//! nonterminal or a forgotten `|`.

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::{TextRange, TextSize};

use super::characters::{is_empty_when_alone, is_line_break, is_prime};
use super::letters::USUAL_WORDS;
use super::lex::{Kind, Piece, cover};
use super::outline::WrittenRule;
use super::vocabulary::{Vocabulary, capital, excerpt};
use crate::builder::Builder;
use crate::{Edit, Fix, Problem, ProblemKind, Severity};

/// Each name is compared with every nonterminal, so a huge file is left alone.
const MOST_COMPARISONS: usize = 2_000_000;

pub(super) struct Slips<'a, 't> {
    pub(super) builder: &'a mut Builder<'t>,
    pub(super) vocabulary: &'a Vocabulary,
    pub(super) rules: &'a [WrittenRule],
}

impl<'a> Slips<'a, '_> {
    /// Those that only plain BNF can have.
    pub(super) fn in_punctuation(&mut self) {
        self.comments_and_actions();
        self.item_dots();
        self.terminators();
    }

    fn alternatives(&self) -> impl Iterator<Item = &'a [Piece]> + use<'a> {
        self.rules.iter().flat_map(|it| it.body.split(|it| it.kind == Kind::Or))
    }

    fn comments_and_actions(&mut self) {
        let text = self.builder.text;
        for pieces in self.alternatives() {
            let pair = |marks: &str| {
                pieces
                    .windows(2)
                    .position(|it| it[0].kind == Kind::Mark && &text[cover(it)] == marks)
            };
            if let (Some(open), Some(close)) = (pair("(*"), pair("*)"))
                && open + 1 < close
                && !self.vocabulary.known.contains("*")
            {
                let message = "this is read as terminals: a comment is written `/* … */`; quote \
                               `(*` and `*)` if each is one terminal";
                let [open, close] = [open, close].map(|at| cover(&pieces[at..at + 2]));
                self.warn(open.cover(close), message).fix =
                    Some(fix("Make it a comment", [(open, "/*"), (close, "*/")]));
            }
            let open = pieces.iter().rposition(|it| it.is_mark(text, &["{"]));
            let Some([open, code @ .., close]) = open.map(|at| &pieces[at..]) else { continue };
            if close.is_mark(text, &["}"]) && self.is_code(code) {
                let message = "this looks like an action, but is read as terminals; equations for \
                               attributes are written `{: … :}`, and a comment `/* … */`";
                self.warn(open.range.cover(close.range), message).fix =
                    Some(fix("Make it a comment", [(open.range, "/* {"), (close.range, "} */")]));
            }
        }
    }

    /// `E.val = T.val`, `$$ = $1`, or an assignment or call that names no nonterminal.
    fn is_code(&self, code: &[Piece]) -> bool {
        let text = self.builder.text;
        let has_value = code.windows(3).any(|it| {
            it[0].touches(it[1])
                && (it[0].is_mark(text, &["$"])
                    || (it[1].is_mark(text, &["."]) && it[1].touches(it[2]) && it[2].is_name()))
        });
        let is_statement = code.windows(2).any(|it| {
            it[0].kind == Kind::Word
                && (it[1].is_mark(text, &["=", ":", ":="])
                    || (it[1].is_mark(text, &["(", "+"]) && it[0].touches(it[1])))
        });
        let is_nonterminal = |it: &Piece| self.vocabulary.is_nonterminal(it.kind, &it.name(text));
        has_value || (is_statement && !code.iter().any(is_nonterminal))
    }

    /// A dot that begins an alternative, or stands once in every one.
    fn item_dots(&mut self) {
        let text = self.builder.text;
        for dot in ["·", "•", "∙", "⋅", "●", "."] {
            let is_dot = |it: &Piece| it.kind == Kind::Mark && it.name(text) == dot;
            let count = |pieces: &[Piece]| pieces.iter().filter(|it| is_dot(it)).count();
            let begins = self.alternatives().any(|it| it.first().is_some_and(is_dot));
            let (all, dotted) = (
                self.alternatives().count(),
                self.alternatives().filter(|it| count(it) == 1).count(),
            );
            let is_everywhere = all > 1 && dotted == all;
            let looks_so =
                if dot == "." { begins && is_everywhere } else { begins || is_everywhere };
            if !looks_so || self.vocabulary.known.contains(dot) {
                continue;
            }
            let dots: Vec<_> = self.alternatives().flatten().filter(|it| is_dot(it)).collect();
            let message = format!(
                "`{dot}` looks like the dot of an item, but is read as a terminal; a grammar has \
                 no dots, so remove them, or quote it if it is a terminal"
            );
            self.warn(dots[0].range, message).fix =
                Some(fix("Remove the dots", dots.iter().map(|it| (it.range, ""))));
        }
    }

    /// A `;` that stands only at the ends of rules, but not of all.
    fn terminators(&mut self) {
        let text = self.builder.text;
        let is_end = |it: &Piece| it.is_mark(text, &[";"]);
        let last = |rule: &WrittenRule| *rule.body.last().unwrap_or(&rule.arrow);
        let (ended, open): (Vec<_>, Vec<_>) = self.rules.iter().partition(|it| is_end(&last(it)));
        let pieces = || self.rules.iter().flat_map(|it| &it.body);
        let is_usual = ended.len() > open.len() || pieces().any(|it| it.kind == Kind::Quoted);
        if ended.is_empty()
            || !is_usual
            || pieces().filter(|it| is_end(it)).count() > ended.len()
            || self.vocabulary.declared.contains(";")
        {
            return;
        }
        let why = match open.iter().find(|it| it.terminator.is_none()) {
            Some(rule) => {
                format!("the rule for `{}` does not end in one", excerpt(&rule.name.name(text)))
            }
            None => "one rule cannot show that it is meant as an end".to_owned(),
        };
        let message = format!(
            "`;` is read as a terminal, because {why}; remove it if it only ends the rule, or quote it"
        );
        let ends = ended.iter().map(|it| (last(it).range, ""));
        self.warn(last(ended[0]).range, message).fix =
            Some(fix("Remove each `;` that ends a rule", ends));
    }

    /// A rule without `|` whose lines stand one below the other, as alternatives do.
    pub(super) fn missing_bars(&mut self) {
        let text = self.builder.text;
        let column = |it: &Piece| {
            let before = &text[..it.range.start().into()];
            before.chars().rev().take(200).take_while(|&c| !is_line_break(c)).count()
        };
        let same_line = |a: &Piece, b: &Piece| a.shares_line(text, *b);
        let starts_line = |it: &[Piece]| it[1].kind == Kind::Or && !same_line(&it[0], &it[1]);
        // Whoever often starts a line with `|` has left it out on purpose.
        if self.rules.iter().filter(|it| it.body.windows(2).any(starts_line)).count() >= 5 {
            return;
        }
        for rule in self.rules.iter().filter(|it| it.body.iter().all(|it| it.is_symbol())) {
            let lines: Vec<&[Piece]> = rule.body.chunk_by(same_line).collect();
            let [first, second, rest @ ..] = &lines[..] else { continue };
            let is_list = match rest {
                [] => column(&first[0]) == column(&second[0]) && text[cover(first)].len() < 30,
                _ => rest.iter().all(|it| column(&it[0]) == column(&second[0])),
            };
            if is_list {
                let message = format!(
                    "these {} lines are read as one alternative of `{}`; if each is an \
                     alternative, put `|` between them",
                    lines.len(),
                    excerpt(&rule.name.name(text))
                );
                let starts =
                    lines[1..].iter().map(|it| (TextRange::empty(it[0].range.start()), "| "));
                let severity =
                    if rest.is_empty() { Severity::Information } else { Severity::Warning };
                self.builder
                    .report(severity, ProblemKind::ImplicitToken, cover(second), message)
                    .fix = Some(fix("Put `|` between the lines", starts));
            }
        }
    }

    /// Words without a rule that are a slip away from a nonterminal, or are written as only
    /// nonterminals are.
    pub(super) fn names(&mut self) {
        let (text, vocabulary) = (self.builder.text, self.vocabulary);
        let mut first_uses: FxHashMap<String, TextRange> = FxHashMap::default();
        for piece in self.alternatives().flatten().filter(|it| it.kind == Kind::Word) {
            first_uses.entry(piece.name(text)).or_insert(piece.range);
        }
        let mut words: Vec<_> =
            first_uses.into_iter().filter(|it| !vocabulary.known.contains(&it.0)).collect();
        words.sort_by_key(|it| it.1.start());
        let mut defined: Vec<&str> = vocabulary.defined_bare.iter().map(String::as_str).collect();
        defined.sort_unstable();
        if words.len() * defined.len() > MOST_COMPARISONS {
            return;
        }
        let capitals: FxHashSet<_> =
            words.iter().filter(|it| it.0.starts_with(char::is_uppercase)).collect();
        let only_nonterminals_are_capital = vocabulary.allows_letters()
            && capitals.len() < words.len()
            && capitals.iter().all(|it| capital(&it.0).is_some());
        let is_small = |word: &str| {
            word.starts_with(char::is_lowercase) && word.len() > 3 && !is_empty_when_alone(word)
        };
        let quoted = self.alternatives().flatten().filter(|it| it.kind == Kind::Quoted);
        let quoted: FxHashSet<_> = quoted.map(|it| it.text(text)).collect();
        let terminals_are_quoted = defined.iter().any(|it| is_small(it))
            && 8 * words.iter().filter(|it| is_small(&it.0)).count() <= quoted.len();
        let looks_defined = |word: &str| {
            (only_nonterminals_are_capital && capital(word).is_some() && word.is_ascii())
                || (terminals_are_quoted && is_small(word))
        };
        for (word, range) in words.iter().filter(|it| !USUAL_WORDS.contains(&it.0.as_str())) {
            let (shown, terminal) = (excerpt(word), "quote it or declare it with `%token`");
            if let Some(meant) = defined.iter().find(|it| is_slip(word, it)) {
                let message = format!(
                    "`{shown}` has no rule, so it is read as a terminal. Did you mean `{meant}`? If not, {terminal}"
                );
                self.warn(*range, message).fix_by(format!("Write `{meant}`"), *range, meant);
            } else if looks_defined(word) {
                let message = format!(
                    "`{shown}` is written like a nonterminal, but has no rule, so it is read as a \
                     terminal; give it a rule, {terminal}"
                );
                self.builder.report(
                    Severity::Information,
                    ProblemKind::ImplicitToken,
                    *range,
                    message,
                );
            }
        }
    }

    fn warn(&mut self, range: TextRange, message: impl Into<String>) -> &mut Problem {
        self.builder.report(Severity::Warning, ProblemKind::ImplicitToken, range, message)
    }
}

/// Whether one slip of the hand makes `word` of `name`. A plural, a number or a token in capitals
/// is a name of its own.
fn is_slip(word: &str, name: &str) -> bool {
    let (word, name): (Vec<char>, Vec<char>) = (word.chars().collect(), name.chars().collect());
    let is_token = |it: &[char]| !it.iter().any(|c| c.is_lowercase());
    if word.len() < 3 || name.len() < 4 || is_token(&word) != is_token(&name) {
        return false;
    }
    let same = |(a, b): &(&char, &char)| a == b;
    let start = word.iter().zip(&name).take_while(same).count();
    let end = word[start..].iter().rev().zip(name[start..].iter().rev()).take_while(same).count();
    let (own, other) = (&word[start..word.len() - end], &name[start..name.len() - end]);
    let tells_apart = |c: &char| c.is_numeric() || is_prime(*c);
    match (own, other) {
        _ if own.iter().chain(other).any(tells_apart) => false,
        ([], ['s']) if end == 0 => false,
        // `term → Term` and `call → all` are likelier meant than slipped.
        _ if start == 0 => false,
        ([], [_]) | ([_], []) => true,
        ([_], [_]) => name.len() > 4,
        ([a, b], [c, d]) => (a, b) == (d, c),
        _ => false,
    }
}

pub(super) fn fix<'e>(title: &str, edits: impl IntoIterator<Item = (TextRange, &'e str)>) -> Fix {
    let edits = edits.into_iter().map(|(range, text)| Edit { range, text: text.to_owned() });
    Fix { title: title.to_owned(), edits: edits.collect() }
}

/// Puts a declaration above everything else.
pub(super) fn declare(text: &str, title: &str, declaration: &str) -> Fix {
    let start =
        if text.starts_with('\u{feff}') { TextSize::of('\u{feff}') } else { TextSize::new(0) };
    let newline = if text.contains("\r\n") { "\r\n" } else { "\n" };
    fix(title, [(TextRange::empty(start), &*format!("{declaration}{newline}"))])
}
