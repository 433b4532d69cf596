//! Puts the result of a transformation into a file in textbook notation.
//!
//! Only the rules that change are written anew. What a word means there depends on the whole file,
//! so the new text is read again, and is used only if it holds exactly the rules that were meant.

use grammar_syntax::{
    DeclarationKind, Edit, ElementKind, Origin, Role, Rule, SymbolId, SymbolKind, TextRange, Token,
    TokenKind,
};
use lr_analysis::Symbol;
use lr_analysis::transform::{Definition, Reason, Transformed};
use rustc_hash::{FxHashMap, FxHashSet};

use super::convert::rule_text;
use super::names::{Taken, owners};
use super::{Refusal, Source, ensure, replace};
use crate::db::Analysis;
use crate::db::names::Names;

/// One of these may be needed for the rest of the file to be read as before.
const SAFEGUARDS: [&str; 4] =
    ["%symbols letters", "%symbols words", "%notation bnf", "%notation ebnf"];

/// A transformation's result, with a name for every symbol.
pub(crate) struct Rewritten<'a> {
    analysis: &'a Analysis,
    names: Names<'a>,
    pub(crate) result: Transformed,
    /// By symbol.
    shown: Vec<String>,
    /// By symbol: the nonterminal of the file beside whose rules its own belong.
    homes: Vec<Symbol>,
}

/// How the file writes the parts of an alternative.
struct Spellings<'a> {
    /// By symbol.
    symbols: Vec<String>,
    between: &'static str,
    empty: &'a str,
}

impl<'a> Rewritten<'a> {
    pub(crate) fn new(analysis: &'a Analysis, names: Names<'a>, result: Transformed) -> Self {
        let Names { syntax, lowered, grammar, .. } = names;
        let mut homes: Vec<Symbol> = grammar.tokens().chain(grammar.nonterminals()).collect();
        let mut shown: Vec<String> = homes.iter().map(|&it| names.symbol(it).to_owned()).collect();
        // The added start rule gets another name if `E'` is taken.
        let is_added =
            |id: SymbolId| id == SymbolId::ACCEPT && syntax[id].origin != Origin::Written;
        let mut taken = Taken::default();
        syntax
            .symbol_ids()
            .filter(|&it| !is_added(it))
            .for_each(|it| _ = taken.take(&syntax[it].name));
        let owners = owners(syntax);
        for helper in grammar.nonterminals() {
            if let Some(owner) =
                owners[lowered.id(helper).index()].and_then(|it| lowered.symbol(it))
            {
                shown[helper.index()] = taken.fresh(&format!("{}_tail", names.symbol(owner)));
                homes[helper.index()] = owner;
            }
        }
        let is_layer = result.steps.iter().any(|it| matches!(it.reason, Reason::Layer(..)));
        let has_primes = (analysis.generator().is_name)("A'", SymbolKind::Nonterminal);
        for origin in &result.origins {
            shown.push(new_name(&shown[origin.index()], is_layer, has_primes, &mut taken));
            homes.push(homes[origin.index()]);
        }
        Self { analysis, names, result, shown, homes }
    }

    pub(crate) fn name(&self, symbol: Symbol) -> &str {
        &self.shown[symbol.index()]
    }

    /// The first rule of the file that the nonterminal stems from.
    pub(crate) fn place(&self, symbol: Symbol) -> Option<TextRange> {
        self.rules_of(self.homes[symbol.index()]).next().map(|it| it.name)
    }

    /// Whether a file shows it: the augmenting rule is there only if the author has written it.
    pub(crate) fn is_shown(&self, definition: &Definition) -> bool {
        definition.lhs != self.names.grammar.accept()
            || self.names.syntax[SymbolId::ACCEPT].origin == Origin::Written
    }

    /// Whether the file writes rules for the nonterminal, rather than an operator of EBNF.
    pub(crate) fn is_helper(&self, symbol: Symbol) -> bool {
        symbol.index() < self.names.grammar.symbol_count() && self.homes[symbol.index()] != symbol
    }

