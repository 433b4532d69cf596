//! What a text gives away about its dialect, outside its comments and code.

use text_size::TextRange;

use super::signs::{has_result_type, host, is_happy, is_racc, is_ruby, lrama_term};
use crate::Dialect;
use crate::builder::span;
use crate::dialects::textbook;
use crate::scan::{end_of, is_word, line_end, run_end, skip_c};

#[derive(Default)]
pub(super) struct Clues {
    /// No slip in typing a Bison file would suggest it.
    pub(super) certain: Option<Dialect>,
    /// A broken Bison file could look the same, so this counts only when a file is opened,
    /// and only if the file then has fewer errors.
    pub(super) likely: Option<Dialect>,
    /// It has `%%`, `%{` or `%union`.
    pub(super) is_sectioned: bool,
    /// It has a directive that only Bison and its close imitators know.
    pub(super) has_bison_directive: bool,
    /// The first thing in a rule that Lrama takes and Bison does not, and what it is.
    pub(super) lrama_form: Option<(TextRange, &'static str)>,
    /// The first token such as `'PLUS'`.
    pub(super) long_quote: Option<TextRange>,
}

impl Clues {
    pub(super) fn of(text: &str, is_yacc_name: bool) -> Self {
        let mut walk = Walk { text, is_yacc_name, ..Walk::default() };
        walk.run();
        let certain = walk.certain();
        Self { certain, likely: walk.likely(), ..walk.clues }
    }
}

#[derive(Default)]
struct Walk<'t> {
    text: &'t str,
    is_yacc_name: bool,
    clues: Clues,
    /// The first dialect that a directive or the form of a rule belongs to.
    marked: Option<Dialect>,
    /// The first dialect that the code before `%%` is written for.
    hosted: Option<Dialect>,
    /// Where the first line starts that is neither a directive nor a comment.
    first_statement: Option<usize>,
    has_prologue: bool,
    has_union: bool,
    has_several_long_quotes: bool,
    is_after_type: bool,
    has_declared_tokens: bool,
    has_lemon_rule: bool,
    sought_lex: bool,
    section: u8,
    words_in_rules: usize,
}

