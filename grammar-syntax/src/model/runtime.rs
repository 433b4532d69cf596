//! What a file says about how its parser runs, beyond the tables.

use crate::scan::{is_word, run_end, skip_c};
use crate::{Production, Syntax, TextRange, TokenKind};

/// The code that runs a generator's tables, which decides how it recovers from errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Skeleton {
    /// Bison's deterministic parsers.
    Bison,
    /// Berkeley Yacc's.
    Byacc,
    /// Lemon's.
    Lemon,
}

/// The states that reduce when the lookahead has no action, as by `lr.default-reduction`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DefaultReductions {
    /// Nearly all that can reduce.
    Most,
    /// Those that have no other action.
    Consistent,
    /// Only the state that accepts.
    Accepting,
}

/// What an action tells the parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CommandKind {
    /// Recovery is over: `yyerrok`.
    Resume,
    /// Drop the lookahead: `yyclearin`.
    Discard,
    /// Start recovery: `YYERROR`.
    Error,
    /// Fail: `YYABORT`.
    Abort,
    /// Succeed: `YYACCEPT`.
    Accept,
    /// Code that may read input or leave the parser, such as a call of `yylex` or `exit`.
    Opaque,
}

/// A word in an action that steers the parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Command {
    /// What it does.
    pub kind: CommandKind,
    /// Where it stands.
    pub range: TextRange,
    /// It is a statement of its own at the top level of the action, and no jump comes before it.
    pub is_certain: bool,
}

/// How a GLR parser chooses between an alternative and another that derives the same text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tiebreak {
    /// The number after `%dprec`.
    pub rank: Option<u32>,
    /// The tag or the code after `%merge`.
    pub merger: Option<TextRange>,
}

impl Syntax {
    /// Those of Yacc's in the action that runs when the production is reduced, in order.
    pub fn commands(&self, text: &str, production: &Production) -> Vec<Command> {
        let Some(alternative) = production.alternative else { return Vec::new() };
        let mut actions = self[alternative].elements.iter().filter_map(|it| it.action());
        let is_final = self[self[alternative].rule].lhs == production.lhs;
        let own = actions.rfind(|it| it.symbol == (!is_final).then_some(production.lhs));
        own.map_or_else(Vec::new, |it| commands(text, it.code))
    }

    /// A mid-rule action has none.
    pub fn tiebreak(&self, text: &str, production: &Production) -> Tiebreak {
        let merger = self.merger_of_rule(text, production).or(self.options.merger);
        let mut tiebreak = Tiebreak { merger, ..Tiebreak::default() };
        let alternative = production.alternative.map(|it| &self[it]);
        let Some(own) =
            alternative.filter(|it| it.annotated && self[it.rule].lhs == production.lhs)
        else {
            return tiebreak;
        };
        let from = self.token_index_at(own.range.start()).unwrap_or(0);
        let tokens = self.tokens[from..].iter().take_while(|it| it.range.start() < own.range.end());
        let tokens: Vec<_> = tokens.filter(|it| !it.kind.is_trivia()).collect();
        for pair in tokens.windows(2) {
            match (&text[pair[0].range], pair[1].kind) {
                ("%dprec", TokenKind::Number) => tiebreak.rank = text[pair[1].range].parse().ok(),
                ("%merge", TokenKind::Tag) => tiebreak.merger = Some(pair[1].range),
                _ => {}
            }
        }
        tiebreak
    }

    /// The code of a `%merge` that ends the production's rule.
    fn merger_of_rule(&self, text: &str, production: &Production) -> Option<TextRange> {
        let rule = &self[self[production.alternative?].rule];
        let end = self.tokens.partition_point(|it| it.range.start() < rule.range.end());
        let backwards = self.tokens[..end].iter().rev();
        let mut last = backwards.filter(|it| !it.kind.is_trivia() && &text[it.range] != ";");
        let (code, keyword) = (last.next()?, last.next()?);
        (code.kind == TokenKind::Code && &text[keyword.range] == "%merge").then_some(code.range)
    }
}

fn commands(text: &str, code: TextRange) -> Vec<Command> {
    let (text, mut at) = (&text[..code.end().into()], usize::from(code.start()));
    let mut found = Vec::new();
    // How deep in brackets, whether a statement starts here, and whether it may be jumped over.
    let (mut depth, mut is_start, mut may_be_skipped) = (0, true, false);
    while let Some(&byte) = text.as_bytes().get(at) {
        let is_letter = byte.is_ascii() && is_word(byte as char);
        let end = match is_letter {
            true => run_end(text, at, is_word),
            false => skip_c(text.as_bytes(), at).unwrap_or(text.len()),
        };
        if is_letter && let Some(kind) = kind_of(&text[at..end]) {
            let is_certain = depth == 1 && is_start && !may_be_skipped;
            found.push(Command { kind, range: crate::builder::span(at, end), is_certain });
            may_be_skipped |= !matches!(kind, CommandKind::Resume | CommandKind::Discard);
        }
        match byte {
            b'{' | b'(' => depth += 1,
            b'}' | b')' => depth -= 1,
            b'#' => may_be_skipped = true,
            _ => {}
        }
        let is_comment = byte == b'/' && end > at + 1;
        if !byte.is_ascii_whitespace() && !is_comment {
            is_start = matches!(byte, b'{' | b'}' | b';');
        }
        at = end;
    }
    found
}

fn kind_of(word: &str) -> Option<CommandKind> {
    Some(match word {
        "yyerrok" => CommandKind::Resume,
        "yyclearin" => CommandKind::Discard,
        "YYERROR" => CommandKind::Error,
        "YYABORT" | "YYNOMEM" => CommandKind::Abort,
        "YYACCEPT" => CommandKind::Accept,
        "yychar" | "yyla" | "yylex" | "YYLEX" | "YYBACKUP" | "return" | "goto" | "throw"
        | "exit" | "_exit" | "abort" | "longjmp" | "siglongjmp" => CommandKind::Opaque,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::CommandKind::{self, *};
    use crate::builder::span;

    fn read(code: &str) -> Vec<(CommandKind, bool)> {
        super::commands(code, span(0, code.len()))
            .iter()
            .map(|it| (it.kind, it.is_certain))
            .collect()
    }

    #[test]
    fn only_a_statement_that_always_runs_is_certain() {
        assert_eq!(read("{ f(); /* é */ yyerrok; yyclearin; }"), [(Resume, true), (Discard, true)]);
        assert_eq!(
            read("{ if (a) yyerrok; else { yyclearin; } }"),
            [(Resume, false), (Discard, false)]
        );
        assert_eq!(read("{ if (a) YYABORT; yyerrok; }"), [(Abort, false), (Resume, false)]);
        assert_eq!(read("{ puts(\"yyerrok\"); // yyerrok\n my_yyerrok(); }"), []);
    }
}
