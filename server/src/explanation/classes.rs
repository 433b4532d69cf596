//! Which of LL(1), LR(0), SLR(1), LALR(1) and LR(1) a grammar is, before precedence.

use lr_analysis::course::{Clash, Overlap, first_clash, first_overlap};
use lr_analysis::{Method, Rule, Sets, State, Symbol, Tables};

use crate::db::names::Names;
use crate::db::{Analysis, NoTables};
use crate::markup::code;
use crate::workspace::settings::{method_name, method_title};

pub(crate) struct Class {
    /// In JSON.
    pub(crate) key: &'static str,
    pub(crate) title: &'static str,
    /// `None` past a limit.
    pub(crate) holds: Option<bool>,
    pub(crate) states: Option<usize>,
    pub(crate) obstacle: Option<Obstacle>,
}

/// Why a grammar is not in a class.
pub(crate) struct Obstacle {
    pub(crate) state: Option<State>,
    pub(crate) token: Symbol,
    pub(crate) rules: [Rule; 2],
    /// A sentence, with grammar text marked.
    pub(crate) reason: String,
}

/// How long the canonical LR(1) states may take to count.
#[derive(Clone, Copy)]
pub(crate) enum Effort {
    Keystroke,
    Command,
    Unlimited,
}

impl Effort {
    /// The most LALR(1) states with which they are counted.
    fn most_states(self) -> usize {
        match self {
            Self::Keystroke => 300,
            Self::Command => 2_000,
            Self::Unlimited => usize::MAX,
        }
    }
}

pub(crate) fn classes(analysis: &Analysis, effort: Effort) -> Result<Vec<Class>, NoTables> {
    let names = Names::of(analysis)?;
    let poll = || analysis.poll();
    with_tables(analysis, Method::Lalr, |lalr| {
        let overlap = first_overlap(names.grammar, lalr.sets());
        let mut classes = vec![Class {
            key: "ll1",
            title: "LL(1)",
            holds: Some(overlap.is_none()),
            states: None,
            obstacle: overlap.map(|it| of_overlap(names, lalr.sets(), it)),
        }];
        let [lr0, slr, own] =
            [Method::Lr0, Method::Slr, Method::Lalr].map(|it| (it, first_clash(lalr, it, &poll)));
        classes.extend(
            [lr0, slr, own].map(|(method, clash)| class(names, method, lalr, method, clash)),
        );
        classes.push(canonical(analysis, names, lalr, own.1, effort));
        classes
    })
}

/// Without the canonical automaton the answer is still exact. Merging makes no shift/reduce clash,
/// and IELR(1) has only the clashes of canonical LR(1).
fn canonical(
    analysis: &Analysis,
    names: Names,
    lalr: &Tables,
    clash: Option<Clash>,
    effort: Effort,
) -> Class {
    let by = |method| {
        with_tables(analysis, method, |tables| {
            class(
                names,
                Method::Lr1,
                tables,
                method,
                first_clash(tables, method, &|| analysis.poll()),
            )
        })
    };
    if lalr.state_count() <= effort.most_states()
        && let Ok(counted) = by(Method::Lr1)
    {
        return counted;
    }
    let from_lalr = class(names, Method::Lr1, lalr, Method::Lalr, clash);
    let class = match clash {
        Some(it) if names.grammar.after_dot(it.rival).is_none() => {
            by(Method::Ielr).unwrap_or(Class { holds: None, obstacle: None, ..from_lalr })
        }
        _ => from_lalr,
    };
    Class { states: None, ..class }
}

/// `clash` is among the states that `found_by` has in `tables`.
fn class(
    names: Names,
    method: Method,
    tables: &Tables,
    found_by: Method,
    clash: Option<Clash>,
) -> Class {
    Class {
        key: method_name(method),
        title: if method == Method::Lr1 { "LR(1)" } else { method_title(method) },
        holds: Some(clash.is_none()),
        states: Some(tables.state_count()),
        obstacle: clash.map(|it| of_clash(names, method, found_by, it)),
    }
}

fn of_clash(names: Names, method: Method, found_by: Method, clash: Clash) -> Obstacle {
    let grammar = names.grammar;
    let rules = [clash.reduce, clash.rival].map(|it| grammar.rule_of(it));
    let [reduce, rival] = [clash.reduce, clash.rival].map(|it| code(names.item(it)));
    let [lhs, rival_lhs] = rules.map(|it| code(names.symbol(grammar.lhs(it))));
    let (token, shifts) =
        (code(names.symbol(clash.token)), grammar.after_dot(clash.rival).is_some());
    let state = match clash.state.index() {
        number if found_by == method => format!("State {number}"),
        number => format!("{} state {number}, however it is split,", method_title(found_by)),
    };
    let choice = if shifts {
        format!("reduce {reduce} or shift in {rival}")
    } else {
        format!("reduce {reduce} or {rival}")
    };
    let cause = match method {
        Method::Lr0 => String::new(),
        Method::Slr if shifts || lhs == rival_lhs => {
            format!(", since FOLLOW({lhs}) contains {token}")
        }
        Method::Slr => format!(", since FOLLOW({lhs}) and FOLLOW({rival_lhs}) share {token}"),
        _ => format!(" on {token}"),
    };
    let reason = format!("{state} can {choice}{cause}.");
    Obstacle { state: Some(clash.state), token: clash.token, rules, reason }
}

fn of_overlap(names: Names, sets: &Sets, Overlap { rules, token, .. }: Overlap) -> Obstacle {
    let grammar = names.grammar;
    let lhs = grammar.lhs(rules[0]);
    let [first, second] = rules.map(|it| code(names.rule(it)));
    let begins = rules.map(|it| sets.tail_first(grammar.item(it, 0)).contains(token));
    let (name, next) = (code(names.symbol(lhs)), code(names.symbol(token)));
    let recursive = rules.into_iter().find(|&it| grammar.rhs(it).first() == Some(&lhs));
    let one_is_empty = |full: &str, empty: &str| {
        format!("{full} can begin with {next}, which can also follow an empty {empty}.")
    };
    let reason = match (recursive, begins) {
        (Some(rule), _) => format!("{} is left-recursive.", code(names.rule(rule))),
        (_, [true, true]) => format!("{first} and {second} can both begin with {next}."),
        (_, [true, false]) => one_is_empty(&first, &second),
        (_, [false, true]) => one_is_empty(&second, &first),
        (_, [false, false]) => format!("{name} can be empty by {first} and by {second}."),
    };
    Obstacle { state: None, token, rules, reason }
}

/// Lends the tables of any method, which are the file's own if it uses that one.
pub(crate) fn with_tables<T>(
    analysis: &Analysis,
    method: Method,
    borrower: impl FnOnce(&Tables) -> T,
) -> Result<T, NoTables> {
    if analysis.method() == method {
        return Ok(borrower(&analysis.automaton()?.tables));
    }
    Ok(borrower(&analysis.with_method(method).automaton()?.tables))
}
