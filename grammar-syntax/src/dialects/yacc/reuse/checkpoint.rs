//! The reader's state at the first `%%`, kept so that an edit below it need not read the declarations.

use crate::dialects::yacc::Reader;
use crate::dialects::yacc::flavor::Flavor;
use crate::dialects::yacc::settings::Settings;
use crate::dialects::yacc::symbols::Table;
use crate::{Options, Problem, SymbolId, SymbolKind, Syntax, TextRange, TokenKind};

/// Symbols, occurrences and declarations stay in the model, whose lists start with them.
pub(crate) struct Checkpoint {
    pub(super) mark: TextRange,
    flavor: &'static Flavor,
    /// By symbol. It is all that a rule can change about a declared one.
    kinds: Vec<SymbolKind>,
    occurrences: usize,
    declarations: usize,
    names: Vec<(Box<str>, SymbolId)>,
    options: Options,
    problems: Vec<Problem>,
    table: Table<'static>,
    settings: Settings,
    starts: Vec<(SymbolId, TextRange)>,
}

impl Checkpoint {
    pub(super) fn has_all_declarations(&self, syntax: &Syntax) -> bool {
        syntax.declarations.len() == self.declarations
    }
}

impl<'t> Reader<'t> {
    /// `mark` has just been read.
    pub(super) fn checkpoint(&self, mark: TextRange) -> Option<Box<Checkpoint>> {
        let syntax = &self.cursor.builder.syntax;
        // After a colon, the lexer looks past the mark to tell whether it is the first.
        let mut before = self.cursor.tokens.iter().take_while(|it| it.range != mark);
        if before.any(|it| it.kind == TokenKind::Defines) {
            return None;
        }
        let problems = syntax.problems.iter().filter(|it| it.range.start() < mark.end());
        Some(Box::new(Checkpoint {
            mark,
            flavor: self.flavor,
            kinds: syntax.symbols.iter().map(|it| it.kind).collect(),
            occurrences: syntax.occurrences.len(),
            declarations: syntax.declarations.len(),
            names: self.cursor.builder.names.iter().map(|(&name, &id)| (name.into(), id)).collect(),
            options: syntax.options.clone(),
            problems: problems.cloned().collect(),
            table: self.table.for_plain_rules(),
            settings: self.settings.clone(),
            starts: self.starts.clone(),
        }))
    }

    /// Takes the place of reading the declarations, and returns the first `%%`.
    pub(super) fn resume(&mut self, checkpoint: &'t Checkpoint, earlier: &mut Syntax) -> TextRange {
        let syntax = &mut self.cursor.builder.syntax;
        syntax.symbols = std::mem::take(&mut earlier.symbols);
        self.cursor.builder.names.reserve(syntax.symbols.len());
        self.cursor.builder.names.extend(checkpoint.names.iter().map(|(name, id)| (&**name, *id)));
        syntax.symbols.truncate(checkpoint.kinds.len());
        syntax.symbols.iter_mut().zip(&checkpoint.kinds).for_each(|(it, &kind)| it.kind = kind);
        syntax.occurrences.extend_from_slice(&earlier.occurrences[..checkpoint.occurrences]);
        syntax.declarations = std::mem::take(&mut earlier.declarations);
        syntax.declarations_end = earlier.declarations_end;
        syntax.options = checkpoint.options.clone();
        syntax.problems.extend_from_slice(&checkpoint.problems);
        self.flavor = checkpoint.flavor;
        self.table = checkpoint.table.for_plain_rules();
        self.settings = checkpoint.settings.clone();
        self.starts = checkpoint.starts.clone();
        self.in_rules = true;
        self.cursor.begin_item();
        checkpoint.mark
    }
}
