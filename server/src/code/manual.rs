//! What the manual says about each code. Its page `diagnostics.md` is the only source: a code's
//! section runs from a heading that names it to the next heading.

use super::Code;
use crate::pages::{self, without_links};

impl Code {
    /// Its section, as Markdown that stands alone.
    pub(crate) fn help(self) -> String {
        format!("# {}\n\n{}\n", self.name(), without_links(&self.section(), true))
    }

    /// The sentence that opens its section.
    pub(crate) fn summary(self) -> String {
        let section = self.section();
        let paragraph = section.split("\n\n").next().unwrap_or_default().replace('\n', " ");
        let sentence = paragraph.split_inclusive(". ").next().unwrap_or_default();
        without_links(sentence.trim_end(), false)
    }

    fn section(self) -> String {
        let heading = format!("### `{}`", self.name());
        let lines = pages::DIAGNOSTICS.lines().skip_while(|&it| it != heading).skip(1);
        let lines: Vec<_> = lines.take_while(|it| !it.starts_with("##")).collect();
        lines.join("\n").trim().to_owned()
    }
}
