//! The predict sets and the LL(1) table.

use lr_analysis::course::Predictive;
use lr_analysis::{Rule, Symbol, Usefulness};
use serde_json::{Map, Value, json};

use super::subject::Subject;
use super::{Content, Format, Refusal};
use crate::markup::{Page, Prose, Row, Table, code};
use crate::phrases::{self, count};

/// With more columns than this, a cell holds the number of a rule instead of the rule.
const MOST_SPELLED_OUT: usize = 9;
/// On a page; a spreadsheet scrolls.
const MOST_COLUMNS: usize = 50;
const MOST_CELLS: usize = 2_000_000;
const MOST_NAMED: usize = 6;

struct Cell {
    nonterminal: Symbol,
    token: Symbol,
    /// The first is taken.
    rules: Vec<Rule>,
}

struct TableView<'a> {
    subject: Subject<'a>,
    table: Predictive<'a>,
    /// By nonterminal, and then by token.
    cells: Vec<Cell>,
}

pub(super) fn view(subject: Subject) -> Result<Content, Refusal> {
    let grammar = subject.names.grammar;
    let table = Predictive::new(grammar, subject.analysis.sets()?);
    let own_start =
        subject.own_start().map(|_| grammar.accept()).filter(|_| subject.request.symbol.is_none());
    let mut cells = Vec::new();
    let mut nonterminals: Vec<Symbol> =
        own_start.into_iter().chain(subject.chosen_nonterminals()?).collect();
    nonterminals.sort_by_key(|&it| grammar.rules_of(it).first());
    for nonterminal in nonterminals {
        subject.analysis.poll();
        let row = if grammar.usefulness(nonterminal) == Usefulness::Useful {
            table.row(nonterminal)
        } else {
            Vec::new()
        };
        let cell = |run: &[(Symbol, Rule)]| Cell {
            nonterminal,
            token: run[0].0,
            rules: run.iter().map(|it| it.1).collect(),
        };
        cells.extend(row.chunk_by(|a, b| a.0 == b.0).map(cell));
        if cells.len() > MOST_CELLS {
            return Err(Refusal::call(format!(
                "the LL(1) table has more than {}",
                count(MOST_CELLS, "filled cell")
            )));
        }
    }
    if cells.is_empty() {
        subject.analysis.automaton()?;
    }
    let view = TableView { subject, table, cells };
    Ok(match subject.format() {
        Format::Json => Content::Json(view.json().to_string()),
        _ => Content::Page(view.page()),
    })
}

