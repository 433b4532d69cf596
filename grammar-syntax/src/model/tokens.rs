use text_size::TextRange;

/// A piece of the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub range: TextRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenKind {
    Whitespace,
    /// With its delimiters.
    Comment,
    /// Text that the generator skips: literate prose, a false `%ifdef` branch, a slide's title.
    Inactive,
    Name,
    /// A quoted character or string.
    Literal,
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
    Punctuation,
    Unknown,
}

impl TokenKind {
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Whitespace | Self::Comment | Self::Inactive)
    }
}
