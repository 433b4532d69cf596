//! How PLY and SLY behave and spell things.

use super::host::Host;
use super::python::{Outline, Source};
use crate::detect::{Clues, Evidence};
use crate::dialects::{Description, Extensions, Reader};
use crate::scan::is_word;
use crate::{Associativity, ConflictPolicy, Directive, Generator, Spelling};

pub(crate) static PLY: Description = Description {
    name: "ply",
    extensions: Extensions::Hosted(&["py"]),
    signs,
    reader: Reader::Own(super::read),
    generator: &GENERATOR,
};

fn signs(clues: &Clues) -> Evidence {
    let has_grammar = || {
        let source = Source::scan(clues.text);
        Host::find(&source, &Outline::of(&source)).is_some()
    };
    Evidence::Proof
        .when(["def p_", "@_("].iter().any(|it| clues.text.contains(it)) && has_grammar())
}

static GENERATOR: Generator = Generator {
    title: "PLY",
    referee: ConflictPolicy::Ply,
    refuses_unproductive: true,
    spelling: Spelling {
        comment: ("#", ""),
        rule_end: "",
        token: None,
        list_separator: ", ",
        levels: &[
            (Associativity::Left, "left"),
            (Associativity::Right, "right"),
            (Associativity::NonAssoc, "nonassoc"),
        ],
        pass_value: None,
        value_type: None,
        references: &[],
        mid_rule_actions: false,
        code_marks: ("", ""),
        movable_symbols: false,
        writer: Some(super::writer::write),
        ..Spelling::POSIX
    },
    directives: &[Directive::PREC],
    is_name: |name, _| name.starts_with(|c: char| !c.is_ascii_digit()) && name.chars().all(is_word),
    ..Generator::POSIX
};
