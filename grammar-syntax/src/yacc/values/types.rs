//! Checks on the types of values.

use crate::yacc::Reader;
use crate::{AlternativeId, Origin};

impl Reader<'_> {
    pub(super) fn check_types(&mut self) {
        for id in (0..self.out.syntax.alternatives.len()).map(AlternativeId::new) {
            let actions = self.out.syntax[id].elements.iter().filter_map(|it| it.action());
            let values = actions.flat_map(|it| &it.references).filter(|it| !it.is_location);
            let used: Vec<_> = values
                .filter_map(|it| self.symbol_of(id, it.target))
                .filter(|&it| self.out.syntax[it].origin == Origin::MidRuleAction)
                .collect();
            for symbol in used {
                self.out.syntax[symbol].name.retain(|it| it != '$');
            }
        }
    }
}
