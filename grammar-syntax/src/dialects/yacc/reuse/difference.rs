//! Where two texts of one file differ, and how far that can reach.

use crate::TextRange;
use crate::builder::span;
use crate::dialects::yacc::flavor::{Flavor, Language, Trait};

/// The bytes of each text that lie between their common start and their common end.
pub(super) fn difference(old: &[u8], new: &[u8]) -> (TextRange, TextRange) {
    const CHUNK: usize = 256;
    let same_chunks =
        old.chunks_exact(CHUNK).zip(new.chunks_exact(CHUNK)).take_while(|(a, b)| a == b);
    let start = same_chunks.count() * CHUNK;
    let start = start + old[start..].iter().zip(&new[start..]).take_while(|(a, b)| a == b).count();
    let (old, new) = (&old[start..], &new[start..]);
    let same_chunks =
        old.rchunks_exact(CHUNK).zip(new.rchunks_exact(CHUNK)).take_while(|(a, b)| a == b);
    let end = same_chunks.count() * CHUNK;
    let pairs = old[..old.len() - end].iter().rev().zip(new[..new.len() - end].iter().rev());
    let end = end + pairs.take_while(|(a, b)| a == b).count();
    (span(start, start + old.len() - end), span(start, start + new.len() - end))
}

/// Where a lone quote is no error, the search for its partner runs past its own token, so an edit
/// elsewhere can change how that token is read.
pub(super) fn may_close_a_quote(flavor: &Flavor, text: &str, changed: TextRange) -> bool {
    let from = usize::from(changed.start()).saturating_sub(1);
    let around = &text.as_bytes()[from..text.len().min(usize::from(changed.end()) + 1)];
    match flavor.language {
        Language::Rust => true,
        Language::Go => around.contains(&b'`'),
        Language::C => {
            flavor.has(Trait::BlindToComments) && around.iter().any(|it| b"'\"\\\n\r".contains(it))
        }
    }
}
