//! Reading messages from a stream that may hold anything.

use std::borrow::Cow;
use std::io::{BufRead, Read};

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

use super::initialize;
use super::uris::Spellings;

const MAX_MESSAGE_BYTES: u64 = 256 << 20;
const MAX_HEADER_BYTES: u64 = 4096;

pub(super) enum Message {
    /// Or a notification.
    Request(Request),
    Response(Response),
    Malformed(Id, Error),
}

/// `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead, spellings: &Spellings) -> Option<Message> {
    let Some(length) = read_headers(input)? else {
        return Some(unparsable("the header has no valid Content-Length"));
    };
    if length > MAX_MESSAGE_BYTES {
        // The length may be the mistake, so the body is not waited for; it is skipped as noise.
        return Some(unparsable(format!("a message is limited to {} MB", MAX_MESSAGE_BYTES >> 20)));
    }
    let mut body = Vec::with_capacity(length as usize);
    input.take(length).read_to_end(&mut body).ok().filter(|&read| read as u64 == length)?;
    Some(parse(&String::from_utf8_lossy(&body), spellings))
}

/// Reads up to a blank line. The length may stand behind the rest of a broken frame.
fn read_headers(input: &mut impl BufRead) -> Option<Option<u64>> {
    const NAME: &[u8] = b"content-length:";
    let (mut length, mut any) = (None, false);
    let mut line = Vec::new();
    loop {
        if line.ends_with(b"\n") {
            line.clear();
        }
        // Of a very long line, keep the end, where the next header may have begun.
        line.drain(..line.len().saturating_sub(64));
        input.take(MAX_HEADER_BYTES).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        line.make_ascii_lowercase();
        if !line.trim_ascii().is_empty() {
            any = true;
        } else if any {
            return Some(length);
        }
        if let Some(at) = memchr::memmem::rfind(&line, NAME) {
            let digits = str::from_utf8(line[at + NAME.len()..].trim_ascii());
            length = digits.ok().and_then(|it| it.parse().ok());
        }
    }
}

fn parse(body: &str, spellings: &Spellings) -> Message {
    let parsed =
        serde_json::from_str(body).or_else(|_| serde_json::from_str(&pair_surrogates(body)));
    let mut json: Value = match parsed {
        Ok(json) => json,
        Err(error) => return unparsable(format!("the body is not JSON: {error}")),
    };
    let id = json.get("id").and_then(|id| serde_json::from_value(id.clone()).ok());
    let message = match json.get("method") {
        Some(_) => {
            // Moved around serde, which would copy a document's whole text.
            let mut params = json.as_object_mut().and_then(|it| it.remove("params"));
            params.iter_mut().for_each(|it| spellings.receive(it));
            serde_json::from_value(json).map(|it| Message::Request(with_params(it, params)))
        }
        None => serde_json::from_value(json).map(Message::Response),
    };
    message.unwrap_or_else(|_| Message::Malformed(id.unwrap_or(Id::Null), Error::invalid_request()))
}

fn with_params(request: Request, params: Option<Value>) -> Request {
    let (method, id, _) = request.into_parts();
    let params = match &*method {
        // Editors send `null` or `{}` where tower-lsp wants nothing at all, and the reverse.
        "shutdown" => None,
        "initialized" => Some(Value::Object(serde_json::Map::new())),
        "initialize" => params.map(initialize::readable),
        _ => params,
    };
    let builder = params.into_iter().fold(Request::build(method), |it, params| it.params(params));
    id.into_iter().fold(builder, |it, id| it.id(id)).finish()
}

fn unparsable(reason: impl Into<Cow<'static, str>>) -> Message {
    Message::Malformed(Id::Null, Error { message: reason.into(), ..Error::parse_error() })
}

/// Replaces each `\uD800`-style escape without a partner by U+FFFD, which is as wide in UTF-16.
fn pair_surrogates(body: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::with_capacity(body.len());
    let mut rest = body;
    while let Some(at) = rest.find('\\') {
        mended.push_str(&rest[..at]);
        rest = &rest[at..];
        let length = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 12,
            (Some(0xD800..=0xDFFF), _) => {
                mended.push('\u{FFFD}');
                rest = &rest[6..];
                continue;
            }
            _ => rest.ceil_char_boundary(2),
        };
        mended.push_str(&rest[..length]);
        rest = &rest[length..];
    }
    mended + rest
}
