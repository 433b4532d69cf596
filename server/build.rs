//! Finds the page that documents the diagnostic codes, which the binary carries.

use std::path::Path;

fn main() {
    // The link puts the page into the packaged crate. Git on Windows checks a link out as a file
    // that holds the target's path.
    let linked = Path::new("assets/diagnostics.md");
    let content = std::fs::read_to_string(linked).expect("the crate holds the page");
    let page = match content.starts_with("../") {
        true => linked.with_file_name(content.trim()),
        false => linked.to_owned(),
    };
    println!("cargo::rustc-env=DIAGNOSTICS_PAGE={}", page.display());
    println!("cargo::rerun-if-changed=build.rs");
}
