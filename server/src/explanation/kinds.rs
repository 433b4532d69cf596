//! What is said about each usual kind of conflict.

use grammar_syntax::Origin;
use lr_analysis::explain::Kind;
use lr_analysis::{Method, Rule};

use super::Case;
use crate::markup::Prose;
use crate::workspace::settings::method_title;

impl Case<'_> {
    pub(super) fn advice(self) -> Option<Prose> {
        let names = self.names;
        let link = |prose: Prose, rule: Rule| prose.link(names.rule(rule), names.range(rule));
        let start = |text: &str, rule: Rule| link(Prose::from(text), rule);
        let lhs = |rule: Rule| names.symbol(names.grammar.lhs(rule));
        Some(match *self.explanation.kind.as_ref()? {
            Kind::Operators { left, right } if left == right => start("Nothing says whether ", left).text(
                " groups to the left or to the right when it is repeated. Declare its \
                 associativity, or make the rule recursive on one side only.",
            ),
            Kind::Operators { left, right } => link(start("Nothing says whether ", left).text(" or "), right).text(
                " binds tighter. Declare their precedence, or give each level of binding a \
                 nonterminal of its own.",
            ),
            Kind::DanglingElse { long, .. } => start("This is the dangling else problem: when ", long)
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
            Kind::EmptyElement { list, element } => link(Prose::default(), list)
                .text(" repeats ")
                .code(names.symbol(element))
                .text(", which can be empty, so any number of them fits anywhere. Let the list be empty, but not its element."),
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
            _ => return None,
        })
    }

    /// For the diagnostic.
    pub(super) fn kind_title(self) -> Option<&'static str> {
        Some(self.kind_names()?.1)
    }

    /// The `kind` of the JSON output.
    pub(super) fn kind_name(self) -> Option<&'static str> {
        Some(self.kind_names()?.0)
    }

    fn kind_names(self) -> Option<(&'static str, &'static str)> {
        Some(match *self.explanation.kind.as_ref()? {
            Kind::Operators { left, right } if left == right => ("operators", "no associativity"),
            Kind::Operators { .. } => ("operators", "no precedence"),
            Kind::DanglingElse { .. } => ("dangling-else", "dangling else"),
            Kind::Duplicate { .. } => ("duplicate", "the same alternative twice"),
            Kind::Cycle { .. } => ("cycle", "a cycle"),
            Kind::EmptyElement { .. } => ("empty-element", "list of something empty"),
            Kind::TwoEmpties { .. } => ("two-empties", "two ways to derive nothing"),
            Kind::EarlyChoice { empty } if self.is_action(empty) => {
                ("mid-rule-action", "mid-rule action")
            }
            Kind::EarlyChoice { .. } => ("optional-part", "optional part"),
            Kind::TrailingSeparator { .. } => ("trailing-separator", "trailing separator"),
            Kind::MergedStates => ("merged-states", "merged states"),
            Kind::WideLookahead { .. } => ("wide-lookahead", "lookaheads too wide"),
            _ => return None,
        })
    }

    fn is_action(self, rule: Rule) -> bool {
        self.names.syntax[self.names.production(rule).lhs].origin == Origin::MidRuleAction
    }
}
