//! Moving a model's ranges when text before them changes length.

use text_size::{TextRange, TextSize};

use super::*;

/// Every offset from `old_end` on moves by the distance to `new_end`.
#[derive(Clone, Copy)]
pub(crate) struct Shift {
    pub(crate) old_end: TextSize,
    pub(crate) new_end: TextSize,
}

// The patterns name every field, so that a new range cannot be forgotten.
impl Shift {
    /// Leaves out the attribute grammar, which only textbook notation has.
    pub(crate) fn apply(self, syntax: &mut Syntax) {
        let Syntax {
            tokens,
            symbols,
            occurrences,
            declarations,
            rules,
            alternatives,
            productions,
            options,
            declarations_end,
            problems,
            checkpoint,
            dialect: _,
            numbering: _,
            line_prefix: _,
            attributes: _,
            damaged: _,
        } = syntax;
        checkpoint.0.take_if(|it| self.old_end <= it.mark.end());
        self.after(tokens, |it| it.range).for_each(|it| self.range(&mut it.range));
        self.after(occurrences, |it| it.range).for_each(|it| self.range(&mut it.range));
        self.ranges(symbols.iter_mut().flat_map(|it| &mut it.value_type));
        for Declaration { range, keyword, kind: _ } in self.after(declarations, |it| it.range) {
            self.ranges([range, keyword]);
        }
        for Rule { name, label, range, lhs: _, alternatives: _ } in self.after(rules, |it| it.range)
        {
            self.ranges([name, range].into_iter().chain(label));
        }
        self.after(alternatives, |it| it.extent).for_each(|it| self.alternative(it));
        productions.iter_mut().for_each(|it| self.production(it));
        self.options(options);
        *declarations_end = self.offset(*declarations_end);
        for problem in problems {
            let edits = problem.fix.iter_mut().flat_map(|it| &mut it.edits).map(|it| &mut it.range);
            let related = problem.related.iter_mut().map(|it| &mut it.0);
            self.ranges(edits.chain(related).chain([&mut problem.range]));
        }
    }

    pub(crate) fn alternative(self, alternative: &mut Alternative) {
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

    pub(crate) fn reference(self, reference: &mut Reference) {
        let Reference { range, key, tag, form: _, target: _, is_location: _ } = reference;
        self.ranges([range, key]);
        self.ranges(tag);
    }

    fn production(self, production: &mut Production) {
        let Production { rhs, range, expect, lhs: _, alternative: _, precedence: _, yields: _ } =
            production;
        self.range(range);
        self.ranges(rhs.iter_mut().map(|it| &mut it.range));
        expect.iter_mut().for_each(|it| self.expectations(it));
    }

    fn options(self, options: &mut Options) {
        let Options {
            method,
            expect,
            default_type,
            tags,
            glr: _,
            keep_unreachable_states: _,
            wildcard: _,
            typed: _,
            reaches_below: _,
        } = options;
        self.ranges(method.iter_mut().map(|it| &mut it.1).chain(default_type).chain(tags));
        self.expectations(expect);
    }

    fn expectations(self, expectations: &mut Expectations) {
        let both = expectations.shift_reduce.iter_mut().chain(&mut expectations.reduce_reduce);
        self.ranges(both.flat_map(|Expect { range, number, count: _ }| [range, number]));
    }

    /// Skips the items of a sorted list that end before the change.
    fn after<T>(
        self,
        all: &mut [T],
        range: impl Fn(&T) -> TextRange,
    ) -> impl Iterator<Item = &mut T> {
        let first = all.partition_point(|it| range(it).end() < self.old_end);
        all[first..].iter_mut()
    }

    fn ranges<'a>(self, ranges: impl IntoIterator<Item = &'a mut TextRange>) {
        ranges.into_iter().for_each(|it| self.range(it));
    }

    fn range(self, range: &mut TextRange) {
        *range = self.moved(*range);
    }

    pub(crate) fn moved(self, range: TextRange) -> TextRange {
        TextRange::new(self.offset(range.start()), self.offset(range.end()))
    }

    fn offset(self, offset: TextSize) -> TextSize {
        if offset < self.old_end { offset } else { offset - self.old_end + self.new_end }
    }
}
