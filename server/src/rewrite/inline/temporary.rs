//! The variable that holds an inlined symbol's value once its action has joined another.

use grammar_syntax::{ActionLanguage, DeclarationKind, Reference, SymbolId, TextRange, TextSize};

use crate::rewrite::code::{Code, has_word, indented, is_word};
use crate::rewrite::{Refusal, Source, ensure};

pub(super) struct Temporary<'a> {
    source: Source<'a>,
    language: ActionLanguage,
    pub(super) name: String,
    /// That of the symbol.
    tag: Option<&'a str>,
    /// `None` if the variable is of the type that holds every value, whose members are the tags.
    own_type: Option<String>,
}

impl<'a> Temporary<'a> {
    /// Its name is not among the words of `taken`. It is to stand for each of `uses`.
    pub(super) fn new(
        source: Source<'a>,
        symbol: SymbolId,
        taken: &str,
        uses: impl Iterator<Item = &'a Reference>,
    ) -> Result<Self, Refusal> {
        let (language, options) = (source.language()?, &source.syntax.options);
        let mut stem = source.syntax[symbol].name.replace(|it| !is_word(it), "_");
        if language == ActionLanguage::Ocaml {
            stem = stem.to_lowercase();
        }
        let is_camel = matches!(language, ActionLanguage::Go | ActionLanguage::Java);
        let wish = format!("{stem}{}", if is_camel { "Value" } else { "_value" });
        let mut names = [wish.clone()].into_iter().chain((2..).map(|it| format!("{wish}{it}")));
        let name = names.find(|it| !has_word(taken, it)).unwrap_or(wish.clone());

        let tag = source.type_of_symbol(symbol);
        let mut stated = uses.filter_map(|it| Some(source.text[it.tag?].trim()));
        let own_type = match tag {
            Some(tag) if source.has_union() && stated.any(|it| it != tag) => None,
            Some(tag) if options.tags_are_types => Some(tag.to_owned()),
            Some(tag) => type_of_member(source, tag, language),
            None => options.default_type.map(|it| source.text[it].trim().to_owned()),
        };
        Ok(Self { source, language, name, tag, own_type })
    }

    /// What stands for a reference to the value, or for the default one.
    pub(super) fn access(&self, reference: Option<&Reference>) -> Result<String, Refusal> {
        let stated = reference.and_then(|it| it.tag).map(|it| self.source.text[it].trim());
        if self.own_type.is_some() || self.language == ActionLanguage::Ocaml {
            let is_own = stated.is_none() || stated == self.tag;
            ensure(is_own, "an action takes its value for one of another type")?;
            return Ok(self.name.clone());
        }
        Ok(stated.or(self.tag).map_or(self.name.clone(), |it| format!("{}.{it}", self.name)))
    }

    /// The variable, and then `code`, which sets it. `first` is the value that it starts with.
    pub(super) fn declared(
        &self,
        mut code: Code,
        first: Option<String>,
        is_read: bool,
    ) -> Result<Code, Refusal> {
        let name = &self.name;
        if self.language == ActionLanguage::Ocaml {
            let name = if is_read { name } else { "_" };
            return Ok(match &code[..] {
                [line] => vec![format!("let {name} = {line} in")],
                _ => [vec![format!("let {name} =")], indented(code), vec!["in".into()]].concat(),
            });
        }
        let is_go = self.language == ActionLanguage::Go;
        let end = if is_go { "" } else { ";" };
        let first = first.map(|it| Ok::<_, Refusal>(format!("{} = {it}{end}", self.access(None)?)));
        code.splice(..0, first.transpose()?);
        let (variable, mut start) = self.variable()?;
        // An assignment that comes first becomes the initialiser.
        let assigned =
            code.first().and_then(|it| it.strip_prefix(name)?.trim_start().strip_prefix('='));
        let assigned = assigned
            .filter(|it| !it.starts_with('='))
            .map(|it| it.split_at(it.find(';').unwrap_or(it.len())));
        let mut declaration = None;
        if let Some((value, rest)) = assigned
            && (rest.starts_with(';') || is_go && code.len() == 1)
            && !value.contains(['"', '\'', ',', '{', '/'])
            && !has_word(value, name)
        {
            declaration = Some(format!("{variable} = {}{end}", value.trim()));
            code[0] = rest.trim_start_matches([';', ' ']).to_owned();
            code.drain(..usize::from(code[0].is_empty()));
            start = "";
        }
        let declaration = declaration.unwrap_or_else(|| format!("{variable}{start}{end}"));
        let unused = match self.language {
            _ if is_read => None,
            ActionLanguage::Go => Some(format!("_ = {name}")),
            ActionLanguage::C | ActionLanguage::Cxx => Some(format!("(void) {name};")),
            _ => None,
        };
        Ok([declaration].into_iter().chain(self.source.enclosed(code)).chain(unused).collect())
    }

    /// The type and the name, and what gives the variable a value where the parser would have.
    fn variable(&self) -> Result<(String, &'static str), Refusal> {
        const UNTYPED: Refusal = "the type of its value is not known";
        let (name, own) = (&self.name, self.own_type.as_deref());
        let (value_type, start) = match self.language {
            ActionLanguage::C => (own.unwrap_or("YYSTYPE"), ""),
            ActionLanguage::Cxx if self.source.syntax.options.tags_are_types => {
                (own.ok_or(UNTYPED)?, "{}")
            }
            ActionLanguage::Cxx => (own.unwrap_or("semantic_type"), ""),
            ActionLanguage::Java => (own.unwrap_or("Object"), " = null"),
            ActionLanguage::Go => return Ok((format!("var {name} {}", own.ok_or(UNTYPED)?), "")),
            _ => return Err(UNTYPED),
        };
        let gap = if value_type.ends_with(" *") || value_type.ends_with("**") { "" } else { " " };
        Ok((format!("{value_type}{gap}{name}"), start))
    }
}

/// The type of a member of `%union` that has a plain declaration to itself.
fn type_of_member(source: Source, tag: &str, language: ActionLanguage) -> Option<String> {
    let member = *source.syntax.options.tags.iter().find(|&&it| &source.text[it] == tag)?;
    let union = source.syntax.declaration_at(member.start())?;
    let before = &source.text[TextRange::new(union.range.start(), member.start())];
    let after = &source.text[TextRange::new(member.end(), union.range.end() - TextSize::of('}'))];
    let written = match language {
        _ if union.kind != DeclarationKind::Union => return None,
        ActionLanguage::Go => after.split(['\n', ';', '/']).next()?,
        _ if after.trim_start().starts_with(';') => before.rsplit(['\n', ';', '{', '/']).next()?,
        _ => return None,
    };
    let written = written.split_whitespace().collect::<Vec<_>>().join(" ");
    let is_plain = |it: char| is_word(it) || " *:<>[].".contains(it);
    let is_whole = match language {
        ActionLanguage::Go => !written.starts_with(',') && !written.ends_with('{'),
        _ => written.chars().all(is_plain) && written.starts_with(is_word),
    };
    (is_whole && !written.is_empty()).then_some(written)
}
