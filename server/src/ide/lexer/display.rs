//! The outline and the colours of a lexer.

use grammar_syntax::lexers::flex::{self, Named};
use text_size::{TextRange, TextSize};

use crate::db::Analysis;
use crate::db::lexer::LexerFile;
use crate::ide::outline::Entry;
use crate::ide::semantic_tokens::{Class, Span, by_line};

/// The definitions, the start conditions and the rules, in text order.
pub(crate) fn outline(file: &LexerFile) -> Vec<Entry> {
    let (text, lexer) = (file.text(), file.lexer());
    let shortened =
        |text: &str| text[..text.floor_char_boundary(80)].replace(char::is_control, " ");
    let declared = file.written.mentions.iter().filter(|it| it.declares).map(|mention| {
        let (detail, range) = match mention.named {
            Named::Definition(index) => {
                let pattern = file.written.definitions[index].pattern;
                (shortened(&text[pattern]), mention.range.cover(pattern))
            }
            Named::Condition(_) => ("start condition".to_owned(), mention.range),
        };
        Entry {
            name: text[mention.range].to_owned(),
            detail,
            is_token: true,
            range,
            name_range: mention.range,
        }
    });
    let rules =
        lexer.rules.iter().zip(&file.written.layouts).enumerate().map(|(index, (rule, layout))| {
            let names = lexer.effects(index).returns.iter().filter_map(|it| match it {
                grammar_syntax::lexers::Returned::Name(name, _) => Some(lexer.actions.name(*name)),
                _ => None,
            });
            let written = TextRange::new(layout.lines.start(), rule.range.end());
            let (name, detail) =
                (shortened(text[written].trim()), shortened(&names.collect::<Vec<_>>().join(" ")));
            Entry {
                name,
                detail,
                is_token: false,
                range: written.cover(layout.action),
                name_range: rule.range,
            }
        });
    declared.chain(rules).filter(|it| !it.name.trim().is_empty()).collect()
}

/// In order. None overlaps another or passes the end of a line. C code is left to the editor.
pub(crate) fn spans(analysis: &Analysis, file: &LexerFile, within: TextRange) -> Vec<Span> {
    let span = |range, class| Span { range, class, declares: false, is_built_in: false };
    let mut all: Vec<Span> = Vec::new();
    for mention in &file.written.mentions {
        let class =
            if matches!(mention.named, Named::Definition(_)) { Class::Macro } else { Class::Type };
        all.push(Span { declares: mention.declares, ..span(mention.range, class) });
    }
    let tokens = file
        .lexer()
        .actions
        .words()
        .iter()
        .filter(|&&it| analysis.token_mentioned(&file.text()[it]).is_some());
    all.extend(tokens.map(|&it| span(it, Class::Token)));
    for &(range, kind) in &file.written.spans {
        let class = match kind {
            flex::Span::Comment => Class::Comment,
            flex::Span::Directive => Class::Keyword,
            _ => Class::Literal,
        };
        // A pattern is cut around the names in it.
        let first = file.written.mentions.partition_point(|it| it.range.start() < range.start());
        let inside =
            file.written.mentions[first..].iter().take_while(|it| it.range.end() <= range.end());
        let mut start = range.start();
        for end in inside.map(|it| it.range).chain([TextRange::empty(range.end())]) {
            all.push(span(TextRange::new(start.min(end.start()), end.start()), class));
            start = end.end();
        }
    }
    all.retain(|it| !it.range.is_empty() && it.range.intersect(within).is_some());
    all.sort_by_key(|it| it.range.start());
    all.dedup_by(|later, earlier| later.range.start() < earlier.range.end());
    all.into_iter().flat_map(|it| by_line(file.text(), it)).collect()
}

/// Ever larger ranges around a place: a name, the pattern or the action, the rule, and the file.
pub(crate) fn selections(file: &LexerFile, offset: TextSize) -> Vec<TextRange> {
    let names = file
        .written
        .mentions
        .iter()
        .map(|it| it.range)
        .chain(file.lexer().actions.words().iter().copied());
    let rules = file.lexer().rules.iter().zip(&file.written.layouts);
    let parts = rules.flat_map(|(rule, layout)| [rule.range, layout.action, layout.lines]);
    let mut around: Vec<TextRange> = names.chain(parts).filter(|it| it.contains(offset)).collect();
    around.extend([TextRange::empty(offset), TextRange::up_to(TextSize::of(file.text()))]);
    around.sort_by_key(|it| it.len());
    around.dedup_by(|outer, inner| outer == inner || !outer.contains_range(*inner));
    around
}
