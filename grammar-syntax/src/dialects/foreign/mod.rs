//! Files that are recognised but not analysed. They keep their navigation and get one notice.

mod other;
#[cfg(test)]
mod tests;

pub(crate) use other::OTHER;

use super::{Description, Extensions, Reader};
use crate::builder::Builder;
use crate::detect::Evidence;
use crate::{Dialect, Generator, ProblemKind, ReadOptions, Severity, SymbolKind, Syntax};

pub(crate) static BTYACC: Description = Description {
    name: "btyacc",
    extensions: Extensions::Own(&[]),
    signs: |clues| Evidence::Strong.when(clues.has_typed_arguments),
    reader: Reader::Own(|text, _| {
        unchecked(text, read_as(text, Dialect::Byacc), Dialect::Btyacc, "a BtYacc grammar")
    }),
    generator: &Generator { title: "BtYacc", ..Generator::POSIX },
};

pub(crate) static TEMPLATE: Description = Description {
    name: "template",
    extensions: Extensions::Own(&[]),
    signs: |clues| {
        Evidence::Strong.when(clues.has_placeholder).max(Evidence::Weak.when(clues.has_macro))
    },
    reader: Reader::Own(|text, _| {
        let what = "a template that its build turns into a Bison grammar";
        unchecked(text, read_as(text, Dialect::Bison), Dialect::Template, what)
    }),
    generator: super::yacc::BISON.generator,
};

fn read_as(text: &str, dialect: Dialect) -> Syntax {
    super::read(text, dialect, &ReadOptions::default())
}

/// Keeps of `syntax` what navigation needs, and says that the file is `what`.
fn unchecked(text: &str, syntax: Syntax, dialect: Dialect, what: &str) -> Syntax {
    let mut builder = Builder::new(text, dialect);
    builder.syntax = syntax;
    let syntax = &mut builder.syntax;
    (syntax.dialect, syntax.damaged) = (dialect, false);
    syntax.productions.clear();
    syntax.problems.clear();
    for symbol in syntax.symbols.iter_mut().filter(|it| it.kind == SymbolKind::Undefined) {
        symbol.kind = SymbolKind::Terminal;
    }
    let place = syntax.rules.first().map(|rule| rule.name).unwrap_or_default();
    let message = format!("this is {what}, so it is not checked; navigation still works");
    builder.report(Severity::Information, ProblemKind::NotAnalysed, place, message);
    builder.finish()
}
