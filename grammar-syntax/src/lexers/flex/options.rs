//! `%option` lines.

use super::Reader;
use crate::builder::span;
use crate::{ProblemKind, Severity};

/// Those of flex 2.6 and of its development version. Each may follow `no`, and have any case.
const FLAGS: &str = "7bit 8bit align always-interactive ansi-definitions ansi-prototypes array \
    backup batch bison-bridge bison-locations c++ caseful case-sensitive caseless case-insensitive \
    debug default ecs fast full input yyinput interactive lex-compat posix-compat posix line main \
    meta-ecs never-interactive perf-report pointer read reentrant reject rewrite stack stdinit \
    stdout unistd unput yyunput verbose warn yylineno yymore yywrap yyread yypanic yy_push_state \
    yy_pop_state yy_top_state yy_scan_buffer yy_scan_bytes yy_scan_string yyalloc yyrealloc yyfree \
    yyget_debug yyset_debug yyget_extra yyset_extra yyget_leng yyget_text yyget_column \
    yyset_column yyget_lineno yyset_lineno yyget_in yyset_in yyget_out yyset_out yyget_lval \
    yyset_lval yyget_lloc yyset_lloc tables-verify";
const WITH_VALUE: &str = "bufsize emit extra-type outfile prefix yyclass yylmax yydecl \
    yyterminate pre-action post-action user-init header header-file tables-file backup-file";

/// The options that change what a lexer matches.
#[derive(Clone, Copy, Default)]
pub(super) struct Options {
    pub(super) any_case: bool,
    pub(super) no_default: bool,
    /// Definitions are expanded without parentheses.
    pub(super) lex_compat: bool,
    /// A count in braces repeats the whole sequence before it.
    pub(super) loose_counts: bool,
}

impl Reader<'_> {
    /// Reads the rest of the line.
    pub(super) fn read_options(&mut self) {
        loop {
            self.skip_blanks();
            if self.at_line_end() {
                self.at = self.next_line();
                return;
            }
            let (start, rest) = (self.at, self.rest());
            if rest.starts_with("/*") || rest.starts_with("//") {
                return self.refuse_line("flex allows no comment on an `%option` line");
            }
            let word = rest.split([' ', '\t', '\r', '\n', '=']).next().unwrap_or_default();
            let small = word.to_ascii_lowercase();
            let name = small.trim_start_matches("no");
            self.at += word.len();
            if WITH_VALUE.split_whitespace().any(|it| it == name) {
                if !self.skip_value() {
                    self.at = start;
                    return self.refuse_line(format!("this option is written `{name}=\"…\"`"));
                }
            } else if is_flag(name) {
                self.set_option(name, (word.len() - name.len()).is_multiple_of(4));
            } else {
                let place = span(start, if word.is_empty() { start + 1 } else { self.at });
                let message = format!("flex has no option `{}`", &self.text[place]);
                self.report(Severity::Error, ProblemKind::InvalidDeclaration, place, message);
                self.at = self.next_line();
                return;
            }
        }
    }

    fn skip_value(&mut self) -> bool {
        self.skip_blanks();
        if !self.rest().starts_with('=') {
            return false;
        }
        self.at += 1;
        self.skip_blanks();
        let line = &self.text[self.at..self.next_line()];
        let length = match line.strip_prefix('"') {
            Some(inside) => inside.find('"').map_or(0, |end| end + 2),
            None => line.bytes().take_while(u8::is_ascii_digit).count(),
        };
        self.at += length;
        length > 0
    }

    fn set_option(&mut self, name: &str, on: bool) {
        let options = &mut self.options;
        match name {
            "caseless" | "case-insensitive" => options.any_case = on,
            "caseful" | "case-sensitive" => options.any_case = !on,
            "default" => options.no_default = !on,
            "lex-compat" => (options.lex_compat, options.loose_counts) = (on, on),
            "posix-compat" | "posix" => options.loose_counts = on,
            _ => {}
        }
    }
}

fn is_flag(name: &str) -> bool {
    FLAGS.split_whitespace().any(|it| it == name)
}
