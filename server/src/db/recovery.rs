//! How a grammar's parser recovers from errors.

use grammar_syntax::{self as syntax, CommandKind};
use lr_analysis::sentences::rules_after;
use lr_analysis::simulate::{Commands, DefaultReductions, Exit, Recovery, Skeleton};
use lr_analysis::{Method, Rule};

use super::explanations::error_token;
use super::names::Names;
use super::tables::{grammar, sets};
use super::{Analysis, Db, Unit};

#[salsa::tracked]
fn rules_after_error(db: &dyn Db, unit: Unit) -> Vec<Rule> {
    match (error_token(db, unit), grammar(db, unit), sets(db, unit)) {
        (Some(error), Ok(grammar), Ok(sets)) => rules_after(grammar, sets, error),
        _ => Vec::new(),
    }
}

impl Analysis {
    /// The rules whose actions may run right after the error token.
    pub(crate) fn rules_after_error(&self) -> &[Rule] {
        rules_after_error(&self.db, self.unit)
    }

    /// How the parser recovers from errors, if that is known of its generator. Of what actions say,
    /// only what they always do is followed.
    pub(crate) fn recovery(&self) -> Option<Recovery> {
        let (names, options) = (Names::of(self).ok()?, &self.syntax().options);
        let mut recovery =
            Recovery::new(match self.generator().skeleton.filter(|_| !options.glr)? {
                syntax::Skeleton::Bison => Skeleton::Bison,
                syntax::Skeleton::Byacc => Skeleton::Byacc,
                syntax::Skeleton::Lemon => Skeleton::Lemon,
                _ => return None,
            });
        recovery.checks_lookahead = options.checks_lookahead;
        recovery.default_reductions = match options.default_reductions {
            Some(syntax::DefaultReductions::Consistent) => DefaultReductions::Consistent,
            Some(syntax::DefaultReductions::Accepting) => DefaultReductions::Accepting,
            None if self.method() == Method::Lr1 => DefaultReductions::Accepting,
            _ => DefaultReductions::Most,
        };
        for rule in names.grammar.rules() {
            let mut commands = Commands::default();
            for command in names.syntax.commands(self.text(), names.production(rule)) {
                match command.kind {
                    _ if !command.is_certain => {}
                    CommandKind::Resume => commands.resume = true,
                    CommandKind::Discard => commands.discard = true,
                    CommandKind::Error => commands.exit = Some(Exit::Error),
                    CommandKind::Abort => commands.exit = Some(Exit::Abort),
                    CommandKind::Accept => commands.exit = Some(Exit::Accept),
                    _ => {}
                }
            }
            recovery.commands.extend((commands != Commands::default()).then_some((rule, commands)));
        }
        Some(recovery)
    }
}
