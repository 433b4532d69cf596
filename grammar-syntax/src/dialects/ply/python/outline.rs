//! The classes, functions, assignments and imports of a Python file.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Kind, Source, Text};

/// An index into [`Outline::scopes`].
pub(crate) type ScopeId = usize;

/// A class has at most this many ancestors that count.
const MAX_ANCESTORS: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ScopeKind {
    Module,
    Class,
    Function,
}

pub(crate) struct Scope {
    pub(crate) kind: ScopeKind,
    pub(crate) parent: ScopeId,
    /// The tokens of each base class, or of each parameter.
    pub(crate) arguments: Vec<Range<usize>>,
    /// Indices into [`Outline::functions`].
    pub(crate) functions: Vec<usize>,
}

pub(crate) struct Function {
    /// The token of its name.
    pub(crate) name: usize,
    /// Its own scope.
    pub(crate) scope: ScopeId,
    /// From its first decorator to the end of its body.
    pub(crate) tokens: Range<usize>,
    /// The tokens of each, after its `@`.
    pub(crate) decorators: Vec<Range<usize>>,
    /// Its first statement, as an index into [`Source::statements`].
    first_statement: usize,
    /// The head of the `if`, the loop or the like that holds it, if one does within its scope.
    pub(crate) condition: Option<usize>,
}

pub(crate) struct Assignment {
    /// The token of the variable's name.
    pub(crate) name: usize,
    pub(crate) value: Range<usize>,
    /// Where the names in its value are looked up.
    pub(crate) scope: ScopeId,
    /// It is written `+=` or `|=`.
    pub(crate) adds: bool,
    pub(crate) is_conditional: bool,
}

#[derive(Default)]
pub(crate) struct Outline<'t> {
    /// The module comes first.
    pub(crate) scopes: Vec<Scope>,
    pub(crate) functions: Vec<Function>,
    /// In text order, but a class's `self.name = …` after its `name = …`.
    pub(crate) assignments: FxHashMap<(ScopeId, &'t str), Vec<Assignment>>,
    /// For `from a.b import c`, the tokens of the module's name and the token of each name or `*`.
    pub(crate) imports: Vec<(Range<usize>, usize)>,
    pub(crate) classes: FxHashMap<&'t str, ScopeId>,
}

/// A block that is open.
struct Block {
    indent: usize,
    scope: ScopeId,
    condition: Option<usize>,
    function: Option<usize>,
}

impl<'t> Outline<'t> {
    pub(crate) const MODULE: ScopeId = 0;

    pub(crate) fn of(source: &Source<'t>) -> Self {
        let mut this = Self::default();
        this.open(ScopeKind::Module, Self::MODULE, Vec::new());
        let (mut blocks, mut decorators) = (Vec::<Block>::new(), Vec::new());
        for (index, statement) in source.statements.iter().enumerate() {
            let (first, indent) = (statement.tokens.start, statement.indent);
            while let Some(block) = blocks.pop_if(|it| it.indent >= indent) {
                block.function.into_iter().for_each(|it| this.functions[it].tokens.end = first);
            }
            let (scope, condition) =
                blocks.last().map_or((Self::MODULE, None), |it| (it.scope, it.condition));
            let mut block = Block { indent, scope, condition: Some(first), function: None };
            let (name, has_name) = (first + 1, statement.tokens.len() > 1);
            let arguments = || match source.text(name + 1) {
                "(" => source.split(source.inside(name + 1), ","),
                _ => Vec::new(),
            };
            match source.text(first) {
                "@" => {
                    decorators.push(name..statement.tokens.end);
                    continue;
                }
                "class" if has_name => {
                    block.scope = this.open(ScopeKind::Class, scope, arguments());
                    block.condition = None;
                    this.classes.insert(source.text(name), block.scope);
                }
                "def" if has_name => {
                    let own = this.open(ScopeKind::Function, scope, arguments());
                    block = Block {
                        indent,
                        scope: own,
                        condition: None,
                        function: Some(this.functions.len()),
                    };
                    this.scopes[scope].functions.push(this.functions.len());
                    let decorators: Vec<Range<usize>> = std::mem::take(&mut decorators);
                    let tokens = decorators.first().map_or(first, |it| it.start - 1)..source.len();
                    let first_statement = index + 1;
                    this.functions.push(Function {
                        name,
                        scope: own,
                        tokens,
                        decorators,
                        first_statement,
                        condition,
                    });
                }
                "from" => this.import(source, statement.tokens.clone()),
                _ => this.assignment(source, statement.tokens.clone(), scope, condition.is_some()),
            }
            decorators.clear();
            if statement.opens_block || block.function.is_some() {
                blocks.push(block);
            }
        }
        for (&(owner, _), all) in &mut this.assignments {
            all.sort_by_key(|it| it.scope != owner);
        }
        this
    }

