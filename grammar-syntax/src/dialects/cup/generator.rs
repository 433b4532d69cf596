//! How CUP behaves and spells things.

use super::lexer::{is_keyword, is_name_part};
use crate::detect::{Clues, Evidence};
use crate::dialects::{Description, Extensions, Reader};
use crate::scan::lines;
use crate::{Associativity, ConflictPolicy, Directive, Generator, Spelling};

pub(crate) static CUP: Description = Description {
    name: "cup",
    extensions: Extensions::Own(&["cup"]),
    signs,
    reader: Reader::Own(super::read),
    generator: &GENERATOR,
};

fn signs(clues: &Clues) -> Evidence {
    let declares = |keyword: &str| {
        clues.text.contains(keyword)
            && lines(clues.text).any(|it| it.1.trim_start().starts_with(keyword))
    };
    Evidence::Proof.when(
        !clues.is_sectioned
            && declares("terminal ")
            && (declares("non terminal ") || declares("nonterminal "))
            && clues.text.contains(';'),
    )
}

static GENERATOR: Generator = Generator {
    title: "CUP",
    referee: ConflictPolicy::Cup,
    refuses_conflicts: true,
    expect_flag: Some("-expect"),
    refuses_empty_language: false,
    spelling: Spelling {
        defines: "::=",
        declaration_end: ";",
        list_separator: ", ",
        token: Some("terminal"),
        levels: &[
            (Associativity::Left, "precedence left"),
            (Associativity::Right, "precedence right"),
            (Associativity::NonAssoc, "precedence nonassoc"),
        ],
        pass_value: None,
        pass_by_label: Some(":value {: RESULT = value; :}"),
        value_type: None,
        references: &[],
        code_marks: ("{:", ":}"),
        writer: Some(super::writer::write),
        ..Spelling::POSIX
    },
    directives: DIRECTIVES,
    is_name: |name, _| {
        name.starts_with(|c: char| !c.is_ascii_digit())
            && name.chars().all(is_name_part)
            && !is_keyword(name)
            && !["EOF", "class", "extends", "static", "super"].contains(&name)
    },
    ..Generator::POSIX
};

const DIRECTIVES: &[Directive] = &[
    Directive::in_rule(
        "%prec",
        "Gives this alternative the precedence of a terminal. It stands last, after the action.",
    ),
    Directive::new(
        "action",
        "`action code {: … :}` adds members to the class that holds the actions.",
    ),
    Directive::new("import", "An import of the generated parser."),
    Directive::new("init", "`init with {: … :}` runs before the first token is read."),
    Directive::new("non", "`non terminal Type a, b;` declares nonterminals. The type is optional."),
    Directive::new(
        "nonterminal",
        "Declares nonterminals, with the type of their value if they have one.",
    ),
    Directive::new("package", "The package of the generated classes."),
    Directive::new("parser", "`parser code {: … :}` adds members to the parser's class."),
    Directive::new(
        "precedence",
        "A level of terminals that are `left`, `right` or `nonassoc`. Later levels bind tighter, and any level is tighter than none.",
    ),
    Directive::new("scan", "`scan with {: … :}` gives the parser its next token."),
    Directive::new(
        "start",
        "`start with name;` names the start symbol, if it is not the left side of the first rule.",
    ),
    Directive::new("terminal", "Declares symbols, with the type of their value if they have one."),
];
