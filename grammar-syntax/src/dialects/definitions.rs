//! What `-D` and `-F` on a generator's command line mean. They have no place in the text, so what
//! is wrong with them is reported at its start.

use super::yacc;
use crate::{Definitions, Problem, ProblemKind, ReadOptions, Severity, Syntax, TextRange};

/// One `-D` or `-F`.
#[derive(Clone, Copy)]
pub(crate) struct Definition<'a> {
    pub(crate) name: &'a str,
    /// Empty if there is none.
    pub(crate) value: &'a str,
    pub(crate) is_forced: bool,
    written: &'a str,
}

impl<'a> Definition<'a> {
    fn new(written: &'a str, is_forced: bool) -> Self {
        let (name, value) = written.split_once('=').unwrap_or((written, ""));
        Self { name, value, is_forced, written }
    }

    /// `complaint` goes on from the flag, which starts the sentence.
    pub(crate) fn problem(self, severity: Severity, complaint: &str) -> Problem {
        let flag = if self.is_forced { "-F" } else { "-D" };
        let written = &self.written[..self.written.floor_char_boundary(60)];
        let message = format!("`{flag}{written}` {complaint}");
        Problem::new(severity, ProblemKind::InvalidDefine, TextRange::default(), message)
    }

    pub(crate) fn ignored(self, why: &str) -> Problem {
        self.problem(Severity::Information, &format!("is ignored: {why}"))
    }
}

pub(crate) fn apply(text: &str, syntax: &mut Syntax, options: &ReadOptions) {
    if options.defines.is_empty() && options.forced_defines.is_empty() {
        return;
    }
    let generator = syntax.dialect.generator();
    let (takes, title) = (generator.definitions, generator.title);
    let separates = |c| c == ',' && takes == Definitions::Defaults;
    let plain = options
        .defines
        .iter()
        .flat_map(|it| it.split(separates))
        .map(|it| Definition::new(it, false));
    let forced = options.forced_defines.iter().map(|it| Definition::new(it, true));
    let mut variables: Vec<Definition> = Vec::new();
    for definition in plain.chain(forced) {
        let why = match takes {
            Definitions::None => format!("{title} takes no such definitions"),
            Definitions::Macros | Definitions::Features | Definitions::Defaults
                if definition.is_forced =>
            {
                format!("{title} has `-D`, but no `-F`")
            }
            Definitions::Macros if !definition.name.chars().all(crate::scan::is_word) => {
                format!("for {title}, `-D` names a macro for `%ifdef`")
            }
            Definitions::Macros | Definitions::Features => continue,
            Definitions::Variables | Definitions::Defaults => {
                // The last for a variable counts.
                variables.retain(|it| it.name != definition.name);
                variables.push(definition);
                continue;
            }
        };
        syntax.problems.push(definition.ignored(&why));
    }
    for definition in variables {
        yacc::define(text, syntax, definition);
    }
    syntax.problems.sort_by_key(|it| it.range.start());
}
