//! Follows the C code of a lexer's actions, without a compiler and without its headers.
//!
//! The file's macros are expanded, and the code is read into a small tree in which anything
//! unfamiliar is an unknown value. `effects` then says what each action can do on any input, which
//! is what warnings rest on. `slice` drops the code that cannot change the tokens, and `run` walks
//! the rest for one match. Where a test cannot be decided, it takes the path that reports no error,
//! or else guesses and says so.

mod effects;
mod expressions;
mod library;
mod macros;
mod parser;
mod run;
mod script;
mod slice;
mod statements;
mod tokens;
mod tree;
mod value;

use text_size::TextRange;

pub use effects::{Effects, Returned};
pub(super) use run::{Ending, Machine};
pub(super) use tokens::unescape;
pub use tree::Name;

use self::effects::Survey;
use self::macros::Macros;
use self::parser::Parser;
use self::slice::Slice;
use self::tokens::{Token, tokens, unquote};
use self::tree::{Builtin, Expr, Function, NameInfo, Operator, Stmt};
use super::{Condition, Yield};

/// Where the code of a lexer is in its text.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Code {
    /// Macros, variables and functions that come before the actions.
    pub before: Vec<TextRange>,
    /// What runs each time the parser asks for a token.
    pub on_entry: Vec<TextRange>,
    /// The actions, each a list of statements.
    pub actions: Vec<TextRange>,
    /// Functions that come after the actions.
    pub after: Vec<TextRange>,
}

/// The code of a lexer, read.
#[derive(Debug)]
pub struct Actions {
    names: Vec<NameInfo>,
    functions: Vec<Function>,
    startup: Stmt,
    /// The actions, and last the code that runs on entry.
    bodies: Vec<Stmt>,
    effects: Vec<Effects>,
    /// By name: its value can change the tokens.
    matters: Vec<bool>,
    words: Vec<TextRange>,
    keywords: Vec<(String, String)>,
    includes: Vec<String>,
    has_outside_begin: bool,
    is_partial: bool,
}

/// What an action comes down to.
#[derive(Clone, Copy)]
pub(super) enum Shortcut {
    Skip,
    Return(Yield),
    ReturnFirstByte,
    Run,
}

impl Actions {
    /// Reads the code. It never fails: what cannot be read has unknown effects.
    pub fn read(text: &str, code: &Code, conditions: &[Condition]) -> Self {
        let (mut macros, mut parser) = (Macros::default(), Parser::new(conditions));
        let (mut words, mut keywords) = (Vec::new(), Vec::new());
        let mut expand = |macros: &mut _, ranges: &[TextRange], is_action| {
            let written = tokens(text, ranges);
            words.extend(plain_words(&written));
            let expanded = Macros::process(macros, &written, is_action);
            keywords.extend(keyword_pairs(&expanded));
            expanded
        };
        parser.top_level(expand(&mut macros, &code.before, false));
        let entry = expand(&mut macros, &code.on_entry, true);
        let [common, first] = ["YY_USER_ACTION", "YY_USER_INIT"].map(|it| macros.expansion(it));
        let actions: Vec<_> =
            code.actions.iter().map(|&it| expand(&mut macros, &[it], true)).collect();
        parser.top_level(expand(&mut macros, &code.after, false));
        words.sort_by_key(|it| it.start());

        let entry = parser.body(entry, false);
        let is_small = common.len() * actions.len() < 2_000_000;
        let common = parser.body(if is_small { common } else { Vec::new() }, true);
        let mut bodies = Vec::new();
        for action in actions {
            let mut body = parser.body(action, true);
            doubt_last_statement(&mut body, &parser.names);
            bodies.push(Stmt::Block(vec![common.clone(), body]));
        }
        bodies.push(entry);
        let first = parser.body(first, true);
        let mut functions = parser.functions();
        parser.startup.push(first);
        let mut startup = Stmt::Block(std::mem::take(&mut parser.startup));

        let roots: Vec<&Stmt> = bodies.iter().chain([&startup]).collect();
        let survey = Survey::new(&roots, &functions, &parser.names);
        let mut effects: Vec<Effects> = roots.iter().map(|it| survey.effects(it)).collect();
        effects.iter_mut().for_each(|it| it.enters.retain(|&it| it < conditions.len()));
        let is_partial = macros.hides_return
            || macros.is_exhausted()
            || survey.is_exhausted()
            || parser.gave_up
            || !is_small;
        let slice = Slice::new(&roots, &functions, parser.names.len());
        let helpers = functions.iter_mut().map(|it| &mut it.body);
        bodies.iter_mut().chain(helpers).chain([&mut startup]).for_each(|it| slice.prune(it));
        Self {
            has_outside_begin: parser.has_outside_begin(),
            names: parser.names,
            functions,
            startup,
            bodies,
            effects,
            matters: slice.variables,
            words,
            keywords,
            includes: macros.includes,
            is_partial,
        }
    }

    /// How the name is spelled.
    pub fn name(&self, name: Name) -> &str {
        &self.names[name.index()].text
    }

