//! How Jison behaves and spells things.

use super::lexer::is_name_part;
use crate::detect::{Clues, Evidence};
use crate::dialects::{Description, Extensions, Reader};
use crate::{ConflictPolicy, Directive, Generator, ReferenceForm, Spelling};

pub(crate) static JISON: Description = Description {
    name: "jison",
    extensions: Extensions::Own(&["jison"]),
    signs,
    reader: Reader::Own(|text, _| super::read(text)),
    generator: &GENERATOR,
};

fn signs(clues: &Clues) -> Evidence {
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

static GENERATOR: Generator = Generator {
    title: "Jison",
    referee: ConflictPolicy::Jison,
    refuses_empty_language: false,
    spelling: Spelling {
        token: None,
        value_type: None,
        references: &[
            ReferenceForm::Result,
            ReferenceForm::Number,
            ReferenceForm::SymbolName,
            ReferenceForm::Label,
        ],
        locations: true,
        mid_rule_actions: false,
        ..Spelling::POSIX
    },
    directives: DIRECTIVES,
    // It allows dashes too, but then `$name` cannot refer to the symbol.
    is_name: |name, _| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(|c| is_name_part(c) && c != '-')
    },
    ..Generator::POSIX
};

const DIRECTIVES: &[Directive] = &[
    Directive::LEFT,
    Directive::RIGHT,
    Directive::NONASSOC,
    Directive::PREC,
    Directive::new("%start", "The start symbol, if it is not the left side of the first rule."),
    Directive::new("%ebnf", "Allows `*`, `+`, `?` and parentheses in the rules."),
    Directive::new("%lex", "Starts the lexer, which ends at `/lex`."),
    Directive::new("%options", "Switches on settings of the generator, such as `token-stack`."),
    Directive::new("%parse-param", "More parameters of `parse`, which actions can use."),
];
