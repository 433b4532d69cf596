//! Runs real text through the lexer and the parser.
//!
//! Where an action could not be followed, the lexer offers several tokens. The first is taken, and
//! at a syntax error the others are tried for the last few tokens, so the parser settles the guess.

mod blame;

use grammar_syntax::lexers::Halt;
use lr_analysis::simulate::{Ambiguity, Driver, Fed, Node, Parser};
use lr_analysis::{Rule, State, Symbol, Tables, TooLarge};

use super::scan::{MAX_KEPT_TOKENS, NoParser, Scan, Scanning, Word};
use crate::db::Analysis;
pub(crate) use blame::{Blame, SyntaxError};

/// A larger input is refused.
pub(crate) const MAX_INPUT_BYTES: usize = 32 << 20;
/// For a GLR parser with conflicts, which keeps the whole forest.
const MAX_GENERAL_TOKENS: usize = 500_000;
/// How far before an error guesses are revised, and how far past it a revision is followed.
const WINDOW: usize = 12;
const MAX_TRIAL_TOKENS: usize = 20_000_000;

/// All that it takes to parse text.
pub(crate) struct TextParser<'a> {
    pub(crate) scanning: Scanning<'a>,
    pub(super) tables: &'a Tables,
    pub(super) parser: Parser<'a>,
    pub(super) is_general: bool,
    /// Code that we do not follow sets the lexer's state.
    pub(super) is_steered: bool,
}

pub(crate) struct Outcome {
    pub(crate) scan: Scan,
    /// The verdict rests on an action that could not be followed for certain.
    pub(crate) guessed: bool,
    pub(crate) failure: Option<Failure>,
}

pub(crate) enum Failure {
    Syntax(SyntaxError),
    /// The index of a word whose token we cannot tell.
    UnknownToken(usize),
    Halted(Halt, usize),
    /// A GLR parser finds two parses, and nothing says which to take.
    Ambiguous(Ambiguity),
    TooLarge(String),
}

/// A stack, and how many tokens it has taken.
type Checkpoint = (Vec<State>, usize);

