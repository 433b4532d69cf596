//! Notations that look like BNF, and often share its extension, but mean something else.

use text_size::TextRange;

use super::lex::{Kind, Line, Piece, cover};
use crate::builder::{Builder, span};
use crate::{ProblemKind, Severity, Syntax, Token, TokenKind};

/// Its rules also read as plain BNF without an error.
pub(super) const GRAMMAR_KIT: &str = "a Grammar-Kit grammar";

/// What the file is, as a message names it, and the text that shows it.
pub(super) fn recognise(text: &str, lines: &[Line]) -> Option<(&'static str, TextRange)> {
    let find = |test: &dyn Fn(&[Piece]) -> bool| {
        lines.iter().find(|it| test(&it.pieces)).map(|it| cover(&it.pieces))
    };
    let pieces = || lines.iter().flat_map(|it| &it.pieces);
    let is = |piece: &Piece, spellings: &[&str]| spellings.contains(&piece.text(text));
    let has = |spelling| pieces().any(|it| is(it, &[spelling]));
    let holds = |line: &[Piece], marks: &[&str]| {
        let from = |it: &Piece| &text[it.range.start().into()..];
        line.iter().any(|it| {
            it.kind != Kind::Quoted && marks.iter().any(|mark| from(it).starts_with(mark))
        })
    };

    if has("::=") {
        let grammar_kit = find(&|line| match line {
            [modifier, _, arrow, ..] if is(arrow, &["::="]) => {
                is(modifier, &["private", "external", "meta", "fake", "inner", "upper"])
            }
            [key, sign, ..] if is(sign, &["="]) && is(key, &["parserClass", "psiPackage"]) => true,
            _ => holds(line, &["{pin=", "{pin(", "tokens=[", "tokens = [", "recoverWhile="]),
        });
        let bnfc = find(&|line| match line {
            [label, dot, _, arrow, ..] if is(dot, &["."]) && is(arrow, &["::="]) => {
                let label = label.text(text);
                label == "_" || label.chars().filter(|c| c.is_alphabetic()).count() > 1
            }
            _ => false,
        });
        let grammar_kit = grammar_kit.map(|it| (GRAMMAR_KIT, it));
        return grammar_kit.or(bnfc.map(|it| ("a BNFC grammar", it)));
    }
    let has_rules = |sign: &[&str]| {
        find(&|line| matches!(line, [name, next, ..] if name.is_name() && is(next, sign))).is_some()
    };
    if has_rules(&["->", "→"]) {
        return None;
    }
    let antlr = find(&|line| match line {
        [.., keyword, _, end] => line.len() <= 4 && is(keyword, &["grammar"]) && is(end, &[";"]),
        _ => false,
    });
    let gocc = find(&|line| {
        (holds(line, &["<<"]) && holds(line, &["$", "nil", "import"]))
            || matches!(line, [bang, _, colon, ..] if is(bang, &["!"]) && is(colon, &[":"]))
    });
    let has_bars = pieces().any(|it| it.kind == Kind::Or);
    let is_abnf = |line: &[Piece]| {
        holds(line, &["%x", "%d", "=/ ", "1*"])
            || line.windows(3).any(|it| {
                is(&it[1], &["*"])
                    && !it[0].touches(it[1])
                    && it[1].touches(it[2])
                    && (it[2].is_name() || is(&it[2], &["(", "["]))
            })
    };
    let abnf = find(&is_abnf).filter(|_| !has_bars && has("="));
    let peg = find(&|line| line[0].is_name() && holds(&line[1..line.len().min(2)], &["<-", "←"]));
    let gocc = gocc.filter(|_| has(":") && has(";"));
    [
        ("an ANTLR grammar", antlr),
        ("a gocc grammar", gocc),
        ("ABNF, the notation of the RFCs", abnf),
        ("a parsing expression grammar", peg.filter(|_| !has_bars && has("/"))),
    ]
    .into_iter()
    .find_map(|(what, place)| Some((what, place?)))
}

/// A model with nothing in it but the one notice.
pub(super) fn notice(mut builder: Builder<'_>, what: &str, place: TextRange) -> Syntax {
    let whole = span(0, builder.text.len());
    builder.syntax.tokens = vec![Token { kind: TokenKind::Inactive, range: whole }];
    let message = format!(
        "this is {what}, so it is not checked; if it is BNF or EBNF after all, say so with \
         `%notation bnf` or `%notation ebnf`"
    );
    builder.report(Severity::Information, ProblemKind::NotAnalysed, place, message);
    builder.finish()
}
