//! What is said of a fix: one short sentence as its title, and a few more as its details.

use crate::assists::effect::Effect;
use crate::db::names::Names;
use crate::rewrite::Caveat;

/// Menus cut a longer title off.
const LONGEST: usize = 72;

pub(super) enum Title {
    /// It says what will be true afterwards.
    Whole(String),
    /// It says what is done, and the effect is to follow.
    Deed(String),
}

/// The title, and the details.
pub(super) fn describe(
    names: Names,
    title: &Title,
    writes: String,
    effect: &Effect,
    caveat: Option<Caveat>,
) -> (String, Vec<String>) {
    let example = effect.example().map(|it| quoted(names, it));
    let (example, (brief, warning)) = (example.unwrap_or_default(), caveat.map(words).unzip());
    let (endings, outcome) = match effect {
        Effect::SameParses => (
            vec![", keeping every parse".to_owned(), String::new()],
            "No input was found that parses otherwise.".to_owned(),
        ),
        Effect::AcceptsMore(_) => (
            vec![format!(" to accept {example}"), " to accept more input".to_owned()],
            format!("The parser then accepts {example}, which it rejects now."),
        ),
        Effect::Regroups(_) => (
            vec![format!(", which regroups {example}"), ", which regroups some input".to_owned()],
            format!("The parser then groups {example} otherwise."),
        ),
        Effect::ChangesLanguage(_) => {
            (vec![", which loses input".to_owned()], format!("The parser then rejects {example}."))
        }
    };
    let brief = brief.map(|it| format!(" ({it})")).unwrap_or_default();
    let title = match title {
        Title::Whole(whole) => format!("{whole}{brief}"),
        Title::Deed(deed) => fitting(endings.iter().map(|it| format!("{deed}{it}{brief}"))),
    };
    (title, [writes, outcome].into_iter().chain(warning.map(str::to_owned)).collect())
}

pub(super) fn quoted(names: Names, input: &[lr_analysis::Symbol]) -> String {
    crate::markup::ticked(&names.quoted(input))
}

pub(super) fn still_rejects(input: &str) -> String {
    format!(
        "The parser still rejects {input}, which the rules allow, and no conflict is left to show that."
    )
}

/// The first that is short enough, or else the last.
pub(super) fn fitting(choices: impl IntoIterator<Item = String>) -> String {
    let longer =
        |so_far: String, next| if so_far.chars().count() <= LONGEST { so_far } else { next };
    choices.into_iter().reduce(longer).unwrap_or_default()
}

/// For the title, and for the details.
pub(in crate::assists) fn words(caveat: Caveat) -> (&'static str, &'static str) {
    match caveat {
        Caveat::RunsLater => (
            "an action runs later",
            "An action then runs later than now, after more input has been read.",
        ),
        Caveat::OtherActionsRun => (
            "other actions run",
            "Input that used the alternative then goes through the actions of others.",
        ),
        Caveat::ActionGoes => ("its action goes", "The action of the alternative is removed too."),
        Caveat::CodeGoes => (
            "its action goes",
            "The action of the alternative is removed too, so see that the actions of the others do its work.",
        ),
        Caveat::OrderReverses => (
            "its actions run in reverse",
            "The actions then run from the first element on, which reverses any list that they build.",
        ),
    }
}
