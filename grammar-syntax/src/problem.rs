//! What a reader has to say about a file.

use text_size::TextRange;

/// A mistake in a file, or a remark on how it was read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// What it is about.
    pub kind: ProblemKind,
    /// How grave it is.
    pub severity: Severity,
    /// The text to underline.
    pub range: TextRange,
    /// One or more sentences, with code in backquotes.
    pub message: String,
    /// Other places that matter, each with a label.
    pub related: Vec<(TextRange, String)>,
    /// An edit that mends it, if one is known.
    pub fix: Option<Fix>,
    /// Fixes of which none is the obvious one, since only the author knows what was meant.
    pub choices: Vec<Fix>,
}

/// `Error` is only for what the file's generator would refuse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The generator would fail.
    Error,
    /// The generator would go on, but this is probably a mistake.
    Warning,
    /// It says how the file was read.
    Information,
    /// Nothing is wrong, but something could be tidier.
    Hint,
}

/// The edits that mend a [`Problem`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What it does, as a command: "Insert `;`".
    pub title: String,
    /// They do not overlap, and their ranges refer to the unchanged text.
    pub edits: Vec<Edit>,
}

/// The replacement of one piece of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// What goes; empty for an insertion.
    pub range: TextRange,
    /// What comes in its place.
    pub text: String,
}

macro_rules! problem_kinds {
    ($($(#[$doc:meta])+ $kind:ident = $code:literal,)*) => {
        /// What a [`Problem`] is about.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum ProblemKind {
            $($(#[$doc])+ $kind,)*
        }

        impl ProblemKind {
            /// Every kind.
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
    /// Something is missing, unclosed or out of place.
    SyntaxError = "syntax-error",
    /// A character that means nothing in the dialect.
    StrayCharacter = "stray-character",
    /// A bad escape, a character token of several bytes, or too large a number.
    InvalidLiteral = "invalid-literal",
    /// The dialect has no such directive.
    UnknownDirective = "unknown-directive",
    /// An old spelling.
    DeprecatedDirective = "deprecated-directive",
    /// A wrong value, or two settings that exclude each other.
    InvalidDeclaration = "invalid-declaration",
    /// A second type, precedence, number, alias or definition.
    Redeclaration = "redeclaration",
    /// A token is given a rule.
    RuleForToken = "rule-for-token",
    /// An undeclared name becomes a token.
    ImplicitToken = "implicit-token",
    /// `%empty` in an alternative that has symbols.
    MisplacedEmpty = "misplaced-empty",
    /// A repeated or misplaced `%prec` or its like.
    InvalidAnnotation = "invalid-annotation",
    /// `$n` lies past the symbols before its action.
    ValueOutOfRange = "value-out-of-range",
    /// The grammar has types, and this value has none.
    UntypedValue = "untyped-value",
    /// A name in an action fits several symbols.
    AmbiguousReference = "ambiguous-reference",
    /// A name in an action fits no symbol.
    InvalidReference = "invalid-reference",
    /// Without an action, the rule takes a value of another type.
    TypeClash = "type-clash",
    /// Nothing gives the rule its value.
    UnsetValue = "unset-value",
    /// No action uses a value that should be used.
    UnusedValue = "unused-value",
    /// A parameterised or inlined rule cannot be expanded.
    InvalidExpansion = "invalid-expansion",
    /// It says how letters that run together were read.
    LettersAsSymbols = "letters-as-symbols",
    /// A title, a rule number or the like is skipped.
    IgnoredText = "ignored-text",
    /// An equation names something that its rule does not have.
    InvalidEquation = "invalid-equation",
    /// An attribute has no equation in some alternative.
    MissingEquation = "missing-equation",
    /// An attribute has two equations in one alternative.
    DuplicateEquation = "duplicate-equation",
    /// In some tree, an attribute depends on itself.
    CircularAttributes = "circular-attributes",
    /// Only a weak sign has chosen the dialect.
    GuessedDialect = "guessed-dialect",
    /// A comment names a dialect that does not exist.
    UnknownDialect = "unknown-dialect",
    /// The file is recognised, but cannot be checked in full.
    NotAnalysed = "not-analysed",
    /// The file passes a limit of size.
    LimitExceeded = "limit-exceeded",
    /// A `-D` or `-F` that the generator refuses, or that means nothing to it.
    InvalidDefine = "invalid-define",
}

impl Problem {
    pub(crate) fn new(
        severity: Severity,
        kind: ProblemKind,
        range: TextRange,
        message: impl Into<String>,
    ) -> Self {
        Self {
            kind,
            severity,
            range,
            message: message.into(),
            related: Vec::new(),
            fix: None,
            choices: Vec::new(),
        }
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
