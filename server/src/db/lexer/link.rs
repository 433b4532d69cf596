//! What a lexer's returns mean to a grammar.

use std::collections::BTreeMap;

use grammar_syntax::lexers::{Name, Returned, Yield};
use lr_analysis::Symbol;
use rustc_hash::FxHashMap;

use super::guess::Guesses;
use super::vocabulary::{Vocabulary, vocabulary};
use super::{LexerFile, Matching, lexer_of, matching};
use crate::db::configuration::configuration;
use crate::db::{Analysis, Db, Unit};

pub(crate) struct Link {
    /// By name of the lexer's code.
    by_name: Vec<Option<Symbol>>,
    by_byte: [Option<Symbol>; 256],
    by_number: FxHashMap<i64, Symbol>,
    pub(super) by_literal: FxHashMap<String, Symbol>,
    /// By rule: the tokens that its action was followed to, even if the rule never matches.
    pub(crate) tokens_of: Vec<Vec<Symbol>>,
    /// By token: the rules that can match and return it.
    pub(crate) rules_of: Vec<Vec<usize>>,
    /// By rule: some of what it returns could not be followed.
    pub(crate) is_open: Vec<bool>,
    /// The lexer returns nothing but what `rules_of` says, and only it feeds the parser.
    pub(crate) is_complete: bool,
    /// By rule: the token that the project file gives it.
    pub(super) stated: Vec<Option<Symbol>>,
    pub(super) keywords: FxHashMap<Vec<u8>, Symbol>,
    pub(super) guesses: Guesses,
    /// What the project file says that fits neither file.
    pub(crate) mistakes: Vec<String>,
}

#[salsa::tracked(no_eq)]
pub(super) fn link(db: &dyn Db, unit: Unit) -> Option<Link> {
    let file = lexer_of(db, unit)?;
    let vocabulary = Some(vocabulary(db, unit)).filter(|it| !it.tokens.is_empty())?;
    let mut link = Link::new(file, vocabulary);
    let settings = &configuration(db, unit).settings;
    link.obey(file, vocabulary, &settings.keywords, &settings.patterns);
    link.follow(file, vocabulary, matching(db, unit).as_ref()?.as_ref().ok());
    link.guesses = Guesses::new(file, vocabulary, &link);
    Some(link)
}

impl Link {
    fn new(file: &LexerFile, vocabulary: &Vocabulary) -> Self {
        let (actions, rules) = (&file.lexer().actions, file.lexer().rules.len());
        let by_number: FxHashMap<i64, Symbol> = vocabulary
            .written()
            .filter_map(|(token, it)| Some((it.number?.into(), token)))
            .collect();
        // To a section, a name and a literal are both just strings.
        let as_string = |name: &String| file.section.map(|_| name.clone());
        let by_literal: FxHashMap<String, Symbol> = vocabulary
            .written()
            .filter_map(|(token, it)| {
                Some((it.literal.clone().or_else(|| as_string(&it.name))?, token))
            })
            .collect();
        let named = |name: &str| {
            vocabulary.named(name).or_else(|| file.section.and(by_literal.get(name).copied()))
        };
        Self {
            by_name: actions.names().map(|it| named(actions.name(it))).collect(),
            by_byte: std::array::from_fn(|byte| by_number.get(&(byte as i64)).copied()),
            by_number,
            by_literal,
            tokens_of: vec![Vec::new(); rules],
            rules_of: vec![Vec::new(); vocabulary.tokens.len()],
            is_open: vec![false; rules],
            is_complete: false,
            stated: vec![None; rules],
            keywords: FxHashMap::default(),
            guesses: Guesses::default(),
            mistakes: Vec::new(),
        }
    }

    fn obey(
        &mut self,
        file: &LexerFile,
        vocabulary: &Vocabulary,
        keywords: &BTreeMap<String, String>,
        patterns: &BTreeMap<String, String>,
    ) {
        let token = |name: &str, key: &str, mistakes: &mut Vec<String>| {
            let found = vocabulary.named(name);
            let mistake =
                || format!("The setting `{key}` names `{name}`, which is no token of the grammar.");
            mistakes.extend(found.is_none().then(mistake));
            found
        };
        for (word, name) in keywords {
            let found = token(name, "keywords", &mut self.mistakes);
            self.keywords.extend(found.map(|it| (word.clone().into_bytes(), it)));
        }
        for (pattern, name) in patterns {
            let found = token(name, "patterns", &mut self.mistakes);
            let rules: Vec<usize> =
                (0..self.stated.len()).filter(|&it| file.pattern(it) == pattern).collect();
            rules.iter().for_each(|&rule| self.stated[rule] = found);
            if rules.is_empty() {
                let lexer = file.name();
                self.mistakes.push(format!("The setting `patterns` names `{pattern}`, but no rule of {lexer} is written so."));
            }
        }
    }

