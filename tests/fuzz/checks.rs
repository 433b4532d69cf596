//! What must hold for any text. The fuzz targets and the tests of their findings share it.

use std::hash::{DefaultHasher, Hash, Hasher};

use grammar_syntax::lexers::{Automaton, Scanner, flex};
use grammar_syntax::{Dialect, Edit, ReadOptions, Reading, Syntax, TextRange, format};

/// Reads, edits and formats `text` in each dialect.
pub fn read(text: &str, dialects: &[Dialect]) {
    for &dialect in dialects {
        let syntax = fresh(text, dialect);
        check_ranges(text, &syntax);
        check_formatting(text, &syntax);
        check_rereading(text, dialect);
    }
}

/// Takes `text` from the detection of its dialect to the explanations of its conflicts.
pub fn explain(text: &str) {
    for name in
        ["a.y", "a.bnf", "a.mly", "a.jison", "a.racc", "a.cup", "a.py", "a.yrl", "a.lalrpop"]
    {
        grammar_lsp::unstable::explanations(name, text);
    }
}

/// Reads `text` as a flex lexer, and runs that on the text itself.
pub fn lexer(text: &str) {
    let file = flex::read(text);
    let lexer = &file.lexer;
    let ranges = (file.mentions.iter().map(|it| it.range))
        .chain(file.definitions.iter().flat_map(|it| [it.name, it.pattern]))
        .chain(file.spans.iter().map(|it| it.0))
        .chain(file.layouts.iter().flat_map(|it| [it.lines, it.action]))
        .chain(file.problems.iter().map(|it| it.range))
        .chain(lexer.rules.iter().map(|it| it.range))
        .chain(lexer.actions.words().iter().copied());
    ranges.for_each(|it| _ = &text[it]);
    assert_eq!(file.layouts.len(), lexer.rules.len());
    for fix in file.problems.iter().filter_map(|it| it.fix.as_ref()) {
        assert_ne!(Edit::apply(text, &fix.edits), text, "{fix:?}");
    }
    let Ok(automaton) = Automaton::new(&lexer.patterns(), &|| {}) else { return };
    automaton.reach(&lexer.patterns(), &|| {});
    for lexeme in Scanner::new(lexer, &automaton, text.as_bytes(), &|_| true, &|| {}) {
        assert!(lexeme.start <= lexeme.end && lexeme.end as usize <= text.len(), "{lexeme:?}");
    }
}

/// Reads `text` as the lexer inside a grammar, and lets that lexer scan it.
pub fn lexer_section(text: &str) {
    let file =
        grammar_syntax::lexers::read_section(text, TextRange::up_to((text.len() as u32).into()));
    let ranges = (file.problems.iter().map(|it| it.range))
        .chain(file.mentions.iter().map(|it| it.range))
        .chain(file.layouts.iter().flat_map(|it| [it.lines, it.action]))
        .chain(file.lexer.rules.iter().map(|it| it.range))
        .chain(file.lexer.actions.words().iter().copied());
    ranges.for_each(|it| _ = &text[it]);
    let patterns = file.lexer.patterns();
    if let Ok(automaton) = Automaton::new(&patterns, &|| {}) {
        automaton.reach(&patterns, &|| {});
        let scanner = Scanner::new(&file.lexer, &automaton, text.as_bytes(), &|_| true, &|| {});
        scanner
            .take(10_000)
            .for_each(|it| _ = &text.as_bytes()[it.start as usize..it.end as usize]);
    }
}

fn fresh(text: &str, dialect: Dialect) -> Syntax {
    grammar_syntax::read(text, dialect, &ReadOptions::default())
}

/// Slicing panics outside the text and inside a character.
fn check_ranges(text: &str, syntax: &Syntax) {
    let slice = |range: TextRange| &text[range];
    assert_eq!(syntax.tokens.iter().map(|it| slice(it.range)).collect::<String>(), text);
    let in_order = |ranges: &mut dyn Iterator<Item = TextRange>| {
        let ranges: Vec<_> = ranges.inspect(|&it| _ = slice(it)).collect();
        assert!(ranges.is_sorted_by(|a, b| a.end() <= b.start()), "{ranges:?}");
    };
    in_order(&mut syntax.occurrences.iter().map(|it| it.range));
    in_order(&mut syntax.declarations.iter().map(|it| it.range));
    in_order(&mut syntax.rules.iter().map(|it| it.range));
    in_order(&mut syntax.alternatives.iter().map(|it| it.extent));

    let elements = syntax.alternatives.iter().flat_map(|it| &it.elements);
    let references = elements.clone().filter_map(|it| it.action()).flat_map(|it| &it.references);
    let others = (elements.flat_map(|it| it.label.into_iter().chain([it.range])))
        .chain(references.flat_map(|it| it.tag.into_iter().chain([it.range, it.key])))
        .chain(syntax.symbols.iter().filter_map(|it| it.value_type))
        .chain(
            syntax
                .productions
                .iter()
                .flat_map(|it| it.rhs.iter().map(|it| it.range).chain([it.range])),
        )
        .chain(
            syntax
                .problems
                .iter()
                .flat_map(|it| it.related.iter().map(|it| it.0).chain([it.range])),
        )
        .chain([TextRange::empty(syntax.declarations_end)]);
    others.for_each(|it| _ = slice(it));
    for fix in syntax.problems.iter().filter_map(|it| it.fix.as_ref()) {
        assert_ne!(Edit::apply(text, &fix.edits), text, "{fix:?}");
    }
}

fn check_formatting(text: &str, syntax: &Syntax) {
    if let Ok(edits) = format(text, syntax, None) {
        let once = Edit::apply(text, &edits);
        assert_eq!(format(&once, &fresh(&once, syntax.dialect), None), Ok(Vec::new()), "{once:?}");
    }
}

/// Cuts out a few bytes, chosen by the text's hash, and puts them back.
fn check_rereading(text: &str, dialect: Dialect) {
    let mut reading = Reading::new(text, dialect, &ReadOptions::default());
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    let hash = hasher.finish() as usize;
    let start = text.floor_char_boundary((hash >> 2) % (text.len() + 1));
    let end = text.ceil_char_boundary(start + 1 + hash % 4);
    let shorter = [&text[..start], &text[end..]].concat();
    for (old, new) in [(text, &*shorter), (&*shorter, text)] {
        reading = reading.revised(old, new, &ReadOptions::default());
        let (syntax, expected) = (&reading.syntax, fresh(new, dialect));
        assert_eq!(format!("{syntax:?}"), format!("{expected:?}"), "{old:?} to {new:?}");
    }
}
