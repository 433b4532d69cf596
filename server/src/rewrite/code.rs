//! Putting the code of one action at the start of another, in the language of the actions.

use grammar_syntax::{Action, ActionLanguage, Alternative, Edit, TextRange, TextSize};

use super::layout::LINE_ENDS;
use super::{Refusal, Source, ensure, final_action, insert, replace};

/// Code that is put together stays on one line up to about this length.
const SHORT_CODE: usize = 70;
const INDENT: &str = "    ";

/// Lines of code, without the indentation that they share.
pub(super) type Code = Vec<String>;

impl Source<'_> {
    pub(super) fn language(self) -> Result<ActionLanguage, Refusal> {
        let of_dialect = self.syntax.dialect.generator().language;
        (self.syntax.options.language.or(of_dialect))
            .ok_or("its action cannot be joined to another")
    }

    /// What is between the action's braces after the edits, if that can run within another action.
    pub(super) fn code_of(self, action: &Action, edits: &[Edit]) -> Result<Code, Refusal> {
        ensure(self.text[action.code].starts_with('{'), "its action has no braces")?;
        let inside = self.trimmed(self.inside(action.code));
        let text = self.patched(inside, edits);
        let loops = ["for", "while", "switch"].iter().any(|it| has_word(&text, it));
        let leaves = has_word(&text, "break") && !loops || has_word(&text, "YYBACKUP");
        ensure(!leaves, "its action leaves early, and would skip the next one")?;
        // Indentation may be part of a string that goes on over several lines.
        if text.contains(['`', '\\'])
            && text.lines().any(|it| it.ends_with('\\') || it.contains('`'))
            || text.contains("R\"")
            || text.lines().any(|it| it.matches('"').count() % 2 == 1)
        {
            return Ok(vec![text]);
        }
        let blanks = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let later = text.lines().skip(1).filter(|it| !it.trim().is_empty() && !it.starts_with('#'));
        let first = self.indentation(inside.start()).map(str::len);
        let shared = later.map(blanks).chain(first).min().unwrap_or(0);
        Ok(text.lines().map(|it| it[blanks(it).min(shared)..].trim_end().to_owned()).collect())
    }

    /// In a block of its own if it may declare a name, which the code after it must not see.
    pub(super) fn enclosed(self, code: Code) -> Code {
        let text = code.join("\n");
        let mut statements = text.split([';', '\n']).map(str::trim).filter(|it| !it.is_empty());
        if statements.all(declares_nothing) {
            return code;
        }
        match &code[..] {
            [line] if !has_line_comment(line) => vec![format!("{{ {line} }}")],
            _ => [vec!["{".to_owned()], indented(code), vec!["}".to_owned()]].concat(),
        }
    }

    /// Makes `code` run at the start of the action.
    pub(super) fn prepend(self, action: &Action, code: &[String]) -> Result<Edit, Refusal> {
        ensure(self.text[action.code].starts_with('{'), "an action has no braces")?;
        let inside = self.trimmed(self.inside(action.code));
        if inside.is_empty() {
            return Ok(replace(action.code, self.block(code, action.code.start())));
        }
        let before = self.line_before(inside.start());
        let between = match self.on_one_line(code) {
            Some(line) if self.indentation(inside.start()).is_none() => {
                return Ok(insert(inside.start(), line + self.joint(&code[code.len() - 1])));
            }
            _ => self.line_break() + &blanked(before),
        };
        Ok(insert(inside.start(), self.joined(code, &between) + &between))
    }

    /// Makes `code` run at the start of the alternative's final action, or as a new one.
    pub(super) fn prepend_to_final(
        self,
        alternative: &Alternative,
        code: &[String],
    ) -> Result<Edit, Refusal> {
        if let Some(action) = final_action(alternative) {
            return self.prepend(action, code);
        }
        // Where each alternative is a rule, its action comes after the rule's end.
        ensure(self.spelling().or.is_some(), "a rule that uses it has no action to take its code")?;
        let block = self.block(code, alternative.range.start());
        Ok(insert(alternative.range.end(), format!(" {block}")))
    }

    /// A whole action, on the line that holds `place`.
    fn block(self, code: &[String], place: TextSize) -> String {
        if let Some(line) = self.on_one_line(code) {
            return format!("{{ {line} }}");
        }
        let outer = self.line_break() + &blanked(self.line_before(place));
        let inner = outer.clone() + INDENT;
        format!("{{{inner}{}{outer}}}", self.joined(code, &inner))
    }

    fn joined(self, code: &[String], between: &str) -> String {
        let later = code.iter().skip(1).map(|line| match line.is_empty() {
            true => self.line_break(),
            false => format!("{between}{line}"),
        });
        code.iter().take(1).cloned().chain(later).collect()
    }

    fn on_one_line(self, code: &[String]) -> Option<String> {
        let is_open =
            |it: &String| has_line_comment(it) || it.contains(LINE_ENDS) || it.ends_with('{');
        let (last, others) = code.split_last().filter(|_| !code.iter().any(is_open))?;
        let line = others.iter().flat_map(|it| [it, self.joint(it)]).collect::<String>() + last;
        (line.len() <= SHORT_CODE).then_some(line)
    }

    /// What stands for the line end after a statement.
    fn joint(self, line: &str) -> &'static str {
        let ends_statement =
            self.language() == Ok(ActionLanguage::Go) && !line.ends_with([';', ',']);
        if ends_statement { "; " } else { " " }
    }

    /// Refuses an action that means something else when it is there twice.
    pub(super) fn can_be_copied(self, action: &Action) -> Result<(), Refusal> {
        let code = &self.text[action.code];
        let has_label = code.split("goto ").skip(1).any(|rest| {
            let label = rest.trim_start().split(|it| !is_word(it)).next().unwrap_or_default();
            code.contains(&format!("{label}:"))
        });
        let has_static =
            code.lines().any(|it| it.trim_start_matches(['{', ' ', '\t']).starts_with("static "));
        ensure(
            !has_label && !has_static,
            "an action with a label or a static variable would be there twice",
        )
    }

    /// Whether the action does nothing but assign values to its result or to fields of it.
    pub(super) fn only_sets_result(self, action: &Action) -> bool {
        let results = action.references.iter().filter(|it| super::values::is_result(it));
        let marks: Vec<Edit> = results.map(|it| replace(it.range, "$$")).collect();
        let text = self.patched(self.inside(action.code), &marks);
        let mut statements = text.split([';', '\n']).map(str::trim).filter(|it| !it.is_empty());
        statements.all(|statement| {
            let (left, right) = statement.split_once('=').unwrap_or_default();
            let field = left.trim_end().strip_prefix("$$");
            field.is_some_and(|it| it.chars().all(|it| it == '.' || is_word(it)))
                && !["(", "=", "++", "--", "new ", "<-"].iter().any(|it| right.contains(it))
        })
    }

    /// The text of a range with every run of blanks made one, for telling whether code is the same.
    pub(super) fn words(self, range: TextRange) -> Vec<String> {
        self.text[range].split_whitespace().map(str::to_owned).collect()
    }
}

pub(super) fn indented(code: Code) -> Code {
    code.into_iter().map(|it| if it.is_empty() { it } else { format!("{INDENT}{it}") }).collect()
}

pub(super) fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub(super) fn has_word(text: &str, word: &str) -> bool {
    text.split(|it| !is_word(it)).any(|it| it == word)
}

fn has_line_comment(line: &str) -> bool {
    line.contains("//") || line.starts_with('#')
}

/// Blanks as wide as the text.
fn blanked(text: &str) -> String {
    text.chars().map(|it| if it == '\t' { it } else { ' ' }).collect()
}

/// A statement that starts with one name and then a sign is an assignment or a call.
fn declares_nothing(statement: &str) -> bool {
    let rest = statement.trim_start_matches(|it| is_word(it) || it == '$').trim_start();
    let signs = ["=", "(", ".", "->", "[", "++", "--", "+=", "-=", "|=", "&=", "/*", "//", "}"];
    !statement.contains(":=") && (rest.is_empty() || signs.iter().any(|it| rest.starts_with(it)))
}
