use serde::Serialize;

use crate::cli::input::Input;
use crate::cli::output::severity_name;
use crate::cli::places::Places;
use crate::db::Place;
use crate::diagnostics::Diagnostic;
use crate::ide::status;
use crate::workspace::settings::method_name;

#[derive(Serialize)]
struct File<'a> {
    path: String,
    dialect: &'a str,
    method: &'a str,
    lexer: Option<String>,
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
    /// Only for a place in another file.
    #[serde(skip_serializing_if = "Option::is_none")]
    path: Option<String>,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

pub(super) fn render(input: &Input, found: &[Diagnostic]) -> String {
    let analysis = &input.analysis;
    let places = Places::new(input, found);
    let locate = |place: Place, message| {
        let at = places.locate(place);
        let ((line, column), (end_line, end_column)) = (at.start(), at.end());
        let path = (*at.path != input.path).then(|| at.name());
        Located { message, path, line, column, end_line, end_column }
    };
    let diagnostics = found.iter().map(|it| Finding {
        code: it.code.name(),
        severity: severity_name(it.severity),
        at: locate(it.place(), &it.message),
        new: it.new,
        related: it.related.iter().map(|(place, label)| locate(place.clone(), label)).collect(),
    });
    let figures = status::figures(analysis);
    let file = File {
        path: input.name(),
        dialect: status::dialect(analysis),
        method: method_name(analysis.method()),
        lexer: input.lexer_name(),
        states: figures.map(|it| it.states),
        shift_reduce: figures.map(|it| it.counts.shift_reduce),
        reduce_reduce: figures.map(|it| it.counts.reduce_reduce),
        diagnostics: diagnostics.collect(),
    };
    serde_json::to_string(&file).expect("plain data serializes") + "\n"
}
