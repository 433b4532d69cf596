//! Textbook notation has no generator of its own, so this describes the lecture's conventions.

use super::characters::{is_empty_when_alone, is_epsilon, is_prime, is_word};
use crate::detect::{Clues, Evidence};
use crate::dialects::{Description, Extensions, Reader};
use crate::{Associativity, ConflictPolicy, Dialect, Directive, Generator, Spelling};

pub(crate) static TEXTBOOK: Description = Description {
    name: "textbook",
    extensions: Extensions::Own(&["bnf"]),
    signs,
    reader: Reader::Own(|text, _| super::read(text, Dialect::Textbook)),
    generator: &GENERATOR,
};

/// The same notation, where the file's name has settled that its marks are operators.
pub(crate) static EBNF: Description = Description {
    name: "ebnf",
    extensions: Extensions::Own(&["ebnf", "gbnf", "isoebnf"]),
    signs: |_| Evidence::None,
    reader: Reader::Own(|text, _| super::read(text, Dialect::Ebnf)),
    generator: &Generator { title: "EBNF", ..GENERATOR },
};

fn signs(clues: &Clues) -> Evidence {
    let first = clues.first_statement;
    Evidence::Fair.when(!clues.is_sectioned && first.len() < 1000 && super::starts_rule(first))
}

const GENERATOR: Generator = Generator {
    title: "textbook notation",
    lecture_numbering: true,
    has_formatter: true,
    has_code: false,
    error_token: None,
    referee: ConflictPolicy::Bison,
    spelling: Spelling {
        comment: ("//", ""),
        defines: "->",
        rule_end: "",
        empty: Some("ε"),
        levels: &[
            (Associativity::Left, "%left"),
            (Associativity::Right, "%right"),
            (Associativity::NonAssoc, "%nonassoc"),
            (Associativity::Unspecified, "%precedence"),
        ],
        expect: Some("%expect"),
        expect_rr: Some("%expect-rr"),
        use_ielr: Some("%method ielr"),
        name_brackets: &[('<', '>'), ('⟨', '⟩')],
        references: &[],
        pass_value: None,
        value_type: None,
        mid_rule_actions: false,
        ..Spelling::POSIX
    },
    directives: DIRECTIVES,
    is_name: |name, _| {
        let letters = name.trim_end_matches(is_prime);
        !letters.is_empty()
            && letters.chars().all(is_word)
            && !is_epsilon(name)
            && !is_empty_when_alone(name)
    },
    ..Generator::POSIX
};

const DIRECTIVES: &[Directive] = &[
    Directive::new("%start", "Names the start symbol. Without it, the first rule's name is."),
    Directive::new("%token", "Declares terminals, so that a word or an operator stays whole."),
    Directive::new("%left", "Operators that group to the left. Later lines bind tighter."),
    Directive::new("%right", "Operators that group to the right. Later lines bind tighter."),
    Directive::new("%nonassoc", "Operators that cannot be chained. Later lines bind tighter."),
    Directive::new("%precedence", "A level without associativity. Later lines bind tighter."),
    Directive::new("%expect", "The number of shift/reduce conflicts that are intended."),
    Directive::new("%expect-rr", "The number of reduce/reduce conflicts that are intended."),
    Directive {
        arguments: &[
            Directive::new("lr0", "LR(0): reduces whatever comes next."),
            Directive::new("slr", "SLR(1): reduces on the FOLLOW set of the rule's name."),
            Directive::new("lalr", "LALR(1): the LR(0) states with exact lookaheads."),
            Directive::new("ielr", "IELR(1): splits only the states whose merging does harm."),
            Directive::new("lr1", "Canonical LR(1): merges no states."),
        ],
        ..Directive::new("%method", "Chooses how the tables are built. The default is `lalr`.")
    },
    Directive {
        arguments: &[
            Directive::new("bnf", "Every mark is a terminal."),
            Directive::new("ebnf", "Brackets, `?`, `*` and `+` without quotes are operators."),
        ],
        ..Directive::new("%notation", "Says whether the file is EBNF, instead of detection.")
    },
    Directive {
        arguments: &[
            Directive::new("letters", "`aSb` is three symbols."),
            Directive::new("words", "`aSb` is one symbol."),
        ],
        ..Directive::new("%symbols", "Says whether letters run together, instead of detection.")
    },
    Directive::in_rule("%empty", "The empty string, like `ε`."),
    Directive::in_rule("%prec", "Gives the alternative the precedence of a terminal."),
];
