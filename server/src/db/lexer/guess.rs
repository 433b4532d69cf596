//! Which token an action may have returned, where it could not be followed.

use lr_analysis::Symbol;
use rustc_hash::FxHashMap;

use super::vocabulary::Vocabulary;
use super::{LexerFile, Link};

/// What projects put before or after a keyword to make the name of its token.
const MARKS: &[&str] = &["t", "tk", "tok", "token", "k", "kw", "key", "keyword", "p", "sym"];

#[derive(Default)]
pub(super) struct Guesses {
    /// The tokens that no rule was seen to return, by the word that each seems to stand for.
    spelled: FxHashMap<String, Symbol>,
    /// By rule, best first, whatever the text.
    likely: Vec<Vec<Symbol>>,
}

impl Guesses {
    pub(super) fn new(file: &LexerFile, vocabulary: &Vocabulary, link: &Link) -> Self {
        let actions = &file.lexer().actions;
        let unseen: Vec<_> =
            vocabulary.written().filter(|it| link.rules_of[it.0.index()].is_empty()).collect();
        let mut spelled = FxHashMap::default();
        // Later entries win, so the weakest signs come first.
        for (token, written) in &unseen {
            let name = written.name.to_lowercase();
            let start = name.split_once('_').filter(|it| MARKS.contains(&it.0)).map(|it| it.1);
            let end = name.rsplit_once('_').filter(|it| MARKS.contains(&it.1)).map(|it| it.0);
            spelled.extend(start.or(end).map(|word| (word.to_owned(), *token)));
        }
        spelled.extend(unseen.iter().map(|(token, it)| (it.name.to_lowercase(), *token)));
        spelled.extend(
            unseen
                .iter()
                .filter_map(|(token, it)| Some((it.literal.as_ref()?.to_lowercase(), *token))),
        );
        let tabled = actions
            .keywords()
            .iter()
            .filter_map(|(word, name)| Some((word.to_lowercase(), vocabulary.named(name)?)));
        spelled.extend(tabled);

        let likely = |rule: usize| {
            let mut tokens = link.tokens_of[rule].clone();
            tokens.retain(|&it| it != Symbol::END);
            let clues = &file.lexer().effects(rule).clues;
            tokens.extend(clues.iter().filter_map(|&it| link.named(it)));
            if tokens.is_empty() && link.is_open[rule] {
                // `{identifier}` or `IntegerAction(…)` may say what is meant.
                let names = clues.iter().map(|&it| actions.name(it)).chain([file.pattern(rule)]);
                let said = names.collect::<Vec<_>>().join(" ").to_lowercase();
                let said: Vec<&str> = said.split(|it: char| !it.is_alphabetic()).collect();
                let is_said =
                    |word: &str| word.len() > 1 && said.iter().any(|it| it.starts_with(word));
                let mut found: Vec<_> = spelled.iter().filter(|it| is_said(it.0)).collect();
                found.sort_by_key(|it| (std::cmp::Reverse(it.0.len()), *it.1));
                tokens.extend(found.into_iter().map(|it| *it.1));
            }
            tokens
        };
        let has_open_rule = link.is_open.contains(&true);
        let likely = (0..link.is_open.len()).map(likely).collect();
        Self { likely, spelled: if has_open_rule { spelled } else { FxHashMap::default() } }
    }

    /// Best first. `followed` is where the path that we took has led.
    pub(super) fn candidates(
        &self,
        link: &Link,
        rule: usize,
        text: &[u8],
        followed: Option<Symbol>,
    ) -> Vec<Symbol> {
        let text = String::from_utf8_lossy(&text[..text.len().min(100)]);
        if link.is_open[rule] && link.keywords.is_empty() {
            let spelled = self.spelled.get(&text.to_lowercase());
            if let Some(&token) =
                spelled.or(link.by_literal.get(&*text).filter(|_| followed.is_none()))
            {
                return vec![token];
            }
        }
        let others = self.likely[rule].iter().copied().filter(|&it| Some(it) != followed);
        followed.into_iter().chain(others).collect()
    }

    /// The words that seem to stand for the token.
    pub(super) fn words_for(&self, token: Symbol) -> Vec<&str> {
        let mut words: Vec<&str> =
            self.spelled.iter().filter(|it| *it.1 == token).map(|it| &**it.0).collect();
        words.sort_by_key(|it| (it.len(), *it));
        words
    }

    pub(super) fn rules_for(&self, token: Symbol) -> impl Iterator<Item = usize> {
        (0..self.likely.len()).filter(move |&rule| self.likely[rule].contains(&token))
    }
}
