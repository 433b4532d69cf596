//! What a `dune` file says about the `.mly` files beside it.

use grammar_syntax::Dialect;
use lr_analysis::Method;

use crate::code::Code;

/// Lists that nest more deeply are passed over.
const MAX_DEPTH: usize = 32;

/// A grammar in more files is not joined.
pub(crate) const MAX_PARTS: usize = 100;

/// One run of a generator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Stanza {
    pub(crate) dialect: Dialect,
    /// The files of the one grammar, without `.mly`, in the order in which they are joined.
    pub(crate) modules: Vec<String>,
    pub(crate) method: Option<Method>,
    /// The warnings that its flags switch off.
    pub(crate) allow: Vec<Code>,
}

/// The run that builds a parser from `module`. One that only lists its tokens comes last.
pub(crate) fn stanza_for(dune: &str, module: &str) -> Option<Stanza> {
    let top = parse(dune);
    let inherited =
        top.iter().filter_map(|it| it.field("env")).flatten().flat_map(flags_of_profile);
    let inherited: Vec<&str> = inherited.collect();
    let runs = |module: &str| -> Vec<_> {
        top.iter().filter_map(|it| run(it, module, &inherited)).collect()
    };
    let (mut stanza, _) = runs(module).into_iter().min_by_key(|&(_, only_tokens)| only_tokens)?;
    // A token that this grammar leaves unused may be needed by another that shares the file.
    let is_shared = |module: &String| runs(module).iter().filter(|it| !it.1).count() > 1;
    if stanza.modules.iter().take(MAX_PARTS).any(is_shared) {
        stanza.allow.push(Code::UNUSED_TOKEN);
    }
    Some(stanza)
}

/// The flags of `(_ (menhir_flags …))` or `(_ (menhir (flags …)))`, if that is a usual profile.
fn flags_of_profile<'t>(profile: &Expression<'t>) -> Vec<&'t str> {
    let fields = profile.field("_").or(profile.field("dev")).unwrap_or_default();
    let nested = field(fields, "menhir").and_then(|it| field(it, "flags"));
    atoms(field(fields, "menhir_flags").or(nested).unwrap_or_default())
}

/// With whether it stops at the tokens.
fn run(stanza: &Expression, module: &str, inherited: &[&str]) -> Option<(Stanza, bool)> {
    let (dialect, fields) = match stanza.field("menhir") {
        Some(fields) => (Dialect::Menhir, fields),
        None => (Dialect::Ocamlyacc, stanza.field("ocamlyacc")?),
    };
    let mut modules = atoms(field(fields, "modules").unwrap_or(fields));
    modules.iter().find(|it| it.eq_ignore_ascii_case(module))?;
    if field(fields, "merge_into").is_none() {
        modules = vec![module];
    }
    let mut flags = field(fields, "flags").map_or(vec![":standard"], atoms);
    if flags.contains(&":standard") && dialect == Dialect::Menhir {
        flags.splice(..0, inherited.iter().copied());
    }
    let method = flags.iter().rev().find_map(|&flag| match flag {
        "--lalr" => Some(Method::Lalr),
        "--canonical" | "--no-pager" => Some(Method::Lr1),
        _ => None,
    });
    let allow = flags.iter().filter_map(|&flag| match flag {
        "--unused-tokens" | "--unused-token" => Some(Code::UNUSED_TOKEN),
        "--unused-precedence-levels" => Some(Code::USELESS_PRECEDENCE),
        _ => None,
    });
    let modules = modules.into_iter().map(str::to_owned).collect();
    let only_tokens = flags.contains(&"--only-tokens");
    Some((Stanza { dialect, modules, method, allow: allow.collect() }, only_tokens))
}

enum Expression<'t> {
    Atom(&'t str),
    List(Vec<Expression<'t>>),
}

impl Expression<'_> {
    /// The rest of a list that starts with `name`.
    fn field(&self, name: &str) -> Option<&[Self]> {
        let Self::List(list) = self else { return None };
        matches!(list.first()?, Self::Atom(head) if *head == name).then(|| &list[1..])
    }
}

