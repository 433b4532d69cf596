//! Tokens that one of the two files has and the other lacks.

use grammar_syntax::lexers::Returned;
use grammar_syntax::{Origin, Role, SymbolId, Syntax, TokenKind};
use lr_analysis::Symbol;
use rustc_hash::FxHashSet;
use text_size::TextRange;

use super::{MOST_OF_A_KIND, quoted};
use crate::db::Analysis;
use crate::db::lexer::{LexerFile, Link, split_words};
use crate::db::names::Names;
use crate::diagnostics::{Code, Diagnostic, Severity};

/// Headers that define no constant which a lexer would return as a token.
const STANDARD_HEADERS: &str = "assert ctype errno float inttypes iostream limits map math sstream \
    stdarg stdbool stddef stdint stdio stdlib string strings unistd vector cassert cctype climits \
    cmath cstdio cstdlib cstring fstream memory";

pub(super) fn check(
    analysis: &Analysis,
    file: &LexerFile,
    link: &Link,
    found: &mut Vec<Diagnostic>,
) {
    let Ok(names) = Names::of(analysis) else { return };
    let mut is_used = vec![false; names.grammar.token_count()];
    let symbols = names.grammar.rules().flat_map(|rule| names.grammar.rhs(rule));
    symbols.filter(|&&it| names.grammar.is_token(it)).for_each(|it| is_used[it.index()] = true);
    if link.is_complete {
        let is_missing = |token: &Symbol| {
            is_used[token.index()]
                && link.rules_of[token.index()].is_empty()
                && *token != Symbol::END
                && names.syntax[names.lowered.id(*token)].origin == Origin::Written
        };
        let missing: Vec<Symbol> =
            names.grammar.tokens().filter(is_missing).take(MOST_OF_A_KIND).collect();
        if !missing.is_empty() {
            never_returned(analysis, file, link, &missing, found);
        }
    }
    undeclared(analysis, file, link, found);
    never_accepted(names, file, link, &is_used, found);
}

fn never_returned(
    analysis: &Analysis,
    file: &LexerFile,
    link: &Link,
    missing: &[Symbol],
    found: &mut Vec<Diagnostic>,
) {
    let Ok(names) = Names::of(analysis) else { return };
    let injected = injected_by_grammar(analysis);
    // The lexer may name a token in code that no action calls, such as a filter.
    let outside = file.lexer().actions.words().iter().filter(|&&it| !is_in_rule(file, it));
    let mentioned: FxHashSet<Symbol> =
        outside.filter_map(|&it| Some(analysis.token_mentioned(&file.text()[it])?.0)).collect();

    for &token in missing {
        let (id, name) = (names.lowered.id(token), names.symbol(token));
        let symbol = &names.syntax[id];
        let is_named = !name.starts_with(['\'', '"']);
        let is_injected = || {
            injected.contains(name)
                || injected.contains(&*format!("{}{name}", analysis.token_prefix()))
        };
        if mentioned.contains(&token)
            || is_stand_in(names.syntax, id)
            || is_named && (is_injected() || analysis.may_be_made_nearby(name))
        {
            continue;
        }
        let hidden = (0..link.tokens_of.len()).find(|&rule| link.tokens_of[rule].contains(&token));
        let taken = symbol.literal.as_ref().and_then(|text| {
            let scan = analysis.scan(text.as_bytes()).ok()?;
            let [word] = &scan.words[..] else { return None };
            Some((word.lexeme.rule? as usize, names.symbol(word.token?), quoted(text.as_bytes())))
        });
        let (mut message, mut related) = (
            format!(
                "{} never returns `{name}`, so no input can use this alternative.",
                file.name()
            ),
            Vec::new(),
        );
        if let Some(rule) = hidden {
            message += " The lexer's rule for it can never match.";
            related.push((
                file.place_of(rule),
                "an earlier rule always wins over this one".to_owned(),
            ));
        } else if let Some((rule, other, text)) = taken {
            message += &format!(" For {text} it returns `{other}`.");
            related.push((file.place_of(rule), format!("returns {other}")));
        }
        if name.starts_with('"') {
            message +=
                " A string in double quotes is a token without a name, which no lexer can return.";
        }
        let uses = names.syntax.occurrences_of(id).filter(|it| it.role == Role::Use);
        if let Some(first) = uses.map(|it| it.range).next() {
            found.push(Diagnostic {
                related,
                ..Diagnostic::new(Code::TOKEN_NEVER_RETURNED, Severity::Warning, first, message)
            });
        }
    }
}

fn is_in_rule(file: &LexerFile, range: TextRange) -> bool {
    let layouts = &file.written.layouts;
    let next = layouts.partition_point(|it| it.lines.end() <= range.start());
    layouts.get(next).is_some_and(|it| it.lines.contains_range(range))
}

/// The parser itself makes it of other tokens.
fn is_stand_in(syntax: &Syntax, id: SymbolId) -> bool {
    syntax.options.wildcard == Some(id) || syntax.symbols.iter().any(|it| it.fallback == Some(id))
}

