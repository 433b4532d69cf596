//! The edits that lead from one text to another.

use grammar_syntax::{Edit, TextRange, TextSize};
use similar::{Algorithm, DiffTag, capture_diff_slices};

/// Whole lines that differ, each run of them trimmed to the characters that do.
pub(crate) fn difference(old: &str, new: &str) -> Vec<Edit> {
    let [old_lines, new_lines] = [old, new].map(|it| Vec::from_iter(it.split_inclusive('\n')));
    let (mut edits, mut offset) = (Vec::new(), TextSize::default());
    for change in capture_diff_slices(Algorithm::Myers, &old_lines, &new_lines) {
        let length = old_lines[change.old_range()].iter().map(|it| TextSize::of(*it)).sum();
        if change.tag() != DiffTag::Equal {
            let text = new_lines[change.new_range()].concat();
            edits.push(Edit { range: TextRange::at(offset, length), text });
        }
        offset += length;
    }
    joined(edits).unwrap_or_default().into_iter().map(|it| trimmed(old, it)).collect()
}

fn trimmed(old: &str, Edit { range, text }: Edit) -> Edit {
    // A place between CR and LF is no place to an editor.
    let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
        let same = pairs.take_while(|(a, b)| a == b && !matches!(a, '\r' | '\n'));
        same.map(|it| it.0.len_utf8()).sum()
    };
    let was = &old[range];
    let start = shared(&mut was.chars().zip(text.chars()));
    let (was, now) = (&was[start..], &text[start..]);
    let line_end = ["\r\n", "\n"].into_iter().find(|it| was.ends_with(it) && now.ends_with(it));
    let line_end = line_end.map_or(0, str::len);
    let [was, now] = [was, now].map(|it| &it[..it.len() - line_end]);
    let end = shared(&mut was.chars().rev().zip(now.chars().rev()));
    let range = TextRange::at(
        range.start() + TextSize::new(start as u32),
        TextSize::of(&was[..was.len() - end]),
    );
    Edit { range, text: now[..now.len() - end].to_owned() }
}

/// Sorted, with those that touch made one, since editors differ on their order. `None` if any overlap.
pub(crate) fn joined(mut edits: Vec<Edit>) -> Option<Vec<Edit>> {
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    let mut all: Vec<Edit> = Vec::new();
    for edit in edits {
        match all.last_mut() {
            Some(last) if last.range.end() < edit.range.start() => all.push(edit),
            Some(last)
                if last.range.end() == edit.range.start()
                    || last.text.is_empty() && edit.text.is_empty() =>
            {
                last.range = last.range.cover(edit.range);
                last.text += &edit.text;
            }
            Some(_) => return None,
            None => all.push(edit),
        }
    }
    Some(all)
}
