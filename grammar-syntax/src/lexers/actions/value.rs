//! Values, and the operators and library functions over them.

use std::sync::Arc;

use super::tree::{Builtin, Name, Operator};

#[derive(Clone, Debug, Default)]
pub(super) enum Value {
    #[default]
    Unknown,
    Int(i64),
    /// A token's number, which we know only to be above that of any character.
    Token(Name),
    /// A pointer into a string.
    Text(Arc<[u8]>, usize),
}

impl From<bool> for Value {
    fn from(holds: bool) -> Self {
        Self::Int(holds.into())
    }
}

impl Value {
    pub(super) fn truth(&self) -> Option<bool> {
        match self {
            Self::Unknown => None,
            Self::Int(number) => Some(*number != 0),
            Self::Token(_) | Self::Text(..) => Some(true),
        }
    }

    pub(super) fn int(&self) -> Option<i64> {
        if let Self::Int(number) = self { Some(*number) } else { None }
    }

    fn text(&self) -> Option<&[u8]> {
        if let Self::Text(text, at) = self { text.get(*at..) } else { None }
    }

    pub(super) fn apply(&self, operator: Operator, right: &Self) -> Option<Self> {
        use Operator::*;
        let moved = |at: &usize, by: i64| at.checked_add_signed(by.try_into().ok()?);
        let equality = |same: bool| {
            matches!(operator, Equal | Unequal).then(|| (same == (operator == Equal)).into())
        };
        match (self, right) {
            (Self::Int(left), Self::Int(right)) => {
                arithmetic(operator, *left, *right).map(Self::Int)
            }
            (Self::Token(left), Self::Token(right)) => equality(left == right),
            (Self::Token(_), Self::Int(..256))
                if matches!(operator, Equal | Unequal | Less | Greater | AtMost | AtLeast) =>
            {
                Self::Int(256).apply(operator, right)
            }
            (Self::Int(..256), Self::Token(_)) | (Self::Int(0), Self::Text(..)) => equality(false),
            (Self::Text(text, at), &Self::Int(by)) => match operator {
                Add => Some(Self::Text(text.clone(), moved(at, by)?)),
                Subtract => Some(Self::Text(text.clone(), moved(at, by.checked_neg()?)?)),
                Index => {
                    let at = moved(at, by).filter(|&at| at <= text.len())?;
                    Some(Self::Int(text.get(at).copied().unwrap_or(0).into()))
                }
                _ => equality(false).filter(|_| by == 0),
            },
            (Self::Text(left, from), Self::Text(right, to)) if Arc::ptr_eq(left, right) => {
                arithmetic(operator, *from as i64, *to as i64).map(Self::Int)
            }
            _ => None,
        }
    }
}

fn arithmetic(operator: Operator, left: i64, right: i64) -> Option<i64> {
    use Operator::*;
    match operator {
        BitOr => Some(left | right),
        BitXor => Some(left ^ right),
        BitAnd => Some(left & right),
        Equal => Some((left == right).into()),
        Unequal => Some((left != right).into()),
        Less => Some((left < right).into()),
        Greater => Some((left > right).into()),
        AtMost => Some((left <= right).into()),
        AtLeast => Some((left >= right).into()),
        ShiftLeft => left.checked_shl(right.try_into().ok()?),
        ShiftRight => left.checked_shr(right.try_into().ok()?),
        Add => left.checked_add(right),
        Subtract => left.checked_sub(right),
        Multiply => left.checked_mul(right),
        Divide => left.checked_div(right),
        Remainder => left.checked_rem(right),
        Then | Or | And | Index => None,
    }
}

/// The result of a function of the C library.
pub(super) fn library_call(function: Builtin, arguments: &[Value]) -> Option<Value> {
    let first = arguments.first()?;
    let byte = || u8::try_from(first.int()?).ok();
    Some(match function {
        Builtin::Compare { any_case } => {
            let most = arguments.get(2).map_or(Some(usize::MAX), |it| it.int()?.try_into().ok())?;
            let fold = |it: &u8| if any_case { it.to_ascii_lowercase() } else { *it };
            let [left, right] =
                [first.text()?, arguments.get(1)?.text()?].map(|it| it.iter().take(most).map(fold));
            Value::Int(left.cmp(right) as i64)
        }
        Builtin::TextLength => Value::Int(first.text()?.len() as i64),
        Builtin::Find => {
            let found = match arguments.get(1)? {
                Value::Int(byte) => memchr::memchr(*byte as u8, first.text()?),
                other => memchr::memmem::find(first.text()?, other.text()?),
            };
            let Some(at) = found else { return Some(Value::Int(0)) };
            first.apply(Operator::Add, &Value::Int(at as i64))?
        }
        Builtin::Classify(class) => class.contains(byte()?).into(),
        Builtin::ToCase { upper: true } => Value::Int(byte()?.to_ascii_uppercase().into()),
        Builtin::ToCase { upper: false } => Value::Int(byte()?.to_ascii_lowercase().into()),
        Builtin::Copy | Builtin::Complain => first.clone(),
        _ => return None,
    })
}
