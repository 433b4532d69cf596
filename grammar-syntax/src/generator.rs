//! What features need to know about a dialect, so that none of them asks for its name.

use crate::{Associativity, Method, ReferenceForm, SymbolKind, Writer};

/// How a dialect's generator behaves, and how the dialect spells things.
#[derive(Debug)]
#[non_exhaustive]
pub struct Generator {
    /// Its name in messages, such as "Bison".
    pub title: &'static str,
    /// How it builds tables unless the file or a flag says otherwise.
    pub default_method: Method,
    /// States are numbered as in lectures rather than as in Bison's report.
    pub lecture_numbering: bool,
    /// States that precedence cuts off stay in the tables, and their conflicts count.
    pub keeps_unreachable_states: bool,
    /// How it settles and counts conflicts.
    pub referee: ConflictPolicy,
    /// The productions of one alternative differ only in tokens, which it shifts to one state.
    pub merges_token_choices: bool,
    /// A built-in token that is only ever shifted, and so is no reduction's lookahead.
    pub never_ahead: Option<&'static str>,
    /// The built-in token with which rules recover from a syntax error.
    pub error_token: Option<&'static str>,
    /// It makes a program, so actions and a lexer use the names of the tokens.
    pub has_code: bool,
    /// Its counts include the conflicts of a start state for the first rule.
    pub stray_start: bool,
    /// It fails on any conflict that the file does not declare.
    pub refuses_conflicts: bool,
    /// It checks only the kinds of conflict that `%expect` names, and only if there is a conflict.
    pub lenient_expect: bool,
    /// It fails on any reduce/reduce conflict, whatever the file declares.
    pub refuses_reduce_reduce: bool,
    /// The flag of its command line that gives the number of conflicts to let pass.
    pub expect_flag: Option<&'static str>,
    /// It fails on a start symbol that derives no sentence.
    pub refuses_empty_language: bool,
    /// It fails on a nonterminal that derives no sentence.
    pub refuses_unproductive: bool,
    /// It fails on a nonterminal that the start symbol never reaches.
    pub refuses_unreachable: bool,
    /// It fails on a rule that its parser never reduces, and keeps those that derive no sentence.
    pub refuses_never_reduced: bool,
    /// It fails on a start symbol whose only sentence is the empty one.
    pub refuses_only_empty: bool,
    /// It fails on a nonterminal that derives itself alone, and on hidden left recursion.
    pub refuses_loops: bool,
    /// Its parsers are given no end marker, and stop as soon as they have read a sentence.
    pub stops_at_sentence: bool,
    /// If it fails on an unused rule or token unless told otherwise: the directive that excuses one.
    pub excuse_unused: Option<&'static str>,
    /// It takes several files as one grammar, whose texts [`PART_SEPARATOR`](crate::PART_SEPARATOR) joins.
    pub joins_files: bool,
    /// What `-D` means to it.
    pub definitions: Definitions,
    /// An inlined rule's `%prec` need not end up last in the production.
    pub(crate) inlines_prec_anywhere: bool,
    /// The formatter knows how its files are laid out.
    pub has_formatter: bool,
    /// The language of its actions, unless the file names another. `None` if fixes do not write it.
    pub language: Option<ActionLanguage>,
    /// How deep the stack of its parsers can get, unless the file says otherwise. `None` if it grows.
    pub stack_limit: Option<u32>,
    /// How its parsers recover from a syntax error, if that is known.
    pub skeleton: Option<crate::Skeleton>,
    /// What fixes write.
    pub spelling: Spelling,
    /// For completion and hovers.
    pub directives: &'static [Directive],
    /// Whether a name is legal for a symbol of that kind.
    pub is_name: fn(&str, SymbolKind) -> bool,
}

/// Whose way a generator follows to settle and count actions that compete for one token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConflictPolicy {
    /// GNU Bison, and textbook notation.
    Bison,
    /// The original Yacc, and so byacc and ocamlyacc.
    Yacc,
    /// As Yacc, but empty rules come last.
    Goyacc,
    /// The first rule beats the others, and it alone meets the shift.
    Grmtools,
    /// Each rule meets the shift as if it were the only one.
    Lrama,
    /// Precedence also settles a conflict between two rules.
    Lemon,
    /// Precedence counts against several rules only if it removes them all.
    Menhir,
    /// Actions meet in the order of their items, and only the last meeting is reported.
    Happy,
    /// Racc's: the first of several rules alone meets the shift, and they count as one conflict.
    Racc,
    /// Jison's: each rule meets the action that leads so far, from the longest rule.
    Jison,
    /// CUP's: a precedence on one side is enough, and two rules conflict once in a state.
    Cup,
    /// That of PLY and SLY: a rule with a precedence beats a token without one.
    Ply,
    /// yecc's: a precedence on one side is enough, and nonterminals can have one.
    Yecc,
}

