//! The names that flex and the C library give to actions, and what other names suggest.

use super::tree::{Builtin, Expr};

/// Functions that neither return for the action nor set the token's value behind its back.
const HARMLESS: &str = "printf fprintf sprintf snprintf puts fputs putchar putc fputc fflush \
    atoi atol atoll atof strtol strtoll strtoul strtoull strtod strtof sscanf strcpy strncpy strcat \
    strncat memcpy memset malloc calloc realloc free sizeof assert stoi stol stod stof string";

pub(super) fn is_harmless(function: &str) -> bool {
    HARMLESS.split_whitespace().any(|it| it == function)
}

/// What a name stands for when no parentheses follow it.
pub(super) fn constant(name: &str) -> Option<Expr> {
    let builtin = match name {
        "yytext" => Builtin::Matched,
        "yyleng" => Builtin::Length,
        "YY_START" | "YYSTATE" => Builtin::Condition,
        "REJECT" => Builtin::Reject,
        "NULL" | "nullptr" | "YY_NULL" | "false" | "ECHO" => return Some(Expr::Int(0)),
        "true" => return Some(Expr::Int(1)),
        "EOF" => return Some(Expr::Int(-1)),
        _ => return None,
    };
    Some(Expr::Builtin(builtin, Vec::new()))
}

/// A function of the scanner or of the C library.
pub(super) fn function(name: &str) -> Option<Builtin> {
    let class = |holds: fn(&u8) -> bool| Builtin::Classify((0..=255).filter(holds).collect());
    Some(match name {
        "YYText" | "yyget_text" => Builtin::Matched,
        "YYLeng" | "yyget_leng" => Builtin::Length,
        "yystart" => Builtin::Condition,
        "yy_top_state" | "topState" => Builtin::TopCondition,
        "yybegin" => Builtin::Begin,
        "yy_push_state" | "pushState" => Builtin::Push,
        "yy_pop_state" | "popState" => Builtin::Pop,
        "yyless" => Builtin::Less,
        "yymore" => Builtin::More,
        "input" | "yyinput" => Builtin::Input,
        "unput" | "yyunput" => Builtin::Unput,
        "yy_set_bol" => Builtin::SetLineStart,
        "yyreject" => Builtin::Reject,
        "yyterminate" => Builtin::Terminate,
        "exit" | "_exit" | "abort" | "longjmp" | "YY_FATAL_ERROR" => Builtin::Abort,
        "strcmp" | "strncmp" | "memcmp" => Builtin::Compare { any_case: false },
        "strcasecmp" | "strncasecmp" | "stricmp" | "_stricmp" => {
            Builtin::Compare { any_case: true }
        }
        "strlen" => Builtin::TextLength,
        "strchr" | "strstr" => Builtin::Find,
        "isalpha" => class(u8::is_ascii_alphabetic),
        "isalnum" => class(u8::is_ascii_alphanumeric),
        "isdigit" => class(u8::is_ascii_digit),
        "isupper" => class(u8::is_ascii_uppercase),
        "islower" => class(u8::is_ascii_lowercase),
        "isspace" => class(|it| matches!(*it, b' ' | b'\t'..=b'\r')),
        "toupper" | "tolower" => Builtin::ToCase { upper: name == "toupper" },
        _ if name.ends_with("strdup") => Builtin::Copy,
        _ => return None,
    })
}

/// Whether a function or a token of this name is likely to stand for an error.
pub(super) fn suggests_error(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    let signs = ["erro", "fatal", "panic", "invalid", "illegal", "complain", "ereport", "_exit"];
    signs.iter().any(|it| name.contains(it))
        || name.split('_').any(|word| word.ends_with("err") || word == "die")
}

pub(super) fn looks_like_macro(name: &str) -> bool {
    name.len() > 1 && !name.contains(|it: char| it.is_ascii_lowercase()) && !name.starts_with("YY_")
}

pub(super) fn is_type(word: &str) -> bool {
    let types = ["char", "int", "long", "short", "signed", "unsigned", "bool", "const", "void"];
    types.contains(&word) || word.ends_with("_t") || word.ends_with("_type")
}
