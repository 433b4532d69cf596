//! Works out constant lists such as `tokens` and `precedence`.
//!
//! It follows names to their assignments in the same file, and knows sums of lists and the few
//! calls that people write there. Anything else is unknown, and makes the list around it inexact.

use std::ops::Range;

use rustc_hash::FxHashSet;
use text_size::TextRange;

use super::outline::Assignment;
use super::{Kind, Outline, ScopeId, ScopeKind, Source, Text};

const MAX_DEPTH: usize = 48;
/// A step is a token that is looked at, or a byte of a string.
const MAX_STEPS: usize = 2_000_000;
const MUTATORS: [&str; 8] =
    ["append", "extend", "insert", "update", "add", "remove", "pop", "setdefault"];

pub(crate) enum Value {
    Unknown,
    None,
    Number(u32, TextRange),
    Text(Text),
    /// A list, a tuple or a set.
    List(List),
    /// The keys and the values.
    Dictionary(List, List),
    Class(ScopeId),
}

pub(crate) struct List {
    pub(crate) items: Vec<Value>,
    /// These are all of its items.
    pub(crate) is_exact: bool,
    /// With its brackets. For a sum, that of the last part.
    pub(crate) range: TextRange,
}

pub(crate) struct Evaluator<'a, 't> {
    source: &'a Source<'t>,
    outline: &'a Outline<'t>,
    /// The names of what some statement changes in place.
    mutated: FxHashSet<&'t str>,
    /// In a class, an unknown name in capitals stands for itself.
    has_bare_names: bool,
    depth: usize,
    steps: usize,
}

impl Value {
    fn into_list(self, range: TextRange) -> List {
        match self {
            Self::List(list) | Self::Dictionary(list, _) => list,
            _ => List { items: Vec::new(), is_exact: false, range },
        }
    }

    fn inexact(self) -> Self {
        let blur = |list| List { is_exact: false, ..list };
        match self {
            Self::List(list) => Self::List(blur(list)),
            Self::Dictionary(keys, values) => Self::Dictionary(blur(keys), blur(values)),
            Self::Class(class) => Self::Class(class),
            _ => Self::Unknown,
        }
    }
}

impl List {
    fn append(&mut self, mut other: Self) {
        self.items.append(&mut other.items);
        self.is_exact &= other.is_exact;
    }
}

impl<'a, 't> Evaluator<'a, 't> {
    pub(crate) fn new(
        source: &'a Source<'t>,
        outline: &'a Outline<'t>,
        has_bare_names: bool,
    ) -> Self {
        let is_mutated = |&name: &usize| match source.text(name + 1) {
            "." => MUTATORS.contains(&source.text(name + 2)),
            "[" => source.text(source.after(name + 1)) == "=",
            operator => operator == "-=",
        };
        let mutated = (0..source.len()).filter(is_mutated).map(|it| source.text(it)).collect();
        Self { source, outline, mutated, has_bare_names, depth: 0, steps: 0 }
    }

    /// The last assignment to a variable of the scope, or to an attribute of the class.
    pub(crate) fn variable(
        &mut self,
        scope: ScopeId,
        name: &'t str,
    ) -> Option<(&'a Assignment, Value)> {
        let namespaces = self.outline.namespaces(self.source, scope);
        let all =
            namespaces.into_iter().find_map(|it| self.outline.assignments.get(&(it, name)))?;
        Some((all.last()?, self.assigned(all)))
    }

    /// What a variable holds after these assignments.
    fn assigned(&mut self, all: &[Assignment]) -> Value {
        let start = all.iter().rposition(|it| !it.adds).unwrap_or(0);
        let mut value = None;
        for assignment in &all[start..] {
            let next = self.expression(assignment.value.clone(), assignment.scope);
            let earlier = value.take().or(assignment.adds.then_some(Value::Unknown));
            value = Some(match earlier {
                Some(earlier) => sum(earlier, next, self.source.cover(&assignment.value)),
                None => next,
            });
        }
        let is_certain = (all.len() == 1 || all[start..].iter().all(|it| !it.is_conditional))
            && !self.mutated.contains(self.source.text(all[0].name));
        value.map_or(Value::Unknown, |it| if is_certain { it } else { it.inexact() })
    }

    pub(crate) fn expression(&mut self, tokens: Range<usize>, scope: ScopeId) -> Value {
        self.steps += tokens.len();
        if tokens.is_empty() || self.depth == MAX_DEPTH || self.steps > MAX_STEPS {
            return Value::Unknown;
        }
        let (source, range) = (self.source, self.source.cover(&tokens));
        let find = |wanted: &[&str]| {
            source
                .outermost(tokens.clone())
                .map(|it| source.text(it))
                .find(|it| wanted.contains(it))
        };
        self.depth += 1;
        let value = match (find(&["for", "if", "lambda"]), find(&[","]), find(&["+", "|"])) {
            (Some(_), ..) => Value::Unknown,
            (_, Some(_), _) => self.display(tokens, range, scope),
            (.., Some(operator)) => {
                let parts = source.split(tokens, operator).into_iter();
                let terms = parts.map(|it| self.expression(it, scope));
                terms.reduce(|a, b| sum(a, b, range)).unwrap_or(Value::Unknown)
            }
            _ => self.operand(tokens, scope),
        };
        self.depth -= 1;
        value
    }

