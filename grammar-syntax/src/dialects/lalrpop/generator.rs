//! How LALRPOP behaves and spells things.

use super::lexer::{is_keyword, is_name_part};
use crate::detect::{Clues, Evidence};
use crate::dialects::{Description, Extensions, Reader};
use crate::scan::lines;
use crate::{ConflictPolicy, Directive, Generator, Method, Spelling};

pub(crate) static LALRPOP: Description = Description {
    name: "lalrpop",
    extensions: Extensions::Own(&["lalrpop"]),
    signs,
    reader: Reader::Own(super::read),
    generator: &GENERATOR,
};

fn signs(clues: &Clues) -> Evidence {
    let is_header =
        |line: &str| line.strip_prefix("grammar").is_some_and(|it| it.starts_with([';', '<', '(']));
    let has_header = || lines(clues.text).any(|it| is_header(it.1));
    Evidence::Proof.when(!clues.is_sectioned && clues.text.contains("pub") && has_header())
}

static GENERATOR: Generator = Generator {
    title: "LALRPOP",
    definitions: crate::Definitions::Features,
    default_method: Method::Ielr,
    referee: ConflictPolicy::Bison,
    error_token: Some("!"),
    refuses_conflicts: true,
    refuses_empty_language: false,
    spelling: Spelling {
        comment: ("//", ""),
        defines: "=",
        or: Some(","),
        required_action: Some("=> ()"),
        token: None,
        inline_rule: Some("#[inline]"),
        levels: &[],
        prec: None,
        pass_value: None,
        value_type: None,
        references: &[],
        mid_rule_actions: false,
        code_marks: ("=>", ""),
        movable_symbols: false,
        writer: Some(super::writer::write),
        ..Spelling::POSIX
    },
    directives: DIRECTIVES,
    is_name: |name, _| {
        name.starts_with(|c: char| !c.is_numeric())
            && name.chars().all(is_name_part)
            && !is_keyword(name)
            && name != "_"
    },
    ..Generator::POSIX
};

const DIRECTIVES: &[Directive] = &[
    Directive::new(
        "extern",
        "The types of locations and errors, and the tokens of a lexer of your own.",
    ),
    Directive::new(
        "grammar",
        "Starts the grammar, with the type parameters and arguments that its parsers take.",
    ),
    Directive::in_rule(
        "if",
        "Keeps this alternative of a macro only for some arguments: `==`, `!=`, or a pattern with `~~` or `!~`.",
    ),
    Directive::new(
        "match",
        "The tokens of the generated lexer. Those of an earlier block win over those after `else`.",
    ),
    Directive::new("pub", "Makes a parser that starts from this rule."),
];
