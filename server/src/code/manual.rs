//! What the manual says about each code. Its page `diagnostics.md` is the only source: a code's
//! section runs from a heading that names it to the next heading.

use super::Code;

const PAGE: &str = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", env!("DIAGNOSTICS_PAGE")));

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
        let lines = PAGE.lines().skip_while(|&it| it != heading).skip(1);
        let lines: Vec<_> = lines.take_while(|it| !it.starts_with("##")).collect();
        lines.join("\n").trim().to_owned()
    }
}

/// The other pages are not at hand, so a link becomes its text, with the page's name if wanted.
fn without_links(markdown: &str, names_pages: bool) -> String {
    let (mut plain, mut rest) = (String::new(), markdown);
    while let Some((before, after)) = rest.split_once("](")
        && let (Some((before, text)), Some((target, after))) =
            (before.rsplit_once('['), after.split_once(')'))
    {
        plain.extend([before, text]);
        let page = target.split('#').next().unwrap_or_default();
        if names_pages && !page.is_empty() {
            plain += &format!(" (docs/{page})");
        }
        rest = after;
    }
    plain + rest
}
