//! Hovers on `$$`, `$2` and labels in actions.

use grammar_syntax::{Element, Reference, ReferenceForm, Target};
use text_size::{TextRange, TextSize};

use super::Hover;
use crate::db::Analysis;
use crate::diagnostics::inherited::Stack;
use crate::markup::{Page, Prose};
use crate::rewrite;
use crate::rewrite::value::{Value, handler_at};

/// How many symbols a hover shows on each side of the one that it is about.
const MOST_NEIGHBOURS: usize = 8;

pub(super) fn hover(analysis: &Analysis, offset: TextSize) -> Option<Hover> {
    let (value, reference) = Value::referred_to_at(analysis, offset)?;
    let text = analysis.text();
    let what = if reference.is_location { "location" } else { "value" };
    let title = Prose::default().code(&text[reference.range]).text(format!(" — the {what} of "));
    let tag = reference.tag.map(|it| text[it].trim());
    let mut page = Page::default();
    if let Target::Below(depth) = value.target {
        let title = title.text(match depth {
            0 => "the symbol just below this rule on the stack".to_owned(),
            _ => format!("the symbol {} places below this rule on the stack", u64::from(depth) + 1),
        });
        page.paragraph(with_types(title, None, tag));
        page.append(Stack::of(analysis).and_then(|it| it.describe(value)).unwrap_or_default());
    } else {
        let declared = value.value_type().filter(|_| !reference.is_location);
        page.paragraph(with_types(subject(title, value, reference)?, declared, tag));
        page.listing(diagram(value));
    }
    Some(Hover { range: reference.range, page })
}

pub(super) fn hover_in_handler(analysis: &Analysis, offset: TextSize) -> Option<Hover> {
    let (text, handler) = (analysis.text(), handler_at(analysis, offset)?);
    let starts = [0, 1].into_iter().filter_map(|back| offset.checked_sub(back.into()));
    let (range, what) =
        starts.map(|it| TextRange::at(it, 2.into())).find_map(|range| {
            match text.get(std::ops::Range::<usize>::from(range))? {
                "$$" => Some((range, "value")),
                "@$" => Some((range, "location")),
                _ => None,
            }
        })?;
    let title =
        Prose::default().code(&text[range]).text(format!(" — the {what} of the symbol that this "));
    let mut page = Page::default();
    page.paragraph(title.code(&text[handler.keyword]).text(" runs for"));
    Some(Hover { range, page })
}

fn subject(title: Prose, value: Value, reference: &Reference) -> Option<Prose> {
    Some(match value.element().and_then(Element::action) {
        Some(_) if reference.form == ReferenceForm::Result => title.text("this mid-rule action"),
        Some(_) => title.text("a mid-rule action"),
        None if value.target == Target::Lhs => title.text("the result ").code(value.name()?),
        None => title.code(value.name()?),
    })
}

fn with_types(mut title: Prose, declared: Option<&str>, tag: Option<&str>) -> Prose {
    if let Some(declared) = declared {
        title = title.text(", of type ").code(declared);
    }
    match tag.filter(|_| tag != declared) {
        Some(tag) => title.text(", taken as ").code(tag),
        None => title,
    }
}

/// The alternative, and a line that points at the value.
fn diagram(value: Value) -> [String; 2] {
    let name = |target| Value { target, ..value }.name().unwrap_or_default();
    let width = unicode_width::UnicodeWidthStr::width;
    let count = rewrite::body(value.alternative).len();
    let centre = if let Target::Element(index) = value.target { index as usize } else { 0 };
    let shown = centre.saturating_sub(MOST_NEIGHBOURS)..count.min(centre + MOST_NEIGHBOURS + 1);
    let mut line = format!("{} →{}", name(Target::Lhs), if shown.start > 0 { " …" } else { "" });
    let mut column = 0;
    for target in shown.clone().map(|index| Target::Element(index as u32)) {
        line.push(' ');
        if target == value.target {
            column = width(line.as_str());
        }
        line += &name(target);
    }
    line += if count == 0 {
        " ε"
    } else if shown.end < count {
        " …"
    } else {
        ""
    };
    [line, " ".repeat(column) + &"^".repeat(width(name(value.target).as_str()))]
}
