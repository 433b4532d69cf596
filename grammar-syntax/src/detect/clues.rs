//! What a text shows outside its comments and code. Each dialect weighs these clues for itself.

use rustc_hash::FxHashSet;
use text_size::TextRange;

use crate::builder::span;
use crate::scan::{end_of, is_word, line_end, run_end, skip_c};

const LIBRARY: &str = "option ioption list nonempty_list separated_list separated_nonempty_list \
    preceded terminated delimited";

/// How strongly a text points to a dialect. The strongest wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Evidence {
    None,
    /// A broken Bison file could look the same, so this counts only when a file is opened, and only
    /// if the file then has fewer errors.
    Weak,
    /// The first rule is in its notation, or the code in its language.
    Fair,
    /// A directive or a form of rule that only it has.
    Strong,
    /// The file is framed in a way of its own, so what look like directives are none.
    Proof,
}

impl Evidence {
    pub(crate) fn when(self, holds: bool) -> Self {
        if holds { self } else { Self::None }
    }
}

/// Found by one walk that skips comments, strings and code as if they were C.
#[derive(Default)]
pub(crate) struct Clues<'t> {
    pub(crate) text: &'t str,
    /// The file's name ends in `.y` or the like.
    pub(crate) is_yacc_name: bool,
    /// The first line that is neither a directive, a comment nor code.
    pub(crate) first_statement: &'t str,
    /// It has `%%`, `%{` or `%union`.
    pub(crate) is_sectioned: bool,
    /// It has a directive that only Bison and its close imitators know.
    pub(crate) has_bison_directive: bool,
    /// The code of each `%{ %}`.
    pub(crate) prologues: Vec<&'t str>,
    /// `%<`, `= { … }` or `%{` among the rules, as the first Yacc allowed.
    pub(crate) has_old_form: bool,
    /// `::=` before any `%%`.
    pub(crate) has_bnf_rule: bool,
    /// The first rule has `-> Type:` after its name.
    pub(crate) has_result_type: bool,
    /// `%type <a> name(<b>)`.
    pub(crate) has_typed_arguments: bool,
    /// `@NAME@` or `%NAME%`, which a build replaces.
    pub(crate) has_placeholder: bool,
    /// `#if`, or a macro of m4 or its like.
    pub(crate) has_macro: bool,
    /// A line starts with `(*`.
    pub(crate) has_ml_comment: bool,
    /// The first use in a rule of a standard library's `list(x)` or its like.
    pub(crate) applied_symbol: Option<TextRange>,
    /// `x?`, `x*` or `x+` in a rule, but not an unquoted operator as in `expr+term`.
    pub(crate) has_suffix: bool,
    /// The `<` of the first type that follows an action.
    pub(crate) type_after_action: Option<TextRange>,
    /// Each use of single quotes around several characters, such as `'PLUS'`.
    long_quotes: Vec<TextRange>,
    /// Each without its `%`, and with the character that follows on its line.
    directives: FxHashSet<(&'t str, Option<char>)>,
}

impl<'t> Clues<'t> {
    pub(crate) fn of(text: &'t str, is_yacc_name: bool) -> Self {
        let clues = Self { text, is_yacc_name, ..Self::default() };
        let mut walk = Walk { text, clues, ..Walk::default() };
        walk.run();
        walk.clues
    }

    /// Whether it has one of these directives, given without `%` and with spaces between.
    pub(crate) fn has_any(&self, names: &str) -> bool {
        names.split(' ').any(|name| self.directives.contains(&(name, None)))
    }

    /// Whether it has this directive with `next` after it.
    pub(crate) fn has_before(&self, name: &str, next: char) -> bool {
        self.directives.contains(&(name, Some(next)))
    }

    /// The first token such as `'PLUS'`, in a file that names its tokens as grmtools does. Beginners
    /// write `'<='` and `'if'` in Bison files, and `'NUM'` for a token that they have declared.
    pub(crate) fn quoted_name(&self) -> Option<TextRange> {
        let is_name = |it: &TextRange| {
            let name = self.text[*it].trim_matches('\'');
            name.chars().all(|c| c.is_ascii_uppercase() || c == '_')
        };
        let mut names = self.long_quotes.iter().copied().filter(is_name);
        let first = names.next()?;
        let has_several = names.any(|it| self.text[it] != self.text[first]);
        let is_unlike_bison = self.is_bare() && !self.has_any("token") && !self.text.contains("$$");
        (has_several && is_unlike_bison && self.has_any("start")).then_some(first)
    }

    /// It has nothing that ties it to C or to Bison.
    pub(crate) fn is_bare(&self) -> bool {
        !self.has_bison_directive && self.prologues.is_empty() && !self.has_any("union")
    }
}

#[derive(Default)]
struct Walk<'t> {
    text: &'t str,
    clues: Clues<'t>,
    is_after_type: bool,
    section: u8,
    words_in_rules: usize,
}

