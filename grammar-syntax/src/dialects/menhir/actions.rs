//! The uses of values in OCaml code: `$1`, and variables that labels bind.

use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use super::{Reader, lexer};
use crate::builder::span;
use crate::scan::{Draft, run_end};
use crate::{ProblemKind, Reference, ReferenceForm, Target};

/// A variable that holds the value of an element.
#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub(super) name: TextRange,
    pub(super) element: usize,
    pub(super) form: ReferenceForm,
}

impl Binding {
    pub(super) fn of_labels(draft: &Draft) -> Vec<Self> {
        let labels =
            draft.elements.iter().enumerate().filter_map(|(index, it)| Some((index, it.label?)));
        labels.map(|(element, name)| Self { name, element, form: ReferenceForm::Label }).collect()
    }
}

/// What a word is in OCaml, as far as its neighbours tell.
enum Usage {
    Variable,
    /// A field, an argument's label, or a member of a module.
    Other,
    /// Both at once, as in `{ name }` or `~name`.
    Pun,
}

impl Reader<'_> {
    /// Adds the action, in which `$n` may go up to `count`.
    pub(super) fn attach_action(
        &mut self,
        draft: &mut Draft,
        code: TextRange,
        bindings: &[Binding],
        count: usize,
    ) {
        let text = &self.cursor.builder.text[..code.end().into()];
        let bindings: FxHashMap<&str, Binding> =
            bindings.iter().map(|&it| (&text[it.name], it)).collect();
        let (mut references, mut puns) = (Vec::new(), FxHashSet::default());
        for (range, in_record) in words(text, code) {
            let word = &text[range];
            let is_location = follows_position_keyword(&text[..range.start().into()]);
            if word == "$0" && is_location {
                continue;
            }
            if word.starts_with('$') && word[1..].parse::<u64>().is_ok() {
                references.push(Reference {
                    is_location,
                    ..self.cursor.numbered_reference(range, count)
                });
                self.check_unlabelled(draft, references.last());
            } else if let Some(&Binding { element, form, .. }) = bindings.get(word) {
                let reference = Reference::by_label(range, Target::Element(element as u32));
                match usage(text, range, in_record) {
                    Usage::Variable => {
                        references.push(Reference { form, is_location, ..reference })
                    }
                    Usage::Pun => _ = puns.insert(element),
                    Usage::Other => {}
                }
            }
        }
        // Replacing the word would change a pun's meaning, so such a label is not offered for it.
        references.retain(|it| !matches!(it.target, Target::Element(index) if it.form == ReferenceForm::Label && puns.contains(&(index as usize))));
        for element in puns {
            draft.elements[element].label = None;
        }
        draft.push_action(code, references);
    }

    /// The variables that one sequence of symbols binds must differ.
    pub(super) fn check_distinct(&mut self, variables: impl IntoIterator<Item = TextRange>) {
        let mut firsts = FxHashMap::default();
        for range in variables {
            let first = *firsts.entry(&self.cursor.builder.text[range]).or_insert(range);
            if first != range {
                self.cursor.redeclared(range, first, "already names a value of this alternative");
            }
        }
    }

    fn check_unlabelled(&mut self, draft: &Draft, reference: Option<&Reference>) {
        let Some(&Reference { range, target: Target::Element(index), .. }) = reference else {
            return;
        };
        if let Some(label) = draft.elements[index as usize].label.filter(|_| !self.cursor.failed())
        {
            let name = &self.cursor.builder.text[label];
            let message =
                format!("this value is named `{name}`, so Menhir wants it used by that name");
            self.cursor.refuse(ProblemKind::InvalidReference, range, message).fix_by(
                format!("Write `{name}`"),
                range,
                name,
            );
        }
    }
}

/// After `$startpos(` or its like.
fn follows_position_keyword(before: &str) -> bool {
    let keywords = ["$startpos(", "$endpos(", "$startofs(", "$endofs(", "$loc("];
    keywords.iter().any(|it| before.ends_with(it))
}

/// The words outside strings and comments, each with whether braces inside the action hold it.
fn words(text: &str, code: TextRange) -> impl Iterator<Item = (TextRange, bool)> {
    let (bytes, mut at, mut depth) = (text.as_bytes(), usize::from(code.start()), 0_isize);
    std::iter::from_fn(move || {
        loop {
            let (start, byte) = (at, *bytes.get(at)?);
            if byte == b'$' || byte == b'_' || byte.is_ascii_alphabetic() {
                at = run_end(text, at + 1, |c| lexer::is_name_part(c) || c == '\'');
                return Some((span(start, at), depth > 1));
            }
            // The letters in `1l` and `0xff` are no words.
            if byte.is_ascii_digit() {
                at = run_end(text, at, lexer::is_name_part);
                continue;
            }
            depth += isize::from(byte == b'{') - isize::from(byte == b'}');
            at = lexer::skip(bytes, at)?;
        }
    })
}

fn usage(text: &str, word: TextRange, in_record: bool) -> Usage {
    let (before, after) = (&text[..word.start().into()], &text[word.end().into()..]);
    let (previous, next) = (before.trim_end(), after.trim_start());
    let starts_field = in_record && (previous.ends_with(['{', ';']) || previous.ends_with(" with"));
    let is_argument_label = before.ends_with(['~', '?']);
    let follows_dot = before
        .strip_suffix('.')
        .is_some_and(|it| it.ends_with(|c| lexer::is_name_part(c) || c == ')'));
    if follows_dot
        || before.ends_with(['#', '`'])
        || is_argument_label && after.starts_with(':')
        || starts_field && next.starts_with('=')
    {
        Usage::Other
    } else if is_argument_label || starts_field && next.starts_with([';', '}']) {
        Usage::Pun
    } else {
        Usage::Variable
    }
}
