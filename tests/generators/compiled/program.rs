//! A generated parser, compiled.

use std::process::Command;

use super::grammar::Generator;
use crate::support::Folder;

pub(super) struct Program(Folder);

#[derive(Debug, PartialEq)]
pub(super) struct Run {
    /// The number of each rule that is reduced, and `!N` for an error reported at position N.
    pub(super) events: Vec<String>,
    /// `accept`, `abort` or `loop`.
    pub(super) ending: String,
}

impl Program {
    pub(super) fn new(generator: Generator, text: &str) -> Self {
        let program = Self(Folder::with(&[("p.y", text), ("driver.h", include_str!("driver.h"))]));
        let arguments: &[&str] =
            if generator == Generator::Lemon { &["p.y"] } else { &["-o", "p.c", "p.y"] };
        // Lemon fails on a conflict, but writes its parser all the same.
        let generated = program.command(generator.name()).args(arguments).output().unwrap();
        assert!(program.0.path("p.c").exists(), "{generated:?}\n{text}");
        let flag = format!("-D{}", generator.name().to_uppercase());
        let compiled =
            program.command("cc").args(["-w", &flag, "-o", "p", "p.c"]).output().unwrap();
        assert!(compiled.status.success(), "{compiled:?}\n{text}");
        program
    }

    pub(super) fn run(&self, inputs: &[String]) -> Vec<Run> {
        let output = self.command(self.0.path("p")).args(inputs).output().unwrap();
        let run = |line: &str| {
            let mut events: Vec<String> = line.split(' ').map(str::to_owned).collect();
            Run { ending: events.pop().unwrap(), events }
        };
        let runs: Vec<Run> = String::from_utf8_lossy(&output.stdout).lines().map(run).collect();
        assert!(output.status.success() && runs.len() == inputs.len(), "{output:?}");
        runs
    }

    fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path(""));
        command
    }
}
