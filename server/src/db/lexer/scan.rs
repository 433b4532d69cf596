//! From text to the grammar's tokens.

use grammar_syntax::ProblemKind;
use grammar_syntax::lexers::{Halt, Lexeme, Scanner, Yield};
use lr_analysis::Symbol;

use super::{LexerFile, Link, Matching, lexer_of, link, matching};
use crate::db::{Analysis, Db, NoTables, Unit};
use crate::lines::Lines;

/// A scan stops one token past this.
pub(crate) const MAX_KEPT_TOKENS: usize = 4_000_000;

/// Why no text can be parsed.
#[derive(Debug, thiserror::Error)]
pub(crate) enum NoParser {
    #[error("no flex lexer was found for it; name one with `--lexer FILE`")]
    NoLexer,
    #[error("this is a lexer; name the grammar first, and then the inputs")]
    NoGrammar,
    /// It is missing, past a limit or of a kind that is not read.
    #[error("{0}")]
    UnreadLexer(String),
    #[error("{0}")]
    BrokenLexer(String),
    #[error("the patterns of its lexer {0} need too large an automaton")]
    Explosion(String),
    #[error("the grammar has errors; `grammar-lsp check` lists them")]
    BrokenGrammar,
    #[error(transparent)]
    NoTables(#[from] NoTables),
}

/// All that it takes to scan text.
#[derive(Clone, Copy)]
pub(crate) struct Scanning<'a> {
    pub(crate) file: &'a LexerFile,
    pub(crate) matching: &'a Matching,
    pub(crate) link: &'a Link,
    pub(super) poll: &'a dyn Fn(),
}

pub(crate) struct Word {
    pub(crate) lexeme: Lexeme,
    /// `None` if the grammar has no such token, or if we cannot tell which it is.
    pub(crate) token: Option<Symbol>,
}

/// The tokens of a text, without the end marker.
pub(crate) struct Scan {
    pub(crate) words: Vec<Word>,
    pub(crate) halt: Option<(Halt, usize)>,
    /// Where the lexer has ended the input, which may be before its last byte.
    pub(crate) end: usize,
    /// Something after the last token was guessed.
    pub(super) ends_in_guess: bool,
    pub(crate) echoed: Vec<usize>,
    pub(crate) complaints: Vec<(usize, usize)>,
}

impl Scanning<'_> {
    pub(super) fn scanner<'t>(&'t self, input: &'t [u8]) -> Scanner<'t> {
        let is_token = |name| self.file.section.is_some() || self.link.named(name).is_some();
        let mut scanner =
            Scanner::new(self.file.lexer(), &self.matching.automaton, input, &is_token, self.poll);
        let stated = self.link.stated.iter().enumerate().filter(|it| it.1.is_some());
        stated.for_each(|(rule, _)| scanner.trust(rule));
        scanner
    }

    /// The token that the project file or the action gives, or else the best guess.
    fn word(&self, mut lexeme: Lexeme, input: &[u8]) -> Word {
        let (link, mut token) = (self.link, self.link.token(lexeme.value));
        if self.file.section.is_some() && lexeme.value != Yield::Unknown && !lexeme.guessed {
            let text = || str::from_utf8(&input[lexeme.start as usize..lexeme.end as usize]).ok();
            if lexeme.value == Yield::Text {
                token = text().and_then(|it| link.by_literal.get(it)).copied();
            }
            return Word { lexeme, token };
        }
        if let Some(rule) =
            lexeme.rule.map(|it| it as usize).filter(|_| token.is_none() || lexeme.guessed)
        {
            let text = &input[lexeme.start as usize..lexeme.end as usize];
            let keyword = || {
                link.keywords.get(text).or_else(|| link.keywords.get(&text.to_ascii_lowercase()))
            };
            let keyword =
                (link.is_open[rule] || link.stated[rule].is_some()).then(keyword).flatten();
            if let Some(stated) = keyword.copied().or(link.stated[rule]) {
                lexeme.guessed &= link.stated[rule].is_some();
                return Word { lexeme, token: Some(stated) };
            }
            if !matches!(lexeme.value, Yield::Number(..256)) || lexeme.guessed {
                lexeme.guessed |= lexeme.value != Yield::Text;
                token = self.candidates(lexeme, input).first().copied();
            }
        }
        Word { lexeme, token }
    }

    pub(super) fn candidates(&self, lexeme: Lexeme, input: &[u8]) -> Vec<Symbol> {
        let (text, followed) =
            (&input[lexeme.start as usize..lexeme.end as usize], self.link.token(lexeme.value));
        let rule = lexeme.rule.map(|it| it as usize).filter(|&it| self.link.stated[it].is_none());
        rule.map(|it| self.link.guesses.candidates(self.link, it, text, followed))
            .unwrap_or_default()
    }

    pub(crate) fn scan(&self, input: &[u8]) -> Scan {
        let (mut scanner, mut words) = (self.scanner(input), Vec::<Word>::new());
        let (mut end, mut ends_in_guess) = (input.len(), false);
        for lexeme in scanner.by_ref() {
            let word = self.word(lexeme, input);
            // An action that returns a token at the end of the input does so again and again.
            let is_repeated = lexeme.start as usize == input.len()
                && words
                    .last()
                    .is_some_and(|it| it.lexeme.start == lexeme.start && it.token == word.token);
            if word.token == Some(Symbol::END) || is_repeated {
                (end, ends_in_guess) = (lexeme.start as usize, lexeme.guessed);
                break;
            }
            words.push(word);
            if words.len() > MAX_KEPT_TOKENS {
                break;
            }
        }
        ends_in_guess |= scanner.has_guessed();
        Scan {
            words,
            halt: scanner.halt,
            end,
            ends_in_guess,
            echoed: scanner.echoed,
            complaints: scanner.complaints,
        }
    }
}

pub(super) fn with_scanning<T>(
    db: &dyn Db,
    unit: Unit,
    work: impl FnOnce(Scanning) -> T,
) -> Result<T, NoParser> {
    if !super::is_lexer(db, unit) && super::pairing::pairing(db, unit).is_none() {
        return Err(NoParser::NoLexer);
    }
    let unread =
        || NoParser::UnreadLexer(super::notice(db, unit).map(|it| it.message).unwrap_or_default());
    let file = lexer_of(db, unit).ok_or_else(unread)?;
    let matching = matching(db, unit).as_ref().filter(|_| !file.written.damaged);
    let matching = matching.ok_or_else(|| unusable(file))?.as_ref();
    let matching = matching.map_err(|_| NoParser::Explosion(file.name()))?;
    let link = link::link(db, unit).as_ref().ok_or(NoTables::NoRules)?;
    Ok(work(Scanning { file, matching, link, poll: &|| db.poll() }))
}

fn unusable(file: &LexerFile) -> NoParser {
    let problems = &file.written.problems;
    let unread = problems.iter().find(|it| it.kind == ProblemKind::NotAnalysed);
    let mut cause = format!("its lexer cannot be used: {}", file.name());
    if let Some(problem) = unread.or(problems.first()) {
        let line = Lines::new(file.text()).line(problem.range.start());
        cause += &format!(":{line}: {}", problem.message);
    }
    if unread.is_some() { NoParser::UnreadLexer(cause) } else { NoParser::BrokenLexer(cause) }
}

impl Analysis {
    pub(crate) fn scan(&self, input: &[u8]) -> Result<Scan, NoParser> {
        with_scanning(&self.db, self.unit, |it| it.scan(input))
    }
}
