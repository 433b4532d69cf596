//! Moving a model's ranges when text before them changes length.

use text_size::{TextRange, TextSize};

use crate::{Action, Alternative, Element, ElementKind, Reference};

/// Every offset from `old_end` on moves by the distance to `new_end`.
#[derive(Clone, Copy)]
pub(super) struct Shift {
    pub(super) old_end: TextSize,
    pub(super) new_end: TextSize,
}

// The patterns name every field, so that a new range cannot be forgotten.
impl Shift {
    pub(super) fn alternative(self, alternative: &mut Alternative) {
        let Alternative {
            opener,
            range,
            extent,
            elements,
            empty_marker,
            prec,
            rule: _,
            annotated: _,
        } = alternative;
        self.ranges([opener, range, extent]);
        self.ranges(empty_marker);
        self.ranges(prec);
        for Element { kind, range, label } in elements {
            self.range(range);
            self.ranges(label);
            if let ElementKind::Action(Action { code, references, symbol: _ }) = kind {
                self.range(code);
                references.iter_mut().for_each(|it| self.reference(it));
            }
        }
    }

    fn reference(self, reference: &mut Reference) {
        let Reference { range, key, tag, form: _, target: _, is_location: _ } = reference;
        self.ranges([range, key]);
        self.ranges(tag);
    }

    fn ranges<'a>(self, ranges: impl IntoIterator<Item = &'a mut TextRange>) {
        ranges.into_iter().for_each(|it| self.range(it));
    }

    fn range(self, range: &mut TextRange) {
        *range = self.moved(*range);
    }

    pub(super) fn moved(self, range: TextRange) -> TextRange {
        TextRange::new(self.offset(range.start()), self.offset(range.end()))
    }

    fn offset(self, offset: TextSize) -> TextSize {
        if offset < self.old_end { offset } else { offset - self.old_end + self.new_end }
    }
}
