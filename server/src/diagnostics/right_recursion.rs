//! Lists whose whole length must fit on a stack that the generator limits.

use grammar_syntax::{Origin, Syntax};
use lr_analysis::{Rule, Symbol};

use super::{Code, Diagnostic, MAX_DIAGNOSTICS, Severity};
use crate::db::Analysis;
use crate::db::names::Names;
use crate::phrases;

/// What stands between the elements of a list, by its characters or a word of its name. With any
/// other token there, the rule is that of an operator which groups to the right.
const SEPARATORS: [&str; 13] = [
    ",",
    ";",
    ".",
    "\n",
    "comma",
    "semi",
    "semicol",
    "semicolon",
    "dot",
    "newline",
    "nl",
    "eol",
    "sep",
];

pub(super) fn check(analysis: &Analysis, found: &mut Vec<Diagnostic>) {
    let (Ok(names), Some(limit)) = (Names::of(analysis), stack_limit(analysis)) else { return };
    let lists = names.grammar.rules().filter(|&it| continues_list(names, it));
    found.extend(lists.take(MAX_DIAGNOSTICS + 1).map(|rule| {
        let (list, length) = (names.symbol(names.grammar.lhs(rule)), names.grammar.rhs(rule).len());
        let message = format!(
            "`{list}` is right-recursive, so the whole list must fit on the parser's stack. That \
             holds {} entries by default, and is full after about {} elements.",
            phrases::thousands(limit),
            phrases::thousands(limit / (length - 1)),
        );
        Diagnostic::new(Code::RIGHT_RECURSION, Severity::Hint, names.range(rule), message)
    }));
}

fn stack_limit(analysis: &Analysis) -> Option<usize> {
    let limit = analysis.syntax().options.stack_limit.or(analysis.generator().stack_limit)?;
    (limit > 0).then_some(limit as usize)
}

/// Whether the rule is `list: item separator list`, where each other rule of the list does the same
/// or ends it.
fn continues_list(names: Names, rule: Rule) -> bool {
    let (grammar, list) = (names.grammar, names.grammar.lhs(rule));
    let Some((_, before)) = grammar.rhs(rule).split_last().filter(|it| *it.0 == list) else {
        return false;
    };
    let siblings = grammar.rules_of(list);
    if before.is_empty() || siblings.len() > MAX_DIAGNOSTICS {
        return false;
    }
    let is_separator = |&it: &Symbol| separates(names.syntax, names.lowered.id(it));
    let fits = |&other: &Rule| match grammar.rhs(other) {
        [start @ .., last] if *last == list => !start.contains(&list),
        [] => true,
        item => before.strip_prefix(item).is_some_and(|rest| rest.iter().all(is_separator)),
    };
    names.syntax[names.lowered.id(list)].origin == Origin::Written && siblings.iter().all(fits)
}

fn separates(syntax: &Syntax, token: grammar_syntax::SymbolId) -> bool {
    let name = syntax[token].name.to_lowercase();
    name.split('_').chain(syntax[token].literal.as_deref()).any(|it| SEPARATORS.contains(&it))
}
