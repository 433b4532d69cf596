//! Expressions, by precedence climbing. `None` means that the text is not one that we can read.

use text_size::TextRange;

use super::library;
use super::parser::Parser;
use super::tokens::{Token, unquote};
use super::tree::{Builtin, Expr, Operator};

/// With its precedence.
fn operator(text: &str) -> Option<(Operator, u8)> {
    use Operator::*;
    Some(match text {
        "||" | "or" => (Or, 1),
        "&&" | "and" => (And, 2),
        "|" => (BitOr, 3),
        "^" => (BitXor, 4),
        "&" => (BitAnd, 5),
        "==" | "===" => (Equal, 6),
        "!=" | "!==" => (Unequal, 6),
        "<" => (Less, 7),
        ">" => (Greater, 7),
        "<=" => (AtMost, 7),
        ">=" => (AtLeast, 7),
        "<<" => (ShiftLeft, 8),
        ">>" => (ShiftRight, 8),
        "+" => (Add, 9),
        "-" => (Subtract, 9),
        "*" => (Multiply, 10),
        "/" => (Divide, 10),
        "%" => (Remainder, 10),
        _ => return None,
    })
}

impl<'a> Parser<'a> {
    pub(super) fn expression(&mut self) -> Option<Expr> {
        let mut left = self.assignment()?;
        while self.eat(",") {
            self.descend()?;
            left = Expr::binary(Operator::Then, left, self.assignment()?);
        }
        Some(left)
    }

    pub(super) fn assignment(&mut self) -> Option<Expr> {
        let depth = self.depth;
        self.descend()?;
        let left = self.binary(1)?;
        let result = if self.eat("?") {
            let then = self.expression().filter(|_| self.eat(":"))?;
            Expr::Choice(Box::new([left, then, self.assignment()?]))
        } else if self.eat("=") {
            let value = self.assignment()?;
            self.assign(left, value, false)
        } else if let Some((operator, _)) = self.peek(0).strip_suffix('=').and_then(operator) {
            self.at += 1;
            let value = self.assignment()?;
            self.update(left, operator, value, false)
        } else {
            left
        };
        self.depth = depth;
        Some(result)
    }

    fn assign(&mut self, target: Expr, value: Expr, gives_old: bool) -> Expr {
        let Expr::Name(name, _) = target else { return Expr::Foreign(None, vec![target, value]) };
        self.names[name.index()].is_variable = true;
        Expr::Assign { name, value: Box::new(value), gives_old }
    }

    fn update(&mut self, target: Expr, operator: Operator, by: Expr, gives_old: bool) -> Expr {
        match target {
            Expr::Name(..) => {
                self.assign(target.clone(), Expr::binary(operator, target, by), gives_old)
            }
            _ => Expr::Foreign(None, vec![target, by]),
        }
    }

    fn binary(&mut self, least: u8) -> Option<Expr> {
        let mut left = self.unary()?;
        while let Some((operator, level)) = operator(self.peek(0)).filter(|it| it.1 >= least) {
            self.at += 1;
            self.descend()?;
            left = Expr::binary(operator, left, self.binary(level + 1)?);
        }
        Some(left)
    }

    fn unary(&mut self) -> Option<Expr> {
        let depth = self.depth;
        self.descend()?;
        let first = self.take()?;
        let result = match &*first.text {
            "!" | "not" => Expr::Not(Box::new(self.unary()?)),
            "-" => Expr::binary(Operator::Subtract, Expr::Int(0), self.unary()?),
            "~" => Expr::binary(Operator::BitXor, Expr::Int(-1), self.unary()?),
            "+" => self.unary()?,
            "*" => Expr::binary(Operator::Index, self.unary()?, Expr::Int(0)),
            // Whoever gets the address may change the variable.
            "&" => self.unary().map(|it| self.assign(it, Expr::UNKNOWN, false))?,
            "++" | "--" => {
                let by = Expr::Int(if first.is("++") { 1 } else { -1 });
                self.unary().map(|it| self.update(it, Operator::Add, by, false))?
            }
            "BEGIN" => Expr::Builtin(Builtin::Begin, vec![self.assignment()?]),
            "new" | "delete" => Expr::Foreign(None, vec![self.unary()?]),
            "sizeof" => {
                self.skip();
                Expr::UNKNOWN
            }
            "(" if self.skip_cast() => self.unary()?,
            _ => self.primary(&first).and_then(|it| self.postfix(it))?,
        };
        self.depth = depth;
        Some(result)
    }

