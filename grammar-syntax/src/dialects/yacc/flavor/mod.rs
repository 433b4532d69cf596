//! How the Yacc-like dialects differ. The reader asks a [`Flavor`], never a dialect's name.

pub(super) mod dialects;
mod directives;
pub(super) mod variables;

use crate::dialects::Reader;
use crate::{Associativity, DeclarationKind, Dialect, Generator, Token, TokenKind};

pub(crate) struct Flavor {
    pub(super) generator: Generator,
    /// The directives of `generator`, in the same order.
    forms: &'static [Form],
    /// Spellings that still work but are not offered, each with the one that replaces it.
    synonyms: &'static [(&'static str, &'static str)],
    pub(super) language: Language,
    pub(super) literals: Literals,
    pub(super) names: NamedReferences,
    /// A fork of the generator that takes more directives, and aliases.
    fork: Option<&'static Flavor>,
    /// A bit for each [`Trait`].
    traits: u64,
}

/// How strings and comments are written in code.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Language {
    /// Also C++, Java and D.
    C,
    Go,
    Rust,
}

/// What quoted text means in the grammar.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Literals {
    /// `'a'` is one byte, and `"text"` is an alias or a token of its own.
    Aliases,
    /// Any text in either kind of quotes is a token.
    Texts,
    /// One Unicode character in either kind of quotes.
    Runes,
    /// `A`, `'A'` and `"A"` are one token, and there are no escapes.
    Names,
}

/// What `$name` means in an action.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NamedReferences {
    Nothing,
    /// The first symbol of that name on the right side.
    First,
    /// The one symbol or label of that name.
    Unique,
    /// The same, but a label hides its symbol's name.
    Hiding,
}

#[derive(Clone, Copy)]
pub(super) enum Trait {
    DashesInNames,
    DollarsInNames,
    UnicodeNames,
    /// Directives ignore case.
    AnyCase,
    /// `\\` and `\token` mean `%%` and `%token`, and a literal may go on after `\` and a line end.
    Backslashes,
    CommasInDeclarations,
    CommasInRules,
    /// It warns of commas and of a lone `$` or `@`, and of old spellings.
    Fussy,
    /// Code may hold C's digraphs and spliced lines, and even the epilogue must close its strings.
    ExactC,
    /// A `%}` ends the prologue even in a string or comment.
    BlindPrologue,
    /// It counts the braces in the comments of an action.
    BlindToComments,
    /// `exp[left]`.
    Labels,
    /// `<type>{ … }`.
    TagBeforeAction,
    /// `%rule`, `list(x)`, `x?`, and tags after actions and applications.
    Parameters,
    /// `name(arguments)` and `[ trial action ]`.
    Backtracking,
    /// `name -> Type:`.
    RuleTypes,
    /// An action ends its alternative, and `;` ends every rule.
    RigidRules,
    /// `= { … }`.
    EqualsBeforeAction,
    /// `= statement;`, without braces.
    BareActions,
    /// No symbol may follow `%prec`.
    PrecComesLast,
    /// `%expect` in an alternative.
    RuleExpect,
    DeclarationsAmongRules,
    /// `%{` and `%start` may stand between `%%` and the first rule.
    LateProlog,
    SeveralStarts,
    SeveralTags,
    /// In `%type`, a string after a name describes it for error messages.
    Descriptions,
    /// `%token` and its like may list nothing.
    EmptyLists,
    ErrorToken,
    /// `YYEOF`, `YYerror` and `YYUNDEF` exist, and the token numbered 0 ends the input.
    NamedBuiltIns,
    /// A symbol without rules is a token.
    ImplicitTokens,
    /// A token may be declared by `%prec` alone.
    PrecDeclares,
    /// A second type or precedence replaces the first, and `%prec` may name anything.
    Forgiving,
    /// No two tokens may share a number, and not even the same type may be given twice.
    StrictDeclarations,
    /// `%define` and `%code` take only the names that Bison's skeletons use.
    KnownVariables,
    /// `%define lr.type` knows `ielr` alone, and any other value leaves LALR(1).
    OnlyIelr,
    /// `@1`.
    Locations,
    /// Once there is a `%union`, every value that is used needs a type.
    UnionNeedsTypes,
    /// The same, once there is a tag.
    TagsNeedTypes,
    /// `$$` in a mid-rule action has the type of the rule's left side.
    MidRuleTakesRuleType,
    /// It fails on a default action between two types.
    RefusesTypeClash,
    /// It says nothing about one.
    IgnoresTypeClash,
    /// `$n` past the end of the alternative is left to the compiler.
    UncheckedPositions,
}

