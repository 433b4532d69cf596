//! The ACTION and GOTO table: a grid where that can be read, and otherwise a list.

use lr_analysis::{Action, Conflict, State, Symbol, Tables, Transition, Usefulness};

use super::Format;
use super::states::transitions;
use super::subject::Subject;
use crate::markup::{Page, Row, Table, code};

/// On a page; a spreadsheet scrolls.
const MOST_COLUMNS: usize = 50;
const MOST_ACTIONS: usize = 12;
const MOST_CELLS: usize = 2_000_000;

pub(super) fn add_rules(subject: Subject, page: &mut Page) {
    let row = |rule| {
        subject.row(rule, [subject.names.number(rule).to_string(), code(subject.names.rule(rule))])
    };
    page.heading("Rules");
    page.columns(subject.names.grammar.rules().map(row));
}

pub(super) fn add(subject: Subject, tables: &Tables, states: &[State], page: &mut Page) {
    page.heading("ACTION and GOTO");
    if is_grid(subject, tables) {
        page.table(grid(subject, tables, states));
    } else {
        let states =
            if subject.format() == Format::Csv { states } else { subject.listed(states, page) };
        let rows = states.iter().flat_map(|&state| list_rows(subject, tables, state));
        page.table(Table::new(&["State", "Action", "On"], rows));
    }
    if states.iter().any(|&it| !conflicts_in(tables, it).is_empty()) {
        page.paragraph("Brackets mark a conflict. The parser takes the first action in them.");
    }
}

pub(super) fn is_grid(subject: Subject, tables: &Tables) -> bool {
    let columns = columns(tables).len();
    columns * tables.state_count() <= MOST_CELLS
        && (columns <= MOST_COLUMNS || subject.format() == Format::Csv)
}

pub(super) fn conflicts_in(tables: &Tables, state: State) -> &[Conflict] {
    let from = &tables.conflicts()[tables.conflicts().partition_point(|it| it.state < state)..];
    &from[..from.partition_point(|it| it.state == state)]
}

fn columns(tables: &Tables) -> Vec<Symbol> {
    let grammar = tables.grammar();
    let symbols =
        grammar.tokens().skip(1).chain([Symbol::END]).chain(grammar.nonterminals().skip(1));
    symbols.filter(|&it| grammar.usefulness(it) == Usefulness::Useful).collect()
}

fn grid(subject: Subject, tables: &Tables, states: &[State]) -> Table {
    let (grammar, columns) = (tables.grammar(), columns(tables));
    let entry = |state: State, symbol: Symbol| match grammar.is_token(symbol) {
        true => cell(subject, tables, state, symbol),
        false => tables.target(state, symbol).map(|it| subject.state(it)).unwrap_or_default(),
    };
    let row = |&state: &State| {
        subject.analysis.poll();
        let cells = columns.iter().map(|&symbol| entry(state, symbol));
        subject.item_row(tables.kernel(state)[0], [subject.state(state)].into_iter().chain(cells))
    };
    let tokens = columns.partition_point(|&it| grammar.is_token(it));
    let mut groups = vec![(1, "ACTION")];
    // An undefined start symbol leaves no nonterminal.
    groups.extend((tokens < columns.len()).then_some((1 + tokens, "GOTO")));
    Table {
        groups,
        header: ["State".to_owned()]
            .into_iter()
            .chain(columns.iter().map(|&it| subject.symbol(it)))
            .collect(),
        rows: states.iter().map(row).collect(),
    }
}

fn cell(subject: Subject, tables: &Tables, state: State, token: Symbol) -> String {
    let forbidden = tables.forbids(state, token).then(|| "err".to_owned());
    let actions = tables.actions(state, token).into_iter().map(|it| abbreviation(subject, it));
    match &forbidden.into_iter().chain(actions).collect::<Vec<_>>()[..] {
        many if many.len() > MOST_ACTIONS => format!("[{}/…]", many[..MOST_ACTIONS].join("/")),
        several @ [_, _, ..] => format!("[{}]", several.join("/")),
        at_most_one => at_most_one.concat(),
    }
}

fn abbreviation(subject: Subject, action: Action) -> String {
    let grammar = subject.names.grammar;
    match action {
        Action::Shift(target) => format!("s{}", subject.state(target)),
        Action::Reduce(rule) if grammar.lhs(rule) == grammar.accept() => "acc".to_owned(),
        Action::Reduce(rule) => format!("r{}", subject.names.number(rule)),
    }
}

/// Cells that conflicts or precedence have touched come first, since they are what is looked for.
fn list_rows(subject: Subject, tables: &Tables, state: State) -> Vec<Row> {
    subject.analysis.poll();
    let forbidden =
        tables.decisions(state).iter().map(|it| it.token).filter(|&it| tables.forbids(state, it));
    let mut special: Vec<Symbol> =
        conflicts_in(tables, state).iter().map(|it| it.token).chain(forbidden).collect();
    special.sort_unstable();
    special.dedup();
    let is_plain = |token: &Symbol| special.binary_search(token).is_err();

    let mut cells: Vec<(String, Symbol)> =
        special.iter().map(|&it| (cell(subject, tables, state, it), it)).collect();
    cells.sort();
    let groups = cells.chunk_by(|a, b| a.0 == b.0);
    let mut entries: Vec<_> =
        groups.map(|it| (it[0].0.clone(), subject.set(it.iter().map(|it| it.1)))).collect();
    let moves = tables.transitions(state).filter(|it| is_plain(&it.symbol));
    let (shifts, gotos): (Vec<Transition>, _) =
        moves.partition(|it| tables.grammar().is_token(it.symbol));
    entries.push(("shift".to_owned(), transitions(subject, &shifts)));
    for mut reduction in tables.reductions(state) {
        reduction.lookaheads.retain(is_plain);
        if !reduction.lookaheads.is_empty() {
            entries.push((
                abbreviation(subject, Action::Reduce(reduction.rule)),
                subject.set(reduction.lookaheads),
            ));
        }
    }
    entries.push(("goto".to_owned(), transitions(subject, &gotos)));
    let row = |(action, on)| {
        subject.item_row(tables.kernel(state)[0], [subject.state(state), action, on])
    };
    entries.into_iter().filter(|it| !it.1.is_empty()).map(row).collect()
}
