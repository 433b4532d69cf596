//! Input for a parser of any dialect: the tokens of a trace, and of `// accept:` comments.

use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::characters::{inside, is_space, is_word, plain, run};
use super::ebnf::Class;
use super::lex::{bracketed, quoted};
use crate::builder::span;
use crate::{SymbolId, SymbolKind, Syntax, TokenKind};

/// The longest spelling, in bytes, that is recognised without spaces around it.
const LONGEST_JOINED: usize = 64;

/// A token of the input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Word {
    /// The terminal that it spells.
    pub symbol: SymbolId,
    /// In the input.
    pub range: TextRange,
    /// The `3` of `num:3`.
    pub lexeme: Option<String>,
    /// The other character classes that hold it, of which the parser may want one instead.
    pub others: Vec<SymbolId>,
}

/// The spellings of a grammar's terminals.
#[derive(Debug)]
pub struct Lexicon {
    spellings: FxHashMap<String, SymbolId>,
    /// The character classes of EBNF.
    classes: Vec<(Class, SymbolId)>,
    number: Option<SymbolId>,
    joins_letters: bool,
}

impl Lexicon {
    /// Collects the name, the alias and the literal text of each terminal.
    pub fn new(syntax: &Syntax) -> Self {
        let terminals =
            || syntax.symbol_ids().filter(|&it| syntax[it].kind == SymbolKind::Terminal);
        let mut spellings = FxHashMap::default();
        // Later ones win: a name before an alias before a literal, and anything before the end.
        spellings.insert("$".to_owned(), SymbolId::END);
        spellings.extend(terminals().filter_map(|it| Some((syntax[it].literal.clone()?, it))));
        spellings.extend(terminals().filter_map(|it| Some((syntax[it].alias.clone()?, it))));
        for id in terminals() {
            if id != SymbolId::END || !spellings.contains_key(&syntax[id].name) {
                spellings.insert(syntax[id].name.clone(), id);
            }
        }
        let joins_letters = !syntax.dialect.generator().has_code;
        let unquoted = terminals().filter(|&it| joins_letters && syntax[it].literal.is_none());
        Self {
            spellings,
            classes: unquoted
                .filter_map(|it| Some((Class::named(&syntax[it].name)?, it)))
                .collect(),
            number: syntax.attributes.as_ref().and_then(|it| it.only_valued_terminal(syntax)),
            joins_letters,
        }
    }

    /// For sentential forms such as `E + id`: a nonterminal is a word too, with or without `< >`.
    pub fn with_nonterminals(mut self, syntax: &Syntax) -> Self {
        let ids = syntax.symbol_ids().filter(|&it| it != SymbolId::ACCEPT);
        for id in ids.filter(|&it| syntax[it].kind == SymbolKind::Nonterminal) {
            for spelling in [syntax[id].name.clone(), format!("<{}>", syntax[id].name)] {
                self.spellings.entry(spelling).or_insert(id);
            }
        }
        self
    }

    /// Each spelling with its terminal, in no order.
    pub fn spellings(&self) -> impl Iterator<Item = (&str, SymbolId)> {
        self.spellings.iter().map(|(spelling, &symbol)| (spelling.as_str(), symbol))
    }

    /// The terminal that a bare number stands for.
    pub fn number(&self) -> Option<SymbolId> {
        self.number
    }

    /// Whether `ab` may be `a` and `b`. Among long names, that would only hide misspellings.
    pub fn joins_letters(&self) -> bool {
        self.joins_letters
    }

    /// The tokens of `input`, without a final end marker, or the range of what is no token.
    pub fn read(&self, input: &str) -> Result<Vec<Word>, TextRange> {
        let mut words = Vec::new();
        let mut at = run(input, is_space);
        while at < input.len() {
            let rest = &input[at..];
            let enclosed = quoted(rest).or_else(|| bracketed(rest));
            let spaced = enclosed.filter(|&end| self.find(&rest[..end]).is_some());
            let start = spaced.unwrap_or(0);
            let end = at + start + run(&rest[start..], |c| !is_space(c));
            self.read_chunk(&input[at..end], at, &mut words)?;
            at = end + run(&input[end..], is_space);
        }
        if !self.classes.is_empty() {
            words.iter_mut().for_each(|it| it.others = self.others(&input[it.range]));
        }
        words.pop_if(|it| it.symbol == SymbolId::END);
        Ok(words)
    }

    /// The terminal with this whole spelling, quoted or not, or the first character class that holds it.
    pub fn find(&self, spelling: &str) -> Option<SymbolId> {
        let unquoted = || (quoted(spelling) == Some(spelling.len())).then(|| inside(spelling));
        let found = self.spellings.get(spelling).or_else(|| self.spellings.get(unquoted()?));
        let in_class = || {
            let c = unquoted().unwrap_or(spelling).parse().ok()?;
            self.classes.iter().find(|it| it.0.contains(c)).map(|it| &it.1)
        };
        found.or_else(|| self.spellings.get(&plain(spelling))).or_else(in_class).copied()
    }

    /// The character classes that hold this spelling, but for the terminal that [`Self::find`] gives.
    pub fn others(&self, spelling: &str) -> Vec<SymbolId> {
        let Ok(c) = spelling.parse() else { return Vec::new() };
        let holders = self.classes.iter().filter(|it| it.0.contains(c)).map(|it| it.1);
        holders.filter(|&it| Some(it) != self.find(spelling)).collect()
    }

