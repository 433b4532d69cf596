//! Adding and removing alternatives, rules and lines in the style of the text around them.

use grammar_syntax::{Alternative, Change, Edit, Rule, SymbolId, TextRange, TextSize, TokenKind};

use super::{Source, final_action, insert, replace};

/// A rule on one line stays on it up to about this length.
const SHORT_LINE: usize = 80;
pub(super) const LINE_ENDS: [char; 2] = ['\r', '\n'];

impl<'a> Source<'a> {
    /// The file's line end, and what a line must start with.
    pub(crate) fn line_break(self) -> String {
        format!("{}{}", self.line_end(), self.syntax.line_prefix)
    }

    pub(super) fn line_end(self) -> &'static str {
        let first = TextSize::of(self.line_after(TextSize::default()));
        Some(self.line_end_at(first)).filter(|it| !it.is_empty()).unwrap_or("\n")
    }

    /// Empty if no line ends at `offset`.
    fn line_end_at(self, offset: TextSize) -> &'static str {
        let rest = &self.text[offset.into()..];
        ["\r\n", "\n", "\r"].into_iter().find(|it| rest.starts_with(it)).unwrap_or_default()
    }

    /// The start of the next line, if only blanks follow `offset` on its own.
    fn past_blank_line(self, offset: TextSize) -> Option<TextSize> {
        let rest = Some(self.line_after(offset)).filter(|it| it.trim().is_empty())?;
        let end = offset + TextSize::of(rest);
        Some(end + TextSize::of(self.line_end_at(end)))
    }

    /// The text from the start of the line up to `offset`.
    pub(super) fn line_before(self, offset: TextSize) -> &'a str {
        let before = &self.text[..offset.into()];
        &before[memchr::memrchr2(b'\r', b'\n', before.as_bytes()).map_or(0, |it| it + 1)..]
    }

    /// The text from `offset` up to the line's end.
    fn line_after(self, offset: TextSize) -> &'a str {
        let after = &self.text[offset.into()..];
        &after[..memchr::memchr2(b'\r', b'\n', after.as_bytes()).unwrap_or(after.len())]
    }

    /// The blanks before `offset`, if nothing else stands before it on its line.
    pub(crate) fn indentation(self, offset: TextSize) -> Option<&'a str> {
        let before = self.line_before(offset);
        Some(before.strip_prefix(self.syntax.line_prefix)?).filter(|it| it.trim().is_empty())
    }

    /// Where a new line can start after `offset`: behind the comments that end its line.
    pub(crate) fn end_of_line(self, offset: TextSize) -> TextSize {
        let rest = self.tokens_in(TextRange::at(offset, TextSize::of(self.line_after(offset))));
        let comments = rest.iter().take_while(|it| it.kind.is_trivia());
        let last = comments.filter(|it| it.kind == TokenKind::Comment).last();
        last.map_or(offset, |it| it.range.start() + TextSize::of(self.text[it.range].trim_end()))
    }

    /// The comments that start in `range`, outside code.
    pub(crate) fn comments_in(self, range: TextRange) -> impl Iterator<Item = TextRange> {
        self.tokens_in(range).iter().filter(|it| it.kind == TokenKind::Comment).map(|it| it.range)
    }

    /// Whether the comment has a closing mark, so that text may follow it on its line.
    pub(super) fn is_closed(self, comment: TextRange) -> bool {
        let (open, close) = self.spelling().comment;
        !close.is_empty() && self.text[comment].starts_with(open)
    }

    /// Removes `range`, and its lines if they hold nothing else, but leaves `comments` behind.
    pub(crate) fn remove(self, range: TextRange, comments: &[TextRange]) -> Edit {
        let (indentation, after) = (self.indentation(range.start()), self.line_after(range.end()));
        let next_line = self.past_blank_line(range.end());
        if let Some(&last) = comments.last() {
            let between = self.line_break() + indentation.unwrap_or_default();
            let texts: Vec<&str> = comments.iter().map(|&it| self.text[it].trim_end()).collect();
            let end = if next_line.is_some() || self.is_closed(last) { "" } else { &between };
            return replace(range, texts.join(&between) + end);
        }
        let before = self.line_before(range.start());
        if indentation.is_none() {
            let blanks = TextSize::of(&before[before.trim_end().len()..]);
            return replace(TextRange::new(range.start() - blanks, range.end()), "");
        }
        let Some(end) = next_line else {
            let blanks = TextSize::of(after) - TextSize::of(after.trim_start());
            return replace(TextRange::new(range.start(), range.end() + blanks), "");
        };
        let start = range.start() - TextSize::of(before);
        // Of the blank lines on both sides, one is enough.
        let above = self.text[..start.into()].strip_suffix(self.line_end());
        let blank_above =
            above.is_some_and(|it| self.line_before(TextSize::of(it)).trim().is_empty());
        replace(
            TextRange::new(start, self.past_blank_line(end).filter(|_| blank_above).unwrap_or(end)),
            "",
        )
    }

    /// Removes an alternative and leaves its comments.
    pub(crate) fn remove_alternative(self, alternative: &Alternative) -> Edit {
        let rule = &self.syntax[alternative.rule];
        let range = match self.syntax.alternatives_of(alternative.rule) {
            [_] => rule.range,
            [first, next, ..] if std::ptr::eq(first, alternative) => {
                TextRange::new(alternative.range.start(), next.opener.end())
            }
            _ => alternative.opener.cover(alternative.range),
        };
        self.remove(range, &self.comments_in(range).collect::<Vec<_>>())
    }

    /// Puts several alternatives in the place of one.
    pub(super) fn replace_alternative(self, alternative: &Alternative, texts: &[String]) -> Edit {
        let rule = &self.syntax[alternative.rule];
        let separator = match self.spelling().or {
            Some(or) => self.separator(alternative, or, texts.iter().map(String::len).sum()),
            None => {
                let head = TextRange::new(rule.range.start(), alternative.range.start());
                let tail = TextRange::new(alternative.range.end(), rule.range.end());
                format!("{}{}{}", &self.text[tail], self.line_break(), &self.text[head])
            }
        };
        replace(alternative.range, texts.join(&separator))
    }

    /// What goes between alternatives that take up `length` in the place of this one.
    pub(super) fn separator(self, alternative: &Alternative, or: &str, length: usize) -> String {
        let mut siblings = [alternative]
            .into_iter()
            .chain(self.syntax.alternatives_of(alternative.rule).iter().take(2));
        let model = siblings.find_map(|it| {
            let indentation =
                self.indentation(it.opener.start()).filter(|_| !it.opener.is_empty())?;
            let gap = &self.text[TextRange::new(it.opener.end(), it.range.start())];
            let is_plain = !gap.is_empty() && gap.chars().all(|it| it == ' ' || it == '\t');
            Some(format!("{indentation}{or}{}", if is_plain { gap } else { " " }))
        });
        // A rule's end that has a line to itself stands where its bars would.
        let model = model.or_else(|| {
            let end = self.tokens_in(self.syntax[alternative.rule].range).last()?;
            let indentation = self.indentation(end.range.start()).filter(|it| !it.is_empty())?;
            (end.kind == TokenKind::End).then(|| format!("{indentation}{or} "))
        });
        let rule = &self.text[self.syntax[alternative.rule].range];
        if model.is_none() && rule.len() + length <= SHORT_LINE && !rule.contains(LINE_ENDS) {
            return format!(" {or} ");
        }
        self.line_break()
            + &model.unwrap_or_else(|| {
                let before = self.line_before(alternative.range.start());
                let before = before.strip_prefix(self.syntax.line_prefix).unwrap_or(before);
                let blanks = before.chars().map(|it| if it == '\t' { it } else { ' ' });
                let mut blanks: String = blanks.take(SHORT_LINE / 2).collect();
                blanks.truncate(blanks.strip_suffix("  ").map_or(blanks.len(), str::len));
                format!("{blanks}{or} ")
            })
    }

    /// Moves the bars of a symbol's rules back under the colon, if they were there when the rules
    /// had the name `was`.
    pub(super) fn realign(self, symbol: SymbolId, was: &str) -> Vec<Edit> {
        let mut edits = Vec::new();
        for rule in self.syntax.rules.iter().filter(|it| it.lhs == symbol) {
            let colon =
                self.line_before(self.syntax.alternatives[rule.alternatives.start].opener.start());
            let (now, name) = (colon.chars().count(), self.text[rule.name].chars().count());
            let Some(column) = (now + was.chars().count()).checked_sub(name) else { continue };
            let starts = self.text[rule.range].match_indices('\n');
            let starts = Vec::from_iter(
                starts.map(|it| rule.range.start() + TextSize::new(it.0 as u32 + 1)),
            );
            let is_bar = |&start: &TextSize| {
                let rest = self.line_after(start).strip_prefix(&" ".repeat(column));
                rest.is_some_and(|it| it.starts_with(['|', ';']))
            };
            if now != column
                && !colon.trim().is_empty()
                && !colon.contains('\t')
                && starts.iter().all(is_bar)
            {
                let blanks = |start| TextRange::at(start, TextSize::new(column as u32));
                edits.extend(starts.into_iter().map(|it| replace(blanks(it), " ".repeat(now))));
            }
        }
        edits
    }

    /// Adds a rule of one alternative below `model`, laid out like it.
    pub(crate) fn add_rule(self, model: &Rule, name: &str, alternative: &str) -> Edit {
        let (spelling, line_break) = (self.spelling(), self.line_break());
        let alternatives = &self.syntax.alternatives[model.alternatives.clone()];
        let only = |range: TextRange, kind| {
            let mut marks =
                self.tokens_in(range).iter().filter(|it| it.kind != TokenKind::Whitespace);
            (marks.next()?.kind == kind && marks.next().is_none()).then(|| &self.text[range])
        };
        let head = TextRange::new(model.name.end(), alternatives[0].range.start());
        let defines = format!(" {} ", spelling.defines);
        let defines = only(head, TokenKind::Defines)
            .filter(|it| it.ends_with([' ', '\t']))
            .unwrap_or(&defines);
        let tail =
            TextRange::new(alternatives[alternatives.len() - 1].range.end(), model.range.end());
        let end = only(tail, TokenKind::End).unwrap_or(spelling.rule_end);

        let above = if self.text[model.range].contains(LINE_ENDS) { self.line_end() } else { "" };
        let indentation = self.indentation(model.range.start()).unwrap_or_default();
        let (result, action) =
            self.spelling().typed_rule.filter(|_| self.declares_type(model)).unwrap_or_default();
        let text = format!(
            "{above}{line_break}{indentation}{name}{result}{defines}{alternative}{action}{end}"
        );
        insert(self.end_of_line(model.range.end()), text)
    }

    /// Whether a type follows the rule's name. Every rule of its file then needs a type and an action.
    pub(super) fn declares_type(self, rule: &Rule) -> bool {
        self.spelling().typed_rule.is_some() && self.syntax[rule.lhs].value_type.is_some()
    }

    /// Gives an alternative without a `%prec` the precedence of the token that is written so.
    pub(crate) fn add_prec(self, alternative: &Alternative, token: &str) -> Option<Edit> {
        if self.has_writer() {
            return self.write(Change::TakePrecedence(alternative, token))?.pop();
        }
        let (before, after) = self.spelling().prec?;
        let action = final_action(alternative).and(alternative.elements.last());
        Some(match action {
            Some(action) => insert(action.range.start(), format!("{before}{token}{after} ")),
            None => insert(alternative.range.end(), format!(" {before}{token}{after}")),
        })
    }
}
