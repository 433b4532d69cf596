//! A transformation of the whole grammar: its result, the check of that, and its steps in words.

use grammar_syntax::Associativity;
use lr_analysis::Symbol;
use lr_analysis::transform::{self, Comparison, Definition, Fixity, Obstacle, Reason, Transformed};
use text_size::TextRange;

use crate::db::Analysis;
use crate::db::names::Names;
use crate::markup::{code, ticked};
use crate::phrases::{self, count};
use crate::rewrite::Rewritten;

const MOST_NAMED: usize = 12;

/// By its name on the command line and in requests.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize, serde::Serialize, clap::ValueEnum,
)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Transformation {
    /// Direct, indirect, and hidden behind nullable symbols
    RemoveLeftRecursion,
    /// Join the alternatives that begin alike
    LeftFactor,
    /// Remove ε-rules; only the start symbol may keep one
    RemoveEmptyRules,
    /// Remove rules such as A → B
    RemoveUnitRules,
    /// Remove what derives no sentence, and then what cannot be reached
    RemoveUselessRules,
    /// Turn operators with precedence into a nonterminal for each level
    LayerOperators,
    /// Write the groups, options and repetitions of EBNF as plain rules
    ExpandEbnf,
}

impl Transformation {
    pub(crate) fn title(self) -> &'static str {
        self.describe().0
    }

    /// Its title, what is said if there is nothing to do, and its algorithm.
    fn describe(self) -> (&'static str, &'static str, Option<transform::Transformation>) {
        use transform::Transformation as Algorithm;
        match self {
            Self::RemoveLeftRecursion => (
                "Remove left recursion",
                "The grammar has no left recursion.",
                Some(Algorithm::RemoveLeftRecursion),
            ),
            Self::LeftFactor => (
                "Left-factor",
                "No two alternatives of a nonterminal begin with the same symbol.",
                Some(Algorithm::LeftFactor),
            ),
            Self::RemoveEmptyRules => (
                "Remove ε-rules",
                "The grammar has no ε-rule that could go.",
                Some(Algorithm::RemoveEmptyRules),
            ),
            Self::RemoveUnitRules => (
                "Remove unit rules",
                "The grammar has no unit rule.",
                Some(Algorithm::RemoveUnitRules),
            ),
            Self::RemoveUselessRules => (
                "Remove useless rules",
                "Every rule takes part in some sentence.",
                Some(Algorithm::RemoveUselessRules),
            ),
            Self::LayerOperators => (
                "Turn precedence into layers",
                "No nonterminal has ambiguous operators, such as in E → E + E.",
                Some(Algorithm::LayerOperators),
            ),
            Self::ExpandEbnf => {
                ("Write EBNF as plain BNF", "The grammar has no operator of EBNF.", None)
            }
        }
    }

    /// The error is the rest of a sentence.
    pub(crate) fn apply(self, analysis: &Analysis) -> Result<Outcome<'_>, String> {
        let names = Names::of(analysis).map_err(|it| it.to_string())?;
        if names.syntax.damaged {
            return Err("the grammar has syntax errors".to_owned());
        }
        let result = match self.describe().2 {
            Some(algorithm) => algorithm.apply(names.grammar, &|| analysis.poll()),
            None => Ok(Transformed::unchanged(names.grammar)),
        };
        let result = result.map_err(|obstacle| match obstacle {
            Obstacle::NoPrecedence(rule) => {
                let level = analysis.generator().spelling.level(Associativity::Left);
                let how = level.map(|it| format!(", as by {}", code(it))).unwrap_or_default();
                let rule = code(names.rule(rule));
                ticked(&format!("{rule} needs a precedence and an associativity first{how}"))
            }
            Obstacle::TooLarge(limit) => format!("the result would be too large: {limit}"),
            _ => "the start symbol derives no sentence".to_owned(),
        })?;
        Ok(Outcome {
            transformation: self,
            analysis,
            names,
            rewritten: Rewritten::new(analysis, names, result),
        })
    }
}

pub(crate) struct Outcome<'a> {
    pub(crate) transformation: Transformation,
    analysis: &'a Analysis,
    names: Names<'a>,
    pub(crate) rewritten: Rewritten<'a>,
}

