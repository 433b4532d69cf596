//! The words that follow Bison's `%define`, `%code`, `%language` and `%skeleton`.

use crate::Directive;

macro_rules! words {
    ($($name:literal $([$arguments:expr])? $doc:literal)*) => {
        &[$(Directive { $(arguments: $arguments,)? ..Directive::new($name, $doc) }),*]
    };
}

pub(in crate::dialects::yacc) const VARIABLES: &[Directive] = words! {
    "api.filename.type" "The type of the file name in a C++ location."
    "api.header.include" "How the parser includes its own header."
    "api.location.file" "The file for the C++ location classes, or `none`."
    "api.location.include" "How the file with the C++ location classes is included."
    "api.location.type" "Your own type for locations."
    "api.namespace" "The C++ namespace of the parser."
    "api.package" "The Java package of the parser."
    "api.parser.abstract" [BOOLEAN] "Makes the parser class abstract."
    "api.parser.annotations" "Annotations for the parser class."
    "api.parser.class" "The name of the parser class."
    "api.parser.extends" "The superclass of the parser class."
    "api.parser.final" [BOOLEAN] "Makes the parser class final."
    "api.parser.implements" "The interfaces of the parser class."
    "api.parser.public" [BOOLEAN] "Makes the parser class public."
    "api.parser.strictfp" [BOOLEAN] "Makes the parser class `strictfp`."
    "api.position.type" "Your own type for positions."
    "api.prefix" "Replaces `yy` and `YY` in the parser's names, types included."
    "api.pure" [PURITY] "Whether the C parser is reentrant."
    "api.push-pull" [DRIVERS] "Who calls whom: the parser or the lexer."
    "api.symbol.prefix" "What the names of symbol kinds start with."
    "api.token.constructor" [BOOLEAN] "The lexer returns whole symbols, built by `make_NAME`."
    "api.token.prefix" "What the names of token kinds start with."
    "api.token.raw" [BOOLEAN] "Tokens have their symbol numbers, which rules out `'c'` tokens."
    "api.value.automove" [BOOLEAN] "Wraps each `$1` in `std::move`."
    "api.value.type" [VALUE_TYPES] "The type of values: a keyword, or a type in braces."
    "api.value.union.name" "The name of the generated union."
    "init_throws" "The exceptions of the Java parser's constructor."
    "lex_throws" "The exceptions of the Java lexer."
    "locations" [BOOLEAN] "The same as `%locations`."
    "lr.default-reduction" [DEFAULT_REDUCTIONS] "Where the parser may reduce without looking ahead."
    "lr.keep-unreachable-state" [BOOLEAN] "Keeps the states that precedence cuts off."
    "lr.type" [METHODS] "How the tables are built."
    "parse.assert" [BOOLEAN] "Checks at run time that the parser is used correctly."
    "parse.error" [MESSAGES] "What a syntax error says."
    "parse.lac" [CORRECTIONS] "Tries a token before acting on it, so that errors are found at once."
    "parse.lac.es-capacity-initial" "The first size of the stack on which tokens are tried."
    "parse.lac.memory-trace" [MEMORY_TRACES] "What traces say about that stack's memory."
    "parse.trace" [BOOLEAN] "Compiles tracing into the parser."
    "posix" [BOOLEAN] "Declares `yyerror` and `yylex` as POSIX asks."
    "throws" "The exceptions of the Java parser's actions."
};

const BOOLEAN: &[Directive] = words! {
    "true" "On. No value means the same."
    "false" "Off."
};

const PURITY: &[Directive] = words! {
    "full" "Reentrant, and `yyerror` always gets the location."
    "true" "Reentrant, with the older signature of `yyerror`."
    "false" "Uses global variables. The default."
};

const DRIVERS: &[Directive] = words! {
    "pull" "The parser asks the lexer for tokens. The default."
    "push" "You hand the parser one token at a time."
    "both" "Offers both ways."
};

const VALUE_TYPES: &[Directive] = words! {
    "union" "Tags are types, and Bison makes a union of them."
    "variant" "Tags are C++ types, which may have constructors."
    "union-directive" "The union that `%union` defines."
    "yystype" "Whatever `YYSTYPE` is defined as."
    "none" "No type is declared."
};

const DEFAULT_REDUCTIONS: &[Directive] = words! {
    "most" "Wherever possible. The default, except for canonical LR."
    "consistent" "Only in states with one possible action."
    "accepting" "Only in the final state."
};

const METHODS: &[Directive] = words! {
    "lalr" "LALR(1): the fewest states, but merging them can add conflicts. The default."
    "ielr" "IELR(1): as strong as canonical LR(1), and nearly as small as LALR(1)."
    "canonical-lr" "Canonical LR(1): no state is merged, so the tables can be huge."
    "lr(0)" "LR(0): no lookahead at all. For experiments."
};

const MESSAGES: &[Directive] = words! {
    "simple" "Only \"syntax error\". The default."
    "detailed" "Names the unexpected token and a few expected ones."
    "verbose" "The older form of `detailed`."
    "custom" "You write `yyreport_syntax_error`."
};

const CORRECTIONS: &[Directive] = words! {
    "full" "On."
    "none" "Off. The default."
};

const MEMORY_TRACES: &[Directive] = words! {
    "failures" "Only failed allocations. The default."
    "full" "Every allocation."
};

pub(in crate::dialects::yacc) const QUALIFIERS: &[Directive] = words! {
    "requires" "In the header, before the value and location types."
    "provides" "In the header, after the token, value and location types."
    "top" "At the very top of the parser's source file."
    "pre-printer" "Before the code of each `%printer`."
    "post-printer" "After the code of each `%printer`."
    "imports" "Among the imports of a Java or D parser."
    "lexer" "The body of a Java or D parser's inner lexer class."
    "init" "At the start of a Java or D parser's constructor."
};

pub(in crate::dialects::yacc) const LANGUAGES: &[Directive] = words! {
    "\"c\"" "C. The default."
    "\"c++\"" "C++."
    "\"d\"" "D."
    "\"java\"" "Java."
};

pub(in crate::dialects::yacc) const SKELETONS: &[Directive] = words! {
    "\"yacc.c\"" "A deterministic parser in C."
    "\"glr.c\"" "A GLR parser in C."
    "\"lalr1.cc\"" "A deterministic parser in C++."
    "\"glr.cc\"" "The C GLR parser in a C++ class."
    "\"glr2.cc\"" "A GLR parser in C++."
    "\"lalr1.d\"" "A deterministic parser in D."
    "\"lalr1.java\"" "A deterministic parser in Java."
};
