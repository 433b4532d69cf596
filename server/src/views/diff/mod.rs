//! What a change to a grammar does to its language.

mod json;
mod page;
mod places;
#[cfg(test)]
mod tests;

use std::path::Path;

use lr_analysis::Symbol;
use lr_analysis::sentences::{Difference, Effort, Version, differences};
use lr_analysis::simulate::{self, Phrase};
use text_size::TextRange;

use super::{Content, Format, Refusal, Shown};
use crate::db::Analysis;
use crate::db::names::Names;
use crate::lines::Lines;
use crate::workspace::files::{Disk, FileSystem, Unreadable};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    OnlyOld,
    OnlyNew,
    Regrouped,
    /// Grouped otherwise, by rules that differ.
    Reshaped,
}

/// One version of the grammar.
struct Side<'a> {
    analysis: &'a Analysis,
    names: Names<'a>,
    parser: simulate::Parser<'a>,
    lines: Lines<'a>,
    /// By symbol: what it is in the other version.
    counterparts: Vec<Option<Symbol>>,
}

/// An input that shows a difference, and the changed line that it is tied to.
struct Finding {
    kind: Kind,
    difference: Difference,
    version: Version,
    range: TextRange,
    line: usize,
}

struct Comparison<'a> {
    old: Side<'a>,
    new: Side<'a>,
    proved_same: bool,
    /// At most one of each kind for a line.
    findings: Vec<Finding>,
}

/// Compares two versions. What is shown `rejects` if they differ.
pub(crate) fn compare(
    old: &Analysis,
    new: &Analysis,
    format: Format,
    full: bool,
) -> Result<Shown, Refusal> {
    let comparison = Comparison::new(old, new)?;
    let content = match format {
        Format::Json => Content::Json(comparison.json().to_string()),
        _ => Content::Page(comparison.page(full)),
    };
    Ok(Shown { text: content.written(format), rejects: !comparison.findings.is_empty() })
}

/// Compares what is on disk with the text of the editor. A part that was never saved was empty.
pub(super) fn since_saved(new: &Analysis, format: Format, full: bool) -> Result<Shown, Refusal> {
    // A buffer that is no file has a relative path.
    let saved = |path: &Path| match path.is_absolute() {
        true => Disk.read(path),
        false => Err(Unreadable::Missing),
    };
    let own = saved(new.path()).map_err(|reason| match reason {
        Unreadable::Missing => {
            Refusal::call("the file has not been saved yet, so there is nothing to compare it with")
        }
        _ => Refusal::call(format!("the saved file cannot be read: {reason}")),
    })?;
    let text = new.joined(|part| match part.path == new.path() {
        true => own.clone(),
        false => saved(&part.path).unwrap_or_default(),
    });
    compare(&new.with_text(text), new, format, full)
}

impl<'a> Side<'a> {
    fn new(analysis: &'a Analysis, version: &str) -> Result<Self, Refusal> {
        let refusal = |reason: &str| {
            Refusal::call(format!("the {version} version cannot be compared: {reason}"))
        };
        let parser = analysis.runner().map_err(|it| refusal(&it.to_string()))?;
        let names = Names::of(analysis)?;
        if names.syntax.damaged || names.lowered.has_undefined {
            return Err(refusal("it has syntax errors or undefined symbols"));
        }
        Ok(Self {
            analysis,
            names,
            parser,
            lines: Lines::new(analysis.text()),
            counterparts: Vec::new(),
        })
    }

    fn phrases(&self, tokens: &[Symbol]) -> Vec<Phrase> {
        self.parser.phrases(tokens, &|| self.analysis.poll()).unwrap_or_default()
    }
}

impl<'a> Comparison<'a> {
    fn new(old: &'a Analysis, new: &'a Analysis) -> Result<Self, Refusal> {
        let (mut old, mut new) = (Side::new(old, "old")?, Side::new(new, "new")?);
        old.counterparts = old.names.counterparts(new.names);
        new.counterparts = vec![None; new.names.grammar.symbol_count()];
        for (own, other) in old.counterparts.iter().enumerate() {
            other.iter().for_each(|it| new.counterparts[it.index()] = Some(Symbol::new(own)));
        }
        let same = |it: Symbol| old.counterparts[it.index()];
        let found =
            differences(&old.parser, &new.parser, &same, Effort::Thorough, &|| new.analysis.poll());
        let mut comparison =
            Self { old, new, proved_same: found.proved_same, findings: Vec::new() };
        let edits = places::Edits::new(&comparison);
        let lists = [
            (Kind::OnlyOld, found.only_old),
            (Kind::OnlyNew, found.only_new),
            (Kind::Regrouped, found.regrouped),
            (Kind::Reshaped, found.reshaped),
        ];
        let mut findings = Vec::new();
        for (kind, list) in lists {
            findings.extend(list.into_iter().map(|difference| {
                let (version, range) = edits.place_of(difference.change);
                let line = comparison.side(version).lines.line(range.start());
                Finding { kind, difference, version, range, line }
            }));
        }
        // The sort is stable, so the shortest input stays.
        findings.sort_by_key(|it| (it.line, it.version, it.kind.min(Kind::Regrouped)));
        findings.dedup_by_key(|it| (it.line, it.version, it.kind));
        comparison.findings = findings;
        Ok(comparison)
    }

    fn side(&self, version: Version) -> &Side<'a> {
        match version {
            Version::Old => &self.old,
            Version::New => &self.new,
        }
    }

    /// The version in whose symbols a finding's input is.
    fn speaker(&self, finding: &Finding) -> &Side<'a> {
        if finding.kind == Kind::OnlyNew { &self.new } else { &self.old }
    }

    /// For an input that both accept: its tokens in each version, and the phrases of each parse.
    fn parses(&self, finding: &Finding) -> [(&Side<'a>, Vec<Symbol>, Vec<Phrase>); 2] {
        let old = finding.difference.tokens.clone();
        let new = old.iter().filter_map(|it| self.old.counterparts[it.index()]).collect();
        [(&self.old, old), (&self.new, new)].map(|(side, tokens)| {
            let phrases = side.phrases(&tokens);
            (side, tokens, phrases)
        })
    }
}

impl Finding {
    fn is_grouping(&self) -> bool {
        self.kind >= Kind::Regrouped
    }
}
