//! The first section: definitions, start conditions, options and code.

use super::{Definition, Mention, Named, Reader, Span, name_length};
use crate::builder::span;
use crate::lexers::Condition;
use crate::{ProblemKind, Severity};

/// Past this, names of start conditions are not looked up. The automaton refuses far fewer.
const MAX_CONDITIONS: usize = 1000;

impl Reader<'_> {
    /// Whether the `%%` that ends the section was found.
    pub(super) fn read_definitions(&mut self) -> bool {
        while self.at < self.text.len() {
            let rest = self.rest();
            if rest.starts_with("%%") {
                self.spans.push((span(self.at, self.at + 2), Span::Directive));
                self.at = self.next_line();
                self.note_uses_in_definitions();
                return true;
            } else if self.at_line_end() || rest.starts_with("#line") || rest.starts_with("# line")
            {
                self.at = self.next_line();
            } else if rest.starts_with([' ', '\t']) {
                let code = self.indented_lines();
                self.code.before.push(code);
            } else if rest.starts_with("%{") {
                let code = self.code_block();
                self.code.before.push(code);
            } else if rest.starts_with("/*") {
                self.read_comment();
            } else if rest.starts_with('%') {
                self.read_directive();
            } else if name_length(rest.as_bytes()) > 0 {
                self.read_definition();
            } else if rest.starts_with("//") {
                self.refuse_line("flex has no `//` comments here: write `/* … */`, or indent it");
            } else {
                self.refuse_line(
                    "expected a definition, a directive or `%%`; code goes between `%{` and `%}`",
                );
            }
        }
        self.note_uses_in_definitions();
        if !self.damaged {
            let end = self.text.trim_end().len();
            let start = self.text[..end].rfind('\n').map_or(0, |at| at + 1);
            self.error(span(start, end), "the file ends before the `%%` that starts the rules");
        }
        false
    }

    fn read_comment(&mut self) {
        let start = self.at;
        let Some(length) = self.rest()[2..].find("*/") else {
            self.error(span(start, start + 2), "this comment is never closed");
            self.at = self.text.len();
            return;
        };
        self.at += length + 4;
        self.spans.push((span(start, self.at), Span::Comment));
        self.skip_blanks();
        if self.at_line_end() {
            self.at = self.next_line();
        } else {
            self.refuse_line("flex allows nothing after a comment on its line");
        }
    }

    fn read_directive(&mut self) {
        let start = self.at;
        let length = name_length(&self.rest().as_bytes()[1..]);
        let word = self.rest()[1..=length].to_ascii_lowercase();
        self.spans.push((span(start, start + 1 + length), Span::Directive));
        let is_table_size = word.starts_with(['a', 'c', 'e', 'k', 'n', 'o', 'p', 'r'])
            && word[1..].bytes().all(|it| it.is_ascii_digit());
        if word.starts_with("option") {
            self.at += "%option".len();
            self.read_options();
        } else if word == "top" {
            let code = self.top_block();
            self.code.before.push(code);
        } else if word.starts_with(['s', 'x']) {
            self.at += 1 + length;
            self.read_conditions(word.starts_with('x'));
        } else if is_table_size || word.starts_with("pointer") || word.starts_with("array") {
            self.at = self.next_line();
        } else {
            let place = span(start, if length > 0 { start + 1 + length } else { self.line_end() });
            let message = format!("flex has no directive `{}`", &self.text[place]);
            self.report(Severity::Error, ProblemKind::UnknownDirective, place, message);
            self.at = self.next_line();
        }
    }

    fn read_conditions(&mut self, exclusive: bool) {
        let (start, before) = (self.at, self.mentions.len());
        self.skip_blanks();
        while let Some(place) = self.name().filter(|_| self.conditions.len() < MAX_CONDITIONS) {
            let name = &self.text[place];
            let known = self.condition(name);
            let index = known.unwrap_or(self.conditions.len());
            if known.is_some() {
                let message = format!("the start condition `{name}` is already declared");
                self.report(Severity::Warning, ProblemKind::Redeclaration, place, message);
            } else {
                self.conditions.push(Condition::new(name, exclusive));
            }
            let (named, declares) = (Named::Condition(index), known.is_none());
            self.mentions.push(Mention { range: place, named, declares });
            self.skip_blanks();
        }
        if self.conditions.len() == MAX_CONDITIONS {
            let message = "this lexer is not analysed, because it has too many start conditions";
            self.notice(message);
        } else if !self.at_line_end() {
            return self.refuse_line("this line takes only names, with blanks between them");
        } else if self.mentions.len() == before {
            self.error(span(start - 1, start), "expected the name of a start condition");
        }
        self.at = self.next_line();
    }

    fn read_definition(&mut self) {
        let Some(name) = self.name() else { return };
        self.skip_blanks();
        let (pattern, index) = (span(self.at, self.line_end()), self.definitions.len());
        self.at = self.next_line();
        let word = &self.text[name];
        if pattern.is_empty() {
            self.error(name, format!("the definition of `{word}` has no pattern"));
        }
        if let Some(&first) = self.defined.get(word) {
            let (first, message) =
                (self.definitions[first].name, format!("`{word}` is defined twice"));
            self.report(Severity::Error, ProblemKind::Redeclaration, name, message)
                .also(first, "first defined here");
            return;
        }
        self.defined.insert(word, index);
        self.definitions.push(Definition { name, pattern });
        self.mentions.push(Mention {
            range: name,
            named: Named::Definition(index),
            declares: true,
        });
        self.spans.push((pattern, Span::Pattern));
    }

    /// A definition may use a later one, so this waits for the end of the section.
    fn note_uses_in_definitions(&mut self) {
        for index in 0..self.definitions.len() {
            self.note_uses(self.definitions[index].pattern);
        }
    }

    /// Records each `{NAME}` of a pattern that is outside quotes and brackets.
    pub(super) fn note_uses(&mut self, pattern: text_size::TextRange) {
        let (bytes, start) = (self.text[pattern].as_bytes(), usize::from(pattern.start()));
        let (mut at, mut closer) = (0, None);
        while let Some(&byte) = bytes.get(at) {
            at += 1;
            match (byte, closer) {
                (b'\\', _) => at += 1,
                (b'[', Some(b']')) if bytes[at..].starts_with(b":") => {
                    let is_part = |it: &&u8| it.is_ascii_alphabetic() || **it == b'^';
                    let end = at + 1 + bytes[at + 1..].iter().take_while(is_part).count();
                    if bytes[end..].starts_with(b":]") {
                        at = end + 2;
                    }
                }
                (_, Some(wanted)) => closer = closer.filter(|_| byte != wanted),
                (b'"', None) => closer = Some(b'"'),
                (b'[', None) => {
                    closer = Some(b']');
                    // A `]` that comes first is a member.
                    at += usize::from(bytes[at..].starts_with(b"^"));
                    at += usize::from(bytes[at..].starts_with(b"]"));
                }
                (b'{', None) => {
                    let name = span(start + at, start + at + name_length(&bytes[at..]));
                    if let Some(&index) = self.defined.get(&self.text[name]) {
                        self.mentions.push(Mention::of(Named::Definition(index), name));
                    }
                }
                _ => {}
            }
        }
    }
}
