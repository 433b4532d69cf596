//! What a reader has to say about a file.

use text_size::TextRange;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    pub kind: ProblemKind,
    pub severity: Severity,
    pub range: TextRange,
    pub message: String,
    /// Other places that matter, each with a label.
    pub related: Vec<(TextRange, String)>,
    pub fix: Option<Fix>,
}

/// `Error` is only for what the file's generator would refuse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Information,
    Hint,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// They do not overlap, and their ranges refer to the unchanged text.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

macro_rules! problem_kinds {
    ($($kind:ident = $code:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum ProblemKind {
            $($kind,)*
        }

        impl ProblemKind {
            pub const ALL: &[ProblemKind] = &[$(Self::$kind,)*];

            /// The stable diagnostic code.
            pub fn code(self) -> &'static str {
                match self {
                    $(Self::$kind => $code,)*
                }
            }
        }
    };
}

problem_kinds! {
    SyntaxError = "syntax-error",
    StrayCharacter = "stray-character",
    InvalidLiteral = "invalid-literal",
    UnknownDirective = "unknown-directive",
    DeprecatedDirective = "deprecated-directive",
    InvalidDeclaration = "invalid-declaration",
    Redeclaration = "redeclaration",
    RuleForToken = "rule-for-token",
    ImplicitToken = "implicit-token",
    MisplacedEmpty = "misplaced-empty",
    InvalidAnnotation = "invalid-annotation",
    ValueOutOfRange = "value-out-of-range",
    UntypedValue = "untyped-value",
    AmbiguousReference = "ambiguous-reference",
    InvalidReference = "invalid-reference",
    TypeClash = "type-clash",
    UnsetValue = "unset-value",
    UnusedValue = "unused-value",
    InvalidExpansion = "invalid-expansion",
    LettersAsSymbols = "letters-as-symbols",
    IgnoredText = "ignored-text",
    InvalidEquation = "invalid-equation",
    MissingEquation = "missing-equation",
    DuplicateEquation = "duplicate-equation",
    CircularAttributes = "circular-attributes",
    GuessedDialect = "guessed-dialect",
    UnknownDialect = "unknown-dialect",
    NotAnalysed = "not-analysed",
    LimitExceeded = "limit-exceeded",
}

impl Problem {
    pub(crate) fn new(
        severity: Severity,
        kind: ProblemKind,
        range: TextRange,
        message: impl Into<String>,
    ) -> Self {
        Self { kind, severity, range, message: message.into(), related: Vec::new(), fix: None }
    }

    pub(crate) fn also(&mut self, range: TextRange, label: impl Into<String>) -> &mut Self {
        self.related.push((range, label.into()));
        self
    }

    pub(crate) fn fix_by(&mut self, title: impl Into<String>, range: TextRange, text: &str) {
        let edits = vec![Edit { range, text: text.to_owned() }];
        self.fix = Some(Fix { title: title.into(), edits });
    }
}

impl Edit {
    /// The text after `edits`, which must not overlap.
    pub fn apply(text: &str, edits: &[Edit]) -> String {
        let mut sorted: Vec<_> = edits.iter().collect();
        sorted.sort_by_key(|it| (it.range.start(), it.range.end()));
        let (mut result, mut done) = (String::with_capacity(text.len()), 0);
        for edit in sorted {
            result.push_str(&text[done..edit.range.start().into()]);
            result.push_str(&edit.text);
            done = edit.range.end().into();
        }
        result + &text[done..]
    }
}
