//! The pages of the manual that the binary carries, so that it and the manual cannot disagree.

pub(crate) const DIAGNOSTICS: &str =
    include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", env!("DIAGNOSTICS_PAGE")));
pub(crate) const SETTINGS: &str =
    include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", env!("SETTINGS_PAGE")));

/// The other pages are not at hand, so a link becomes its text, with the page's name if wanted.
pub(crate) fn without_links(markdown: &str, names_pages: bool) -> String {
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
