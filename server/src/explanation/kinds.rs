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
            Kind::Operators { left, right } if self.is_prefix_and_postfix(left, right) => link(start("Nothing says whether the prefix operator of ", left).text(" or the postfix operator of "), right)
                .text(" binds tighter. In most languages the postfix one does: declare it on a later level."),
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
            Kind::NoSeparator { list } => start("Nothing separates the elements of ", list)
                .text(", so ")
                .code(self.token())
                .text(
                    " can go on with one element or start the next. Only you can say which is \
                     meant. The usual ways out are to end each element with a token such as a \
                     semicolon or a line end, to let no element start with this token, or to \
                     declare by precedence that the longest element wins.",
                ),
            Kind::ListOfLists { outer, inner } => link(Prose::default(), outer)
                .text(" repeats something that is a list itself, by ")
                .link(names.rule(inner), names.range(inner))
                .text(
                    ", so nothing says where one inner list ends and the next begins. The usual \
                     ways out are to keep only one of the two lists, to give them different \
                     separators, or to declare by precedence that the inner list takes all it can.",
                ),
            Kind::OperatorAndKeyword { operator, construct, token } => {
                let prose = Prose::default().code(names.symbol(token)).text(" is the operator of ");
                link(link(prose, operator).text(" and also a keyword of "), construct).text(
                    ", so the operand before it can take it for its own. Precedence cannot tell the \
                     two uses apart. The usual way out is a second nonterminal for that operand, \
                     with all the operators but this one.",
                )
            }
            Kind::PrefixOrPostfix { prefix, postfix } => {
                let prose = Prose::default().code(self.token()).text(" can follow one operand, by ");
                link(link(prose, postfix).text(", or come before the next, by "), prefix).text(
                    ". The usual ways out are a separator between the two operands, two tokens that \
                     the lexer tells apart by the spaces around them, or precedence that always \
                     gives it to the first.",
                )
            }
            Kind::KeywordAsName { name, keyword } => {
                let prose = Prose::default().code(names.symbol(names.grammar.rhs(name)[0])).text(" is a keyword in ");
                link(link(prose, keyword).text(", and can also stand alone, as a name does, by "), name).text(
                    ". The usual ways out are to reserve the word, to leave it out of the names \
                     that are allowed at this place, or to let the lexer look at what follows it.",
                )
            }
            Kind::SharedPrefix { repeated } => Prose::from("After either action comes something of any length, such as ")
                .code(names.symbol(repeated))
                .text(
                    ", and what tells them apart may only come after that. The usual ways out are \
                     to read the shared part with the same nonterminals in both constructs and \
                     check it afterwards, to start one of them with a keyword, or to use a GLR parser.",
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
            Kind::NoSeparator { .. } => ("no-separator", "nothing separates the elements"),
            Kind::ListOfLists { .. } => ("list-of-lists", "a list of lists"),
            Kind::OperatorAndKeyword { .. } => {
                ("operator-and-keyword", "both operator and keyword")
            }
            Kind::PrefixOrPostfix { .. } => ("prefix-or-postfix", "prefix or postfix"),
            Kind::KeywordAsName { .. } => ("keyword-as-name", "both keyword and name"),
            Kind::SharedPrefix { .. } => ("shared-prefix", "a shared start of any length"),
            Kind::MergedStates => ("merged-states", "merged states"),
            Kind::WideLookahead { .. } => ("wide-lookahead", "lookaheads too wide"),
            _ => return None,
        })
    }

    fn is_prefix_and_postfix(self, left: Rule, right: Rule) -> bool {
        let is_token = |&symbol: &_| self.names.grammar.is_token(symbol);
        let [left, right] = [left, right].map(|it| self.names.grammar.rhs(it));
        left.len() == 2 && right.len() == 2 && is_token(&left[0]) && is_token(&right[1])
    }

    fn is_action(self, rule: Rule) -> bool {
        self.names.syntax[self.names.production(rule).lhs].origin == Origin::MidRuleAction
    }
}
