//! A whole LaTeX document that needs nothing beyond a basic installation.

use std::fmt::Write;

use super::marked::{code, spans};
use super::table::column_widths;
use super::{Block, Page, Prose, Row, Table};

/// In points.
const A4_WIDTH: usize = 597;
const WIDEST_PAGE: usize = 14_000;
const MARGIN: usize = 50;
const CHARACTER: usize = 6;
const COLUMN_GAP: usize = 12;

const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi \
                     circ pi rho varsigma sigma tau upsilon varphi chi psi omega";

const MATHEMATICS: &[(char, &str)] = &[
    ('→', r"\rightarrow"),
    ('←', r"\leftarrow"),
    ('⇒', r"\Rightarrow"),
    ('↔', r"\leftrightarrow"),
    ('↑', r"\uparrow"),
    ('↓', r"\downarrow"),
    ('•', r"\bullet"),
    ('·', r"\cdot"),
    ('…', r"\ldots"),
    ('∧', r"\land"),
    ('∨', r"\lor"),
    ('¬', r"\lnot"),
    ('∀', r"\forall"),
    ('∃', r"\exists"),
    ('×', r"\times"),
    ('÷', r"\div"),
    ('±', r"\pm"),
    ('≤', r"\leq"),
    ('≥', r"\geq"),
    ('≠', r"\neq"),
    ('≡', r"\equiv"),
    ('∈', r"\in"),
    ('∪', r"\cup"),
    ('∩', r"\cap"),
    ('⊂', r"\subset"),
    ('⊆', r"\subseteq"),
    ('∅', r"\emptyset"),
    ('⊢', r"\vdash"),
    ('⊣', r"\dashv"),
    ('⊥', r"\bot"),
    ('⊤', r"\top"),
    ('⊕', r"\oplus"),
    ('⊗', r"\otimes"),
    ('∘', r"\circ"),
    ('⟨', r"\langle"),
    ('⟩', r"\rangle"),
    ('«', r"\langle\!\langle"),
    ('»', r"\rangle\!\rangle"),
];

impl Page {
    pub(crate) fn latex(&self) -> String {
        let mut body = String::new();
        let mut widest = 0;
        for block in &self.blocks {
            match block {
                Block::Heading(text) => _ = writeln!(body, "\\subsection*{{{}}}\n", escaped(text)),
                Block::Paragraph(prose) => paragraph(&mut body, "", prose),
                Block::Bullets(items) => {
                    items.iter().for_each(|it| paragraph(&mut body, "-- ", it))
                }
                Block::Divider => body.push_str("\\bigskip\\hrule\n\n"),
                Block::Listing(lines) => {
                    let rows: Vec<Row> =
                        lines.iter().map(|it| Row::new([code(&it.text)])).collect();
                    widest = widest.max(tabular(&mut body, rows, None));
                }
                Block::Columns(rows) => {
                    widest = widest.max(tabular(&mut body, wrapped(rows), None))
                }
                Block::Table(table) => {
                    widest = widest.max(tabular(&mut body, wrapped(&table.rows), Some(table)))
                }
            }
        }
        let width = (widest + 2 * MARGIN).clamp(A4_WIDTH, WIDEST_PAGE);
        format!(
            "\\documentclass{{article}}\n\
         \\usepackage[paperwidth={width}pt,paperheight=845pt,margin={MARGIN}pt]{{geometry}}\n\
         \\usepackage{{longtable}}\n\\setlength{{\\parskip}}{{1ex}}\n\
         \\begin{{document}}\n\n{body}\\end{{document}}\n"
        )
    }
}

fn paragraph(out: &mut String, prefix: &str, prose: &Prose) {
    _ = writeln!(out, "\\noindent {prefix}{}\n", escaped(&prose.marked()));
}

fn wrapped(rows: &[Row]) -> Vec<Row> {
    rows.iter().flat_map(Row::wrapped).collect()
}

/// Returns an estimate of its width.
fn tabular(out: &mut String, mut rows: Vec<Row>, table: Option<&Table>) -> usize {
    rows.splice(..0, table.map(|it| Row::new(it.header.iter().cloned())));
    let widths = column_widths(&rows);
    let groups = table.map_or(&[][..], |it| &it.groups);
    let column = |at: usize| if groups.iter().any(|it| it.0 == at) { "|l" } else { "l" };
    _ = writeln!(
        out,
        "\\begin{{longtable}}[l]{{{}}}",
        (0..widths.len()).map(column).collect::<String>()
    );
    for (index, &(start, caption)) in groups.iter().enumerate() {
        let end = groups.get(index + 1).map(|it| it.0);
        let (span, bar) =
            (end.unwrap_or(widths.len()) - start, if end.is_some() { "|" } else { "" });
        _ = write!(out, " & \\multicolumn{{{span}}}{{c{bar}}}{{{caption}}}");
        out.push_str(if end.is_none() { " \\\\\n" } else { "" });
    }
    for (index, row) in rows.iter().enumerate() {
        let cells: Vec<String> = row.cells.iter().map(|it| escaped(it)).collect();
        let rule = if index == 0 && table.is_some() { " \\hline \\endhead" } else { "" };
        _ = writeln!(out, "{} \\\\{rule}", cells.join(" & "));
    }
    out.push_str("\\end{longtable}\n\n");
    widths.iter().map(|it| it * CHARACTER + COLUMN_GAP).sum()
}

fn escaped(text: &str) -> String {
    let mut out = String::new();
    for (span, is_code) in spans(text) {
        out.push_str(if is_code { "\\texttt{" } else { "" });
        span.chars().for_each(|c| character(&mut out, c, is_code));
        out.push_str(if is_code { "}" } else { "" });
    }
    out
}

fn character(out: &mut String, c: char, is_code: bool) {
    let greek = || GREEK.split_whitespace().nth((c as usize).checked_sub('α' as usize)?);
    let mathematics = MATHEMATICS.iter().find(|it| it.0 == c).map(|it| it.1.to_owned());
    match c {
        ' ' if is_code => out.push('~'),
        '#' | '%' | '&' => _ = write!(out, "\\{c}"),
        // Only the typewriter font has these at their ASCII places.
        '\\' | '{' | '}' | '^' | '~' | '_' | '<' | '>' | '|' | '"' | '`' | '$' => {
            _ = write!(out, "{{\\ttfamily\\char{}}}", c as u32);
        }
        // They would be arguments of the line break before them.
        '[' | '*' if !is_code => _ = write!(out, "{{{c}}}"),
        '│' | '├' => out.push_str("{\\ttfamily\\char124}"),
        '└' => out.push('+'),
        '─' => out.push_str("-{}"),
        '₀'..='₉' => _ = write!(out, "$_{}$", c as u32 - '₀' as u32),
        _ if c.is_ascii() || "àáâäçèéêëìíîïñòóôöøùúûüßÀÁÂÄÇÈÉÊÑÓÖØÚÜ".contains(c) => {
            out.push(c)
        }
        _ => match mathematics.or_else(|| greek().map(|name| format!("\\{name}"))) {
            Some(command) => _ = write!(out, "${command}$"),
            None => _ = write!(out, "{{[U+{:04X}]}}", c as u32),
        },
    }
}
