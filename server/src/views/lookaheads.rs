//! Where LALR(1) lookaheads come from: what is spontaneous, what propagates, and in which pass.

use std::collections::BTreeSet;

use lr_analysis::course::{Arrival, Propagation};
use lr_analysis::{Method, Symbol};
use serde_json::{Value, json};

use super::graph::MOST_EDGES;
use super::subject::{Subject, with_array};
use super::{Content, Format, Refusal};
use crate::explanation::classes::with_tables;
use crate::markup::{Graph, Look, Page, Row, Table};
use crate::phrases::count;

/// Past either, a row shows what one pass adds to one item.
const MOST_PASS_COLUMNS: usize = 8;
const MOST_ITEMS_IN_GRID: usize = 150;
const MOST_TOKENS_IN_GRAPH: usize = 8;

pub(super) fn view(subject: Subject) -> Result<Content, Refusal> {
    with_tables(subject.analysis, Method::Lalr, |lalr| {
        let states = subject.chosen_states(lalr)?;
        let all = Propagation::new(lalr, &|| subject.analysis.poll()).map_err(|limit| {
            Refusal::call(format!("the propagation is too large to show: {limit}"))
        })?;
        let mut page = Page::default();
        let is_page = !matches!(subject.format(), Format::Json | Format::Csv | Format::Dot);
        let states = if is_page { subject.listed(&states, &mut page) } else { &states };
        let chosen = (0..all.items.len())
            .filter(|&it| states.binary_search(&all.items[it].0).is_ok())
            .collect();
        let view = Lookaheads { subject, all, chosen };
        Ok(match subject.format() {
            Format::Json => Content::Json(view.json()),
            Format::Dot => Content::Dot(view.dot()),
            _ => Content::Page(view.page(page)),
        })
    })?
}

struct Lookaheads<'a> {
    subject: Subject<'a>,
    all: Propagation,
    /// The kernel items to show.
    chosen: Vec<usize>,
}

