//! Imports point down the layers of docs/architecture.md.

use std::path::{Path, PathBuf};

use crate::support::path;

/// From the top. A module may use those of later rows, but no other of its own row.
const SERVER: &[&[&str]] = &[
    &["unstable"],
    &["cli"],
    &["lsp"],
    &["ide"],
    &["assists", "views"],
    &["diagnostics"],
    &["explanation"],
    &["rewrite"],
    &["db"],
    &["workspace"],
    &["markup"],
    &["code", "lines", "phrases"],
    &["pages"],
];

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
    let below = |it: PathBuf| if it.is_dir() { sources(&it) } else { vec![it] };
    entries.flat_map(below).filter(|it| it.extension().is_some_and(|it| it == "rs")).collect()
}

/// The modules at the top of the crate that code at this depth names.
fn imports(code: &str, depth: usize) -> Vec<String> {
    let code = code.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines: Vec<_> = code.lines().filter(|it| !it.trim_start().starts_with("//")).collect();
    let code = lines.join(" ").replace(&"super::".repeat(depth), "crate::");
    let mut found = Vec::new();
    for rest in code.split("crate::").skip(1) {
        let (mut nesting, mut starts_path) = (0, true);
        for piece in rest.split_inclusive(['{', '}', ',']) {
            let name: String = piece
                .trim_start()
                .chars()
                .take_while(|&c| c.is_alphanumeric() || c == '_')
                .collect();
            found.extend((starts_path && !name.is_empty()).then_some(name));
            nesting += i32::from(piece.ends_with('{')) - i32::from(piece.ends_with('}'));
            starts_path = nesting == 1 && !piece.ends_with('}');
            if nesting == 0 || !rest.starts_with('{') {
                break;
            }
        }
    }
    found
}

/// `file` is a path from the crate's `src`.
fn faults(layers: &[&[&str]], file: &Path, code: &str) -> Vec<String> {
    let file = file.with_extension("");
    let modules: Vec<_> =
        file.iter().map(|it| it.to_str().unwrap()).filter(|&it| it != "mod").collect();
    let is_test = modules.iter().any(|it| it.ends_with("tests") || *it == "fixture");
    if is_test || ["lib", "main"].contains(&modules[0]) {
        return Vec::new();
    }
    let layer = |module: &str| layers.iter().position(|row| row.contains(&module));
    let Some(own) = layer(modules[0]) else {
        return vec![format!("`{}` is in no layer", modules[0])];
    };
    let mut wrong = imports(code, modules.len());
    wrong.retain(|it| it != modules[0] && layer(it).is_some_and(|other| other <= own));
    wrong.iter().map(|it| format!("{} uses `{it}`", file.display())).collect()
}

#[test]
fn no_import_of_the_server_points_up() {
    let root = path("server/src");
    let files = sources(&root);
    assert!(files.len() > 100);
    let of_file = |it: &PathBuf| {
        faults(SERVER, it.strip_prefix(&root).unwrap(), &std::fs::read_to_string(it).unwrap())
    };
    assert_eq!(files.iter().flat_map(of_file).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn every_way_of_writing_such_an_import_is_found() {
    let found = |file: &str, code| faults(SERVER, Path::new(file), code).join(", ");
    assert_eq!(
        found("db/a.rs", "use crate::ide::hover; use crate::lines::Lines;"),
        "db/a uses `ide`"
    );
    assert_eq!(found("db/a.rs", "use crate::{markup::{cli, b}, views};"), "db/a uses `views`");
    assert_eq!(found("db/mod.rs", "fn f() { super::lsp::serve(); }"), "db/mod uses `lsp`");
    assert_eq!(
        found("views/a.rs", "use super::super::assists; use super::cli;"),
        "views/a uses `assists`"
    );
    assert_eq!(found("new.rs", ""), "`new` is in no layer");
}

#[test]
fn the_libraries_know_nothing_of_each_other_or_of_the_server() {
    for library in ["grammar-syntax", "lr-analysis"] {
        let manifest = std::fs::read_to_string(path(library).join("Cargo.toml")).unwrap();
        let (_, dependencies) = manifest.split_once("[dependencies]").unwrap();
        for name in ["grammar-syntax", "lr-analysis", "salsa", "lsp"] {
            assert!(!dependencies.contains(name), "{library} depends on {name}");
        }
    }
}
