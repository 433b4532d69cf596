use text_size::TextRange;

/// A piece of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Where it stands.
    pub range: TextRange,
}

/// What a [`Token`] is, in terms that fit every dialect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenKind {
    /// Spaces and line ends.
    Whitespace,
    /// With its delimiters.
    Comment,
    /// Text that the generator skips: literate prose, a false `%ifdef` branch, a slide's title.
    Inactive,
    /// A word, mostly the name of a symbol.
    Name,
    /// A quoted character or string.
    Literal,
    /// A count or the number of a token.
    Number,
    /// `%token`, `%prec`, or a keyword that plays such a part.
    Directive,
    /// A type, with its brackets.
    Tag,
    /// A name for a value, with its brackets: `[left]`.
    Label,
    /// A whole block of target-language code, with its delimiters.
    Code,
    /// `%%`.
    SectionMark,
    /// `:`, `::=` or an arrow.
    Defines,
    /// `|`.
    Or,
    /// `;`, or what else ends a rule.
    End,
    /// Any other sign of the dialect, such as a comma or a parenthesis.
    Punctuation,
    /// Characters that mean nothing in the dialect.
    Unknown,
}

impl TokenKind {
    /// Whether the generator skips such a token.
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Whitespace | Self::Comment | Self::Inactive)
    }
}
