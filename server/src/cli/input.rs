//! Reading a grammar file as people save it.

use std::io::Read;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use grammar_syntax::Dialect;
use lr_analysis::Method;

use crate::db::{Analysis, MAX_FILE_BYTES, NoTables};
use crate::workspace::dune;
use crate::workspace::settings::{Settings, parse_dialect, parse_method};

/// The flags that say how a file is read and analysed.
#[derive(clap::Args)]
pub(super) struct Reading {
    /// lr0, slr, lalr, ielr or lr1 [default: what the file's generator would use]
    #[arg(long, value_parser = parse_method)]
    method: Option<Method>,
    /// Such as bison, textbook, goyacc, lemon, menhir or happy [default: detected]
    #[arg(long, value_parser = parse_dialect)]
    dialect: Option<Dialect>,
    /// Define a macro for Lemon's %ifdef and %if
    #[arg(short = 'D', long = "define", value_name = "MACRO")]
    defines: Vec<String>,
}

impl Reading {
    pub(super) fn settings(&self) -> Settings {
        let (method, dialect, defines) = (self.method, self.dialect, self.defines.clone());
        Settings { method, dialect, defines, ..Settings::default() }
    }
}

pub(super) struct Input {
    /// `-` for standard input.
    pub(super) path: PathBuf,
    pub(super) analysis: Analysis,
    pub(super) encoding: FileEncoding,
}

impl Input {
    pub(super) fn open(path: &Path, settings: Settings) -> Result<Self, String> {
        let (text, encoding) = read_text(path)?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let analysis =
            Analysis::of(&name, text, Settings { is_part: dune::merges(path), ..settings });
        if analysis.is_truncated() {
            return Err(NoTables::FileTooLarge.to_string());
        }
        Ok(Self { path: path.to_owned(), analysis, encoding })
    }

    pub(super) fn name(&self) -> String {
        self.path.display().to_string()
    }
}

pub(super) fn read_text(path: &Path) -> Result<(String, FileEncoding), String> {
    fn read(source: impl Read, expected: u64) -> std::io::Result<Vec<u8>> {
        let most = MAX_FILE_BYTES as u64 + 1;
        let mut bytes = Vec::with_capacity(expected.min(most) as usize + 1);
        source.take(most).read_to_end(&mut bytes).map(|_| bytes)
    }
    let bytes = match path.to_str() {
        Some("-") => read(std::io::stdin(), 0),
        _ => std::fs::File::open(path).and_then(|file| read(&file, file.metadata()?.len())),
    };
    let bytes = bytes.map_err(|error| format!("cannot read it: {error}"))?;
    if bytes.len() > MAX_FILE_BYTES {
        return Err(NoTables::FileTooLarge.to_string());
    }
    decode(bytes)
}

/// How a file was saved, so that it can be saved the same way again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct FileEncoding {
    encoding: &'static Encoding,
    byte_order_mark: bool,
}

/// What is neither UTF-8 nor UTF-16 is taken for Windows-1252. That includes Latin-1, and it
/// gives every byte back, so a file in another code page is never damaged.
fn decode(mut bytes: Vec<u8>) -> Result<(String, FileEncoding), String> {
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
    pub(super) fn encode(self, text: &str) -> Vec<u8> {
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
