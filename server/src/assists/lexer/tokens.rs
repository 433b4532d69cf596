//! Fixes for a token that one of the two files lacks.

use grammar_syntax::lexers::Returned;
use grammar_syntax::{Edit, SymbolId};
use text_size::TextRange;

use super::{Edits, Repair, hidden_after, in_grammar, in_lexer, line_break, move_up};
use crate::db::Analysis;
use crate::db::lexer::LexerFile;
use crate::diagnostics::lexer::{quoted, similar_token};
use crate::rewrite::{MACROS, Source};

pub(super) fn return_token(
    analysis: &Analysis,
    file: &LexerFile,
    used_at: TextRange,
) -> Vec<Repair> {
    let Some(id) = analysis.syntax().occurrence_at(used_at.start()).map(|it| it.symbol) else {
        return Vec::new();
    };
    let (symbol, mut repairs) = (&analysis.syntax()[id], Vec::new());
    let token = analysis.lowered().ok().and_then(|it| it.symbol(id));
    let hidden = analysis.link().and_then(|link| {
        link.tokens_of.iter().position(|it| token.is_some_and(|token| it.contains(&token)))
    });
    if let Some(rule) = hidden {
        let title = format!("Move the rule for {} up in {}", symbol.name, file.name());
        return move_up(analysis, file, rule)
            .map(|it| Repair { title, ..it })
            .into_iter()
            .collect();
    }
    // `'&&'` is an error, so the reader has not decoded it.
    let misquoted = symbol.name.strip_prefix('\'').and_then(|it| it.strip_suffix('\''));
    let text = symbol
        .literal
        .as_deref()
        .or(misquoted)
        .map_or_else(|| symbol.name.to_lowercase(), str::to_owned);
    let scan = analysis.scan(text.as_bytes()).ok();
    let taken = scan.as_ref().and_then(|it| {
        it.words
            .first()
            .filter(|word| word.lexeme.end as usize - word.lexeme.start as usize == text.len())
    });
    let names = crate::db::names::Names::of(analysis).ok();
    if let Some((other, names)) = taken
        .and_then(|it| it.token)
        .zip(names)
        .filter(|it| analysis.fixed_spelling(it.0).is_some() || symbol.name.starts_with('\''))
    {
        repairs.extend(use_other(analysis, id, names.symbol(other), &text));
    }
    if file.section.is_some() {
        let token = symbol.literal.as_ref().unwrap_or(&symbol.name);
        repairs.extend(rule_in_section(analysis, file, &text, token));
        return repairs;
    }
    let mut edits = Edits::new();
    let mut returned = symbol.name.clone();
    let is_misquoted = misquoted.is_some() && text.chars().count() > 1;
    if symbol.name.starts_with('"') || is_misquoted {
        returned = name_for(analysis, &text);
        let alias = format!("\"{}\"", &symbol.name[1..symbol.name.len() - 1]);
        let Some(declaration) = declaration(analysis, &format!("{returned} {alias}")) else {
            return repairs;
        };
        let uses = analysis.syntax().occurrences_of(id).filter(|_| is_misquoted);
        edits = in_grammar(
            uses.map(|it| Edit { range: it.range, text: alias.clone() }).chain([declaration]),
        );
    }
    if let Some(rule) = new_rule(analysis, file, &text, &returned) {
        edits.extend(in_lexer(file, vec![rule]));
        let title = format!(
            "Add a rule to {} that returns {returned} for {}",
            file.name(),
            quoted(text.as_bytes())
        );
        repairs.push(Repair { title, edits });
    }
    repairs
}

/// The grammar writes a literal where the lexer returns a name.
fn use_other(analysis: &Analysis, id: SymbolId, other: &str, text: &str) -> Option<Repair> {
    let syntax = analysis.syntax();
    syntax[id].name.starts_with(['\'', '"']).then_some(())?;
    let edits =
        syntax.occurrences_of(id).map(|it| Edit { range: it.range, text: other.to_owned() });
    let edits: Vec<Edit> = edits.collect();
    let errors = |it: &Analysis| {
        it.syntax()
            .problems
            .iter()
            .filter(|it| it.severity == grammar_syntax::Severity::Error)
            .count()
    };
    (errors(&crate::assists::edited(analysis, &edits)) <= errors(analysis)).then_some(())?;
    let title = format!("Write {other}, which the lexer returns for {}", quoted(text.as_bytes()));
    Some(Repair { title, edits: in_grammar(edits) })
}

