//! Why one token is in FIRST, in FOLLOW, or a lookahead in a state.

use grammar_syntax::sentence::Lexicon;
use lr_analysis::course::{Link, Reasons};
use lr_analysis::{Item, Method, State, Symbol};
use serde_json::{Value, json};

use super::subject::Subject;
use super::{Content, Format, Refusal};
use crate::explanation::why::chain_rows;
use crate::markup::{Page, ticked};
use crate::phrases::count;

/// Each takes a search of its own.
const MOST_CLAIMS: usize = 200;
const MOST_LINKS: usize = 40;

#[derive(Clone, Copy)]
enum Claim {
    First(Symbol),
    Follow(Symbol),
    Lookahead(State, Item),
}

pub(super) fn view(subject: Subject) -> Result<Content, Refusal> {
    let (analysis, token) = (subject.analysis, token(subject)?);
    let claims = claims(subject, token)?;
    let poll = || analysis.poll();
    let reasons = Reasons::new(subject.names.grammar, analysis.sets()?, &poll);
    let chain = |claim: Claim| match claim {
        Claim::First(symbol) => reasons.first(symbol, token),
        Claim::Follow(symbol) => reasons.follow(symbol, token),
        Claim::Lookahead(state, item) => {
            reasons.lookahead(&analysis.automaton().ok()?.tables, state, item, token)
        }
    };
    let most = if subject.format() == Format::Json {
        MOST_CLAIMS
    } else {
        subject.most().min(MOST_CLAIMS)
    };
    let answers = claims.iter().take(most).map(|&claim| (claim, chain(claim)));
    let hidden = claims.len().saturating_sub(most);
    if subject.format() == Format::Json {
        let answers: Value =
            answers.map(|(claim, chain)| json(subject, token, claim, chain)).collect();
        let token = subject.names.symbol(token);
        return Ok(Content::Json(
            json!({"token": token, "reasons": answers, "omitted": hidden}).to_string(),
        ));
    }
    let mut page = Page::default();
    if claims.is_empty() {
        let place = match subject.request.state {
            Some(state) => format!("a lookahead of no item in state {state}"),
            None => "in no FIRST or FOLLOW set".to_owned(),
        };
        page.paragraph(format!("{} is {place}.", subject.symbol(token)));
    }
    for (claim, chain) in answers {
        page.paragraph(sentence(subject, token, claim, chain.is_some()));
        page.columns(chain_rows(subject.names, &chain.unwrap_or_default(), MOST_LINKS));
    }
    if hidden > 0 {
        page.paragraph(format!(
            "… and {}. Name a symbol to ask about one.",
            count(hidden, "more set")
        ));
    }
    Ok(Content::Page(page))
}

fn token(subject: Subject) -> Result<Symbol, Refusal> {
    let name = subject
        .request
        .token
        .as_deref()
        .ok_or_else(|| Refusal::call("the view `why` needs a token"))?;
    let found = Lexicon::new(subject.names.syntax)
        .find(name)
        .and_then(|it| subject.names.lowered.symbol(it));
    found.ok_or_else(|| Refusal::call(format!("`{name}` is not a token of the grammar")))
}

/// Those that hold, or both about a symbol that the request names.
fn claims(subject: Subject, token: Symbol) -> Result<Vec<Claim>, Refusal> {
    let (grammar, sets) = (subject.names.grammar, subject.analysis.sets()?);
    if subject.request.state.is_some() {
        let tables = &subject.analysis.automaton()?.tables;
        if tables.method() == Method::Lr0 {
            return Err(Refusal::call(
                "LR(0) has no lookaheads: it reduces whatever token comes next",
            ));
        }
        let state = subject.chosen_states(tables)?[0];
        let mut items = tables.items(state);
        items.retain(|&it| tables.lookaheads(state, it).is_some_and(|it| it.contains(token)));
        // The rules of one nonterminal in a closure have the same chain.
        items.dedup_by_key(|it| {
            if grammar.dot(*it) == 0 { Ok(grammar.lhs(grammar.rule_of(*it))) } else { Err(*it) }
        });
        return Ok(items.into_iter().map(|it| Claim::Lookahead(state, it)).collect());
    }
    let is_named = subject.request.symbol.is_some();
    let about = |symbol: Symbol| {
        let first =
            (is_named || sets.first(symbol).contains(token)).then_some(Claim::First(symbol));
        let follow = is_named || sets.follow(grammar, symbol).contains(token);
        first.into_iter().chain(follow.then_some(Claim::Follow(symbol)))
    };
    Ok(subject.chosen_nonterminals()?.into_iter().flat_map(about).collect())
}

fn sentence(subject: Subject, token: Symbol, claim: Claim, has_chain: bool) -> String {
    let token = subject.symbol(token);
    let (verb, end) = if has_chain { ("is", ":") } else { ("is not", ".") };
    match claim {
        Claim::First(symbol) => format!("{token} {verb} in FIRST({}){end}", subject.symbol(symbol)),
        Claim::Follow(symbol) => {
            format!("{token} {verb} in FOLLOW({}){end}", subject.symbol(symbol))
        }
        Claim::Lookahead(state, item) => {
            let end =
                if has_chain { ":" } else { ", by way of a shift that precedence has removed." };
            format!(
                "{token} is a lookahead of {} in state {}{end}",
                subject.item(item),
                state.index()
            )
        }
    }
}

fn json(subject: Subject, token: Symbol, claim: Claim, chain: Option<Vec<Link>>) -> Value {
    let link = |link: &Link| {
        let (kind, item, state) = match *link {
            Link::Ends { item, state } => ("ends", item, state),
            Link::Precedes { item, state, .. } => ("precedes", item, state),
            Link::Begins { item } => ("begins", item, None),
            Link::EndOfInput => return json!({"link": "end"}),
        };
        let mut value = subject.item_json(item);
        value["link"] = kind.into();
        value["state"] = state.map(State::index).into();
        value
    };
    let mut value = match claim {
        Claim::First(symbol) => json!({"set": "first", "symbol": subject.names.symbol(symbol)}),
        Claim::Follow(symbol) => json!({"set": "follow", "symbol": subject.names.symbol(symbol)}),
        Claim::Lookahead(state, item) => {
            json!({"set": "lookahead", "state": state.index(), "item": subject.item_json(item)})
        }
    };
    value["message"] =
        ticked(sentence(subject, token, claim, chain.is_some()).trim_end_matches([':', '.']))
            .into();
    value["chain"] = chain.map(|it| it.iter().map(link).collect::<Value>()).into();
    value
}