impl Lookaheads<'_> {
    fn page(&self, mut page: Page) -> Page {
        let ending = match self.all.passes {
            0 => "the first pass adds nothing".to_owned(),
            last => format!("the last arrives in pass {last}, and pass {} adds nothing", last + 1),
        };
        page.paragraph(format!(
            "LALR(1) lookaheads of {}: {ending}.",
            count(self.all.items.len(), "kernel item")
        ));
        if self.subject.format() != Format::Csv {
            page.heading("Generated spontaneously");
            page.columns(self.chosen.iter().filter_map(|&item| {
                let tokens = self.spontaneous(item);
                (!tokens.is_empty())
                    .then(|| self.row(item, [format!("[{}]", self.subject.set(tokens.to_vec()))]))
            }));
            page.heading("Propagation");
            page.columns(self.edges());
        }
        page.heading("Passes");
        let is_grid =
            self.all.passes <= MOST_PASS_COLUMNS && self.all.items.len() <= MOST_ITEMS_IN_GRID;
        page.table(if is_grid { self.grid() } else { self.list() });
        page
    }

    fn spontaneous(&self, item: usize) -> &[Symbol] {
        self.all.arrivals[item].first().filter(|it| it.pass == 0).map_or(&[], |it| &it.tokens)
    }

    /// The item's state and text, then `more`.
    fn row(&self, item: usize, more: impl IntoIterator<Item = String>) -> Row {
        let (state, item) = self.all.items[item];
        self.subject.item_row(
            item,
            [self.subject.state(state), self.subject.item(item)].into_iter().chain(more),
        )
    }

    /// The edges that leave the chosen items, and for one state also those that reach it.
    fn drawn_edges(&self) -> impl Iterator<Item = (usize, Vec<usize>)> {
        let is_chosen = |item: &usize| self.chosen.binary_search(item).is_ok();
        let targets = move |from: usize| {
            self.subject.analysis.poll();
            let wanted = |to: &usize| {
                is_chosen(&from) || (self.subject.request.state.is_some() && is_chosen(to))
            };
            (from, self.all.targets(from).filter(wanted).collect::<Vec<_>>())
        };
        (0..self.all.items.len()).map(targets).filter(|it| !it.1.is_empty())
    }

    fn edges(&self) -> Vec<Row> {
        let mut rows = Vec::new();
        for (from, targets) in self.drawn_edges() {
            let shown = targets.len().min(self.subject.most());
            rows.push(self.row(from, []));
            for &to in &targets[..shown] {
                let mut row = self.row(to, []);
                row.cells.splice(..0, [String::new(), "to".to_owned()]);
                rows.push(row);
            }
            if shown < targets.len() {
                let more = format!("… {}", count(targets.len() - shown, "more item"));
                rows.push(Row::new(std::iter::repeat_n(String::new(), 3).chain([more])));
            }
        }
        rows
    }

    /// Each column has all that is known after its pass.
    fn grid(&self) -> Table {
        let known = |item: usize, pass: usize| {
            let arrivals = self.all.arrivals[item].iter().filter(|it| it.pass <= pass);
            let tokens: BTreeSet<Symbol> =
                arrivals.flat_map(|it| it.tokens.iter().copied()).collect();
            if tokens.is_empty() { String::new() } else { self.subject.set(tokens) }
        };
        let row =
            |&item: &usize| self.row(item, (0..=self.all.passes).map(|pass| known(item, pass)));
        let mut table = Table::new(&["State", "Item", "Spontaneous"], self.chosen.iter().map(row));
        table.header.extend((1..=self.all.passes).map(|pass| format!("Pass {pass}")));
        table
    }

    fn list(&self) -> Table {
        let rows = self.chosen.iter().flat_map(|&item| {
            self.all.arrivals[item].iter().map(move |it: &Arrival| {
                let pass =
                    if it.pass == 0 { "spontaneous".to_owned() } else { it.pass.to_string() };
                self.row(item, [pass, self.subject.set(it.tokens.clone())])
            })
        });
        Table::new(&["State", "Item", "Pass", "Gains"], rows)
    }

    fn dot(&self) -> String {
        let most = if self.subject.request.full { usize::MAX } else { MOST_EDGES };
        let mut edges =
            self.drawn_edges().flat_map(|(from, all)| all.into_iter().map(move |to| (from, to)));
        let drawn: Vec<(usize, usize)> = edges.by_ref().take(most).collect();
        let cut = edges
            .next()
            .map_or(String::new(), |_| format!(" Only the first {most} edges are drawn."));
        let mut graph = Graph::network(&format!(
            "Lookaheads propagate along the edges; spontaneous ones are in brackets.{cut}"
        ));
        let sources = self
            .chosen
            .iter()
            .copied()
            .filter(|&it| cut.is_empty() && !self.spontaneous(it).is_empty());
        for item in drawn.iter().flat_map(|it| [it.0, it.1]).chain(sources).collect::<BTreeSet<_>>()
        {
            let mut label = self.row(item, []).cells.join(": ");
            if let tokens @ [_, ..] = self.spontaneous(item) {
                label += &format!(
                    "  [{}]",
                    self.subject.short_set(tokens.to_vec(), MOST_TOKENS_IN_GRAPH)
                );
            }
            graph.node(item, &[label], Look::Box);
        }
        drawn.into_iter().for_each(|(from, to)| graph.edge(from, to, ""));
        graph.finish()
    }

    fn json(&self) -> String {
        let entry = |&index: &usize| {
            let (state, item) = self.all.items[index];
            let arrival = |it: &Arrival| json!({"pass": it.pass, "tokens": self.subject.names_json(it.tokens.clone())});
            let mut value = self.subject.item_json(item);
            value["id"] = index.into();
            value["state"] = state.index().into();
            value["spontaneous"] = self.subject.names_json(self.spontaneous(index).to_vec()).into();
            value["propagated"] =
                self.all.arrivals[index].iter().filter(|it| it.pass > 0).map(arrival).collect();
            value["propagates_to"] = self.all.targets(index).collect::<Value>();
            value
        };
        let head = json!({"passes": self.all.passes, "rules": self.subject.rules_json()});
        with_array(&head, "items", self.chosen.iter().map(entry))
    }
}
