//! The call hierarchy, in which a rule calls the nonterminals that it uses.

use tower_lsp::lsp_types::*;

use super::reading::symbol_kind;
use crate::ide::hierarchy::{self, Link};
use crate::ide::outline::Entry;
use crate::lsp::context::Context;

pub(in crate::lsp) fn prepare(
    context: &Context,
    position: Position,
) -> Option<Vec<CallHierarchyItem>> {
    let entry = hierarchy::entry_at(context.grammar()?, context.offset(position))?;
    Some(vec![item(context, entry)])
}

pub(in crate::lsp) fn incoming(context: &Context, name: &str) -> Vec<CallHierarchyIncomingCall> {
    let calls = hierarchy::users(&context.analysis, name).into_iter().map(|it| call(context, it));
    calls.map(|(from, from_ranges)| CallHierarchyIncomingCall { from, from_ranges }).collect()
}

pub(in crate::lsp) fn outgoing(context: &Context, name: &str) -> Vec<CallHierarchyOutgoingCall> {
    let calls = hierarchy::used(&context.analysis, name).into_iter().map(|it| call(context, it));
    calls.map(|(to, from_ranges)| CallHierarchyOutgoingCall { to, from_ranges }).collect()
}

fn call(context: &Context, link: Link) -> (CallHierarchyItem, Vec<Range>) {
    (
        item(context, link.entry),
        link.uses.into_iter().map(|it| context.location(it).range).collect(),
    )
}

/// The document in which the hierarchy was opened, since the item's own may not be, and its name.
pub(in crate::lsp) fn subject(item: CallHierarchyItem) -> (Url, String) {
    let opened = item.data.and_then(|it| serde_json::from_value(it).ok());
    (opened.unwrap_or(item.uri), item.name)
}

fn item(context: &Context, entry: Entry) -> CallHierarchyItem {
    let Location { uri, range } = context.location(entry.range);
    CallHierarchyItem {
        kind: symbol_kind(&entry),
        data: (uri != context.document.uri).then(|| context.document.uri.as_str().into()),
        uri,
        range,
        selection_range: context.location(entry.name_range).range,
        name: entry.name,
        detail: Some(entry.detail),
        tags: None,
    }
}
