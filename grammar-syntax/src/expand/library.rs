//! The rules that a generator provides.

use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::{Branch, Expansion, Template, Term};
use crate::builder::Builder;
use crate::{Origin, SymbolId, SymbolKind};

impl Expansion {
    /// Adds a library of parameterised or inlined rules, one a line, in which `=` defines a rule
    /// and `==` an inlined one: `list(X) = | X list(X)`. An application holds no space.
    ///
    /// Call it once the file's own rules have their kinds: a name that is still undefined comes to
    /// mean the library's rule.
    pub(crate) fn library(&mut self, builder: &mut Builder, rules: &'static str) {
        let lines = || rules.lines().filter_map(|line| line.trim().split_once(" ="));
        let name = |head: &'static str| head.split('(').next().unwrap_or(head);
        let mut names: FxHashMap<_, _> =
            lines().map(|(head, _)| (name(head), provide(builder, name(head)))).collect();
        for (head, body) in lines() {
            let mut term = |mut text| read_term(&mut text, &mut names, builder);
            let Term { head: symbol, arguments, .. } = term(head);
            let branches = body.trim_start_matches('=').split('|').map(|branch| {
                let terms = branch.split_whitespace().map(&mut term).collect();
                Branch::new(terms, TextRange::default())
            });
            self.templates.push(Template {
                symbol,
                parameters: arguments.iter().map(|it| it.head).collect(),
                inline: body.starts_with('='),
                built_in: true,
                branches: branches.collect(),
            });
        }
    }
}

fn provide(builder: &mut Builder, name: &'static str) -> SymbolId {
    let id = builder.intern(name);
    let symbol = &mut builder.syntax[id];
    if symbol.kind != SymbolKind::Undefined {
        return builder.add_symbol(name, SymbolKind::Macro, Origin::BuiltIn);
    }
    (symbol.kind, symbol.origin) = (SymbolKind::Macro, Origin::BuiltIn);
    id
}

/// Takes one term off the front of `text`. A name that is no rule's is a parameter.
fn read_term(
    text: &mut &'static str,
    names: &mut FxHashMap<&'static str, SymbolId>,
    builder: &mut Builder,
) -> Term {
    let (name, rest) = text.split_at(text.find(['(', ',', ')']).unwrap_or(text.len()));
    *text = rest;
    let parameter = || builder.add_symbol(name, SymbolKind::Parameter, Origin::BuiltIn);
    let mut term = Term::symbol(*names.entry(name).or_insert_with(parameter), TextRange::default());
    if text.starts_with('(') {
        while let Some(rest) = text.strip_prefix(['(', ',']) {
            *text = rest;
            term.arguments.push(read_term(text, names, builder));
        }
        *text = text.strip_prefix(')').unwrap_or(text);
    }
    term
}
