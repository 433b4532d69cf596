//! Parses a block into statements whose expressions are in postfix order.

use text_size::TextRange;

use super::expression::{Expression, FUNCTIONS, Step, Value};
use super::scan::{Class, Lexeme, scan};
use crate::dialects::textbook::characters::inside;

const MAX_NESTING: usize = 100;

/// With how tightly each binds.
const BINARY: &[(&str, u8)] = &[
    ("or", 1),
    ("and", 2),
    ("==", 4),
    ("!=", 4),
    ("<", 4),
    ("<=", 4),
    (">", 4),
    (">=", 4),
    ("+", 5),
    ("-", 5),
    ("*", 6),
    ("/", 6),
    ("%", 6),
    ("^", POWER),
];
const NOT: u8 = 3;
const NEGATION: u8 = 7;
const POWER: u8 = 8;

pub(super) type Error = (TextRange, String);

pub(super) struct Statement<'t> {
    pub(super) range: TextRange,
    /// `None` for a condition.
    pub(super) target: Option<Operand<'t>>,
    pub(super) expression: Expression,
    pub(super) operands: Vec<Operand<'t>>,
}

/// `N[2].v`, as written.
pub(super) struct Operand<'t> {
    pub(super) symbol: Lexeme<'t>,
    pub(super) index: Option<usize>,
    pub(super) attribute: &'t str,
    pub(super) range: TextRange,
}

pub(super) fn statements(text: &str, block: TextRange) -> Vec<Result<Statement<'_>, Error>> {
    let lexemes = scan(text, block);
    let mut parser = Parser { lexemes, at: 0, steps: Vec::new(), operands: Vec::new() };
    let mut statements = Vec::new();
    while parser.peek().class != Class::End {
        if parser.eat(";") {
            continue;
        }
        let statement = parser.statement();
        while statement.is_err() && parser.peek().class != Class::End && !parser.eat(";") {
            parser.at += 1;
        }
        statements.push(statement);
    }
    statements
}

struct Parser<'t> {
    lexemes: Vec<Lexeme<'t>>,
    at: usize,
    steps: Vec<Step>,
    operands: Vec<Operand<'t>>,
}

impl<'t> Parser<'t> {
    fn statement(&mut self) -> Result<Statement<'t>, Error> {
        (self.steps, self.operands) = (Vec::new(), Vec::new());
        let start = self.peek().range;
        let target = if !self.at_operand() && self.eat("require") {
            None
        } else if self.at_operand() {
            let target = self.operand()?;
            self.expect("=")?;
            Some(target)
        } else {
            return Err(self.expected("an equation such as `E.v = T.v`, or `require`"));
        };
        self.expression(0, 0)?;
        let next = self.peek();
        if !(next.class == Class::End || next.starts_line || next.text == ";") {
            return Err(self.expected("an operator or `;`"));
        }
        Ok(Statement {
            range: start.cover(self.lexemes[self.at - 1].range),
            target,
            expression: Expression(std::mem::take(&mut self.steps)),
            operands: std::mem::take(&mut self.operands),
        })
    }

    /// Takes operators that bind tighter than `floor`.
    fn expression(&mut self, floor: u8, depth: usize) -> Result<(), Error> {
        if depth > MAX_NESTING {
            return Err((
                self.peek().range,
                format!("nested deeper than the limit of {MAX_NESTING}"),
            ));
        }
        self.primary(depth + 1)?;
        while let Some(&(operator, binding)) = BINARY.iter().find(|it| it.0 == self.peek().text)
            && binding > floor
        {
            self.at += 1;
            self.expression(binding - u8::from(binding == POWER), depth + 1)?;
            self.steps.push(Step::Apply(operator, 2));
        }
        Ok(())
    }

    fn primary(&mut self, depth: usize) -> Result<(), Error> {
        let first = self.peek();
        let step = if self.at_operand() {
            let operand = self.operand()?;
            self.operands.push(operand);
            Step::Operand(self.operands.len() - 1)
        } else if let Some(value) = constant(first) {
            self.at += 1;
            Step::Constant(value)
        } else if self.eat("(") {
            self.expression(0, depth)?;
            return self.expect(")");
        } else if self.eat("-") {
            self.expression(NEGATION, depth)?;
            Step::Apply("-", 1)
        } else if self.eat("not") {
            self.expression(NOT, depth)?;
            Step::Apply("not", 1)
        } else if self.eat("if") {
            for keyword in ["then", "else"] {
                self.expression(0, depth)?;
                self.expect(keyword)?;
            }
            self.expression(0, depth)?;
            Step::Apply("if", 3)
        } else if let Some(&(name, arity)) = FUNCTIONS.iter().find(|it| it.0 == first.text) {
            self.at += 1;
            for argument in 0..arity {
                self.expect(if argument == 0 { "(" } else { "," })?;
                self.expression(0, depth)?;
            }
            self.expect(")")?;
            Step::Apply(name, arity)
        } else {
            return Err(self.expected("a number, a quoted string or an attribute such as `E.v`"));
        };
        self.steps.push(step);
        Ok(())
    }

    fn at_operand(&self) -> bool {
        matches!(self.peek().class, Class::Word | Class::Bracketed | Class::String)
            && matches!(self.lexemes[self.at + 1].text, "." | "[")
    }

    fn operand(&mut self) -> Result<Operand<'t>, Error> {
        let symbol = self.peek();
        self.at += 1;
        let mut index = None;
        if self.eat("[") {
            index = Some(self.peek().text.parse().map_err(|_| self.expected("a whole number"))?);
            self.at += 1;
            self.expect("]")?;
        }
        self.expect(".")?;
        let attribute = self.peek();
        if attribute.class != Class::Word {
            return Err(self.expected("the name of an attribute"));
        }
        self.at += 1;
        let range = symbol.range.cover(attribute.range);
        Ok(Operand { symbol, index, attribute: attribute.text, range })
    }

    fn peek(&self) -> Lexeme<'t> {
        self.lexemes[self.at]
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().text == text;
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str) -> Result<(), Error> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    fn expected(&self, what: &str) -> Error {
        let found = self.peek();
        let after_value = !self.steps.is_empty();
        let advice = if found.text == "=" && after_value { "; to compare, write `==`" } else { "" };
        (found.range, format!("expected {what}, found `{}`{advice}", found.text))
    }
}

fn constant(lexeme: Lexeme<'_>) -> Option<Value> {
    match (lexeme.class, lexeme.text) {
        (Class::Number, digits) => {
            digits.parse().ok().filter(|it: &f64| it.is_finite()).map(Value::Number)
        }
        (Class::String, quoted) => Some(Value::String(inside(quoted).into())),
        (Class::Word, word) => word.parse().ok().map(Value::Boolean),
        _ => None,
    }
}
