//! An explanation in words that a newcomer follows.

use lr_analysis::explain::{Cause, Derivation, Explanation, Kind};
use lr_analysis::{Conflict, Method, Symbol};

use super::drawing::draw;
use crate::db::Automaton;
use crate::db::names::Names;
use crate::lines::Lines;
use crate::markup::{Page, Prose};
use crate::phrases;
use crate::workspace::settings::method_title;

/// How many symbols on each side of the dot are shown in a line of text, and in a diagnostic.
const MOST_SYMBOLS: usize = 40;
const MOST_IN_SUMMARY: usize = 8;

/// A conflict with its explanation.
#[derive(Clone, Copy)]
pub(crate) struct Case<'a> {
    pub(super) names: Names<'a>,
    pub(super) method: Method,
    conflict: &'a Conflict,
    pub(super) explanation: &'a Explanation,
}

impl<'a> Case<'a> {
    pub(crate) fn new(
        names: Names<'a>,
        automaton: &Automaton,
        conflict: &'a Conflict,
        explanation: &'a Explanation,
    ) -> Self {
        Self { names, method: automaton.tables.method(), conflict, explanation }
    }

    /// The words, the input and the drawings.
    pub(super) fn page(self, lines: &Lines) -> Page {
        let mut page = Page::default();
        self.paragraphs().into_iter().chain(self.input()).for_each(|it| page.paragraph(it));
        for derivation in self.explanation.derivations.iter().flatten() {
            page.paragraph(self.caption(derivation).text(":"));
            page.listing(draw(self.names, lines, derivation));
        }
        page.append(self.elsewhere(lines));
        page
    }

    /// The drawings come first, since an editor shows only the top of a hover.
    pub(super) fn hover(self, lines: &Lines) -> Page {
        let mut page = Page::default();
        if let Some(derivations) = &self.explanation.derivations {
            let [one, other] = derivations.each_ref().map(|it| draw(self.names, lines, it));
            page.listing(one.into_iter().chain([String::new().into()]).chain(other));
            page.bullets(derivations.iter().map(|it| self.caption(it)).collect());
        }
        self.paragraphs().into_iter().chain(self.input()).for_each(|it| page.paragraph(it));
        page.append(self.elsewhere(lines));
        page
    }

    /// Why the token is in the FOLLOW set that SLR(1) goes by.
    fn elsewhere(self, lines: &Lines) -> Page {
        let mut page = Page::default();
        if let Some(Kind::WideLookahead { elsewhere: Some(derivation), .. }) =
            &self.explanation.kind
            && self.method == Method::Slr
        {
            page.paragraph(
                Prose::from("Where ").code(self.token()).text(" does follow, in another state:"),
            );
            page.listing(draw(self.names, lines, derivation));
        }
        page
    }

    /// The cause, why declared precedence is of no help, and the usual kind if it is of one.
    pub(crate) fn paragraphs(self) -> Vec<Prose> {
        let kind = self.advice();
        let unsettled = super::precedence::why_not(self.names, self.conflict);
        [self.cause()].into_iter().chain(unsettled.map(Prose::from)).chain(kind).collect()
    }

