//! Running a grammar's parser, and writing its input.

use grammar_syntax::Origin;
use lr_analysis::{Symbol, Tables, simulate};
use rustc_hash::FxHashMap;

use super::names::Names;
use super::parse::parsed;
use super::{Analysis, Db, NoTables, Unit};
use crate::markup::code;

/// A longer input is cut short in a sentence.
const MOST_QUOTED: usize = 60;

/// How the generated parser reads its tables. It has no positions, so it outlives most edits.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Conduct {
    fallbacks: Vec<(Symbol, Symbol)>,
    wildcard: Option<Symbol>,
    error_token: Option<Symbol>,
    is_general: bool,
}

impl Conduct {
    pub(crate) fn of(names: Names) -> Self {
        let token =
            |id: Option<_>| names.lowered.symbol(id?).filter(|&it| names.grammar.is_token(it));
        let fallback = |own| Some((own, token(names.syntax[names.lowered.id(own)].fallback)?));
        Self {
            fallbacks: names.grammar.tokens().filter_map(fallback).collect(),
            wildcard: token(names.syntax.options.wildcard),
            error_token: token(names.syntax.error_token()),
            is_general: names.syntax.options.glr,
        }
    }

    pub(crate) fn parser<'t>(&self, tables: &'t Tables) -> simulate::Parser<'t> {
        let mut parser = simulate::Parser::new(tables);
        self.fallbacks.iter().for_each(|&(token, other)| parser.set_fallback(token, other));
        self.wildcard.into_iter().for_each(|it| parser.set_wildcard(it));
        self.error_token.into_iter().for_each(|it| parser.set_error_token(it));
        if self.is_general {
            parser.set_general();
        }
        parser
    }
}

