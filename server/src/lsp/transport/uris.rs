//! Giving URIs back as they came.
//!
//! tower-lsp reads each URI as a web address. That respells some (`wsl%24` becomes `wsl$`) and
//! refuses others (`%40` in a host), while editors match URIs as strings. So each URI that comes in
//! is replaced by the form that the server will write, and that form is changed back on the way out.

use std::sync::{PoisonError, RwLock};

use rustc_hash::FxHashMap;
use serde_json::Value;
use tower_lsp::lsp_types::Url;

/// Before a scheme, it makes one that is not the web's, and whose hosts may hold anything.
const DISGUISE: &str = "as-sent-";

/// The editor's spelling of each URI, and of each scheme with its host, by the server's.
#[derive(Default)]
pub(super) struct Spellings(RwLock<FxHashMap<String, String>>);

impl Spellings {
    pub(super) fn receive(&self, params: &mut Value) {
        respell(params, &|theirs| {
            let parsed = Url::parse(theirs).or_else(|_| Url::parse(&[DISGUISE, theirs].concat()));
            let ours = String::from(parsed.ok().filter(|it| it.as_str() != theirs)?);
            let mut known = self.0.write().unwrap_or_else(PoisonError::into_inner);
            // The other files on that host, such as a lexer, are then spelled alike.
            if let (Some(our_host), Some(their_host)) = (up_to_path(&ours), up_to_path(theirs)) {
                known.insert(our_host.to_owned(), their_host.to_owned());
            }
            known.insert(ours.clone(), theirs.to_owned());
            Some(ours)
        });
    }

    /// The body of a message, as the editor is to see it.
    pub(super) fn send(&self, body: Vec<u8>) -> Vec<u8> {
        let known = self.0.read().unwrap_or_else(PoisonError::into_inner);
        if known.is_empty() {
            return body;
        }
        let Ok(mut message) = serde_json::from_slice(&body) else { return body };
        respell(&mut message, &|ours| {
            known.get(ours).cloned().or_else(|| {
                let host = up_to_path(ours)?;
                Some([known.get(host)?, &ours[host.len()..]].concat())
            })
        });
        message.to_string().into_bytes()
    }
}

/// `scheme://host`, if there is a host.
fn up_to_path(uri: &str) -> Option<&str> {
    let start = uri.find("://")? + "://".len();
    uri[start..].find('/').filter(|&length| length > 0).map(|length| &uri[..start + length])
}

/// Changes the URIs wherever the protocol puts them.
fn respell(json: &mut Value, change: &dyn Fn(&str) -> Option<String>) {
    let changed = |uri: &str| change(uri).unwrap_or_else(|| uri.to_owned());
    match json {
        Value::Array(items) => items.iter_mut().for_each(|it| respell(it, change)),
        Value::Object(fields) => {
            let is_markdown = fields.get("kind").is_some_and(|it| it == "markdown");
            for (key, value) in fields {
                match value {
                    Value::String(uri) if key == "uri" || key.ends_with("Uri") => {
                        *uri = changed(uri);
                    }
                    Value::String(text) if key == "value" && is_markdown => {
                        *text = respell_links(text, &changed);
                    }
                    Value::Object(files) if key == "changes" => {
                        let edits = std::mem::take(files).into_iter();
                        files.extend(edits.map(|(uri, edits)| (changed(&uri), edits)));
                    }
                    _ => respell(value, change),
                }
            }
        }
        _ => {}
    }
}

/// A hover's links are `[text](<URI#L3>)`.
fn respell_links(markdown: &str, changed: &dyn Fn(&str) -> String) -> String {
    const OPENING: &str = "](<";
    let respelled = markdown.split(OPENING).enumerate().map(|(index, part)| {
        match part.find(['#', '>']).filter(|_| index > 0) {
            Some(end) => changed(&part[..end]) + &part[end..],
            None => part.to_owned(),
        }
    });
    respelled.collect::<Vec<_>>().join(OPENING)
}