    /// The `cause` of the JSON output.
    pub(crate) fn cause_name(self) -> &'static str {
        match self.explanation.cause {
            Cause::Ambiguous => "ambiguous",
            Cause::Method(_) => "method",
            Cause::Lookahead(_) => "lookahead",
            Cause::Unreachable => "unreachable",
            Cause::Unknown => "unknown",
        }
    }

    pub(super) fn summary(self) -> String {
        let Some(derivations) = &self.explanation.derivations else {
            return "Precedence has removed every way into it.".to_owned();
        };
        let [one, other] = derivations.each_ref().map(|it| self.form(it, MOST_IN_SUMMARY));
        let kind = self.kind_title().map(|it| format!(" ({it})")).unwrap_or_default();
        let cause = match self.explanation.cause {
            Cause::Ambiguous => {
                return format!("Ambiguous{kind}: `{one}` can be read in two ways.");
            }
            Cause::Method(method) => format!("No conflict under {}", method_title(method)),
            Cause::Lookahead(1) => "One more token would decide".to_owned(),
            Cause::Lookahead(tokens) => format!("{tokens} more tokens would decide"),
            Cause::Unknown | Cause::Unreachable => "Cause unknown".to_owned(),
        };
        format!("{cause}{kind}: `{one}` or `{other}`.")
    }

    fn cause(self) -> Prose {
        let title = |text: &str| Prose::default().strong(text).text(" ");
        match (self.explanation.cause, &self.explanation.derivations) {
            (Cause::Ambiguous, Some([one, _])) => {
                let (grammar, form) = (self.names.grammar, self.form(one, MOST_SYMBOLS));
                let prose = title("The grammar is ambiguous.").code(form).text(" can be read ");
                match grammar.lhs(one.root()) {
                    root if root == grammar.accept() => prose,
                    root => prose.text("as ").code(self.names.symbol(root)).text(" "),
                }
                .text("in two ways, so no amount of lookahead can decide.")
            }
            (Cause::Method(method), _) => {
                title(&format!("{} is too weak here.", method_title(self.method)))
                    .text(format!("{} has no such conflict.", method_title(method)))
            }
            (Cause::Lookahead(tokens), _) => title("The parser would have to look further.")
                .text("It must choose when it sees ")
                .code(self.token())
                .text(match tokens {
                    1 => ". The token after that would tell which action is right.".to_owned(),
                    _ => format!(". The {tokens} tokens after that would tell which action is right."),
                }),
            (Cause::Unreachable, _) => title("Precedence has cut this conflict off.").text(
                "It has removed every way into the state on which two of the actions could be right.",
            ),
            _ => title("The cause is not known.").text(
                "Within its budget the search found no ambiguity, and no proof that a few more \
                 tokens decide. The choice may depend on text that is any distance ahead.",
            ),
        }
    }

    /// A token that the generator makes up to choose among start symbols is not part of the input.
    fn input(self) -> Option<Prose> {
        let input = self.explanation.input.as_ref()?;
        let (before, after) = input.tokens.split_at(input.dot);
        let (start, before) = self.names.entry(before);
        let mut prose = Prose::from("An input ");
        if let Some(start) = start {
            prose = prose.text("for ").code(self.names.symbol(start)).text(" ");
        }
        let words = self.names.words(&[before, after].concat());
        let (before, after) = words.split_at(before.len());
        let cut = |words: &[String]| if words.len() > MOST_SYMBOLS { "…" } else { "" };
        let (near, next) = (
            &before[before.len().saturating_sub(MOST_SYMBOLS)..],
            &after[..after.len().min(MOST_SYMBOLS)],
        );
        let text = format!(
            "{} {} • {} {}",
            cut(before),
            near.concat().trim(),
            next.concat().trim(),
            cut(after)
        );
        Some(prose.text("that runs into it at the dot: ").code(text.trim()))
    }

    fn caption(self, derivation: &Derivation) -> Prose {
        let (names, item) = (self.names, derivation.item());
        let rule = names.grammar.rule_of(item);
        let action = match names.grammar.after_dot(item) {
            Some(_) => "Shifting",
            None if names.grammar.lhs(rule) == names.grammar.accept() => "Accepting",
            None => "Reducing",
        };
        Prose::default().strong(action).text(" by ").link(names.item(item), names.range(rule))
    }

    pub(super) fn token(self) -> &'a str {
        self.names.symbol(self.conflict.token)
    }

    fn form(self, derivation: &Derivation, most: usize) -> String {
        let (before, after): (Vec<_>, Vec<_>) =
            (derivation.before().collect(), derivation.after().collect());
        self.dotted(&before, &after, most)
    }

    fn dotted(self, before: &[Symbol], after: &[Symbol], most: usize) -> String {
        let name = |&symbol: &Symbol| self.names.symbol(symbol);
        let cut = |symbols: &[Symbol]| (symbols.len() > most).then_some("…");
        let near = before[before.len().saturating_sub(most)..].iter().map(name);
        let words = cut(before).into_iter().chain(near).chain(["•"]);
        words
            .chain(after.iter().take(most).map(name))
            .chain(cut(after))
            .collect::<Vec<_>>()
            .join(" ")
    }
}

/// "3 ambiguous and 1 of unknown cause"
pub(super) fn tally(causes: impl Iterator<Item = Cause>) -> String {
    let mut counts = std::collections::BTreeMap::<_, usize>::new();
    for cause in causes {
        let ranked = match cause {
            Cause::Ambiguous => (0, "ambiguous"),
            Cause::Lookahead(_) => (1, "decided by more lookahead"),
            Cause::Method(_) => (2, "gone under a stronger method"),
            Cause::Unreachable => (3, "cut off by precedence"),
            Cause::Unknown => (4, "of unknown cause"),
        };
        *counts.entry(ranked).or_default() += 1;
    }
    let parts =
        counts.iter().map(|((_, words), &count)| format!("{} {words}", phrases::thousands(count)));
    phrases::list(parts, counts.len())
}
