//! What flex offers to actions: start conditions, and taking or giving back input.

use super::{Ending, Jump, Machine};
use crate::lexers::Yield;
use crate::lexers::actions::tree::Builtin;
use crate::lexers::actions::value::{Value, library_call};

impl Machine<'_> {
    pub(super) fn builtin(&mut self, builtin: Builtin, arguments: &[Value]) -> Result<Value, Jump> {
        let number = arguments.first().and_then(Value::int);
        let below =
            |limit: usize| number.and_then(|it| usize::try_from(it).ok()).filter(|&it| it < limit);
        match builtin {
            Builtin::Matched => {
                let text = &self.input[self.start..self.end];
                self.steps = self.steps.saturating_sub(text.len() / 64);
                return Ok(Value::Text(self.matched.get_or_insert_with(|| text.into()).clone(), 0));
            }
            Builtin::Length => return Ok(Value::Int((self.end - self.start) as i64)),
            Builtin::Condition => return Ok(Value::Int(self.condition as i64)),
            Builtin::TopCondition => {
                return Ok(self.stack.last().map_or(Value::Unknown, |&it| Value::Int(it as i64)));
            }
            Builtin::Begin | Builtin::Push => {
                self.stack.extend((builtin == Builtin::Push).then_some(self.condition));
                self.condition = self.or_guess(below(self.conditions), 0);
            }
            Builtin::Pop => {
                let top = self.stack.pop();
                self.condition = self.or_guess(top, 0);
            }
            Builtin::Less => {
                let length = self.end - self.start;
                self.end = self.start + self.or_guess(below(length + 1), length);
                (self.at, self.matched) = (self.end, None);
            }
            Builtin::More => self.keeps_text = true,
            Builtin::Input => return self.read(),
            Builtin::Unput => match (below(256), self.at.checked_sub(1)) {
                _ if self.reads_past_end > 0 && number.is_some_and(|it| it <= 0) => {}
                (Some(byte), Some(at)) => {
                    if self.input[at] != byte as u8 {
                        self.input.to_mut()[at] = byte as u8;
                    }
                    self.at = at;
                }
                _ => self.guessed = true,
            },
            Builtin::SetLineStart => self.line_start = number.map(|it| it != 0),
            Builtin::Reject => return Err(Jump::End(Ending::Reject)),
            Builtin::Terminate => return Err(Jump::End(Ending::Return(Yield::Number(0)))),
            Builtin::Abort => return Err(Jump::End(Ending::Abort)),
            _ => {
                self.complained |= builtin == Builtin::Complain;
                return Ok(library_call(builtin, arguments).unwrap_or_default());
            }
        }
        Ok(Value::Unknown)
    }

    /// At the end of the input, some versions of flex give 0 and others `EOF`. A loop that waits
    /// for either is given both in turn.
    fn read(&mut self) -> Result<Value, Jump> {
        if let Some(&byte) = self.input.get(self.at) {
            self.at += 1;
            self.line_start = Some(byte == b'\n');
            return Ok(Value::Int(byte.into()));
        }
        self.reads_past_end += 1;
        match self.reads_past_end {
            1 => Ok(Value::Int(0)),
            2..8 => Ok(Value::Int(-1)),
            _ => Err(Jump::End(Ending::Abort)),
        }
    }
}