/// The words of the grammar's code that seems to make tokens of its own.
fn injected_by_grammar(analysis: &Analysis) -> FxHashSet<&str> {
    let blocks = analysis.syntax().tokens.iter().filter(|it| it.kind == TokenKind::Code);
    let signs = ["yychar", "YYBACKUP", "push_parse", "lex", "token", "Token"];
    let lines = blocks.flat_map(|it| analysis.text()[it.range].lines());
    let makes = |line: &&str| signs.iter().any(|it| line.contains(it)) || line.contains("return");
    lines.filter(makes).flat_map(split_words).collect()
}

fn undeclared(analysis: &Analysis, file: &LexerFile, link: &Link, found: &mut Vec<Diagnostic>) {
    let actions = &file.lexer().actions;
    let returned = actions.all_effects().flat_map(|it| &it.returns).filter_map(|it| match *it {
        Returned::Name(name, range) if link.named(name).is_none() && !actions.defines(name) => {
            Some((actions.name(name), range))
        }
        _ => None,
    });
    let is_built_in =
        |name: &str| name.contains("YY") || name.starts_with("EXIT_") || name.starts_with("yy");
    let mut unknown: Vec<_> =
        returned.filter(|it| !is_built_in(it.0)).take(MOST_OF_A_KIND).collect();
    unknown.sort_by_key(|it| it.1.start());
    unknown.dedup();
    let grammar = analysis.path().file_name().unwrap_or_default().to_string_lossy();
    let is_known_header = |header: &String| {
        let name = header.trim_matches(['"', '<', '>']).rsplit('/').next().unwrap_or_default();
        let stem = name.split('.').next();
        name.contains(".tab.")
            || stem == grammar.split('.').next()
            || header.starts_with('<')
                && STANDARD_HEADERS.split_whitespace().any(|it| Some(it) == stem)
    };
    // Any other header may define the name, and so may one that the parser's header includes.
    let is_closed = || {
        let syntax = analysis.syntax();
        let mut exported = syntax
            .declarations
            .iter()
            .map(|it| &analysis.text()[it.range])
            .filter(|it| it.starts_with("%code"));
        actions.includes().iter().all(is_known_header)
            && !exported.any(|it| it.contains("#include \""))
    };
    if unknown.is_empty() || !is_closed() {
        return;
    }
    let code = analysis.syntax().tokens.iter().filter(|it| it.kind == TokenKind::Code);
    let defining = code
        .map(|it| &analysis.text()[it.range])
        .filter(|it| it.contains("define") || it.contains("enum"));
    let defined: FxHashSet<&str> = defining.flat_map(split_words).collect();
    let outside = actions.words().iter().filter(|&&it| !is_in_rule(file, it));
    let outside: FxHashSet<&str> = outside.map(|&it| &file.text()[it]).collect();
    for (name, range) in unknown {
        if defined.contains(name) || outside.contains(name) || analysis.is_in_other_grammar(name) {
            continue;
        }
        let mut message =
            format!("`{name}` is returned here, but {grammar} declares no such token.");
        if let Some(similar) = similar_token(analysis, name) {
            message += &format!(" Did you mean `{similar}`?");
        }
        found.push(Diagnostic::new(
            Code::UNDECLARED_TOKEN,
            Severity::Warning,
            file.place(range),
            message,
        ));
    }
}

/// As the lexer would write it.
pub(crate) fn similar_token(analysis: &Analysis, name: &str) -> Option<String> {
    let names = Names::of(analysis).ok()?;
    let wanted = name.strip_prefix(analysis.token_prefix()).unwrap_or(name).to_lowercase();
    let tokens = names
        .grammar
        .tokens()
        .map(|it| names.symbol(it))
        .filter(|it| it.starts_with(char::is_alphabetic));
    let (distance, closest) =
        tokens.map(|it| (strsim::osa_distance(&wanted, &it.to_lowercase()), it)).min()?;
    (distance <= wanted.len() / 3).then(|| format!("{}{closest}", analysis.token_prefix()))
}

fn never_accepted(
    names: Names,
    file: &LexerFile,
    link: &Link,
    is_used: &[bool],
    found: &mut Vec<Diagnostic>,
) {
    if names.syntax.options.wildcard.is_some() {
        return;
    }
    for token in names.grammar.tokens().filter(|&it| it != Symbol::END && !is_used[it.index()]) {
        let symbol = &names.syntax[names.lowered.id(token)];
        if let Some(&rule) =
            link.rules_of[token.index()].first().filter(|_| symbol.fallback.is_none())
        {
            let message = format!(
                "No rule of the grammar uses `{}`, so the parser rejects it wherever it gets it.",
                symbol.name
            );
            found.push(Diagnostic::new(
                Code::TOKEN_NEVER_ACCEPTED,
                Severity::Hint,
                file.place_of(rule),
                message,
            ));
        }
    }
}
