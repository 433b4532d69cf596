//! Renaming in a lexer.

use grammar_syntax::lexers::flex::{self, Named};
use grammar_syntax::{Edit, SymbolId, SymbolKind, TokenKind};
use text_size::{TextRange, TextSize};

use super::{Edits, in_grammar, in_lexer};
use crate::assists::rename;
use crate::db::lexer::{LexerFile, split_words};
use crate::db::{Analysis, Place};
use crate::rewrite::MACROS;

/// Where the lexer's code names a token of the grammar, without any prefix.
pub(crate) fn mentions(analysis: &Analysis, id: SymbolId) -> Vec<Place> {
    let token = analysis.lowered().ok().and_then(|it| it.symbol(id));
    let Some(file) = analysis.lexer().filter(|_| token.is_some()) else { return Vec::new() };
    let is_condition = |word: TextRange| {
        file.written.mentions.binary_search_by_key(&word.start(), |it| it.range.start()).is_ok()
    };
    let words = file.lexer().actions.words().iter().filter_map(|&word| {
        let (_, name) = analysis
            .token_mentioned(&file.text()[word])
            .filter(|it| Some(it.0) == token && !is_condition(word))?;
        Some(file.place(TextRange::new(word.end() - TextSize::of(name), word.end())))
    });
    words.collect()
}

/// The edits to the lexer that go with renaming a token. `None` if no lexer names it.
fn rename_token(analysis: &Analysis, id: SymbolId, name: &str) -> Result<Option<Edits>, String> {
    let Some(file) = analysis.lexer() else { return Ok(None) };
    let places = mentions(analysis, id);
    if places.is_empty() {
        return Ok(None);
    }
    let whole = format!("{}{name}", analysis.token_prefix());
    let is_taken = |word: &TextRange| file.text()[*word] == whole;
    if !name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_') {
        Err(format!("`{name}` cannot be used in the C code of {}.", file.name()))
    } else if MACROS.contains(&&*whole)
        || file.lexer().conditions.iter().any(|it| it.name == whole)
        || file.lexer().actions.words().iter().any(is_taken)
    {
        Err(format!("`{whole}` already means something else in {}.", file.name()))
    } else {
        Ok(Some(places.into_iter().map(|it| (it, name.to_owned())).collect()))
    }
}

/// Renames a definition or a start condition.
pub(crate) fn rename_own(file: &LexerFile, named: Named, name: &str) -> Result<Edits, String> {
    let mentions = file.written.mentions.iter().filter(|it| it.named == named);
    let edits: Vec<Edit> =
        mentions.map(|it| Edit { range: it.range, text: name.to_owned() }).collect();
    let is_part = |it: char| {
        it.is_ascii_alphanumeric()
            || it == '_'
            || it == '-' && matches!(named, Named::Definition(_))
    };
    if named == Named::Condition(0) {
        return Err("`INITIAL` is built into flex.".to_owned());
    } else if !name.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_')
        || !name.chars().all(is_part)
    {
        return Err(format!("`{name}` is not a name that flex allows here."));
    }
    let renamed = file.edited(&edits);
    let meanings = |it: &flex::File| it.mentions.iter().map(|it| it.named).collect::<Vec<_>>();
    match meanings(&renamed) == meanings(&file.written)
        && renamed.problems.len() <= file.written.problems.len()
    {
        true => Ok(in_lexer(file, edits)),
        false => Err(format!("`{name}` already means something else in this file.")),
    }
}

/// The edits in both files, and what is left for the user to do.
pub(crate) type Renamed = (Edits, Option<String>);

/// Renames what stands at a place in the grammar, in the lexer too if it is a token.
pub(crate) fn from_grammar(
    analysis: &Analysis,
    offset: TextSize,
    name: &str,
) -> Result<Renamed, String> {
    let renaming = rename::rename(analysis, offset, name)?;
    let (syntax, name) = (analysis.syntax(), name.trim());
    // The cursor may be on `$NUM` in an action, so the symbol is told from the edits.
    let id = renaming.edits.iter().find_map(|it| {
        syntax.occurrence_at(it.range.start()).filter(|own| own.range.start() == it.range.start())
    });
    let id = id.map(|it| it.symbol).filter(|&it| syntax[it].kind == SymbolKind::Terminal);
    let mut edits = in_grammar(renaming.edits);
    let (Some(id), Some(more)) =
        (id, id.map(|it| rename_token(analysis, it, name)).transpose()?.flatten())
    else {
        return Ok((edits, renaming.reminder));
    };
    edits.extend(more);
    let old = &syntax[id].name;
    let whole = format!("{}{old}", analysis.token_prefix());
    let mut code = syntax.tokens.iter().filter(|it| it.kind == TokenKind::Code);
    let is_in_code = code.any(|it| split_words(&analysis.text()[it.range]).any(|it| it == whole));
    let is_elsewhere =
        is_in_code || analysis.may_be_made_nearby(old) || analysis.is_in_other_grammar(old);
    let reminder = format!(
        "`{old}` is now `{name}` in the grammar and its lexer. Other code that names it needs the same change."
    );
    Ok((edits, is_elsewhere.then_some(reminder)))
}

/// Renames a token that the lexer names.
pub(crate) fn from_lexer(analysis: &Analysis, id: SymbolId, name: &str) -> Result<Renamed, String> {
    let mention = analysis.syntax().occurrences_of(id).find(|it| !it.by_alias);
    from_grammar(analysis, mention.ok_or("This token is built in.")?.range.start(), name)
}
