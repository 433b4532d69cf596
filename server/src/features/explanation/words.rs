//! An explanation in words that a newcomer follows.

use grammar_syntax::Origin;
use lr_analysis::explain::{Cause, Derivation, Explanation, Input, Kind};
use lr_analysis::{Conflict, Method, Rule, Symbol};

use super::drawing::draw;
use crate::db::Parser;
use crate::features::names::Names;
use crate::features::phrases;
use crate::lines::Lines;
use crate::markup::{Page, Prose};
use crate::settings::method_title;

/// How many symbols on each side of the dot are shown in a line of text, and in a diagnostic.
const MOST_SYMBOLS: usize = 40;
const MOST_IN_SUMMARY: usize = 8;

/// A conflict with its explanation.
#[derive(Clone, Copy)]
pub(crate) struct Case<'a> {
    names: Names<'a>,
    method: Method,
    conflict: &'a Conflict,
    explanation: &'a Explanation,
}

impl<'a> Case<'a> {
    pub(crate) fn new(
        names: Names<'a>,
        parser: &Parser,
        conflict: &'a Conflict,
        explanation: &'a Explanation,
    ) -> Self {
        Self { names, method: parser.tables.method(), conflict, explanation }
    }

    /// The words, the input and the drawings.
    pub(super) fn page(self, lines: &Lines) -> Page {
        let mut page = Page::default();
        self.paragraphs().into_iter().for_each(|it| page.paragraph(it));
        if let Some(input) = &self.explanation.input {
            page.paragraph(self.input(input));
        }
        for derivation in self.explanation.derivations.iter().flatten() {
            page.paragraph(self.caption(derivation));
            page.listing(draw(self.names, lines, derivation));
        }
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

    /// The cause, then the usual kind if it is of one.
    pub(crate) fn paragraphs(self) -> Vec<Prose> {
        let kind = self.explanation.kind.as_ref().map(|it| self.kind(it));
        [self.cause()].into_iter().chain(kind).collect()
    }

    /// The `cause` of the JSON output.
    pub(crate) fn cause_name(self) -> &'static str {
        cause_name(self.explanation.cause)
    }

    pub(super) fn summary(self) -> String {
        let Some(derivations) = &self.explanation.derivations else {
            return "Precedence has removed every way into it.".to_owned();
        };
        let [one, other] = derivations.each_ref().map(|it| self.form(it, MOST_IN_SUMMARY));
        let kind = self.explanation.kind.as_ref().map(|it| format!(" ({})", self.kind_title(it)));
        let kind = kind.unwrap_or_default();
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

    fn kind(self, kind: &Kind) -> Prose {
        let names = self.names;
        let link = |prose: Prose, rule: Rule| prose.link(names.rule(rule), names.range(rule));
        let start = |text: &str, rule: Rule| link(Prose::from(text), rule);
        let lhs = |rule: Rule| names.symbol(names.grammar.lhs(rule));
        match *kind {
            Kind::Operators { left, right } if left == right => start("Nothing says whether ", left).text(
                " groups to the left or to the right when it is repeated. Declare its \
                 associativity, or make the rule recursive on one side only.",
            ),
            Kind::Operators { left, right } => link(start("Nothing says whether ", left).text(" or "), right).text(
                " binds tighter. Declare their precedence, or give each level of binding a \
                 nonterminal of its own.",
            ),
            Kind::DanglingElse { long, .. } => start("As with a dangling else, when ", long)
                .text(" is nested, ")
                .code(self.token())
                .text(
                    " can belong to the inner one or to the outer one. Shifting gives it to the \
                     inner, nearest one, which is what most languages want.",
                ),
            Kind::Duplicate { first, second } => link(start("The same alternative is there twice: ", first).text(" and "), second)
                .text(". Remove one of them."),
            Kind::Cycle { rule } => link(Prose::default().code(lhs(rule)).text(" derives itself by way of "), rule)
                .text(", so the parser can go round that cycle any number of times. Break the cycle."),
            Kind::TwoEmpties { first, second } => {
                let prose = Prose::default().code(lhs(first)).text(" has two ways to derive nothing: ");
                link(link(prose, first).text(" and "), second).text(". Let only one of them be empty.")
            }
            Kind::EarlyChoice { empty } if self.is_action(empty) => Prose::from("The action ")
                .link(lhs(empty), names.range(empty))
                .text(" in the middle of a rule is an empty rule of its own. The parser must run it before it reads ")
                .code(self.token())
                .text(", and so commit to that rule too early. Move the action further right."),
            Kind::EarlyChoice { empty } => Prose::from("The parser must decide that ")
                .link(lhs(empty), names.range(empty))
                .text(" is empty before it reads ")
                .code(self.token())
                .text(
                    ", which is too early. Writing out the rules that use it, with and without \
                     it, puts the choice off.",
                ),
            Kind::TrailingSeparator { list } => link(Prose::default().code(self.token()).text(" separates the elements in "), list).text(
                " and can also come after the last one, so it does not tell whether the list goes \
                 on. With a left-recursive list, and the last separator written right behind it, \
                 the parser can shift first and choose later.",
            ),
            Kind::MergedStates => Prose::from(
                "Two contexts with the same items share this state, and so their lookaheads are \
                 mixed. In each context below, only one action is right before ",
            )
            .code(self.token())
            .text("."),
            Kind::WideLookahead { rule, .. } => {
                let prose = start(&format!("{} reduces ", method_title(self.method)), rule);
                match self.method {
                    Method::Lr0 => prose.text(" whatever token comes next"),
                    _ => prose.text(" before every token in ").code(format!("FOLLOW({})", lhs(rule))),
                }
                .text(", though in this state ")
                .code(self.token())
                .text(" never follows it.")
            }
        }
    }

    fn kind_title(self, kind: &Kind) -> &'static str {
        match *kind {
            Kind::Operators { left, right } if left == right => "no associativity",
            Kind::Operators { .. } => "no precedence",
            Kind::DanglingElse { .. } => "dangling else",
            Kind::Duplicate { .. } => "the same alternative twice",
            Kind::Cycle { .. } => "a cycle",
            Kind::TwoEmpties { .. } => "two ways to derive nothing",
            Kind::EarlyChoice { empty } if self.is_action(empty) => "mid-rule action",
            Kind::EarlyChoice { .. } => "optional part",
            Kind::TrailingSeparator { .. } => "trailing separator",
            Kind::MergedStates => "merged states",
            Kind::WideLookahead { .. } => "lookaheads too wide",
        }
    }

