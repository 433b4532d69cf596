//! The stable codes of diagnostics.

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
    WRONG_EXPECT = "wrong-expect",
    NEVER_REDUCED = "never-reduced",
    USELESS_PRECEDENCE = "useless-precedence",
    USELESS_ASSOCIATIVITY = "useless-associativity",
    INHERITED_VALUE = "inherited-value",
    FAILED_EXAMPLE = "failed-example",
    INVALID_EXAMPLE = "invalid-example",
    TOO_MANY_DIAGNOSTICS = "too-many-diagnostics",
    INTERNAL_ERROR = "internal-error",
}

impl Code {
    pub(crate) fn name(self) -> &'static str {
        self.0
    }
}

impl From<ProblemKind> for Code {
    fn from(kind: ProblemKind) -> Self {
        Self(kind.code())
    }
}