impl TextParser<'_> {
    /// The number of tokens, if the input is accepted and there is nothing else to say about it.
    /// This keeps nothing, and so is much quicker than [`Self::parse`].
    pub(crate) fn accepts_plainly(&self, input: &[u8]) -> Option<usize> {
        if self.is_general || self.is_steered {
            return None;
        }
        let (mut scanner, mut driver) = (self.scanning.scanner(input), Driver::new(&self.parser));
        let mut count = 0;
        for lexeme in scanner.by_ref() {
            let token = self.scanning.link.token(lexeme.value).filter(|_| !lexeme.guessed)?;
            if token == Symbol::END && lexeme.start as usize == input.len() {
                break;
            }
            (driver.feed(token, |_| {}) == Fed::Shifted).then_some(())?;
            count += 1;
        }
        let is_plain = scanner.halt.is_none()
            && !scanner.has_guessed()
            && scanner.echoed.is_empty()
            && scanner.complaints.is_empty();
        (is_plain && driver.feed(Symbol::END, |_| {}) == Fed::Accepted).then_some(count)
    }

    pub(crate) fn parse(&self, input: &[u8]) -> Outcome {
        let mut scan = self.scanning.scan(input);
        let mut stop = self.settle(&mut scan, input);
        let mut failure = None;
        if self.is_general {
            (stop, failure) = self.parse_generally(&scan, stop);
        }
        let seen = stop.as_ref().map_or(usize::MAX, |it| it.1);
        let guessed = self.is_steered
            || scan.words.iter().take(seen.saturating_add(1)).any(|it| it.lexeme.guessed)
            || seen >= scan.words.len() && scan.ends_in_guess;
        let failure = match (scan.halt, stop) {
            _ if failure.is_none() && seen.min(scan.words.len()) > MAX_KEPT_TOKENS => {
                let most = crate::phrases::thousands(MAX_KEPT_TOKENS);
                Some(Failure::TooLarge(format!("only its first {most} tokens can be examined")))
            }
            (Some((halt, at)), _) if seen >= scan.words.len() => Some(Failure::Halted(halt, at)),
            (_, Some((_, at)))
                if scan.words.get(at).is_some_and(|it| it.token.is_none() && it.lexeme.guessed) =>
            {
                Some(Failure::UnknownToken(at))
            }
            _ if failure.is_some() => failure,
            (_, Some((checkpoint, at))) => {
                Some(Failure::Syntax(self.syntax_error(&scan, input, &checkpoint, at)))
            }
            _ => None,
        };
        Outcome { scan, guessed, failure }
    }

    /// Revises guesses while that helps. Gives the index of the token that is rejected, if one is.
    fn settle(&self, scan: &mut Scan, input: &[u8]) -> Option<(Checkpoint, usize)> {
        let mut driver = Driver::new(&self.parser);
        let mut older: Checkpoint = (driver.states(), 0);
        let (mut newer, mut at, mut budget) = (older.clone(), 0, MAX_TRIAL_TOKENS);
        loop {
            if at >= newer.1 + newer.0.len().max(256) {
                (self.scanning.poll)();
                older = std::mem::replace(&mut newer, (driver.states(), at));
            }
            match feed(&mut driver, scan, at) {
                Fed::Accepted => return None,
                Fed::Shifted => at += 1,
                Fed::Rejected => {
                    let Some((index, token)) =
                        self.revision(&mut driver, scan, input, &older, at, &mut budget)
                    else {
                        return Some((older, at));
                    };
                    scan.words[index].token = Some(token);
                    driver.resume(&older.0);
                    (newer, at) = (older.clone(), older.1);
                }
            }
        }
    }

    /// The one other guess that takes the parser furthest past the error.
    fn revision(
        &self,
        driver: &mut Driver,
        scan: &mut Scan,
        input: &[u8],
        from: &Checkpoint,
        error: usize,
        budget: &mut usize,
    ) -> Option<(usize, Symbol)> {
        let mut best = (error, None);
        for index in
            (error.saturating_sub(WINDOW).max(from.1)..scan.words.len().min(error + 1)).rev()
        {
            let Word { lexeme, token: taken } = scan.words[index];
            let others =
                if lexeme.guessed { self.scanning.candidates(lexeme, input) } else { Vec::new() };
            for other in others.into_iter().filter(|&it| Some(it) != taken) {
                *budget = budget.checked_sub(from.0.len() + error - from.1 + WINDOW)?;
                scan.words[index].token = Some(other);
                let reached = reach(driver, scan, from, error + WINDOW);
                scan.words[index].token = taken;
                if reached > best.0 {
                    best = (reached, Some((index, other)));
                }
            }
        }
        best.1
    }

    fn parse_generally(
        &self,
        scan: &Scan,
        stop: Option<(Checkpoint, usize)>,
    ) -> (Option<(Checkpoint, usize)>, Option<Failure>) {
        let tokens: Vec<Symbol> = scan.words.iter().map_while(|it| it.token).collect();
        if tokens.len() > MAX_GENERAL_TOKENS {
            let most = crate::phrases::thousands(MAX_GENERAL_TOKENS);
            return (
                None,
                Some(Failure::TooLarge(format!("a GLR parser is run on at most {most} tokens"))),
            );
        }
        let parses = match self.parser.parses(&tokens, 0, self.scanning.poll) {
            Ok(parses) => parses,
            Err(limit) => return (None, Some(Failure::TooLarge(limit.to_string()))),
        };
        let Some(at) =
            parses.stops_at.or((tokens.len() < scan.words.len()).then_some(tokens.len()))
        else {
            return (None, parses.unresolved.map(Failure::Ambiguous));
        };
        if stop.as_ref().is_some_and(|it| it.1 == at) && parses.stops_at.is_none() {
            return (stop, None);
        }
        // The rules in progress are known only if the deterministic parser gets as far.
        let reached =
            stop.filter(|it| it.1 == at).map(|it| self.syntax_error(scan, &[], &it.0, at));
        let in_progress = reached.map(|it| it.in_progress).unwrap_or_default();
        let error = SyntaxError { at, expected: parses.expected, in_progress, blame: None };
        (Some((Checkpoint::default(), at)), Some(Failure::Syntax(error)))
    }

    /// The parse tree of an accepted input, children before their parents.
    pub(crate) fn tree(&self, scan: &Scan) -> Result<Vec<Node>, TooLarge> {
        let tokens: Vec<Symbol> = scan.words.iter().map_while(|it| it.token).collect();
        if self.is_general {
            return Ok(self
                .parser
                .parses(&tokens, 1, self.scanning.poll)?
                .trees
                .pop()
                .unwrap_or_default());
        }
        let (grammar, mut driver) = (self.tables.grammar(), Driver::new(&self.parser));
        let (mut nodes, mut stack) = (Vec::new(), Vec::new());
        for (position, &symbol) in tokens.iter().chain([&Symbol::END]).enumerate() {
            driver.feed(symbol, |rule| {
                let count = grammar.rhs(rule).iter().filter(|&&it| it != Symbol::END).count();
                let children = stack.split_off(stack.len().saturating_sub(count));
                stack.push(nodes.len());
                nodes.push(Node::Branch { rule, children });
            });
            if symbol != Symbol::END {
                stack.push(nodes.len());
                nodes.push(Node::Token { symbol, position });
            }
        }
        Ok(nodes)
    }

    /// Tells `used` of each rule that the parse of an accepted input reduces.
    pub(crate) fn reductions(&self, scan: &Scan, mut used: impl FnMut(Rule)) {
        if self.is_general {
            for node in self.tree(scan).unwrap_or_default() {
                if let Node::Branch { rule, .. } = node {
                    used(rule);
                }
            }
            return;
        }
        let mut driver = Driver::new(&self.parser);
        for token in scan.words.iter().map_while(|it| it.token).chain([Symbol::END]) {
            driver.feed(token, &mut used);
        }
    }
}

fn feed(driver: &mut Driver, scan: &Scan, at: usize) -> Fed {
    let token = scan.words.get(at).map_or(Some(Symbol::END), |it| it.token);
    token.map_or(Fed::Rejected, |it| driver.feed(it, |_| {}))
}

/// The index of the first token that is rejected, or `limit` if none before it is.
fn reach(driver: &mut Driver, scan: &Scan, from: &Checkpoint, limit: usize) -> usize {
    driver.resume(&from.0);
    let mut outcomes = (from.1..limit).map(|at| (at, feed(driver, scan, at)));
    let end = outcomes.find(|it| it.1 != Fed::Shifted);
    end.filter(|it| it.1 == Fed::Rejected).map_or(limit, |it| it.0)
}

impl Analysis {
    /// Hands `work` what it takes to parse text.
    pub(crate) fn with_text_parser<T>(
        &self,
        work: impl FnOnce(&TextParser) -> T,
    ) -> Result<T, NoParser> {
        if self.is_lexer() {
            return Err(NoParser::NoGrammar);
        }
        super::samples::with_text_parser(&self.db, self.unit, work)
    }
}
