//! The uses of named values in Rust code.

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use super::{Reader, lexer};
use crate::builder::span;
use crate::scan::{Draft, run_end};
use crate::{Reference, Target};

/// What a word is in Rust, as far as its neighbours tell.
#[derive(PartialEq)]
enum Usage {
    Variable,
    /// A field, a method, a macro or a part of a path.
    Other,
    /// A variable whose name matters too, as in `Point { x }` and `"{x}"`.
    Pun,
}

impl Reader<'_> {
    /// Checks the names of the values, and adds the action if there is one.
    pub(super) fn attach_action(&mut self, draft: &mut Draft, code: Option<TextRange>) {
        let text = self.cursor.builder.text;
        let mut labels: FxHashMap<&str, (usize, TextRange)> = FxHashMap::default();
        for (index, label) in
            draft.elements.iter().enumerate().filter_map(|(at, it)| Some((at, it.label?)))
        {
            let (_, first) = *labels.entry(&text[label]).or_insert((index, label));
            if first != label {
                self.cursor.redeclared(label, first, "already names a value of this alternative");
            }
        }
        let Some(code) = code else { return };
        let (mut references, mut puns) = (Vec::new(), FxHashSet::default());
        for (range, usage) in words(&text[..code.end().into()], code) {
            match (labels.get(&text[range]), usage) {
                (None, Usage::Pun) if &text[range] == "<>" => puns.extend(0..draft.elements.len()),
                (Some(&(index, _)), Usage::Pun) => _ = puns.insert(index),
                (Some(&(index, _)), Usage::Variable) => references.push((index, range)),
                _ => {}
            }
        }
        // Replacing the word would change a pun's meaning, so such a label is not offered for it.
        references.retain(|(index, _)| !puns.contains(index));
        puns.into_iter().for_each(|index| draft.elements[index].label = None);
        let reference = |(index, range)| Reference::by_label(range, Target::Element(index as u32));
        draft.push_action(code, references.into_iter().map(reference).collect());
    }
}

/// The words of the code, each `<>`, and the names that its strings put in braces.
fn words(text: &str, code: TextRange) -> Vec<(TextRange, Usage)> {
    let (bytes, mut at) = (text.as_bytes(), usize::from(code.start()));
    // For each open bracket, whether it could be that of a struct.
    let (mut found, mut brackets) = (Vec::new(), Vec::new());
    while let Some(first) = text[at..].chars().next() {
        let start = at;
        at = text.ceil_char_boundary(lexer::skip(bytes, at).unwrap_or(bytes.len()));
        let in_struct = brackets.last() == Some(&true);
        match first {
            '{' => brackets.push(text[..start].trim_end().ends_with(lexer::is_name_part)),
            '(' | '[' => brackets.push(false),
            ')' | ']' | '}' => _ = brackets.pop(),
            '<' if in_struct && text[at..].starts_with('>') => {
                found.push((span(start, at + 1), Usage::Pun))
            }
            '"' => found.extend(text[start..at].match_indices('{').map(|(offset, _)| {
                let name = start + offset + 1;
                (span(name, run_end(text, name, lexer::is_name_part)), Usage::Pun)
            })),
            _ if lexer::is_name_part(first) && at - start == first.len_utf8() => {
                at = run_end(text, start, lexer::is_name_part);
                found.push((span(start, at), usage(&text[..start], &text[at..], in_struct)));
            }
            _ => {}
        }
    }
    found
}

fn usage(before: &str, after: &str, in_struct: bool) -> Usage {
    let (previous, next) = (before.trim_end(), after.trim_start());
    let starts_field = in_struct && previous.ends_with(['{', ',']);
    let is_member = previous.ends_with('.') && !previous.ends_with("..") || before.ends_with('\'');
    let is_in_path = previous.ends_with("::") || next.starts_with("::");
    let is_macro = after.starts_with('!') && !after.starts_with("!=");
    if is_member || is_in_path || is_macro || starts_field && next.starts_with(':') {
        Usage::Other
    } else if starts_field && next.starts_with([',', '}']) {
        Usage::Pun
    } else {
        Usage::Variable
    }
}
