//! Statements and declarations. One that cannot be read is passed over, and does nothing.

use super::library;
use super::parser::Parser;
use super::tree::{Builtin, Expr, Label, Stmt};

impl Parser<'_> {
    pub(super) fn statement(&mut self) -> Stmt {
        let (start, depth, cases) = (self.at, self.depth, self.cases.len());
        let statement = self.descend().and_then(|()| self.known_statement());
        self.depth = depth;
        statement.unwrap_or_else(|| {
            self.cases.truncate(cases);
            self.at = start;
            self.unknown_statement()
        })
    }

    fn unknown_statement(&mut self) -> Stmt {
        let start = self.at;
        let returns = self.peek(0) == "return";
        self.skip();
        while !matches!(self.peek(0), "" | ";" | "}") {
            self.skip();
        }
        self.eat(";");
        let end = std::mem::replace(&mut self.at, start);
        let matters = ["return", "BEGIN", "yyless", "input", "yyinput", "unput", "yy_push_state"];
        let is_lost = self.rest()[..end - start].iter().any(|it| matters.contains(&&*it.text));
        self.at = end;
        match (returns, is_lost) {
            (true, _) => Stmt::Return(Expr::UNKNOWN),
            (_, true) => Stmt::MayReturn(Expr::UNKNOWN),
            _ => Stmt::Expr(Expr::Foreign(Some(self.global("")), Vec::new())),
        }
    }

    fn known_statement(&mut self) -> Option<Stmt> {
        let first = self.take()?;
        let statement = match &*first.text {
            ";" => return Some(Stmt::NOTHING),
            "{" => return Some(self.block()),
            "if" => return self.branch(),
            "while" | "for" | "do" => return self.repetition(&first.text),
            "switch" => return self.switch(),
            "case" | "default" => return self.case(first.is("case")),
            "try" => {
                let body = self.statement();
                let mut all = vec![body];
                while self.eat("catch") {
                    self.skip();
                    let branches = Box::new([self.statement(), Stmt::NOTHING]);
                    all.push(Stmt::If { test: Expr::Int(0), branches, normal: None });
                }
                return Some(Stmt::Block(all));
            }
            "break" => Stmt::Break,
            "continue" => Stmt::Continue,
            "goto" => Stmt::Goto(Label::Named(self.take().map(|it| self.global(&it.text))?)),
            "return" if self.peek(0) == ";" => Stmt::Return(Expr::Int(0)),
            "return" => Stmt::Return(self.returned()?),
            "throw" => {
                self.unknown_statement();
                return Some(Stmt::Expr(Expr::Builtin(Builtin::Abort, Vec::new())));
            }
            _ if first.is_word() && self.eat(":") => {
                return Some(Stmt::Label(Label::Named(self.global(&first.text))));
            }
            _ => {
                self.at -= 1;
                if self.starts_declaration() {
                    return Some(self.declaration(false));
                }
                Stmt::Expr(self.expression()?)
            }
        };
        // A macro from a header may bring its own semicolon.
        (self.eat(";") || self.peek(0) == "}" || self.peek(0).is_empty() || self.is_word(0))
            .then_some(statement)
    }

    /// A returned string names a token, in the languages that allow it.
    fn returned(&mut self) -> Option<Expr> {
        let range = self.rest().first()?.range;
        Some(match self.expression()? {
            Expr::Text(text) => Expr::Name(self.global(&String::from_utf8_lossy(&text)), range),
            other => other,
        })
    }

    fn block(&mut self) -> Stmt {
        let (mut all, outer) = (Vec::new(), self.locals.len());
        while !self.peek(0).is_empty() && !self.eat("}") {
            all.push(self.statement());
        }
        self.locals.truncate(outer);
        Stmt::Block(all)
    }

    /// What follows `if`, `while` or `switch`.
    fn test(&mut self) -> Option<Expr> {
        let (start, depth) = (self.at, self.depth);
        self.eat("(").then_some(())?;
        let test = self.expression().filter(|_| self.eat(")"));
        self.depth = depth;
        test.or_else(|| {
            self.at = start;
            self.skip();
            Some(Expr::UNKNOWN)
        })
    }

    fn branch(&mut self) -> Option<Stmt> {
        let (test, then) = (self.test()?, self.statement());
        let otherwise = if self.eat("else") { self.statement() } else { Stmt::NOTHING };
        let errors = (self.is_error(&then), self.is_error(&otherwise));
        let normal = (errors.0 != errors.1).then_some(errors.1);
        Some(Stmt::If { test, branches: Box::new([then, otherwise]), normal })
    }

    /// Whether it reports an error on every path.
    fn is_error(&self, statement: &Stmt) -> bool {
        match statement {
            Stmt::Expr(it) | Stmt::Return(it) => match it {
                Expr::Builtin(builtin, _) => matches!(builtin, Builtin::Abort | Builtin::Complain),
                Expr::Name(name, _) => library::suggests_error(&self.names[name.index()].text),
                _ => false,
            },
            Stmt::Block(all) => all.iter().any(|it| self.is_error(it)),
            Stmt::Loop { body, tests_first: false, .. } => self.is_error(body),
            _ => false,
        }
    }

    fn repetition(&mut self, keyword: &str) -> Option<Stmt> {
        let (mut first, mut test, mut step) = (Stmt::NOTHING, Expr::Int(1), Expr::Int(0));
        if keyword == "while" {
            test = self.test()?;
        } else if keyword == "for" {
            let start = self.at;
            match self.loop_header() {
                Some(header) => (first, test, step) = header,
                None => {
                    (self.at, test) = (start, Expr::UNKNOWN);
                    self.skip();
                }
            }
        }
        let body = Box::new(self.statement());
        if keyword == "do" {
            test = self.eat("while").then(|| self.test()).flatten()?;
            self.eat(";");
        }
        Some(Stmt::Block(vec![
            first,
            Stmt::Loop { test, step, body, tests_first: keyword != "do" },
        ]))
    }

    fn loop_header(&mut self) -> Option<(Stmt, Expr, Expr)> {
        let first = self.eat("(").then(|| self.known_statement()).flatten()?;
        let mut part = |end: &str| {
            let part = if self.peek(0) == end { Expr::Int(1) } else { self.expression()? };
            self.eat(end).then_some(part)
        };
        Some((first, part(";")?, part(")")?))
    }

    fn switch(&mut self) -> Option<Stmt> {
        let on = self.test()?;
        self.cases.push(Vec::new());
        let body = self.statement();
        let labels = self.cases.pop()?;
        let default = labels.iter().find(|it| it.0.is_none()).map(|it| it.1);
        let cases: Vec<_> = labels.into_iter().filter_map(|it| Some((it.0?, it.1))).collect();
        let is_default = |it: &&Stmt| matches!(it, Stmt::Label(label) if Some(*label) == default);
        let mut after = body.children().iter().skip_while(|it| !is_default(it)).skip(1);
        let goes_on = after.next().is_some_and(|it| !self.is_error(it));
        let fallback = default.filter(|_| goes_on).or(cases.first().map(|it| it.1));
        Some(Stmt::Switch { on, cases, default, fallback, body: Box::new(body) })
    }

    fn case(&mut self, has_value: bool) -> Option<Stmt> {
        let value = if has_value { Some(self.assignment()?) } else { None };
        self.eat(":").then_some(())?;
        self.case_count += 1;
        let label = Label::Case(self.case_count);
        self.cases.last_mut()?.push((value, label));
        Some(Stmt::Label(label))
    }

    /// How many tokens of a type stand before the first name that is declared.
    fn type_length(&self) -> Option<usize> {
        let (mut at, mut angles) = (0, 0);
        while at < 64 {
            match self.peek(at) {
                "<" if at > 0 => angles += 1,
                ">" if angles > 0 => angles -= 1,
                ">>" if angles > 1 => angles -= 2,
                "," if angles > 0 => {}
                "*" | "&" | "::" if at > 0 => {}
                "BEGIN" | "REJECT" | "ECHO" | "return" | "if" | "delete" | "else" => return None,
                _ if self.is_word(at) => {}
                "=" | ";" | "," | "[" | "(" | "{" if angles == 0 && at > 1 => {
                    return (self.is_word(at - 1) && self.peek(at - 2) != "::").then_some(at - 1);
                }
                _ => return None,
            }
            at += 1;
        }
        None
    }

    pub(super) fn starts_declaration(&self) -> bool {
        // `MACRO call(…);` is two statements.
        self.type_length().is_some_and(|length| {
            self.peek(length + 1) != "(" || !library::looks_like_macro(self.peek(0))
        })
    }

    /// The assignments that it makes where it stands.
    pub(super) fn declaration(&mut self, is_top_level: bool) -> Stmt {
        let length = self.type_length().unwrap_or(0);
        let has = |word: &str| self.rest()[..length].iter().any(|it| it.is(word));
        let (is_static, is_foreign) = (has("static"), has("extern") || has("typedef"));
        let (is_opaque, is_fixed) = (has("string") || has("&"), has("const"));
        self.at += length;
        let mut all = Vec::new();
        loop {
            while self.eat("*") {}
            let Some(word) = self.is_word(0).then(|| self.take()).flatten() else { break };
            let name = self.declare(&word.text);
            let is_plain = matches!(self.peek(0), ";" | ",");
            while matches!(self.peek(0), "[" | "(" | "{") {
                self.skip();
            }
            let (start, depth) = (self.at, self.depth);
            let given = self.eat("=").then(|| self.assignment()).flatten();
            self.depth = depth;
            if given.is_none() {
                self.at = start;
            }
            let is_zero = is_plain && !is_foreign && (is_static || is_top_level);
            let value =
                given.or(is_zero.then_some(Expr::Int(0))).or((!is_plain).then_some(Expr::UNKNOWN));
            let info = &mut self.names[name.index()];
            info.is_opaque |= is_opaque;
            info.is_global |= is_top_level && !is_fixed;
            info.is_own = !is_foreign && (!is_top_level || is_static || is_fixed);
            let assign =
                |it| Stmt::Expr(Expr::Assign { name, value: Box::new(it), gives_old: false });
            if is_static { &mut self.startup } else { &mut all }.extend(value.map(assign));
            while !matches!(self.peek(0), "" | ";" | "," | "}") {
                self.skip();
            }
            if !self.eat(",") {
                break;
            }
        }
        self.eat(";");
        Stmt::Block(all)
    }
}