    /// The `kind` of the JSON output.
    pub(super) fn kind_name(self) -> Option<&'static str> {
        Some(match *self.explanation.kind.as_ref()? {
            Kind::Operators { .. } => "operators",
            Kind::DanglingElse { .. } => "dangling-else",
            Kind::Duplicate { .. } => "duplicate",
            Kind::Cycle { .. } => "cycle",
            Kind::TwoEmpties { .. } => "two-empties",
            Kind::EarlyChoice { empty } if self.is_action(empty) => "mid-rule-action",
            Kind::EarlyChoice { .. } => "optional-part",
            Kind::TrailingSeparator { .. } => "trailing-separator",
            Kind::MergedStates => "merged-states",
            Kind::WideLookahead { .. } => "wide-lookahead",
        })
    }

    /// A token that the generator makes up to choose among start symbols is not part of the input.
    fn input(self, input: &Input) -> Prose {
        let (names, (mut before, after)) = (self.names, input.tokens.split_at(input.dot));
        let mut prose = Prose::from("An input ");
        for &rule in names.grammar.rules_of(names.grammar.accept()) {
            if let &[marker, start, ..] = names.grammar.rhs(rule)
                && names.syntax[names.lowered.id(marker)].origin == Origin::BuiltIn
                && let Some(rest) = before.strip_prefix(&[marker])
            {
                before = rest;
                prose = prose.text("for ").code(names.symbol(start)).text(" ");
            }
        }
        prose.text("that runs into it at the dot: ").code(self.dotted(before, after, MOST_SYMBOLS))
    }

    fn caption(self, derivation: &Derivation) -> Prose {
        let (names, item) = (self.names, derivation.item());
        let rule = names.grammar.rule_of(item);
        let action = match names.grammar.after_dot(item) {
            Some(_) => "Shifting",
            None if names.grammar.lhs(rule) == names.grammar.accept() => "Accepting",
            None => "Reducing",
        };
        Prose::default()
            .strong(action)
            .text(" by ")
            .link(names.item(item), names.range(rule))
            .text(":")
    }

    fn is_action(self, rule: Rule) -> bool {
        self.names.syntax[self.names.production(rule).lhs].origin == Origin::MidRuleAction
    }

    fn token(self) -> &'a str {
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

fn cause_name(cause: Cause) -> &'static str {
    match cause {
        Cause::Ambiguous => "ambiguous",
        Cause::Method(_) => "method",
        Cause::Lookahead(_) => "lookahead",
        Cause::Unreachable => "unreachable",
        Cause::Unknown => "unknown",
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
