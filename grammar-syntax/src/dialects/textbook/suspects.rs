//! Text that is read as terminals, though its author may have meant something else.

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use super::letters::USUAL_WORDS;
use super::lex::{Kind, Operator, Piece, cover};
use super::margins::trailing_number;
use super::outline::WrittenRule;
use super::slips::fix;
use super::vocabulary::Vocabulary;
use crate::builder::Builder;
use crate::{Problem, ProblemKind, Severity};

const USUAL_OPERATORS: &[&str] =
    &[":=", "==", "!=", "<=", ">=", "<>", "&&", "++", "**", "::", ".."];

/// Some slides write these for the empty string, and others for a terminal.
const PERHAPS_EMPTY: &[&str] = &[
    "lambda", "Lambda", "LAMBDA", "empty", "Empty", "EMPTY", "€", "∅", "Ø", "ϕ", "φ", "ξ", "э",
    "Є", "^", "空",
];

pub(super) fn report(
    builder: &mut Builder<'_>,
    vocabulary: &Vocabulary,
    rules: &[WrittenRule],
    is_ebnf: bool,
) {
    let text = builder.text;
    let mut suspects = Suspects { builder, text, vocabulary };
    suspects.empty(rules);
    if is_ebnf {
        return suspects.bare_marks(rules);
    }
    let same_line = |a: &Piece, b: &Piece| a.shares_line(text, *b);
    let lines: Vec<&[Piece]> = rules.iter().flat_map(|it| it.body.chunk_by(same_line)).collect();
    suspects.comments(&lines);
    for line in lines {
        suspects.operators(line);
        suspects.ranges(line);
        suspects.number(line);
    }
    suspects.slash(rules);
    suspects.sentence_marks(rules);
}

struct Suspects<'a, 't> {
    builder: &'a mut Builder<'t>,
    text: &'t str,
    vocabulary: &'a Vocabulary,
}

impl Suspects<'_, '_> {
    /// An undeclared `:=` is two tokens.
    fn operators(&mut self, line: &[Piece]) {
        for chunk in line.chunk_by(|a, b| a.touches(*b) && [a.kind, b.kind] == [Kind::Mark; 2]) {
            let range = cover(chunk);
            let operator = &self.text[range];
            if chunk.len() == 2 && USUAL_OPERATORS.contains(&operator) {
                let message = format!(
                    "`{operator}` is read as two symbols; to keep it whole, quote it or declare it \
                     with `%token`"
                );
                self.builder
                    .report(Severity::Information, ProblemKind::LettersAsSymbols, range, message)
                    .fix_by(format!("Quote `{operator}`"), range, &format!("\"{operator}\""));
            }
        }
    }

    /// `a | ... | z` and `a-z`.
    fn ranges(&mut self, line: &[Piece]) {
        let text = self.text;
        let is_dot = |it: &Piece| it.is_mark(text, &["."]);
        let ellipses = line.chunk_by(|a, b| is_dot(a) && is_dot(b));
        let ellipses = ellipses.filter(|it| it.len() > 2 || it[0].is_mark(text, &["…", "⋯"]));
        let spans =
            line.windows(3).filter(|it| ["a-z", "A-Z", "0-9", "1-9"].contains(&&text[cover(it)]));
        for range in ellipses.chain(spans).map(cover) {
            if !self.vocabulary.known.contains(&text[range]) {
                let message = "this is read as terminals, not as a range: write out each \
                               alternative, or use one terminal such as `letter`; quote it if it \
                               is a terminal";
                self.doubt(Severity::Warning, range, message);
            }
        }
    }