    fn open(&mut self, kind: ScopeKind, parent: ScopeId, arguments: Vec<Range<usize>>) -> ScopeId {
        self.scopes.push(Scope { kind, parent, arguments, functions: Vec::new() });
        self.scopes.len() - 1
    }

    fn import(&mut self, source: &Source, tokens: Range<usize>) {
        let Some(keyword) = tokens.clone().find(|&it| source.text(it) == "import") else { return };
        let is_name = |&it: &usize| source.is(it, Kind::Word) || source.text(it) == "*";
        let names = (keyword + 1..tokens.end).filter(is_name);
        self.imports.extend(names.map(|it| (tokens.start + 1..keyword, it)));
    }

    /// `name = …`, `name: Type = …`, `name += …`, or one of these after `self.`.
    fn assignment(
        &mut self,
        source: &Source<'t>,
        tokens: Range<usize>,
        scope: ScopeId,
        is_conditional: bool,
    ) {
        let class = self.scopes[scope].parent;
        let is_own = source.text(tokens.start) == "self"
            && source.text(tokens.start + 1) == "."
            && self.scopes[class].kind == ScopeKind::Class;
        let (name, owner) = if is_own { (tokens.start + 2, class) } else { (tokens.start, scope) };
        let operator = match source.text(name + 1) {
            "=" | "+=" | "|=" => Some(name + 1),
            ":" => source.outermost(name..tokens.end).find(|&it| source.text(it) == "="),
            _ => None,
        };
        if let Some(operator) = operator.filter(|&it| it + 1 < tokens.end) {
            let (value, adds) = (operator + 1..tokens.end, source.text(operator) != "=");
            let assignment = Assignment { name, value, scope, adds, is_conditional };
            self.assignments.entry((owner, source.text(name))).or_default().push(assignment);
        }
    }

    /// The class and those of its ancestors that this file defines, the nearest first, and the
    /// names of the other ancestors.
    pub(crate) fn ancestry(
        &self,
        source: &Source<'t>,
        class: ScopeId,
    ) -> (Vec<ScopeId>, Vec<&'t str>) {
        let (mut known, mut foreign, mut next) = (vec![class], Vec::new(), 0);
        while let Some(&child) = known.get(next) {
            next += 1;
            let bases = self.scopes[child].arguments.iter().take(MAX_ANCESTORS);
            for base in bases.filter(|it| !it.is_empty() && source.text(it.start + 1) != "=") {
                let name = source.text(base.end - 1);
                match self.classes.get(name).filter(|&&it| it < child && base.len() == 1) {
                    Some(parent) if known.contains(parent) => {}
                    Some(&parent) if known.len() < MAX_ANCESTORS => known.push(parent),
                    _ if name == "object" => {}
                    _ => foreign.push(name),
                }
            }
        }
        (known, foreign)
    }

    /// Where an attribute of the class, or a variable in the scope, is looked up, in order.
    pub(crate) fn namespaces(&self, source: &Source<'t>, scope: ScopeId) -> Vec<ScopeId> {
        match self.scopes[scope].kind {
            ScopeKind::Class => self.ancestry(source, scope).0,
            ScopeKind::Function => vec![scope, Self::MODULE],
            ScopeKind::Module => vec![scope],
        }
    }
}

impl Function {
    /// The tokens of its body.
    pub(crate) fn body(&self, source: &Source) -> Range<usize> {
        let first = source.statements.get(self.first_statement).map(|it| it.tokens.start);
        first.unwrap_or(self.tokens.end).min(self.tokens.end)..self.tokens.end
    }

    /// Its docstring, and the tokens after that.
    pub(crate) fn docstring(&self, source: &Source) -> Option<(Text, Range<usize>)> {
        let first = source.statements.get(self.first_statement)?.tokens.clone();
        let rest = Some(first.end..self.tokens.end).filter(|it| it.start <= it.end)?;
        let is_wrapped = source.text(first.start) == "(" && source.after(first.start) == first.end;
        Some((Text::of(source, if is_wrapped { source.inside(first.start) } else { first })?, rest))
    }
}
