//! Fixes for undefined and unused symbols, idle precedence and unmarked empty alternatives.

use grammar_syntax::{
    Change, Declaration, DeclarationKind, Edit, Fix, Occurrence, ProblemKind, Role, SymbolId,
    SymbolKind, TokenKind,
};
use text_size::{TextRange, TextSize};

use super::rename;
use crate::db::Analysis;
use crate::diagnostics::precedence::{self, Need};
use crate::diagnostics::{Code, Diagnostic, Severity, diagnostics, similar_symbols};
use crate::rewrite::{self, Source, insert, replace};

const MOST_SPELLINGS: usize = 3;
/// A symbol with more mentions is not removed from anything.
const MOST_MENTIONS: usize = 1000;

/// Best first.
pub(super) fn for_diagnostic(analysis: &Analysis, diagnostic: &Diagnostic) -> Vec<Fix> {
    let Some(mention) = analysis.syntax().occurrence_at(diagnostic.range.start()) else {
        return Vec::new();
    };
    let tidying = match diagnostic.code {
        Code::UNDEFINED_SYMBOL => return for_undefined(analysis, mention),

        Code::UNUSED_TOKEN | Code::UNREACHABLE_NONTERMINAL => {
            remove_symbol(analysis, mention.symbol)
        }
        Code::USELESS_PRECEDENCE => remove_precedence(analysis, mention),
        Code::USELESS_ASSOCIATIVITY => remove_associativity(analysis, mention),
        _ => None,
    };
    let works = |it: &Fix| !it.edits.is_empty() && keeps_the_parser(analysis, &it.edits);
    tidying.into_iter().filter(works).collect()
}

/// A symbol that only declarations mention is a leftover, or a slip for one that lacks them.
fn for_undefined(analysis: &Analysis, mention: &Occurrence) -> Vec<Fix> {
    let source = Source::of(analysis);
    let (syntax, place) = (source.syntax, rename::name_part(source, mention.symbol, mention.range));
    let is_needed = syntax.occurrences_of(mention.symbol).any(|it| it.role != Role::Mention);
    let is_typed = |id: SymbolId| syntax[id].value_type.is_some();
    let similar = similar_symbols(analysis, mention).into_iter();
    let similar = similar
        .filter(|&it| is_needed || !is_typed(mention.symbol) || !is_typed(it))
        .take(MOST_SPELLINGS);
    let respell = |name: &str| Fix {
        title: format!("Change to `{name}`"),
        edits: vec![replace(place, name)],
    };
    let mut definitions = match is_needed {
        true => [declare_token(source, mention), create_rule(source, mention)],
        false => [remove_symbol(analysis, mention.symbol), None],
    };
    if source.text[place].contains(char::is_lowercase) {
        definitions.reverse();
    }
    similar.map(|it| respell(&syntax[it].name)).chain(definitions.into_iter().flatten()).collect()
}

fn can_be(source: Source, mention: &Occurrence, kind: SymbolKind) -> bool {
    let written = &source.text[mention.range];
    source.spelling().unbracketed(written) != written
        || (source.syntax.dialect.generator().is_name)(&source.syntax[mention.symbol].name, kind)
}

fn declare_token(source: Source, mention: &Occurrence) -> Option<Fix> {
    let syntax = source.syntax;
    let title = format!("Declare `{}` as a token", syntax[mention.symbol].name);
    if source.has_writer() {
        let edits =
            source.write(Change::Declare(&source.text[mention.range], SymbolKind::Terminal))?;
        return Some(Fix { title, edits });
    }
    let line = token_line(source, mention).filter(|_| {
        can_be(source, mention, SymbolKind::Terminal) && argument_count(source, mention) == 0
    })?;
    let is_model = |it: &&Declaration| {
        it.kind == DeclarationKind::Token && it.range.end() <= syntax.declarations_end
    };
    let edit = match syntax.declarations.iter().rfind(is_model) {
        Some(last) => source.declare_below(last, &line),
        None => source.declare(&line),
    };
    Some(Fix { title, edits: vec![edit] })
}

/// With the tag that the declaration around `mention` gives it.
fn token_line(source: Source, mention: &Occurrence) -> Option<String> {
    let spelling = source.spelling();
    let level =
        source.syntax.declaration_at(mention.range.start()).filter(|_| mention.role == Role::Level);
    let before = level.map_or(&[][..], |it| {
        source.tokens_in(TextRange::new(it.range.start(), mention.range.start()))
    });
    let tag = before.iter().rfind(|it| it.kind == TokenKind::Tag).map(|it| &source.text[it.range]);
    let words = [Some(spelling.token?), tag, Some(&source.text[mention.range])];
    Some(words.into_iter().flatten().collect::<Vec<_>>().join(" ") + spelling.declaration_end)
}

