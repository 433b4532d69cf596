//! `<` and `>` in a file that does not write its nonterminals in brackets: `Type → id<Type>`.

use super::lex::{self, Kind, Piece};
use super::outline::WrittenRule;
use super::vocabulary::{Vocabulary, excerpt};
use crate::builder::Builder;
use crate::{ProblemKind, Severity};

/// Makes terminals of the brackets that touch a word. Around a nonterminal either reading could be
/// meant, so the first of each gets a notice.
pub(super) fn open_glued(
    builder: &mut Builder<'_>,
    vocabulary: &Vocabulary,
    rules: &mut [WrittenRule],
) {
    if rules.iter().any(|it| it.name.kind == Kind::Bracketed) {
        return;
    }
    let text = builder.text;
    let (mut opened, mut kept) = (None, None);
    for rule in rules {
        let body = std::mem::take(&mut rule.body);
        for (at, &piece) in body.iter().enumerate() {
            if piece.kind != Kind::Bracketed || !piece.text(text).starts_with('<') {
                rule.body.push(piece);
                continue;
            }
            let is_glued = body[at.saturating_sub(1)..body.len().min(at + 2)]
                .iter()
                .any(|it| it.kind == Kind::Word && (it.touches(piece) || piece.touches(*it)));
            if is_glued {
                rule.body.extend(lex::opened(text, piece));
            } else {
                rule.body.push(piece);
            }
            if vocabulary.defined.contains(&piece.name(text)) {
                (if is_glued { &mut opened } else { &mut kept }).get_or_insert(piece);
            }
        }
    }
    let mut note = |piece: Option<Piece>, reading: fn(&str) -> String| {
        let Some(piece) = piece else { return };
        let message = reading(&excerpt(&piece.name(text)));
        builder.report(Severity::Information, ProblemKind::LettersAsSymbols, piece.range, message);
    };
    note(opened, |name| {
        format!(
            "`<` and `>` are read as terminals, since they touch a word and no left side has \
             brackets; write `< {name} >` to say so, or leave them out"
        )
    });
    note(kept, |name| {
        format!(
            "`<{name}>` is read as the nonterminal `{name}`; if `<` and `>` are terminals, write \
             `< {name} >`"
        )
    });
}