    /// Passes the rest of `(TYPE)`.
    fn skip_cast(&mut self) -> bool {
        let is_part = |&at: &usize| self.is_word(at) || ["*", "::"].contains(&self.peek(at));
        let length = (0..16).take_while(is_part).count();
        if !self.is_word(0) || self.peek(length) != ")" {
            return false;
        }
        let is_cast = self.peek(length - 1) == "*"
            || library::is_type(self.peek(length - 1))
            || self
                .peek(length + 1)
                .starts_with(|it: char| it.is_alphanumeric() || "_'\"".contains(it))
                && !["else", "return", "and", "or"].contains(&self.peek(length + 1));
        self.at += if is_cast { length + 1 } else { 0 };
        is_cast
    }

    fn primary(&mut self, first: &Token<'a>) -> Option<Expr> {
        match first.text.bytes().next()? {
            b'(' => self.expression().filter(|_| self.eat(")")),
            b'{' => self.list("}").map(|all| Expr::Foreign(None, all)),
            b'0'..=b'9' => Some(number(&first.text)),
            b'\'' if let [byte] = unquote(&first.text)[..] => Some(Expr::Int(byte.into())),
            b'"' | b'\'' => {
                let mut text = unquote(&first.text);
                while self.peek(0).starts_with('"') {
                    text.extend(unquote(&self.take()?.text));
                }
                Some(Expr::Text(text.into()))
            }
            b':' if first.is("::") => self.take().and_then(|it| self.named(it)),
            _ if first.is_word() => self.named(first.clone()),
            _ => None,
        }
    }

    /// A name or a call. Only the last part of a qualified name counts.
    fn named(&mut self, mut word: Token<'a>) -> Option<Expr> {
        let is_own = word.is("this") && (self.eat("->") || self.eat("."));
        if is_own {
            word = self.take()?;
        }
        self.skip_template_arguments();
        while self.eat("::") {
            word = self.take()?;
            self.skip_template_arguments();
        }
        let (text, range) = (&*word.text, word.range);
        if self.eat("(") {
            let arguments = self.list(")")?;
            return Some(self.call(
                if is_own && text == "begin" { "pushState" } else { text },
                range,
                arguments,
            ));
        }
        let condition = self.conditions.iter().position(|it| it.name == text);
        Some(match (self.local(text), condition, library::constant(text)) {
            (Some(local), ..) => Expr::Name(local, range),
            (_, Some(condition), _) => Expr::Int(condition as i64),
            (_, _, Some(constant)) => constant,
            _ => Expr::Name(self.global(text), range),
        })
    }

    fn skip_template_arguments(&mut self) {
        let is_part =
            |&at: &usize| self.is_word(at) || ["*", "::", "[", "]"].contains(&self.peek(at));
        let end = 1 + (1..16).take_while(is_part).count();
        if self.peek(0) == "<" && self.peek(end) == ">" && ["(", "::"].contains(&self.peek(end + 1))
        {
            self.at += end + 1;
        }
    }

