//! The stable codes of diagnostics.

mod manual;

use grammar_syntax::ProblemKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Code(&'static str);

macro_rules! codes {
    ($($constant:ident = $name:literal,)*) => {
        impl Code {
            $(pub(crate) const $constant: Self = Self($name);)*

            /// Those of the readers, then the server's own.
            pub(crate) fn all() -> impl Iterator<Item = Self> {
                ProblemKind::ALL.iter().map(|&kind| kind.into()).chain([$(Self::$constant),*])
            }
        }
    };
}

codes! {
    UNDEFINED_SYMBOL = "undefined-symbol",
    UNUSED_TOKEN = "unused-token",
    UNREACHABLE_NONTERMINAL = "unreachable-nonterminal",
    UNPRODUCTIVE_NONTERMINAL = "unproductive-nonterminal",
    USELESS_RULE = "useless-rule",
    SHIFT_REDUCE = "shift-reduce",
    REDUCE_REDUCE = "reduce-reduce",
    SHIFT_SHIFT = "shift-shift",
    END_OF_STREAM = "end-of-stream",
    CYCLIC_GRAMMAR = "cyclic-grammar",
    HIDDEN_LEFT_RECURSION = "hidden-left-recursion",
    ONLY_EMPTY_INPUT = "only-empty-input",
    WRONG_EXPECT = "wrong-expect",
    NEVER_REDUCED = "never-reduced",
    RIGHT_RECURSION = "right-recursion",
    LOST_INPUT = "lost-input",
    RECOVERY_LOOP = "recovery-loop",
    USELESS_PRECEDENCE = "useless-precedence",
    USELESS_ASSOCIATIVITY = "useless-associativity",
    INHERITED_VALUE = "inherited-value",
    FAILED_EXAMPLE = "failed-example",
    INVALID_EXAMPLE = "invalid-example",
    HIDDEN_LEXER_RULE = "hidden-lexer-rule",
    UNMATCHED_INPUT = "unmatched-input",
    TOKEN_NEVER_RETURNED = "token-never-returned",
    TOKEN_NEVER_ACCEPTED = "token-never-accepted",
    UNDECLARED_TOKEN = "undeclared-token",
    UNSET_TOKEN_VALUE = "unset-token-value",
    FAILED_SAMPLE = "failed-sample",
    UNKNOWN_CODE = "unknown-code",
    INVALID_SETTING = "invalid-setting",
    MISSING_FILE = "missing-file",
    TOO_MANY_DIAGNOSTICS = "too-many-diagnostics",
    INTERNAL_ERROR = "internal-error",
}

impl Code {
    /// The error names the closest code, or else all of them.
    pub(crate) fn parse(name: &str) -> Result<Self, String> {
        const LONGEST_NAME: usize = 60;
        if let Some(code) = Self::all().find(|it| it.0 == name) {
            return Ok(code);
        }
        let name = &name[..name.floor_char_boundary(LONGEST_NAME)];
        let distances = Self::all().map(|it| (strsim::osa_distance(name, it.0), it.0));
        let advice = match distances.min().filter(|&(distance, _)| distance <= name.len() / 3) {
            Some((_, closest)) => format!("the closest is `{closest}`"),
            None => format!(
                "the codes are {}",
                Self::all().map(Self::name).collect::<Vec<_>>().join(", ")
            ),
        };
        Err(format!("`{name}` is not a diagnostic code; {advice}"))
    }

    pub(crate) fn name(self) -> &'static str {
        self.0
    }
}

impl From<ProblemKind> for Code {
    fn from(kind: ProblemKind) -> Self {
        Self(kind.code())
    }
}
