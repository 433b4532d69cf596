//! The differences in words, a section for each changed line.

use lr_analysis::Symbol;
use lr_analysis::explain::Node;
use lr_analysis::sentences::Version;
use lr_analysis::simulate::Phrase;

use super::{Comparison, Finding, Kind, Side};
use crate::explanation::drawing;
use crate::markup::{Line, Page, Prose};
use crate::phrases::{self, count};

const MOST_SECTIONS: usize = 30;
const LONGEST_EXCERPT: usize = 70;

impl Comparison<'_> {
    pub(super) fn page(&self, full: bool) -> Page {
        let mut page = Page::default();
        page.paragraph(self.summary());
        let sections = self.findings.chunk_by(|a, b| (a.line, a.version) == (b.line, b.version));
        let mut sections: Vec<&[Finding]> = sections.collect();
        let hidden = if full { 0 } else { sections.len().saturating_sub(MOST_SECTIONS) };
        if hidden > 0 {
            // New input is the least likely to be a surprise.
            sections.sort_by_key(|it| it.iter().all(|it| it.kind == Kind::OnlyNew));
            sections.truncate(MOST_SECTIONS);
        }
        for findings in sections {
            let mut section = Page::default();
            section.paragraph(self.title(&findings[0]));
            let has_regrouped = findings.iter().any(|it| it.kind == Kind::Regrouped);
            for finding in findings.iter().filter(|it| it.kind != Kind::Reshaped || !has_regrouped)
            {
                self.describe(finding, &mut section);
            }
            page.section(section);
        }
        if hidden > 0 {
            let mut closing = Page::default();
            closing.paragraph(format!(
                "Not shown: {}. With `--full`, all are.",
                count(hidden, "more line")
            ));
            page.section(closing);
        }
        page
    }

    fn summary(&self) -> Prose {
        if self.proved_same {
            return Prose::default().strong("No difference.").text(
                " The two versions have the same tables, so they parse every input alike. Actions are not compared.",
            );
        }
        if self.findings.is_empty() {
            return Prose::default().strong("No difference found.").text(
                " The tables differ, so this is no proof, but the parsers accepted and grouped alike every input that was tried.",
            );
        }
        let has = |test: fn(&Finding) -> bool| self.findings.iter().any(test);
        let effects = [
            (has(|it| it.kind == Kind::OnlyOld), "loses some input"),
            (has(|it| it.kind == Kind::OnlyNew), "accepts new input"),
            (has(Finding::is_grouping), "groups some input differently"),
        ];
        let effects: Vec<_> = effects.into_iter().filter(|it| it.0).map(|it| it.1).collect();
        Prose::default()
            .strong(format!("The new parser {}.", phrases::list(effects.into_iter(), 3)))
    }

    fn title(&self, finding: &Finding) -> Prose {
        let side = self.side(finding.version);
        let words =
            side.analysis.text()[side.lines.around(finding.range.start())].split_whitespace();
        let mut excerpt = words.take(LONGEST_EXCERPT).collect::<Vec<_>>().join(" ");
        if excerpt.len() > LONGEST_EXCERPT {
            excerpt.replace_range(excerpt.floor_char_boundary(LONGEST_EXCERPT).., "…");
        }
        let place = side.place(finding.range);
        match finding.version {
            Version::New => Prose::default()
                .strong(phrases::capitalized(&place))
                .text(": ")
                .link(excerpt, finding.range),
            Version::Old => {
                Prose::default().strong(format!("Old {place}")).text(": ").code(excerpt)
            }
        }
    }

    fn describe(&self, finding: &Finding, page: &mut Page) {
        let input = self.speaker(finding).names.quoted(&finding.difference.tokens);
        if !finding.is_grouping() {
            let verb =
                if finding.kind == Kind::OnlyOld { "No longer accepted" } else { "Newly accepted" };
            return page.paragraph(format!("{verb}: {input}"));
        }
        page.paragraph(format!("Grouped differently: {input}"));
        let [old, new] = self.parses(finding);
        let mut drawn = Vec::new();
        for (title, (side, tokens, phrases), (rival, _, others)) in
            [("Old:", &old, &new), ("New:", &new, &old)]
        {
            let is_shared = |own: &Phrase| {
                let same = |it: &Phrase| {
                    side.counterparts[side.names.grammar.lhs(own.rule).index()]
                        == Some(rival.names.grammar.lhs(it.rule))
                };
                let mut same_span =
                    others.iter().filter(|it| (it.start, it.end) == (own.start, own.end));
                // Where the rules differ, so do the names, and only the spans can be compared.
                if finding.kind == Kind::Reshaped {
                    own.end - own.start < 2 || same_span.next().is_some()
                } else {
                    same_span.any(same)
                }
            };
            let lines = drawing::draw_nodes(
                side.names,
                &side.lines,
                &nodes(side, tokens, phrases, is_shared),
                None,
            );
            let is_new = std::ptr::eq(*side, &self.new);
            drawn.push(Line::from(title.to_owned()));
            drawn.extend(lines.into_iter().map(|it| Line {
                text: format!("  {}", it.text),
                link: it.link.filter(|_| is_new),
            }));
        }
        page.listing(drawn);
    }
}

impl Side<'_> {
    /// "line 12", with the name of the file if the grammar has several.
    fn place(&self, range: text_size::TextRange) -> String {
        let line = format!("line {}", self.lines.line(range.start()));
        match self.analysis.parts().count() {
            1 => line,
            _ => format!(
                "{line} of {}",
                self.analysis.locate(range).0.path.file_name().unwrap_or_default().display()
            ),
        }
    }
}

/// The input with the phrases that the other parse lacks, and the smallest one around them all.
fn nodes(
    side: &Side,
    tokens: &[Symbol],
    phrases: &[Phrase],
    is_shared: impl Fn(&Phrase) -> bool,
) -> Vec<Node> {
    let grammar = side.names.grammar;
    let mut is_shown: Vec<bool> = phrases.iter().map(|it| !is_shared(it)).collect();
    let own = || phrases.iter().zip(&is_shown).filter(|it| *it.1).map(|it| it.0);
    match (
        own().map(|it| it.start).min(),
        own().map(|it| it.end).max(),
        is_shown.iter().rposition(|&it| it),
    ) {
        (Some(start), Some(end), Some(last)) => {
            let around = (last + 1..phrases.len())
                .find(|&it| phrases[it].start <= start && end <= phrases[it].end);
            around.into_iter().for_each(|it| is_shown[it] = true);
        }
        _ => is_shown.fill(true),
    }
    // The parser's stack once more, with the nodes of each entry in preorder.
    let (mut stack, mut shifted): (Vec<Vec<Node>>, usize) = (Vec::new(), 0);
    for (phrase, is_shown) in phrases.iter().zip(is_shown) {
        stack.extend(tokens[shifted..phrase.end].iter().map(|&it| vec![Node::Leaf(it)]));
        shifted = phrase.end;
        let length = grammar.rhs(phrase.rule).iter().filter(|&&it| it != Symbol::END).count();
        let children = stack.split_off(stack.len().saturating_sub(length)).concat();
        stack.push(if is_shown {
            [&[Node::Open(phrase.rule)], &children[..], &[Node::Close]].concat()
        } else {
            children
        });
    }
    stack.extend(tokens[shifted..].iter().map(|&it| vec![Node::Leaf(it)]));
    stack.concat()
}
