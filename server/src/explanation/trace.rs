//! One input, from its text to its parse and attributes.

use grammar_syntax::attributes::{self, Evaluation};
use grammar_syntax::sentence::{Lexicon, Word};
use grammar_syntax::{ProductionId, SymbolId};
use lr_analysis::simulate::{Ending, Node, Parser, Parses, Recovery, Run, Step};
use lr_analysis::{Symbol, TooLarge};
use text_size::TextRange;

use crate::db::names::Names;
use crate::db::{Analysis, NoTables};
use crate::markup::code;

const MOST_EXPECTED: usize = 12;
/// In all the runs that choose among overlapping character classes.
const MOST_REFITTING_STEPS: usize = 5_000_000;
const LONGEST_NAME: usize = 80;

pub(crate) struct Tracer<'a> {
    analysis: &'a Analysis,
    names: Names<'a>,
    lexicon: Lexicon,
    parser: Parser<'a>,
}

pub(crate) struct Trace {
    /// With the token that selects a start symbol, where the grammar has several.
    pub(crate) input: Vec<Symbol>,
    /// How many tokens at the start of `input` the user did not write.
    pub(crate) hidden: usize,
    /// What follows `input`, if the first of these words is no token.
    pub(crate) unread: Vec<String>,
    /// By position in `input`.
    pub(crate) lexemes: Vec<Option<String>>,
    pub(crate) run: Run,
    /// Its nodes are those of the run.
    pub(crate) evaluation: Option<Evaluation>,
}

impl<'a> Tracer<'a> {
    pub(crate) fn new(analysis: &'a Analysis) -> Result<Self, NoTables> {
        let names = Names::of(analysis)?;
        let parser = analysis.runner()?;
        Ok(Self { analysis, names, lexicon: Lexicon::new(names.syntax), parser })
    }

    /// The tokens of `input`, or the part of it that is none.
    pub(crate) fn read(&self, input: &str) -> Result<Vec<Word>, TextRange> {
        self.lexicon.read(input)
    }

    /// A sentence about a part of the input that [`Self::read`] refused.
    pub(crate) fn unknown(&self, word: &str) -> String {
        let word = shortened(word);
        let lower = word.to_lowercase();
        let distance = |known: &str| strsim::osa_distance(&lower, &known.to_lowercase());
        let spellings = self.lexicon.spellings();
        let spellings = spellings.filter(|it| it.0.len() <= LONGEST_NAME && it.1 != SymbolId::END);
        let closest = spellings
            .map(|it| (distance(it.0), it.0))
            .min()
            .filter(|it| it.0 <= word.chars().count() / 3);
        let is_nonterminal =
            self.names.grammar.nonterminals().any(|it| self.names.symbol(it) == word);
        match closest {
            _ if is_nonterminal => {
                format!("{} is a nonterminal, and input is made of tokens.", code(word))
            }
            Some((_, known)) => format!(
                "{} is not a token of the grammar. Did you mean {}?",
                code(word),
                code(known)
            ),
            None => format!("{} is not a token of the grammar.", code(word)),
        }
    }

    /// The input may be a sentential form. A word that is no symbol ends the trace with an error.
    pub(crate) fn trace_text(&self, input: &str) -> Result<Trace, TooLarge> {
        if let Ok(words) = self.read(input) {
            return self.trace(&words);
        }
        let forms = Lexicon::new(self.names.syntax).with_nonterminals(self.names.syntax);
        let unknown = match forms.read(input) {
            Ok(words) => return self.trace(&words),
            Err(unknown) => unknown,
        };
        let (before, after) = (&input[..unknown.start().into()], &input[unknown.end().into()..]);
        let words = forms.read(before).or_else(|_| {
            // Tokens that run together may not end where the unknown word begins.
            forms.read(before.trim_end_matches(|c: char| !c.is_whitespace()))
        });
        let mut rest: Vec<&str> = after.split_whitespace().collect();
        rest.pop_if(|it| self.lexicon.find(it) == Some(SymbolId::END));
        let unread = [&input[unknown]].into_iter().chain(rest).map(str::to_owned);
        self.fitting_run(&words.unwrap_or_default(), &unread.collect::<Vec<_>>())
    }

    pub(crate) fn trace(&self, words: &[Word]) -> Result<Trace, TooLarge> {
        self.fitting_run(words, &[])
    }

