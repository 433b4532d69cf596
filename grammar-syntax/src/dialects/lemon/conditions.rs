//! `%if`, `%ifdef`, `%ifndef`, `%else` and `%endif`, which act on whole lines before all else.

use text_size::TextRange;

use crate::builder::span;
use crate::scan::{is_word, lines, run_end};
use crate::{Token, TokenKind};

/// The conditions and the branches that they switch off, and the mistakes in them.
pub(super) fn evaluate(text: &str, defines: &[String]) -> (Vec<Token>, Vec<(TextRange, String)>) {
    let (mut pieces, mut mistakes) = (Vec::new(), Vec::new());
    // The condition that switched the text off, and how many are open inside it.
    let mut off: Option<(TextRange, usize)> = None;
    let mut last_end = 0;
    for (start, line) in lines(text).filter(|(_, line)| line.starts_with('%')) {
        let (keyword, condition) = line.split_at(run_end(line, 1, is_word));
        if !matches!(keyword, "%if" | "%ifdef" | "%ifndef" | "%else" | "%endif") {
            continue;
        }
        let range = span(start, start + keyword.len());
        if off.is_some() {
            pieces.push(Token { kind: TokenKind::Inactive, range: span(last_end, start) });
        }
        last_end = start + line.len();
        pieces.push(Token { kind: TokenKind::Directive, range });
        pieces.push(Token { kind: TokenKind::Comment, range: span(range.end().into(), last_end) });
        off = match (keyword, off) {
            ("%endif", None) | ("%endif" | "%else", Some((_, 0))) => None,
            ("%endif", Some((cause, depth))) => Some((cause, depth - 1)),
            ("%else", None) => Some((range, 0)),
            ("%else", nested) => nested,
            (_, Some((cause, depth))) => Some((cause, depth + 1)),
            (_, None) => {
                let value = holds(condition, defines).unwrap_or_else(|| {
                    let message =
                        "a condition is made of macro names, `!`, `&&`, `||` and parentheses";
                    mistakes.push((span(start, last_end), message.to_owned()));
                    keyword != "%ifndef"
                });
                (value == (keyword == "%ifndef")).then_some((range, 0))
            }
        };
    }
    if let Some((cause, _)) = off {
        mistakes.push((cause, format!("this `{}` has no `%endif`", &text[cause])));
    }
    (pieces, mistakes)
}

/// One level of parentheses. `&&` and `||` bind alike and group to the right.
#[derive(Default)]
struct Group {
    value: bool,
    /// An operator has settled the value, and Lemon reads no further.
    settled: bool,
    negated: bool,
    after_operand: bool,
}

impl Group {
    fn operand(&mut self, value: bool) -> Option<()> {
        if !self.settled {
            self.value = value != std::mem::take(&mut self.negated);
        }
        (!std::mem::replace(&mut self.after_operand, true)).then_some(())
    }

    fn operator(&mut self, settled_by: bool) -> Option<()> {
        self.settled |= self.value == settled_by;
        std::mem::take(&mut self.after_operand).then_some(())
    }
}

fn holds(condition: &str, defines: &[String]) -> Option<bool> {
    let (mut group, mut outer) = (Group::default(), Vec::new());
    let mut rest = condition.trim();
    while !(rest.is_empty() || group.settled && outer.is_empty()) {
        let doubled = rest.starts_with("&&") || rest.starts_with("||");
        let length = run_end(rest, 0, is_word).max(1 + usize::from(doubled));
        match rest.get(..length)? {
            "!" if !group.after_operand => group.negated ^= true,
            "&&" => group.operator(false)?,
            "||" => group.operator(true)?,
            "(" => outer.push(std::mem::take(&mut group)),
            ")" => {
                let inner = std::mem::replace(&mut group, outer.pop()?);
                group.operand(inner.value)?;
            }
            name if name.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                group.operand(defines.iter().any(|it| it.split('=').next() == Some(name)))?;
            }
            _ => return None,
        }
        rest = rest[length..].trim_start();
    }
    outer.is_empty().then_some(group.value)
}