    fn read_chunk(
        &self,
        chunk: &str,
        offset: usize,
        words: &mut Vec<Word>,
    ) -> Result<(), TextRange> {
        let range = span(offset, offset + chunk.len());
        if let Some(symbol) = self.find(chunk) {
            words.push(Word { symbol, range, lexeme: None, others: Vec::new() });
            return Ok(());
        }
        if matches!(chunk, "ε" | "λ" | "%empty") {
            return Ok(());
        }
        let unknown = match self.cut(chunk, offset) {
            Ok(cut) => {
                words.extend(cut);
                return Ok(());
            }
            Err(unknown) => unknown,
        };
        let (name, lexeme) = chunk.split_once(':').filter(|it| !it.1.is_empty()).ok_or(unknown)?;
        let symbol = self.find(name).ok_or(unknown)?;
        words.push(Word { symbol, range, lexeme: Some(lexeme.to_owned()), others: Vec::new() });
        Ok(())
    }

    /// Cuts text without spaces into tokens, taking the longest that lets the rest be cut too.
    fn cut(&self, chunk: &str, offset: usize) -> Result<Vec<Word>, TextRange> {
        let mut dead_end = vec![false; chunk.len() + 1];
        let mut words: Vec<Word> = Vec::new();
        let (mut at, mut furthest) = (0, 0);
        while at < chunk.len() {
            furthest = furthest.max(at);
            if let Some((symbol, end, lexeme)) = self.longest_at(chunk, at, &dead_end) {
                words.push(Word {
                    symbol,
                    range: span(offset + at, offset + end),
                    lexeme,
                    others: Vec::new(),
                });
                at = end;
                continue;
            }
            dead_end[at] = true;
            let Some(last) = words.pop() else { return Err(word_around(chunk, furthest, offset)) };
            at = usize::from(last.range.start()) - offset;
        }
        Ok(words)
    }

    fn longest_at(
        &self,
        chunk: &str,
        at: usize,
        dead_end: &[bool],
    ) -> Option<(SymbolId, usize, Option<String>)> {
        let ends = (at + 1..=chunk.len().min(at + LONGEST_JOINED)).rev();
        ends.filter(|&end| chunk.is_char_boundary(end) && !dead_end[end]).find_map(|end| {
            let spelling = &chunk[at..end];
            let in_word = spelling.ends_with(is_word) && chunk[end..].starts_with(is_word);
            if in_word && !self.joins_letters && spelling.chars().count() > 1 {
                return None;
            }
            let is_number = spelling.starts_with(|c: char| c.is_ascii_digit())
                && spelling.ends_with(|c: char| c.is_ascii_digit())
                && spelling.parse::<f64>().is_ok();
            match self.find(spelling) {
                Some(symbol) => Some((symbol, end, None)),
                None => Some((self.number.filter(|_| is_number)?, end, Some(spelling.to_owned()))),
            }
        })
    }
}

/// The word or the character at `at`.
fn word_around(chunk: &str, at: usize, offset: usize) -> TextRange {
    let (before, after) = chunk.split_at(at);
    match run(after, is_word) {
        0 => span(offset + at, offset + at + after.chars().next().map_or(0, char::len_utf8)),
        length => span(offset + before.trim_end_matches(is_word).len(), offset + at + length),
    }
}

/// A comment that says what the grammar accepts or rejects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// It says `accept:` rather than `reject:`.
    pub accepts: bool,
    /// From `accept` or `reject` to the end of the input.
    pub range: TextRange,
    /// The text after the colon.
    pub input: TextRange,
}

/// Each line of a comment that starts with `accept:` or `reject:`.
pub fn examples(text: &str, syntax: &Syntax) -> Vec<Example> {
    let mut examples = Vec::new();
    let ends_verb = |&at: &usize| ["accep", "rejec"].iter().any(|it| text[..at].ends_with(it));
    let verbs = memchr::memmem::find_iter(text.as_bytes(), "t:").filter(ends_verb);
    let holder = |at: usize| syntax.token_index_at(span(at, at).start());
    let mut holders: Vec<usize> = verbs.filter_map(holder).collect();
    holders.dedup();
    let tokens = holders.into_iter().map(|index| syntax.tokens[index]);
    for comment in tokens.filter(|it| it.kind == TokenKind::Comment) {
        let body = &text[comment.range];
        let is_block = |(open, _): &&(&str, &str)| body.starts_with(open);
        let delimiters = [("/*", "*/"), ("(*", "*)"), ("{-", "-}")];
        let closer = delimiters.iter().find(is_block).map_or("", |it| it.1);
        let mut at = usize::from(comment.range.start());
        for line in body.strip_suffix(closer).unwrap_or(body).split_inclusive(['\n', '\r']) {
            let start = run(line, |c| is_space(c) || "/*#-({".contains(c));
            let claim = line[start..].trim_end_matches(is_space);
            if let Some((verb @ ("accept" | "reject"), input)) = claim.split_once(':') {
                let end = at + start + claim.len();
                let input = span(end - input.trim_start_matches(is_space).len(), end);
                examples.push(Example {
                    accepts: verb == "accept",
                    range: span(at + start, end),
                    input,
                });
            }
            at += line.len();
        }
    }
    examples
}
