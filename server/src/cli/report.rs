//! `report`: the explorer as one self-contained page.

use std::path::{Path, PathBuf};

use super::Failure;
use super::input::{Input, Reading};
use super::output::{Answer, Status, for_file, verdict};
use crate::views::explorer::{self, Refusal};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The grammar, or - for standard input
    file: PathBuf,
    /// Where to write the page, or - for standard output
    #[arg(short, long, value_name = "OUT.html")]
    output: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(arguments: &Arguments) -> Status {
    let Arguments { file, output, reading } = arguments;
    for_file(file, &reading.settings(), |input| report(input, output))
}

fn report(input: &Input, output: &Path) -> Result<Answer, Failure> {
    let to_stdout = output == Path::new("-");
    let lexer = input.analysis.lexer().map(|it| &it.file);
    let mut sources = input.analysis.parts().map(|it| it.0).chain(lexer);
    if !to_stdout && sources.any(|it| is_same_file(&it.path, output)) {
        let message =
            "the page would overwrite the grammar or its lexer; name another file after -o";
        return Err(message.to_owned().into());
    }
    let status = verdict(input);
    // The name alone, since a page is made to be passed on.
    let title = match input.path.file_name() {
        Some(name) if name != "-" => name.to_string_lossy(),
        _ => "standard input".into(),
    };
    let page =
        explorer::report(&input.analysis, &title, None).map_err(|refusal| match refusal {
            Refusal::NoTables(reason) => Failure::from(reason),
            Refusal::Limit(..) => refusal.to_string().into(),
        })?;
    if to_stdout {
        return Ok(Answer { text: page, status });
    }
    std::fs::write(output, page)
        .map_err(|error| format!("cannot write {}: {error}", output.display()))?;
    Ok(Answer { text: String::new(), status })
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}
