//! Why a text is not accepted, in words: for `parse`, and for samples.

use std::sync::Arc;

use grammar_syntax::lexers::Halt;
use lr_analysis::Symbol;
use text_size::{TextRange, TextSize};

use super::lexer::quoted;
use crate::db::lexer::LexerFile;
use crate::db::lexer::parse::{Blame, Failure, Outcome, SyntaxError};
use crate::db::lexer::scan::Scan;
use crate::db::names::Names;
use crate::db::{Analysis, File, Place};
use crate::lines::Lines;
use crate::phrases;

const MOST_EXPECTED: usize = 12;

pub(crate) struct Rejection {
    /// In the text.
    pub(crate) place: Place,
    /// A clause, without a capital or a full stop.
    pub(crate) headline: String,
    pub(crate) expected: Vec<Symbol>,
    /// Items, innermost first.
    pub(crate) in_progress: Vec<String>,
    /// What is to blame, as a sentence, and where that is.
    pub(crate) cause: Option<(String, Place)>,
    /// The alternative of the grammar that it has most to do with.
    pub(crate) rule: Option<TextRange>,
}

struct Teller<'a> {
    analysis: &'a Analysis,
    names: Names<'a>,
    lexer: &'a LexerFile,
    scan: &'a Scan,
    input: &'a Arc<File>,
}

/// `input` has the bytes of the text that was parsed, where those are valid UTF-8.
pub(crate) fn rejection(
    analysis: &Analysis,
    outcome: &Outcome,
    input: &Arc<File>,
) -> Option<Rejection> {
    let (names, lexer) = (Names::of(analysis).ok()?, analysis.lexer()?);
    let teller = Teller { analysis, names, lexer, scan: &outcome.scan, input };
    Some(match outcome.failure.as_ref()? {
        Failure::Syntax(error) => teller.syntax_error(error),
        Failure::UnknownToken(word) => teller.unknown_token(*word),
        Failure::Halted(halt, at) => teller.halt(*halt, *at),
        Failure::TooLarge(reason) => {
            plain(teller.bytes(0, 0), format!("too large to parse: {reason}"))
        }
        Failure::Ambiguous(ambiguity) => {
            let [one, other] = ambiguity.rules.map(|it| names.rule(it));
            let how = if one == other {
                format!("by `{one}` in two ways")
            } else {
                format!("both by `{one}` and by `{other}`")
            };
            let (first, last) =
                (teller.word(ambiguity.start), teller.word(ambiguity.end.max(1) - 1));
            let headline = format!("syntax is ambiguous: this text is derived {how}");
            Rejection {
                rule: Some(names.range(ambiguity.rules[0])),
                ..plain(input.place(first.range.cover(last.range)), headline)
            }
        }
    })
}

/// Widened to whole characters.
pub(crate) fn place_in(input: &Arc<File>, start: usize, end: usize) -> Place {
    let bounds =
        [input.text.floor_char_boundary(start), input.text.ceil_char_boundary(end.max(start))];
    let [start, end] = bounds.map(|it| TextSize::new(it as u32));
    input.place(TextRange::new(start, end))
}

fn plain(place: Place, headline: String) -> Rejection {
    Rejection {
        place,
        headline,
        expected: Vec::new(),
        in_progress: Vec::new(),
        cause: None,
        rule: None,
    }
}

