//! Values, and the expressions that compute them.

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

/// In bytes. Doubling a string at each node of a tree would soon fill the memory.
const MAX_STRING: usize = 10_000;

/// With their numbers of arguments.
pub(super) const FUNCTIONS: &[(&str, usize)] =
    &[("min", 2), ("max", 2), ("abs", 1), ("floor", 1), ("len", 1)];

/// What an attribute holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// Always finite.
    Number(f64),
    /// A text.
    String(Arc<str>),
    /// The result of a comparison, `true` or `false`.
    Boolean(bool),
}

/// In postfix order.
#[derive(Debug)]
pub(super) struct Expression(pub(super) Vec<Step>);

#[derive(Debug)]
pub(super) enum Step {
    Constant(Value),
    Operand(usize),
    /// An operator or function, and how many values it takes.
    Apply(&'static str, usize),
}

/// A failure is a value too, so that a branch that is not taken can hold one.
type Outcome = Result<Value, String>;

impl Expression {
    pub(super) fn evaluate(&self, operands: &[Value]) -> Outcome {
        let mut stack: Vec<Outcome> = Vec::new();
        for step in &self.0 {
            let outcome = match *step {
                Step::Constant(ref value) => Ok(value.clone()),
                Step::Operand(index) => Ok(operands[index].clone()),
                Step::Apply(operator, arity) => {
                    choose(operator, stack.split_off(stack.len() - arity))
                }
            };
            stack.push(outcome);
        }
        stack.swap_remove(0)
    }
}

fn choose(operator: &str, mut arguments: Vec<Outcome>) -> Outcome {
    match (operator, &arguments[0]) {
        ("if", &Ok(Value::Boolean(holds))) => arguments.swap_remove(if holds { 1 } else { 2 }),
        ("if", Ok(other)) => Err(format!("`if` needs true or false, not {other}")),
        ("and", Ok(Value::Boolean(false))) | ("or", Ok(Value::Boolean(true))) => {
            arguments.swap_remove(0)
        }
        _ => apply(operator, &arguments.into_iter().collect::<Result<Vec<_>, _>>()?),
    }
}

fn apply(operator: &str, arguments: &[Value]) -> Outcome {
    use Value::{Boolean, Number, String};
    let value = match (operator, arguments) {
        ("not", [Boolean(a)]) => Boolean(!a),
        ("and" | "or", [Boolean(_), Boolean(b)]) => Boolean(*b),
        ("==", [a, b]) => Boolean(a == b),
        ("!=", [a, b]) => Boolean(a != b),
        ("<" | "<=" | ">" | ">=", [Number(a), Number(b)]) => compare(operator, a.partial_cmp(b)),
        ("<" | "<=" | ">" | ">=", [String(a), String(b)]) => compare(operator, a.partial_cmp(b)),
        ("/" | "%", [Number(_), Number(0.0)]) => return Err("division by zero".to_owned()),
        ("+", [Number(a), Number(b)]) => Number(a + b),
        ("-", [Number(a), Number(b)]) => Number(a - b),
        ("*", [Number(a), Number(b)]) => Number(a * b),
        ("/", [Number(a), Number(b)]) => Number(a / b),
        ("%", [Number(a), Number(b)]) => Number(a % b),
        ("^", [Number(a), Number(b)]) => Number(a.powf(*b)),
        ("min", [Number(a), Number(b)]) => Number(a.min(*b)),
        ("max", [Number(a), Number(b)]) => Number(a.max(*b)),
        ("-", [Number(a)]) => Number(0.0 - a),
        ("abs", [Number(a)]) => Number(a.abs()),
        ("floor", [Number(a)]) => Number(a.floor()),
        ("len", [String(a)]) => Number(a.chars().count() as f64),
        ("+", [a @ String(_), b] | [a, b @ String(_)]) => String((a.bare() + &b.bare()).into()),
        _ => {
            let values: Vec<_> = arguments.iter().map(Value::to_string).collect();
            return Err(format!("`{operator}` does not apply to {}", values.join(" and ")));
        }
    };
    match value {
        Number(number) if !number.is_finite() => {
            Err(format!("`{operator}` gives no finite number"))
        }
        String(text) if text.len() > MAX_STRING => {
            Err(format!("a string grew past the limit of {MAX_STRING} bytes"))
        }
        _ => Ok(value),
    }
}

fn compare(operator: &str, ordering: Option<Ordering>) -> Value {
    Value::Boolean(match ordering {
        Some(Ordering::Less) => operator.starts_with('<'),
        Some(Ordering::Greater) => operator.starts_with('>'),
        _ => operator.ends_with('='),
    })
}

impl Value {
    /// The value of a token with this text.
    pub(super) fn of_lexeme(text: &str) -> Self {
        let number = text.parse().ok().filter(|it: &f64| it.is_finite());
        number.map_or_else(|| Self::String(text.into()), Self::Number)
    }

    fn bare(&self) -> String {
        if let Self::String(text) = self { text.to_string() } else { self.to_string() }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::String(text) => write!(f, "\"{text}\""),
            Self::Boolean(value) => write!(f, "{value}"),
        }
    }
}
