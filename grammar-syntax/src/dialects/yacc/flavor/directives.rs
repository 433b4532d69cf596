//! Every directive of the Yacc-like dialects: its form, and its description for users.

use super::{Form, variables};
use crate::{Associativity, Directive};

macro_rules! directives {
    ($($constant:ident $name:literal $form:ident $(($with:expr))? $([$arguments:expr])? $doc:literal)*) => {$(
        pub(super) const $constant: (Directive, Form) = {
            const FORM: Form = Form::$form $(($with))?;
            let base = Directive { in_rule: FORM.is_annotation(), ..Directive::new($name, $doc) };
            (Directive { $(arguments: $arguments,)? ..base }, FORM)
        };
    )*};
}

directives! {
    TOKEN "%token" Token
        "Declares tokens."
    TYPE "%type" Type
        "Gives symbols the value type in the tag."
    NTERM "%nterm" Nonterminal
        "Declares nonterminals, with the value type in the tag."
    LEFT "%left" Level(Associativity::Left)
        "Adds a precedence level, tighter than those above it, whose tokens group to the left: \
         `a - b - c` is `(a - b) - c`."
    RIGHT "%right" Level(Associativity::Right)
        "Adds a precedence level, tighter than those above it, whose tokens group to the right: \
         `a = b = c` is `a = (b = c)`."
    NONASSOC "%nonassoc" Level(Associativity::NonAssoc)
        "Adds a precedence level, tighter than those above it, whose tokens cannot be chained: \
         `a < b < c` is a syntax error."
    PRECEDENCE "%precedence" Level(Associativity::Unspecified)
        "Adds a precedence level without associativity. A tie within it stays a conflict."
    START "%start" Start
        "Names the start symbol. Without it, that is the left side of the first rule."
    UNION "%union" Union
        "Lists the types that values can have. A tag such as `<num>` picks a member."
    CODE "%code" Code [variables::QUALIFIERS]
        "Copies code into the generated parser. A qualifier says where."
    DEFINE "%define" Define [variables::VARIABLES]
        "Sets one of the generator's variables."
    EXPECT "%expect" Expect
        "The number of shift/reduce conflicts that are known and accepted."
    EXPECT_RR "%expect-rr" ExpectRr
        "The number of reduce/reduce conflicts that are known and accepted. Bison honours it \
         only in a GLR parser."
    DESTRUCTOR "%destructor" Destructor
        "Code that frees the value `$$` of these symbols or tags when the parser discards it. \
         `<*>` is every typed symbol and `<>` every untyped one."
    PRINTER "%printer" Printer
        "Code that prints the value `$$` of these symbols or tags in debug traces."
    INITIAL_ACTION "%initial-action" Block
        "Code that runs each time parsing starts."
    PARAM "%param" Blocks
        "Adds a parameter to both the parser and the lexer."
    LEX_PARAM "%lex-param" Blocks
        "Adds an argument to each call of the lexer."
    PARSE_PARAM "%parse-param" Blocks
        "Adds a parameter to the parser, which actions can use."
    LOCATIONS "%locations" Flag
        "Tracks where each symbol is in the input, for `@$` and `@1`."
    GLR_PARSER "%glr-parser" Glr
        "Generates a GLR parser, which follows every side of a conflict at once."
    NONDETERMINISTIC_PARSER "%nondeterministic-parser" Flag
        "Keeps conflicts in the tables, for a skeleton that explores them."
    DEFAULT_PREC "%default-prec" DefaultPrec(true)
        "An alternative without `%prec` takes the precedence of its last token. This is the \
         default."
    NO_DEFAULT_PREC "%no-default-prec" DefaultPrec(false)
        "Only alternatives with `%prec` have a precedence."
    LANGUAGE "%language" Language [variables::LANGUAGES]
        "The language of the generated parser."
    SKELETON "%skeleton" Skeleton [variables::SKELETONS]
        "The template that the parser is generated from."
    REQUIRE "%require" Require
        "The oldest version of Bison that this file works with, such as `\"3.8\"`."
    HEADER "%header" OptionalString
        "Also writes a header with the tokens and value types, under this name if one is given."
    DEFINES "%defines" OptionalString
        "The name of `%header` before Bison 3.8."
    OUTPUT "%output" Assigned
        "The name of the generated file."
    FILE_PREFIX "%file-prefix" Assigned
        "What the names of all generated files start with."
    NAME_PREFIX "%name-prefix" Assigned
        "Replaces `yy` in the names of the parser's functions and variables. Superseded by \
         `%define api.prefix`."
    DEBUG "%debug" Flag
        "Compiles tracing into the parser."
    VERBOSE "%verbose" Flag
        "Also writes a report of the states and conflicts."
    NO_LINES "%no-lines" Flag
        "Leaves `#line` directives out of the generated code."
    TOKEN_TABLE "%token-table" Flag
        "Puts a table of token names in the parser."
    YACC "%yacc" Flag
        "Behaves as POSIX yacc does, output names included."
    PURE_PARSER "%pure-parser" Flag
        "Generates a reentrant parser. In Bison, superseded by `%define api.pure`."
    ERROR_VERBOSE "%error-verbose" Flag
        "Syntax errors name the expected tokens. In Bison, superseded by `%define parse.error \
         verbose`."
    FIXED_OUTPUT_FILES "%fixed-output-files" Flag
        "Writes to `y.tab.c`. Superseded by `%output`."
    PREC "%prec" Prec
        "Gives this alternative the precedence of the token that follows."
    EMPTY "%empty" Empty
        "Says that this alternative is empty on purpose."
    DPREC "%dprec" Dprec
        "When a GLR parser finds two parses, the one with the higher number wins."
    MERGE "%merge" Merge
        "When a GLR parser finds two parses, the function in the tag joins their values."
    IDENT "%ident" Line
        "Copies an `#ident` line into the generated code."
    ERROR "%error" ErrorExample
        "The message for a syntax error after these symbols: `%error a b : \"message\"`."
    RULE "%rule" Rule
        "Defines a rule with parameters, such as `%rule pair(X, Y): X Y`."
    INLINE "%inline" Inline
        "After `%rule`: each use is replaced by the rule's alternatives."
    NO_STDLIB "%no-stdlib" NoLibrary
        "Leaves out the standard rules, such as `option` and `list`."
    ERROR_TOKEN "%error-token" Repair
        "Code that sets the value of these tokens when error recovery inserts one."
    AFTER_SHIFT "%after-shift" Name
        "A function to call after each shift."
    BEFORE_REDUCE "%before-reduce" Name
        "A function to call before each reduction."
    AFTER_REDUCE "%after-reduce" Name
        "A function to call after each reduction."
    AFTER_SHIFT_ERROR_TOKEN "%after-shift-error-token" Name
        "A function to call after shifting `error`."
    AFTER_POP_STACK "%after-pop-stack" Name
        "A function to call when error recovery pops the stack."
    GRMTOOLS_HEADER "%grmtools" Header
        "The file's settings, such as `{yacckind: Grmtools}`."
    ACTIONTYPE "%actiontype" Line
        "The Rust type of every action, in the `Original` kind of grammar."
    RUST_PARSE_PARAM "%parse-param" Line
        "A parameter that actions can use: `name: Type`."
    PARSE_GENERICS "%parse-generics" Line
        "Lifetimes and type parameters that the types of rules can use."
    EPP "%epp" TokenText
        "How error messages print a token."
    AVOID_INSERT "%avoid_insert" Tokens
        "Tokens that error recovery inserts only as a last resort."
    IMPLICIT_TOKENS "%implicit_tokens" Tokens
        "Tokens that may follow any other, in the `Eco` kind of grammar."
    EXPECT_UNUSED "%expect-unused" Unused
        "Rules and tokens that are unused on purpose."
}