    fn call(&mut self, name: &str, range: TextRange, mut arguments: Vec<Expr>) -> Expr {
        let is_conversion = name.ends_with("_cast")
            || library::is_type(name) && !name.contains('_')
            || ["symbol_type", "token_type", "token_kind_type"].contains(&name);
        let is_stream = |it: &Expr| matches!(it, Expr::Name(name, _) if self.names[name.index()].text == "stderr");
        let has_stream = arguments.iter().any(is_stream);
        if let Some(builtin) = library::function(name) {
            // Some languages name a start condition by a string.
            if let (Builtin::Push, Some(Expr::Text(text))) = (builtin, arguments.first()) {
                let index = self.conditions.iter().position(|it| it.name.as_bytes() == &text[..]);
                arguments[0] = index.map_or(Expr::UNKNOWN, |it| Expr::Int(it as i64));
            }
            Expr::Builtin(builtin, arguments)
        } else if let Some(function) = self.function(name).filter(|_| !name.ends_with("yyerror")) {
            let call = Expr::Call(function, arguments);
            match library::suggests_error(name) {
                true => Expr::Builtin(Builtin::Complain, vec![call]),
                false => call,
            }
        } else if is_conversion && !arguments.is_empty() {
            arguments.swap_remove(0)
        } else if let Some(token) =
            name.strip_prefix("make_").filter(|it| !STANDARD_MAKERS.contains(it))
        {
            let token = Expr::Name(self.global(token), range);
            Expr::binary(Operator::Then, Expr::Foreign(None, arguments), token)
        } else if name == "assert" && matches!(arguments[..], [Expr::Int(0)]) {
            Expr::Builtin(Builtin::Abort, Vec::new())
        } else {
            self.foreign(name, arguments, has_stream)
        }
    }

    fn foreign(&mut self, name: &str, arguments: Vec<Expr>, complains: bool) -> Expr {
        let call = Expr::Foreign(Some(self.global(name)), arguments);
        match complains || library::suggests_error(name) {
            true => Expr::Builtin(Builtin::Complain, vec![call]),
            false => call,
        }
    }

    fn list(&mut self, closer: &str) -> Option<Vec<Expr>> {
        let mut all = Vec::new();
        while !self.eat(closer) {
            let (start, depth) = (self.at, self.depth);
            let item = self.assignment().filter(|_| [",", closer].contains(&self.peek(0)));
            self.depth = depth;
            if item.is_none() {
                self.at = start;
                while ![",", closer].contains(&self.peek(0)) {
                    (!["", ";"].contains(&self.peek(0))).then_some(())?;
                    self.skip();
                }
            }
            all.push(item.unwrap_or(Expr::UNKNOWN));
            self.eat(",");
        }
        Some(all)
    }

    fn postfix(&mut self, mut left: Expr) -> Option<Expr> {
        loop {
            left = if self.eat("[") {
                Expr::binary(Operator::Index, left, self.expression().filter(|_| self.eat("]"))?)
            } else if self.eat(".") || self.eat("->") {
                self.take().and_then(|member| self.member(left, &member))?
            } else if self.eat("++") {
                self.update(left, Operator::Add, Expr::Int(1), true)
            } else if self.eat("--") {
                self.update(left, Operator::Add, Expr::Int(-1), true)
            } else {
                return Some(left);
            };
            self.descend()?;
        }
    }

    /// A member of a variable is followed as a variable of its own.
    fn member(&mut self, owner: Expr, member: &Token) -> Option<Expr> {
        if self.eat("(") {
            let mut arguments = self.list(")")?;
            arguments.push(owner);
            return Some(self.foreign(&member.text, arguments, false));
        }
        let variable = match &owner {
            Expr::Binary(Operator::Index, operands) if matches!(operands[1], Expr::Int(0)) => {
                &operands[0]
            }
            other => other,
        };
        let (Expr::Name(name, _) | Expr::Foreign(Some(name), _)) = variable else {
            return Some(Expr::Foreign(None, vec![owner]));
        };
        let owner_name = &self.names[name.index()].text;
        if matches!(variable, Expr::Foreign(..)) && !owner_name.ends_with("get_extra") {
            return Some(Expr::Foreign(None, vec![owner]));
        }
        let path = self.global(&format!("{owner_name}.{}", member.text));
        self.names[path.index()].is_variable = true;
        Some(Expr::Name(path, member.range))
    }
}

/// Other functions named `make_…` build the tokens of a C++ parser.
const STANDARD_MAKERS: &[&str] = &["unique", "shared", "pair", "tuple", "optional"];

fn number(text: &str) -> Expr {
    let digits = text.trim_end_matches(['u', 'U', 'l', 'L']);
    let value = match digits.strip_prefix("0x") {
        Some(digits) => i64::from_str_radix(digits, 16),
        None => i64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }),
    };
    value.map_or(Expr::UNKNOWN, Expr::Int)
}
