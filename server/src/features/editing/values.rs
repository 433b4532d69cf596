//! The values that actions refer to, as by `$$`, `$2` or a label.

use grammar_syntax::{
    Alternative, Declaration, DeclarationKind, Element, Reference, ReferenceForm, Rule, SymbolId,
    Target,
};
use text_size::{TextRange, TextSize};

use super::inherited::Stack;
use crate::db::Analysis;
use crate::features::fixes::rewrite::{self, Source};
use crate::features::hover::Hover;
use crate::markup::{Page, Prose};

/// How many symbols a hover shows on each side of the one that it is about.
const MOST_NEIGHBOURS: usize = 8;
const LONGEST_NAME: usize = 48;

/// One value of one alternative.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    pub(super) source: Source<'a>,
    pub(super) alternative: &'a Alternative,
    pub(super) target: Target,
}

impl<'a> Value<'a> {
    pub(super) fn referred_to_at(
        analysis: &'a Analysis,
        offset: TextSize,
    ) -> Option<(Self, &'a Reference)> {
        let source = Source::of(analysis);
        let alternative = &source.syntax[source.syntax.alternative_at(offset)?];
        let touching =
            rewrite::references(alternative).filter(|it| it.range.contains_inclusive(offset));
        let reference = touching.last()?;
        Some((Self { source, alternative, target: reference.target }, reference))
    }

    /// The value of the element at `offset`, or of the left side whose name or label is there.
    pub(super) fn written_at(analysis: &'a Analysis, offset: TextSize) -> Option<Self> {
        let (source, syntax) = (Source::of(analysis), analysis.syntax());
        let rule = syntax.rule_at(offset)?;
        let Rule { name, label, .. } = syntax[rule];
        if label.into_iter().chain([name]).any(|it| it.contains_inclusive(offset)) {
            let alternative = syntax.alternatives_of(rule).first()?;
            return Some(Self { source, alternative, target: Target::Lhs });
        }
        let alternative = &syntax[syntax.alternative_at(offset)?];
        let index =
            alternative.elements.iter().rposition(|it| it.range.contains_inclusive(offset))?;
        Some(Self { source, alternative, target: Target::Element(index as u32) })
    }

    pub(super) fn rule(self) -> &'a Rule {
        &self.source.syntax[self.alternative.rule]
    }

    pub(super) fn element(self) -> Option<&'a Element> {
        let Target::Element(index) = self.target else { return None };
        self.alternative.elements.get(index as usize)
    }

    pub(super) fn symbol(self) -> Option<SymbolId> {
        match self.target {
            Target::Lhs => Some(self.rule().lhs),
            _ => self.element()?.symbol(),
        }
    }

    pub(super) fn label(self) -> Option<TextRange> {
        if self.target == Target::Lhs { self.rule().label } else { self.element()?.label }
    }

    /// Where the rule names it. For a mid-rule action, the opening brace.
    pub(super) fn place(self) -> Option<TextRange> {
        if self.target == Target::Lhs {
            return Some(self.rule().name);
        }
        let element = self.element()?;
        if let Some(action) = element.action() {
            return Some(TextRange::at(action.code.start(), TextSize::of('{')));
        }
        let named = self.source.occurrences_in(element.range).first().map(|it| it.range);
        Some(named.filter(|_| element.symbol().is_some()).unwrap_or(element.range))
    }

    /// Short, and as the rule writes it.
    pub(super) fn name(self) -> Option<String> {
        if self.element().is_some_and(|it| it.action().is_some()) {
            return Some("{…}".to_owned());
        }
        let written = &self.source.text[self.place()?];
        let shown = &written[..written.floor_char_boundary(LONGEST_NAME)];
        let words: Vec<&str> = shown.split_whitespace().collect();
        Some(words.join(" ") + if shown.len() < written.len() { "…" } else { "" })
    }

    /// That of its symbol, or the one that a mid-rule action gives its own result.
    pub(super) fn value_type(self) -> Option<&'a str> {
        let syntax = self.source.syntax;
        let of_result = || {
            let references = &self.element()?.action()?.references;
            references.iter().filter(|it| it.target == self.target).find_map(|it| it.tag)
        };
        let range = syntax[self.symbol()?].value_type.or_else(of_result);
        Some(self.source.text[range.or(syntax.options.default_type)?].trim())
    }

    /// Those of its alternative; for the left side, those of the whole rule.
    pub(super) fn references(self) -> impl Iterator<Item = &'a Reference> {
        let alternatives = match self.target {
            Target::Lhs => self.source.syntax.alternatives_of(self.alternative.rule),
            _ => std::slice::from_ref(self.alternative),
        };
        alternatives.iter().flat_map(rewrite::references).filter(move |it| it.target == self.target)
    }
}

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

/// The `%destructor` or its like that holds `offset`. Its code runs for the symbols that it lists.
pub(super) fn handler_at(analysis: &Analysis, offset: TextSize) -> Option<&Declaration> {
    analysis.syntax().declaration_at(offset).filter(|it| it.kind == DeclarationKind::SymbolList)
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
