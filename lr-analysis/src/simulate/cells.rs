//! The cells of the tables that were looked at last.
//!
//! The tables are stored to be built quickly, and a look at them takes several binary searches.
//! A search for input looks millions of times, mostly at the same few thousand cells. So each answer
//! is kept in a slot that its cell hashes to, until another cell needs that slot.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::{Action, Rule, State, Symbol, Tables};

const SLOT_BITS: u32 = 14;

/// A slot is one word, with the cell's key above its answer, so threads can share it without a lock.
#[derive(Default)]
pub(super) struct Cells(OnceLock<Box<[AtomicU64]>>);

#[derive(Clone, Copy)]
enum Table {
    Actions,
    Transitions,
}

impl Cells {
    /// As [`Tables::first_action`]. A value of this type serves one set of tables.
    #[inline]
    pub(super) fn first_action(
        &self,
        tables: &Tables,
        state: State,
        token: Symbol,
    ) -> Option<Action> {
        let packed = self.recall(tables, Table::Actions, state, token, || {
            match tables.first_action(state, token) {
                None => State::NONE.0,
                Some(Action::Shift(target)) => target.0 << 1,
                Some(Action::Reduce(rule)) => rule.0 << 1 | 1,
            }
        });
        (packed != State::NONE.0).then_some(match packed & 1 {
            0 => Action::Shift(State(packed >> 1)),
            _ => Action::Reduce(Rule(packed >> 1)),
        })
    }

    /// As [`Tables::target`].
    #[inline]
    pub(super) fn target(&self, tables: &Tables, state: State, symbol: Symbol) -> Option<State> {
        let look = || tables.target(state, symbol).unwrap_or(State::NONE).0;
        Some(State(self.recall(tables, Table::Transitions, state, symbol, look)))
            .filter(|&it| it != State::NONE)
    }

    #[inline]
    fn recall(
        &self,
        tables: &Tables,
        table: Table,
        state: State,
        symbol: Symbol,
        look: impl FnOnce() -> u32,
    ) -> u32 {
        let cell =
            u64::from(state.0) * tables.grammar().symbol_count() as u64 + u64::from(symbol.0);
        // No key is 0, as that of an empty slot is.
        let Ok(key) = u32::try_from(2 * cell + table as u64 + 1) else { return look() };
        let slots = self.0.get_or_init(|| (0..1 << SLOT_BITS).map(|_| AtomicU64::new(0)).collect());
        let slot = &slots[(key.wrapping_mul(0x9E37_79B9) >> (32 - SLOT_BITS)) as usize];
        let known = slot.load(Relaxed);
        if (known >> 32) as u32 == key {
            return known as u32;
        }
        let answer = look();
        slot.store(u64::from(key) << 32 | u64::from(answer), Relaxed);
        answer
    }
}