    /// The nonterminals of the file whose rules are written anew. With no step, those are the ones
    /// that have operators of EBNF.
    pub(crate) fn changed(&self) -> FxHashSet<Symbol> {
        let Names { syntax, lowered, .. } = self.names;
        let steps =
            self.result.steps.iter().flat_map(|it| &it.after).filter(|it| self.is_shown(it));
        let mut changed: FxHashSet<Symbol> = steps.map(|it| self.homes[it.lhs.index()]).collect();
        if self.result.steps.is_empty() {
            let has_operator = |it: &grammar_syntax::Alternative| {
                it.elements.iter().any(|it| matches!(it.kind, ElementKind::Compound))
            };
            let alternatives = syntax.alternatives.iter().filter(|it| has_operator(it));
            changed.extend(alternatives.filter_map(|it| lowered.symbol(syntax[it.rule].lhs)));
        }
        // A helper can be named only once its own rule is written out.
        loop {
            let rewritten =
                self.result.after.iter().filter(|it| changed.contains(&self.homes[it.lhs.index()]));
            let used = rewritten.flat_map(|it| it.alternatives.iter().flatten());
            let owners = used.filter(|&&it| self.is_helper(it)).map(|it| self.homes[it.index()]);
            let more: Vec<Symbol> = owners.filter(|it| !changed.contains(it)).collect();
            if more.is_empty() {
                return changed;
            }
            changed.extend(more);
        }
    }

    /// The edits, and the file after them.
    pub(crate) fn edits(&self) -> Result<(Vec<Edit>, Analysis), Refusal> {
        let source = Source::of(self.analysis);
        ensure(
            !self.analysis.generator().has_code,
            "only textbook notation is rewritten, since actions would be lost; `convert --to bnf` writes it",
        )?;
        let mut edits = self.rule_edits()?;
        edits.extend(self.start_edit());
        let (plain, after) = self.tried(edits).ok_or(
            "the rewritten rules would be misread in this file's layout; `convert --to bnf` writes a plain one",
        )?;
        // Layers leave precedence with nothing to decide.
        let has_decisions = |it: &Analysis| {
            it.automaton().is_ok_and(|it| {
                it.tables.states().any(|state| !it.tables.decisions(state).is_empty())
            })
        };
        let has_prec = after.syntax().alternatives.iter().any(|it| it.prec.is_some());
        if !has_decisions(self.analysis) || has_decisions(&after) || has_prec {
            return Ok((plain, after));
        }
        let levels = source
            .syntax
            .declarations
            .iter()
            .filter(|it| matches!(it.kind, DeclarationKind::Level(_)));
        let removals = levels.flat_map(|it| source.undeclare(it, |_| true));
        Ok(self.tried(removals.chain(plain.clone()).collect()).unwrap_or((plain, after)))
    }