/// What follows a directive, and what it means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Token,
    Nonterminal,
    Type,
    Level(Associativity),
    Start,
    Destructor,
    Printer,
    /// Lrama's `%error-token`.
    Repair,
    /// A list of tokens.
    Tokens,
    /// A list of symbols that need no use.
    Unused,
    /// A token and a string.
    TokenText,
    /// goyacc's `%error`: symbols, a colon, and a string or a name.
    ErrorExample,
    Rule,
    Inline,
    NoLibrary,
    Union,
    Code,
    Define,
    Expect,
    ExpectRr,
    Glr,
    DefaultPrec(bool),
    Language,
    Skeleton,
    Require,
    /// Nothing follows.
    Flag,
    Name,
    /// A string, perhaps after `=`.
    Assigned,
    OptionalString,
    /// The rest of the line is code.
    Line,
    Block,
    Blocks,
    /// The block of `%grmtools`.
    Header,
    Prec,
    Empty,
    Dprec,
    Merge,
}

impl Flavor {
    /// `None` for a dialect that has a reader of its own.
    pub(super) fn find(dialect: Dialect) -> Option<&'static Self> {
        match dialect.description().reader {
            Reader::Yacc(flavor) => Some(flavor),
            Reader::Own(_) => None,
        }
    }

    /// The fork, if the file uses something that only the fork has.
    pub(super) fn for_file(&'static self, text: &str, tokens: &[Token]) -> &'static Self {
        self.fork.filter(|_| self.needs_fork(text, tokens)).unwrap_or(self)
    }

    pub(super) fn needs_fork(&self, text: &str, tokens: &[Token]) -> bool {
        let Some(fork) = self.fork else { return false };
        let tokens = tokens.iter().filter(|it| !it.kind.is_trivia());
        let declarations = tokens.clone().take_while(|it| it.kind != TokenKind::SectionMark);
        declarations.zip(tokens.skip(1)).any(|(token, next)| {
            let (word, next) = (&text[token.range], &text[next.range]);
            match token.kind {
                TokenKind::Directive => self.form(word).is_none() && fork.form(word).is_some(),
                // An alias, since it cannot be a character.
                TokenKind::Name | TokenKind::Number => {
                    next.starts_with('"') && !next.contains('\\') && next.chars().count() > 3
                }
                _ => false,
            }
        })
    }

    pub(super) fn has(&self, wanted: Trait) -> bool {
        self.traits >> wanted as u32 & 1 == 1
    }

    pub(super) fn form(&self, name: &str) -> Option<Form> {
        self.current_form(name).or_else(|| self.current_form(self.synonym(name)?))
    }

    /// The directive that replaces an old spelling.
    pub(super) fn synonym(&self, name: &str) -> Option<&'static str> {
        let same = |old: &str| {
            let dashed = name.bytes().map(|byte| if byte == b'_' { b'-' } else { byte });
            old.len() == name.len() && (self.is_same(old, name) || dashed.eq(old.bytes()))
        };
        self.synonyms.iter().find(|it| same(it.0)).map(|it| it.1)
    }

    fn current_form(&self, name: &str) -> Option<Form> {
        let index = self.generator.directives.iter().position(|it| self.is_same(it.name, name))?;
        Some(self.forms[index])
    }

    #[inline]
    fn is_same(&self, known: &str, name: &str) -> bool {
        let is_same_word = || {
            name.strip_prefix(['%', '\\']).is_some_and(|word| known[1..].eq_ignore_ascii_case(word))
        };
        known.len() == name.len() && (known == name || self.has(Trait::AnyCase) && is_same_word())
    }
}

impl Form {
    /// It stands only in an alternative.
    pub(super) const fn is_annotation(self) -> bool {
        matches!(self, Self::Prec | Self::Empty | Self::Dprec | Self::Merge)
    }

    pub(super) fn may_follow_rules(self) -> bool {
        self.declaration_kind() != DeclarationKind::Other
            || matches!(self, Self::DefaultPrec(_) | Self::Name)
    }

    pub(super) fn declaration_kind(self) -> DeclarationKind {
        match self {
            Self::Token => DeclarationKind::Token,
            Self::Nonterminal | Self::Type => DeclarationKind::Type,
            Self::Level(associativity) => DeclarationKind::Level(associativity),
            Self::Start => DeclarationKind::Start,
            Self::Destructor | Self::Printer | Self::Repair => DeclarationKind::SymbolList,
            Self::Tokens | Self::Unused | Self::TokenText => DeclarationKind::SymbolList,
            Self::Union => DeclarationKind::Union,
            Self::Code => DeclarationKind::Code,
            _ => DeclarationKind::Other,
        }
    }
}
