use serde::Serialize;
use text_size::TextRange;

use crate::cli::input::Input;
use crate::cli::output::severity_name;
use crate::diagnostics::Diagnostic;
use crate::ide::status;
use crate::lines::Lines;
use crate::workspace::settings::method_name;

#[derive(Serialize)]
struct File<'a> {
    path: String,
    dialect: &'a str,
    method: &'a str,
    states: Option<usize>,
    shift_reduce: Option<usize>,
    reduce_reduce: Option<usize>,
    diagnostics: Vec<Finding<'a>>,
}

#[derive(Serialize)]
struct Finding<'a> {
    code: &'a str,
    severity: &'a str,
    #[serde(flatten)]
    at: Located<'a>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    new: bool,
    related: Vec<Located<'a>>,
}

#[derive(Serialize)]
struct Located<'a> {
    message: &'a str,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

pub(super) fn render(input: &Input, found: &[Diagnostic]) -> String {
    let analysis = &input.analysis;
    let lines = Lines::new(analysis.text());
    let locate = |range: TextRange, message| Located {
        message,
        line: lines.line(range.start()),
        column: lines.column(range.start()),
        end_line: lines.line(range.end()),
        end_column: lines.column(range.end()),
    };
    let diagnostics = found.iter().map(|it| Finding {
        code: it.code.name(),
        severity: severity_name(it.severity),
        at: locate(it.range, &it.message),
        new: it.new,
        related: it.related.iter().map(|(range, label)| locate(*range, label)).collect(),
    });
    let figures = status::figures(analysis);
    let file = File {
        path: input.name(),
        dialect: analysis.syntax().dialect.name(),
        method: method_name(analysis.method()),
        states: figures.map(|it| it.states),
        shift_reduce: figures.map(|it| it.counts.shift_reduce),
        reduce_reduce: figures.map(|it| it.counts.reduce_reduce),
        diagnostics: diagnostics.collect(),
    };
    serde_json::to_string(&file).expect("plain data serializes") + "\n"
}
