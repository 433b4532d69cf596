//! Decoding a file as people save it, and encoding it the same way again.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, KOI8_U, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE,
    WINDOWS_1251, WINDOWS_1252, WINDOWS_1253,
};

/// Each has the signs `→` and `ε`.
const EAST_ASIAN: [&Encoding; 5] = [GBK, SHIFT_JIS, EUC_KR, EUC_JP, BIG5];
const OTHER_ALPHABETS: [&Encoding; 3] = [WINDOWS_1251, KOI8_U, WINDOWS_1253];
/// How many bytes of the lines that are not ASCII the detector is given.
const SAMPLE: usize = 64 * 1024;

/// How a file was saved, so that it can be saved the same way again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FileEncoding {
    encoding: &'static Encoding,
    byte_order_mark: bool,
}

/// Encoding the text again always gives the same bytes, so a wrong guess damages no file.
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
            Err(error) => {
                let guess = code_page(error.as_bytes());
                (error.into_bytes(), guess)
            }
        },
    };
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes) {
        Some(text) => Ok((text.into_owned(), saved_as(encoding))),
        None => Err(format!("it begins as {} but is not valid in that encoding", encoding.name())),
    }
}

/// For what is neither UTF-8 nor UTF-16. Windows-1252 is the last resort: it includes Latin-1, and
/// gives every byte back.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let lines = bytes.split_inclusive(|&it| it == b'\n').filter(|it| !it.is_ascii());
    detector.feed(&lines.flatten().copied().take(SAMPLE).collect::<Vec<u8>>(), false);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let faithful = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        (encoding.encode(&text).0 == bytes).then_some(text)
    };
    // A grammar may have nothing beyond ASCII but its signs, which is too little for the detector.
    let has_signs =
        |text: &str| text.contains('→') || text.split([' ', '|', '\r', '\n']).any(|it| it == "ε");
    let mut asian = Some(guess).filter(|it| EAST_ASIAN.contains(it)).into_iter().chain(EAST_ASIAN);
    let by_signs = asian.find(|it| faithful(it).is_some_and(|text| has_signs(&text)));
    // One letter alone is more likely a Western one with an accent.
    let has_word = bytes.windows(2).any(|it| !it[0].is_ascii() && !it[1].is_ascii());
    let is_known = EAST_ASIAN.contains(&guess) || OTHER_ALPHABETS.contains(&guess);
    let guessed = || Some(guess).filter(|it| is_known && has_word && faithful(it).is_some());
    by_signs.or_else(guessed).unwrap_or(WINDOWS_1252)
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
    /// Where a code page lacks the `ε` that an edit has written, `%empty` stands for it.
    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        let mark = if self.byte_order_mark { "\u{FEFF}" } else { "" };
        let units = mark.encode_utf16().chain(text.encode_utf16());
        match self.encoding {
            it if it == UTF_16LE => units.flat_map(u16::to_le_bytes).collect(),
            it if it == UTF_16BE => units.flat_map(u16::to_be_bytes).collect(),
            it if it.encode("ε").2 => it.encode(&text.replace('ε', "%empty")).0.into_owned(),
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
    fn code_pages_are_told_apart() {
        for (encoding, text) in [
            (GBK, "E → E + T | T\nT → id\n"),
            (GBK, "表达式 -> 表达式 + 项 | 项\n项 -> 数字\n"),
            (GBK, "/* 这是一个简单的计算器 */\n%%\ne: 'x';\n"),
            (SHIFT_JIS, "S → a S | ε\n"),
            (SHIFT_JIS, "// 式の文法です\n式 -> 式 + 項 | 項\n項 -> 数\n"),
            (EUC_KR, "S -> a S | ε\n"),
            (EUC_KR, "수식 -> 수식 + 항 | 항\n항 -> 숫자\n"),
            (WINDOWS_1251, "E -> E + число | число\n"),
            (WINDOWS_1251, "%token NUM /* целое число */\n%%\ne: NUM;\n"),
            (WINDOWS_1252, "E -> E × T | E ÷ T | ¬ T\n"),
            (WINDOWS_1252, "/* © José Müller, Größe */\n%%\ne: 'é';\n"),
            (WINDOWS_1252, "expressão -> número | condição\n"),
        ] {
            let bytes = encoding.encode(text).0.into_owned();
            let (decoded, found) = decode(bytes.clone()).unwrap();
            assert_eq!(decoded, text, "{}", encoding.name());
            assert_eq!(found.encode(&decoded), bytes);
        }
    }

    #[test]
    fn any_bytes_come_back() {
        let mut random = fastrand::Rng::with_seed(17);
        for _ in 0..2000 {
            let noise = std::iter::repeat_with(|| random.u8(0x40..)).take(6);
            let bytes: Vec<u8> = b"S -> ".iter().copied().chain(noise).collect();
            let (text, encoding) = decode(bytes.clone()).unwrap();
            assert_eq!(encoding.encode(&text), bytes);
        }
    }

    #[test]
    fn a_sign_that_the_code_page_lacks_is_spelled_out() {
        let (text, encoding) = decode(b"S -> \xE9".to_vec()).unwrap();
        assert_eq!(encoding.encode(&(text + " | ε")), b"S -> \xE9 | %empty");
    }

    #[test]
    fn bytes_of_an_unknown_code_page_come_back() {
        let bytes: Vec<u8> = (1..=255).collect();
        let (text, encoding) = decode(bytes.clone()).unwrap();
        assert_eq!(encoding.encode(&text), bytes);
    }
}
