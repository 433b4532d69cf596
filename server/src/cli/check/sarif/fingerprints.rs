//! What tells a service that a result is the one that it saw in an earlier commit.
//!
//! A fingerprint is made of the code, the name of the enclosing rule and the marked text without its
//! blanks. Lines and the message are left out, since any edit moves the one and renumbers the states
//! in the other. Results that agree in all this are counted in the order of the text.

use rustc_hash::FxHashMap;

use crate::db::Analysis;
use crate::diagnostics::Diagnostic;

/// Of the marked text, so that many results on one huge range take little time.
const MOST_BYTES: usize = 1000;

/// Those of one grammar.
#[derive(Default)]
pub(super) struct Fingerprints(FxHashMap<u64, usize>);

impl Fingerprints {
    pub(super) fn next(&mut self, analysis: &Analysis, diagnostic: &Diagnostic) -> String {
        let (syntax, (file, range)) = (analysis.syntax(), analysis.locate(diagnostic.place()));
        let rule = syntax.rule_at(diagnostic.range.start()).filter(|_| diagnostic.file.is_none());
        let rule = rule.map_or("", |it| &syntax[syntax[it].lhs].name);
        let marked = file.text[range].bytes().filter(|it| !it.is_ascii_whitespace());
        let heading = format!("{} {rule} ", diagnostic.code.name());
        let hash = fnv1a(heading.bytes().chain(marked.take(MOST_BYTES)));
        let count = self.0.entry(hash).or_default();
        *count += 1;
        format!("{hash:016x}:{count}")
    }
}

/// Unlike the standard library's hash, this one is the same in every release and on every platform.
fn fnv1a(bytes: impl Iterator<Item = u8>) -> u64 {
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}