/// What a generator makes of `-D NAME=VALUE` on its command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Definitions {
    /// It has no such flag, or none that bears on the grammar.
    None,
    /// It names a macro for conditional text.
    Macros,
    /// It names a feature for `#[cfg]`.
    Features,
    /// It sets a variable as `%define` does, and must agree with the file. `-F` overrides the file.
    Variables,
    /// It sets variables, separated by commas, unless the file does.
    Defaults,
}

/// A language in which fixes can join the code of two actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ActionLanguage {
    /// C, or C++ in a parser that is written as for C.
    C,
    /// C++ in a parser that is a class.
    Cxx,
    /// D.
    D,
    /// Java.
    Java,
    /// Go.
    Go,
    /// OCaml.
    Ocaml,
}

/// What derives the same as a rule of the generator's library, and lets the parser decide later.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct StandIn {
    /// The library's rule.
    pub name: &'static str,
    /// The sign that stands for that rule after its argument, such as `?`.
    pub suffix: Option<&'static str>,
    /// It takes the same arguments, and gives the same value.
    pub replacement: &'static str,
    /// The rules that the file needs for it: each name, and its text.
    pub rules: &'static [(&'static str, &'static str)],
}

/// The text that fixes write. `None` means that the dialect cannot say it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Spelling {
    /// Opens and closes a one-line comment.
    pub comment: (&'static str, &'static str),
    /// Between a rule's name and its first alternative.
    pub defines: &'static str,
    /// Between alternatives; without it each is a rule of its own.
    pub or: Option<&'static str>,
    /// Ends a rule.
    pub rule_end: &'static str,
    /// Marks an empty alternative.
    pub empty: Option<&'static str>,
    /// An action that does nothing when it runs, where every alternative must have one.
    pub required_action: Option<&'static str>,
    /// Ends a token or precedence declaration.
    pub declaration_end: &'static str,
    /// Stands between the symbols that a declaration lists.
    pub list_separator: &'static str,
    /// Declares a token.
    pub token: Option<&'static str>,
    /// Declares nonterminals, and nothing else.
    pub nonterminal: Option<&'static str>,
    /// The pairs of brackets that may stand around a name, and let it hold spaces.
    pub name_brackets: &'static [(char, char)],
    /// A rule with parameters is written like any other, as `name(X)`.
    pub parameters_after_name: bool,
    /// The directive for each kind of precedence level.
    pub levels: &'static [(Associativity, &'static str)],
    /// The words at the tight and the loose end of a table that holds the levels, in either order.
    pub level_table: Option<(&'static str, &'static str)>,
    /// Stands before and after the token whose precedence an alternative takes.
    pub prec: Option<(&'static str, &'static str)>,
    /// Declares the number of shift/reduce conflicts.
    pub expect: Option<&'static str>,
    /// Declares the number of reduce/reduce conflicts.
    pub expect_rr: Option<&'static str>,
    /// Stands before a rule that the generator is to inline.
    pub inline_rule: Option<&'static str>,
    /// What can replace a rule of the library that is in a conflict.
    pub stand_ins: &'static [StandIn],
    /// The whole declaration that selects IELR(1).
    pub use_ielr: Option<&'static str>,
    /// Stands before and after `n` in an action that gives a rule the value of its `n`th symbol.
    pub pass_value: Option<(&'static str, &'static str)>,
    /// Follows the only symbol of an alternative to give the rule its value, where that takes a label.
    pub pass_by_label: Option<&'static str>,
    /// Stands before and after the type in the declaration of a nonterminal, whose name follows.
    pub value_type: Option<(&'static str, &'static str)>,
    /// What may follow a `$` in an action.
    pub references: &'static [ReferenceForm],
    /// The number by which an action refers to the first symbol of its alternative.
    pub first_value: usize,
    /// An action may write `@` for `$`, and so refer to a location.
    pub locations: bool,
    /// The type after the name, and the action, of a new rule in a file whose rules have types there.
    pub typed_rule: Option<(&'static str, &'static str)>,
    /// An action may stand before the end of an alternative.
    pub mid_rule_actions: bool,
    /// A mid-rule action may have a tag: `<tag>{ … }`.
    pub typed_mid_rule_actions: bool,
    /// Stands before and after the code of an action.
    pub code_marks: (&'static str, &'static str),
    /// An action reaches values only by its references, so a rewrite may move the symbols.
    pub movable_symbols: bool,
    /// Where there is one, it makes the edits of declarations, and the words above only name them.
    pub writer: Option<Writer>,
}

