//! Files that are recognised but not analysed. They keep their navigation and get one notice.

mod other;
mod racc;
#[cfg(test)]
mod tests;

pub(crate) use other::OTHER;

use super::{Description, Extensions, Reader};
use crate::builder::{Builder, span};
use crate::detect::{Clues, Evidence};
use crate::scan::{Mask, end_of, line_end, lines};
use crate::{
    Dialect, Generator, ProblemKind, ReadOptions, Severity, Spelling, SymbolKind, Syntax, Token,
    TokenKind,
};

pub(crate) static RACC: Description = Description {
    name: "racc",
    extensions: Extensions::Own(&["ry", "racc"]),
    signs: |clues| {
        let name = clues.first_statement.strip_prefix("class ").unwrap_or_default().trim_start();
        let is_class = name.trim_start_matches("::").starts_with(|c: char| c.is_ascii_uppercase());
        Evidence::Proof.when(is_class && clues.prologues.is_empty())
    },
    reader: Reader::Own(|text, _| {
        unchecked(text, racc::read(text), Dialect::Racc, "a Racc grammar")
    }),
    generator: &Generator {
        title: "Racc",
        spelling: Spelling { comment: ("#", ""), ..Spelling::POSIX },
        ..Generator::POSIX
    },
};

pub(crate) static JISON: Description = Description {
    name: "jison",
    extensions: Extensions::Own(&["jison"]),
    signs: jison_signs,
    reader: Reader::Own(|text, _| {
        unchecked(text, read_jison(text), Dialect::Jison, "a Jison grammar")
    }),
    generator: &Generator { title: "Jison", ..Generator::POSIX },
};

pub(crate) static BTYACC: Description = Description {
    name: "btyacc",
    extensions: Extensions::Own(&[]),
    signs: |clues| Evidence::Strong.when(clues.has_typed_arguments),
    reader: Reader::Own(|text, _| {
        unchecked(text, read_as(text, Dialect::Byacc), Dialect::Btyacc, "a BtYacc grammar")
    }),
    generator: &Generator { title: "BtYacc", ..Generator::POSIX },
};

pub(crate) static TEMPLATE: Description = Description {
    name: "template",
    extensions: Extensions::Own(&[]),
    signs: |clues| {
        Evidence::Strong.when(clues.has_placeholder).max(Evidence::Weak.when(clues.has_macro))
    },
    reader: Reader::Own(|text, _| {
        let what = "a template that its build turns into a Bison grammar";
        unchecked(text, read_as(text, Dialect::Bison), Dialect::Template, what)
    }),
    generator: super::yacc::BISON.generator,
};

fn read_as(text: &str, dialect: Dialect) -> Syntax {
    super::read(text, dialect, &ReadOptions::default())
}

/// Keeps of `syntax` what navigation needs, and says that the file is `what`.
fn unchecked(text: &str, syntax: Syntax, dialect: Dialect, what: &str) -> Syntax {
    let mut builder = Builder::new(text, dialect);
    builder.syntax = syntax;
    let syntax = &mut builder.syntax;
    (syntax.dialect, syntax.damaged) = (dialect, false);
    syntax.productions.clear();
    syntax.problems.clear();
    for symbol in syntax.symbols.iter_mut().filter(|it| it.kind == SymbolKind::Undefined) {
        symbol.kind = SymbolKind::Terminal;
    }
    let place = syntax.rules.first().map(|rule| rule.name).unwrap_or_default();
    let message = format!("this is {what}, so it is not checked; navigation still works");
    builder.report(Severity::Information, ProblemKind::NotAnalysed, place, message);
    builder.finish()
}

fn jison_signs(clues: &Clues) -> Evidence {
    // Jison needs no `%token`, and none of these is C.
    const JAVASCRIPT: [&str; 6] =
        ["yytext.", "Number(yytext)", " === ", "$$ = [", "$$ = {}", " yy."];
    // On its way to `%lex-param`, `%lex` has no `/lex`.
    if clues.has_any("ebnf options") || clues.has_any("lex") && clues.text.contains("/lex") {
        return Evidence::Strong;
    }
    let is_bare = clues.is_bare() && !clues.has_any("token");
    Evidence::Weak.when(is_bare && JAVASCRIPT.iter().any(|it| clues.text.contains(it)))
}

/// Jison is Bison, once its lexer and its one-line `-> value` actions are out of the way.
fn read_jison(text: &str) -> Syntax {
    let bytes = text.as_bytes();
    let lexer_start = lines(text).find(|(_, line)| line.trim() == "%lex").map(|(start, _)| start);
    let lexer = lexer_start.and_then(|start| Some((start, end_of(bytes, start, "\n/lex")?)));
    let grammar_start = lexer.map_or(0, |(_, end)| end);
    let arrows =
        lines(text).filter(|&(start, _)| start >= grammar_start).filter_map(|(start, line)| {
            let arrow = start + line.find(" -> ").filter(|&at| !line[..at].contains(['{', '/']))?;
            Some((arrow + 1, line_end(bytes, arrow)))
        });
    let pieces = lexer.into_iter().chain(arrows);
    let pieces =
        pieces.map(|(start, end)| Token { kind: TokenKind::Code, range: span(start, end) });
    let mask = Mask::new(text, pieces.collect());
    let mut syntax = read_as(&mask.text, Dialect::Bison);
    mask.restore(&mut syntax.tokens);
    syntax
}