    /// Where a character is in several classes and the parser refuses the first, it is given one that
    /// it expects there.
    fn fitting_run(&self, words: &[Word], unread: &[String]) -> Result<Trace, TooLarge> {
        let (mut words, mut steps) = (words.to_vec(), 0);
        loop {
            let trace = self.best_run(&words, unread)?;
            steps += trace.run.steps.len();
            let Ending::Rejected(expected) = &trace.run.ending else { return Ok(trace) };
            let Some(word) = words.get_mut(trace.written(trace.last_step().position)) else {
                return Ok(trace);
            };
            let is_expected = |&it: &SymbolId| {
                self.names.lowered.symbol(it).is_some_and(|it| expected.contains(&it))
            };
            match std::mem::take(&mut word.others).into_iter().find(is_expected) {
                Some(class) if steps < MOST_REFITTING_STEPS => word.symbol = class,
                _ => return Ok(trace),
            }
        }
    }

    /// Of several start symbols, takes the first that accepts, or else the one that gets furthest.
    fn best_run(&self, words: &[Word], unread: &[String]) -> Result<Trace, TooLarge> {
        let grammar = self.names.grammar;
        let tokens = words
            .iter()
            .filter_map(|it| Some((self.names.lowered.symbol(it.symbol)?, it.lexeme.clone())));
        let tokens: Vec<_> = tokens.collect();
        let firsts = grammar.rules_of(grammar.accept()).iter().map(|&it| grammar.rhs(it)[0]);
        let mut switches: Vec<Symbol> = firsts.filter(|&it| grammar.is_token(it)).collect();
        if tokens.first().is_some_and(|it| switches.contains(&it.0)) {
            switches.clear();
        }
        let attempt = |switch: Option<&Symbol>| {
            let (input, lexemes): (Vec<_>, _) =
                switch.map(|&it| (it, None)).into_iter().chain(tokens.clone()).unzip();
            let run = if unread.is_empty() { Parser::run } else { Parser::run_prefix };
            let run = run(&self.parser, &input, &|| self.analysis.poll())?;
            let (hidden, unread) = (usize::from(switch.is_some()), unread.to_vec());
            let mut trace = Trace { input, hidden, unread, lexemes, run, evaluation: None };
            if trace.run.ending == Ending::Accepted {
                trace.evaluation = self.evaluate(&trace, &trace.run.nodes);
            }
            Ok(trace)
        };
        let mut best = attempt(switches.first())?;
        for switch in switches.iter().skip(1) {
            let other = attempt(Some(switch))?;
            let progress = |it: &Trace| (it.is_accepted(), it.last_step().position);
            if progress(&other) > progress(&best) {
                best = other;
            }
        }
        Ok(best)
    }

    /// Whether a failed parse could accept by other choices at the conflicts that it met. `None` if
    /// the search is too long.
    pub(crate) fn other_choices_accept(&self, trace: &Trace) -> Option<bool> {
        let had_choices = trace.run.steps.iter().any(|it| !it.passed_over.is_empty());
        if trace.run.ending == Ending::Accepted
            || !had_choices
            || !trace.unread.is_empty()
            || self.is_form(trace)
        {
            return Some(false);
        }
        self.parser.could_accept(&trace.input, &|| self.analysis.poll())
    }

    /// Whether the input holds a nonterminal.
    pub(crate) fn is_form(&self, trace: &Trace) -> bool {
        trace.input.iter().any(|&it| !self.names.grammar.is_token(it))
    }

    /// The attributes in a tree of the trace's input. A sentential form has none.
    pub(crate) fn evaluate(&self, trace: &Trace, nodes: &[Node]) -> Option<Evaluation> {
        let Names { syntax, lowered, grammar, .. } = self.names;
        let attributes = syntax.attributes.as_ref().filter(|_| !self.is_form(trace))?;
        let node = |node: &Node| match node {
            Node::Token { symbol, position } => attributes::Node::Token {
                symbol: lowered.id(*symbol),
                lexeme: trace.lexemes.get(*position).cloned().flatten(),
            },
            Node::Branch { rule, children } => attributes::Node::Branch {
                production: ProductionId::new(grammar.given_position(*rule)),
                children: children.clone(),
            },
        };
        Some(attributes.evaluate(syntax, &nodes.iter().map(node).collect::<Vec<_>>()))
    }

