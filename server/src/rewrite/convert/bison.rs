//! The bare grammar as a Bison file.

use grammar_syntax::SymbolId;
use lr_analysis::Method;

use super::{Bare, NO_PRECEDENCE, token_lines};
use crate::rewrite::names::{MACROS, Taken, token_name};

/// Bison has a meaning for these.
const BUILT_IN: [&str; 5] = ["error", "YYEOF", "YYUNDEF", "YYEMPTY", NO_PRECEDENCE];

pub(super) fn write(bare: &Bare) -> String {
    let (syntax, mut taken) = (bare.syntax, Taken::default());
    BUILT_IN.iter().for_each(|it| _ = taken.take(it));
    let mut spellings = vec![String::new(); syntax.symbols.len()];
    bare.name_nonterminals(&mut spellings, &mut taken, is_identifier, |c| {
        c.is_ascii_alphanumeric()
    });
    let mut declared = name_tokens(bare, &mut spellings, &mut taken);
    declared.extend(bare.needs_no_precedence(&spellings).then(|| NO_PRECEDENCE.to_owned()));

    let mut text = match bare.method {
        Method::Ielr => "%define lr.type ielr\n",
        Method::Lr1 => "%define lr.type canonical-lr\n",
        _ => "",
    }
    .to_owned();
    text += &token_lines(&declared);
    text += &bare.levels(&spellings);
    text += &format!("%start {}\n\n%%\n", spellings[bare.start.index()]);
    for (lhs, alternatives) in bare.rules(&spellings, "%empty") {
        let (name, old) = (&spellings[lhs.index()], &syntax[lhs].name);
        let has_lost_letters = old.chars().any(|c| c.is_alphabetic() && !c.is_ascii());
        let remark = if has_lost_letters { format!("// {old}\n") } else { String::new() };
        text += &format!("\n{remark}{name}\n  : {}\n  ;\n", alternatives.join("\n  | "));
    }
    text
}

/// Returns what `%token` must declare. Rules write a token by its text where it has one.
fn name_tokens(bare: &Bare, spellings: &mut [String], taken: &mut Taken) -> Vec<String> {
    let (syntax, mut declared) = (bare.syntax, Vec::new());
    let (error, has_code) = (syntax.error_token(), syntax.dialect.generator().has_code);
    for &token in &bare.tokens {
        let (name, text) = (&syntax[token].name, bare.text(token));
        let is_character = text.len() == 1 && text != "\0";
        spellings[token.index()] = if token == SymbolId::END {
            "YYEOF".to_owned()
        } else if Some(token) == error {
            "error".to_owned()
        } else if has_code && is_identifier(name) && taken.take(name) {
            let alias = Some(quoted(text, '"')).filter(|it| text != name && taken.take(it));
            declared.push(alias.map_or(name.clone(), |it| format!("{name} {it}")));
            name.clone()
        } else if is_character && taken.take(&quoted(text, '\'')) {
            quoted(text, '\'')
        } else {
            let wish = token_name(text);
            let suffix = if MACROS.contains(&&*wish) { "_TOKEN" } else { "" };
            let (name, alias) = (taken.fresh(&(wish + suffix)), quoted(text, '"'));
            let has_alias = name != text && !text.contains('\0') && taken.take(&alias);
            declared.push(if has_alias { format!("{name} {alias}") } else { name.clone() });
            if has_alias { alias } else { name }
        };
    }
    declared
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

fn quoted(text: &str, quote: char) -> String {
    let escaped = text.chars().map(|c| match c {
        '\n' | '\t' | '\r' | '\\' => c.escape_default().to_string(),
        _ if c == quote => format!("\\{c}"),
        _ if c.is_ascii_control() => format!("\\{:03o}", c as u32),
        _ => c.to_string(),
    });
    format!("{quote}{}{quote}", escaped.collect::<String>())
}
