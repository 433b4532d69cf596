//! Renaming a symbol or a label. The result is read again, and refused unless it is the same
//! grammar with the same references.

use grammar_syntax::sentence::{Lexicon, examples};
use grammar_syntax::{
    Edit, Origin, Reference, ReferenceForm, Severity, SymbolId, SymbolKind, Syntax, TokenKind,
};
use text_size::{TextRange, TextSize};

use crate::db::{Analysis, NoTables};
use crate::rewrite::value::Value;
use crate::rewrite::{self, Source, replace};

pub(crate) struct Renaming {
    pub(crate) edits: Vec<Edit>,
    /// What is left for the user to do.
    pub(crate) reminder: Option<String>,
}

enum Subject<'a> {
    Symbol(SymbolId),
    Label(Value<'a>, TextRange),
}

/// The name at `offset`, if there is one that can change.
pub(crate) fn prepare(analysis: &Analysis, offset: TextSize) -> Option<TextRange> {
    subject(analysis, offset).ok()?.map(|(_, range)| range)
}

pub(crate) fn rename(
    analysis: &Analysis,
    offset: TextSize,
    name: &str,
) -> Result<Renaming, String> {
    let (subject, old) =
        subject(analysis, offset)?.ok_or("Only symbols and labels can be renamed.")?;
    let (source, name) = (Source::of(analysis), name.trim());
    if &source.text[old] == name {
        return Ok(Renaming { edits: Vec::new(), reminder: None });
    }
    let (edits, reminder) = match subject {
        Subject::Symbol(symbol) => {
            (of_symbol(analysis, symbol, name)?, reminder(source.syntax, symbol, name))
        }
        Subject::Label(value, label) => (of_label(value, label, name)?, None),
    };
    let renamed = super::edited(analysis, &edits);
    match difference(source.syntax, renamed.syntax()) {
        Some(difference) => Err(format!("`{name}` cannot be used here: {difference}.")),
        None => Ok(Renaming { edits, reminder }),
    }
}

fn subject(
    analysis: &Analysis,
    offset: TextSize,
) -> Result<Option<(Subject<'_>, TextRange)>, String> {
    let source = Source::of(analysis);
    if analysis.is_truncated() {
        return Err(format!("Nothing can be renamed: {}.", NoTables::FileTooLarge));
    }
    let of_symbol = |id, range| renamable(source, id).map(|()| (Subject::Symbol(id), range));
    if let Some((value, reference)) = Value::referred_to_at(analysis, offset) {
        return match reference.form {
            ReferenceForm::SymbolName => {
                value.symbol().map(|it| of_symbol(it, reference.key)).transpose()
            }
            ReferenceForm::Label => {
                Ok(value.label().map(|it| (Subject::Label(value, it), reference.key)))
            }
            _ => Ok(None),
        };
    }
    if let Some(value) = Value::written_at(analysis, offset)
        && let Some(label) = value.label().filter(|it| it.contains_inclusive(offset))
    {
        return Ok(Some((Subject::Label(value, label), label)));
    }
    let Some(mention) = source.syntax.occurrence_at(offset) else { return Ok(None) };
    if mention.by_alias {
        let name = &source.syntax[mention.symbol].name;
        return Err(format!("This is an alias, which error messages show. Its token is `{name}`."));
    }
    of_symbol(mention.symbol, name_part(source, mention.symbol, mention.range)).map(Some)
}

fn renamable(source: Source, id: SymbolId) -> Result<(), String> {
    let (symbol, generator) = (&source.syntax[id], source.syntax.dialect.generator());
    let name = &symbol.name;
    if symbol.origin != Origin::Written {
        Err(format!("`{name}` is built into {}.", generator.title))
    } else if name.starts_with(['\'', '"']) && !(generator.is_name)(name, symbol.kind) {
        Err(format!("`{name}` is a literal, which has no name to change."))
    } else {
        Ok(())
    }
}

/// Without the brackets, quotes or subscript of textbook notation.
pub(super) fn name_part(source: Source, id: SymbolId, mention: TextRange) -> TextRange {
    let name = source.syntax[id].name.as_str();
    let start =
        source.text[mention].find(name).map(|it| mention.start() + TextSize::new(it as u32));
    start.map_or(mention, |it| TextRange::at(it, TextSize::of(name)))
}

fn of_symbol(analysis: &Analysis, id: SymbolId, name: &str) -> Result<Vec<Edit>, String> {
    let source @ Source { text, syntax } = Source::of(analysis);
    let mentions: Vec<TextRange> =
        syntax.occurrences_of(id).filter(|it| !it.by_alias).map(|it| it.range).collect();
    let is_bracketed = mentions.iter().all(|&it| {
        source.spelling().name_brackets.iter().any(|pair| text[it].starts_with(pair.0))
            && it.len() > TextSize::of(&syntax[id].name)
    });
    validate(
        analysis,
        id,
        &if is_bracketed { name.replace([' ', '-'], "_") } else { name.to_owned() },
    )?;
    let is_global = |kind| kind != SymbolKind::Parameter;
    let is_taken = syntax.symbols.iter().any(|it| it.name == name && is_global(it.kind));
    if is_taken && is_global(syntax[id].kind) {
        return Err(format!("There is already a symbol `{name}`."));
    }
    if syntax.damaged && is_lost_in_damage(source, id) {
        return Err(format!("A syntax error hides a use of `{}`. Mend it first.", syntax[id].name));
    }
    let places = mentions.into_iter().map(|it| name_part(source, id, it));

    let mut edits: Vec<Edit> = places.map(|it| replace(it, name)).collect();
    for alternative in &syntax.alternatives {
        let named = rewrite::references(alternative).filter(|it| {
            it.form == ReferenceForm::SymbolName
                && &text[it.key] != name
                && is_named_after(Value { source, alternative, target: it.target }, it, id)
        });
        edits.extend(named.map(|it| respell(text, it, name)));
    }
    edits.extend(in_examples(source, id, name));
    Ok(edits)
}