    fn rules_of(&self, symbol: Symbol) -> impl Iterator<Item = &'a Rule> {
        let id = self.names.lowered.id(symbol);
        self.names.syntax.rules.iter().filter(move |it| it.lhs == id)
    }

    fn rule_edits(&self) -> Result<Vec<Edit>, Refusal> {
        let (source, changed) = (Source::of(self.analysis), self.changed());
        let (syntax, mut edits) = (source.syntax, Vec::new());
        let marks = |kind| {
            syntax.tokens.iter().filter(move |it| it.kind == kind).map(|it| &source.text[it.range])
        };
        ensure(
            !marks(TokenKind::Defines).any(|it| it.starts_with('\\')),
            "LaTeX is not rewritten; `convert --to bnf` writes the rules as plain text",
        )?;
        let is_comma =
            |it: &Token| it.kind == TokenKind::Punctuation && &source.text[it.range] == ",";
        let has_commas =
            syntax.rules.iter().any(|it| source.tokens_in(it.range).iter().any(is_comma));
        let empty = syntax.alternatives.iter().find_map(|it| it.empty_marker);
        let spellings = Spellings {
            symbols: self.spellings(),
            between: if has_commas { ", " } else { " " },
            empty: empty.map_or("ε", |it| &source.text[it]),
        };
        // Where each production has a line and a number, the numbers that stay would be wrong.
        if syntax.productions.iter().filter(|it| it.alternative.is_some()).count()
            == syntax.rules.len()
        {
            let stays = |it: &&Rule| {
                self.names.lowered.symbol(it.lhs).is_none_or(|it| !changed.contains(&it))
            };
            for own in syntax.rules.iter().filter(stays).map(|it| it.range) {
                let whole = with_numbers(source, own);
                let margins = [
                    TextRange::new(whole.start(), own.start()),
                    TextRange::new(own.end(), whole.end()),
                ];
                edits.extend(
                    margins
                        .into_iter()
                        .filter(|&it| source.text[it].contains(char::is_numeric))
                        .map(|it| replace(it, "")),
                );
            }
        }
        for home in changed {
            self.analysis.poll();
            let id = self.names.lowered.id(home);
            ensure(
                source.definition(id).all(|it| it.elements.iter().all(|it| it.action().is_none())),
                "the equations of a rule that changes would be lost",
            )?;
            for (index, rule) in self.rules_of(home).enumerate() {
                let range = with_numbers(source, rule.range);
                let comments: Vec<TextRange> = source.comments_in(range).collect();
                let own = self
                    .result
                    .after
                    .iter()
                    .filter(|it| index == 0 && self.homes[it.lhs.index()] == home);
                let rules: Vec<String> =
                    own.flat_map(|it| self.lines(it, rule, &spellings)).collect();
                let kept = comments.iter().map(|&it| source.text[it].trim_end().to_owned());
                let between =
                    source.line_break() + source.indentation(range.start()).unwrap_or_default();
                edits.push(match rules.is_empty() {
                    true => source.remove(range, &comments),
                    false => replace(range, kept.chain(rules).collect::<Vec<_>>().join(&between)),
                });
            }
        }
        Ok(edits)
    }

    /// With the arrow and the terminator of `model`.
    fn lines(&self, definition: &Definition, model: &Rule, spellings: &Spellings) -> Vec<String> {
        let (source, Names { syntax, grammar, .. }) = (Source::of(self.analysis), self.names);
        let marked = |range, kind| {
            let tokens = source.tokens_in(range).iter();
            tokens.filter(move |it| it.kind == kind).map(|it| &source.text[it.range])
        };
        let Spellings { symbols: spellings, between, empty } = spellings;
        let is_given = definition.lhs.index() < grammar.symbol_count();
        let end_marker = source
            .occurrences_in(model.range)
            .iter()
            .find(|it| is_given && it.symbol == SymbolId::END);
        let old = if is_given { grammar.rules_of(definition.lhs) } else { &[] };
        let alternative = |rhs: &Vec<Symbol>| {
            let mut words: Vec<&str> = rhs.iter().map(|it| &*spellings[it.index()]).collect();
            words.extend(end_marker.map(|it| &source.text[it.range]));
            words.extend(words.is_empty().then_some(*empty));
            let same = old.iter().find(|&&it| grammar.rhs(it) == rhs);
            let prec = same.and_then(|&it| syntax[self.names.production(it).alternative?].prec);
            words.join(between) + &prec.map_or(String::new(), |it| format!(" {}", &source.text[it]))
        };
        let alternatives: Vec<String> = definition.alternatives.iter().map(alternative).collect();
        let arrow = marked(model.range, TokenKind::Defines).next().unwrap_or("->");
        let mut lines = rule_text(&spellings[definition.lhs.index()], arrow, &alternatives);
        if let Some((last, end)) = lines.last_mut().zip(marked(model.range, TokenKind::End).next())
        {
            *last += &format!(" {end}");
        }
        lines
    }

    /// By symbol, with the file's own quotes and brackets.
    fn spellings(&self) -> Vec<String> {
        let (Names { syntax, lowered, .. }, text) = (self.names, self.analysis.text());
        let mut written: FxHashMap<Symbol, &str> = FxHashMap::default();
        for role in [Role::Definition, Role::Use] {
            for it in syntax.occurrences.iter().filter(|it| it.role == role) {
                lowered
                    .symbol(it.symbol)
                    .inspect(|&symbol| _ = written.entry(symbol).or_insert(&text[it.range]));
            }
        }
        let spelling = |(index, name): (usize, &String)| {
            let home = written.get(&self.homes[index]).copied().unwrap_or_default();
            let brackets = self.analysis.generator().spelling.name_brackets.iter();
            match (
                written.get(&Symbol::new(index)),
                brackets.copied().find(|it| home.starts_with(it.0)),
            ) {
                (Some(&own), _) => own.to_owned(),
                (None, Some((open, close))) => format!("{open}{name}{close}"),
                (None, None) => name.clone(),
            }
        };
        self.shown.iter().enumerate().map(spelling).collect()
    }

    fn start_edit(&self) -> Option<Edit> {
        let (source, top) = (Source::of(self.analysis), self.result.after.first()?);
        let declared =
            source.syntax.declarations.iter().find(|it| it.kind == DeclarationKind::Start)?;
        let named = source.occurrences_in(declared.range).first()?;
        let start = top.alternatives.first()?.first()?;
        (*top != self.result.before[0] && !self.is_shown(top))
            .then(|| replace(named.range, &self.spellings()[start.index()]))
    }

    /// The edits in order, with a declaration added if the result needs one.
    fn tried(&self, edits: Vec<Edit>) -> Option<(Vec<Edit>, Analysis)> {
        let source = Source::of(self.analysis);
        let meant =
            outline(&self.result.after, self.is_shown(&self.result.after[0]), |it| self.name(it));
        let safeguards = SAFEGUARDS.iter().map(|it| Some(source.declare(it)));
        [None].into_iter().chain(safeguards).find_map(|safeguard| {
            let mut edits: Vec<Edit> = safeguard.into_iter().chain(edits.clone()).collect();
            edits.sort_by_key(|it| (it.range.start(), it.range.end()));
            if edits.windows(2).any(|it| it[0].range.end() > it[1].range.start()) {
                return None;
            }
            let after = self.analysis.with_text(Edit::apply(source.text, &edits));
            let names = Names::of(&after).ok().filter(|it| !it.syntax.damaged)?;
            let has_own_top = names.syntax[SymbolId::ACCEPT].origin == Origin::Written;
            let read = Transformed::unchanged(names.grammar).after;
            let known: FxHashSet<_> = source.syntax.problems.iter().map(|it| it.kind).collect();
            let is_quiet = names.syntax.problems.iter().all(|it| known.contains(&it.kind));
            let is_right = is_quiet
                && self.without_helpers(&meant)
                    == self.without_helpers(&outline(&read, has_own_top, |it| names.symbol(it)));
            is_right.then_some((edits, after))
        })
    }

    /// The rules of the nonterminals that still have operators are untouched, and their helpers
    /// are named otherwise, so a comparison leaves them out.
    fn without_helpers<'n>(&self, rules: &[Vec<&'n str>]) -> Vec<Vec<&'n str>> {
        let changed = self.changed();
        let kept = self
            .names
            .grammar
            .nonterminals()
            .filter(|&it| self.is_helper(it) && !changed.contains(&self.homes[it.index()]));
        let unnamed: FxHashSet<&str> =
            kept.flat_map(|it| [self.name(it), unnumbered(self.names.symbol(it))]).collect();
        let is_plain = |name: &&str| !unnamed.contains(unnumbered(name));
        rules.iter().filter(|it| it.iter().all(is_plain)).cloned().collect()
    }
}