    /// `# sum` and `-- sum`, where the mark is followed by a word that no rule has.
    fn comments(&mut self, lines: &[&[Piece]]) {
        let text = self.text;
        let parts = || lines.iter().map(|it| it.split_at(comment_start(text, it, self.vocabulary)));
        let symbols: FxHashSet<&str> =
            parts().flat_map(|it| it.0).map(|it| it.text(text)).collect();
        for (_, comment) in parts().filter(|it| !it.1.is_empty()) {
            let is_prose = |word: &str| {
                word.chars().filter(|c| c.is_lowercase()).count() > 2
                    && !symbols.contains(word)
                    && !USUAL_WORDS.contains(&word)
                    && !self.vocabulary.known.contains(word)
            };
            let mark = if comment[0].text(text) == "-" { &comment[..2] } else { &comment[..1] };
            let mark = cover(mark);
            if !self.vocabulary.known.contains(&text[mark])
                && comment.iter().any(|it| it.kind == Kind::Word && is_prose(it.text(text)))
            {
                let message = format!(
                    "`{}` and what follows are read as symbols: a comment after a rule starts with \
                     `//`; quote the mark if it is a terminal",
                    &text[mark]
                );
                let problem = self.doubt(Severity::Warning, cover(comment), &message);
                problem.fix_by("Make it a comment", mark, "//");
            }
        }
    }

    /// A `(1)` that is too close to its rule to be taken for its number.
    fn number(&mut self, line: &[Piece]) {
        if let Some((_, number)) = trailing_number(self.text, line) {
            let message = "this is read as terminals; if it is the rule's number, put two spaces \
                           before it, and if not, spaces inside it";
            self.doubt(Severity::Information, cover(number), message);
        }
    }

    /// A word alone in an alternative. `e`, `nil` and `#` count only where they end a recursion and
    /// stand nowhere else.
    fn empty(&mut self, rules: &[WrittenRule]) {
        let text = self.text;
        let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
        let mut lone = Vec::new();
        for rule in rules {
            let name = rule.name.name(text);
            let recurs = rule.body.iter().any(|it| it.text(text).contains(&name));
            for alternative in rule.body.split(|it| it.kind == Kind::Or) {
                match alternative {
                    [only] => lone.push((*only, recurs)),
                    _ => alternative
                        .iter()
                        .for_each(|it| *uses.entry(it.text(text)).or_default() += 1),
                }
            }
        }
        let has = |word| uses.contains_key(word) || lone.iter().any(|it| it.0.text(text) == word);
        let is_letter = has("d") || has("true");
        for &(only, recurs) in &lone {
            let word = only.text(text);
            let ends_recursion = recurs && !is_letter && !uses.contains_key(word);
            let looks_so = (PERHAPS_EMPTY.contains(&word) && (word != "^" || ends_recursion))
                || (ends_recursion && ["e", "nil", "null", "NULL", "#", "@"].contains(&word));
            if looks_so && !self.vocabulary.known.contains(word) {
                let message = format!(
                    "`{word}` is read as a terminal; write `ε` for the empty string, or quote it"
                );
                self.doubt(Severity::Information, only.range, &message).fix_by(
                    "Write `ε`",
                    only.range,
                    "ε",
                );
            }
        }
    }

    /// In EBNF that quotes no mark, `( E )` and `E + T` were probably not meant as operators.
    fn bare_marks(&mut self, rules: &[WrittenRule]) {
        let text = self.text;
        let is_mark =
            |it: &Piece| it.kind == Kind::Quoted && !it.text(text).contains(char::is_alphanumeric);
        if rules.iter().flat_map(|it| &it.body).any(is_mark) {
            return;
        }
        for body in rules.iter().map(|it| &it.body) {
            for (at, three) in
                body.windows(3).enumerate().filter(|it| it.1[0].is_symbol() || it.1[1].is_symbol())
            {
                let is_repeated = || body.get(at + 3).is_some_and(|it| it.is_suffix());
                let (marks, meaning) = match [three[0].kind, three[1].kind, three[2].kind] {
                    [Kind::Operator(Operator::OpenGroup), _, Kind::Operator(Operator::Close)]
                        if three[0].text(text) == "(" && !is_repeated() =>
                    {
                        (vec![three[0], three[2]], "these parentheses only group")
                    }
                    [_, Kind::Operator(Operator::Plus | Operator::Star), _]
                        if three[2].is_name()
                            && three[1].range.len() == 1.into()
                            && three[0].touches(three[1]) == three[1].touches(three[2]) =>
                    {
                        (vec![three[1]], "this mark repeats the symbol before it")
                    }
                    _ => continue,
                };
                let quoted: Vec<_> =
                    marks.iter().map(|it| format!("\"{}\"", it.text(text))).collect();
                let edits =
                    marks.iter().zip(&quoted).map(|(it, quoted)| (it.range, quoted.as_str()));
                let message = format!("in EBNF {meaning}; a terminal needs quotes");
                self.doubt(Severity::Warning, cover(&marks), &message).fix =
                    Some(fix("Quote it", edits));
            }
        }
    }