    /// The same input with error recovery.
    pub(crate) fn recovering(&self, trace: Trace, recovery: &Recovery) -> Result<Trace, TooLarge> {
        let run = self.parser.run_recovering(&trace.input, recovery, &|| self.analysis.poll())?;
        Ok(Trace { run, evaluation: None, ..trace })
    }

    /// Up to `most` parses of the same input. Their trees have moved into the traces.
    pub(crate) fn parses(
        &self,
        trace: &Trace,
        most: usize,
    ) -> Result<(Parses, Vec<Trace>), TooLarge> {
        let mut parses = self.parser.parses(&trace.input, most, &|| self.analysis.poll())?;
        let along = |tree: &mut Vec<Node>| {
            let (input, lexemes) = (trace.input.clone(), trace.lexemes.clone());
            let run = self.parser.run_along(&input, std::mem::take(tree));
            let bare = Trace {
                input,
                hidden: trace.hidden,
                unread: Vec::new(),
                lexemes,
                run,
                evaluation: None,
            };
            Trace { evaluation: self.evaluate(&bare, &bare.run.nodes), ..bare }
        };
        let traces = parses.trees.iter_mut().map(along).collect();
        Ok((parses, traces))
    }

    /// "`X` (token 3)", or "the end of the input".
    pub(crate) fn place(&self, trace: &Trace, position: usize) -> String {
        let token = trace.input.get(position).map(|&it| self.names.symbol(it));
        match token.or(trace.unread.first().map(|it| shortened(it))) {
            Some(token) => format!("{} (token {})", code(token), trace.written(position) + 1),
            None => "the end of the input".to_owned(),
        }
    }

    /// "the parser stops at …, expecting …"
    pub(crate) fn stop(&self, trace: &Trace, position: usize, expected: &[Symbol]) -> String {
        let wanted = match *expected {
            [] => "and no token could continue".to_owned(),
            [Symbol::END] => "expecting the end of the input".to_owned(),
            [only] => format!("expecting {}", code(self.names.symbol(only))),
            _ => format!(
                "expecting one of {}",
                code(self.names.set(expected.iter().copied(), MOST_EXPECTED))
            ),
        };
        format!("the parser stops at {}, {wanted}", self.place(trace, position))
    }

    /// Why the input is not accepted, as the rest of a sentence. `None` if it is.
    pub(crate) fn rejection(&self, trace: &Trace) -> Option<String> {
        let position = trace.last_step().position;
        match &trace.run.ending {
            Ending::Looped => {
                let place = self.place(trace, position);
                Some(format!("at {place} the parser would repeat its steps for ever"))
            }
            Ending::Rejected(expected) => Some(self.stop(trace, position, expected)),
            Ending::Accepted => self.failure(trace.evaluation.as_ref()?),
        }
    }

    /// The condition or equation that fails, as the rest of a sentence.
    pub(crate) fn failure(&self, evaluation: &Evaluation) -> Option<String> {
        let failure = evaluation.failure.as_ref()?;
        Some(format!("{} {}", code(&self.analysis.text()[failure.range]), failure.reason))
    }
}

/// Which way the attribute's value travels in a tree.
pub(crate) fn arrow(attribute: &attributes::Attribute) -> &'static str {
    match attribute.flow {
        Some(attributes::Flow::Synthesized) => "↑",
        Some(attributes::Flow::Inherited) => "↓",
        _ => "",
    }
}

fn shortened(word: &str) -> &str {
    &word[..word.floor_char_boundary(LONGEST_NAME)]
}

impl Trace {
    /// A position in `input` as a position among the tokens that the user wrote.
    pub(crate) fn written(&self, position: usize) -> usize {
        position.saturating_sub(self.hidden)
    }

    /// The word that is no token, if the step has come to it.
    pub(crate) fn unknown_at(&self, step: &Step) -> Option<&str> {
        self.unread.first().filter(|_| step.position == self.input.len()).map(String::as_str)
    }

    pub(crate) fn is_accepted(&self) -> bool {
        self.run.ending == Ending::Accepted
            && self.evaluation.as_ref().is_none_or(|it| it.failure.is_none())
    }

    pub(crate) fn last_step(&self) -> &Step {
        &self.run.steps[self.run.steps.len() - 1]
    }
}
