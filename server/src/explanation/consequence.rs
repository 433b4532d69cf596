//! Whether a conflict matters: what the parser does wrong because of it, shown by running it.

use lr_analysis::explain::{Cause, Explanation, Input};
use lr_analysis::sentences::Lost;
use lr_analysis::simulate::{self, Ambiguity, Phrase};
use lr_analysis::{Conflict, Symbol};

use super::{found, gravest};
use crate::db::names::Names;
use crate::db::{Analysis, Automaton, NoTables};
use crate::markup::{Prose, code, ticked};
use crate::phrases;

/// On each side of a marked phrase, and at each of its ends.
const MOST_TOKENS: usize = 12;

#[derive(Clone, Copy)]
pub(crate) enum Consequence<'a> {
    Loses(&'a Lost),
    /// With how the default reads an ambiguous input.
    NoneFound(Option<(&'a Input, Phrase)>),
    /// A GLR parser stops at an ambiguity.
    Fails(&'a Input, Ambiguity),
    /// A GLR parser gets through the conflict's example, if it has one.
    TriesEachWay {
        settles: bool,
    },
}

/// Tells the consequences of one grammar's conflicts.
pub(crate) struct Consequences<'a> {
    analysis: &'a Analysis,
    names: Names<'a>,
    parser: simulate::Parser<'a>,
}

impl<'a> Consequences<'a> {
    pub(crate) fn new(analysis: &'a Analysis) -> Result<Self, NoTables> {
        Ok(Self { analysis, names: Names::of(analysis)?, parser: analysis.runner()? })
    }

    /// For a conflict of the tables, once all have been explained.
    pub(crate) fn at(&self, index: usize, all: &'a [Explanation]) -> Consequence<'a> {
        let conflicts = self.analysis.automaton().map_or(&[][..], |it| it.tables.conflicts());
        self.of(&conflicts[index], &all[index], self.analysis.losses()[index].as_ref())
    }

    /// The length of the input on which a conflict does harm. Harmless ones sort last by it.
    pub(crate) fn rank(&self, index: usize, all: &'a [Explanation]) -> usize {
        match &self.analysis.losses()[index] {
            Some(lost) => lost.tokens.len(),
            None if !self.names.syntax.options.glr => usize::MAX,
            None => match self.at(index, all) {
                Consequence::Fails(input, _) => input.tokens.len(),
                _ => usize::MAX,
            },
        }
    }

    pub(super) fn of<'e>(
        &self,
        conflict: &Conflict,
        explanation: &'e Explanation,
        lost: Option<&'e Lost>,
    ) -> Consequence<'e> {
        let poll = || self.analysis.poll();
        let input = explanation.input.as_ref().filter(|_| explanation.cause == Cause::Ambiguous);
        if self.names.syntax.options.glr {
            let parses = input.and_then(|it| self.parser.parses(&it.tokens, 1, &poll).ok());
            return match input.zip(parses.as_ref().and_then(|it| it.unresolved)) {
                Some((input, ambiguity)) => Consequence::Fails(input, ambiguity),
                None => Consequence::TriesEachWay {
                    settles: parses.is_some_and(|it| it.has_more && it.stops_at.is_none()),
                },
            };
        }
        let grouping = |input: &'e Input| {
            let (phrases, dot) = (self.parser.phrases(&input.tokens, &poll)?, input.dot);
            let first = |test: &dyn Fn(&Phrase) -> bool| phrases.iter().copied().find(test);
            let phrase = match conflict.shift {
                true => first(&|it| it.start < dot && dot < it.end),
                false => first(&|it| it.rule == conflict.rules[0] && it.end == dot),
            };
            Some((input, phrase.or_else(|| first(&|it| it.start == dot && dot < it.end))?))
        };
        lost.map_or_else(|| Consequence::NoneFound(input.and_then(grouping)), Consequence::Loses)
    }

    pub(crate) fn prose(&self, consequence: Consequence) -> Prose {
        let (names, title) = (self.names, |text: &str| Prose::default().strong(text).text(" "));
        match consequence {
            Consequence::Loses(lost) => {
                let place = match lost.tokens.get(lost.dot) {
                    Some(_) => format!(
                        "before the {}{}",
                        ordinal(&lost.tokens, lost.dot),
                        code(word_at(names, &lost.tokens, lost.dot))
                    ),
                    None => "at the end".to_owned(),
                };
                (title("Input is lost.").text(self.sentence(consequence)))
                    .text(" It would accept that by reducing ")
                    .link(names.rule(lost.rule), names.range(lost.rule))
                    .text(format!(" {place}."))
            }
            Consequence::Fails(..) => {
                title("This fails at run time.").text(self.sentence(consequence))
            }
            _ => self.sentence(consequence).into(),
        }
    }

    /// With grammar text marked as [`code`].
    pub(crate) fn sentence(&self, consequence: Consequence) -> String {
        let names = self.names;
        let rule = |rule| code(names.rule(rule));
        match consequence {
            Consequence::Loses(lost) => rejects(names, &lost.tokens),
            Consequence::NoneFound(None) => "No lost input was found.".to_owned(),
            Consequence::NoneFound(Some((input, phrase))) => {
                let (input, part) = marked(names, &input.tokens, phrase.start..phrase.end);
                format!(
                    "No lost input was found. Given {input}, the parser reads {part} as {}.",
                    rule(phrase.rule)
                )
            }
            Consequence::Fails(input, Ambiguity { rules: [one, other], start, end, .. }) => {
                let (input, part) = marked(names, &input.tokens, start..end);
                let ways = match one == other {
                    true => format!(
                        "{} derives {part} in two ways, and has no {}",
                        rule(one),
                        code("%merge")
                    ),
                    false => format!(
                        "{} and {} both derive {part}, and no {} settles which wins",
                        rule(one),
                        rule(other),
                        tiebreakers(names),
                    ),
                };
                format!("The GLR parser reports an ambiguity in {input}: {ways}.")
            }
            Consequence::TriesEachWay { settles } => {
                let settled =
                    format!(" In the example, {} settles the ambiguity.", tiebreakers(names));
                format!(
                    "A GLR parser loses no input at a conflict.{}",
                    if settles { &settled } else { "" }
                )
            }
        }
    }

    /// "3 lose input", or what else is to be said of so many conflicts.
    pub(crate) fn tally(&self, chosen: &[usize], all: &'a [Explanation]) -> String {
        let count = chosen.iter().filter(|&&it| self.rank(it, all) < usize::MAX).count();
        let number = phrases::thousands(count);
        match (self.names.syntax.options.glr, count) {
            (false, 0) => "none was found to lose input".to_owned(),
            (false, 1) => "1 loses input".to_owned(),
            (false, _) => format!("{number} lose input"),
            (true, 0) => "none was found to fail at run time".to_owned(),
            (true, 1) => "1 fails at run time".to_owned(),
            (true, _) => format!("{number} fail at run time"),
        }
    }
}

