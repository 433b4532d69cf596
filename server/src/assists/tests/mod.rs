mod conflicts;
mod cures;
mod properties;
mod refactorings;
mod renumbering;

use grammar_syntax::{Edit, Fix, TextRange, TextSize};

use crate::db::Analysis;
use crate::workspace::settings::Settings;

/// `¦` marks the cursor, or both ends of a selection.
fn at_range(file_name: &str, text: &str) -> (Analysis, TextRange) {
    let start = text.find('¦').expect("the fixture has a cursor");
    let end = text.replacen('¦', "", 1).find('¦').unwrap_or(start);
    let range = TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32));
    (Analysis::of(file_name, text.replace('¦', ""), Settings::default()), range)
}

/// The title, and the lines from the first that changes to the last.
fn shown(analysis: &Analysis, fix: &Fix) -> String {
    let after = Edit::apply(analysis.text(), &fix.edits);
    let [old, new] = [analysis.text(), &after].map(|it| it.split('\n').collect::<Vec<_>>());
    let same_start = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let (old, new) = (&old[same_start..], &new[same_start..]);
    let same_end = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
    let lines = new[..new.len() - same_end].iter().map(|it| format!("    {it}").replace('\r', "␍"));
    lines.fold(format!("{}\n", fix.title), |all, line| all + line.trim_end() + "\n")
}