impl TableView<'_> {
    fn rows(&self) -> impl Iterator<Item = &[Cell]> {
        self.cells.chunk_by(|a, b| a.nonterminal == b.nonterminal)
    }

    fn clashes(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|it| it.rules.len() > 1)
    }

    fn rules(&self) -> Vec<Rule> {
        let grammar = self.subject.names.grammar;
        let mut rules: Vec<Rule> =
            self.rows().flat_map(|it| grammar.rules_of(it[0].nonterminal)).copied().collect();
        rules.sort_unstable();
        rules
    }

    fn page(&self) -> Page {
        let (subject, mut page) = (self.subject, Page::default());
        let clashes = self.clashes().count();
        page.paragraph(match (clashes, &subject.request.symbol) {
            (0, None) => "The grammar is LL(1): no cell holds more than one rule.".to_owned(),
            (0, Some(_)) => "No cell of this row holds more than one rule.".to_owned(),
            (1, _) => "The grammar is not LL(1): 1 cell holds several rules.".to_owned(),
            _ => {
                format!("The grammar is not LL(1): {} hold several rules.", count(clashes, "cell"))
            }
        });
        page.heading("Predict sets");
        page.columns(self.rules().into_iter().map(|it| self.predict_row(it)));
        page.heading("LL(1) table");
        page.table(self.grid().unwrap_or_else(|| self.list()));
        if clashes > 0 {
            page.paragraph("Brackets mark a clash. A top-down trace takes the first rule in them.");
            page.bullets(self.reasons());
        }
        page
    }

    fn predict_row(&self, rule: Rule) -> Row {
        let (subject, names) = (self.subject, self.subject.names);
        let follow = format!("FOLLOW({})", subject.symbol(names.grammar.lhs(rule)));
        let source = match (names.grammar.rhs(rule).is_empty(), self.table.can_be_empty(rule)) {
            (true, _) => follow,
            (false, true) => format!("FIRST of the right side, and {follow}"),
            (false, false) => "FIRST of the right side".to_owned(),
        };
        let set = subject.set(self.table.predicts(rule));
        subject.row(rule, [names.number(rule).to_string(), code(names.rule(rule)), set, source])
    }

    fn entry(&self, cell: &Cell, is_spelled_out: bool) -> String {
        let names = self.subject.names;
        let rule = |&it: &Rule| {
            if is_spelled_out { code(names.rule(it)) } else { names.number(it).to_string() }
        };
        let mut rules: Vec<String> = cell.rules.iter().take(2 * MOST_NAMED).map(rule).collect();
        rules.extend((cell.rules.len() > rules.len()).then(|| "…".to_owned()));
        match rules.len() {
            1 => rules.concat(),
            _ => format!("[{}]", rules.join(if is_spelled_out { " / " } else { "/" })),
        }
    }

    /// `None` if it would be too wide to read.
    fn grid(&self) -> Option<Table> {
        let (subject, grammar) = (self.subject, self.subject.names.grammar);
        let used =
            grammar.tokens().skip(1).filter(|&it| grammar.usefulness(it) == Usefulness::Useful);
        let tokens: Vec<Symbol> = used.chain([Symbol::END]).collect();
        let fits = tokens.len() <= MOST_COLUMNS || subject.format() == Format::Csv;
        let row = |cells: &[Cell]| {
            let entry = |token: &Symbol| {
                let found = cells.binary_search_by_key(token, |it| it.token);
                found
                    .map(|at| self.entry(&cells[at], tokens.len() <= MOST_SPELLED_OUT))
                    .unwrap_or_default()
            };
            let name = subject.symbol(cells[0].nonterminal);
            subject.row(cells[0].rules[0], [name].into_iter().chain(tokens.iter().map(entry)))
        };
        (fits && tokens.len() * self.rows().count() <= MOST_CELLS).then(|| Table {
            groups: Vec::new(),
            header: ["Nonterminal".to_owned()]
                .into_iter()
                .chain(tokens.iter().map(|&it| subject.symbol(it)))
                .collect(),
            rows: self.rows().map(row).collect(),
        })
    }

    fn list(&self) -> Table {
        let subject = self.subject;
        let row = |cells: Vec<&Cell>| {
            let on = subject.set(cells.iter().map(|it| it.token));
            subject.row(
                cells[0].rules[0],
                [subject.symbol(cells[0].nonterminal), self.entry(cells[0], false), on],
            )
        };
        Table::new(&["Nonterminal", "Rule", "On"], alike(self.cells.iter()).into_iter().map(row))
    }

    /// Why the rules of each clash meet, and the transformation that may part them.
    fn reasons(&self) -> Vec<Prose> {
        let (subject, names, grammar) =
            (self.subject, self.subject.names, self.subject.names.grammar);
        let reason = |cells: &Vec<&Cell>| {
            let Cell { nonterminal, token, rules } = cells[0];
            let (name, first) =
                (subject.symbol(*nonterminal), |rule: Rule| grammar.rhs(rule).first());
            let begins = |&rule: &Rule| self.table.can_begin_with(rule, *token);
            let why = if rules.iter().any(|&it| first(it) == Some(nonterminal)) {
                format!(
                    "{name} is left-recursive; {} mends that",
                    code("transform remove-left-recursion")
                )
            } else if first(rules[0]).is_some()
                && rules[1..].iter().any(|&it| first(it) == first(rules[0]))
            {
                format!(
                    "they begin with the same symbol; {} joins them",
                    code("transform left-factor")
                )
            } else if begins(&rules[1]) {
                "their FIRST sets overlap".to_owned()
            } else if begins(&rules[0]) {
                format!("one can be empty, and what begins the other is also in FOLLOW({name})")
            } else {
                "each can be empty, so the grammar is ambiguous".to_owned()
            };
            let numbers = phrases::list(rules.iter().map(|&it| names.number(it)), MOST_NAMED);
            let on = subject.set(cells.iter().map(|it| it.token));
            Prose::default()
                .link(names.symbol(*nonterminal), names.range(rules[0]))
                .text(format!(" on {on} has rules {numbers}: {why}."))
        };
        let groups = alike(self.clashes());
        let mut reasons: Vec<Prose> = groups.iter().take(subject.most()).map(reason).collect();
        reasons.extend(
            (groups.len() > reasons.len())
                .then(|| format!("… and {} more.", groups.len() - reasons.len()).into()),
        );
        reasons
    }

    fn json(&self) -> Value {
        let (subject, names) = (self.subject, self.subject.names);
        let indices = |cell: &Cell| cell.rules.iter().map(|it| it.index()).collect::<Value>();
        let row = |cells: &[Cell]| {
            let entries: Map<_, _> =
                cells.iter().map(|it| (names.symbol(it.token).to_owned(), indices(it))).collect();
            (names.symbol(cells[0].nonterminal).to_owned(), Value::Object(entries))
        };
        let clash = |it: &Cell| json!({"nonterminal": names.symbol(it.nonterminal), "token": names.symbol(it.token), "rules": indices(it)});
        json!({
            "table": self.rows().map(row).collect::<Map<_, _>>(),
            "clashes": self.clashes().map(clash).collect::<Value>(),
            "rules": subject.rules_json(),
            "predict": names.grammar.rules().map(|it| subject.names_json(self.table.predicts(it))).collect::<Value>(),
        })
    }
}

/// Groups the cells that hold the same rules.
fn alike<'c>(cells: impl Iterator<Item = &'c Cell>) -> Vec<Vec<&'c Cell>> {
    let mut cells: Vec<&Cell> = cells.collect();
    cells.sort_by_key(|it| (it.nonterminal, &it.rules));
    cells.chunk_by(|a, b| a.rules == b.rules).map(<[_]>::to_vec).collect()
}