/// It goes first, where no other rule can hide it. `None` if it would hide another.
fn new_rule(analysis: &Analysis, file: &LexerFile, text: &str, token: &str) -> Option<Edit> {
    let escape = |it: char| {
        if it == '\'' || !it.is_ascii() {
            it.to_string()
        } else {
            (it as u8).escape_ascii().to_string()
        }
    };
    let pattern = format!("\"{}\"", text.chars().map(escape).collect::<String>());
    // The file's own way to return a token, if it has a plain one.
    let model = (0..file.lexer().rules.len()).find_map(|rule| {
        let (action, effects) = (file.written.layouts[rule].action, file.lexer().effects(rule));
        let [Returned::Name(_, name)] = effects.returns[..] else { return None };
        let code = &file.text()[action];
        let is_plain = code.matches(';').count() <= 1
            && !code.contains(['\n', '"', '/'])
            && effects.members.is_empty();
        let (_, own) = analysis
            .token_mentioned(&file.text()[name])
            .filter(|_| is_plain && action.contains_range(name))?;
        let (before, after) = (
            &file.text()[action.start().into()..usize::from(name.end()) - own.len()],
            &file.text()[name.end().into()..action.end().into()],
        );
        Some((
            format!("{before}{token}{after}"),
            usize::from(action.start() - file.written.layouts[rule].lines.start()),
        ))
    });
    let (model, column) = model.unzip();
    let action = match model {
        _ if token.starts_with('\'') => format!("{{ return {token}; }}"),
        Some(model) => model,
        None => format!("{{ return {}{token}; }}", analysis.token_prefix()),
    };
    let width = column.unwrap_or(0).saturating_sub(1).min(40);
    let edit = Edit {
        range: TextRange::empty(file.written.rules_start?),
        text: format!("{pattern:<width$} {action}{}", line_break(file)),
    };
    (hidden_after(analysis, file, std::slice::from_ref(&edit))?
        <= hidden_after(analysis, file, &[])?)
    .then_some(edit)
}

/// As [`new_rule`], where a token is a string that needs no declaration.
fn rule_in_section(
    analysis: &Analysis,
    file: &LexerFile,
    text: &str,
    token: &str,
) -> Option<Repair> {
    (!text.contains(['"', '\'', '\\'])).then_some(())?;
    let (pattern, meaning) = match token {
        "EOF" => ("<<EOF>>".to_owned(), "the end of the input".to_owned()),
        _ => (format!("\"{text}\""), quoted(text.as_bytes())),
    };
    let edits = vec![Edit {
        range: TextRange::empty(file.written.rules_start?),
        text: format!("{pattern} return '{token}';{}", line_break(file)),
    }];
    (hidden_after(analysis, file, &edits)? <= hidden_after(analysis, file, &[])?).then_some(())?;
    let title = format!("Add a lexer rule that returns '{token}' for {meaning}");
    Some(Repair { title, edits: in_lexer(file, edits) })
}

/// A free name for the token that stands for `text`.
fn name_for(analysis: &Analysis, text: &str) -> String {
    const SIGNS: &[(&str, &str)] = &[
        ("&&", "AND"),
        ("||", "OR"),
        ("==", "EQ"),
        ("!=", "NE"),
        ("<>", "NE"),
        ("<=", "LE"),
        (">=", "GE"),
        (":=", "ASSIGN"),
        ("->", "ARROW"),
        ("++", "INCREMENT"),
        ("--", "DECREMENT"),
        ("<<", "SHIFT_LEFT"),
        (">>", "SHIFT_RIGHT"),
        ("**", "POWER"),
    ];
    let is_word = text.starts_with(|it: char| it.is_ascii_alphabetic())
        && text.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    let name = match SIGNS.iter().find(|it| it.0 == text) {
        Some(sign) => sign.1.to_owned(),
        None if is_word && MACROS.contains(&&*text.to_uppercase()) => {
            format!("{}_KEYWORD", text.to_uppercase())
        }
        None if is_word => text.to_uppercase(),
        None => "OPERATOR".to_owned(),
    };
    let is_free = |name: &String| analysis.syntax().symbols.iter().all(|it| it.name != *name);
    let numbered = (2..).map(|number| format!("{name}_{number}"));
    std::iter::once(name.clone()).chain(numbered).find(is_free).unwrap_or_default()
}

fn declaration(analysis: &Analysis, token: &str) -> Option<Edit> {
    let keyword = analysis.generator().spelling.token?;
    let (source, line) = (
        Source::of(analysis),
        format!("{keyword} {token}{}", analysis.generator().spelling.declaration_end),
    );
    // An alias must be declared before the string is first used.
    let first = source
        .syntax
        .declarations
        .iter()
        .find(|it| matches!(it.kind, grammar_syntax::DeclarationKind::Level(_)));
    let at = first.map_or(source.syntax.declarations_end, |it| it.range.start());
    Some(Edit { range: TextRange::empty(at), text: line + &source.line_break() })
}

pub(super) fn declare(analysis: &Analysis, file: &LexerFile, at: TextRange) -> Vec<Repair> {
    let word = &file.text()[at];
    let (maker, name) = word.strip_prefix("make_").map_or(("", word), |it| ("make_", it));
    let renamed = similar_token(analysis, name).map(|similar| {
        let similar =
            if maker.is_empty() { &similar } else { &similar[analysis.token_prefix().len()..] };
        Repair {
            title: format!("Change to {similar}"),
            edits: vec![(file.place(at), format!("{maker}{similar}"))],
        }
    });
    let name = name.strip_prefix(analysis.token_prefix()).unwrap_or(name);
    let declared = declaration(analysis, name).map(|edit| Repair {
        title: format!("Declare the token {name} in the grammar"),
        edits: in_grammar([edit]),
    });
    // A name that a macro has pasted together is written nowhere.
    let is_written = file.lexer().actions.all_effects().flat_map(|it| &it.returns).any(|it| matches!(*it, Returned::Name(known, range) if range == at && word.ends_with(file.lexer().actions.name(known))));
    renamed.into_iter().chain(declared).filter(|_| is_written).collect()
}
