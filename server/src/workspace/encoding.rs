//! Decoding a file as people save it, and encoding it the same way again.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How a file was saved, so that it can be saved the same way again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FileEncoding {
    encoding: &'static Encoding,
    byte_order_mark: bool,
}

/// What is neither UTF-8 nor UTF-16 is taken for Windows-1252. That includes Latin-1, and it
/// gives every byte back, so a file in another code page is never damaged.
pub(crate) fn decode(mut bytes: Vec<u8>) -> Result<(String, FileEncoding), String> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err("it is saved as UTF-32; save it as UTF-8".to_owned());
    }
    let marked = Encoding::for_bom(&bytes);
    bytes.drain(..marked.map_or(0, |(_, length)| length));
    let saved_as = |encoding| FileEncoding { encoding, byte_order_mark: marked.is_some() };
    let encoding = marked.map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(&bytes));
    let (bytes, encoding) = match encoding.filter(|&it| it != UTF_8) {
        Some(utf16) => (bytes, utf16),
        None => match String::from_utf8(bytes) {
            Ok(text) => return Ok((text, saved_as(UTF_8))),
            Err(error) => (error.into_bytes(), WINDOWS_1252),
        },
    };
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes) {
        Some(text) => Ok((text.into_owned(), saved_as(encoding))),
        None => Err(format!("it begins as {} but is not valid in that encoding", encoding.name())),
    }
}

/// Grammars are mostly ASCII, so in UTF-16 most high bytes are zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(512)];
    let zeros = |parity| sample.iter().skip(parity).step_by(2).filter(|&&it| it == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let lopsided = even.max(odd) > sample.len() / 6 && even.min(odd) * 8 < even.max(odd);
    (lopsided && bytes.len().is_multiple_of(2)).then_some(if odd > even {
        UTF_16LE
    } else {
        UTF_16BE
    })
}

impl FileEncoding {
    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        let mark = if self.byte_order_mark { "\u{FEFF}" } else { "" };
        let units = mark.encode_utf16().chain(text.encode_utf16());
        match self.encoding {
            it if it == UTF_16LE => units.flat_map(u16::to_le_bytes).collect(),
            it if it == UTF_16BE => units.flat_map(u16::to_be_bytes).collect(),
            it => [mark.as_bytes(), &it.encode(text).0].concat(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_gives_the_text_and_then_the_same_bytes() {
        let text = "S -> é | €\r\n";
        let le: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let be: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let files = [
            text.as_bytes().to_vec(),
            [b"\xEF\xBB\xBF", text.as_bytes()].concat(),
            [b"\xFF\xFE", &le[..]].concat(),
            [b"\xFE\xFF", &be[..]].concat(),
            le,
            be,
            b"S -> \xE9 | \x80\r\n".to_vec(),
        ];
        for bytes in files {
            let (decoded, encoding) = decode(bytes.clone()).unwrap();
            assert_eq!(decoded, text);
            assert_eq!(encoding.encode(&decoded), bytes);
        }
    }

    #[test]
    fn bytes_of_an_unknown_code_page_come_back() {
        let bytes: Vec<u8> = (1..=255).collect();
        let (text, encoding) = decode(bytes.clone()).unwrap();
        assert_eq!(encoding.encode(&text), bytes);
    }
}