/// One step, with its rules as text.
#[derive(serde::Serialize)]
pub(crate) struct Step {
    /// With grammar text marked.
    pub(crate) reason: String,
    pub(crate) before: Vec<String>,
    pub(crate) after: Vec<String>,
    #[serde(skip)]
    pub(crate) place: Option<TextRange>,
}

/// What the comparison of the result with the grammar has found.
pub(crate) struct Check {
    pub(crate) comparison: Comparison,
    /// With grammar text marked.
    pub(crate) verdict: String,
}

impl Outcome<'_> {
    /// A sentence, if nothing changes.
    pub(crate) fn nothing_to_do(&self) -> Option<&'static str> {
        let expands = self.transformation == Transformation::ExpandEbnf
            && self.names.grammar.nonterminals().any(|it| self.rewritten.is_helper(it));
        (self.rewritten.result.steps.is_empty() && !expands)
            .then(|| self.transformation.describe().1)
    }

    /// Each helper of EBNF is named first, as the steps that follow use those names.
    pub(crate) fn steps(&self) -> Vec<Step> {
        let Self { rewritten, names, .. } = self;
        let naming =
            rewritten.result.before.iter().filter(|it| rewritten.is_helper(it.lhs)).map(|it| {
                Step {
                    reason: format!(
                        "The new nonterminal {} stands for {}.",
                        self.symbol(it.lhs),
                        code(names.symbol(it.lhs))
                    ),
                    before: Vec::new(),
                    after: self.rules([it]),
                    place: rewritten.place(it.lhs),
                }
            });
        let steps = rewritten.result.steps.iter().map(|it| Step {
            reason: self.reason(it),
            before: self.rules(&it.before),
            after: self.rules(&it.after),
            place: it.before.iter().find_map(|it| rewritten.place(it.lhs)),
        });
        naming.chain(steps).collect()
    }

    /// The whole grammar afterwards, a nonterminal on each line.
    pub(crate) fn result(&self) -> Vec<String> {
        self.rules(&self.rewritten.result.after)
    }

    /// `None` if no step is taken, so that the rules are those from which the tables are built.
    pub(crate) fn check(&self) -> Result<Option<Check>, String> {
        if self.rewritten.result.steps.is_empty() {
            return Ok(None);
        }
        let (result, poll) = (&self.rewritten.result, &|| self.analysis.poll());
        let by_parsers = self.transformation == Transformation::LayerOperators;
        let comparison = if by_parsers {
            let tables = &self.analysis.automaton().map_err(|it| it.to_string())?.tables;
            result
                .compare_parses(tables, poll)
                .map_err(|it| format!("the result is too large to check: {it}"))?
        } else {
            result.compare_sentences(self.names.grammar, poll)
        };
        let (sentences, length) = (
            count(comparison.sentences, "sentence"),
            count(comparison.agree_below.saturating_sub(1), "token"),
        );
        let verdict = match &comparison.difference {
            Some(input) if by_parsers => format!(
                "The layers do not parse {} as precedence did. An operator without parentheses \
                 can stand only under a looser one now.",
                self.symbols(input)
            ),
            Some(input) => format!(
                "The check fails: only one of the two grammars derives {}.",
                self.symbols(input)
            ),
            None if comparison.sentences == 0 => {
                "Not checked: the grammar has no sentence that is short enough to list.".to_owned()
            }
            None if by_parsers => format!(
                "Checked: the parsers before and after agree on all {sentences} of up to \
                 {length}, and group them alike."
            ),
            None => format!(
                "Checked: the rules before and after derive the same {sentences} of up to {length}."
            ),
        };
        Ok(Some(Check { comparison, verdict }))
    }

    /// Marked as grammar text.
    pub(crate) fn symbols(&self, symbols: &[Symbol]) -> String {
        code(self.words(symbols))
    }

    fn words(&self, symbols: &[Symbol]) -> String {
        let words: Vec<&str> = symbols.iter().map(|&it| self.rewritten.name(it)).collect();
        if words.is_empty() { "ε".to_owned() } else { words.join(" ") }
    }

    fn symbol(&self, symbol: Symbol) -> String {
        self.symbols(&[symbol])
    }

    fn rules<'d>(&self, definitions: impl IntoIterator<Item = &'d Definition>) -> Vec<String> {
        let line = |it: &Definition| {
            let alternatives: Vec<String> =
                it.alternatives.iter().map(|it| self.words(it)).collect();
            format!("{} → {}", self.rewritten.name(it.lhs), alternatives.join(" | "))
        };
        let shown = definitions
            .into_iter()
            .filter(|it| self.rewritten.is_shown(it) && !it.alternatives.is_empty());
        shown.map(line).collect()
    }

    fn reason(&self, step: &transform::Step) -> String {
        let list = |symbols: &[Symbol]| {
            phrases::list(symbols.iter().map(|&it| self.symbol(it)), MOST_NAMED)
        };
        let verb = |symbols: &[Symbol], one: &'static str, several| {
            if symbols.len() == 1 { one } else { several }
        };
        let [own, new] = [step.after.first(), step.after.last()]
            .map(|it| it.map(|it| self.symbol(it.lhs)).unwrap_or_default());
        match &step.reason {
            Reason::Substitute(earlier) => {
                let earlier = self.symbol(*earlier);
                format!(
                    "{own} can begin with {earlier}, which leads back to {own}. Write out the \
                 alternatives of {earlier} there."
                )
            }
            Reason::DirectRecursion if step.after.len() == 1 => {
                format!("{own} derives itself alone. That adds no sentence, so drop the rule.")
            }
            Reason::DirectRecursion => format!(
                "{own} begins with itself. Begin with its other alternatives, and let the new \
                 {new} repeat what came after {own}."
            ),
            Reason::HiddenRecursion => {
                "Some left recursion is hidden by ε-rules or a cycle, so remove ε-rules and \
                 unit rules first."
                    .to_owned()
            }
            Reason::CommonPrefix(prefix) => format!(
                "Several alternatives of {own} begin with {}. Write that once, and let the new \
                 {new} choose the rest.",
                self.symbols(prefix)
            ),
            Reason::Nullable(all) => format!(
                "{} {} nullable: {} the empty string.",
                list(all),
                verb(all, "is", "are"),
                verb(all, "it derives", "they derive")
            ),
            Reason::LeaveOutNullable => format!(
                "Write each alternative of {own} with and without its nullable symbols, and \
                 drop the empty ones."
            ),
            Reason::EmptySentence => format!(
                "The empty string is a sentence, so the start symbol {new}, which no rule uses, \
                 gets an ε-rule."
            ),
            Reason::UnitPairs(all) if all.is_empty() => {
                format!("{own} derives itself alone. That adds no sentence, so drop the rule.")
            }
            Reason::UnitPairs(all) => format!(
                "{own} derives {0} by unit rules. Put the other alternatives of {0} in their \
                 place.",
                list(all)
            ),
            Reason::Unproductive(all) => format!(
                "{} {} no string of terminals. Drop every rule that holds {}.",
                list(all),
                verb(all, "derives", "derive"),
                verb(all, "it", "them")
            ),
            Reason::Unreachable(all) => format!(
                "{} cannot be reached from the start symbol. Drop {} rules.",
                list(all),
                verb(all, "its", "their")
            ),
            Reason::Layer(signs, fixity) => {
                let how = match fixity {
                    Fixity::Prefix => format!("As a prefix, it takes {own} itself for its operand"),
                    Fixity::Postfix => {
                        format!("As a suffix, it takes {own} itself for its operand")
                    }
                    Fixity::Left => {
                        format!("It groups to the left, so only its left operand is {own}")
                    }
                    Fixity::Right => {
                        format!("It groups to the right, so its left operand is {new}")
                    }
                    _ => format!("It cannot be chained, so both operands are {new}"),
                };
                let level = if signs.is_empty() { "juxtaposition".to_owned() } else { list(signs) };
                format!(
                    "The loosest level of {own} is that of {level}. {how}. All that binds tighter \
                 moves to the new {new}."
                )
            }
            _ => String::new(),
        }
    }
}
