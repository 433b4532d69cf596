//! The best fixes for a group of conflicts, with the details for which a menu has no room.

use crate::assists::ready_fixes;
use crate::db::Analysis;
use crate::ide::directives;
use crate::markup::{Page, Prose};

const MOST_FIXES: usize = 3;

pub(super) fn section(analysis: &Analysis, group: usize) -> Page {
    let (fixes, mut page) = (ready_fixes(analysis, group), Page::default());
    let bullets = fixes.iter().take(MOST_FIXES).map(|it| {
        let sentences =
            [format!("{}.", it.fix.title)].into_iter().chain(it.details.iter().cloned());
        directives::prose(Prose::default(), &sentences.collect::<Vec<_>>().join(" "))
    });
    if !fixes.is_empty() {
        page.paragraph(
            Prose::default().strong("Quick fixes").text(", each tried on a copy of the file:"),
        );
        page.bullets(bullets.collect());
    }
    page
}
