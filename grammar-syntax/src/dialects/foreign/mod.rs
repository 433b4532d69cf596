//! Files that are recognised but not analysed. They keep their navigation and get one notice.

mod racc;
#[cfg(test)]
mod tests;

use super::yacc;
use crate::builder::{Builder, span};
use crate::scan::{Mask, end_of, line_end, lines};
use crate::{
    Dialect, Generator, ProblemKind, Severity, Spelling, SymbolKind, Syntax, Token, TokenKind,
};

pub(crate) fn read(text: &str, dialect: Dialect) -> Syntax {
    let mut builder = Builder::new(text, dialect);
    builder.syntax = match dialect {
        Dialect::Racc => racc::read(text),
        Dialect::Jison => read_jison(text),
        Dialect::Btyacc => yacc::read(text, Dialect::Byacc),
        _ => yacc::read(text, Dialect::Bison),
    };
    let syntax = &mut builder.syntax;
    (syntax.dialect, syntax.damaged) = (dialect, false);
    syntax.productions.clear();
    syntax.problems.clear();
    for symbol in syntax.symbols.iter_mut().filter(|it| it.kind == SymbolKind::Undefined) {
        symbol.kind = SymbolKind::Terminal;
    }
    let what = match dialect {
        Dialect::Template => "a template that its build turns into a Bison grammar".to_owned(),
        _ => format!("a {} grammar", generator(dialect).title),
    };
    let place = syntax.rules.first().map(|rule| rule.name).unwrap_or_default();
    let message = format!("this is {what}, so it is not checked; navigation still works");
    builder.report(Severity::Information, ProblemKind::NotAnalysed, place, message);
    builder.finish()
}

pub(crate) fn generator(dialect: Dialect) -> &'static Generator {
    match dialect {
        Dialect::Racc => &Generator {
            title: "Racc",
            spelling: Spelling { comment: ("#", ""), ..Spelling::POSIX },
            ..Generator::POSIX
        },
        Dialect::Jison => &Generator { title: "Jison", ..Generator::POSIX },
        Dialect::Btyacc => &Generator { title: "BtYacc", ..Generator::POSIX },
        _ => yacc::generator(Dialect::Bison),
    }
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
    let mut syntax = yacc::read(&mask.text, Dialect::Bison);
    mask.restore(&mut syntax.tokens);
    syntax
}
