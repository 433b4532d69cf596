//! From tokens back to text. A text is shown only if the lexer turns it into those very tokens.

use lr_analysis::Symbol;

use super::scan::{Scanning, with_scanning};
use super::vocabulary::vocabulary;
use crate::db::{Analysis, Db, Unit};

/// Tried first for a pattern that matches many texts, since the shortest can look odd.
const USUAL: &[&str] = &["a", "1", "1.5", "\"a\"", "'a'", "A"];

impl Scanning<'_> {
    fn reads_as(&self, text: &str, tokens: &[Symbol]) -> bool {
        let scan = self.scan(text.as_bytes());
        scan.halt.is_none()
            && scan.end == text.len()
            && scan.echoed.is_empty()
            && scan.complaints.is_empty()
            && scan.words.iter().map(|it| it.token).eq(tokens.iter().map(|&it| Some(it)))
    }
}

/// A text for the token, and whether it is the only one that comes to mind.
#[salsa::tracked]
fn spelling(db: &dyn Db, unit: Unit, token: Symbol) -> Option<(String, bool)> {
    let find = |scanning: Scanning| {
        let (link, lexer) = (scanning.link, scanning.file.lexer());
        let literal = vocabulary(db, unit).tokens.get(token.index())?.literal.as_deref();
        let mut keywords: Vec<_> =
            link.keywords.iter().filter(|it| *it.1 == token).map(|it| &it.0[..]).collect();
        keywords.sort_unstable();
        let mut fixed: Vec<&[u8]> = keywords;
        fixed.extend(link.guesses.words_for(token).into_iter().map(str::as_bytes));
        let mut varied: Vec<&[u8]> = Vec::new();
        let mut rules = link.rules_of[token.index()].clone();
        rules.extend(link.guesses.rules_for(token));
        for &rule in rules.iter().take(16) {
            let is_varied =
                lexer.rules[rule].trigger.pattern.as_ref().is_some_and(|it| it.is_unbounded());
            let examples = scanning.matching.reach[rule].examples.iter().map(Vec::as_slice);
            if is_varied { &mut varied } else { &mut fixed }.extend(examples);
        }
        let readable = |all: &[&[u8]]| -> Vec<String> {
            let texts = all.iter().filter_map(|it| str::from_utf8(it).ok());
            texts
                .filter(|it| it.chars().all(|it| it == '\n' || !it.is_control()))
                .map(str::to_owned)
                .collect()
        };
        let (fixed, varied) = (readable(&fixed), readable(&varied));
        // An alias such as "identifier" describes its token, and does not spell it.
        let literal =
            literal.filter(|it| varied.is_empty() || !it.starts_with(char::is_alphabetic));
        let candidates =
            literal.into_iter().chain(fixed.iter().map(String::as_str)).map(|it| (it, true));
        let usual =
            USUAL.iter().copied().chain(varied.iter().map(String::as_str)).map(|it| (it, false));
        let found = candidates.chain(usual).find(|it| scanning.reads_as(it.0, &[token]));
        // It may need the tokens before it, as a closing bracket can. The whole text is checked anyway.
        let unchecked = literal.or(fixed.first().map(String::as_str)).map(|it| (it, true));
        let is_alone =
            rules.iter().collect::<rustc_hash::FxHashSet<_>>().len() <= 1 || literal.is_some();
        found.or(unchecked).map(|(text, is_fixed)| (text.to_owned(), is_fixed && is_alone))
    };
    with_scanning(db, unit, find).ok()?
}

/// Whether a reader expects a blank between the two.
fn wants_blank(before: &str, after: &str, is_call: bool) -> bool {
    let opens = ["(", "[", ".", "\n"].contains(&before);
    let closes = [")", "]", ",", ";", ".", "\n"].contains(&after);
    !(opens || closes || is_call && ["(", "["].contains(&after))
}

impl Analysis {
    /// The one text that the lexer turns into the token: `while` or `<=`, but no name or number.
    pub(crate) fn fixed_spelling(&self, token: Symbol) -> Option<&str> {
        self.link()?;
        spelling(&self.db, self.unit, token).as_ref().filter(|it| it.1).map(|it| &*it.0)
    }

    /// A text for each token, with the blank before it if there is one. Joined, they are a text that
    /// the lexer turns into these tokens.
    pub(crate) fn spelled(&self, tokens: &[Symbol]) -> Option<Vec<String>> {
        self.link()?;
        let words = tokens.iter().map(|&it| spelling(&self.db, self.unit, it).as_ref());
        let words: Vec<&(String, bool)> = words.collect::<Option<_>>()?;
        let layouts: [fn(&str, &str, bool) -> bool; 3] =
            [wants_blank, |_, _, _| true, |_, _, _| false];
        let find = |scanning: Scanning| {
            let laid_out = layouts.into_iter().map(|has_blank| {
                let piece = |(index, (word, _)): (usize, &&(String, bool))| {
                    let before = index.checked_sub(1).map(|it| words[it]);
                    let blank = before.is_some_and(|it| has_blank(&it.0, word, it.0 == "a"));
                    format!("{}{word}", if blank { " " } else { "" })
                };
                words.iter().enumerate().map(piece).collect::<Vec<_>>()
            });
            laid_out.into_iter().find(|it| scanning.reads_as(&it.concat(), tokens))
        };
        with_scanning(&self.db, self.unit, find).ok()?
    }
}