fn create_rule(source: Source, mention: &Occurrence) -> Option<Fix> {
    let (syntax, spelling) = (source.syntax, source.spelling());
    if mention.role == Role::Prec || !can_be(source, mention, SymbolKind::Nonterminal) {
        return None;
    }
    // The rules of one symbol stay together, which Happy demands.
    let user = syntax.rule_at(mention.range.start()).map(|it| syntax[it].lhs);
    let model = syntax.rules.iter().rfind(|it| user.is_none_or(|user| it.lhs == user))?;
    let title = format!("Create a rule for `{}`", syntax[mention.symbol].name);
    if source.has_writer() {
        let edits = source.write(Change::AddEmptyRule(model, &source.text[mention.range]))?;
        return Some(Fix { title, edits });
    }
    let body = spelling.empty.or(spelling.required_action).unwrap_or_default();
    let head = match argument_count(source, mention) {
        0 => source.text[mention.range].to_owned(),
        _ if !spelling.parameters_after_name => return None,
        count => {
            let parameters: Vec<String> = (1..=count).map(|number| format!("X{number}")).collect();
            format!("{}({})", &source.text[mention.range], parameters.join(", "))
        }
    };
    Some(Fix { title, edits: vec![source.add_rule(model, &head, body)] })
}

/// Two for the `pair` of `pair(a, list(b))`. The parentheses of Lemon hold a label instead.
fn argument_count(source: Source, mention: &Occurrence) -> usize {
    let alternative =
        source.syntax.alternative_at(mention.range.start()).map(|it| &source.syntax[it]);
    let mut elements = alternative.into_iter().flat_map(|it| &it.elements);
    let element =
        elements.find(|it| it.range.contains_range(mention.range) && it.symbol().is_none());
    let rest = element.map_or(&[][..], |it| {
        source.tokens_in(TextRange::new(mention.range.end(), it.range.end()))
    });
    let (mut depth, mut count) = (0, 0);
    for word in rest.iter().filter(|it| !it.kind.is_trivia()).map(|it| &source.text[it.range]) {
        depth += i32::from(word == "(") - i32::from(word == ")");
        if depth <= 0 {
            break;
        }
        count += usize::from(depth == 1 && (word == "(" || word == ","));
    }
    count
}

/// With its rules and every declaration of it.
fn remove_symbol(analysis: &Analysis, id: SymbolId) -> Option<Fix> {
    let source @ Source { syntax, .. } = Source::of(analysis);
    let is_used_by_another = syntax
        .occurrences_of(id)
        .any(|it| syntax.rule_at(it.range.start()).is_some_and(|rule| syntax[rule].lhs != id));
    let name = &syntax[id].name;
    if is_used_by_another || must_stay(source, id) {
        return None;
    }
    let rules =
        syntax.rules.iter().filter(|it| it.lhs == id).map(|it| source.remove(it.range, &[]));
    let edits = syntax.declarations.iter().flat_map(|it| unlist(source, it, id)).chain(rules);
    let what = if syntax.rules.iter().any(|it| it.lhs == id) { "rule" } else { "declaration" };
    Some(Fix {
        title: format!("Remove the unused {what} of `{name}`"),
        edits: disjoint(edits.collect()),
    })
}

/// Whether a branch of `%ifdef` that is switched off mentions it, or too many places do.
fn must_stay(Source { syntax, .. }: Source, id: SymbolId) -> bool {
    let tokens = syntax.occurrences_of(id).filter_map(|it| syntax.token_index_at(it.range.start()));
    tokens
        .enumerate()
        .any(|(count, it)| count == MOST_MENTIONS || syntax.tokens[it].kind == TokenKind::Inactive)
}

/// Takes a symbol out of a declaration, with the number, alias or pattern that follows it.
fn unlist(source: Source, declaration: &Declaration, id: SymbolId) -> Vec<Edit> {
    if source.has_writer() {
        return source.undeclare(declaration, |it| it.symbol == id);
    }
    let listed = source.occurrences_in(declaration.range);
    let lists_tags = declaration.kind == DeclarationKind::SymbolList
        && source.tokens_in(declaration.range).iter().any(|it| it.kind == TokenKind::Tag);
    if !lists_tags && listed.iter().all(|it| it.symbol == id) {
        return source.undeclare(declaration, |_| true);
    }
    let mut runs = listed.chunk_by(|a, b| a.symbol == b.symbol).peekable();
    let mut edits = Vec::new();
    while let Some(run) = runs.next() {
        if run[0].symbol == id {
            let limit = runs.peek().map_or(declaration.range.end(), |next| next[0].range.start());
            let tokens = source.tokens_in(TextRange::new(run[0].range.start(), limit)).iter();
            let own = tokens.take_while(|it| !matches!(it.kind, TokenKind::Tag | TokenKind::End));
            let entry = own
                .filter(|it| !it.kind.is_trivia())
                .fold(run[0].range, |all, it| all.cover(it.range));
            edits.push(source.remove(entry, &source.comments_in(entry).collect::<Vec<_>>()));
        }
    }
    edits
}