    /// `S → aA / b`, where the name would otherwise have one alternative and the file no `|`.
    fn slash(&mut self, rules: &[WrittenRule]) {
        let text = self.text;
        let has_bar = rules.iter().flat_map(|it| &it.body).any(|it| it.kind == Kind::Or);
        if has_bar || self.vocabulary.known.contains("/") {
            return;
        }
        let mut counts: FxHashMap<String, usize> = FxHashMap::default();
        rules.iter().for_each(|it| *counts.entry(it.name.name(text)).or_default() += 1);
        let only_rules = rules.iter().filter(|it| counts[&it.name.name(text)] == 1);
        for slash in only_rules.flat_map(|it| &it.body).filter(|it| it.is_mark(text, &["/"])) {
            let message = "`/` is read as a terminal; write `|` between alternatives, or quote it";
            self.doubt(Severity::Warning, slash.range, message).fix_by(
                "Write `|`",
                slash.range,
                "|",
            );
        }
    }

    /// A `,` or `.` that stands only where a sentence would have it: against the end of a rule.
    fn sentence_marks(&mut self, rules: &[WrittenRule]) {
        let text = self.text;
        for mark in [",", "."].into_iter().filter(|&it| !self.vocabulary.known.contains(it)) {
            let is_mark = |it: &Piece| it.is_mark(text, &[mark]);
            let endings = rules.iter().filter_map(|it| it.body.last_chunk());
            let endings: Vec<_> = endings
                .filter(|[a, b]| a.kind != Kind::Or && a.touches(*b) && is_mark(b))
                .collect();
            let count = rules.iter().flat_map(|it| &it.body).filter(|it| is_mark(it)).count();
            for [_, last] in endings.iter().filter(|_| endings.len() == count) {
                let message = format!(
                    "`{mark}` is read as a terminal; remove it if it only ends the rule, or put a \
                     space before it"
                );
                self.doubt(Severity::Information, last.range, &message);
            }
        }
    }

    fn doubt(&mut self, severity: Severity, range: TextRange, message: &str) -> &mut Problem {
        self.builder.report(severity, ProblemKind::ImplicitToken, range, message)
    }
}

/// Where a `#` or `--` stands after a space, or a `;` or `%` before nothing but strange words; or else the line's length.
fn comment_start(text: &str, line: &[Piece], vocabulary: &Vocabulary) -> usize {
    let is_known = |it: &Piece| {
        vocabulary.known.contains(it.text(text)) || it.text(text).contains(char::is_uppercase)
    };
    let is_mark = |at: usize| match line[at..] {
        [a, b, ..] if a.is_mark(text, &["-"]) => b.is_mark(text, &["-"]) && a.touches(b),
        [_, _, _, ..] if line[at].is_mark(text, &[";", "%"]) => {
            line[at + 1..].iter().all(|it| it.kind == Kind::Word && !is_known(it))
        }
        _ => line[at].is_mark(text, &["#", "—"]),
    };
    let is_apart = |at: usize| {
        at.checked_sub(1).map_or(line[0].is_mark(text, &[";"]), |it| !line[it].touches(line[at]))
    };
    (0..line.len()).find(|&at| is_apart(at) && is_mark(at)).unwrap_or(line.len())
}
