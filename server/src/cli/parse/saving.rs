//! Rejections that come of how an input was saved, which a lexer sees and its author does not.

/// A sentence, if the way of saving explains an error at this offset.
pub(super) fn cause(bytes: &[u8], offset: usize) -> Option<&'static str> {
    match (bytes, bytes.get(offset)) {
        ([0xFF, 0xFE, ..] | [0xFE, 0xFF, ..], _) => {
            Some("The file is saved as UTF-16, but the lexer reads bytes. Save it as UTF-8.")
        }
        ([0xEF, 0xBB, 0xBF, ..], _) if offset < 3 => {
            Some("The file starts with a byte-order mark, which the lexer does not skip.")
        }
        (_, Some(b'\r')) => {
            Some("This line ends in a carriage return, which the lexer does not skip.")
        }
        _ => None,
    }
}
