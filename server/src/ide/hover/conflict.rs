//! The conflicts on an alternative: why they are there, and the state that has them.

use lr_analysis::{Conflict, Item};
use text_size::TextSize;
use unicode_width::UnicodeWidthStr;

use super::sets;
use crate::db::names::Names;
use crate::db::{Analysis, Automaton};
use crate::markup::{Line, Page, Prose};
use crate::{explanation, phrases};

const MOST_GROUPS: usize = 2;
const MOST_ITEMS: usize = 10;
const MOST_TOKENS: usize = 8;

pub(super) fn sections(analysis: &Analysis, offset: TextSize) -> Option<Page> {
    let syntax = analysis.syntax();
    // Outside the right side of a rule there is no conflict, so the tables are not waited for.
    let on_name = syntax[syntax.rule_at(offset)?].name.contains(offset);
    if syntax.damaged || on_name {
        return None;
    }
    let (names, automaton) = (Names::of(analysis).ok()?, analysis.automaton().ok()?);
    let here = |rule: &_| names.range(*rule).contains_inclusive(offset);
    let groups = automaton.groups.iter().enumerate().filter(|(_, it)| it.rules.iter().any(here));
    let mut page = Page::default();
    for (index, group) in groups.take(MOST_GROUPS) {
        let mut section = Page::default();
        let title = phrases::capitalized(&format!("{} conflict", group.kind.title()));
        let heading = Prose::default().strong(&title).text(" on ");
        let heading = sets::add(heading, names, &title, group.tokens.iter().copied(), MOST_TOKENS);
        let states = format!(" in {}", phrases::states(&group.states, 6));
        section.paragraph(heading.text(states));
        section.append(explanation::hover(analysis, automaton, index));
        section.append(super::fixes::section(analysis, index));
        let conflict = automaton.conflicts_of(group).next()?;
        state(names, automaton, conflict, &mut section);
        section.append(explanation::why::why_in_conflict(analysis, automaton, conflict));
        page.section(section);
    }
    Some(page)
}

/// The items in conflict, then the rest of the kernel.
fn state(names: Names, automaton: &Automaton, conflict: &Conflict, page: &mut Page) {
    let (tables, grammar) = (&automaton.tables, names.grammar);
    let action = |item: Item| match grammar.after_dot(item) {
        Some(next) => (next == conflict.token && conflict.shift).then_some("shift"),
        None => conflict.rules.contains(&grammar.rule_of(item)).then_some("reduce"),
    };
    let mut items = tables.items(conflict.state);
    let all = items.len();
    items.retain(|&it| action(it).is_some() || grammar.dot(it) > 0 || all <= MOST_ITEMS);
    items.sort_by_key(|&it| (action(it).is_none(), grammar.after_dot(it).is_some()));
    items.truncate(MOST_ITEMS);

    let texts: Vec<String> = items.iter().map(|&it| names.item(it)).collect();
    let width = texts.iter().map(|it| it.width()).max().unwrap_or(0);
    let line = |(&item, text): (&Item, &String)| {
        let mut line = format!("{:6}  {text}", action(item).unwrap_or(""));
        if let Some(tokens) = tables.lookaheads(conflict.state, item) {
            // The token in conflict must not be among those left out.
            let own = tokens.iter().filter(|&it| it == conflict.token);
            let set =
                names.set(own.chain(tokens.iter().filter(|&it| it != conflict.token)), MOST_TOKENS);
            line += &format!("{}  [{set}]", " ".repeat(width - text.width()));
        }
        Line { text: line, link: Some(names.range(grammar.rule_of(item))) }
    };
    let mut lines: Vec<Line> = items.iter().zip(&texts).map(line).collect();
    if all > items.len() {
        lines.push(format!("        … {}", phrases::count(all - items.len(), "more item")).into());
    }
    let heading = Prose::from(format!("State {}, with ", conflict.state.index()));
    // A listing cannot hold a link, so one above it leads to all its shortened lookaheads.
    let wholes = items.iter().zip(&texts).filter_map(|(&item, text)| {
        let tokens = tables.lookaheads(conflict.state, item)?.iter();
        sets::whole(names, &format!("Lookaheads of {text}"), tokens, MOST_TOKENS)
    });
    let wholes = wholes.reduce(|all, next| all + "\n" + &next);
    page.paragraph(heading.code(names.symbol(conflict.token)).text(" next:").attach(wholes));
    page.listing(lines);
}
