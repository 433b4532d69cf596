//! What can be asked for, by the editor and on the command line.

use clap::ValueEnum;
use serde::Deserialize;

use crate::db::NoTables;
use crate::explanation::transformation::Transformation;
use crate::rewrite::Target;

/// The parameters of a view that need no translation from the protocol.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Request {
    pub(crate) view: View,
    pub(crate) format: Option<Format>,
    pub(crate) state: Option<usize>,
    pub(crate) symbol: Option<String>,
    /// The subject of [`View::Why`].
    pub(crate) token: Option<String>,
    pub(crate) input: Option<String>,
    /// A trace goes on after errors, as the generated parser does.
    #[serde(default)]
    pub(crate) recover: bool,
    /// A trace shows every parse, up to so many.
    pub(crate) parses: Option<usize>,
    /// Long sets and lists are not shortened.
    #[serde(default)]
    pub(crate) full: bool,
    /// Rules that derive no sentence are kept, as if their base cases were still to come.
    #[serde(default)]
    pub(crate) fragment: bool,
    /// LALR(1) states are named by the canonical states that they merge.
    #[serde(default)]
    pub(crate) merged: bool,
    /// FIRST of a nullable symbol holds `ε`.
    #[serde(default)]
    pub(crate) epsilon: bool,
    /// A trace is that of the LL(1) parser.
    #[serde(default)]
    pub(crate) top_down: bool,
    /// A trace shows the leftmost derivation instead of the rightmost.
    #[serde(default)]
    pub(crate) leftmost: bool,
    /// A trace has states and symbols in one stack.
    #[serde(default)]
    pub(crate) lecture_stack: bool,
    pub(crate) transformation: Option<Transformation>,
    /// The notation that [`View::Convert`] writes.
    pub(crate) to: Option<Target>,
}

/// Those that `tables --view` does not offer have commands or flags of their own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum View {
    /// The rules, the item sets and, if it fits a grid, the table
    #[default]
    All,
    /// The item sets, with their actions
    States,
    /// The ACTION and GOTO table
    Table,
    /// The goto graph
    Graph,
    /// Which canonical LR(1) states merge into each LALR(1) state
    Merges,
    /// Spontaneous and propagated LALR(1) lookaheads, pass by pass
    Lookaheads,
    /// The closure of each state, step by step
    Closure,
    /// The predict sets and the LL(1) table
    Ll1,
    #[value(skip)]
    Transform,
    #[value(skip)]
    Convert,
    #[value(skip)]
    State,
    #[value(skip)]
    Why,
    #[value(skip)]
    Sets,
    #[value(skip)]
    Classify,
    #[value(skip)]
    Trace,
    #[value(skip)]
    Explain,
    /// What the text changes, compared with the saved file.
    #[value(skip)]
    Diff,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Format {
    #[default]
    Text,
    #[value(alias = "md")]
    Markdown,
    Json,
    Csv,
    #[value(alias = "tex")]
    Latex,
    Dot,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Refusal {
    /// A wrong request, or a limit.
    #[error("{0}")]
    Call(String),
    #[error(transparent)]
    NoTables(#[from] NoTables),
}

impl Refusal {
    pub(super) fn call(message: impl Into<String>) -> Self {
        Self::Call(message.into())
    }
}

impl View {
    /// Whether it needs no sentence, and so can show a fragment.
    pub(super) fn takes_fragments(self) -> bool {
        !matches!(self, Self::Explain | Self::Diff | Self::Transform | Self::Convert)
    }

    /// Whether it can give states their merged names.
    pub(super) fn takes_merged_names(self) -> bool {
        use View::{All, Closure, Graph, Lookaheads, State, States, Table, Trace};
        matches!(self, All | States | State | Table | Graph | Closure | Lookaheads | Trace)
    }

    pub(super) fn offers(self, format: Format) -> Result<(), Refusal> {
        let offers = |format| match format {
            _ if self == Self::Convert => format == Format::Text,
            Format::Csv if matches!(self, Self::Closure | Self::Transform) => false,
            Format::Text | Format::Markdown | Format::Latex | Format::Json => true,
            Format::Csv => {
                !matches!(self, Self::States | Self::State | Self::Why | Self::Explain | Self::Diff)
            }
            Format::Dot => {
                matches!(
                    self,
                    Self::All
                        | Self::States
                        | Self::State
                        | Self::Graph
                        | Self::Lookaheads
                        | Self::Trace
                )
            }
        };
        if offers(format) {
            return Ok(());
        }
        let name = |it: &Format| format!("{it:?}").to_lowercase();
        let others: Vec<_> =
            Format::value_variants().iter().filter(|&&it| offers(it)).map(name).collect();
        let view = format!("{self:?}").to_lowercase();
        Err(Refusal::call(format!(
            "the view `{view}` has no {} form; it has {}",
            name(&format),
            others.join(", ")
        )))
    }
}