/// Whether a group of conflicts matters.
pub(crate) struct Outcome {
    pub(crate) sentence: String,
    pub(crate) does_harm: bool,
}

/// For the diagnostic about the conflicts with these indices, if the search has ended.
pub(crate) fn outcome(
    analysis: &Analysis,
    parser: &Automaton,
    members: &[usize],
) -> Option<Outcome> {
    let (all, consequences) = (found(analysis, parser)?, Consequences::new(analysis).ok()?);
    let consequence = consequences.at(gravest(&consequences, all, members), all);
    let does_harm = matches!(consequence, Consequence::Loses(_) | Consequence::Fails(..));
    Some(Outcome { sentence: ticked(&consequences.sentence(consequence)), does_harm })
}

/// With grammar text marked as [`code`].
pub(crate) fn rejects(names: Names, tokens: &[Symbol]) -> String {
    format!("The parser rejects {}, which the rules allow.", names.quoted(tokens))
}

/// The directives with which the generator's GLR parser settles an ambiguity, marked as [`code`].
pub(crate) fn tiebreakers(names: Names) -> String {
    let directives = names.syntax.dialect.generator().directives;
    match directives.iter().find(|it| it.name == "%dprec") {
        Some(rank) => format!("{} or {}", code(rank.name), code("%merge")),
        None => code("%merge"),
    }
}

/// "second ", if the token at `position` is not the only one of its kind.
fn ordinal(tokens: &[Symbol], position: usize) -> String {
    let count = |part: &[Symbol]| part.iter().filter(|&&it| it == tokens[position]).count();
    match (count(&tokens[..position]), count(tokens)) {
        (_, 1) => String::new(),
        (before @ 0..5, _) => {
            ["first ", "second ", "third ", "fourth ", "fifth "][before].to_owned()
        }
        (before, _) => format!("occurrence {} of ", before + 1),
    }
}

/// `a «b c» d` as [`code`], and what to call the part.
fn marked(names: Names, tokens: &[Symbol], part: std::ops::Range<usize>) -> (String, &'static str) {
    let hidden = tokens.len() - names.entry(tokens).1.len();
    if part.len() == tokens.len() - hidden {
        return (names.quoted(tokens), "it");
    }
    let words = names.words(&tokens[hidden..]);
    let [start, end] = [part.start, part.end].map(|it| it.saturating_sub(hidden));
    let (before, after) = (&words[..start], &words[end..]);
    let text = |words: &[String]| words.concat().trim_start().to_owned();
    let head = |words: &[String]| match words.split_at_checked(MOST_TOKENS) {
        Some((shown, [_, ..])) => text(shown) + " …",
        _ => text(words),
    };
    let before = match before.len().checked_sub(MOST_TOKENS) {
        Some(cut @ 1..) => format!("… {}", text(&before[cut..])),
        _ => text(before),
    };
    let inside = if start == end { "ε".to_owned() } else { head(&words[start..end]) };
    (code(format!("{before} «{inside}» {}", head(after)).trim()), "the marked part")
}

/// The token at `position`, as the input is written.
fn word_at(names: Names, tokens: &[Symbol], position: usize) -> String {
    let shown = names.entry(tokens).1;
    let word = names.words(shown).into_iter().rev().nth(tokens.len() - 1 - position);
    word.map_or_else(|| names.symbol(tokens[position]).to_owned(), |it| it.trim_start().to_owned())
}
