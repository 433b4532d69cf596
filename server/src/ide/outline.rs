//! The document outline: the declared tokens and the rules, in text order.

use grammar_syntax::{Role, SymbolKind};
use text_size::TextRange;

use crate::db::{Analysis, definitions};
use crate::phrases;

pub(crate) struct Entry {
    pub(crate) name: String,
    pub(crate) detail: String,
    pub(crate) is_token: bool,
    pub(crate) range: TextRange,
    pub(crate) name_range: TextRange,
}

pub(crate) fn outline(analysis: &Analysis) -> Vec<Entry> {
    let syntax = analysis.syntax();
    let homes = definitions::homes(syntax);
    let tokens = syntax.occurrences.iter().filter(|it| {
        matches!(it.role, Role::Declaration | Role::Level)
            && syntax[it.symbol].kind == SymbolKind::Terminal
            && homes[it.symbol.index()] == Some(it.range)
    });
    let tokens = tokens.map(|it| Entry {
        name: syntax[it.symbol].name.clone(),
        detail: syntax[it.symbol].alias.clone().unwrap_or_default(),
        is_token: true,
        range: it.range,
        name_range: it.range,
    });
    let rules = syntax.rules.iter().map(|rule| Entry {
        name: syntax[rule.lhs].name.clone(),
        detail: phrases::count(rule.alternatives.len(), "alternative"),
        is_token: false,
        range: rule.range.cover(rule.name),
        name_range: rule.name,
    });
    // Editors reject an outline with a blank name in it.
    let mut entries: Vec<_> = tokens.chain(rules).filter(|it| !it.name.trim().is_empty()).collect();
    entries.sort_by_key(|it| it.range.start());
    entries
}

#[cfg(test)]
mod tests {
    use crate::fixture::analyse;

    #[test]
    fn lists_each_token_once_and_each_rule() {
        let analysis = analyse("%token LE \"<=\"\n%left LE '+'\n%%\ns: t | s LE t;\nt: '+';\n");
        let entries = super::outline(&analysis);
        let shown: Vec<_> = entries.iter().map(|it| format!("{} {}", it.name, it.detail)).collect();
        assert_eq!(shown, ["LE \"<=\"", "'+' ", "s 2 alternatives", "t 1 alternative"]);
        assert_eq!(&analysis.text()[entries[2].range], "s: t | s LE t;");
    }
}