/// In `accept:` and `reject:` comments, where they spell the token by its name.
fn in_examples(Source { text, syntax }: Source, id: SymbolId, name: &str) -> Vec<Edit> {
    let (lexicon, old, mut edits) = (Lexicon::new(syntax), syntax[id].name.as_str(), Vec::new());
    for example in examples(text, syntax) {
        let mut start = example.input.start();
        // Piece by piece, since an example may hold a word that is no token.
        for piece in text[example.input].split_inclusive(char::is_whitespace) {
            for word in lexicon.read(piece).unwrap_or_default().iter().filter(|it| it.symbol == id)
            {
                let rest = piece[word.range].strip_prefix(old);
                if rest
                    .is_some_and(|it| it.is_empty() || word.lexeme.is_some() && it.starts_with(':'))
                {
                    edits.push(replace(
                        TextRange::at(start + word.range.start(), TextSize::of(old)),
                        name,
                    ));
                }
            }
            start += TextSize::of(piece);
        }
    }
    edits
}

/// In Lrama `$list` also names a use such as `list(item)`.
fn is_named_after(value: Value, reference: &Reference, id: SymbolId) -> bool {
    let Source { text, syntax } = value.source;
    value.symbol().map_or_else(|| text[reference.key] == syntax[id].name, |it| it == id)
}

fn validate(analysis: &Analysis, id: SymbolId, name: &str) -> Result<(), String> {
    let generator = analysis.generator();
    let fits = |kind| (generator.is_name)(name, kind);
    let symbol = &analysis.syntax()[id];
    // Menhir's names for precedence levels are tokens that need not look like one.
    let is_unusual =
        symbol.kind == SymbolKind::Undefined || !(generator.is_name)(&symbol.name, symbol.kind);
    let (is_valid, noun) = match symbol.kind {
        _ if is_unusual => (fits(SymbolKind::Terminal) || fits(SymbolKind::Nonterminal), "symbol"),
        kind @ SymbolKind::Terminal => (fits(kind), "token"),
        kind @ SymbolKind::Parameter => (fits(kind), "parameter"),
        kind => (fits(kind), "nonterminal"),
    };
    if is_valid {
        Ok(())
    } else {
        Err(format!("`{name}` is not a valid name for a {noun} in {}.", generator.title))
    }
}

/// Whether the name stands in text that the reader had to skip.
fn is_lost_in_damage(Source { text, syntax }: Source, id: SymbolId) -> bool {
    let mut names = syntax.tokens.iter().filter(|it| it.kind == TokenKind::Name);
    names.any(|it| {
        text[it.range] == syntax[id].name && syntax.occurrence_at(it.range.start()).is_none()
    })
}

fn of_label(value: Value, label: TextRange, name: &str) -> Result<Vec<Edit>, String> {
    let text = value.source.text;
    let is_word = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_'.-".contains(c));
    if !is_word {
        return Err(format!("`{name}` is not a valid name for a label."));
    }
    // In Lemon the left side and the first symbol may share a label.
    let elements = &value.alternative.elements;
    let labels = value.rule().label.into_iter().chain(elements.iter().filter_map(|it| it.label));
    if labels.clone().any(|it| &text[it] == name) {
        return Err(format!("There is already a label `{name}` here."));
    }
    let mut edits: Vec<Edit> =
        labels.filter(|&it| text[it] == text[label]).map(|it| replace(it, name)).collect();
    let references = rewrite::references(value.alternative).chain(value.references());
    let uses =
        references.filter(|it| it.form == ReferenceForm::Label && text[it.key] == text[label]);
    edits.extend(uses.map(|it| respell(text, it, name)));
    edits.sort_by_key(|it| it.range.start());
    edits.dedup();
    Ok(edits)
}

/// After a bare `$`, a dot or a dash would end the name.
fn respell(text: &str, reference: &Reference, name: &str) -> Edit {
    let written = &text[reference.range];
    let needs_brackets =
        name.contains(['.', '-']) && written.starts_with(['$', '@']) && !written.ends_with(']');
    replace(reference.key, if needs_brackets { format!("[{name}]") } else { name.to_owned() })
}

fn reminder(syntax: &Syntax, id: SymbolId, name: &str) -> Option<String> {
    let has_code = syntax.dialect.generator().has_code;
    let old = &syntax[id].name;
    (has_code && syntax[id].kind == SymbolKind::Terminal).then(|| {
        format!("`{old}` is now `{name}` in the grammar. The lexer and the code in actions may need the same change.")
    })
}

/// How the two differ other than in names.
fn difference(old: &Syntax, new: &Syntax) -> Option<&'static str> {
    fn symbols(syntax: &Syntax) -> impl Iterator<Item = impl PartialEq> {
        let mentions = syntax.occurrences.iter();
        mentions.map(|it| (it.symbol, it.role, syntax[it.symbol].kind, syntax[it.symbol].origin))
    }
    fn targets(syntax: &Syntax) -> impl Iterator<Item = impl PartialEq> {
        syntax.alternatives.iter().flat_map(rewrite::references).map(|it| it.target)
    }
    let errors = |syntax: &Syntax| {
        syntax.problems.iter().filter(|it| it.severity == Severity::Error).count()
    };
    if !symbols(old).eq(symbols(new)) {
        Some("the rules would be read as other symbols than now")
    } else if !targets(old).eq(targets(new)) {
        Some("a name in an action would change its meaning")
    } else {
        (errors(new) > errors(old)).then_some("the file would have a new error")
    }
}