    fn follow(&mut self, file: &LexerFile, vocabulary: &Vocabulary, matching: Option<&Matching>) {
        let (lexer, actions) = (file.lexer(), &file.lexer().actions);
        let rejects = actions.all_effects().any(|it| it.rejects);
        let joins_matches = actions.all_effects().any(|it| it.keeps_text);
        let mut is_complete = matching.is_some()
            && !file.written.damaged
            && !actions.is_partial()
            && !vocabulary.has_own_lexer
            && self.keywords.is_empty()
            && actions
                .on_entry()
                .returns
                .iter()
                .all(|it| matches!(it, Returned::Number(..=0) | Returned::Name(..)));
        for rule in 0..lexer.rules.len() {
            let reach = matching.map(|it| &it.reach[rule]).filter(|_| !rejects);
            let (mut tokens, mut is_open) = (Vec::new(), false);
            for &returned in &lexer.effects(rule).returns {
                match returned {
                    Returned::Name(name, _) => match self.named(name) {
                        Some(token) => tokens.push(token),
                        None if file.section.is_some() => {}
                        // A header may define it as anything, though hardly as a token that has a name.
                        None => {
                            is_open |= actions.name(name).chars().any(char::is_lowercase)
                                && !actions.name(name).starts_with("YY")
                        }
                    },
                    Returned::Number(number) => {
                        tokens.extend(self.numbered(number));
                        is_open |= number > 255 && self.numbered(number).is_none();
                    }
                    Returned::FirstByte => {
                        let is_first = |&byte: &u8| {
                            joins_matches || reach.is_none_or(|it| it.first_bytes.contains(byte))
                        };
                        tokens.extend(
                            (1..=255)
                                .filter(is_first)
                                .filter_map(|it| self.by_byte[usize::from(it)]),
                        );
                    }
                    _ => is_open = true,
                }
            }
            if let Some(stated) = self.stated[rule] {
                tokens = vec![stated];
            }
            tokens.sort_unstable();
            tokens.dedup();
            if lexer.rules[rule].trigger.pattern.is_none()
                || reach.is_none_or(|it| !it.examples.is_empty())
            {
                tokens.iter().for_each(|token| self.rules_of[token.index()].push(rule));
                is_complete &= !is_open;
            }
            (self.tokens_of[rule], self.is_open[rule]) = (tokens, is_open);
        }
        // A lexer that returns nothing yet, or that calls the parser itself, lacks no token in particular.
        self.is_complete = is_complete && self.rules_of.iter().skip(1).any(|it| !it.is_empty());
    }

    pub(crate) fn named(&self, name: Name) -> Option<Symbol> {
        self.by_name[name.index()]
    }

    #[inline]
    fn numbered(&self, number: i64) -> Option<Symbol> {
        match number {
            ..=0 => Some(Symbol::END),
            1..256 => self.by_byte[number as usize],
            _ => self.by_number.get(&number).copied(),
        }
    }

    /// The token that an action has returned, if it says so itself.
    #[inline]
    pub(super) fn token(&self, value: Yield) -> Option<Symbol> {
        match value {
            Yield::Name(name) => self.named(name),
            Yield::Number(number) => self.numbered(number.into()),
            _ => None,
        }
    }
}

impl Analysis {
    /// The token that a word of the lexer's code names, and the part of the word that is its name.
    pub(crate) fn token_mentioned<'w>(&self, word: &'w str) -> Option<(Symbol, &'w str)> {
        let vocabulary = vocabulary(&self.db, self.unit);
        let token = vocabulary.mentioned(word)?;
        let before = word.strip_suffix(&vocabulary.tokens.get(token.index())?.name)?;
        Some((token, &word[before.len()..]))
    }

    /// What stands before a token's name in the lexer's code.
    pub(crate) fn token_prefix(&self) -> &str {
        &vocabulary(&self.db, self.unit).prefix
    }
}