/// Neighbouring removals may claim the same blanks.
fn disjoint(mut edits: Vec<Edit>) -> Vec<Edit> {
    edits.sort_by_key(|it| (it.range.start(), it.range.end()));
    edits.dedup_by(|later, earlier| {
        let overlaps = later.range.start() <= earlier.range.end();
        if overlaps {
            earlier.range = earlier.range.cover(later.range);
            earlier.text += &later.text;
        }
        overlaps
    });
    edits
}

/// Also removes each `%prec` that names the token, and keeps it declared if rules use it.
fn remove_precedence(analysis: &Analysis, mention: &Occurrence) -> Option<Fix> {
    let source @ Source { syntax, .. } = Source::of(analysis);
    let (id, level) = (mention.symbol, syntax.declaration_at(mention.range.start())?);
    let name = &syntax[id].name;
    let mut edits = unlist(source, level, id);
    let annotations = syntax.alternatives.iter().filter_map(|it| it.prec);
    let naming =
        annotations.filter(|&it| source.occurrences_in(it).iter().any(|it| it.symbol == id));
    edits.extend(naming.map(|it| source.remove(it, &[])));
    let has = |roles: &[Role]| syntax.occurrences_of(id).any(|it| roles.contains(&it.role));
    let is_literal = syntax[id].literal.is_some() && syntax[id].alias.is_none();
    if has(&[Role::Use, Role::Mention]) && !has(&[Role::Declaration]) && !is_literal {
        edits.extend(declare_token(source, mention)?.edits);
    }
    let title = format!("Remove the precedence of `{name}`");
    (!must_stay(source, id)).then(|| Fix { title, edits: disjoint(edits) })
}

fn remove_associativity(analysis: &Analysis, mention: &Occurrence) -> Option<Fix> {
    let source = Source::of(analysis);
    let (level, plain) =
        (source.syntax.declaration_at(mention.range.start())?, precedence::plain_level(analysis)?);
    let mut tokens = source.occurrences_in(level.range).iter();
    let is_idle =
        tokens.all(|it| precedence::need(analysis, it.symbol) != Some(Need::Associativity));
    let title = format!("Change `{}` to `{plain}`", &source.text[level.keyword]);
    is_idle.then(|| Fix { title, edits: vec![replace(level.keyword, plain)] })
}

/// Tried on a copy: the tables are of the same size and settle as much, and no error is new.
fn keeps_the_parser(analysis: &Analysis, edits: &[Edit]) -> bool {
    let summary = |analysis: &Analysis| {
        let tables = &analysis.automaton().ok()?.tables;
        let decisions: usize = tables.states().map(|it| tables.decisions(it).len()).sum();
        Some((tables.state_count(), tables.counts(), decisions))
    };
    let errors = |analysis| {
        diagnostics(analysis, None).iter().filter(|it| it.severity == Severity::Error).count()
    };
    let copy = super::edited(analysis, edits);
    copy.is_complete() && summary(&copy) == summary(analysis) && errors(&copy) <= errors(analysis)
}

/// Marks the empty alternative at `offset`, in the place of a comment that says no more.
pub(super) fn mark_empty(analysis: &Analysis, offset: TextSize) -> Option<Fix> {
    let source @ Source { text, syntax } = Source::of(analysis);
    let marker = source.spelling().empty.filter(|_| !syntax.damaged)?;
    let alternative = [offset, offset + TextSize::new(1)].into_iter().find_map(|it| {
        let alternative = &syntax[syntax.alternative_at(it)?];
        (rewrite::body(alternative).is_empty() && alternative.empty_marker.is_none())
            .then_some(alternative)
    })?;
    let start = if alternative.range.is_empty() {
        alternative.extent.end()
    } else {
        alternative.range.start()
    };
    // A stray `ε` has a fix of its own.
    let has_problem = syntax.problems.iter().any(|it| {
        it.kind == ProblemKind::StrayCharacter && alternative.extent.contains_range(it.range)
    });
    if offset > start || alternative.opener.is_empty() || has_problem {
        return None;
    }
    let says_empty = |&comment: &TextRange| {
        let word = text[comment].trim_matches(|c: char| !c.is_alphanumeric());
        ["empty", "nothing", "epsilon"].iter().any(|it| it.eq_ignore_ascii_case(word))
    };
    let edit = match source
        .comments_in(TextRange::new(alternative.opener.end(), start))
        .find(says_empty)
    {
        Some(comment) => replace(comment, marker),
        None if alternative.range.is_empty() => {
            insert(alternative.opener.end(), format!(" {marker}"))
        }
        None => insert(start, format!("{marker} ")),
    };
    Some(Fix { title: format!("Add `{marker}`"), edits: vec![edit] })
}
