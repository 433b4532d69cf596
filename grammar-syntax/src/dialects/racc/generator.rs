//! How Racc behaves and spells things.

use crate::detect::{Clues, Evidence};
use crate::dialects::{Description, Extensions, Reader};
use crate::scan::is_word;
use crate::{Associativity, ConflictPolicy, Directive, Generator, Spelling};

pub(crate) static RACC: Description = Description {
    name: "racc",
    extensions: Extensions::Own(&["ry", "racc"]),
    signs,
    reader: Reader::Own(|text, _| super::read(text)),
    generator: &GENERATOR,
};

fn signs(clues: &Clues) -> Evidence {
    let name = clues.first_statement.strip_prefix("class").unwrap_or_default();
    let is_class = name.starts_with([' ', '\t'])
        && name.trim_start().trim_start_matches("::").starts_with(char::is_uppercase)
        // A class of Python ends its line with a colon.
        && !name.trim_end().ends_with(':');
    Evidence::Proof.when(is_class && clues.prologues.is_empty())
}

static GENERATOR: Generator = Generator {
    title: "Racc",
    referee: ConflictPolicy::Racc,
    lenient_expect: true,
    refuses_empty_language: false,
    spelling: Spelling {
        comment: ("#", ""),
        rule_end: "",
        token: Some("token"),
        levels: &[
            (Associativity::Left, "left"),
            (Associativity::Right, "right"),
            (Associativity::NonAssoc, "nonassoc"),
        ],
        level_table: Some(("prechigh", "preclow")),
        prec: Some(("=", "")),
        expect: Some("expect"),
        pass_value: Some(("{ result = val[", "] }")),
        value_type: None,
        references: &[],
        first_value: 0,
        // It has them, but an action that a fix moved there would find `val` empty.
        mid_rule_actions: false,
        ..Spelling::POSIX
    },
    directives: DIRECTIVES,
    is_name: |name, _| {
        name.starts_with(|c: char| !c.is_ascii_digit())
            && name.chars().all(is_word)
            && name != "end"
    },
    ..Generator::POSIX
};

const DIRECTIVES: &[Directive] = &[
    Directive::new("class", "Names the parser's class, and perhaps its superclass after `<`."),
    Directive::new(
        "token",
        "Declares tokens. Once there is such a line, every named token must be declared.",
    ),
    Directive::new("prechigh", "The end of the precedence table at which levels bind tightest."),
    Directive::new("preclow", "The end of the precedence table at which levels bind loosest."),
    Directive::new("left", "A precedence level that groups to the left."),
    Directive::new("right", "A precedence level that groups to the right."),
    Directive::new("nonassoc", "A precedence level that forbids chains."),
    Directive::new("start", "The start symbol, if it is not the left side of the first rule."),
    Directive::new("expect", "The number of shift/reduce conflicts that Racc does not report."),
    Directive::new(
        "error_on_expect_mismatch",
        "Makes Racc fail if it finds other shift/reduce conflicts than `expect` says.",
    ),
    Directive::new(
        "convert",
        "Up to `end`, pairs of a token and the Ruby value by which the lexer returns it.",
    ),
    Directive { arguments: OPTIONS, ..Directive::new("options", "Settings of the generator.") },
    Directive::new("rule", "Ends the declarations. The rules follow, up to `end`."),
];

pub(super) const OPTIONS: &[Directive] = &[
    Directive::new("result_var", "A rule's value is `result`, which starts as `val[0]`."),
    Directive::new("no_result_var", "A rule's value is that of its action's last expression."),
    Directive::new("omit_action_call", "No method is called for a rule without an action."),
    Directive::new("no_omit_action_call", "A method is called for every rule."),
];
