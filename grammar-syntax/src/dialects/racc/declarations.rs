//! The part from `class` to `rule`, and the blocks of user code after the rules.

use text_size::{TextRange, TextSize};

use super::generator::OPTIONS;
use super::{RACC, Reader, at_rule, at_user_code};
use crate::scan::{Cursor, Levels, is_word, line_end, run_end};
use crate::{
    DeclarationKind, Expect, Precedence, ProblemKind, Role, Severity, Slot, SymbolId, TokenKind,
};

impl Reader<'_> {
    pub(super) fn declarations(&mut self) {
        self.cursor.begin_item();
        self.class();
        let ends = |it: &Cursor| at_user_code(it) || at_rule(it) || keyword(it) == Some("rule");
        loop {
            if !ends(&self.cursor) && keyword(&self.cursor).is_none() {
                self.misplaced("a declaration or `rule`");
                self.cursor.skip_until(|it| ends(it) || keyword(it).is_some());
            }
            if ends(&self.cursor) {
                break;
            }
            self.cursor.begin_item();
            self.declaration();
        }
        self.cursor.end_declarations();
        if keyword(&self.cursor) == Some("rule") {
            self.take_keyword();
        } else {
            let place = TextRange::empty(self.cursor.builder.syntax.declarations_end);
            if let Some(problem) = self.cursor.expected("`rule` before the rules") {
                problem.fix_by("Insert `rule`", place, "rule\n");
            }
        }
    }

    fn class(&mut self) {
        if keyword(&self.cursor) != Some("class") {
            self.cursor.unexpected("`class` and the parser's name");
            return;
        }
        let first = self.take_keyword();
        self.constant();
        if self.cursor.eat("<").is_some() {
            self.constant();
        }
        self.cursor.declared(DeclarationKind::Other, first);
    }

    fn constant(&mut self) {
        while self.cursor.expect_kind(TokenKind::Name, "the name of a class").is_some()
            && self.cursor.eat("::").is_some()
        {}
    }

    fn declaration(&mut self) {
        let (name, first) = (self.cursor.text(0), self.take_keyword());
        let kind = match name {
            "prechigh" | "preclow" => return self.precedence_table(name, first),
            "token" => {
                self.symbols(Role::Declaration);
                DeclarationKind::Token
            }
            "start" => self.start(first),
            "convert" => self.conversions(),
            "options" => self.options(),
            "expect" => self.expect(first),
            "error_on_expect_mismatch" => {
                self.cursor.builder.syntax.options.expect_only_warns = false;
                DeclarationKind::Other
            }
            "class" => {
                self.cursor.error(first, "the class is already named".to_owned());
                DeclarationKind::Other
            }
            _ => {
                let message = format!("`{name}` can stand only between `prechigh` and `preclow`");
                self.cursor.error(first, message);
                self.symbols(Role::Level);
                DeclarationKind::Other
            }
        };
        self.cursor.declared(kind, first);
    }

    /// The two ends of the table are declarations of their own, as each level is.
    fn precedence_table(&mut self, opener: &str, first: TextRange) {
        self.cursor.declared(DeclarationKind::Other, first);
        if let Some(earlier) = self.precedence_table.replace(first) {
            let message = "there can be only one precedence table";
            self.cursor
                .refuse(ProblemKind::Redeclaration, first, message)
                .also(earlier, "the first");
        }
        let (mut counter, mut levels) = (Levels::default(), Vec::new());
        while let Some(precedence) = keyword(&self.cursor).and_then(|it| counter.open(it)) {
            self.cursor.begin_item();
            let keyword = self.take_keyword();
            levels.push((precedence, self.symbols(Role::Level)));
            self.cursor.declared(DeclarationKind::Level(precedence.associativity), keyword);
        }
        let closer = if opener == "prechigh" { "preclow" } else { "prechigh" };
        if levels.is_empty() {
            self.misplaced("`left`, `right` or `nonassoc`");
        }
        if keyword(&self.cursor) == Some(closer) {
            let keyword = self.take_keyword();
            self.cursor.declared(DeclarationKind::Other, keyword);
        } else {
            self.misplaced(&format!("`{closer}`"));
        }
        if opener == "prechigh" {
            levels.reverse();
        }
        for ((precedence, symbols), level) in levels.into_iter().zip(1..) {
            symbols.into_iter().for_each(|it| self.rank(it, Precedence { level, ..precedence }));
        }
    }

    fn rank(&mut self, Slot { symbol, range }: Slot, precedence: Precedence) {
        let builder = &mut self.cursor.builder;
        if builder.syntax[symbol].precedence.replace(precedence).is_some_and(|it| it != precedence)
        {
            let name = &builder.text[range];
            let message = format!("`{name}` is also on a lower level, which Racc ignores");
            builder.report(Severity::Warning, ProblemKind::Redeclaration, range, message);
        }
    }

    /// One or more, perhaps with bars between them.
    fn symbols(&mut self, role: Role) -> Vec<Slot> {
        let mut all = Vec::new();
        while at_symbol(&self.cursor) {
            all.push(Slot { symbol: self.symbol(role), range: self.cursor.previous() });
            while self.cursor.eat("|").is_some() {}
        }
        if all.is_empty() {
            self.cursor.expected("a token");
        }
        all
    }

    fn one_symbol(&mut self) -> Option<SymbolId> {
        at_symbol(&self.cursor)
            .then(|| self.symbol(Role::Mention))
            .or_else(|| self.cursor.fail("a symbol"))
    }

    fn start(&mut self, keyword: TextRange) -> DeclarationKind {
        let start = self.one_symbol().map(|symbol| Slot { symbol, range: self.cursor.previous() });
        if let Some((earlier, _)) = self.start.zip(start) {
            self.cursor.redeclared(keyword, earlier.range, "is already given");
        }
        self.start = self.start.or(start);
        DeclarationKind::Start
    }

    fn conversions(&mut self) -> DeclarationKind {
        // No word but `end` is a keyword here.
        while self.cursor.is_symbol(0) && self.cursor.kind(1) == Some(TokenKind::Literal) {
            self.symbol(Role::Mention);
            self.cursor.bump();
        }
        if self.cursor.eat("end").is_none() {
            self.cursor.unexpected("a token and a string of Ruby code, or `end`");
            self.cursor.skip_until(|it| it.text(0) == "end" || keyword(it).is_some());
            self.cursor.eat("end");
        }
        DeclarationKind::SymbolList
    }

    fn options(&mut self) -> DeclarationKind {
        while at_symbol(&self.cursor) && self.cursor.at(TokenKind::Name) {
            let (name, range) = (self.cursor.text(0), self.cursor.bump());
            if OPTIONS.iter().all(|it| it.name != name) {
                let all: Vec<_> = OPTIONS.iter().map(|it| format!("`{}`", it.name)).collect();
                let message = format!("Racc has no such option. It has {}", all.join(", "));
                self.cursor.refuse(ProblemKind::InvalidDeclaration, range, message);
            } else if name.ends_with("result_var") {
                self.has_result_variable = name == "result_var";
            }
        }
        DeclarationKind::Other
    }

    fn expect(&mut self, keyword: TextRange) -> DeclarationKind {
        if let Some(number) = self.cursor.expect_kind(TokenKind::Number, "the number of conflicts")
        {
            let count = self.cursor.builder.text[number].parse().unwrap_or(u32::MAX);
            let expect = Expect { count, range: keyword.cover(number), number };
            let known = &mut self.cursor.builder.syntax.options.expect.shift_reduce;
            if let Some(earlier) = known.replace(expect) {
                self.cursor.redeclared(keyword, earlier.range, "is already given");
            }
        }
        DeclarationKind::Other
    }

    /// Reports that `what` should come next, and names a keyword that does not start its line.
    fn misplaced(&mut self, what: &str) {
        let (last, text) = (self.cursor.previous(), self.cursor.builder.text);
        let syntax = &self.cursor.builder.syntax;
        let was_symbol = syntax.occurrences.last().is_some_and(|it| it.range == last);
        let suspect = [was_symbol.then_some(last), Some(self.cursor.range(0))];
        let is_hidden = |it: &TextRange| {
            is_keyword(&text[*it]) && (*it == last || keyword(&self.cursor).is_none())
        };
        match suspect.into_iter().flatten().find(is_hidden) {
            Some(word) => {
                let message =
                    format!("`{}` is a keyword only as the first word of its line", &text[word]);
                self.cursor.error(word, message)
            }
            None => self.cursor.unexpected(what),
        };
    }

    fn take_keyword(&mut self) -> TextRange {
        let (range, syntax) = (self.cursor.bump(), &mut self.cursor.builder.syntax);
        if let Some(index) = syntax.token_index_at(range.start()) {
            syntax.tokens[index].kind = TokenKind::Directive;
        }
        range
    }

    pub(super) fn user_code(&mut self) {
        while !self.cursor.at_end() {
            self.cursor.begin_item();
            let (code, range) = (self.cursor.text(0), self.cursor.bump());
            let heading = &code[..line_end(code.as_bytes(), 0)];
            let words =
                heading.split('=').next().unwrap_or_default().trim_start_matches(|c| !is_word(c));
            let label = words[..run_end(words, 0, is_word)].to_ascii_lowercase();
            let heading = TextRange::at(range.start(), TextSize::of(heading));
            if !matches!(label.as_str(), "header" | "inner" | "footer" | "prepare" | "driver") {
                let message = "after `----`, Racc expects `header`, `inner` or `footer`";
                self.cursor.refuse(ProblemKind::InvalidDeclaration, heading, message);
            }
            self.cursor.declared(DeclarationKind::Code, heading);
        }
    }
}

fn is_keyword(word: &str) -> bool {
    RACC.generator.directives.iter().any(|it| it.name == word)
}

/// The next token, if it is a reserved word with no other word before it on its line.
fn keyword<'t>(cursor: &Cursor<'t>) -> Option<&'t str> {
    let word = Some(cursor.text(0)).filter(|it| is_keyword(it))?;
    let (text, syntax) = (cursor.builder.text, &cursor.builder.syntax);
    let before = syntax.tokens[..syntax.token_index_at(cursor.range(0).start())?].iter().rev();
    let mut on_line = before.take_while(|it| !text[it.range].contains(['\n', '\r']));
    let is_word = |kind| matches!(kind, TokenKind::Name | TokenKind::Directive | TokenKind::Or);
    (!on_line.any(|it| is_word(it.kind))).then_some(word)
}

fn at_symbol(cursor: &Cursor) -> bool {
    cursor.is_symbol(0) && keyword(cursor).is_none() && !at_rule(cursor)
}
