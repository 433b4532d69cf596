//! The differences as JSON.

use lr_analysis::sentences::Version;
use lr_analysis::simulate::Phrase;
use serde_json::{Value, json};

use super::{Comparison, Finding, Kind};

impl Comparison<'_> {
    pub(super) fn json(&self) -> Value {
        let list = |kind| {
            let mut found: Vec<&Finding> =
                self.findings.iter().filter(|it| it.kind == kind).collect();
            found.sort_by_key(|it| it.difference.tokens.len());
            found.into_iter().map(|it| self.finding(it)).collect::<Value>()
        };
        json!({
            "proved_same": self.proved_same,
            "only_old": list(Kind::OnlyOld),
            "only_new": list(Kind::OnlyNew),
            "regrouped": list(Kind::Regrouped),
            "reshaped": list(Kind::Reshaped),
        })
    }

    fn finding(&self, finding: &Finding) -> Value {
        let names = self.speaker(finding).names;
        let tokens: Value = finding.difference.tokens.iter().map(|&it| names.symbol(it)).collect();
        let version = if finding.version == Version::Old { "old" } else { "new" };
        let mut value = json!({"tokens": tokens, "version": version, "line": finding.line});
        if finding.is_grouping() {
            for (key, (side, _, phrases)) in ["old", "new"].into_iter().zip(self.parses(finding)) {
                let phrase = |&Phrase { rule, start, end, .. }: &Phrase| {
                    let symbol = side.names.symbol(side.names.grammar.lhs(rule));
                    json!({"rule": rule.index(), "symbol": symbol, "start": start, "end": end})
                };
                value[key] = phrases.iter().map(phrase).collect();
            }
        }
        value
    }
}
