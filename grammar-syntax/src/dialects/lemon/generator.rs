//! How Lemon behaves and spells things.

use crate::detect::{Clues, Evidence};
use crate::dialects::{Description, Extensions, Reader};
use crate::scan::is_word;
use crate::{ConflictPolicy, Directive, Generator, Spelling, SymbolKind};

pub(crate) static LEMON: Description = Description {
    name: "lemon",
    extensions: Extensions::Own(&["lemon"]),
    signs,
    reader: Reader::Own(super::read),
    generator: &GENERATOR,
};

fn signs(clues: &Clues) -> Evidence {
    const OWN: &str = "token_type token_prefix default_type start_symbol extra_argument \
        extra_context syntax_error token_class fallback parse_failure stack_size";
    let first = clues.first_statement;
    // Without a period or a `.y` name, `a ::= b` is textbook notation.
    let has_rule = clues.has_bnf_rule
        && first.starts_with(|c: char| c.is_ascii_lowercase())
        && (clues.is_yacc_name
            || first.split('{').next().is_some_and(|it| it.trim_end().ends_with('.')));
    let has_directive = clues.has_any(OWN) || clues.has_before("include", '{');
    Evidence::Strong.when(!clues.is_sectioned && (has_directive || has_rule))
}

static GENERATOR: Generator = Generator {
    title: "Lemon",
    skeleton: Some(crate::Skeleton::Lemon),
    language: Some(crate::ActionLanguage::C),
    stack_limit: Some(100),
    definitions: crate::Definitions::Macros,
    referee: ConflictPolicy::Lemon,
    merges_token_choices: true,
    never_ahead: Some("error"),
    refuses_empty_language: false,
    refuses_conflicts: true,
    refuses_unreachable: true,
    refuses_never_reduced: true,
    spelling: Spelling {
        defines: "::=",
        or: None,
        rule_end: ".",
        declaration_end: ".",
        prec: Some(("[", "]")),
        pass_value: None,
        value_type: None,
        references: &[],
        mid_rule_actions: false,
        ..Spelling::POSIX
    },
    directives: DIRECTIVES,
    is_name: |name, kind| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.chars().all(is_word)
            && super::is_token_name(name) == (kind == SymbolKind::Terminal)
    },
    ..Generator::POSIX
};

const DIRECTIVES: &[Directive] = &[
    Directive::new("%code", "Code to copy to the end of the generated parser."),
    Directive::new(
        "%default_destructor",
        "Frees a discarded nonterminal that has no `%destructor`.",
    ),
    Directive::new("%default_type", "The value type of nonterminals that have no `%type`."),
    Directive::new("%destructor", "Frees a nonterminal's value, `$$`, when no action takes it."),
    Directive::new("%else", "Starts the lines that count when the condition fails."),
    Directive::new("%endif", "Ends a conditional part."),
    Directive::new("%extra_argument", "One more parameter of `Parse`, which actions can use."),
    Directive::new("%extra_context", "One more parameter of `ParseAlloc`, which actions can use."),
    Directive::new(
        "%fallback",
        "The later tokens are read as the first wherever they have no action of their own.",
    ),
    Directive::new("%free", "The function that releases a grown stack."),
    Directive::new(
        "%if",
        "Keeps the following lines if a condition on macros holds. It may use `!`, `&&`, `||` and parentheses.",
    ),
    Directive::new("%ifdef", "Keeps the following lines if the macro is defined."),
    Directive::new("%ifndef", "Keeps the following lines unless the macro is defined."),
    Directive::new("%include", "Code to copy to the top of the generated parser."),
    Directive::LEFT,
    Directive::new("%name", "Replaces `Parse` in the names of the generated functions."),
    Directive::NONASSOC,
    Directive::new("%parse_accept", "Code to run when the input is accepted."),
    Directive::new("%parse_failure", "Code to run when error recovery gives up."),
    Directive::new("%realloc", "The function that grows the stack."),
    Directive::RIGHT,
    Directive::new("%stack_overflow", "Code to run when the stack is full."),
    Directive::new("%stack_size", "How many entries the stack has at first."),
    Directive::new("%stack_size_limit", "The function that gives the stack's greatest size."),
    Directive::new(
        "%start_symbol",
        "The start symbol, if it is not the left side of the first rule.",
    ),
    Directive::new("%syntax_error", "Code to run at each syntax error."),
    Directive::new("%token", "Numbers tokens in this order. A token needs no declaration."),
    Directive::new("%token_class", "Names a choice of tokens: `%token_class name A|B.`"),
    Directive::new("%token_destructor", "Frees a token's value, `$$`, when no action takes it."),
    Directive::new("%token_prefix", "Goes before each token's name in the generated header."),
    Directive::new("%token_type", "The value type of all tokens."),
    Directive::new("%type", "The value type of one nonterminal: `%type name {Type}`."),
    Directive::new("%wildcard", "A token that matches any token without an action of its own."),
];