/// Helpers that are written alike are numbered, and their numbers change when one goes.
fn unnumbered(name: &str) -> &str {
    name.trim_end_matches(|c| ('₀'..='₉').contains(&c))
}

/// The start symbol, and then each rule as its left and right side, sorted.
fn outline<'n>(
    definitions: &[Definition],
    has_own_top: bool,
    name: impl Fn(Symbol) -> &'n str,
) -> Vec<Vec<&'n str>> {
    let (top, name) = (&definitions[0], &name);
    let start =
        top.alternatives.iter().flatten().next().filter(|_| !has_own_top).unwrap_or(&top.lhs);
    let rules = definitions[usize::from(!has_own_top)..].iter().flat_map(
        |Definition { lhs, alternatives, .. }| {
            alternatives
                .iter()
                .map(move |rhs| [lhs].into_iter().chain(rhs).map(|&it| name(it)).collect())
        },
    );
    let mut rules: Vec<Vec<&str>> = rules.collect();
    rules.sort_unstable();
    rules.insert(0, vec![name(*start)]);
    rules
}

/// As lectures name them: `E'` for the rest of `E`, and `T` and `F` for its layers.
fn new_name(origin: &str, is_layer: bool, has_primes: bool, taken: &mut Taken) -> String {
    let is_letter = origin.len() == 1 && origin.starts_with(|c: char| c.is_ascii_uppercase());
    let wishes: Vec<String> = match (is_layer, has_primes) {
        (true, _) if is_letter => "TFPUVWXYZ".chars().map(String::from).collect(),
        (false, true) => (1..=3).map(|it| origin.to_owned() + &"'".repeat(it)).collect(),
        _ => Vec::new(),
    };
    let stem = origin.trim_end_matches('\'');
    let last_resort = if is_layer || has_primes { stem.to_owned() } else { format!("{stem}_tail") };
    wishes.into_iter().find(|it| taken.take(it)).unwrap_or_else(|| taken.fresh(&last_resort))
}

/// With the rule's number, if one stands before or after it on its line.
fn with_numbers(source: Source, range: TextRange) -> TextRange {
    let tokens = &source.syntax.tokens;
    let is_margin = |it: &&Token| {
        matches!(it.kind, TokenKind::Inactive | TokenKind::Whitespace)
            && !source.text[it.range].contains(['\n', '\r', '\\', '{', '}', '&'])
    };
    let before = tokens[..tokens.partition_point(|it| it.range.start() < range.start())]
        .iter()
        .rev()
        .take_while(is_margin);
    let after = tokens[tokens.partition_point(|it| it.range.start() < range.end())..]
        .iter()
        .take_while(is_margin);
    let numbers = before.chain(after).filter(|it| it.kind == TokenKind::Inactive);
    numbers.fold(range, |all, it| all.cover(it.range))
}