impl Teller<'_> {
    fn bytes(&self, start: usize, end: usize) -> Place {
        place_in(self.input, start, end)
    }

    /// Past the last word is the end of the text, before its last blanks.
    fn word(&self, index: usize) -> Place {
        let end = self.scan.end.min(self.input.text.trim_end().len());
        let lexeme = self.scan.words.get(index).map(|it| it.lexeme);
        lexeme.map_or_else(
            || self.bytes(end, end),
            |it| self.bytes(it.start as usize, it.end as usize),
        )
    }

    fn text(&self, place: &Place) -> String {
        quoted(self.input.text[place.range].as_bytes())
    }

    /// `scan.l:12`
    fn line_of(&self, rule: usize) -> String {
        let line = Lines::new(self.lexer.text()).line(self.lexer.lexer().rules[rule].range.start());
        format!("{}:{line}", self.lexer.name())
    }

    /// As the language writes it, where it has one spelling.
    fn spelled(&self, token: Symbol) -> String {
        let symbol = &self.names.syntax[self.names.lowered.id(token)];
        match self.analysis.fixed_spelling(token) {
            _ if token == Symbol::END => "the end of the input".to_owned(),
            Some(text) => quoted(text.as_bytes()),
            None => symbol
                .alias
                .as_ref()
                .and(symbol.literal.clone())
                .unwrap_or_else(|| symbol.name.clone()),
        }
    }

    fn syntax_error(&self, error: &SyntaxError) -> Rejection {
        let (names, place) = (self.names, self.word(error.at));
        let found = match self.scan.words.get(error.at).map(|it| it.token) {
            None if self.scan.end < self.input.text.trim_end().len() => {
                "end of the input, which the lexer signals here".to_owned()
            }
            None => "end of the input".to_owned(),
            Some(None) => format!("{}, which is no token of the grammar", self.bare(&place)),
            Some(Some(token)) if self.spelled(token) == self.text(&place) => self.bare(&place),
            Some(Some(token)) if place.range.is_empty() => names.symbol(token).to_owned(),
            Some(Some(token)) => format!("{} ({})", self.bare(&place), names.symbol(token)),
        };
        let mut expected: Vec<String> = error.expected.iter().map(|&it| self.spelled(it)).collect();
        // A long list is mostly keywords, and its punctuation says more.
        expected.sort_by_key(|it| it.trim_start_matches('`').starts_with(char::is_alphabetic));
        if expected.len() > MOST_EXPECTED + 1 {
            let hidden = expected.drain(MOST_EXPECTED..).count();
            expected.push(format!("one of {} more", phrases::thousands(hidden)));
        }
        let wanted = if expected.is_empty() {
            String::new()
        } else {
            format!("; expected {}", phrases::alternatives(&expected))
        };
        let innermost = error.in_progress.first().map(|&it| names.grammar.rule_of(it));
        let blamed =
            if let Some(Blame::Conflict(turn)) = error.blame { Some(turn.rule) } else { None };
        Rejection {
            expected: error.expected.clone(),
            in_progress: error.in_progress.iter().map(|&it| names.item(it)).collect(),
            cause: error.blame.as_ref().map(|it| self.cause(it)),
            rule: blamed.or(innermost).map(|it| names.range(it)),
            ..plain(place, format!("unexpected {found}{wanted}"))
        }
    }

    /// To follow "unexpected", which takes no article.
    fn bare(&self, place: &Place) -> String {
        let text = self.text(place);
        text.strip_prefix("a ").map(str::to_owned).unwrap_or(text)
    }

    fn cause(&self, blame: &Blame) -> (String, Place) {
        match *blame {
            Blame::Conflict(turn) => {
                let place = self.word(turn.position);
                let line = Lines::new(&self.input.text).line(place.range.start());
                let at =
                    if place.range.is_empty() { "the end".to_owned() } else { self.text(&place) };
                let sentence = format!(
                    "A conflict is to blame: at {at} on line {line}, the parser would have read on if it had reduced `{}`, but the conflict in state {} is settled the other way.",
                    self.names.rule(turn.rule),
                    turn.state.index()
                );
                (sentence, self.names.range(turn.rule).into())
            }
            Blame::Rule { word, loser, token } => {
                let winner = self.scan.words[word].lexeme.rule.map_or(loser, |it| it as usize);
                let sentence = format!(
                    "A hidden lexer rule is to blame: the parser would have read on if {} were {}, as the rule at {} says, but the rule at {} comes first.",
                    self.text(&self.word(word)),
                    self.names.symbol(token),
                    self.line_of(loser),
                    self.line_of(winner)
                );
                (sentence, self.lexer.place_of(loser))
            }
        }
    }

    fn unknown_token(&self, word: usize) -> Rejection {
        let place = self.word(word);
        let cause = self.scan.words[word].lexeme.rule.map(|it| it as usize).map(|rule| {
            let sentence = format!(
                "The action at {} cannot be followed. Name its token under `patterns` or `keywords` in grammar-lsp.toml.",
                self.line_of(rule)
            );
            (sentence, self.lexer.place_of(rule))
        });
        Rejection {
            cause,
            ..plain(place.clone(), format!("cannot tell which token {} is", self.text(&place)))
        }
    }

    fn halt(&self, halt: Halt, at: usize) -> Rejection {
        let is_at_end = at >= self.input.text.len();
        let place = if is_at_end { self.word(usize::MAX) } else { self.bytes(at, at + 1) };
        let here = if is_at_end { "the end of the input".to_owned() } else { self.text(&place) };
        match halt {
            Halt::Unmatched => plain(place, format!("no rule of the lexer matches {here}")),
            Halt::Aborted(rule) => {
                let cause = format!("The action at {} stops with an error.", self.line_of(rule));
                Rejection {
                    cause: Some((cause, self.lexer.place_of(rule))),
                    ..plain(place, format!("the lexer gives up at {here}"))
                }
            }
            _ => plain(
                place,
                format!("the lexer gets no further than {here} within the limit of steps"),
            ),
        }
    }
}
