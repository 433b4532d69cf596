//! Finds the pages of the manual that the binary carries.

use std::path::Path;

fn main() {
    // A link puts the page into the packaged crate. Git on Windows checks a link out as a file
    // that holds the target's path.
    for (variable, name) in
        [("DIAGNOSTICS_PAGE", "diagnostics.md"), ("SETTINGS_PAGE", "settings.md")]
    {
        let linked = Path::new("assets").join(name);
        let content = std::fs::read_to_string(&linked).expect("the crate holds the page");
        let page = match content.starts_with("../") {
            true => linked.with_file_name(content.trim()),
            false => linked,
        };
        println!("cargo::rustc-env={variable}={}", page.display());
    }
    println!("cargo::rerun-if-changed=build.rs");
}
