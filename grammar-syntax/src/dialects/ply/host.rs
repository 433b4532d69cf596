//! Which module, class or function of a Python file holds the grammar, and with which functions.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::python::{Function, Outline, ScopeId, ScopeKind, Source};

/// Each candidate collects the functions of its ancestors, so their number is bounded.
const MAX_CANDIDATES: usize = 256;

/// A module with one of these in its name is taken to hold no rules.
const NO_RULES: [&str; 12] =
    ["lex", "tok", "scan", "ast", "node", "tree", "model", "typing", "math", "sys", "error", "ply"];

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Library {
    #[default]
    Ply,
    Sly,
}

#[derive(Default)]
pub(super) struct Host<'a> {
    pub(super) library: Library,
    pub(super) scope: ScopeId,
    /// In text order.
    pub(super) functions: Vec<&'a Function>,
    /// Each function that a later one of the same name replaces, with that one.
    pub(super) replaced: Vec<(&'a Function, &'a Function)>,
    /// A function of another grammar in the same file.
    pub(super) rival: Option<&'a Function>,
    /// The tokens of the arguments of each call of `yacc`, and the scope that it is in.
    pub(super) calls: Vec<(Range<usize>, ScopeId)>,
    /// An import, a base class, a decorator or a caller in another file could add rules.
    pub(super) may_gain_rules: bool,
    /// One of those could set `precedence`.
    pub(super) may_gain_variables: bool,
}

impl Library {
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Ply => "PLY",
            Self::Sly => "SLY",
        }
    }
}

impl<'a> Host<'a> {
    /// Of several grammars in one file, that with the most functions, and the last of those.
    pub(super) fn find(source: &Source, outline: &'a Outline) -> Option<Self> {
        let writes_rules =
            |it: &Function| has_rule_docstring(source, it) || has_rule_decorator(source, it);
        let has_own: Vec<bool> = (outline.scopes.iter())
            .map(|scope| scope.functions.iter().any(|&it| writes_rules(&outline.functions[it])))
            .collect();
        let inherits = |scope: ScopeId| {
            outline.scopes[scope].kind == ScopeKind::Class
                && outline.namespaces(source, scope).iter().any(|&it| has_own[it])
        };
        let scopes =
            (0..has_own.len()).filter(|&it| has_own[it] || inherits(it)).take(MAX_CANDIDATES);
        let mut all: Vec<Self> = scopes.filter_map(|it| Self::of(source, outline, it)).collect();
        all.sort_by_key(|it| it.functions.len());
        let mut host = all.pop()?;
        let family = outline.namespaces(source, host.scope);
        let is_foreign = |it: &&Function| !family.contains(&outline.scopes[it.scope].parent);
        host.rival = all.iter().find_map(|it| it.functions.iter().copied().find(is_foreign));
        host.calls = calls_of_yacc(source, outline);
        host.look_beyond_the_file(source, outline);
        Some(host)
    }

    /// Another file hands the functions to PLY, perhaps with more.
    pub(super) fn is_built_elsewhere(&self) -> bool {
        self.library == Library::Ply && self.calls.is_empty()
    }

    fn look_beyond_the_file(&mut self, source: &Source, outline: &Outline) {
        let is_class = outline.scopes[self.scope].kind == ScopeKind::Class;
        let is_library = |name: &&str| self.library == Library::Sly && *name == "Parser";
        let has_foreign_base =
            is_class && !outline.ancestry(source, self.scope).1.iter().all(is_library);
        let is_open = has_foreign_base || self.is_built_elsewhere();
        let imports = outline.imports.iter().filter(|_| !is_class);
        let stars = imports.clone().filter(|it| source.text(it.1) == "*");
        let mut modules = stars.clone().map(|(module, _)| source.before(module.end).to_lowercase());
        self.may_gain_variables = is_open || stars.clone().next().is_some();
        self.may_gain_rules = self.library == Library::Ply
            && (is_open
                || self.functions.iter().any(|it| !it.decorators.is_empty())
                || imports.clone().any(|it| is_rule_name(source.text(it.1)))
                || modules.any(|module| !NO_RULES.iter().any(|it| module.contains(it))));
    }

    fn of(source: &Source, outline: &'a Outline, scope: ScopeId) -> Option<Self> {
        let own = |scope: ScopeId| {
            outline.scopes[scope].functions.iter().map(|&it| &outline.functions[it])
        };
        let mut this = Self { library: Library::Sly, scope, ..Self::default() };
        if is_sly_parser(source, outline, scope) {
            this.functions.extend(own(scope).filter(|it| has_rule_decorator(source, it)));
        }
        if !this.functions.is_empty() {
            return Some(this);
        }
        let mut overridden = FxHashSet::default();
        for namespace in outline.namespaces(source, scope) {
            let mut latest: FxHashMap<&str, &Function> = FxHashMap::default();
            for function in own(namespace).filter(|it| is_rule_name(source.text(it.name))) {
                let earlier = latest.insert(source.text(function.name), function);
                this.replaced.extend(earlier.map(|it| (it, function)));
            }
            let kept = latest.into_iter().filter(|(name, _)| overridden.insert(*name));
            this.functions.extend(kept.map(|it| it.1));
        }
        this.functions.sort_by_key(|it| it.name);
        // A function that holds others is no rule, whatever it is called.
        let holds_rules =
            |it: &Function| own(it.scope).any(|inner| is_rule_name(source.text(inner.name)));
        this.functions.retain(|it| !holds_rules(it));
        let has_rules = this.functions.iter().any(|it| has_rule_docstring(source, it));
        has_rules.then_some(Self { library: Library::Ply, ..this })
    }
}

pub(super) fn is_rule_name(name: &str) -> bool {
    name.starts_with("p_") && name != "p_error"
}

/// A `p_` function whose docstring starts as a rule does. Without the space before its colon, it
/// could be any function's first words, so it counts only in a file that speaks of `yacc`.
fn has_rule_docstring(source: &Source, function: &Function) -> bool {
    is_rule_name(source.text(function.name))
        && function.docstring(source).is_some_and(|(docstring, _)| {
            let mut words = docstring.value.split_whitespace();
            let (first, second) = (words.next().unwrap_or_default(), words.next());
            matches!(second, Some(":" | "::=")) || first.ends_with(':') && source.speaks_of_yacc
        })
}

fn has_rule_decorator(source: &Source, function: &Function) -> bool {
    function.decorators.iter().any(|it| is_rule_decorator(source, it))
}

pub(super) fn is_rule_decorator(source: &Source, tokens: &Range<usize>) -> bool {
    source.text(tokens.start) == "_" && source.text(tokens.start + 1) == "("
}

/// SLY's lexers use the same decorator, so the base class tells.
fn is_sly_parser(source: &Source, outline: &Outline, scope: ScopeId) -> bool {
    outline.scopes[scope].kind == ScopeKind::Class
        && outline.ancestry(source, scope).1.iter().any(|it| it.to_lowercase().contains("parse"))
}

fn calls_of_yacc(source: &Source, outline: &Outline) -> Vec<(Range<usize>, ScopeId)> {
    let is_call = |&it: &usize| {
        source.text(it) == "yacc" && source.text(it + 1) == "(" && source.before(it) != "def"
    };
    let calls = (0..source.len()).filter(is_call).take(MAX_CANDIDATES);
    let with_scope = |call| {
        let holder = outline.functions.iter().rfind(|it| it.tokens.contains(&call));
        (source.inside(call + 1), holder.map_or(Outline::MODULE, |it| it.scope))
    };
    calls.map(with_scope).collect()
}