impl Walk<'_> {
    fn run(&mut self) {
        let (bytes, mut starts_line) = (self.text.as_bytes(), true);
        let mut at = bytes.len() - self.text.trim_start_matches('\u{feff}').len();
        while at < bytes.len() && self.section < 2 {
            let start = at;
            at = match bytes[at..] {
                [b'\n' | b'\r', ..] => {
                    (at, starts_line) = (at + 1, true);
                    continue;
                }
                [b' ' | b'\t', ..] | [b'/', b'/' | b'*', ..] => {
                    at = skip_c(bytes, at).unwrap_or(bytes.len());
                    continue;
                }
                [b'%', ..] => self.percent(at),
                [b'{', ..] => self.code(at),
                [b'\'', ..] => self.quote(at),
                [b'=' | b'(', ..] if self.is_old_form(at) => at + 1,
                [b'<', ..] if self.section == 1 => run_end(self.text, at, |c| !">\n\r".contains(c)),
                [b'#' | b'@', ..] | [b'(', b'*', ..] | [b':', b':', b'=', ..] => {
                    self.mark(at, starts_line)
                }
                [first, ..] if is_word(first.into()) => self.word(at),
                _ => skip_c(bytes, at).unwrap_or(bytes.len()),
            };
            if std::mem::take(&mut starts_line) && !matches!(bytes[start], b'%' | b'#' | b'{') {
                self.first_statement.get_or_insert(start);
            }
        }
    }

    fn percent(&mut self, at: usize) -> usize {
        let rest = &self.text[at + 1..];
        let is_old = rest.starts_with(['<', '>', '=', '0', '2'])
            || rest.bytes().take(2).filter(u8::is_ascii_uppercase).count() == 2;
        if is_old || rest.starts_with('{') && self.section == 1 {
            self.suspect(Dialect::Byacc);
        }
        if rest.starts_with('{') {
            let end = end_of(self.text.as_bytes(), at, "%}").unwrap_or(self.text.len());
            self.hosted = self.hosted.or_else(|| host(&self.text[at + 2..end]));
            (self.clues.is_sectioned, self.has_prologue) = (true, true);
            return end;
        }
        if rest.starts_with(['%', '}']) {
            self.section += u8::from(rest.starts_with('%'));
            self.clues.is_sectioned = true;
            return at + 2;
        }
        let (name, after) = rest.split_at(run_end(rest, 0, |c| is_word(c) || c == '-'));
        self.directive(name, after.trim_start_matches([' ', '\t']));
        at + 1 + name.len()
    }

    fn directive(&mut self, name: &str, after: &str) {
        self.is_after_type = name == "type";
        let dialect = match name {
            "union" => return (self.clues.is_sectioned, self.has_union) = (true, true),
            "token" => return self.has_declared_tokens = true,
            "define" | "language" | "skeleton" | "require" | "glr-parser" | "locations"
            | "empty" | "precedence" | "printer" | "defines" | "header" => {
                return self.clues.has_bison_directive = true;
            }
            "code" if !after.starts_with('{') => return self.clues.has_bison_directive = true,
            "rule"
            | "after-shift"
            | "before-reduce"
            | "after-reduce"
            | "after-pop-stack"
            | "after-shift-error-token"
            | "no-stdlib"
            | "error-token" => Dialect::Lrama,
            "grmtools" | "epp" | "avoid_insert" | "expect-unused" | "actiontype"
            | "implicit_tokens" | "parse-generics" => Dialect::Grmtools,
            "token_type" | "token_prefix" | "default_type" | "start_symbol" | "extra_argument"
            | "extra_context" | "syntax_error" | "token_class" | "fallback" | "parse_failure"
            | "stack_size" => Dialect::Lemon,
            "include" if after.starts_with('{') => Dialect::Lemon,
            "ebnf" | "options" => Dialect::Jison,
            // On its way to `%lex-param`, `%lex` has no `/lex`.
            "lex"
                if self.marked.is_none()
                    && !std::mem::replace(&mut self.sought_lex, true)
                    && after.contains("/lex") =>
            {
                Dialect::Jison
            }
            "ident" => Dialect::Byacc,
            "public" | "inline" | "parameter" | "on_error_reduce" if !self.is_yacc_name => {
                Dialect::Menhir
            }
            "start" if after.starts_with('<') && !self.is_yacc_name => {
                return self.suspect(Dialect::Menhir);
            }
            _ => return,
        };
        self.marked.get_or_insert(dialect);
    }

    fn code(&mut self, start: usize) -> usize {
        let (bytes, mut at, mut depth) = (self.text.as_bytes(), start + 1, 1_usize);
        while depth > 0 && at < bytes.len() {
            depth = depth + usize::from(bytes[at] == b'{') - usize::from(bytes[at] == b'}');
            at = skip_c(bytes, at).unwrap_or(bytes.len());
        }
        // Lrama writes the type of a mid-rule action after it.
        if self.section == 1 && bytes.get(at) == Some(&b'<') {
            self.clues.lrama_form.get_or_insert((span(at, at + 1), "a type after an action"));
            self.suspect(Dialect::Lrama);
        }
        at
    }

    /// In grmtools, single quotes hold the name of a token.
    fn quote(&mut self, at: usize) -> usize {
        let end = skip_c(self.text.as_bytes(), at).unwrap_or(self.text.len());
        let quoted = &self.text[at..end];
        if quoted.chars().nth(3).is_some() && !quoted.contains('\\') {
            let first = *self.clues.long_quote.get_or_insert(span(at, end));
            self.has_several_long_quotes |= self.text[first] != *quoted;
        }
        end
    }

    fn mark(&mut self, at: usize, starts_line: bool) -> usize {
        let rest = &self.text[at..];
        let (word, after) = rest[1..].split_at(run_end(&rest[1..], 0, is_word));
        match rest.as_bytes()[0] {
            b':' => self.has_lemon_rule |= !self.clues.is_sectioned,
            b'(' if starts_line && !self.is_yacc_name => self.suspect(Dialect::Menhir),
            b'@' if !word.is_empty() && after.starts_with('@') => {
                _ = self.marked.get_or_insert(Dialect::Template)
            }
            b'#' if starts_line => {
                if matches!(word, "if" | "ifdef" | "ifndef") {
                    self.suspect(Dialect::Template);
                }
                return line_end(self.text.as_bytes(), at);
            }
            _ => {}
        }
        at + 1
    }

    /// Notes an action that starts with `=`, or the typed arguments of a btyacc rule.
    fn is_old_form(&mut self, at: usize) -> bool {
        let next = self.text[at + 1..].trim_start().bytes().next();
        match (self.text.as_bytes()[at], next, self.section) {
            (b'=', Some(b'{'), 1) => {
                // What looked like a rule with arguments was a call in an action without braces.
                self.clues.likely.take_if(|it| *it == Dialect::Lrama);
                self.suspect(Dialect::Byacc);
            }
            (b'(', Some(b'<'), 0) if self.is_after_type => {
                _ = self.marked.get_or_insert(Dialect::Btyacc)
            }
            _ => return false,
        }
        true
    }

    fn word(&mut self, at: usize) -> usize {
        let end = run_end(self.text, at, is_word);
        let (word, after) = (&self.text[at..end], &self.text[end..]);
        self.words_in_rules += usize::from(self.section == 1);
        if self.words_in_rules == 1 && has_result_type(after) {
            self.marked.get_or_insert(Dialect::Grmtools);
        } else if word.starts_with("BISONPRE") || word.starts_with("m4_") && after.starts_with('(')
        {
            self.suspect(Dialect::Template);
        } else if self.section == 1
            && let Some(what) = lrama_term(word, after)
        {
            self.clues.lrama_form.get_or_insert((span(at, end + 1), what));
            self.suspect(if self.is_yacc_name { Dialect::Lrama } else { Dialect::Menhir });
        }
        end
    }

    fn suspect(&mut self, dialect: Dialect) {
        if dialect != Dialect::Byacc || !self.clues.has_bison_directive {
            self.clues.likely.get_or_insert(dialect);
        }
    }

    fn certain(&self) -> Option<Dialect> {
        let first = self
            .first_statement
            .map_or("", |at| &self.text[at..line_end(self.text.as_bytes(), at)]);
        let is_plain = !self.clues.has_bison_directive;
        if is_plain && !self.has_prologue && is_happy(self.text) {
            return Some(Dialect::Happy);
        }
        if is_racc(first) && !self.has_prologue {
            return Some(Dialect::Racc);
        }
        if self.clues.is_sectioned {
            // A fork of goyacc knows `%precedence`, and Bison writes no Go by itself.
            let fits = |&host: &Dialect| {
                is_plain || host == Dialect::Goyacc && !self.text.contains("%skeleton")
            };
            return self.marked.filter(|&it| it != Dialect::Lemon).or(self.hosted.filter(fits));
        }
        if self.marked.is_some() {
            return self.marked;
        }
        let is_lemon = first.starts_with(|c: char| c.is_ascii_lowercase())
            && (self.is_yacc_name
                || first.split('{').next().is_some_and(|it| it.trim_end().ends_with('.')));
        if self.has_lemon_rule && is_lemon {
            return Some(Dialect::Lemon);
        }
        (first.len() < 1000 && textbook::starts_rule(first)).then_some(Dialect::Textbook)
    }

    fn likely(&self) -> Option<Dialect> {
        // Jison needs no `%token`, and none of these is C.
        const JAVASCRIPT: [&str; 6] =
            ["yytext.", "Number(yytext)", " === ", "$$ = [", "$$ = {}", " yy."];
        let may_be_other = !self.clues.has_bison_directive && !self.has_prologue && !self.has_union;
        let is_jison = may_be_other
            && !self.has_declared_tokens
            && JAVASCRIPT.iter().any(|it| self.text.contains(it));
        let is_grmtools = may_be_other && self.has_several_long_quotes;
        (is_jison.then_some(Dialect::Jison).or(self.clues.likely))
            .or_else(|| is_ruby(self.text).then_some(Dialect::Lrama))
            .or(is_grmtools.then_some(Dialect::Grmtools))
    }
}