    /// The items of a list, a tuple, a set or a dictionary.
    fn display(&mut self, inside: Range<usize>, range: TextRange, scope: ScopeId) -> Value {
        let source = self.source;
        if source.outermost(inside.clone()).any(|it| source.text(it) == "for") {
            return Value::Unknown;
        }
        let [mut keys, mut values] =
            [(); 2].map(|()| List { items: Vec::new(), is_exact: true, range });
        for item in source.split(inside, ",") {
            match &source.split(item.clone(), ":")[..] {
                _ if source.text(item.start) == "*" => {
                    keys.append(self.expression(item.start + 1..item.end, scope).into_list(range));
                    values.is_exact = false;
                }
                [key, value] => {
                    keys.items.push(self.expression(key.clone(), scope));
                    values.items.push(self.expression(value.clone(), scope));
                }
                _ => keys.items.push(self.expression(item, scope)),
            }
        }
        if values.items.is_empty() { Value::List(keys) } else { Value::Dictionary(keys, values) }
    }

    /// An atom, and the attributes and calls that follow it.
    fn operand(&mut self, tokens: Range<usize>, scope: ScopeId) -> Value {
        let (source, first) = (self.source, tokens.start);
        let (word, mut next) = (source.text(first), source.after(first));
        let range = source.cover(&(first..next));
        let mut value = match word {
            "(" => match source.inside(first) {
                inside
                    if inside.is_empty()
                        || source.outermost(inside.clone()).any(|it| source.text(it) == ",") =>
                {
                    self.display(inside, range, scope)
                }
                inside => self.expression(inside, scope),
            },
            "[" | "{" => self.display(source.inside(first), range, scope),
            _ if source.is(first, Kind::String) => {
                next =
                    tokens.clone().find(|&it| !source.is(it, Kind::String)).unwrap_or(tokens.end);
                self.steps += usize::from(source.cover(&(first..next)).len());
                Text::of(source, first..next).map_or(Value::Unknown, Value::Text)
            }
            "list" | "tuple" | "set" | "frozenset" | "sorted" if source.text(next) == "(" => {
                let argument = self.expression(source.inside(next), scope);
                next = source.after(next);
                Value::List(argument.into_list(range))
            }
            "None" => Value::None,
            _ if let Ok(number) = word.parse() => Value::Number(number, range),
            _ => self.name(first, scope),
        };
        while next < tokens.end && source.text(next) == "." {
            let (member, is_call) = (source.text(next + 1), source.text(next + 2) == "(");
            let has_arguments = is_call && source.text(next + 3) != ")";
            value = match (value, member) {
                _ if has_arguments => Value::Unknown,
                (Value::Class(class), _) if !is_call => {
                    self.variable(class, member).map_or(Value::Unknown, |it| it.1)
                }
                (Value::Dictionary(keys, _), "keys") => Value::List(keys),
                (Value::Dictionary(_, values), "values") => Value::List(values),
                (Value::Text(text), "split") => {
                    let words = text.words(&text.value).into_iter();
                    let items =
                        words.map(|it| Value::Text(Text::bare(it.text, it.range))).collect();
                    Value::List(List { items, is_exact: true, range })
                }
                _ => Value::Unknown,
            };
            next = if is_call { source.after(next + 2) } else { next + 2 };
        }
        if next == tokens.end { value } else { Value::Unknown }
    }

    fn name(&mut self, token: usize, scope: ScopeId) -> Value {
        let (source, outline) = (self.source, self.outline);
        let (name, here) = (source.text(token), &outline.scopes[scope]);
        if name == "self" && outline.scopes[here.parent].kind == ScopeKind::Class {
            return Value::Class(here.parent);
        }
        let is_capital = name.starts_with(char::is_uppercase) && !name.contains(char::is_lowercase);
        if self.has_bare_names && here.kind == ScopeKind::Class && is_capital {
            return Value::Text(Text::bare(name, source.range(token)));
        }
        let earlier = |owner| {
            let all = outline.assignments.get(&(owner, name))?;
            let count = all
                .partition_point(|it| owner != scope || it.scope == scope && it.value.end <= token);
            Some(&all[..count]).filter(|it| !it.is_empty())
        };
        let is_parameter = here.kind == ScopeKind::Function
            && here.arguments.iter().any(|it| source.text(it.start) == name);
        self.steps += here.arguments.len();
        match earlier(scope).or_else(|| earlier(Outline::MODULE).filter(|_| !is_parameter)) {
            Some(all) => self.assigned(all),
            None => outline.classes.get(name).map_or(Value::Unknown, |&it| Value::Class(it)),
        }
    }
}

fn sum(first: Value, second: Value, range: TextRange) -> Value {
    if !matches!((&first, &second), (Value::List(_), _) | (_, Value::List(_))) {
        return Value::Unknown;
    }
    let (mut all, last) = (first.into_list(range), second.into_list(range));
    all.range = last.range;
    all.append(last);
    Value::List(all)
}
