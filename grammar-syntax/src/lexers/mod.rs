//! Lexer specifications: their model, the automaton of their patterns, and a scanner that runs them.
//!
//! A [`Lexer`] is a list of rules, each a [`Pattern`] and an action. It knows nothing of the layout
//! of the file that it came from. Actions are never compiled: they are followed as far as the file
//! itself says what they do, and the rest is marked as a guess.
//!
//! ```
//! use grammar_syntax::lexers::{Automaton, Scanner, Yield, flex};
//!
//! let lexer = flex::read("%%\n[0-9]+  return NUMBER;\n\" \"  ;\n").lexer;
//! let automaton = Automaton::new(&lexer.patterns(), &|| {}).unwrap();
//! let mut scanner = Scanner::new(&lexer, &automaton, b" 42", &|_| true, &|| {});
//! let lexeme = scanner.next().unwrap();
//! assert!(matches!(lexeme.value, Yield::Name(name) if lexer.actions.name(name) == "NUMBER"));
//! assert_eq!((lexeme.start, lexeme.end), (1, 3));
//! ```

mod actions;
mod automaton;
mod backtrack;
pub mod flex;
pub(crate) mod jison;
mod pattern;
mod reach;
mod scanner;
#[cfg(test)]
mod tests;

use text_size::TextRange;

pub use actions::{Actions, Code, Effects, Name, Returned};
pub use automaton::{Automaton, Explosion};
pub use jison::{read_section, section};
pub use pattern::{Bytes, Pattern};
pub use reach::Reach;
pub use scanner::{Halt, Lexeme, Scanner, Yield};

/// What a lexer does, whatever notation it is written in.
#[derive(Debug)]
#[non_exhaustive]
pub struct Lexer {
    /// The first is the one that scanning starts in.
    pub conditions: Vec<Condition>,
    /// In order of priority.
    pub rules: Vec<Rule>,
    /// The code of the rules.
    pub actions: Actions,
    /// A byte that no rule matches is copied to the output. Otherwise scanning fails there.
    pub echoes: bool,
    /// Each rule matches as a regular expression of JavaScript does, and may match the empty text.
    pub backtracks: bool,
    /// In a lexer that backtracks: the first rule that matches wins, even if a later one matches more.
    pub first_match_wins: bool,
}

/// A start condition: a mode that chooses which rules apply.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Condition {
    /// Its name in rules and actions.
    pub name: String,
    /// Rules that name no condition do not apply in it.
    pub exclusive: bool,
}

/// A pattern, and what to do when it matches.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rule {
    /// What it matches, and where.
    pub trigger: Trigger,
    /// Which of the actions given to [`Actions::read`] it runs. Several rules may share one.
    pub action: usize,
    /// The pattern in the text.
    pub range: TextRange,
}

/// When a rule applies. It holds no positions, so it is equal after an edit to an action.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trigger {
    /// Indices into [`Lexer::conditions`], sorted.
    pub conditions: Vec<usize>,
    /// `None` stands for the end of the input.
    pub pattern: Option<Pattern>,
    /// It matches only at the start of a line.
    pub at_line_start: bool,
    /// What must follow. It counts for the longest match, and is then scanned again.
    pub followed_by: Option<Pattern>,
}

/// All that a lexer's [`Automaton`] depends on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Patterns {
    conditions: usize,
    triggers: Vec<Trigger>,
    backtracks: bool,
    first_match_wins: bool,
}

impl Lexer {
    /// A lexer that takes the longest match, and echoes what it cannot match.
    pub fn new(conditions: Vec<Condition>, rules: Vec<Rule>, actions: Actions) -> Self {
        Self {
            conditions,
            rules,
            actions,
            echoes: true,
            backtracks: false,
            first_match_wins: false,
        }
    }

    /// A copy of what the automaton is built from.
    pub fn patterns(&self) -> Patterns {
        let triggers = self.rules.iter().map(|it| it.trigger.clone()).collect();
        let Self { backtracks, first_match_wins, .. } = *self;
        Patterns { conditions: self.conditions.len(), triggers, backtracks, first_match_wins }
    }

    /// What the action of the rule at that index can do.
    pub fn effects(&self, rule: usize) -> &Effects {
        self.actions.effects(self.rules[rule].action)
    }

    /// Whether code other than the actions seems to choose the start condition, so that scanning
    /// by the actions alone is a guess.
    pub fn is_steered(&self) -> bool {
        let mut entered = vec![false; self.conditions.len()];
        for &condition in self.actions.all_effects().flat_map(|it| &it.enters) {
            entered[condition] = true;
        }
        let is_left_out = |&condition: &usize| condition > 0 && !entered[condition];
        let is_stranded = |rule: &Rule| {
            let conditions = &rule.trigger.conditions;
            rule.trigger.pattern.is_some()
                && !conditions.is_empty()
                && conditions.iter().all(is_left_out)
        };
        self.actions.has_outside_begin() || self.rules.iter().any(is_stranded)
    }
}

impl Condition {
    /// See the fields.
    pub fn new(name: impl Into<String>, exclusive: bool) -> Self {
        Self { name: name.into(), exclusive }
    }
}

impl Rule {
    /// See the fields.
    pub fn new(trigger: Trigger, action: usize, range: TextRange) -> Self {
        Self { trigger, action, range }
    }
}

impl Trigger {
    /// A pattern that asks nothing of the text around it.
    pub fn new(conditions: Vec<usize>, pattern: Option<Pattern>) -> Self {
        Self { conditions, pattern, at_line_start: false, followed_by: None }
    }
}
