//! The comment that names a file's dialect: `/* grammar-lsp: dialect=NAME */`.

use text_size::TextRange;

use super::WINDOW;
use crate::Dialect;
use crate::builder::span;
use crate::scan::{is_word, line_end, run_end, skip_c};

const MARK: &str = "grammar-lsp:";

/// The dialect is not known yet, so the comments of all of them count.
const LINE_COMMENTS: [&str; 3] = ["//", "--", "#"];
const BLOCK_COMMENTS: [(&str, &str); 3] = [("/*", "*/"), ("(*", "*)"), ("{-", "-}")];

pub(super) struct Choice {
    /// Of `dialect=NAME`.
    pub(super) range: TextRange,
    /// `None` if there is none of that name.
    pub(super) dialect: Option<Dialect>,
}

/// Those near either end of the text, in order.
pub(super) fn choices(text: &str) -> impl Iterator<Item = Choice> {
    let head = 0..text.len().min(WINDOW + MARK.len() - 1);
    let tail = text.len().saturating_sub(WINDOW).max(WINDOW).min(text.len())..text.len();
    let marks = [head, tail].into_iter().flat_map(|part| {
        let found = memchr::memmem::find_iter(&text.as_bytes()[part.clone()], MARK);
        found.map(move |at| part.start + at)
    });
    marks.filter_map(|at| choice_after(text, at))
}

fn choice_after(text: &str, mark: usize) -> Option<Choice> {
    let text = &text[..text.floor_char_boundary(mark + WINDOW)];
    let line = &text[..line_end(text.as_bytes(), mark)];
    let (between, rest) = line[mark + MARK.len()..].split_once("dialect")?;
    let value = rest.trim_start().strip_prefix('=')?.trim_start();
    let name = &value[..run_end(value, 0, is_word)];
    let start = mark + MARK.len() + between.len();
    let range = span(start, line.len() - value.len() + name.len());
    let before = &text[text.floor_char_boundary(start.saturating_sub(WINDOW))..start];
    (!between.contains(MARK) && is_comment(before, &text[start..]))
        .then(|| Choice { range, dialect: Dialect::from_name(name) })
}

/// Whether the place between the two texts is in a comment.
fn is_comment(before: &str, after: &str) -> bool {
    let line_before = before.rsplit(['\n', '\r']).next().unwrap_or(before);
    let line = [line_before, &after[..line_end(after.as_bytes(), 0)]].concat();
    let is_open = |(opener, closer): &(&str, &str)| {
        before.rsplit_once(opener).is_some_and(|(_, inside)| !inside.contains(closer))
            && after.contains(closer)
    };
    !is_quoted(line.as_bytes(), line_before.len())
        && (LINE_COMMENTS.iter().any(|it| line_before.contains(it))
            || BLOCK_COMMENTS.iter().any(is_open))
}

fn is_quoted(line: &[u8], place: usize) -> bool {
    let (mut start, mut end) = (0, 0);
    while end <= place {
        let is_apostrophe = line[end] == b'\'' && end > 0 && is_word(line[end - 1].into());
        start = end;
        end = if is_apostrophe { end + 1 } else { skip_c(line, end).unwrap_or(line.len()) };
    }
    matches!(line[start], b'"' | b'\'')
}