/// A directive, or a value that may follow one.
#[derive(Debug)]
#[non_exhaustive]
pub struct Directive {
    /// As it is written, with its `%` if it has one.
    pub name: &'static str,
    /// What it does, in a sentence or two of Markdown.
    pub doc: &'static str,
    /// It is written inside an alternative, as `%prec` is.
    pub in_rule: bool,
    /// The words that may come next, such as the variables of `%define` and then their values.
    pub arguments: &'static [Directive],
}

impl Directive {
    pub(crate) const LEFT: Self = Self::new(
        "%left",
        "A precedence level that groups to the left. Later levels bind tighter.",
    );
    pub(crate) const RIGHT: Self = Self::new(
        "%right",
        "A precedence level that groups to the right. Later levels bind tighter.",
    );
    pub(crate) const NONASSOC: Self = Self::new(
        "%nonassoc",
        "A precedence level that forbids chains. Later levels bind tighter.",
    );
    pub(crate) const PREC: Self =
        Self::in_rule("%prec", "Gives this alternative the precedence of a token.");

    pub(crate) const fn in_rule(name: &'static str, doc: &'static str) -> Self {
        Self { in_rule: true, ..Self::new(name, doc) }
    }

    pub(crate) const fn new(name: &'static str, doc: &'static str) -> Self {
        Self { name, doc, in_rule: false, arguments: &[] }
    }
}

impl Generator {
    /// POSIX yacc, from which the other descriptions differ.
    pub(crate) const POSIX: Self = Self {
        title: "Yacc",
        default_method: Method::Lalr,
        lecture_numbering: false,
        keeps_unreachable_states: true,
        referee: ConflictPolicy::Yacc,
        merges_token_choices: false,
        never_ahead: None,
        error_token: Some("error"),
        has_code: true,
        stray_start: false,
        refuses_conflicts: false,
        lenient_expect: false,
        refuses_reduce_reduce: false,
        expect_flag: None,
        refuses_empty_language: true,
        refuses_unproductive: false,
        refuses_unreachable: false,
        refuses_never_reduced: false,
        refuses_only_empty: false,
        refuses_loops: false,
        stops_at_sentence: false,
        excuse_unused: None,
        joins_files: false,
        definitions: Definitions::None,
        inlines_prec_anywhere: true,
        has_formatter: false,
        language: None,
        stack_limit: None,
        skeleton: None,
        spelling: Spelling::POSIX,
        directives: &[],
        is_name: |name, _| {
            name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_' || c == '.')
                && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '.')
        },
    };
}

impl Spelling {
    /// The directive for a level. Where none leaves out the associativity, that for the right
    /// stands in, which leaves a tie to the shift as before.
    pub fn level(&self, associativity: Associativity) -> Option<&'static str> {
        let spelled = |wanted| self.levels.iter().find(|it| it.0 == wanted).map(|it| it.1);
        let is_open = associativity == Associativity::Unspecified;
        spelled(associativity).or_else(|| spelled(Associativity::Right).filter(|_| is_open))
    }

    /// `written` without the brackets that may stand around a name.
    pub fn unbracketed<'a>(&self, written: &'a str) -> &'a str {
        let inside =
            |&(open, close): &(char, char)| written.strip_prefix(open)?.strip_suffix(close);
        self.name_brackets.iter().find_map(inside).unwrap_or(written)
    }

    pub(crate) const POSIX: Self = Self {
        comment: ("/*", "*/"),
        defines: ":",
        or: Some("|"),
        rule_end: ";",
        empty: None,
        required_action: None,
        declaration_end: "",
        list_separator: " ",
        token: Some("%token"),
        nonterminal: None,
        name_brackets: &[],
        parameters_after_name: true,
        levels: &[
            (Associativity::Left, "%left"),
            (Associativity::Right, "%right"),
            (Associativity::NonAssoc, "%nonassoc"),
        ],
        level_table: None,
        prec: Some(("%prec ", "")),
        expect: None,
        expect_rr: None,
        inline_rule: None,
        stand_ins: &[],
        use_ielr: None,
        pass_value: Some(("{ $$ = $", "; }")),
        pass_by_label: None,
        value_type: Some(("%type <", "> ")),
        references: &[ReferenceForm::Result, ReferenceForm::Number],
        first_value: 1,
        locations: false,
        typed_rule: None,
        mid_rule_actions: true,
        typed_mid_rule_actions: false,
        code_marks: ("{", "}"),
        movable_symbols: true,
        writer: None,
    };

    /// For languages in which an action is an expression, whose type is inferred.
    pub(crate) const FUNCTIONAL: Self = Self {
        rule_end: "",
        pass_value: Some(("{ $", " }")),
        value_type: None,
        references: &[ReferenceForm::Number],
        mid_rule_actions: false,
        ..Self::POSIX
    };
}
