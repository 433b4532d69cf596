//! The bare grammar in textbook notation.

use grammar_syntax::{Dialect, ReadOptions, SymbolId, SymbolKind};
use lr_analysis::Method;
use unicode_width::UnicodeWidthStr;

use super::{Bare, NO_PRECEDENCE, token_lines};
use crate::rewrite::names::{Taken, token_name};
use crate::workspace::settings::method_name;

/// A longer rule gets a line for each alternative.
const SHORT_RULE: usize = 80;
/// In characters. The reader takes a longer one for unclosed.
const LONGEST_QUOTATION: usize = 150;

pub(super) fn write(bare: &Bare) -> String {
    let (syntax, mut taken) = (bare.syntax, Taken::default());
    taken.take(NO_PRECEDENCE);
    let mut spellings = vec![String::new(); syntax.symbols.len()];
    bare.name_nonterminals(&mut spellings, &mut taken, is_word, char::is_alphanumeric);
    let mut declared = name_tokens(bare, &mut spellings, &mut taken);
    declared.extend(bare.needs_no_precedence(&spellings).then(|| NO_PRECEDENCE.to_owned()));

    let mut text = match bare.method {
        Method::Lalr => String::new(),
        other => format!("%method {}\n", method_name(other)),
    };
    text += &token_lines(&declared);
    text += &bare.levels(&spellings);
    if bare.productions.first().is_some_and(|it| it.lhs != bare.start) {
        text += &format!("%start {}\n", spellings[bare.start.index()]);
    }
    text += if text.is_empty() { "" } else { "\n" };
    for (lhs, alternatives) in bare.rules(&spellings, "ε") {
        text += &(rule_text(&spellings[lhs.index()], "->", &alternatives).join("\n") + "\n");
    }
    let is_plain =
        grammar_syntax::read(&text, Dialect::Textbook, &ReadOptions::default()).problems.is_empty();
    if is_plain { text } else { format!("%notation bnf\n%symbols words\n{text}") }
}

/// The lines of a rule.
pub(in crate::rewrite) fn rule_text(
    name: &str,
    arrow: &str,
    alternatives: &[String],
) -> Vec<String> {
    let line = format!("{name} {arrow} {}", alternatives.join(" | "));
    if line.width() <= SHORT_RULE {
        return vec![line];
    }
    let indent = " ".repeat(name.width().min(SHORT_RULE / 2) + arrow.width());
    let line = |(index, it): (usize, &String)| match index {
        0 => format!("{name} {arrow} {it}"),
        _ => format!("{indent}| {it}"),
    };
    alternatives.iter().enumerate().map(line).collect()
}

/// Returns the words that `%token` keeps whole. All other tokens are quoted.
fn name_tokens(bare: &Bare, spellings: &mut [String], taken: &mut Taken) -> Vec<String> {
    let (syntax, mut declared, mut texts) = (bare.syntax, Vec::new(), Taken::default());
    for &token in &bare.tokens {
        let (symbol, text) = (&syntax[token], bare.text(token));
        let is_named = symbol.literal.is_none() || symbol.literal.as_ref() != Some(&symbol.name);
        let is_named = is_named && is_word(&symbol.name) && token != SymbolId::END;
        let quote = ['"', '\''].into_iter().find(|&it| !text.contains(it));
        let is_odd = |c: char| c.is_control() || "“”„‘’".contains(c);
        let can_be_quoted = (1..LONGEST_QUOTATION).contains(&text.len()) && !text.contains(is_odd);
        spellings[token.index()] = match quote {
            Some(quote) if !is_named && can_be_quoted && texts.take(text) => {
                taken.take(text);
                format!("{quote}{text}{quote}")
            }
            _ => {
                let word =
                    taken.fresh(&if is_named { symbol.name.clone() } else { token_name(text) });
                texts.take(&word);
                declared.extend(symbol.precedence.is_none().then(|| word.clone()));
                word
            }
        };
    }
    declared
}

fn is_word(name: &str) -> bool {
    (Dialect::Textbook.generator().is_name)(name, SymbolKind::Nonterminal)
}
