//! What there is to know about a syntax error in real text.

use lr_analysis::simulate::{Driver, WrongTurn};
use lr_analysis::{Item, Symbol};

use super::{Checkpoint, Scan, TextParser, reach};

const MOST_RULES: usize = 4;

pub(crate) struct SyntaxError {
    /// The index of the word; the number of words for the end of the input.
    pub(crate) at: usize,
    pub(crate) expected: Vec<Symbol>,
    /// Innermost first.
    pub(crate) in_progress: Vec<Item>,
    pub(crate) blame: Option<Blame>,
}

/// Something without which the parser would have read past the error. We have run it so.
pub(crate) enum Blame {
    Conflict(WrongTurn),
    /// A later rule of the lexer matches the same text, and returns another token.
    Rule {
        word: usize,
        loser: usize,
        token: Symbol,
    },
}

impl TextParser<'_> {
    pub(super) fn syntax_error(
        &self,
        scan: &Scan,
        input: &[u8],
        from: &Checkpoint,
        at: usize,
    ) -> SyntaxError {
        let (mut driver, poll) = (Driver::new(&self.parser), self.scanning.poll);
        reach(&mut driver, scan, from, at);
        let states = driver.states();
        let token = |index: usize| scan.words.get(index).map_or(Some(Symbol::END), |it| it.token);
        let conflict = || {
            let tokens: Vec<Symbol> = (from.1..=at).map(token).collect::<Option<_>>()?;
            let mut turn = self.parser.wrong_turn(&from.0, &tokens, poll)?;
            turn.position += from.1;
            Some(Blame::Conflict(turn))
        };
        let blame = match self.is_general {
            true => None,
            false => self.hidden_rule(&mut driver, scan, input, from, at).or_else(conflict),
        };
        let expected = self.parser.expected_after(&states, poll);
        SyntaxError {
            at,
            expected,
            in_progress: self.parser.in_progress(&states, MOST_RULES),
            blame,
        }
    }

    fn hidden_rule(
        &self,
        driver: &mut Driver,
        scan: &Scan,
        input: &[u8],
        from: &Checkpoint,
        at: usize,
    ) -> Option<Blame> {
        let (lexer, link) = (self.scanning.file.lexer(), self.scanning.link);
        let first = at.saturating_sub(3).max(from.1);
        (first..scan.words.len().min(at + 1)).rev().find_map(|word| {
            let lexeme = scan.words[word].lexeme;
            let (winner, text) =
                (lexeme.rule? as usize, &input[lexeme.start as usize..lexeme.end as usize]);
            let condition = *lexer.rules[winner].trigger.conditions.first()?;
            let losers = self.scanning.matching.automaton.rules_matching(condition, text);
            losers.filter(|&it| it > winner).find_map(|loser| {
                // A catch-all rule is meant to lose, and so is that for names to those for keywords.
                let is_hidden = self.scanning.matching.reach[loser].examples.is_empty();
                let is_general = lexer.rules[loser].trigger.pattern.as_ref()?.is_unbounded();
                let [token] = link.tokens_of[loser][..] else { return None };
                (is_hidden
                    || !is_general && lexer.rules[winner].trigger.pattern.as_ref()?.is_unbounded())
                .then_some(())?;
                reach(driver, scan, from, word);
                let rest = (word + 1..=at)
                    .map(|it| scan.words.get(it).map_or(Some(Symbol::END), |it| it.token));
                let mut tokens = [Some(token)].into_iter().chain(rest);
                let goes_on = tokens
                    .all(|it| it.is_some_and(|it| driver.feed(it, |_| {}) != super::Fed::Rejected));
                goes_on.then_some(Blame::Rule { word, loser, token })
            })
        })
    }
}
