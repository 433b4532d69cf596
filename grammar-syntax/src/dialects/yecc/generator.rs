//! How yecc behaves and spells things.

use crate::detect::{Clues, Evidence};
use crate::dialects::{Description, Extensions, Reader};
use crate::scan::lines;
use crate::{Associativity, ConflictPolicy, Directive, Generator, Spelling};

pub(crate) static YECC: Description = Description {
    name: "yecc",
    extensions: Extensions::Own(&["yrl"]),
    signs,
    reader: Reader::Own(super::read),
    generator: &GENERATOR,
};

fn signs(clues: &Clues) -> Evidence {
    let declares = |keyword: &str| {
        clues.text.contains(keyword)
            && lines(clues.text).any(|it| it.1.split_whitespace().next() == Some(keyword))
    };
    Evidence::Proof.when(declares("Rootsymbol") && declares("Nonterminals"))
}

static GENERATOR: Generator = Generator {
    title: "yecc",
    referee: ConflictPolicy::Yecc,
    error_token: None,
    refuses_reduce_reduce: true,
    refuses_empty_language: false,
    spelling: Spelling {
        comment: ("%", ""),
        defines: "->",
        or: None,
        rule_end: ".",
        empty: Some("'$empty'"),
        declaration_end: ".",
        token: Some("Terminals"),
        levels: &[
            (Associativity::Left, "Left"),
            (Associativity::Right, "Right"),
            (Associativity::NonAssoc, "Nonassoc"),
        ],
        prec: None,
        expect: Some("Expect"),
        required_action: Some(": nil"),
        pass_value: Some((": '$", "'")),
        value_type: None,
        references: &[],
        mid_rule_actions: false,
        code_marks: (":", ""),
        writer: Some(super::writer::write),
        ..Spelling::POSIX
    },
    directives: DIRECTIVES,
    is_name: |name, _| super::is_bare_name(name),
    ..Generator::POSIX
};

const DIRECTIVES: &[Directive] = &[
    Directive::new("Endsymbol", "The token that ends the input, if it is not `'$end'`."),
    Directive::new("Expect", "How many shift/reduce conflicts to accept without a warning."),
    Directive::new("Header", "Strings to copy to the top of the generated module."),
    Directive::new(
        "Left",
        "A number, and the symbols of that level, which group to the left. A higher number binds tighter.",
    ),
    Directive::new(
        "Nonassoc",
        "A number, and the symbols of that level, which form no chains. A higher number binds tighter.",
    ),
    Directive::new("Nonterminals", "Lists all nonterminals."),
    Directive::new(
        "Right",
        "A number, and the symbols of that level, which group to the right. A higher number binds tighter.",
    ),
    Directive::new("Rootsymbol", "The start symbol."),
    Directive::new("Terminals", "Lists all tokens."),
    Directive::new(
        "Unary",
        "A number, and the symbols of that level, which have no associativity. A nonterminal gives the level to all its rules.",
    ),
];
