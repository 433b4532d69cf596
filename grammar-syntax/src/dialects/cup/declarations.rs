//! What stands before the rules.

use text_size::TextRange;

use super::{Reader, at_item, at_symbol, is_word};
use crate::scan::Cursor;
use crate::{DeclarationKind, ProblemKind, Role, Severity, Slot, SymbolKind, TokenKind};

/// The parts of a file, in the order that CUP demands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    Package,
    Imports,
    Class,
    Code,
    Symbols,
    Precedence,
    Start,
    Rules,
}

impl Part {
    fn title(self) -> &'static str {
        match self {
            Self::Package => "`package`",
            Self::Imports => "the imports",
            Self::Class => "`class`",
            Self::Code => "the blocks of code",
            Self::Symbols => "the declarations of symbols",
            Self::Precedence => "the `precedence` declarations",
            Self::Start => "`start with`",
            Self::Rules => "the rules",
        }
    }
}

/// The part to which the next declaration belongs, if one starts here.
pub(super) fn next_part(cursor: &Cursor) -> Option<Part> {
    Some(match (cursor.text(0), cursor.text(1)) {
        _ if !is_word(cursor, 1) => return None,
        ("package", _) => Part::Package,
        ("import", _) => Part::Imports,
        ("class", _) if cursor.text(2) == ";" && cursor.starts_line() => Part::Class,
        ("action" | "parser", "code") | ("init" | "scan", "with") => Part::Code,
        ("terminal" | "nonterminal", _) | ("non", "terminal") => Part::Symbols,
        ("precedence", _) => Part::Precedence,
        ("start", "with") => Part::Start,
        _ => return None,
    })
}

impl Reader<'_> {
    pub(super) fn declaration(&mut self, part: Part) {
        let (word, first) = (self.cursor.text(0), self.cursor.bump());
        if word == "non" || matches!(part, Part::Code | Part::Precedence | Part::Start) {
            self.cursor.bump();
        }
        let keyword = self.cursor.since(first);
        self.check_order(part, keyword);
        let kind = match part {
            Part::Code => self.code(),
            Part::Symbols if word == "terminal" => self.symbols(SymbolKind::Terminal),
            Part::Symbols => self.symbols(SymbolKind::Nonterminal),
            Part::Precedence => self.level(),
            Part::Start => self.start_symbol(),
            _ => self.java_name(),
        };
        self.cursor.declared(kind, keyword);
        if self.part < Part::Start {
            self.cursor.end_declarations();
        }
    }

    fn check_order(&mut self, part: Part, keyword: TextRange) {
        let message = match part {
            _ if part < self.part => {
                format!("CUP wants {} before {}", part.title(), self.part.title())
            }
            Part::Start if self.start.is_some() => "CUP takes only one start symbol".to_owned(),
            _ => return self.part = part,
        };
        self.cursor.refuse(ProblemKind::InvalidDeclaration, keyword, message);
    }

    fn java_name(&mut self) -> DeclarationKind {
        self.cursor.skip_until(|it| it.at(TokenKind::End) || it.starts_line() && at_item(it));
        self.end("`;`");
        DeclarationKind::Other
    }

    fn code(&mut self) -> DeclarationKind {
        self.cursor.expect_kind(TokenKind::Code, "code between `{:` and `:}`");
        self.cursor.eat_kind(TokenKind::End);
        DeclarationKind::Code
    }

    fn symbols(&mut self, kind: SymbolKind) -> DeclarationKind {
        let value_type = self.value_type();
        self.list(|this| {
            let symbol = this.symbol(Role::Declaration);
            let range = this.cursor.previous();
            let name = &this.cursor.builder.text[range];
            if name == "error" || name == "EOF" && kind == SymbolKind::Terminal {
                let message = format!("CUP declares `{name}` itself");
                this.cursor.refuse(ProblemKind::Redeclaration, range, message);
            } else if let Some(&first) = this.declared.get(&symbol) {
                this.cursor.redeclared(range, first, "is already declared");
            }
            let entry = &mut this.cursor.builder.syntax[symbol];
            if entry.kind == SymbolKind::Undefined {
                (entry.kind, entry.value_type) = (kind, value_type);
                this.declared.insert(symbol, range);
            }
        });
        if kind == SymbolKind::Terminal { DeclarationKind::Token } else { DeclarationKind::Type }
    }

    /// A Java type, if one stands before the names.
    fn value_type(&mut self) -> Option<TextRange> {
        let cursor = &mut self.cursor;
        let starts_item = matches!(cursor.text(1), "terminal" | "non" | "precedence" | "start")
            || cursor.kind(2) == Some(TokenKind::Defines);
        let goes_on =
            matches!(cursor.text(1), "." | "<" | "[") || is_word(cursor, 1) && !starts_item;
        if !is_word(cursor, 0) || !goes_on {
            return None;
        }
        let (first, mut depth) = (cursor.bump(), 0_usize);
        loop {
            match cursor.text(0) {
                "<" => depth += 1,
                ">" if depth > 0 => depth -= 1,
                "." if is_word(cursor, 1) => _ = cursor.bump(),
                "[" | "]" => {}
                ";" | "" => break,
                _ if depth > 0 => {}
                _ => break,
            }
            cursor.bump();
        }
        Some(cursor.since(first))
    }

    fn level(&mut self) -> DeclarationKind {
        let side = self.cursor.previous();
        let Some(precedence) = self.levels.open(&self.cursor.builder.text[side]) else {
            self.cursor.error(side, "expected `left`, `right` or `nonassoc`".to_owned());
            return DeclarationKind::Other;
        };
        self.list(|this| {
            let symbol = this.symbol(Role::Level);
            if let Some(problem) = this.levels.assign(&mut this.cursor, symbol, precedence) {
                problem.severity = Severity::Warning;
                problem.message += "; CUP keeps this later one";
            }
            this.cursor.builder.syntax[symbol].precedence = Some(precedence);
        });
        DeclarationKind::Level(precedence.associativity)
    }

    fn start_symbol(&mut self) -> DeclarationKind {
        if at_symbol(&self.cursor) {
            let symbol = self.symbol(Role::Mention);
            self.start.get_or_insert(Slot { symbol, range: self.cursor.previous() });
            self.end("`;`");
        } else {
            self.cursor.expected("a nonterminal");
        }
        DeclarationKind::Start
    }

    /// Names with commas between them, and the `;`.
    fn list(&mut self, mut take: impl FnMut(&mut Self)) {
        loop {
            if !at_symbol(&self.cursor) {
                self.cursor.expected("a name");
                return;
            }
            take(self);
            if at_symbol(&self.cursor) {
                self.cursor.missing("`,`", ",");
            } else if self.cursor.eat(",").is_none() {
                return self.end("`,` or `;`");
            }
        }
    }
}
