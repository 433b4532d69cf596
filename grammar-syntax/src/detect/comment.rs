//! Comments that choose a setting for their file: `/* grammar-lsp: dialect=NAME */`.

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

/// The `KEY=VALUE` in a comment such as `/* grammar-lsp: method=ielr */`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CommentedSetting<'t> {
    /// From the key to the end of the value.
    pub range: TextRange,
    /// It ends at a blank or with the comment.
    pub value: &'t str,
}

pub(super) fn choices(text: &str) -> impl Iterator<Item = Choice> {
    commented_settings(text, "dialect").into_iter().map(|it| {
        let name = &it.value[..run_end(it.value, 0, is_word)];
        Choice { range: it.range, dialect: Dialect::from_name(name) }
    })
}

/// The values that comments within 8 KB of either end of the text give to `key`, in order.
pub fn commented_settings<'t>(text: &'t str, key: &str) -> Vec<CommentedSetting<'t>> {
    let head = 0..text.len().min(WINDOW + MARK.len() - 1);
    let tail = text.len().saturating_sub(WINDOW).max(WINDOW).min(text.len())..text.len();
    let marks = [head, tail].into_iter().flat_map(|part| {
        let found = memchr::memmem::find_iter(&text.as_bytes()[part.clone()], MARK);
        found.map(move |at| part.start + at)
    });
    marks.filter_map(|at| setting_after(text, at, key)).collect()
}

fn setting_after<'t>(text: &'t str, mark: usize, key: &str) -> Option<CommentedSetting<'t>> {
    let text = &text[..text.floor_char_boundary(mark + WINDOW)];
    let line = &text[..line_end(text.as_bytes(), mark)];
    let (between, rest) = line[mark + MARK.len()..].split_once(key)?;
    let value = rest.trim_start().strip_prefix('=')?.trim_start();
    let closers = BLOCK_COMMENTS.iter().filter_map(|it| value.find(it.1));
    let end = closers.chain(value.find(char::is_whitespace)).min().unwrap_or(value.len());
    let name = value[..end].trim_end_matches([',', ';', '.']);
    let start = mark + MARK.len() + between.len();
    let range = span(start, line.len() - value.len() + name.len());
    let before = &text[text.floor_char_boundary(start.saturating_sub(WINDOW))..start];
    (!between.contains(MARK) && is_comment(before, &text[start..]))
        .then_some(CommentedSetting { range, value: name })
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
        && (line_before.trim_start().trim_start_matches('%').trim().starts_with(MARK)
            && line_before.contains('%')
            || LINE_COMMENTS.iter().any(|it| line_before.contains(it))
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