impl<'t> Walk<'t> {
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
            if std::mem::take(&mut starts_line)
                && !matches!(bytes[start], b'%' | b'#' | b'{')
                && self.clues.first_statement.is_empty()
            {
                self.clues.first_statement = &self.text[start..line_end(bytes, start)];
            }
        }
    }

    fn percent(&mut self, at: usize) -> usize {
        let rest = &self.text[at + 1..];
        self.clues.has_old_form |= rest.starts_with(['<', '>', '=', '0', '2'])
            || rest.starts_with('{') && self.section == 1;
        if rest.starts_with('{') {
            let end = end_of(self.text.as_bytes(), at, "%}").unwrap_or(self.text.len());
            self.clues.prologues.push(&self.text[at + 2..end]);
            self.clues.is_sectioned = true;
            return end;
        }
        if rest.starts_with(['%', '}']) {
            self.section += u8::from(rest.starts_with('%'));
            self.clues.is_sectioned = true;
            return at + 2;
        }
        let (name, after) = rest.split_at(run_end(rest, 0, |c| is_word(c) || c == '-'));
        if name.starts_with(|c: char| c.is_ascii_uppercase())
            && after.starts_with('%')
            && !after[1..].starts_with(['%', '{', '}'])
        {
            self.clues.has_placeholder = true;
            return at + name.len() + 2;
        }
        self.directive(name, after.trim_start_matches([' ', '\t']).chars().next());
        at + 1 + name.len()
    }

    fn directive(&mut self, name: &'t str, next: Option<char>) {
        self.is_after_type = name == "type";
        self.clues.directives.extend([(name, None), (name, next)]);
        match name {
            "union" => self.clues.is_sectioned = true,
            "define" | "language" | "skeleton" | "require" | "glr-parser" | "locations"
            | "empty" | "precedence" | "printer" | "defines" | "header" => {
                self.clues.has_bison_directive = true;
            }
            "code" => self.clues.has_bison_directive |= next != Some('{'),
            _ => {}
        }
    }

    fn code(&mut self, start: usize) -> usize {
        let (bytes, mut at, mut depth) = (self.text.as_bytes(), start + 1, 1_usize);
        while depth > 0 && at < bytes.len() {
            depth = depth + usize::from(bytes[at] == b'{') - usize::from(bytes[at] == b'}');
            at = skip_c(bytes, at).unwrap_or(bytes.len());
        }
        if self.section == 1 && bytes.get(at) == Some(&b'<') {
            self.clues.type_after_action.get_or_insert(span(at, at + 1));
        }
        at
    }

    fn quote(&mut self, at: usize) -> usize {
        let end = skip_c(self.text.as_bytes(), at).unwrap_or(self.text.len());
        let quoted = &self.text[at..end];
        if quoted.chars().nth(3).is_some() && !quoted.contains('\\') {
            self.clues.long_quotes.push(span(at, end));
        }
        end
    }

    fn mark(&mut self, at: usize, starts_line: bool) -> usize {
        let rest = &self.text[at..];
        let (word, after) = rest[1..].split_at(run_end(&rest[1..], 0, is_word));
        match rest.as_bytes()[0] {
            b':' => self.clues.has_bnf_rule |= !self.clues.is_sectioned,
            b'(' => self.clues.has_ml_comment |= starts_line,
            b'@' => self.clues.has_placeholder |= !word.is_empty() && after.starts_with('@'),
            b'#' if starts_line => {
                self.clues.has_macro |= matches!(word, "if" | "ifdef" | "ifndef");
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
            (b'=', Some(b'{'), 1) => self.clues.has_old_form = true,
            (b'(', Some(b'<'), 0) if self.is_after_type => self.clues.has_typed_arguments = true,
            _ => return false,
        }
        true
    }

    fn word(&mut self, at: usize) -> usize {
        let end = run_end(self.text, at, is_word);
        let (word, after) = (&self.text[at..end], &self.text[end..]);
        self.words_in_rules += usize::from(self.section == 1);
        if self.words_in_rules == 1 && has_result_type(after) {
            self.clues.has_result_type = true;
        } else if word.starts_with("BISONPRE") || word.starts_with("m4_") && after.starts_with('(')
        {
            self.clues.has_macro = true;
        } else if self.section == 1 {
            match after.as_bytes() {
                [b'(', ..] if LIBRARY.split(' ').any(|it| it == word) => {
                    self.clues.applied_symbol.get_or_insert(span(at, end + 1));
                }
                [b'?' | b'*' | b'+', next, ..] => self.clues.has_suffix |= !is_word((*next).into()),
                _ => {}
            }
        }
        end
    }
}

/// The `-> Type:` after the name of a rule.
fn has_result_type(after: &str) -> bool {
    let Some(rest) = after.trim_start().strip_prefix("->") else { return false };
    let head = rest.split(['{', '|', '"']).next().unwrap_or(rest).replace("::", "");
    head.split_once(':')
        .is_some_and(|(result, _)| !result.ends_with('\'') && !result.trim().contains(['\n', '\r']))
}