    /// Every variable and constant that the actions use.
    pub fn names(&self) -> impl Iterator<Item = Name> + use<> {
        (0..self.names.len() as u32).map(Name)
    }

    /// Whether an `enum` of the file defines the name.
    pub fn defines(&self, name: Name) -> bool {
        self.names[name.index()].constant.is_some()
    }

    /// The global variables on which the tokens depend. A parser that sets one steers the lexer.
    pub fn switches(&self) -> impl Iterator<Item = &str> {
        let all = self.names.iter().zip(&self.matters);
        all.filter(|(it, matters)| it.is_global && **matters).map(|(it, _)| &*it.text)
    }

    /// Every identifier in the code that is not a member's, in text order.
    pub fn words(&self) -> &[TextRange] {
        &self.words
    }

    /// The strings that stand next to a name, as in the row `{"if", IF}` of a table.
    pub fn keywords(&self) -> &[(String, String)] {
        &self.keywords
    }

    /// The headers that the code includes, with their quotes or brackets.
    pub fn includes(&self) -> &[String] {
        &self.includes
    }

    /// Whether some code that may return a token was left unread.
    pub fn is_partial(&self) -> bool {
        self.is_partial
    }

    /// What the code that runs before each token can do.
    pub fn on_entry(&self) -> &Effects {
        &self.effects[self.bodies.len() - 1]
    }

    /// Those of every action, of the entry code, and of the code that runs once.
    pub fn all_effects(&self) -> impl Iterator<Item = &Effects> {
        self.effects.iter()
    }

    pub(super) fn effects(&self, action: usize) -> &Effects {
        &self.effects[action]
    }

    pub(super) fn has_outside_begin(&self) -> bool {
        self.has_outside_begin
    }

    pub(super) fn entry(&self) -> usize {
        self.bodies.len() - 1
    }

    /// `is_token` goes by name.
    pub(super) fn shortcut(&self, action: usize, is_token: &[bool]) -> Shortcut {
        let value = match self.bodies[action].children() {
            [] | [Stmt::Break, ..] => return Shortcut::Skip,
            [Stmt::Return(value), ..] => value,
            _ => return Shortcut::Run,
        };
        match value {
            Expr::Int(number) => Shortcut::Return(Yield::Number(*number as i32)),
            Expr::Name(name, _) if is_token[name.index()] => Shortcut::Return(Yield::Name(*name)),
            Expr::Binary(Operator::Index, operands)
                if matches!(**operands, [Expr::Builtin(Builtin::Matched, _), Expr::Int(0)]) =>
            {
                Shortcut::ReturnFirstByte
            }
            _ => Shortcut::Run,
        }
    }
}

fn plain_words<'t>(tokens: &'t [Token]) -> impl Iterator<Item = TextRange> + 't {
    let is_member = |at: usize| at > 0 && (tokens[at - 1].is(".") || tokens[at - 1].is("->"));
    let words = tokens.iter().enumerate().filter(move |(at, it)| it.is_word() && !is_member(*at));
    words.map(|(_, it)| it.range)
}

fn keyword_pairs<'t>(tokens: &'t [Token]) -> impl Iterator<Item = (String, String)> + 't {
    tokens.windows(4).filter_map(|window| {
        let [before, left, comma, right] = window else { return None };
        let (text, name) = if left.is_word() { (right, left) } else { (left, right) };
        let is_pair =
            before.is("{") && comma.is(",") && text.text.starts_with('"') && name.is_word();
        is_pair
            .then(|| (String::from_utf8_lossy(&unquote(&text.text)).into(), name.text.to_string()))
    })
}

/// An action that ends in `SOME_MACRO(…)` from a header may return through it, and one that ends
/// in a call of a push parser hands over a token without returning.
fn doubt_last_statement(statement: &mut Stmt, names: &[NameInfo]) {
    match statement {
        Stmt::Block(all) => {
            let is_blank = |it: &&mut Stmt| matches!(it, Stmt::Block(inner) if inner.is_empty());
            if let Some(last) = all.iter_mut().rev().find(|it| !is_blank(it)) {
                doubt_last_statement(last, names);
            }
        }
        Stmt::If { branches, .. } => {
            branches.iter_mut().for_each(|it| doubt_last_statement(it, names))
        }
        Stmt::Expr(call @ (Expr::Name(..) | Expr::Foreign(Some(_), _))) => {
            let (Expr::Name(name, _) | Expr::Foreign(Some(name), _)) = call else { return };
            let name = &names[name.index()].text;
            let is_constant = |it: &Expr| matches!(it, Expr::Name(name, _) if library::looks_like_macro(&names[name.index()].text));
            let hands_over = ["arse", "eturn"].iter().any(|it| name.contains(it));
            if library::looks_like_macro(name)
                || hands_over && call.operands().iter().any(is_constant)
            {
                *statement = Stmt::MayReturn(call.clone());
            }
        }
        _ => {}
    }
}
