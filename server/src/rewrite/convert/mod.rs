//! Writes the bare grammar of any dialect for Bison, or in textbook notation.
//!
//! What is written is the plain layer of the model: the rules from which the file's own generator
//! builds its tables, with their precedence, and without actions and types.

mod bison;
mod bnf;

use grammar_syntax::{Associativity, Origin, Production, SymbolId, SymbolKind, Syntax};
use lr_analysis::Method;

use super::names::{Taken, identifier, owners};
use crate::db::names::Names;
use crate::db::{Analysis, NoTables};

pub(super) use bnf::rule_text;

const WIDTH: usize = 100;
/// After `%prec`, for a rule that must not take the precedence of its last token.
const NO_PRECEDENCE: &str = "NO_PRECEDENCE";

/// The notation to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Target {
    /// A file that GNU Bison takes
    Bison,
    /// Textbook notation, without the operators of EBNF
    Bnf,
}

pub(crate) fn convert(analysis: &Analysis, target: Target) -> Result<String, NoTables> {
    let bare = Bare::new(Names::of(analysis)?, analysis.method());
    Ok(match target {
        Target::Bison => bison::write(&bare),
        Target::Bnf => bnf::write(&bare),
    })
}

struct Bare<'a> {
    syntax: &'a Syntax,
    method: Method,
    start: SymbolId,
    tokens: Vec<SymbolId>,
    /// The augmenting ones only if there are several, or if they choose a start symbol.
    productions: Vec<&'a Production>,
}

impl<'a> Bare<'a> {
    fn new(Names { syntax, lowered, grammar, .. }: Names<'a>, method: Method) -> Self {
        let mut productions: Vec<&Production> = syntax.productions.iter().collect();
        let mut start = SymbolId::ACCEPT;
        if productions.get(1).is_some_and(|it| it.lhs != start)
            && let [only] = Self::rhs(productions[0])[..]
            && syntax[only].kind == SymbolKind::Nonterminal
        {
            start = only;
            productions.remove(0);
        }
        if syntax.symbols.iter().any(|it| it.origin == Origin::Helper) {
            productions.sort_by_key(|it| it.alternative.map(|id| syntax[id].rule));
        }
        let mut is_used = vec![false; syntax.symbols.len()];
        productions.iter().flat_map(|it| Self::rhs(it)).for_each(|it| is_used[it.index()] = true);
        let is_wanted = |id: &SymbolId| {
            let is_declared = syntax[*id].origin == Origin::Written && *id != SymbolId::END;
            is_used[id.index()] || is_declared || syntax[*id].precedence.is_some()
        };
        let tokens = grammar.tokens().map(|it| lowered.id(it)).filter(is_wanted).collect();
        Self { syntax, method, start, tokens, productions }
    }

    /// Without the end marker of an augmenting rule.
    fn rhs(production: &Production) -> Vec<SymbolId> {
        let mut symbols: Vec<SymbolId> = production.rhs.iter().map(|it| it.symbol).collect();
        symbols.pop_if(|it| *it == SymbolId::END && production.lhs == SymbolId::ACCEPT);
        symbols
    }

    /// What a token stands for in the input, or else its name.
    fn text(&self, token: SymbolId) -> &'a str {
        self.syntax[token].literal.as_ref().unwrap_or(&self.syntax[token].name)
    }

    /// Fills in the nonterminals of `spellings`. A name stays if `is_legal`.
    fn name_nonterminals(
        &self,
        spellings: &mut [String],
        taken: &mut Taken,
        is_legal: impl Fn(&str) -> bool,
        keeps: fn(char) -> bool,
    ) {
        let (syntax, owners) = (self.syntax, owners(self.syntax));
        for id in self.productions.iter().map(|it| it.lhs) {
            let name = &syntax[id].name;
            if syntax[id].origin == Origin::Written && is_legal(name) && taken.take(name) {
                spellings[id.index()].clone_from(name);
            }
        }
        for id in self.productions.iter().map(|it| it.lhs) {
            if spellings[id.index()].is_empty() {
                let wish = match (syntax[id].origin, owners[id.index()]) {
                    (_, Some(owner)) => {
                        identifier(&format!("{}_tail", spellings[owner.index()]), keeps)
                    }
                    (Origin::MidRuleAction, _) => Some("action".to_owned()),
                    (Origin::BuiltIn, _) if id == SymbolId::ACCEPT => Some("start".to_owned()),
                    _ => identifier(&syntax[id].name, keeps),
                };
                spellings[id.index()] =
                    taken.fresh(wish.filter(|it| is_legal(it)).as_deref().unwrap_or("rule"));
            }
        }
    }

    /// The declarations of precedence, from the loosest level.
    fn levels(&self, spellings: &[String]) -> String {
        let mut ranked: Vec<_> =
            self.tokens.iter().filter_map(|&it| Some((self.syntax[it].precedence?, it))).collect();
        ranked.sort_by_key(|it| it.0.level);
        let mut text = String::new();
        for level in ranked.chunk_by(|a, b| a.0.level == b.0.level) {
            text += match level[0].0.associativity {
                Associativity::Left => "%left",
                Associativity::Right => "%right",
                Associativity::NonAssoc => "%nonassoc",
                Associativity::Unspecified => "%precedence",
            };
            text.extend(level.iter().flat_map(|it| [" ", &spellings[it.1.index()]]));
            text.push('\n');
        }
        text
    }

    /// Both notations give a rule the precedence of its last token. This is what must follow
    /// `%prec` where the file's own generator gives it another.
    fn prec<'s>(&self, production: &Production, spellings: &'s [String]) -> Option<&'s str> {
        let level = |token: Option<SymbolId>| self.syntax[token?].precedence;
        let is_token = |it: &SymbolId| self.syntax[*it].kind != SymbolKind::Nonterminal;
        let own = production.precedence.filter(|it| is_token(it) && level(Some(*it)).is_some());
        let last = Self::rhs(production).into_iter().rfind(is_token);
        (level(own) != level(last)).then(|| own.map_or(NO_PRECEDENCE, |it| &spellings[it.index()]))
    }

    fn needs_no_precedence(&self, spellings: &[String]) -> bool {
        self.productions.iter().any(|it| self.prec(it, spellings) == Some(NO_PRECEDENCE))
    }

    /// Each run of productions with one left side, as the texts of its alternatives.
    fn rules(&self, spellings: &[String], empty: &str) -> Vec<(SymbolId, Vec<String>)> {
        let alternative = |production: &&Production| {
            let mut words: Vec<&str> =
                Self::rhs(production).iter().map(|it| &*spellings[it.index()]).collect();
            words.extend(words.is_empty().then_some(empty));
            words.extend(self.prec(production, spellings).into_iter().flat_map(|it| ["%prec", it]));
            words.join(" ")
        };
        let runs = self.productions.chunk_by(|a, b| a.lhs == b.lhs);
        runs.map(|run| (run[0].lhs, run.iter().map(alternative).collect())).collect()
    }
}

/// As many `%token` lines as it takes.
fn token_lines(entries: &[String]) -> String {
    let mut lines: Vec<String> = Vec::new();
    for entry in entries {
        match lines.last_mut().filter(|it| it.len() + entry.len() < WIDTH) {
            Some(line) => *line += &format!(" {entry}"),
            None => lines.push(format!("%token {entry}")),
        }
    }
    lines.into_iter().map(|it| it + "\n").collect()
}