fn field<'a, 't>(fields: &'a [Expression<'t>], name: &str) -> Option<&'a [Expression<'t>]> {
    fields.iter().find_map(|it| it.field(name))
}

fn atoms<'t>(all: &[Expression<'t>]) -> Vec<&'t str> {
    let of_one = |it: &Expression<'t>| match it {
        Expression::Atom(atom) => vec![*atom],
        Expression::List(list) => atoms(list),
    };
    all.iter().flat_map(of_one).collect()
}

/// The lists at the top that are closed.
fn parse(mut rest: &str) -> Vec<Expression<'_>> {
    let (mut open, mut current, mut too_deep) = (Vec::new(), Vec::new(), 0_usize);
    while let Some(first) = rest.chars().next() {
        let length = match first {
            ';' => rest.find('\n'),
            '"' => {
                let mut escaped = false;
                let closes = |c| {
                    !std::mem::replace(&mut escaped, false) && {
                        escaped = c == '\\';
                        c == '"'
                    }
                };
                rest[1..].find(closes).map(|at| at + 2)
            }
            _ if first.is_whitespace() || "()".contains(first) => Some(first.len_utf8()),
            _ => rest.find(|c: char| c.is_whitespace() || "();\"".contains(c)),
        };
        let (token, after) = rest.split_at(length.unwrap_or(rest.len()));
        match first {
            '(' if open.len() == MAX_DEPTH => too_deep += 1,
            '(' => open.push(std::mem::take(&mut current)),
            ')' if too_deep > 0 => too_deep -= 1,
            ')' => {
                if let Some(outer) = open.pop() {
                    let list = std::mem::replace(&mut current, outer);
                    current.push(Expression::List(list));
                }
            }
            _ if first == ';' || first.is_whitespace() => {}
            _ => current.push(Expression::Atom(token.trim_matches('"'))),
        }
        rest = after;
    }
    open.into_iter().next().unwrap_or(current)
}

#[cfg(test)]
mod tests {
    use super::*;

    const DUNE: &str = "(library (modules a b)) ; (menhir (modules a b) (merge_into c))\n\
                        (rule (echo \"(menhir (modules a)) \\\" ;\"))\n\
                        (menhir (modules c d) (flags (:standard --lalr)))\n\
                        (menhir (modules tokens) (flags --only-tokens))\n\
                        (menhir\n (merge_into e) ; )\n (modules tokens\n  e))\n\
                        (env (_ (menhir_flags --canonical)))\n\
                        (ocamlyacc f) (ocamlyacc (modules g h)))) (menhir (modules i";

    fn found(module: &str) -> Option<(Dialect, String, Option<Method>)> {
        stanza_for(DUNE, module).map(|it| (it.dialect, it.modules.join(" "), it.method))
    }

    #[test]
    fn a_stanza_gives_the_generator_the_parts_and_the_method() {
        assert_eq!([found("a"), found("i")], [None, None]);
        assert_eq!(found("c"), Some((Dialect::Menhir, "c".into(), Some(Method::Lalr))));
        assert_eq!(found("tokens"), Some((Dialect::Menhir, "tokens e".into(), Some(Method::Lr1))));
        assert_eq!(found("f"), Some((Dialect::Ocamlyacc, "f".into(), None)));
        assert_eq!(found("h"), Some((Dialect::Ocamlyacc, "h".into(), None)));
    }

    #[test]
    fn tokens_that_two_grammars_share_are_not_called_unused() {
        let allowed = |dune: &str| stanza_for(dune, "a").unwrap().allow;
        let own = "(menhir (modules tokens a) (merge_into a))";
        assert_eq!(allowed(own), []);
        assert_eq!(allowed(&format!("{own} (menhir (modules tokens) (flags --only-tokens))")), []);
        let shared = format!("{own} (menhir (modules tokens b) (merge_into b))");
        assert_eq!(allowed(&shared), [Code::UNUSED_TOKEN]);
    }

    #[test]
    fn deep_nesting_is_passed_over() {
        let dune = "(".repeat(100_000) + &")".repeat(100_000) + "(ocamlyacc p)";
        assert!(stanza_for(&dune, "p").is_some());
    }
}