impl Names<'_> {
    /// Every list of tokens that is shown as an input is written here.
    pub(crate) fn input(self, tokens: &[Symbol]) -> String {
        self.words(tokens).concat()
    }

    /// [`Self::input`] in pieces: one for each token, with the blank before it if it has one.
    pub(crate) fn words(self, tokens: &[Symbol]) -> Vec<String> {
        if let Some(words) = self.spelled(tokens) {
            return words.into_iter().map(|it| it.replace('\n', "⏎")).collect();
        }
        let word = |(index, &token)| {
            format!("{}{}", if index > 0 { " " } else { "" }, self.plainly(token))
        };
        tokens.iter().enumerate().map(word).collect()
    }

    /// A text that the lexer turns into these tokens, if one is found.
    pub(crate) fn source_text(self, tokens: &[Symbol]) -> Option<String> {
        self.spelled(tokens).map(|it| it.concat())
    }

    fn spelled(self, tokens: &[Symbol]) -> Option<Vec<String>> {
        self.analysis?.spelled(tokens)
    }

    /// Its alias if that spells it, as `"<="` does or `"if"` for `T_IF`, and else its name. `trace`
    /// reads both.
    fn plainly(self, token: Symbol) -> String {
        let symbol = &self.syntax[self.lowered.id(token)];
        let spells = |text: &String| {
            !text.contains(char::is_alphabetic)
                || symbol.name.to_lowercase().contains(&text.to_lowercase())
        };
        let alias = symbol.alias.as_ref().filter(|_| symbol.literal.as_ref().is_some_and(spells));
        alias.unwrap_or(&symbol.name).clone()
    }

    /// The start symbol that a made-up first token selects, if there is one, and the other tokens.
    pub(crate) fn entry(self, tokens: &[Symbol]) -> (Option<Symbol>, &[Symbol]) {
        let selected = |&rule| match *self.grammar.rhs(rule) {
            [marker, start, ..]
                if self.syntax[self.lowered.id(marker)].origin == Origin::BuiltIn =>
            {
                Some((Some(start), tokens.strip_prefix(&[marker])?))
            }
            _ => None,
        };
        self.grammar
            .rules_of(self.grammar.accept())
            .iter()
            .find_map(selected)
            .unwrap_or((None, tokens))
    }

    /// An input as part of a sentence, marked as [`code`].
    pub(crate) fn quoted(self, tokens: &[Symbol]) -> String {
        let (start, tokens) = self.entry(tokens);
        let input = match tokens.len() {
            0 => "the empty input".to_owned(),
            1..=MOST_QUOTED => code(self.input(tokens)),
            _ => code(self.words(tokens)[..MOST_QUOTED].concat() + " …"),
        };
        input + &start.map(|it| format!(" for {}", code(self.symbol(it)))).unwrap_or_default()
    }

    /// The tables, run as the file says. Only [`Analysis::runner`] knows what settles ambiguities.
    pub(crate) fn parser(self, tables: &Tables) -> simulate::Parser<'_> {
        Conduct::of(self).parser(tables)
    }

    /// By symbol: the one of another version with its name, or else with its alias or characters.
    pub(crate) fn counterparts(self, other: Names) -> Vec<Option<Symbol>> {
        fn spellings(names: Names<'_>, symbol: Symbol) -> [Option<(u8, &str)>; 3] {
            let own = &names.syntax[names.lowered.id(symbol)];
            // The names of mid-rule actions are numbers, which shift with an edit.
            let name = Some(&own.name).filter(|_| own.origin != Origin::MidRuleAction);
            let kind = u8::from(names.grammar.is_token(symbol));
            [(name, kind), (own.alias.as_ref(), kind), (own.literal.as_ref(), 2)]
                .map(|(text, kind)| Some((kind, text?.as_str())))
        }
        let symbols = |names: Names| (0..names.grammar.symbol_count()).map(Symbol::new);
        let mut found = vec![None; self.grammar.symbol_count()];
        let mut is_taken = vec![false; other.grammar.symbol_count()];
        for level in 0..3 {
            let free = symbols(other).filter(|it| !is_taken[it.index()]);
            let spelled = |it| {
                spellings(other, it).into_iter().take(level + 1).flatten().map(move |key| (key, it))
            };
            let known: FxHashMap<_, Symbol> = free.flat_map(spelled).collect();
            for symbol in symbols(self) {
                let mut keys = spellings(self, symbol).into_iter().take(level + 1).flatten();
                if found[symbol.index()].is_none()
                    && let Some(&same) = keys.find_map(|it| known.get(&it))
                    && !std::mem::replace(&mut is_taken[same.index()], true)
                {
                    found[symbol.index()] = Some(same);
                }
            }
        }
        found
    }
}

impl Analysis {
    /// The grammar's parser, with all that the file says about how it runs.
    pub(crate) fn runner(&self) -> Result<simulate::Parser<'_>, NoTables> {
        Ok(runner(&self.db, self.unit, &self.automaton()?.tables).0)
    }
}

/// Also returns whether it is a GLR parser. It depends on nothing with positions.
pub(super) fn runner<'t>(
    db: &dyn Db,
    unit: Unit,
    tables: &'t Tables,
) -> (simulate::Parser<'t>, bool) {
    let conduct = super::losses::conduct(db, unit);
    let mut parser = conduct.parser(tables);
    if conduct.is_general {
        for (rule, &(rank, merger)) in tables.grammar().rules().zip(tiebreaks(db, unit)) {
            parser.set_tiebreak(rule, rank, merger);
        }
    }
    (parser, conduct.is_general)
}

/// By rule: its `%dprec`, and a number for the function of its `%merge`.
#[salsa::tracked]
fn tiebreaks(db: &dyn Db, unit: Unit) -> Vec<(Option<u32>, Option<u32>)> {
    let parsed = parsed(db, unit);
    let Some(names) = Names::in_query(db, unit, &parsed) else { return Vec::new() };
    let (text, mut mergers) = (&parsed.text, FxHashMap::default());
    let of_rule = |rule| {
        let tiebreak = names.syntax.tiebreak(text, names.production(rule));
        let number = mergers.len() as u32;
        (tiebreak.rank, tiebreak.merger.map(|it| *mergers.entry(&text[it]).or_insert(number)))
    };
    names.grammar.rules().map(of_rule).collect()
}
