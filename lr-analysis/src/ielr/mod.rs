use crate::automaton::Automaton;
use crate::{Grammar, Poll, Sets, TooLarge};

pub(crate) fn split(_: &Grammar, _: &Sets, lr0: Automaton, _: Poll) -> Result<Automaton, TooLarge> {
    Ok(lr0)
}
